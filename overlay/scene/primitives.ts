import { BoxGeometry, type BufferAttribute, type BufferGeometry, SphereGeometry } from 'three';
import type { Light, Material, Mesh, Object3D, PointLight } from 'three';
import { has, is } from './flags.js';
import { classesFor, newLike, type GameClasses } from './game-classes.js';
import { geometryOf } from './old-three.js';

/** What makes each plain object. One whose classes the page does not have is left out. */
export type PrimitiveMakers = Partial<Record<'Box' | 'Sphere' | 'Point light' | 'Group', () => Object3D>>;

const CLAY = 0xb8bcc4;
/** The materials that a plain shape can have, the best first. */
const MATERIALS = [
  'isMeshStandardMaterial',
  'isMeshLambertMaterial',
  'isMeshPhongMaterial',
  'isMeshToonMaterial',
  'isMeshBasicMaterial',
] as const;

/** Gives what makes plain objects of the scene's own copy of three. */
export function primitiveMakers(scene: Object3D): PrimitiveMakers {
  const classes = classesFor(scene);
  return classes ? fromClasses(classes) : fromSamples(scene);
}

function fromClasses(three: GameClasses): PrimitiveMakers {
  const shape = (geometry: BufferGeometry): Mesh =>
    new three.Mesh(geometry, new three.MeshStandardMaterial({ color: CLAY }));
  return {
    Box: () => shape(new three.BoxGeometry()),
    Sphere: () => shape(new three.SphereGeometry(0.5, 32, 16)),
    'Point light': () => lit(new three.PointLight()),
    Group: () => new three.Group(),
  };
}

/** A bundled game holds only the classes that it uses, and they are reached through its objects. */
function fromSamples(scene: Object3D): PrimitiveMakers {
  const materials: Material[] = [];
  let mesh: Mesh | undefined;
  let light: Light | undefined;
  let group: Object3D | undefined;
  scene.traverse((object) => {
    // A group that was made here of a bare `Object3D` has no class to offer.
    if (has(object, 'isGroup') && !Object.hasOwn(Object.getPrototypeOf(object) as object, 'traverse')) group = object;
    if (is(object, 'isLight') && !is(light, 'isPointLight')) light = object;
    if (!is(object, 'isMesh')) return;
    if (!mesh && isUsable(object)) mesh = object;
    for (const material of [object.material].flat()) {
      const rank = MATERIALS.findIndex((flag) => material && has(material, flag));
      if (rank >= 0) materials[rank] = material;
    }
  });
  const rank = materials.findIndex(Boolean);
  const shape = (sample: Mesh, plan: BufferGeometry): Mesh => {
    const material = newLike(materials[rank]!, MATERIALS[rank]!, { color: CLAY });
    return newLike(sample, 'isMesh', geometryLike(geometryOf(sample), plan), material);
  };
  return {
    ...(mesh &&
      rank >= 0 && {
        Box: () => shape(mesh!, new BoxGeometry()),
        Sphere: () => shape(mesh!, new SphereGeometry(0.5)),
      }),
    ...(light && { 'Point light': () => lit(pointLightLike(light!)) }),
    Group: () =>
      group ? newLike(group, 'isGroup') : Object.assign(newLike(scene, 'isObject3D'), { type: 'Group', isGroup: true }),
  };
}

/** Whether the classes of a geometry and of its attributes can be had from this mesh. */
function isUsable(mesh: Mesh): boolean {
  const isOwn = !has(mesh.geometry, 'isGeometry') || '_bufferGeometry' in mesh.geometry;
  return isOwn && has(geometryOf(mesh).attributes.position ?? {}, 'isBufferAttribute');
}

function geometryLike(sample: BufferGeometry, plan: BufferGeometry): BufferGeometry {
  const copy = ({ array, itemSize }: BufferAttribute): BufferAttribute =>
    newLike(sample.attributes.position as BufferAttribute, 'isBufferAttribute', array, itemSize);
  const geometry = newLike(sample, 'isBufferGeometry');
  for (const [name, part] of Object.entries(plan.attributes))
    geometry.setAttribute(name, copy(part as BufferAttribute));
  geometry.setIndex(copy(plan.index!));
  return geometry;
}

/** `WebGLRenderer` goes by flags, so the base class of any light can stand in for a `PointLight`. */
function pointLightLike(sample: Light): PointLight {
  if (is(sample, 'isPointLight')) return newLike(sample, 'isPointLight');
  const Base = newLike(sample, 'isLight').constructor as typeof PointLight;
  return new (class extends Base {
    override readonly type = 'PointLight';
    override readonly isPointLight = true;
    override distance = 0;
    override decay = 2;

    override copy(source: this): this {
      return Object.assign(super.copy(source), { distance: source.distance, decay: source.decay });
    }
  })();
}

function lit(light: PointLight): PointLight {
  // Lights fall off with distance by default from r155, and need more power there. `onBeforeShadow` came soon after.
  light.intensity = 'onBeforeShadow' in light ? 10 : 1;
  return light;
}
