import { Box3, type BufferAttribute, type BufferGeometry, type InterleavedBufferAttribute } from 'three';

type Attribute = BufferAttribute | InterleavedBufferAttribute;

const EMPTY = new Box3();
const boxes = new WeakMap<Attribute, { version: number; box: Box3 }>();

/** A number that rises whenever the game changes an attribute. */
export function versionOf(attribute: Attribute): number {
  return 'data' in attribute ? attribute.data.version : attribute.version;
}

/** A geometry's bounds. They are kept here: a `boundingBox` left on the geometry would change the game's raycasts. */
export function geometryBox(geometry: BufferGeometry): Box3 {
  const { position } = geometry.attributes;
  if (geometry.boundingBox && 'instanceStart' in geometry.attributes) return geometry.boundingBox;
  if (!position?.array) return EMPTY;
  let known = boxes.get(position);
  if (known?.version !== versionOf(position)) {
    known = { version: versionOf(position), box: new Box3().setFromBufferAttribute(position as BufferAttribute) };
    boxes.set(position, known);
  }
  return known.box;
}
