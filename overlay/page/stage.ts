import type { Rect } from '../../src/paint/rect.js';
import { LayoutWatch } from './layout-watch.js';
import { PictureRect } from './picture-rect.js';

/** The elements that lie over the game's canvas, and their place and size. */
export class Stage {
  readonly host = document.createElement('div');
  readonly canvas = document.createElement('canvas');
  /** The overlay's bounds in client pixels, rounded to whole device pixels, so that the canvas is never resampled. */
  left = 0;
  top = 0;
  width = 0;
  height = 0;
  pixelRatio = 1;
  /** The game's whole picture, in the overlay's pixels. It is larger than the overlay where CSS crops the canvas. */
  readonly picture: Rect = { x: 0, y: 0, width: 0, height: 0 };
  private readonly measured = new PictureRect();
  private readonly watch = new LayoutWatch();
  private watched: HTMLCanvasElement | undefined;
  private parentZoom = 1;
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
    const frames = game === this.watched ? this.watch.due() : 1;
    if (frames > 0) this.measure(game, frames);
  }

  private measure(game: HTMLCanvasElement, frames: number): void {
    if (game !== this.watched) this.watch.start((this.watched = game));
    const { fullscreenElement } = document;
    if (!this.isShown || fullscreenElement !== this.fullscreenElement || !this.host.isConnected)
      this.mount(game, fullscreenElement);

    this.cancelZoom();

    this.measured.measure(game, frames);
    const { visible: rect, whole } = this.measured;
    const ratio = devicePixelRatio;
    const left = Math.round(rect.x * ratio) / ratio;
    const top = Math.round(rect.y * ratio) / ratio;
    const width = Math.round(rect.width * ratio) / ratio;
    const height = Math.round(rect.height * ratio) / ratio;
    const { picture } = this;
    picture.x = whole.x - left;
    picture.y = whole.y - top;
    picture.width = whole.width;
    picture.height = whole.height;
    if (
      left === this.left &&
      top === this.top &&
      width === this.width &&
      height === this.height &&
      ratio === this.pixelRatio
    )
      return;
    this.watch.wake();
    Object.assign(this, { left, top, width, height, pixelRatio: ratio });
    Object.assign(this.host.style, { left: `${left}px`, top: `${top}px`, width: `${width}px`, height: `${height}px` });
  }

  hide(): void {
    this.isShown = false;
    this.watched = undefined;
    this.watch.stop();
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

  /** While the overlay takes the pointer, no pointer event reaches the game's canvas or the HTML over it. */
  setPointer(takesPointer: boolean, cursor = 'default'): void {
    if (takesPointer !== this.takesPointer) this.host.style.pointerEvents = takesPointer ? 'auto' : 'none';
    if (cursor !== this.cursor) this.host.style.cursor = cursor;
    this.takesPointer = takesPointer;
    this.cursor = cursor;
  }

  /** CSS `zoom` on an ancestor would scale the overlay's pixels, which must be those of pointer events. */
  private cancelZoom(): void {
    const zoom = this.host.parentElement?.currentCSSZoom ?? 1;
    if (zoom !== this.parentZoom) this.host.style.zoom = String(1 / zoom);
    this.parentZoom = zoom;
  }

  private mount(game: HTMLCanvasElement, fullscreenElement: Element | null): void {
    this.isShown = true;
    this.fullscreenElement = fullscreenElement;
    // Elements outside a fullscreen element or a modal dialog are inert, so the overlay goes inside, unless that is the canvas.
    const wrapper =
      fullscreenElement !== game && fullscreenElement?.contains(game) ? fullscreenElement : game.closest('dialog');
    (wrapper ?? document.body ?? document.documentElement).append(this.host);
    if (this.host.popover) this.host.showPopover();
  }
}
