import { PictureRect } from './picture-rect.js';

/** The elements that lie over the game's canvas, and their place and size. */
export class Stage {
  readonly host = document.createElement('div');
  readonly canvas = document.createElement('canvas');
  /** In client pixels, on whole device pixels, so that the canvas is never resampled. */
  left = 0;
  top = 0;
  width = 0;
  height = 0;
  pixelRatio = 1;
  private readonly picture = new PictureRect();
  private isShown = false;
  private cursor = '';
  private takesPointer = false;
  private fullscreenElement: Element | null = null;

  constructor(private readonly gameCanvas: () => HTMLCanvasElement) {
    // Inline styles, since the page's own rules for `div` and `canvas` must not apply.
    this.host.style.cssText =
      'all: initial; position: fixed; z-index: 2147483647; overflow: hidden; pointer-events: none; touch-action: none; user-select: none';
    this.canvas.style.cssText =
      'all: initial; position: absolute; inset: 0; width: 100%; height: 100%; pointer-events: none';
    this.host.dataset.scrim = '';
    // A popover is in the top layer, which is the only place above an element that is fullscreen.
    if ('showPopover' in this.host) this.host.popover = 'manual';
    this.canvas.ariaHidden = 'true';
    this.host.append(this.canvas);
  }

  get pixelWidth(): number {
    return Math.max(1, Math.round(this.width * this.pixelRatio));
  }

  get pixelHeight(): number {
    return Math.max(1, Math.round(this.height * this.pixelRatio));
  }

  /** Puts the elements over the game's canvas, wherever that is now. */
  follow(): void {
    const game = this.gameCanvas();
    const { fullscreenElement } = document;
    if (!this.isShown || fullscreenElement !== this.fullscreenElement || !this.host.isConnected)
      this.mount(game, fullscreenElement);

    const rect = this.picture.of(game);
    const ratio = devicePixelRatio;
    const left = Math.round(rect.x * ratio) / ratio;
    const top = Math.round(rect.y * ratio) / ratio;
    const width = Math.round(rect.width * ratio) / ratio;
    const height = Math.round(rect.height * ratio) / ratio;
    if (
      left === this.left &&
      top === this.top &&
      width === this.width &&
      height === this.height &&
      ratio === this.pixelRatio
    )
      return;
    Object.assign(this, { left, top, width, height, pixelRatio: ratio });
    Object.assign(this.host.style, { left: `${left}px`, top: `${top}px`, width: `${width}px`, height: `${height}px` });
  }

  hide(): void {
    this.isShown = false;
    this.host.remove();
  }

  contains(clientX: number, clientY: number): boolean {
    return (
      this.isShown &&
      clientX >= this.left &&
      clientY >= this.top &&
      clientX < this.left + this.width &&
      clientY < this.top + this.height
    );
  }

  /** While it takes the pointer, the game's canvas and what lies over that are no event's target. */
  setPointer(takesPointer: boolean, cursor = 'default'): void {
    if (takesPointer !== this.takesPointer) this.host.style.pointerEvents = takesPointer ? 'auto' : 'none';
    if (cursor !== this.cursor) this.host.style.cursor = cursor;
    this.takesPointer = takesPointer;
    this.cursor = cursor;
  }

  private mount(game: HTMLCanvasElement, fullscreenElement: Element | null): void {
    this.isShown = true;
    this.fullscreenElement = fullscreenElement;
    // All that is outside a fullscreen element or a modal dialog is inert. A bare canvas can hold nothing.
    const wrapper =
      fullscreenElement !== game && fullscreenElement?.contains(game) ? fullscreenElement : game.closest('dialog');
    (wrapper ?? document.body).append(this.host);
    if (this.host.popover) this.host.showPopover();
  }
}
