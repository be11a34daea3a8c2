import { Vector2, Vector3 } from 'three';
import type { ScreenShape } from './screen-shape.js';
import type { Projection } from './projection.js';
import { HandleSlider, type HandleSliderOptions, planeAxes, pointOnPlane } from './slider.js';
import type { Vector3Like } from './vector-like.js';

/** Options of a {@link HandleSliderPlane}. */
export interface HandleSliderPlaneOptions extends HandleSliderOptions {
  /** The plane's normal, before `rotation`. The default is +Y. */
  normal?: Vector3Like;
  /** The side of its square. The default is 1. */
  size?: number;
}

const u = new Vector3();
const v = new Vector3();
const point = new Vector3();
const normal = new Vector3();
const pixel = { x: 0, y: 0 };

/** A square handle that slides in its own plane. */
export class HandleSliderPlane extends HandleSlider {
  readonly normal = new Vector3(0, 1, 0);
  size: number;
  /** Where the square's centre lies in the plane, from `position`. */
  readonly offset = new Vector2();
  private readonly worldNormal = new Vector3();

  constructor(options: HandleSliderPlaneOptions) {
    super(options);
    if (options.normal) this.normal.copy(options.normal);
    this.size = options.size ?? 1;
  }

  /** @internal */
  grab(view: Projection, x: number, y: number): void {
    this.worldNormal.copy(this.normal).normalize().applyQuaternion(this.rotation);
    pointOnPlane(view, x, y, this.startPosition, this.worldNormal, this.grabbed.copy(this.startPosition));
  }

  /** @internal */
  drag(view: Projection, x: number, y: number): void {
    if (!pointOnPlane(view, x, y, this.grabbed, this.worldNormal, point)) return;
    this.delta.subVectors(point, this.grabbed);
    this.delta.addScaledVector(this.worldNormal, -this.delta.dot(this.worldNormal));
  }

  /** @internal */
  protected buildShape(view: Projection, screenShape: ScreenShape): void {
    planeAxes(normal.copy(this.normal).normalize(), u, v);
    this.fadeBelow(Math.abs(view.toViewer(this.position, point).dot(normal.applyQuaternion(this.rotation))), 0.1);
    screenShape.start(1.25, this.state === 'inactive' ? 0.4 : 0.65);
    for (let corner = 0; corner < 5; corner++) {
      // The fifth point is the centre.
      const half = corner < 4 ? this.size / 2 : 0;
      point.copy(u).multiplyScalar(this.offset.x + (corner === 0 || corner === 3 ? -half : half));
      point.addScaledVector(v, this.offset.y + (corner < 2 ? -half : half)).applyMatrix4(this.matrix);
      if (!view.project(point, corner < 4 ? pixel : screenShape.grip)) return screenShape.clear();
      if (corner < 4) screenShape.add(pixel.x, pixel.y);
    }
  }
}
