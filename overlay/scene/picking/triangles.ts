import { BackSide, Box3, type BufferGeometry, DoubleSide, type Ray, type Side, Vector3 } from 'three';
import { MeshBVH } from 'three-mesh-bvh';
import { planeAxes } from '../../../src/handles/slider.js';
import { pointsOf, versionOf } from '../geometry-box.js';

/** Smaller geometries are quicker to test whole than to index. */
const MIN_INDEXED_CORNERS = 3 * 2000;
/** One tree covers this many corners and takes a few milliseconds to build, so no task runs long. */
const CHUNK_CORNERS = 3 * 6000;
/** The first trees are smaller, since the code that builds them starts out slow. */
const FIRST_CHUNK_CORNERS = 3 * 1000;
/** A geometry must hold still for this long before it is indexed again, or waves would be indexed forever. */
const REINDEX_DELAY_MS = 500;

const [a, b, c, hit] = [new Vector3(), new Vector3(), new Vector3(), new Vector3()];
let scratch = new Uint8Array(0);

interface Trees {
  readonly geometry: BufferGeometry;
  readonly position: unknown;
  readonly stamp: string;
  readonly chunks: { tree: MeshBVH; box: Box3 }[];
  /** Corners from here to `end` have no tree yet. */
  next: number;
  readonly end: number;
}

/** Casts rays at geometries. Large ones are indexed bit by bit from their first ray on, and are never altered. */
export class Triangles {
  private readonly known = new WeakMap<BufferGeometry, Trees>();
  private readonly waiting = new Set<Trees>();
  private timer: ReturnType<typeof setTimeout> | undefined;

  /**
   * How far along a ray, in the geometry's space, the nearest triangle is; `Infinity` for a miss.
   * Unless `isExact`, the part of a large geometry that has no index yet is passed over.
   */
  cast(geometry: BufferGeometry, ray: Ray, side: Side, isExact: boolean): number {
    const { start } = geometry.drawRange;
    const end = endOf(geometry);
    if (end - start < MIN_INDEXED_CORNERS) return castRange(geometry, start, end, ray, side);
    const trees = this.treesOf(geometry);
    let nearest = isExact ? castRange(geometry, trees.next, end, ray, side) : Infinity;
    for (const { tree, box } of trees.chunks) {
      if (ray.intersectsBox(box)) nearest = tree.raycastFirst(ray, side, 0, nearest)?.distance ?? nearest;
    }
    return nearest;
  }

  /** Stops indexing until the next ray. */
  pauseIndexing(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.waiting.clear();
  }

  private treesOf(geometry: BufferGeometry): Trees {
    const old = this.known.get(geometry);
    let trees = old;
    if (!trees || !isCurrent(trees)) {
      const { position } = geometry.attributes;
      const next = geometry.drawRange.start;
      trees = { geometry, position, stamp: stampOf(geometry), chunks: [], next, end: endOf(geometry) };
      this.known.set(geometry, trees);
      if (old) this.waiting.delete(old);
    }
    if (trees.next < trees.end) {
      this.waiting.add(trees);
      this.timer ??= setTimeout(this.build, old && old !== trees ? REINDEX_DELAY_MS : 0);
    }
    return trees;
  }

  private readonly build = (): void => {
    this.timer = undefined;
    const [trees] = this.waiting;
    if (!trees) return;
    if (isCurrent(trees)) {
      const count = Math.min(FIRST_CHUNK_CORNERS * (trees.chunks.length + 1), CHUNK_CORNERS, trees.end - trees.next);
      const range = { start: trees.next, count };
      // Groups would split the range, and leave gaps that the material of a plain mesh still draws.
      const whole = Object.create(trees.geometry, { groups: { value: [] } }) as BufferGeometry;
      const tree = new MeshBVH(whole, { range, indirect: true, setBoundingBox: false });
      trees.chunks.push({ tree, box: tree.getBoundingBox(new Box3()) });
      trees.next += range.count;
    }
    if (trees.next >= trees.end || !isCurrent(trees)) this.waiting.delete(trees);
    if (this.waiting.size > 0) this.timer = setTimeout(this.build, 0);
  };
}

