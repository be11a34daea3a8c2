// A level of any size, and frames that move it and spawn things into it.
import { BoxGeometry, Mesh, MeshBasicMaterial, Scene } from 'three';

const SPACING = 2.5;
const SPEED = 30;
const geometry = new BoxGeometry();
const material = new MeshBasicMaterial({ color: 0x808890 });
const scene = new Scene();
const solids = [];
const bullets = [];

function crate(x, z, height = 1) {
  const mesh = new Mesh(geometry, material);
  mesh.position.set(x, height / 2, z);
  mesh.scale.y = height;
  scene.add(mesh);
  solids.push({ x, z, radius: 0.7 });
  return mesh;
}

export function build(count) {
  for (let i = 0; i < count; i++) crate((i % 100) * SPACING, Math.floor(i / 100) * SPACING, 1 + (i % 3));
  return scene.children.at(-1);
}

export function frame(dt) {
  bullets.push(crate(0, -4, 0.2));
  solids.pop();
  if (bullets.length > 50) scene.remove(bullets.shift());
  for (const bullet of bullets) bullet.position.z += SPEED * dt;
  return solids.some(({ x, z, radius }) => Math.hypot(x - bullets[0].position.x, z - bullets[0].position.z) < radius);
}
