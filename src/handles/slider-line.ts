import { Vector3 } from 'three';
import type { ScreenShape } from './screen-shape.js';
import type { Projection } from './projection.js';
import { HandleSlider, type HandleSliderOptions, HORIZON } from './slider.js';
import type { Vector3Like } from './vector-like.js';

/** Options of a {@link HandleSliderLine}. */
export interface HandleSliderLineOptions extends HandleSliderOptions {
  /** The line that it slides along, before `rotation`. The default is +X. */
  direction?: Vector3Like;
  /** Where its shaft starts and ends along that line: 0 and 1 by default. If they are equal, only the cap shows. */
  from?: number;
  to?: number;
  /** What is drawn at `to`: an arrow by default. */
  cap?: 'arrow' | 'square' | 'dot';
}

const ARROW_LENGTH_PX = 15;
const ARROW_HALF_WIDTH_PX = 5.5;

const tail = new Vector3();
const tip = new Vector3();
const axis = new Vector3();
const origin = new Vector3();
const slope = new Vector3();
const tailPx = { x: 0, y: 0 };
const tipPx = { x: 0, y: 0 };

/** A handle that slides along a line. */
export class HandleSliderLine extends HandleSlider {
  readonly direction = new Vector3(1, 0, 0);
  from: number;
  to: number;
  cap: 'arrow' | 'square' | 'dot';
  /** The signed length of `delta`. */
  distance = 0;
  /** The world direction of the drag, fixed at the press. */
  readonly axis = new Vector3();
  /** How far along the line from `startPosition` it was grabbed, in world units. */
  startDistance = 0;

  constructor(options: HandleSliderLineOptions) {
    super(options);
    if (options.direction) this.direction.copy(options.direction);
    this.from = options.from ?? 0;
    this.to = options.to ?? 1;
    this.cap = options.cap ?? 'arrow';
    if (this.from === this.to) this.pickBiasPx = -3;
  }

  /** @internal */
  override resetDrag(): void {
    super.resetDrag();
    this.distance = 0;
  }

  /** @internal */
  grab(view: Projection, x: number, y: number): void {
    this.axis.copy(this.direction).transformDirection(this.matrix);
    this.grabbed.copy(this.direction).normalize().multiplyScalar(this.to).applyMatrix4(this.matrix);
    this.grabbed.addScaledVector(this.axis, this.solve(view, x, y) ?? 0);
    this.startDistance = tip.subVectors(this.grabbed, this.startPosition).dot(this.axis);
  }

  /** @internal */
  drag(view: Projection, x: number, y: number): void {
    this.distance = this.solve(view, x, y) ?? this.distance;
    this.delta.copy(this.axis).multiplyScalar(this.distance);
  }

  /** How far from the grabbed point the line comes nearest to a pixel, measured on screen. */
  private solve(view: Projection, x: number, y: number): number | undefined {
    view.homogeneous(this.grabbed, 1, origin);
    view.homogeneous(this.axis, 0, slope);
    const runX = slope.x * origin.z - origin.x * slope.z;
    const runY = slope.y * origin.z - origin.y * slope.z;
    const { viewport } = view;
    const pointer = (x - viewport.x - viewport.width / 2) * runX + (y - viewport.y - viewport.height / 2) * runY;
    const distance =
      (pointer * origin.z - origin.x * runX - origin.y * runY) / (slope.x * runX + slope.y * runY - pointer * slope.z);
    const depth = (origin.z + distance * slope.z) / origin.z;
    return origin.z > 0 && depth > 0 && depth < HORIZON ? distance : undefined;
  }

  /** @internal */
  protected buildShape(view: Projection, screenShape: ScreenShape): void {
    tail.copy(this.direction).normalize().multiplyScalar(this.from).applyMatrix4(this.matrix);
    tip.copy(this.direction).normalize().multiplyScalar(this.to).applyMatrix4(this.matrix);
    axis.copy(this.direction).transformDirection(this.matrix);
    this.fadeBelow(view.toViewer(this.position, origin).cross(axis).length(), 0.12);
    if (this.from !== this.to && view.segment(tail, tip, tailPx, tipPx)) {
      const length = Math.sqrt((tipPx.x - tailPx.x) ** 2 + (tipPx.y - tailPx.y) ** 2) || 1;
      const shaft = this.cap === 'arrow' ? Math.max(0, 1 - ARROW_LENGTH_PX / 2 / length) : 1;
      screenShape.start(2.5);
      screenShape.add(tailPx.x, tailPx.y);
      screenShape.add(tailPx.x + (tipPx.x - tailPx.x) * shaft, tailPx.y + (tipPx.y - tailPx.y) * shaft);
    }
    if (!view.project(tip, tipPx)) return;
    const { x, y } = tipPx;
    screenShape.grip.x = x;
    screenShape.grip.y = y;
    screenShape.start(1, 1);
    if (this.cap === 'dot') screenShape.addCircle(x, y, 4);
    else if (this.cap === 'square') screenShape.addSquare(x, y, 4.5);
    else {
      view.project(tip.addScaledVector(axis, -view.unitsPerPixel(tip)), tailPx);
      const length = Math.sqrt((x - tailPx.x) ** 2 + (y - tailPx.y) ** 2) || 1;
      const alongX = (x - tailPx.x) / length;
      const alongY = (y - tailPx.y) / length;
      const baseX = x - alongX * ARROW_LENGTH_PX;
      const baseY = y - alongY * ARROW_LENGTH_PX;
      screenShape.add(x, y);
      screenShape.add(baseX - alongY * ARROW_HALF_WIDTH_PX, baseY + alongX * ARROW_HALF_WIDTH_PX);
      screenShape.add(baseX + alongY * ARROW_HALF_WIDTH_PX, baseY - alongX * ARROW_HALF_WIDTH_PX);
      screenShape.grip.x = (x + baseX * 2) / 3;
      screenShape.grip.y = (y + baseY * 2) / 3;
    }
  }
}