function endOf({ index, attributes, drawRange }: BufferGeometry): number {
  const end = Math.min(index?.count ?? attributes.position?.count ?? 0, drawRange.start + drawRange.count);
  return attributes.position?.array ? end - ((end - drawRange.start) % 3) : 0;
}

function stampOf(geometry: BufferGeometry): string {
  const { attributes, index, drawRange } = geometry;
  return `${versionOf(attributes.position!)} ${index?.version} ${drawRange.start} ${endOf(geometry)}`;
}

function isCurrent({ geometry, position, stamp }: Trees): boolean {
  return geometry.attributes.position === position && stampOf(geometry) === stamp;
}

function castRange(geometry: BufferGeometry, start: number, end: number, ray: Ray, side: Side): number {
  const { position } = geometry.attributes;
  if (!position || start >= end) return Infinity;
  return castPoints(pointsOf(position), geometry.index?.array, start, end, ray, side);
}

/**
 * Tests every triangle, quickly enough that a click on a million with no index is no long task: each vertex is first
 * sorted against two planes through the ray, and a triangle that lies wholly to one side is passed over.
 */
export function castPoints(
  points: Float32Array,
  index: ArrayLike<number> | undefined,
  start: number,
  end: number,
  ray: Ray,
  side: Side,
): number {
  const sides = sortVertices(points, ray);
  let nearest = Infinity;
  for (let at = skip(sides, index, start, end); at + 2 < end; at = skip(sides, index, at + 3, end)) {
    const first = index ? index[at]! : at;
    const second = index ? index[at + 1]! : at + 1;
    const third = index ? index[at + 2]! : at + 2;
    nearest = Math.min(nearest, castTriangle(points, first, second, third, ray, side));
  }
  return nearest;
}

// These two loops run cold, in a first click. A branch that is taken late would throw their compiled code away.
function skip(sides: Uint8Array, index: ArrayLike<number> | undefined, start: number, end: number): number {
  let at = start;
  for (; at + 2 < end; at += 3) {
    const shared = index
      ? sides[index[at]!]! & sides[index[at + 1]!]! & sides[index[at + 2]!]!
      : sides[at]! & sides[at + 1]! & sides[at + 2]!;
    if (shared === 0) break;
  }
  return at;
}

function sortVertices(points: Float32Array, { origin, direction }: Ray): Uint8Array {
  if (scratch.length * 3 < points.length) scratch = new Uint8Array(Math.ceil(points.length / 3));
  const sides = scratch;
  planeAxes(direction, a, b);
  const { x: ux, y: uy, z: uz } = a;
  const { x: vx, y: vy, z: vz } = b;
  const uOffset = a.dot(origin);
  const vOffset = b.dot(origin);
  for (let vertex = 0, at = 0; at < points.length; vertex++, at += 3) {
    const u = points[at]! * ux + points[at + 1]! * uy + points[at + 2]! * uz - uOffset;
    const v = points[at]! * vx + points[at + 1]! * vy + points[at + 2]! * vz - vOffset;
    sides[vertex] = +(u > 1e-9) | (+(u < -1e-9) << 1) | (+(v > 1e-9) << 2) | (+(v < -1e-9) << 3);
  }
  return sides;
}

function castTriangle(
  points: Float32Array,
  first: number,
  second: number,
  third: number,
  ray: Ray,
  side: Side,
): number {
  if (side === BackSide) [first, third] = [third, first];
  a.fromArray(points, first * 3);
  b.fromArray(points, second * 3);
  c.fromArray(points, third * 3);
  return ray.intersectTriangle(a, b, c, side !== DoubleSide, hit)?.distanceTo(ray.origin) ?? Infinity;
}
