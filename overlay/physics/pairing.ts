// Finds the thing in the scene that a body stands for, by where both are and how large.
import { Box3, Matrix4, type Mesh, type MeshBasicMaterial, type Object3D, Vector3 } from 'three';
import { has, isWithin } from '../scene/flags.js';
import { geometryBox } from '../scene/geometry-box.js';
import { geometryOf } from '../scene/old-three.js';
import { instanceBox, instanceLimit, isInstanceShown } from '../scene/targets/instances.js';
import { boundsOf, worldMatrixOf } from './bounds.js';
import { isBody, type Solid } from './engine.js';

/** Something that a body could stand for. */
export interface Candidate {
  readonly object: Object3D;
  readonly instance: number | undefined;
  /** Its bounds in the world, with all under it. */
  readonly box: Box3;
  /** The object that Scrim has moved with no body, if it is that or lies under it. */
  readonly stray: Object3D | undefined;
  /** Set if it is taken where the game built it. This leads there from where it is now. */
  readonly rewind: Matrix4 | undefined;
  /** Where its middle lies along `SORT_AXIS`. */
  readonly key: number;
}

/** A candidate that a body fits. */
export interface Fit extends Candidate {
  readonly matrix: Matrix4;
  /** Whether the body is at its origin. */
  readonly isCentered: boolean;
  /** The lower, the better. */
  readonly score: number;
}

/** Levels are laid out along the axes, so a slanted one tells their things apart best. */
const SORT_AXIS = new Vector3(0.8, 0.29, 0.52);
/**
 * How much two boxes may differ, as a share of their size: with nothing else in common, with the same origin at the
 * middle of the world, which says little, and with the same origin or one above the other anywhere else.
 */
const MAX_MISFIT = { apart: 0.2, atZero: 0.4, aligned: 0.75 };
/** Scores this close are a tie. */
const MARGIN = 0.03;
/** A game that interpolates shows a body where it was up to this long ago. */
const LAG_SECONDS = 1 / 20;

/**
 * Lists all that is drawn under some roots, in the order of `key`. What lies under an object of `built` is listed a
 * second time, where it was before Scrim moved that object.
 */
export function survey(roots: readonly Object3D[], built: (object: Object3D) => Matrix4 | undefined): Candidate[] {
  const all: Candidate[] = [];
  const center = new Vector3();
  const keyOf = (box: Box3): number => box.getCenter(center).dot(SORT_AXIS);
  function visit(object: Object3D, stray?: Object3D, rewind?: Matrix4): Box3 {
    const matrix = built(object);
    if (matrix) [stray, rewind] = [object, matrix.clone().multiply(worldMatrixOf(object).invert())];
    const add = (box: Box3, instance?: number): void => {
      all.push({ object, instance, box, stray, rewind: undefined, key: keyOf(box) });
      const before = rewind && box.clone().applyMatrix4(rewind);
      if (before) all.push({ object, instance, box: before, stray, rewind, key: keyOf(before) });
    };
    const box = new Box3();
    const count = instanceLimit(object);
    for (let index = 0; index < count; index++) {
      if (isInstanceShown(object, index))
        add(instanceBox(object, index, new Box3()).applyMatrix4(worldMatrixOf(object, index)), index);
    }
    if (has(object, 'isMesh') && !('getMatrixAt' in object))
      box.copy(geometryBox(geometryOf(object as Mesh))).applyMatrix4(object.matrixWorld);
    for (const child of object.children) box.union(visit(child, stray, rewind));
    if (!box.isEmpty() && !has(object, 'isScene')) add(box);
    return box;
  }
  for (const root of roots) {
    root.updateMatrixWorld();
    visit(root);
  }
  return all.filter(({ key }) => Number.isFinite(key)).sort((a, b) => a.key - b.key);
}

/** The one thing that a solid stands for, or the rivals if it is not sure, or none. */
export function bestFits(solid: Solid, sorted: readonly Candidate[], allows: (each: Candidate) => boolean): Fit[] {
  const fits = fitsOf(solid, sorted, allows).sort((a, b) => a.score - b.score);
  const [best] = fits;
  if (!best) return [];
  const holds = (outer: Fit, inner: Fit): boolean =>
    outer.instance === undefined
      ? isWithin(inner.object, outer.object)
      : outer.object === inner.object && outer.instance === inner.instance;
  const moves = solid.type !== 'fixed';
  // What a body moves may be a group with more in it than the body covers.
  const top = fits.filter((fit) => fit.score < best.score + MARGIN || (moves && fit.isCentered && holds(fit, best)));
  const chain = top
    .filter((fit) => top.every((other) => holds(fit, other) || holds(other, fit)))
    .sort((a, b) => +holds(b, a) - +holds(a, b));
  if (chain.length === 0) return top;
  // Of a mesh and the groups around it, the game places the one that has a position of its own.
  const placed = chain.findLast(({ object }) => object.position.lengthSq() > 0);
  return [placed ?? chain.at(moves || chain[0]!.object.type === 'Object3D' ? 0 : -1)!];
}

