import { neutralizeGamepads } from './gamepads.js';
import type { PointerLock } from './pointer-lock.js';

/** The input that the game has. Suspending it leaves the game with no key, button or stick held. */
export class GameInput {
  /** The presses that went to the game and have not been released, by `code` and by pointer. */
  readonly heldKeys = new Map<string, KeyboardEvent>();
  readonly heldPointers = new Map<number, PointerEvent>();
  readonly heldButtons = new Map<number, MouseEvent>();
  /** Keys that are still held, but that the game has been told are up. */
  readonly releasedKeys = new Set<string>();
  /** Whether the rest of the mouse gesture, and the click that ends it, are kept from the game. */
  blocksMouse = false;
  /** True while the releases are being sent, which the routers let through. */
  isReleasing = false;
  private restoreGamepads: (() => void) | undefined;

  constructor(readonly pointerLock: PointerLock) {}

  /** Takes the input from the game, which gets a release for all that is held. */
  suspend(): void {
    this.isReleasing = true;
    try {
      for (const press of this.heldKeys.values()) release(press, new KeyboardEvent('keyup', keyInit(press)));
      for (const press of this.heldPointers.values()) release(press, new PointerEvent('pointerup', pointerInit(press)));
      for (const press of this.heldButtons.values()) release(press, new MouseEvent('mouseup', mouseInit(press)));
    } finally {
      this.isReleasing = false;
    }
    for (const code of this.heldKeys.keys()) this.releasedKeys.add(code);
    this.blocksMouse ||= this.heldPointers.size > 0;
    this.forget();
    this.pointerLock.suspend();
    this.restoreGamepads ??= neutralizeGamepads();
  }

  /** Gives the gamepads and the pointer lock back to the game. */
  resume(): void {
    this.restoreGamepads?.();
    this.restoreGamepads = undefined;
    this.pointerLock.resume();
  }

  /** Forgets what is held. No release comes for it once the window has lost the focus. */
  forget(): void {
    this.heldKeys.clear();
    this.heldPointers.clear();
    this.heldButtons.clear();
  }
}

function release(press: Event, event: Event): void {
  const { target } = press;
  (target instanceof Node && !target.isConnected ? document.body : (target ?? document.body)).dispatchEvent(event);
}

const BUBBLING = { bubbles: true, cancelable: true, composed: true } as const;

function keyInit({ key, code, keyCode, location }: KeyboardEvent): KeyboardEventInit {
  return { ...BUBBLING, key, code, keyCode, which: keyCode, location };
}

function mouseInit({ button, clientX, clientY, screenX, screenY }: MouseEvent): MouseEventInit {
  return { ...BUBBLING, button, clientX, clientY, screenX, screenY };
}

function pointerInit(press: PointerEvent): PointerEventInit {
  const { pointerId, pointerType, isPrimary } = press;
  return { ...mouseInit(press), pointerId, pointerType, isPrimary };
}
