import {
  type BufferGeometry,
  type Camera,
  DoubleSide,
  type InstancedMesh,
  type Line,
  Matrix4,
  type Mesh,
  type Object3D,
  type Points,
  Ray,
  Raycaster,
  type Side,
  type Sphere,
  Vector3,
} from 'three';
import type { Projection } from '../../../src/handles/projection.js';
import { isPainted } from './bounds.js';
import { has, is } from '../flags.js';
import { geometryOf, posedVertex } from '../old-three.js';
import { castPoints, Triangles } from './triangles.js';

/** Where a ray meets an object, or one instance of it. */
export interface Hit {
  readonly object: Object3D;
  readonly instance: number | undefined;
  readonly distance: number;
}

/** One ray and what it may meet. */
export interface Cast {
  readonly ray: Ray;
  readonly camera: Camera;
  /** Given for a ray from the pointer, which also meets sprites, lines and points. Other rays meet both faces. */
  readonly view?: Projection;
  /** Passes over large meshes that are not indexed yet, where being quick matters more than being right. */
  readonly isRough?: boolean;
  accepts(object: Object3D, instance?: number): boolean;
}

/** What the search reads of each object. Plain property reads keep its loop fast. */
type Drawn = Object3D & { geometry?: BufferGeometry; boundingSphere?: Sphere | null; isInstancedMesh?: boolean };

/** How near to a line or a point the pointer must be. */
const REACH_PX = 6;

const local = new Ray();
const inverse = new Matrix4();
const world = new Matrix4();
const from = new Vector3();
const to = new Vector3();
const onRay = new Vector3();
const onLine = new Vector3();

/** Finds what rays meet in a scene as it is now. It keeps no index of objects, so they may all move in each frame. */
export class Rays {
  readonly triangles = new Triangles();
  /** How many objects and instances the last ray went past: a measure of its cost. */
  visited = 0;
  private readonly raycaster = new Raycaster();

  /** The nearest hit on each thing under `root`, nearest first. */
  cast(root: Object3D, cast: Cast): Hit[] {
    const near: Object3D[] = [];
    const slack = cast.view ? REACH_PX * cast.view.unitsPerPixel(cast.ray.at(1, from)) : 0;
    this.visited = gather([root], cast.ray, slack, cast.view?.isPerspective ?? false, near);
    return this.castAt(near, cast);
  }

  /** The same for some objects, without their children. */
  castAt(objects: readonly Object3D[], cast: Cast): Hit[] {
    const hits: Hit[] = [];
    for (const object of objects) {
      if (object.layers.test(cast.camera.layers) && isPainted(object) && cast.accepts(object)) {
        this.test(object, cast, hits);
      }
    }
    return hits.sort((a, b) => a.distance - b.distance);
  }

  private test(object: Object3D, cast: Cast, hits: Hit[]): void {
    let distance = Infinity;
    if (is(object, 'isInstancedMesh')) this.testInstances(object, cast, hits);
    else if (has(object, 'isBatchedMesh')) this.askObject(object, cast, hits);
    else if (has(object, 'isSprite') || has(object, 'isLineSegments2')) {
      if (cast.view) this.askObject(object, cast, hits);
    } else if (is(object, 'isMesh')) distance = this.testMesh(object, object.matrixWorld, cast);
    else if (cast.view) distance = testThin(object as Line | Points, cast.ray, cast.view);
    if (distance < Infinity) hits.push({ object, instance: undefined, distance });
  }

  private testInstances(mesh: InstancedMesh, cast: Cast, hits: Hit[]): void {
    const { center, radius } = sphereOf(geometryOf(mesh));
    const inMesh = new Ray().copy(cast.ray).applyMatrix4(inverse.copy(mesh.matrixWorld).invert());
    this.visited += mesh.count;
    for (let instance = 0; instance < mesh.count; instance++) {
      world.fromArray(mesh.instanceMatrix.array, instance * 16);
      const reach = radius * world.getMaxScaleOnAxis();
      if (inMesh.distanceSqToPoint(from.copy(center).applyMatrix4(world)) > reach * reach) continue;
      if (!cast.accepts(mesh, instance)) continue;
      const distance = this.testMesh(mesh, world.premultiply(mesh.matrixWorld), cast);
      if (distance < Infinity) hits.push({ object: mesh, instance, distance });
    }
  }

  private testMesh(mesh: Mesh, matrix: Matrix4, { ray, view, isRough }: Cast): number {
    if (matrix.determinant() === 0) return Infinity;
    local.copy(ray).applyMatrix4(inverse.copy(matrix).invert());
    const side = view && !Array.isArray(mesh.material) ? mesh.material.side : DoubleSide;
    const isPosed = has(mesh, 'isSkinnedMesh') || mesh.morphTargetInfluences?.some(Boolean);
    const along = isPosed ? this.castPosed(mesh, side) : this.triangles.cast(geometryOf(mesh), local, side, !isRough);
    return along < Infinity ? local.at(along, from).applyMatrix4(matrix).distanceTo(ray.origin) : Infinity;
  }

