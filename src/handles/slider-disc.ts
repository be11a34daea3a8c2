import { Vector2, Vector3 } from 'three';
import { fade, type Rgba } from '../paint/color.js';
import type { Painter } from '../paint/painter.js';
import { ScreenShape } from './screen-shape.js';
import type { Projection } from './projection.js';
import { HandleSlider, type HandleSliderOptions, planeAxes, pointOnPlane } from './slider.js';
import type { Vector3Like } from './vector-like.js';

/** Options of a {@link HandleSliderDisc}. */
export interface HandleSliderDiscOptions extends HandleSliderOptions {
  /** The axis that it turns about, before `rotation`. The default is +Y. */
  normal?: Vector3Like;
  /** The default is 1. */
  radius?: number;
  /**
   * The world normal of a plane through the centre. Only the 180° of the ring that it points to is shown and live.
   * `'view'` keeps the half that faces the camera.
   */
  cutOff?: Vector3 | 'view';
}

const TURN = 2 * Math.PI;
const STEPS_PER_TURN = 64;
/** A ring that faces the viewer less than this is too thin to circle around, so a straight drag turns it. */
const EDGE_ON = 0.2;

const point = new Vector3();
const other = new Vector3();
const pixel = { x: 0, y: 0 };
const otherPixel = { x: 0, y: 0 };

/** A ring that turns about its normal. Angles are in radians, anticlockwise as seen from the normal's tip. */
export class HandleSliderDisc extends HandleSlider {
  readonly normal = new Vector3(0, 1, 0);
  radius: number;
  cutOff: Vector3 | 'view' | undefined;
  /** Where on the ring it was grabbed. */
  startAngle = 0;
  /** How far it has turned since the press, through any number of turns. Zero unless it is active. */
  deltaAngle = 0;
  /** `deltaAngle` goes in steps of this, unless it is 0. */
  snapAngle = 0;
  /** The world direction of `normal`, which stays fixed during a drag. */
  readonly axis = new Vector3();
  private readonly u = new Vector3();
  private readonly v = new Vector3();
  private readonly pie = new ScreenShape();
  private worldRadius = 1;
  private turned = 0;
  private isEdgeOn = false;
  private readonly press = new Vector2();
  /** For an edge-on drag: radians a pixel, along each screen axis. */
  private readonly pull = new Vector2();

  constructor(options: HandleSliderDiscOptions) {
    super(options);
    if (options.normal) this.normal.copy(options.normal);
    this.radius = options.radius ?? 1;
    this.cutOff = options.cutOff;
  }

  /** @internal */
  override resetDrag(): void {
    super.resetDrag();
    this.deltaAngle = this.turned = 0;
  }

  /** @internal */
  grab(view: Projection, x: number, y: number): void {
    this.press.set(x, y);
    const toViewer = view.toViewer(this.position, other);
    const angle = Math.abs(toViewer.dot(this.axis)) < EDGE_ON ? undefined : this.angleAt(view, x, y);
    this.isEdgeOn = angle === undefined;
    this.startAngle = angle ?? this.nearestAngle(view, x, y);
    this.onRing(this.startAngle, this.grabbed);
    // The near side of a ring always runs along axis × toViewer, wherever it was grabbed.
    const step = view.unitsPerPixel(this.position);
    view.project(this.position, pixel);
    view.toViewer(this.position, other);
    view.project(point.crossVectors(this.axis, other).setLength(step).add(this.position), otherPixel);
    this.pull.set(otherPixel.x - pixel.x, otherPixel.y - pixel.y).setLength(step / this.worldRadius);
  }

  /** @internal */
  drag(view: Projection, x: number, y: number): void {
    if (this.isEdgeOn) this.turned = (x - this.press.x) * this.pull.x + (y - this.press.y) * this.pull.y;
    else {
      const step = (this.angleAt(view, x, y) ?? this.startAngle + this.turned) - this.startAngle - this.turned;
      this.turned += step - Math.round(step / TURN) * TURN;
    }
    this.deltaAngle = this.snapAngle > 0 ? Math.round(this.turned / this.snapAngle) * this.snapAngle : this.turned;
    this.onRing(this.startAngle + this.deltaAngle, this.delta).sub(this.onRing(this.startAngle, point));
  }