function fitsOf(solid: Solid, sorted: readonly Candidate[], allows: (each: Candidate) => boolean): Fit[] {
  const { colliders, handle, type } = solid;
  const bounds = boundsOf(solid);
  if (bounds.isEmpty()) return [];
  const at = new Vector3().setFromMatrixPosition(solid.pose());
  const [center, size] = [bounds.getCenter(new Vector3()), bounds.getSize(new Vector3()).length()];
  const lag = isBody(solid) ? solid.speed * LAG_SECONDS : 0;
  const slack = size / 500 + lag;
  const plane = colliders.length === 1 && colliders[0]!.normal;
  const normal = plane && new Vector3().copy(plane).transformDirection(colliders[0]!.pose());
  const [key, reach] = [center.dot(SORT_AXIS), normal ? Infinity : size * 1.5 + slack];
  const corners = colliders.reduce((sum, { mesh }) => sum + (mesh?.indices.length ?? 0), 0);
  const isAtZero = at.length() <= slack;

  const fits: Fit[] = [];
  for (
    let index = firstFrom(sorted, key - reach);
    index < sorted.length && sorted[index]!.key <= key + reach;
    index++
  ) {
    const candidate = sorted[index]!;
    const { object, instance, box, rewind } = candidate;
    if (box.distanceToPoint(center) > (normal ? Infinity : size / 4 + slack) || !allows(candidate)) continue;
    const matrix = worldMatrixOf(object, instance);
    if (rewind) matrix.premultiply(rewind);
    const offset = new Vector3().setFromMatrixPosition(matrix).sub(at);
    const isNear = offset.length() <= slack;
    // A floor's collider often lies just under its mesh, and must keep that offset.
    const isCentered = offset.length() <= lag + 1e-4 + at.length() * 1e-6;
    const shared = [0, 1, 2].filter((axis) => Math.abs(offset.getComponent(axis)) <= slack);
    const isTelling = type !== 'fixed' || shared.some((axis) => Math.abs(at.getComponent(axis)) > slack);
    const isAligned = shared.length > 1 && isTelling && box.distanceToPoint(center) <= slack;
    const limit = MAX_MISFIT[isAligned ? 'aligned' : isNear ? 'atZero' : 'apart'];
    const misfit = normal
      ? planeMisfit(box, center, normal)
      : misfitOf(box, isNear ? bounds.clone().translate(offset) : bounds);
    // A fixed body at the middle of the world may only be a holder, whose colliders are placed one by one.
    const isHolder = isBody(solid) && type === 'fixed' && isAtZero && !isNear && center.length() > slack;
    if (!(misfit < limit) || isHolder) continue;
    // The ground may have the bounds of a whole level, but it has not the triangles of that level's collider.
    const drawn = corners && cornersOf(object);
    if (drawn * 1.5 < corners) continue;
    const isNamed = Object.values(object.userData ?? {}).includes(handle) || Reflect.get(handle, 'userData') === object;
    const isHelper = !object.visible || ((object as Mesh).material as MeshBasicMaterial | undefined)?.wireframe;
    const score =
      misfit -
      (isNear ? 0.1 : 0) -
      (isNamed ? 1 : 0) -
      (corners && drawn === corners ? 0.3 : 0) +
      (isHelper ? 0.15 : 0);
    fits.push({ ...candidate, matrix, isCentered, score });
  }
  return fits;
}

/** Three times the number of triangles in an object and under it. */
function cornersOf(object: Object3D): number {
  const geometry = has(object, 'isMesh') ? geometryOf(object as Mesh) : undefined;
  const own = (geometry?.index ?? geometry?.attributes.position)?.count ?? 0;
  return object.children.reduce((sum, child) => sum + cornersOf(child), own);
}

function misfitOf(a: Box3, b: Box3): number {
  let [difference, size] = [0, 0];
  for (const axis of ['x', 'y', 'z'] as const) {
    difference += Math.abs(a.min[axis] - b.min[axis]) + Math.abs(a.max[axis] - b.max[axis]);
    size += Math.max(a.max[axis] - a.min[axis], b.max[axis] - b.min[axis]);
  }
  return difference / size;
}

/** An endless plane stands for something flat that lies in it. Of several, a much larger one wins. */
function planeMisfit(box: Box3, point: Vector3, normal: Vector3): number {
  const size = box.getSize(new Vector3());
  const thickness = Math.abs(size.x * normal.x) + Math.abs(size.y * normal.y) + Math.abs(size.z * normal.z);
  const distance = Math.abs(box.getCenter(new Vector3()).sub(point).dot(normal));
  return thickness + distance < size.length() / 200 ? -Math.log(size.length()) / 10 - 1 : Infinity;
}

function firstFrom(sorted: readonly Candidate[], key: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle]!.key < key) low = middle + 1;
    else high = middle;
  }
  return low;
}
