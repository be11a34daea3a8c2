// The engine loads after the meshes are made. Fixed colliders have no bodies, and only the ball is copied.
import * as THREE from 'three';
import { camera, renderer, scene, show } from './view.js';

type Slab = [x: number, y: number, z: number, side: number];

const SLABS: Slab[] = [
  [0, -0.25, 0, 30],
  [-3, 2, 0, 3],
];
const [, platform] = SLABS.map(([x, y, z, side]) => {
  const mesh = show(new THREE.BoxGeometry(side, 0.5, side), side > 3 ? 0x556655 : 0xaa7744);
  mesh.position.set(x, y, z);
  return mesh;
});
const ball = show(new THREE.SphereGeometry(0.5), 0xdd4466);

const RAPIER = await import('@dimforge/rapier3d');
const world = new RAPIER.World({ x: 0, y: -20, z: 0 });
for (const [x, y, z, side] of SLABS)
  world.createCollider(RAPIER.ColliderDesc.cuboid(side / 2, 0.25, side / 2).setTranslation(x, y, z));
const body = world.createRigidBody(RAPIER.RigidBodyDesc.dynamic().setTranslation(-3, 3, 0));
world.createCollider(RAPIER.ColliderDesc.ball(0.5).setMass(2), body);

renderer.setAnimationLoop(() => {
  for (let step = 0; step < 4; step++) world.step();
  ball.position.copy(body.translation());
  renderer.render(scene, camera);
  Object.assign(window, { game: { platform, ball, camera } });
});
