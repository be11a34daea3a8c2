import { InstancedMesh, Object3D, type Matrix4, type Mesh } from 'three';
import type { Fields } from 'three-scrim/world';
import { numberOf, textOf } from '../fields.js';
import { FLOWERS, modelFor, TUFT } from '../look/models.js';
import { hash, merge, PAINTED, solidMesh } from '../look/painted.js';
import type { Terrain } from './terrain.js';

const MAX_TREES = 1500;
const TUFTS_AND_FLOWERS = 480;

/** The trees of a RandomTrees section. They stand in the same places at every load. */
export function randomTrees(terrain: Terrain, fields: Fields): Mesh[] {
  const count = Math.ceil(Math.min(numberOf(fields.count), MAX_TREES) / 3);
  return [fields.mesh1, fields.mesh2, fields.mesh3].map((name, seed) => {
    const places = scatter(terrain, count, seed, true);
    const trees = new InstancedMesh(modelFor(textOf(name)).geometry.clone(), PAINTED, places.length);
    places.forEach((place, index) => trees.setMatrixAt(index, place));
    return Object.assign(trees, { name: `Random trees ${seed + 1}`, castShadow: true, receiveShadow: true });
  });
}

/** The tufts and flowers of a Grass section. They are one mesh, since software WebGL pays for each instance. */
export function grass(terrain: Terrain): Mesh[] {
  const plants = scatter(terrain, TUFTS_AND_FLOWERS, 3, false).map((place, index) =>
    (FLOWERS[index % (FLOWERS.length * 3)] ?? TUFT).clone().applyMatrix4(place),
  );
  return plants.length > 0 ? [Object.assign(solidMesh(merge(...plants)), { name: 'Grass', castShadow: false })] : [];
}

/** Places on dry land below the tree line, in the wild part of the terrain or in the rest. */
function scatter(terrain: Terrain, count: number, seed: number, inTheWild: boolean): Matrix4[] {
  const { relief, width, depth } = terrain;
  const [shore, snow] = relief.bands;
  const plant = new Object3D();
  const places: Matrix4[] = [];
  for (let attempt = 0; places.length < count && attempt < count * 30; attempt++) {
    const [x, z] = [hash(attempt, seed, 1) * width, hash(attempt, seed, 2) * depth];
    const y = terrain.heightAt(x, z);
    if (y < shore + 2 || y > snow * 0.65 || relief.isWild?.(x, z) === !inTheWild) continue;
    plant.position.set(x, y, z);
    plant.rotation.y = attempt;
    plant.scale.setScalar(0.75 + 0.6 * hash(attempt, seed, 3));
    plant.updateMatrix();
    places.push(plant.matrix.clone());
  }
  return places;
}
