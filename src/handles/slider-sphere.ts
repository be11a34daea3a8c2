import { Quaternion, Ray, Vector3 } from 'three';
import type { ScreenShape } from './screen-shape.js';
import type { Projection } from './projection.js';
import { HandleSlider, type HandleSliderOptions, planeAxes } from './slider.js';

/** Options of a {@link HandleSliderSphere}. */
export interface HandleSliderSphereOptions extends HandleSliderOptions {
  /** The default is 1. */
  radius?: number;
}

const ray = new Ray();
const point = new Vector3();
const facing = new Vector3();
const u = new Vector3();
const v = new Vector3();
const pixel = { x: 0, y: 0 };

/** A ball that rolls under the pointer: the grabbed point slides over its surface. */
export class HandleSliderSphere extends HandleSlider {
  radius: number;
  /** The world rotation that takes the grabbed point to where it is now. The identity unless it is active. */
  readonly deltaRotation = new Quaternion();
  private worldRadius = 1;

  constructor(options: HandleSliderSphereOptions) {
    super(options);
    this.radius = options.radius ?? 1;
    this.pickBiasPx = 7;
  }

  /** @internal */
  override resetDrag(): void {
    super.resetDrag();
    this.deltaRotation.identity();
  }

  /** @internal */
  grab(view: Projection, x: number, y: number): void {
    this.directionAt(view, x, y, this.grabbed);
  }

  /** @internal */
  drag(view: Projection, x: number, y: number): void {
    this.directionAt(view, x, y, point);
    this.deltaRotation.setFromUnitVectors(this.grabbed, point);
    this.delta.subVectors(point, this.grabbed).multiplyScalar(this.worldRadius);
  }

  /** From the centre to the surface under a pixel, or to the rim where the pixel misses. */
  private directionAt(view: Projection, x: number, y: number, out: Vector3): void {
    view.ray(x, y, ray);
    out.subVectors(ray.origin, this.startPosition);
    out.addScaledVector(ray.direction, -out.dot(ray.direction));
    out.addScaledVector(ray.direction, -Math.sqrt(Math.max(0, this.worldRadius ** 2 - out.lengthSq()))).normalize();
  }

  /** @internal */
  protected buildShape(view: Projection, screenShape: ScreenShape): void {
    this.worldRadius = this.radius * this.matrix.getMaxScaleOnAxis();
    // In perspective the rim is a smaller circle, nearer to the eye than the centre.
    const lean = view.isPerspective ? this.worldRadius / view.eye.distanceTo(this.position) : 0;
    if (!(lean < 1) || !view.project(this.position, screenShape.grip)) return;
    const rim = this.worldRadius * Math.sqrt(1 - lean * lean);
    planeAxes(view.toViewer(this.position, facing), u, v);
    screenShape.opacity = 0.35;
    screenShape.start(0.75, this.state === 'inactive' ? 0.1 : 0.35);
    for (let step = 0; step < 48; step++) {
      const angle = (step / 48) * 2 * Math.PI;
      point.copy(this.position).addScaledVector(facing, this.worldRadius * lean);
      point.addScaledVector(u, Math.cos(angle) * rim).addScaledVector(v, Math.sin(angle) * rim);
      if (!view.project(point, pixel)) return screenShape.clear();
      screenShape.add(pixel.x, pixel.y);
    }
  }
}
