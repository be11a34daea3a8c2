import { BufferAttribute, Color, Mesh, MeshLambertMaterial, Vector3, type BufferGeometry } from 'three';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';

/** The one material of everything solid. Colour is in the vertices. */
export const PAINTED = new MeshLambertMaterial({ name: 'Painted', vertexColors: true });

/** A number from 0 to 1 that looks random, and is the same for the same arguments. */
export function hash(a: number, b = 0, c = 0): number {
  const wave = Math.sin(a * 127.1 + b * 311.7 + c * 74.7) * 43758.5453;
  return wave - Math.floor(wave);
}

/** Gives each face a flat normal and a colour of its own, a little lighter or darker than its neighbours. */
export function paint(
  shape: BufferGeometry,
  color: number | ((center: Vector3, normal: Vector3) => Color | number),
  variety = 0.1,
): BufferGeometry {
  const geometry = shape.index ? shape.toNonIndexed() : shape;
  geometry.deleteAttribute('uv').computeVertexNormals();
  const [positions, normals] = [geometry.getAttribute('position'), geometry.getAttribute('normal')];
  const colors = new BufferAttribute(new Float32Array(positions.count * 3), 3);
  const [center, corner, normal, tint] = [new Vector3(), new Vector3(), new Vector3(), new Color()];
  for (let first = 0; first < positions.count; first += 3) {
    center.set(0, 0, 0);
    for (let i = first; i < first + 3; i++) center.addScaledVector(corner.fromBufferAttribute(positions, i), 1 / 3);
    tint.set(typeof color === 'number' ? color : color(center, normal.fromBufferAttribute(normals, first)));
    tint.multiplyScalar(1 + (hash(center.x, center.y, center.z) - 0.5) * variety);
    for (let i = first; i < first + 3; i++) colors.setXYZ(i, tint.r, tint.g, tint.b);
  }
  return geometry.setAttribute('color', colors);
}

/** Moves each corner by up to `amount`, keeping faces joined. */
export function roughen(geometry: BufferGeometry, amount: number): BufferGeometry {
  const positions = geometry.getAttribute('position');
  const corner = new Vector3();
  for (let i = 0; i < positions.count; i++) {
    corner.fromBufferAttribute(positions, i);
    const seed = Math.round(corner.x * 50) + Math.round(corner.y * 50) * 3 + Math.round(corner.z * 50) * 7;
    const shift = (axis: number): number => (hash(seed, axis) * 2 - 1) * amount;
    positions.setXYZ(i, corner.x + shift(0), corner.y + shift(1), corner.z + shift(2));
  }
  return geometry;
}

/** Joins painted parts into one shape. */
export function merge(...parts: BufferGeometry[]): BufferGeometry {
  return mergeGeometries(parts);
}

/** A mesh of a painted shape that casts and takes shadows. */
export function solidMesh(geometry?: BufferGeometry): Mesh {
  return Object.assign(new Mesh(geometry, PAINTED), { castShadow: true, receiveShadow: true });
}
