import type { BufferGeometry, Material, Mesh, Object3D } from 'three';
import { construct, type Recipe } from '../../../src/world/overrides/construct.js';
import type { GameNode } from '../../../src/world/overrides/nodes.js';
import { primitiveMakers, type PrimitiveMakers } from '../../scene/primitives.js';
import { asNode } from './nodes.js';

type Primitive = keyof PrimitiveMakers;

const GEOMETRIES: Partial<Record<Primitive, Recipe>> = {
  Box: ['BoxGeometry'],
  Sphere: ['SphereGeometry', 0.5, 32, 16],
};
const CLASSES: Partial<Record<Primitive, string>> = { 'Point light': 'PointLight', Group: 'Group' };
/** The materials that can stand in for one another on a plain shape, the best first. */
const MATERIALS = ['Standard', 'Lambert', 'Phong', 'Toon', 'Basic'].map((kind) => `Mesh${kind}Material`);

/** The fields that a new primitive has beyond what its classes give it. */
export const PRIMITIVE_FIELDS = ['name', 'material.color', 'intensity', 'decay'];

/** How a shipped game makes a primitive that the editor has just added under this name, if it is one. */
export function recipeOf(object: Object3D, scene: Object3D): Recipe | undefined {
  const name = object.name as Primitive;
  if (!Object.hasOwn(GEOMETRIES, name)) return Object.hasOwn(CLASSES, name) ? [CLASSES[name]!] : undefined;
  // A bundled game holds only the classes that it uses, so the recipe names those that the scene has.
  const used = new Set<string | undefined>();
  scene.traverse((other) => {
    if (other.name === 'Box' || other.name === 'Sphere') return;
    const { geometry, material } = other as Partial<Mesh<BufferGeometry, Material>>;
    used.add(geometry?.type).add(material?.type);
  });
  const [shape, ...sizes] = GEOMETRIES[name]!;
  // Old versions of three have each shape under a second name.
  const older = shape.replace('Geometry', 'BufferGeometry');
  return [
    'Mesh',
    [used.has(older) ? older : shape, ...sizes],
    [MATERIALS.find((type) => used.has(type)) ?? MATERIALS[0]!],
  ];
}

/** Makes a recipe's object as the editor's palette would, which needs fewer of the game's classes. */
export function makePrimitive(recipe: Recipe, scene: Object3D): GameNode | undefined {
  const names = [...Object.keys(GEOMETRIES), ...Object.keys(CLASSES)] as Primitive[];
  const spelled = JSON.stringify(recipe[1] ?? recipe[0]).replace('Buffer', '');
  const name = names.find((each) => JSON.stringify(GEOMETRIES[each] ?? CLASSES[each]) === spelled);
  const made = name && primitiveMakers(scene)[name]?.();
  return made ? asNode(made) : construct(recipe, asNode(scene));
}
