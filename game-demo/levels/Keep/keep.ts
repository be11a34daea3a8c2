// A level that is typed into code, in the styles that games use. It has no line for Scrim, and F9 changes its numbers.
import { BoxGeometry, ConeGeometry, CylinderGeometry, Group, Mesh, MeshLambertMaterial, PointLight, Vector3 } from 'three';
import type { BufferGeometry } from 'three';

const [GRASS, STONE, SAND, WOOD, ROOF] = [0x7fb85a, 0xb4b0aa, 0xe6d3a8, 0xb98148, 0xc8553d];
/** The width of the courtyard. */
const YARD = 260;
/** How much higher each stair is than the one before. */
const STAIR_RISE = 9;
/** How far the pillars stand from the middle of their ring. */
const RING_RADIUS = 30;
const PILLAR_COUNT = 7;

const CRATES = [
  { x: 44, z: 8, size: 14 },
  { x: 60, z: 2, size: 10 },
  { x: -92, z: 44, size: 12 },
];

/** Where the stars are. */
export const STARS = [
  [-34, 27, -20],
  [26, 58, -92],
  [72, 10, -48],
  [-96, 76, -92],
] as const;

/** A box that the player cannot pass. */
export interface Solid {
  readonly center: Vector3;
  readonly size: Vector3;
}

/** Builds the keep in a group, and gives its colliders. */
export function buildKeep(root: Group): Solid[] {
  const solids: Solid[] = [];

  function shape(geometry: BufferGeometry, color: number, x: number, y: number, z: number): Mesh {
    const mesh = new Mesh(geometry, new MeshLambertMaterial({ color, flatShading: true }));
    mesh.position.set(x, y, z);
    mesh.castShadow = mesh.receiveShadow = true;
    root.add(mesh);
    return mesh;
  }

  function solid(x: number, y: number, z: number, width: number, height: number, depth: number): void {
    solids.push({ center: new Vector3(x, y, z), size: new Vector3(width, height, depth) });
  }

  function block(width: number, height: number, depth: number, color: number, x: number, y: number, z: number): Mesh {
    solid(x, y + height / 2, z, width, height, depth);
    return shape(new BoxGeometry(width, height, depth), color, x, y + height / 2, z);
  }

  function tower(x: number, z: number, height: number): void {
    shape(new CylinderGeometry(14, 16, height, 8), STONE, x, height / 2, z);
    shape(new ConeGeometry(20, 24, 8), ROOF, x, height + 12, z);
    solid(x, height / 2, z, 28, height, 28);
  }

  block(YARD + 60, 20, YARD + 60, GRASS, 0, -20, 0);
  block(YARD, 30, 10, STONE, 0, 0, -YARD / 2);
  block(10, 30, YARD, STONE, -YARD / 2, 0, 0);
  block(10, 30, YARD, STONE, YARD / 2, 0, 0);
  tower(-130, -130, 64);
  tower(130, -130, 80);

  block(32, 4, 24, SAND, -34, 14, -20);
  block(24, 4, 24, SAND, -12, 30, -58);
  block(28, 4, 20, SAND, 26, 46, -92);

  // The well's collider is typed a second time.
  shape(new CylinderGeometry(11, 12, 10, 10), 0x8f9bb0, 16, 5, -14);
  solid(16, 5, -14, 20, 10, 20);

  for (const { x, z, size } of CRATES) block(size, size, size, WOOD, x, 0, z);

  for (let stair = 0; stair < 7; stair++) block(26, (stair + 1) * STAIR_RISE, 16, STONE, -96, 0, 4 - stair * 16);

  for (let pillar = 0; pillar < PILLAR_COUNT; pillar++) {
    const angle = (pillar / PILLAR_COUNT) * 2 * Math.PI;
    block(5, 26, 5, 0xf3eee2, 72 + Math.cos(angle) * RING_RADIUS, 0, -48 + Math.sin(angle) * RING_RADIUS);
  }

  const lantern = new PointLight(0xffb060, 900, 110);
  lantern.position.set(72, 20, -48);
  root.add(lantern);
  return solids;
}
