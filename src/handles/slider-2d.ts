import { Vector2, Vector3 } from 'three';
import type { ScreenShape } from './screen-shape.js';
import type { Projection } from './projection.js';
import { HandleSlider, type HandleSliderOptions, pointOnPlane } from './slider.js';

/** Options of a {@link HandleSlider2D}. */
export interface HandleSlider2DOptions extends HandleSliderOptions {
  /** A circle by default. */
  shape?: 'circle' | 'square';
}

const point = new Vector3();

/** A knob that follows the pointer across the screen. `sizePx` is its radius, 7 by default. */
export class HandleSlider2D extends HandleSlider {
  shape: 'circle' | 'square';
  /** How far the pointer has gone since the press. Zero unless it is active. */
  readonly deltaPx = new Vector2();
  private readonly press = new Vector2();

  constructor(options: HandleSlider2DOptions) {
    super({ sizePx: 7, ...options });
    this.shape = options.shape ?? 'circle';
    this.pickBiasPx = -2;
  }

  /** @internal */
  override resetDrag(): void {
    super.resetDrag();
    this.deltaPx.set(0, 0);
  }

  /** @internal */
  grab(view: Projection, x: number, y: number): void {
    this.press.set(x, y);
    pointOnPlane(view, x, y, this.startPosition, view.forward, this.grabbed.copy(this.startPosition));
  }

  /** @internal */
  drag(view: Projection, x: number, y: number): void {
    this.deltaPx.set(x, y).sub(this.press);
    if (pointOnPlane(view, x, y, this.grabbed, view.forward, point)) this.delta.subVectors(point, this.grabbed);
  }

  /** @internal */
  protected buildShape(view: Projection, screenShape: ScreenShape): void {
    const { grip } = screenShape;
    if (!view.project(this.position, grip)) return;
    const radiusPx = this.matrix.getMaxScaleOnAxis() / view.unitsPerPixel(this.position);
    screenShape.start(1.5, 0.35);
    if (this.shape === 'circle') screenShape.addCircle(grip.x, grip.y, radiusPx);
    else screenShape.addSquare(grip.x, grip.y, radiusPx);
  }
}
