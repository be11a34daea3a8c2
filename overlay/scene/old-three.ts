// A game's objects may come from any three since r113. What such versions lack or do differently is made up for here.
import {
  BufferAttribute,
  BufferGeometry,
  type Color,
  type Mesh,
  type Object3D,
  SRGBColorSpace,
  type Vector3,
} from 'three';
import { has } from './flags.js';

/** The `Geometry` class, which three had until r124. */
interface FaceGeometry {
  readonly vertices: readonly Vector3[];
  readonly faces: readonly { a: number; b: number; c: number }[];
  /** What the renderer made of it, once it has drawn it. */
  readonly _bufferGeometry?: BufferGeometry;
}

interface Channels {
  r: number;
  g: number;
  b: number;
}

const converted = new WeakMap<FaceGeometry, BufferGeometry>();

/** Whether this is a `WebGLRenderer`, which had no flag before r136. */
export function isWebGLRenderer(renderer: object): boolean {
  return has(renderer, 'isWebGLRenderer') || ('forceContextLoss' in renderer && 'renderBufferDirect' in renderer);
}

/** An object's geometry as a `BufferGeometry`. Use it in place of `object.geometry`. */
export function geometryOf(object: { geometry: BufferGeometry }): BufferGeometry;
export function geometryOf(object: Object3D): BufferGeometry | undefined;
export function geometryOf(object: object): BufferGeometry | undefined {
  const { geometry } = object as { geometry?: BufferGeometry | FaceGeometry };
  if (!geometry || !has(geometry, 'isGeometry')) return (geometry as BufferGeometry | undefined) ?? undefined;
  const old = geometry as FaceGeometry;
  if (old._bufferGeometry) return old._bufferGeometry;
  if (!converted.has(old)) converted.set(old, convert(old));
  return converted.get(old);
}

/** A vertex where its bones have put it, in the mesh's space. Morph targets count from r148, and bones from r116. */
export function posedVertex(mesh: Mesh, index: number, out: Vector3): Vector3 {
  if (typeof mesh.getVertexPosition === 'function') return mesh.getVertexPosition(index, out);
  out.fromBufferAttribute(geometryOf(mesh).attributes.position!, index);
  (mesh as { boneTransform?(index: number, out: Vector3): void }).boneTransform?.(index, out);
  return out;
}

/**
 * A colour's channels as its author would type them, which `setRGB(r, g, b, SRGBColorSpace)` takes back in every
 * version. The colour's own class decides, since only that knows whether its copy of three manages colours.
 */
export function srgbOf(color: Color, out: Channels): Channels {
  const { r, g, b } = typeof color.getRGB === 'function' ? color.getRGB(out as Color, SRGBColorSpace) : color;
  out.r = r;
  out.g = g;
  out.b = b;
  return out;
}

function convert({ vertices, faces }: FaceGeometry): BufferGeometry {
  const points = new Float32Array(vertices.flatMap(({ x, y, z }) => [x, y, z]));
  const geometry = new BufferGeometry().setAttribute('position', new BufferAttribute(points, 3));
  return faces.length > 0 ? geometry.setIndex(faces.flatMap(({ a, b, c }) => [a, b, c])) : geometry;
}
