import { Box3, type BufferAttribute, type BufferGeometry, type InterleavedBufferAttribute } from 'three';

type Attribute = BufferAttribute | InterleavedBufferAttribute;

const EMPTY = new Box3();
const boxes = new WeakMap<Attribute, { version: number; box: Box3 }>();

/** A number that rises whenever the game changes an attribute. */
export function versionOf(attribute: Attribute): number {
  return 'data' in attribute ? attribute.data.version : attribute.version;
}

/** Positions as x, y and z in a row: the attribute's own array where it is laid out so, and else a copy. */
export function pointsOf(position: Attribute): Float32Array {
  if (!('data' in position) && position.itemSize === 3 && position.array instanceof Float32Array) return position.array;
  const points = new Float32Array(position.count * 3);
  for (let vertex = 0; vertex < position.count; vertex++) {
    points[vertex * 3] = position.getX(vertex);
    points[vertex * 3 + 1] = position.getY(vertex);
    points[vertex * 3 + 2] = position.itemSize > 2 ? position.getZ(vertex) : 0;
  }
  return points;
}

/** A geometry's bounds. They are kept here: a `boundingBox` left on the geometry would change the game's raycasts. */
export function geometryBox(geometry: BufferGeometry): Box3 {
  const { position } = geometry.attributes;
  if (geometry.boundingBox && 'instanceStart' in geometry.attributes) return geometry.boundingBox;
  if (!position?.array) return EMPTY;
  let known = boxes.get(position);
  if (known?.version !== versionOf(position)) {
    known = { version: versionOf(position), box: boxOf(pointsOf(position)) };
    boxes.set(position, known);
  }
  return known.box;
}

/** One pass, since the first click on a large mesh waits for it. */
function boxOf(points: Float32Array): Box3 {
  const box = new Box3();
  const { min, max } = box;
  for (let at = 0; at < points.length; at += 3) {
    const x = points[at]!;
    const y = points[at + 1]!;
    const z = points[at + 2]!;
    if (x < min.x) min.x = x;
    if (x > max.x) max.x = x;
    if (y < min.y) min.y = y;
    if (y > max.y) max.y = y;
    if (z < min.z) min.z = z;
    if (z > max.z) max.z = z;
  }
  return box;
}
