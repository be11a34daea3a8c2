import type { BufferGeometry, Mesh, Object3D, Vector3 } from 'three';
import type { Vec3 } from '../../../src/world/types.js';
import { same } from '../../../src/world/values.js';
import { has, is } from '../flags.js';
import { versionOf } from '../geometry-box.js';

/** The field that holds the full extents of a mesh's box-like geometry. No such property exists on the mesh. */
export const GEOMETRY_SIZE = 'geometry.size';

/** For X, Y and Z, the parameters that give the extent along it. Axes that share a parameter are round. */
export type SizeParameters = readonly (readonly string[])[];

type Parameters = Record<string, unknown>;
type Parametric = BufferGeometry & { readonly parameters: Parameters; readonly vertices?: readonly Vector3[] };

const [RADIUS, RADII, HEIGHT] = [['radius'], ['radiusTop', 'radiusBottom'], ['height']];
const SHAPES: Readonly<Record<string, SizeParameters>> = {
  Box: [['width'], HEIGHT, ['depth']],
  RoundedBox: [['width'], HEIGHT, ['depth']],
  Plane: [['width'], HEIGHT, []],
  Sphere: [RADIUS, RADIUS, RADIUS],
  Circle: [RADIUS, RADIUS, []],
  Cylinder: [RADII, HEIGHT, RADII],
  Cone: [RADIUS, HEIGHT, RADIUS],
};
/** A geometry is made again in each frame of a drag, which takes too long beyond this many vertices. */
const MAX_VERTICES = 20_000;

const checked = new WeakMap<BufferGeometry, { version: number; shape: SizeParameters | undefined }>();
const sizes = new WeakMap<BufferGeometry, Vec3>();
/** For each geometry that was made here, the game's own that it stands in for. */
const originals = new WeakMap<BufferGeometry, Parametric>();

/** Which parameters give a mesh its size, if its geometry is exactly what its class makes of them. */
export function sizeParametersOf(object: Object3D): SizeParameters | undefined {
  if (!is(object, 'isMesh') || has(object, 'isInstancedMesh') || has(object, 'isSkinnedMesh')) return undefined;
  const geometry = originalGeometryOf(object) as Parametric;
  const position = geometry.attributes?.position;
  const version = position ? versionOf(position) : 0;
  let known = checked.get(geometry);
  if (known?.version !== version) {
    const shape = SHAPES[geometry.type.replace(/(Buffer)?Geometry$/, '')];
    checked.set(geometry, (known = { version, shape: shape && isAsMade(geometry) ? shape : undefined }));
  }
  return known.shape;
}

/** The geometry that the game gave a mesh, even while a resized one stands in for it. */
export function originalGeometryOf({ geometry }: Mesh): BufferGeometry {
  return originals.get(geometry) ?? geometry;
}

/** The value of `GEOMETRY_SIZE`. A flat shape's is 0 in Z, and a round one's is its diameter. */
export function geometrySizeOf(object: Object3D): Vec3 | undefined {
  const shape = sizeParametersOf(object);
  return shape && sizeOf((object as Mesh).geometry as Parametric, shape);
}

/** The parameters that differ from the game's own at this size. Of round axes, the one that is being changed counts. */
export function parametersFor(mesh: Mesh, size: Vec3): Record<string, number> {
  const shape = sizeParametersOf(mesh);
  if (!shape) throw new Error('Its geometry is no plain box, plane, sphere or cylinder');
  const original = originalGeometryOf(mesh) as Parametric;
  const [first, now] = [sizeOf(original, shape), sizeOf(mesh.geometry as Parametric, shape)];
  const changed: Record<string, number> = {};
  for (const [axis, names] of shape.entries()) {
    const extent = size.find((part, other) => shape[other] === names && part !== now[other]) ?? size[axis]!;
    if (names.length === 0 || extent === first[axis]) continue;
    if (!(extent > 0 && extent < Infinity)) throw new RangeError(`A size must be above zero, not ${extent}`);
    for (const name of names) {
      const share = first[axis] ? parameterOf(original, name) / first[axis] : 1;
      changed[name] = Number((extent * share).toPrecision(12));
    }
  }
  return changed;
}

/** Gives one mesh a geometry of this size, made by the game's own class. At its first size, it has the game's own again. */
export function resizeGeometry(mesh: Mesh, size: Vec3): void {
  const changed = parametersFor(mesh, size);
  const [old, original] = [mesh.geometry, originalGeometryOf(mesh) as Parametric];
  mesh.geometry = Object.keys(changed).length > 0 ? remake(original, changed) : original;
  if (mesh.geometry !== original) originals.set(mesh.geometry, original);
  if (old !== original) old.dispose();
}

/**
 * Makes a geometry again in place, after its `parameters` have been changed from `before`. False, with nothing done, if
 * the game has altered it since it was made.
 */
export function rebuildGeometry(geometry: BufferGeometry, before: Parameters): boolean {
  const old = geometry as Parametric;
  if (!isAsMade(old, before)) return false;
  const made = remake(old, {});
  geometry.dispose();
  const parts = old.vertices ? ['vertices', 'faces', 'faceVertexUvs'] : ['attributes', 'index', 'groups'];
  for (const part of parts) Reflect.set(geometry, part, Reflect.get(made, part));
  Object.assign(geometry, { boundingBox: null, boundingSphere: null }, old.vertices && { elementsNeedUpdate: true });
  sizes.delete(geometry);
  return true;
}

function sizeOf(geometry: Parametric, shape: SizeParameters): Vec3 {
  const extent = (names: readonly string[] = []): number =>
    Math.max(0, ...names.map((name) => parameterOf(geometry, name) * (name.startsWith('radius') ? 2 : 1)));
  if (!sizes.has(geometry)) sizes.set(geometry, [extent(shape[0]), extent(shape[1]), extent(shape[2])]);
  return sizes.get(geometry)!;
}

/** Old versions of three leave a default out of `parameters`. */
function parameterOf({ parameters }: Parametric, name: string): number {
  return (parameters[name] as number | undefined) ?? 1;
}

/** three lists a geometry's parameters in the order of its constructor's arguments. */
function remake(geometry: Parametric, changed: Parameters): Parametric {
  const Class = geometry.constructor as new (...parameters: unknown[]) => Parametric;
  return new Class(...Object.values({ ...geometry.parameters, ...changed }));
}

/** Games turn, shift, dent and paint their geometries, and a new one would lose that. */
function isAsMade(geometry: Parametric, madeWith: Parameters = {}): boolean {
  const count = geometry.vertices?.length ?? geometry.attributes.position?.count ?? Infinity;
  const contents = ({ vertices, attributes }: Parametric): number[][] =>
    vertices?.map(({ x, y, z }) => [x, y, z]) ??
    Object.values(attributes).map(({ array }) => Array.from(array as ArrayLike<number>));
  try {
    return count <= MAX_VERTICES && same(contents(geometry), contents(remake(geometry, madeWith)));
  } catch {
    return false;
  }
}
