import { Box3, Matrix4, type Object3D, type Quaternion, Ray, Vector3 } from 'three';
import { AXES, formatReadout, finestStep, roundTo } from '../../../src/handles/gizmo.js';
import type { Wire } from '../../../src/handles/wire.js';
import { fade } from '../../../src/paint/color.js';
import type { InspectedItem, Surface } from '../../../src/ui/surface.js';
import { has } from '../../scene/flags.js';
import { geometryBox } from '../../scene/geometry-box.js';
import { geometryOf } from '../../scene/old-three.js';
import { isPainted, isSeenFromInside } from '../../scene/picking/bounds.js';
import { instanceBox, instanceLimit, isInstanceShown, readInstance } from '../../scene/targets/instances.js';
import type { Target } from '../../scene/targets/target.js';
import type { Needs } from '../parts.js';
import { AXIS_NAMES, type Axis } from '../up-axis.js';

export type NeighborSnapNeeds = Needs<'view' | 'targets' | 'places' | 'projection' | 'rays'>;

/** A face is pulled to a neighbour's from this far. */
const PULL_PX = 9;
/** Edges line up with those of things that are no further off than this. */
const NEAR_PX = 160;
/** A gap that is longer on screen is not shown. */
const LONGEST_GAP_PX = 400;
/** Of more meshes than this, those nearest to the start of the drag count. */
const MAX_NEIGHBORS = 1500;

interface Neighbor {
  readonly object: Object3D;
  readonly box: Box3;
  readonly distance: number;
}

/** The free room from a face of the dragged things to the next surface. */
interface Gap {
  readonly axis: Axis;
  readonly from: Vector3;
  readonly to: Vector3;
}

const matrix = new Matrix4();
const point = new Vector3();
const half = new Vector3();
const pixel = { x: 0, y: 0 };

/**
 * For one drag, pulls the moved things' faces to the surfaces, edges and centres of their neighbours, and shows the gaps.
 * Its boxes and points are in the gizmo's axes, so that with local axes, slanted walls line up too.
 */
export class NeighborSnap {
  private readonly toWorld: Matrix4;
  private readonly fromWorld: Matrix4;
  private readonly start = new Box3();
  private readonly pivot: Vector3;
  private readonly neighbors: readonly Neighbor[];
  private readonly members: ReadonlySet<Target>;
  private matched: Box3[] = [];
  private gaps: Gap[] = [];

  /** Make it while the targets are `moved` away from where the drag began, at `pivot`. */
  constructor(
    private readonly parts: NeighborSnapNeeds,
    targets: readonly Target[],
    rotation: Quaternion,
    pivot: Vector3,
    moved: Vector3,
  ) {
    const { places } = parts;
    this.toWorld = new Matrix4().makeRotationFromQuaternion(rotation);
    this.fromWorld = this.toWorld.clone().invert();
    this.pivot = pivot.clone().applyMatrix4(this.fromWorld);
    this.members = new Set(targets);
    for (const target of targets) {
      const box = places.box(target).clone();
      if (box.isEmpty()) box.expandByPoint(point.set(0, 0, 0));
      this.start.union(box.applyMatrix4(matrix.multiplyMatrices(this.fromWorld, places.of(target).matrix)));
    }
    this.start.translate(point.copy(moved).applyMatrix4(this.fromWorld).negate());
    this.neighbors = this.findNeighbors(targets);
  }

  /** Whether the last `attract` changed the move. */
  get isSnapped(): boolean {
    return this.matched.length > 0;
  }

  /** Changes a move in the world along those of the gizmo's axes that are free, so that it ends against what is near. */
  attract(translation: Vector3, isFree: (axisIndex: number) => boolean): void {
    const shift = translation.applyMatrix4(this.fromWorld);
    const box = this.start.clone().translate(shift);
    const unit = Math.abs(this.parts.projection.unitsPerPixel(box.getCenter(point).applyMatrix4(this.toWorld)));
    const axes = AXIS_NAMES.filter((_, index) => isFree(index));
    this.matched = [];
    for (const axis of axes) {
      const pull = this.pullAlong(axis, box, unit);
      if (pull === undefined) continue;
      // Geometry is stored in 32 bits, so the last digits of a pull are noise.
      shift[axis] = roundTo(this.pivot[axis] + shift[axis] + pull, finestStep(unit) / 100) - this.pivot[axis];
      box.copy(this.start).translate(shift);
    }
    this.gaps = axes.flatMap((axis) =>
      [1, -1].flatMap((sign) => {
        const room = this.roomBeside(box, axis, sign);
        if (!(room > unit / 2 && room < LONGEST_GAP_PX * unit)) return [];
        const from = box.getCenter(new Vector3());
        from[axis] = sign > 0 ? box.max[axis] : box.min[axis];
        const to = from.clone();
        to[axis] += sign * room;
        return { axis, from, to };
      }),
    );
    translation.applyMatrix4(this.toWorld);
  }

