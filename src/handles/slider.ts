import { Matrix4, Quaternion, Ray, Vector3 } from 'three';
import type { Rgba } from '../paint/color.js';
import type { Painter } from '../paint/painter.js';
import { clamp } from '../paint/rect.js';
import { ScreenShape } from './screen-shape.js';
import type { Projection } from './projection.js';
import type { Vector3Like } from './vector-like.js';

/** Whether the pointer is over a handle, or drags it. */
export type HandleState = 'inactive' | 'hover' | 'active';

/** Where a drag is in this frame. Every drag ends with one frame that is `committed` or `cancelled`. */
export type HandlePhase = 'idle' | 'began' | 'changed' | 'committed' | 'cancelled';

/** What all kinds of handle take. Each option is also a property that can change at any time. */
export interface HandleSliderOptions {
  /** Its name in `overlay.inspect()` and in the history. */
  label: string;
  /** A colour variable of the style sheets, or `0xRRGGBB`. */
  color?: string | number;
  /** Pixels that one of its units covers at any distance. Without it, its units are the world's. */
  sizePx?: number;
  /** It shows only to a camera that shares a bit of this mask. The default is every layer. */
  layers?: number;
  /** False draws it faintly, and it takes no input. */
  enabled?: boolean;
}

/** @internal A grabbed point may go this many times as deep as it was before it counts as past the horizon. */
export const HORIZON = 1000;

const ray = new Ray();
const hit = new Vector3();
const size = new Vector3();

/** Something in the world that can be dragged. It reports the drag and moves nothing by itself. */
export abstract class HandleSlider {
  /** Its name in `overlay.inspect()` and in the history. */
  label: string;
  /** A colour variable of the style sheets, or `0xRRGGBB`. */
  color: string | number;
  /** Pixels that one of its units covers at any distance. Undefined makes its units the world's. */
  sizePx: number | undefined;
  /** It shows only to a camera that shares a bit of this mask. */
  layers: number;
  /** A disabled handle is drawn faintly and takes no input. */
  enabled: boolean;
  /** Where it is in the world. */
  readonly position = new Vector3();
  /** How it is turned in the world. */
  readonly rotation = new Quaternion();
  /** Its size, on top of `sizePx`. */
  readonly scale = new Vector3(1, 1, 1);
  /** Whether the pointer is over it or drags it. Scrim sets this. */
  state: HandleState = 'inactive';
  /** Where its drag is in this frame. Scrim sets this. */
  phase: HandlePhase = 'idle';
  /** How far the grabbed point has gone in the world since the press. Zero unless the handle is active. */
  readonly delta = new Vector3();
  /** `position` as it was at the press. */
  readonly startPosition = new Vector3();
  /** @internal */
  readonly screenShape = new ScreenShape();
  /** @internal Pixels added to its distance from the pointer, so that small handles win over large ones. */
  pickBiasPx = 0;
  /** @internal From its own units to the world, as last drawn. */
  protected readonly matrix = new Matrix4();
  /** @internal The world point that was pressed. */
  protected readonly grabbed = new Vector3();

  constructor({ label, color = '--accent', sizePx, layers = -1, enabled = true }: HandleSliderOptions) {
    this.label = label;
    this.color = color;
    this.sizePx = sizePx;
    this.layers = layers;
    this.enabled = enabled;
  }

  /** @internal Works out its shape as the camera sees it. */
  layOut(view: Projection): void {
    this.screenShape.clear();
    const unit = this.sizePx === undefined ? 1 : this.sizePx * view.unitsPerPixel(this.position);
    if ((this.layers & view.layers) === 0 || !(unit > 0)) return;
    this.matrix.compose(this.position, this.rotation, size.copy(this.scale).multiplyScalar(unit));
    this.buildShape(view, this.screenShape);
  }

  /** @internal Paints its shape. */
  paint(painter: Painter, _view: Projection, color: Rgba): void {
    this.screenShape.paint(painter, color, this.state === 'inactive' ? 0 : 1);
  }

  /** @internal Zeroes all that it reports of a drag. */
  resetDrag(): void {
    this.delta.set(0, 0, 0);
  }

  /** @internal Starts a drag at a pixel. */
  abstract grab(view: Projection, x: number, y: number): void;

  /** @internal Follows the pointer. If the pointer is past the horizon, the last result is kept. */
  abstract drag(view: Projection, x: number, y: number): void;

  /** @internal */
  protected abstract buildShape(view: Projection, screenShape: ScreenShape): void;

  /** @internal Fades the shape out as `facing` falls from twice `limit` to `limit`, unless it is being dragged. */
  protected fadeBelow(facing: number, limit: number): void {
    if (this.state !== 'active') this.screenShape.opacity = clamp(facing / limit - 1, 0, 1);
  }
}

/** @internal Where the ray through a pixel meets a plane. False, with `out` untouched, at or past the plane's horizon. */
export function pointOnPlane(
  view: Projection,
  x: number,
  y: number,
  origin: Vector3Like,
  normal: Vector3,
  out: Vector3,
): boolean {
  view.ray(x, y, ray);
  const slope = ray.direction.dot(normal);
  if (Math.abs(slope) < 1e-9) return false;
  const along = hit.copy(origin).sub(ray.origin).dot(normal) / slope;
  const depth = view.unitsPerPixel(ray.at(along, hit)) / view.unitsPerPixel(origin);
  if (!(depth > 0 && depth < HORIZON)) return false;
  out.copy(hit);
  return true;
}

/** @internal Two unit vectors at right angles, with `u × v = normal`. For the X, Y and Z axes they are the next two in turn. */
export function planeAxes(normal: Vector3, u: Vector3, v: Vector3): void {
  u.set(normal.z, normal.x, normal.y);
  if (Math.abs(u.dot(normal)) > 0.9) u.set(1, 0, 0);
  u.addScaledVector(normal, -u.dot(normal)).normalize();
  v.crossVectors(normal, u);
}
