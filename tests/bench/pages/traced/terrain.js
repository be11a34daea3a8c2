// A start-up that is mostly a terrain loop of two million steps.
import { BufferAttribute, BufferGeometry, Mesh, Scene } from 'three';

const SIDE = 1415;
const HEIGHT = 12;

function hash(x, z) {
  const mixed = Math.imul(x, 374761393) + Math.imul(z, 668265263);
  return (Math.imul(mixed ^ (mixed >>> 13), 1274126177) >>> 8) / 16777216;
}

const lerp = (from, to, t) => from + (to - from) * t;

function noise(x, z) {
  const column = Math.floor(x);
  const row = Math.floor(z);
  const near = lerp(hash(column, row), hash(column + 1, row), x - column);
  return lerp(near, lerp(hash(column, row + 1), hash(column + 1, row + 1), x - column), z - row);
}

const heightAt = (x, z) => (noise(x * 0.02, z * 0.02) + noise(x * 0.1, z * 0.1) / 4) * HEIGHT;

const heights = new Float32Array(SIDE * SIDE);
for (let z = 0; z < SIDE; z++) for (let x = 0; x < SIDE; x++) heights[z * SIDE + x] = heightAt(x, z);

export const scene = new Scene();
scene.add(new Mesh(new BufferGeometry().setAttribute('height', new BufferAttribute(heights, 1))));

function tree(x, z) {
  const mesh = new Mesh();
  mesh.position.set(x, heightAt(x, z), z);
  scene.add(mesh);
}

for (let i = 0; i < 50; i++) tree(40 + i * 9, 300 - i * 4);
