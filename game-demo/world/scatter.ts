import { Color, InstancedMesh, Object3D, type BufferGeometry } from 'three';
import type { Fields } from 'three-scrim/world';
import { numberOf, textOf } from '../fields.js';
import { FLOWER, modelFor, TUFT } from '../look/models.js';
import { hash, PAINTED } from '../look/painted.js';
import type { Terrain } from './terrain.js';

const MAX_TREES = 1500;
const PETALS = [0xffffff, 0xffd84d, 0xff9ec4, 0xb9a4ff];

/** The trees of a RandomTrees section. They stand in the same places at every load. */
export function randomTrees(terrain: Terrain, fields: Fields): InstancedMesh[] {
  const count = Math.ceil(Math.min(numberOf(fields.count), MAX_TREES) / 3);
  const isWild = (x: number, z: number): boolean => terrain.relief.isWild?.(x, z) ?? true;
  return [fields.mesh1, fields.mesh2, fields.mesh3].map((name, seed) => {
    const trees = scatter(terrain, modelFor(textOf(name)).geometry, count, seed, isWild);
    return Object.assign(trees, { name: `Random trees ${seed + 1}`, castShadow: true });
  });
}

/** The tufts and flowers of a Grass section, which grow where the trees do not. */
export function grass(terrain: Terrain): InstancedMesh[] {
  const isOpen = (x: number, z: number): boolean => !terrain.relief.isWild?.(x, z);
  const flowers = scatter(terrain, FLOWER, 160, 4, isOpen);
  for (let i = 0; i < flowers.count; i++) flowers.setColorAt(i, new Color(PETALS[i % PETALS.length]));
  return [
    Object.assign(scatter(terrain, TUFT, 420, 5, isOpen), { name: 'Grass' }),
    Object.assign(flowers, { name: 'Flowers' }),
  ];
}

function scatter(
  terrain: Terrain,
  geometry: BufferGeometry,
  count: number,
  seed: number,
  isAllowed: (x: number, z: number) => boolean,
): InstancedMesh {
  const mesh = new InstancedMesh(geometry, PAINTED, count);
  const [shore, snow] = terrain.relief.bands;
  const place = new Object3D();
  let placed = 0;
  for (let attempt = 0; placed < count && attempt < count * 30; attempt++) {
    const [x, z] = [hash(attempt, seed, 1) * terrain.width, hash(attempt, seed, 2) * terrain.depth];
    const y = terrain.heightAt(x, z);
    if (y < shore + 2 || y > snow * 0.65 || !isAllowed(x, z)) continue;
    place.position.set(x, y, z);
    place.rotation.y = attempt;
    place.scale.setScalar(0.75 + 0.6 * hash(attempt, seed, 3));
    place.updateMatrix();
    mesh.setMatrixAt(placed++, place.matrix);
  }
  return Object.assign(mesh, { count: placed, receiveShadow: true });
}
