import { patch } from '../page/patch.js';

/** Passes input between the game and the overlay, so that the game is left with no key or button stuck down. */
export class GameInput {
  /** The presses that went to the game and have not been released, by `code` and by pointer. */
  readonly heldKeys = new Map<string, KeyboardEvent>();
  readonly heldPointers = new Map<number, PointerEvent>();
  readonly heldButtons = new Map<number, MouseEvent>();
  /** Keys that are still held, but that the game has been told are up. */
  readonly releasedKeys = new Set<string>();
  /** The rest of the mouse gesture, and the click that ends it, are not the game's. */
  blocksMouse = false;
  /** True while the releases are being sent, which the routers let through. */
  isReleasing = false;
  private lockedElement: Element | null = null;
  private allowLocks: (() => void) | undefined;

  /** Releases come first, since many games drop their listeners when the lock goes. */
  take(): void {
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
    this.unlock();
    // A listener that the game added before Scrim's still hears the editor's clicks, and would take the cursor away.
    if ('requestPointerLock' in Element.prototype)
      this.allowLocks ??= patch(Element.prototype, 'requestPointerLock', () => () => Promise.resolve());
  }

  unlock(): void {
    if (!document.pointerLockElement) return;
    this.lockedElement = document.pointerLockElement;
    document.exitPointerLock();
  }

  /** The browser may refuse the lock, as it does with no key press behind the call. The game then asks as it would. */
  giveBack(): void {
    this.allowLocks?.();
    this.allowLocks = undefined;
    const element = this.lockedElement;
    this.lockedElement = null;
    if (element?.isConnected) void (async () => element.requestPointerLock())().catch(() => undefined);
  }

  /** For when the window loses the focus, after which no release comes. */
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
