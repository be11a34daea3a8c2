import { patch, patchGetter } from '../page/patch.js';
import { listenEarly } from './early-listeners.js';

type Guard = (where: string, run: () => void) => void;

/** The element that really has the lock. The patch that hides this from the game is on `document` itself. */
export function realLockElement(): Element | null {
  return (Reflect.get(Document.prototype, 'pointerLockElement', document) as Element | null | undefined) ?? null;
}

/**
 * Frees the cursor for the editor without the game noticing, since most games pause when they lose the pointer lock.
 * From `suspend()` until the lock is back, the game hears none of the events that this causes, and
 * `document.pointerLockElement` stays as it was. If the lock cannot be had back, the game is told that it has gone.
 */
export class PointerLock {
  /** The element that the game believes to have the lock, while the truth is hidden. */
  private gameElement: Element | null = null;
  private isSuspended = false;
  /** Undoes the patches that hide the truth. It is empty while nothing is hidden. */
  private unhide: (() => void)[] = [];
  /** The call of Scrim's that the browser has not answered yet. A second call has to wait for the answer. */
  private pending: 'exit' | 'request' | undefined;
  /** The options of the game's last request for each element, such as `unadjustedMovement`. */
  private readonly options = new WeakMap<Element, PointerLockOptions | undefined>();
  /** Whether the last request was Scrim's, which makes a `pointerlockerror` Scrim's too. */
  private isOwnRequest = false;
  private hasPromise = false;
  private readonly ownEvents = new WeakSet<Event>();
  private readonly abort = new AbortController();
  private isDisposed = false;
  private exit = (): void => {};

  constructor(private readonly guard: Guard) {
    if (!('requestPointerLock' in Element.prototype)) return;
    const { signal } = this.abort;
    const listen = (name: 'pointerlockchange' | 'pointerlockerror', listener: (event: Event) => void): void =>
      listenEarly(name, (event) => guard('the pointer lock', () => listener(event)), signal);
    listen('pointerlockchange', (event) => this.onChange(event));
    listen('pointerlockerror', (event) => this.onError(event));

    const allows = (element: Element, options?: PointerLockOptions): boolean => this.onRequest(element, options);
    const undo = patch(Element.prototype, 'requestPointerLock', (_, request) => {
      return function (this: Element, ...args) {
        return allows(this, ...args) ? request.apply(this, args) : Promise.resolve();
      };
    });
    signal.addEventListener('abort', undo);
  }

  /** Frees the cursor, and keeps it free until `resume()`. */
  suspend(): void {
    this.isSuspended = true;
    if (!this.isHiding && 'exitPointerLock' in document) this.hide();
    this.update();
  }

  /** Gives the lock back, if the game had it and still wants it. */
  resume(): void {
    this.isSuspended = false;
    this.update();
  }

  /** Takes the next step towards the state that is wanted. It is cheap enough to call in every frame. */
  update(): void {
    if (!this.isHiding || this.pending) return;
    if (this.gameElement?.isConnected === false) this.releaseForGame();
    const isLocked = realLockElement() !== null;
    if (this.isSuspended) {
      if (!isLocked) return;
      this.pending = 'exit';
      this.exit();
    } else if (this.gameElement && !isLocked) void this.request(this.gameElement);
    else this.reveal();
  }

  /** Removes the listeners and patches, once any lock that is on its way back has arrived. */
  dispose(): void {
    this.isDisposed = true;
    this.resume();
    if (!this.isHiding) this.abort.abort();
  }

  private get isHiding(): boolean {
    return this.unhide.length > 0;
  }

  private hide(): void {
    this.gameElement = document.pointerLockElement;
    const root = this.gameElement?.shadowRoot;
    const inRoot = root?.pointerLockElement;
    const still = (movement: number): number => (this.isSuspended && this.gameElement ? 0 : movement);
    this.unhide = [
      patchGetter(document, 'pointerLockElement', () => this.gameElement && (inRoot ? root.host : this.gameElement)),
      patch(document, 'exitPointerLock', (exit) => {
        this.exit = exit;
        return () => this.releaseForGame();
      }),
      // Mouse look would otherwise follow the free cursor wherever the game still hears it, as beside the canvas.
      patchGetter(MouseEvent.prototype, 'movementX', still),
      patchGetter(MouseEvent.prototype, 'movementY', still),
    ];
    if (!inRoot) return;
    this.gameElement = inRoot;
    this.unhide.push(patchGetter(root, 'pointerLockElement', () => this.gameElement));
  }

  /** Ends the hiding, and tells the game if the truth is not what it believed. */
  private reveal(): void {
    const differs = (this.gameElement === null) !== (realLockElement() === null);
    for (const undo of this.unhide.splice(0)) undo();
    // The game gave the lock up while Scrim's request for it was on its way.
    if (differs && !this.gameElement) this.exit();
    else if (differs) this.announce();
    this.gameElement = null;
    if (this.isDisposed) this.abort.abort();
  }

  /** The game gives up the lock that it believes it has, as when the player dies. */
  private releaseForGame(): void {
    if (!this.gameElement) return;
    this.gameElement = null;
    this.announce();
  }

  /** Sends the game a `pointerlockchange`, after the current call has returned, as the browser does. */
  private announce(): void {
    const event = new Event('pointerlockchange', { bubbles: true });
    this.ownEvents.add(event);
    queueMicrotask(() => document.dispatchEvent(event));
  }

  private async request(element: Element): Promise<void> {
    const options = this.options.get(element);
    this.pending = 'request';
    try {
      const answer: Promise<void> | undefined = element.requestPointerLock(...(options ? [options] : []));
      this.isOwnRequest = true;
      this.hasPromise = answer !== undefined;
      await answer;
    } catch (error) {
      // The game's last request may have been for raw movement that this system lacks, after a plain one had worked.
      if (options && error instanceof DOMException && error.name === 'NotSupportedError') {
        this.options.delete(element);
        this.pending = undefined;
        this.guard('the pointer lock', () => this.update());
      } else this.guard('the pointer lock', () => this.onRefused());
    }
  }

  /** Returns whether a request may go on to the browser. */
  private onRequest(element: Element, options: PointerLockOptions | undefined): boolean {
    // A listener that the game added before Scrim's still hears the editor's clicks, and would take the cursor away.
    if (this.isSuspended) return false;
    if (element instanceof Element) this.options.set(element, options);
    this.isOwnRequest = false;
    return true;
  }

  private onChange(event: Event): void {
    if (!this.isHiding || this.ownEvents.has(event)) return;
    const real = realLockElement();
    // A lock that the game asked for just before the editor opened is a real change, which the game must hear of.
    if (real && !this.pending && !this.gameElement) this.gameElement = real;
    else event.stopImmediatePropagation();
    if ((this.pending === 'request') === (real !== null)) this.pending = undefined;
    this.update();
  }

  private onError(event: Event): void {
    if (!this.isOwnRequest) return;
    event.stopImmediatePropagation();
    if (!this.hasPromise) this.onRefused();
  }

  private onRefused(): void {
    if (this.pending !== 'request') return;
    this.pending = undefined;
    if (!this.isSuspended) this.reveal();
  }
}