  /** @internal */
  override paint(painter: Painter, view: Projection, color: Rgba): void {
    if (this.state === 'active' && view.project(this.position, pixel)) {
      const { pie, deltaAngle } = this;
      const wholeTurns = Math.floor(Math.abs(deltaAngle) / TURN);
      pie.clear();
      if (wholeTurns > 0) {
        pie.start(0, Math.min(0.2 * wholeTurns, 0.6));
        this.addArc(view, pie, 0, TURN);
      }
      pie.start(1.25, 0.3);
      view.project(this.position, pixel);
      pie.add(pixel.x, pixel.y);
      this.addArc(view, pie, this.startAngle, deltaAngle % TURN);
      pie.paint(painter, fade(color, 0.9), 0);
    }
    super.paint(painter, view, color);
  }

  /** @internal */
  protected buildShape(view: Projection, screenShape: ScreenShape): void {
    if (this.state !== 'active') {
      planeAxes(this.axis.copy(this.normal).normalize(), this.u, this.v);
      this.axis.applyQuaternion(this.rotation);
      this.u.applyQuaternion(this.rotation);
      this.v.applyQuaternion(this.rotation);
    }
    this.worldRadius = this.radius * this.matrix.getMaxScaleOnAxis();
    const keep = this.cutOff === 'view' ? view.toViewer(this.position, other) : this.cutOff;
    const alongU = keep?.dot(this.u) ?? 0;
    const alongV = keep?.dot(this.v) ?? 0;
    // A ring that lies in its cut-off plane has no far half.
    const flat = (keep?.length() ?? 0) * (this.cutOff === 'view' ? 0.15 : 1e-6);
    const isWhole = this.state === 'active' || Math.hypot(alongU, alongV) <= flat;
    const middle = Math.atan2(alongV, alongU);
    const sweep = isWhole ? TURN : Math.PI;
    view.project(this.onRing(middle + 0.5, point), screenShape.grip);
    screenShape.start(2.5);
    this.addArc(view, screenShape, middle - sweep / 2, sweep);
  }

  private addArc(view: Projection, screenShape: ScreenShape, from: number, sweep: number): void {
    const steps = Math.max(1, Math.ceil((Math.abs(sweep) / TURN) * STEPS_PER_TURN));
    let isBroken = false;
    for (let step = 0; step <= steps; step++) {
      const isVisible = view.project(this.onRing(from + (sweep * step) / steps, point), pixel);
      if (isVisible && isBroken) screenShape.start(2.5);
      if (isVisible) screenShape.add(pixel.x, pixel.y);
      isBroken = !isVisible;
    }
  }

  private onRing(angle: number, out: Vector3): Vector3 {
    out.copy(this.position).addScaledVector(this.u, Math.cos(angle) * this.worldRadius);
    return out.addScaledVector(this.v, Math.sin(angle) * this.worldRadius);
  }

  private angleAt(view: Projection, x: number, y: number): number | undefined {
    if (!pointOnPlane(view, x, y, this.startPosition, this.axis, point)) return undefined;
    point.sub(this.startPosition);
    return Math.atan2(point.dot(this.v), point.dot(this.u));
  }

  /** The angle, on the half that faces the viewer, that shows nearest to a pixel. */
  private nearestAngle(view: Projection, x: number, y: number): number {
    view.toViewer(this.position, other);
    const middle = Math.atan2(other.dot(this.v), other.dot(this.u));
    let best = middle;
    let nearest = Infinity;
    for (let degrees = -90; degrees <= 90; degrees++) {
      const angle = middle + (degrees / 360) * TURN;
      if (!view.project(this.onRing(angle, point), pixel)) continue;
      const distance = Math.hypot(pixel.x - x, pixel.y - y);
      if (distance < nearest) [best, nearest] = [angle, distance];
    }
    return best;
  }
}