  private castPosed(mesh: Mesh, side: Side): number {
    const { attributes, index } = geometryOf(mesh);
    const count = attributes.position?.count ?? 0;
    const points = new Float32Array(count * 3);
    for (let vertex = 0; vertex < count; vertex++) posedVertex(mesh, vertex, from).toArray(points, vertex * 3);
    this.visited += count * 4;
    return castPoints(points, index?.array, 0, index?.count ?? count, local, side);
  }

  /** For kinds whose layout differs between versions of three, the object's own test is the one that fits. */
  private askObject(object: Object3D, cast: Cast, hits: Hit[]): void {
    this.raycaster.ray.copy(cast.ray);
    this.raycaster.camera = cast.camera;
    this.raycaster.layers.mask = cast.camera.layers.mask;
    const seen = new Set<number | undefined>();
    for (const { batchId: instance, distance } of this.raycaster.intersectObject(object, false)) {
      if (!seen.has(instance) && cast.accepts(object, instance)) hits.push({ object, instance, distance });
      seen.add(instance);
    }
  }
}

/**
 * Collects the visible objects whose bounding spheres a ray comes near, and counts those that it looked at.
 * The sphere test is written out, and is loose enough to need no square root.
 */
function gather(objects: readonly Drawn[], ray: Ray, slack: number, spreads: boolean, near: Object3D[]): number {
  const { x: ox, y: oy, z: oz } = ray.origin;
  const { x: dx, y: dy, z: dz } = ray.direction;
  let visited = objects.length;
  let measured: BufferGeometry | undefined;
  let reachSq = 0;
  for (let index = 0; index < objects.length; index++) {
    const object = objects[index]!;
    if (!object.visible) continue;
    const { geometry, children } = object;
    if (children.length > 0) visited += gather(children, ray, slack, spreads, near);
    if (geometry === undefined) continue;
    if (geometry !== measured) {
      const { center, radius } = sphereOf((measured = geometry));
      reachSq = (center.length() + radius) ** 2;
    }
    const e = object.matrixWorld.elements;
    const x = e[12] - ox;
    const y = e[13] - oy;
    const z = e[14] - oz;
    const along = x * dx + y * dy + z * dz;
    const stretchSq =
      e[0] * e[0] + e[1] * e[1] + e[2] * e[2] + e[4] * e[4] + e[5] * e[5] + e[6] * e[6] + e[8] * e[8] + e[9] * e[9];
    const margin = spreads ? slack * along : slack;
    const isNear =
      x * x + y * y + z * z - along * along <= 2 * (reachSq * (stretchSq + e[10] * e[10]) + margin * margin);
    // Instances and bones carry a mesh away from its geometry's bounds, as do games that turn culling off.
    if (isNear || object.boundingSphere !== undefined || object.isInstancedMesh || !object.frustumCulled)
      near.push(object);
  }
  return visited;
}

function sphereOf(geometry: BufferGeometry): Sphere {
  if (!geometry.boundingSphere) geometry.computeBoundingSphere();
  return geometry.boundingSphere!;
}

/** Lines and points have no area, so they are hit within a few pixels. */
function testThin(object: Line | Points, ray: Ray, view: Projection): number {
  const { index, attributes, drawRange } = geometryOf(object);
  const { position } = attributes;
  if (!position?.array) return Infinity;
  const { start } = drawRange;
  const end = Math.min((index ?? position).count, start + drawRange.count);
  const read = (at: number, out: Vector3): Vector3 =>
    out.fromBufferAttribute(position, index ? index.getX(at) : at).applyMatrix4(object.matrixWorld);
  const isLine = has(object, 'isLine');
  const last = isLine && !has(object, 'isLineLoop') ? end - 1 : end;
  const step = has(object, 'isLineSegments') ? 2 : 1;
  let nearest = Infinity;
  for (let at = start; at < last; at += step) {
    if (isLine) ray.distanceSqToSegment(read(at, from), read(at + 1 < end ? at + 1 : start, to), onRay, onLine);
    else ray.closestPointToPoint(read(at, onLine), onRay);
    const reach = REACH_PX * view.unitsPerPixel(onLine);
    // A line that lies on a surface is drawn over it, so it counts as a little nearer.
    if (onRay.distanceTo(onLine) <= reach) nearest = Math.min(nearest, onRay.distanceTo(ray.origin) - reach);
  }
  return nearest;
}
