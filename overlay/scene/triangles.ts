import { BackSide, Box3, type BufferGeometry, DoubleSide, type Ray, type Side } from 'three';
import { MeshBVH } from 'three-mesh-bvh';
import { versionOf } from './geometry-box.js';

/** Smaller geometries are quicker to test whole than to index. */
const MIN_INDEXED_CORNERS = 3 * 2000;
/** One tree covers this many corners and takes a few milliseconds to build, so no task runs long. */
const CHUNK_CORNERS = 3 * 12_000;
/** A geometry must hold still for this long before it is indexed again, or waves would be indexed forever. */
const SETTLE_MS = 500;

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
  rest(): void {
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
      this.timer ??= setTimeout(this.build, old && old !== trees ? SETTLE_MS : 0);
    }
    return trees;
  }

  private readonly build = (): void => {
    this.timer = undefined;
    const [trees] = this.waiting;
    if (!trees) return;
    if (isCurrent(trees)) {
      const range = { start: trees.next, count: Math.min(CHUNK_CORNERS, trees.end - trees.next) };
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
  const isPacked = !('data' in position) && position.itemSize === 3 && position.array instanceof Float32Array;
  const points = isPacked ? position.array : new Float32Array(position.count * 3);
  for (let vertex = 0; !isPacked && vertex < position.count; vertex++) {
    points[vertex * 3] = position.getX(vertex);
    points[vertex * 3 + 1] = position.getY(vertex);
    points[vertex * 3 + 2] = position.getZ(vertex);
  }
  return castPoints(points, geometry.index?.array, start, end, ray, side);
}

/** The Möller–Trumbore test as a plain loop, so that a click on a million triangles with no index is no long task. */
export function castPoints(
  points: ArrayLike<number>,
  index: ArrayLike<number> | undefined,
  start: number,
  end: number,
  { origin, direction }: Ray,
  side: Side,
): number {
  const { x: dx, y: dy, z: dz } = direction;
  const { x: ox, y: oy, z: oz } = origin;
  const facing = side === DoubleSide ? 0 : side === BackSide ? -1 : 1;
  let nearest = Infinity;
  for (let corner = start; corner + 2 < end; corner += 3) {
    const a = 3 * (index ? index[corner]! : corner);
    const b = 3 * (index ? index[corner + 1]! : corner + 1);
    const c = 3 * (index ? index[corner + 2]! : corner + 2);
    const ax = points[a]!;
    const ay = points[a + 1]!;
    const az = points[a + 2]!;
    const ux = points[b]! - ax;
    const uy = points[b + 1]! - ay;
    const uz = points[b + 2]! - az;
    const vx = points[c]! - ax;
    const vy = points[c + 1]! - ay;
    const vz = points[c + 2]! - az;
    const px = dy * vz - dz * vy;
    const py = dz * vx - dx * vz;
    const pz = dx * vy - dy * vx;
    const determinant = ux * px + uy * py + uz * pz;
    const s = ((ox - ax) * px + (oy - ay) * py + (oz - az) * pz) / determinant;
    if (!(s >= -1e-9 && s <= 1 + 1e-9) || determinant * facing < 0) continue;
    const qx = (oy - ay) * uz - (oz - az) * uy;
    const qy = (oz - az) * ux - (ox - ax) * uz;
    const qz = (ox - ax) * uy - (oy - ay) * ux;
    const t = (dx * qx + dy * qy + dz * qz) / determinant;
    const distance = (vx * qx + vy * qy + vz * qz) / determinant;
    if (t >= -1e-9 && s + t <= 1 + 1e-9 && distance >= 0 && distance < nearest) nearest = distance;
  }
  return nearest;
}