  /** Marks the neighbours that were snapped to, and measures the gaps. */
  draw(surface: Surface, wire: Wire): void {
    const { painter } = surface;
    const { projection } = this.parts;
    wire.pen(painter, fade(surface.color('--handle-hover'), 0.8), 1.25).matrix.copy(this.toWorld);
    for (const box of this.matched) wire.box(box.getCenter(point), box.getSize(half).multiplyScalar(0.5));
    const items: InspectedItem[] = [];
    for (const { axis, from, to } of this.gaps) {
      const { color: variable, name } = AXES[AXIS_NAMES.indexOf(axis)]!;
      const color = surface.color(variable);
      wire.pen(painter, color, 1.5).matrix.copy(this.toWorld);
      wire.line(from, to);
      if (projection.project(point.copy(to).applyMatrix4(this.toWorld), pixel))
        painter.circle(pixel.x, pixel.y, 3, color);
      if (!projection.project(point.lerpVectors(from, to, 0.5).applyMatrix4(this.toWorld), pixel)) continue;
      const text = formatReadout(from.distanceTo(to));
      const width = Math.ceil(painter.measure(text)) + 10;
      const rect = { x: Math.round(pixel.x - width / 2), y: Math.round(pixel.y - 28), width, height: 18 };
      painter.rect(rect.x, rect.y, width, rect.height, surface.color('--panel'), 5);
      painter.text(text, rect.x + 5, rect.y + 9, color);
      items.push({ role: 'status', label: `Gap ${name}`, value: text, rect, point: { ...pixel } });
    }
    surface.describe(() => items);
  }

  /** The shortest move along an axis that puts a face on a surface, or in line with an edge, if one is near enough. */
  private pullAlong(axis: Axis, box: Box3, unit: number): number | undefined {
    const { min, max } = box;
    const around = box.clone().expandByScalar(NEAR_PX * unit);
    let [best, match] = [PULL_PX * unit, undefined as Box3 | undefined];
    const consider = (pull: number, other: Box3): void => {
      if (Math.abs(pull) < Math.abs(best) - unit / 100) [best, match] = [pull, other];
    };
    for (const { box: other } of this.neighbors) {
      if (!other.intersectsBox(around)) continue;
      for (const edge of [other.min[axis], other.max[axis]]) {
        consider(edge - min[axis], other);
        consider(edge - max[axis], other);
      }
      // The middle of something far larger, such as the floor, means nothing to the eye.
      if (around.containsPoint(other.getCenter(point))) consider(point[axis] - (min[axis] + max[axis]) / 2, other);
    }
    for (const sign of [1, -1]) {
      const room = this.roomToSurface(box, axis, sign);
      const face = box.clone();
      face.min[axis] = face.max[axis] = (sign > 0 ? max[axis] : min[axis]) + sign * room;
      consider(sign * room, face);
    }
    if (match) this.matched.push(match);
    return match && best;
  }

  /** How far a box can go along an axis before it meets a neighbour. */
  private roomBeside(box: Box3, axis: Axis, sign: number): number {
    const path = box.clone().expandByVector(box.getSize(point).multiplyScalar(-1e-3));
    (sign > 0 ? path.max : path.min)[axis] = sign * Infinity;
    let room = this.roomToSurface(box, axis, sign);
    for (const { box: other } of this.neighbors) {
      const gap = sign > 0 ? other.min[axis] - box.max[axis] : box.min[axis] - other.max[axis];
      if (gap > -1e-4 && gap < room && other.intersectsBox(path)) room = gap;
    }
    return room;
  }

  /** From the middle of a face to the next surface, which finds slopes and the walls inside one large mesh. */
  private roomToSurface(box: Box3, axis: Axis, sign: number): number {
    const { rays, view, targets } = this.parts;
    const ray = new Ray(box.getCenter(new Vector3()), new Vector3());
    ray.direction[axis] = sign;
    const accepts = (object: Object3D, instance?: number): boolean =>
      instance === undefined || !this.members.has(targets.of(object, instance));
    const crossed = new Set(this.neighbors.filter((other) => ray.intersectsBox(other.box)).map(({ object }) => object));
    const [hit] = rays.castAt([...crossed], { ray: ray.applyMatrix4(this.toWorld), camera: view.camera, accepts });
    return hit ? hit.distance - (box.max[axis] - box.min[axis]) / 2 : Infinity;
  }

  private findNeighbors(targets: readonly Target[]): Neighbor[] {
    const { view } = this.parts;
    const center = this.start.getCenter(new Vector3());
    const found: Neighbor[] = [];
    const wholes = new Set(targets.map(({ object, instance }) => instance === undefined && object));
    const instances = new Set(targets.map(({ object, instance }) => `${object?.id} ${instance}`));
    const add = (object: Object3D, box: Box3): void => {
      box.applyMatrix4(matrix.premultiply(object.matrixWorld).premultiply(this.fromWorld));
      if (!box.isEmpty()) found.push({ object, box, distance: box.distanceToPoint(center) });
    };
    const visit = (object: Object3D): void => {
      if (!object.visible || wholes.has(object)) return;
      object.children.forEach(visit);
      if (!has(object, 'isMesh') || has(object, 'isSkinnedMesh') || !isPainted(object) || isSeenFromInside(object))
        return;
      const limit = instanceLimit(object);
      matrix.identity();
      if (limit === 0 && !has(object, 'isInstancedMesh')) add(object, geometryBox(geometryOf(object)!).clone());
      for (let index = 0; index < limit; index++) {
        if (!isInstanceShown(object, index) || instances.has(`${object.id} ${index}`)) continue;
        readInstance(object, index, matrix);
        add(object, instanceBox(object, index, new Box3()));
      }
    };
    visit(view.scene);
    return found.sort((a, b) => a.distance - b.distance).slice(0, MAX_NEIGHBORS);
  }
}
