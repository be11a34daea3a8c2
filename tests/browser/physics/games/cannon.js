// Only the bodies have places, and each frame copies them to the meshes.
import * as CANNON from 'cannon-es';
import * as THREE from 'three';
import { camera, renderer, scene, show } from './view.js';

const world = new CANNON.World({ gravity: new CANNON.Vec3(0, -20, 0), allowSleep: true });
const things = [];
function add(mesh, body) {
  world.addBody(body);
  things.push({ mesh, body });
  return mesh;
}

const ground = new CANNON.Body({ shape: new CANNON.Plane() });
ground.quaternion.setFromEuler(-Math.PI / 2, 0, 0);
add(show(new THREE.PlaneGeometry(30, 30), 0x556655), ground);
const platform = add(
  show(new THREE.BoxGeometry(3, 0.5, 3), 0xaa7744),
  new CANNON.Body({ shape: new CANNON.Box(new CANNON.Vec3(1.5, 0.25, 1.5)), position: new CANNON.Vec3(-3, 2, 0) }),
);
const ball = add(
  show(new THREE.SphereGeometry(0.5), 0xdd4466),
  new CANNON.Body({ mass: 2, shape: new CANNON.Sphere(0.5), position: new CANNON.Vec3(-3, 3, 0) }),
);

renderer.setAnimationLoop(() => {
  for (let step = 0; step < 4; step++) world.step(1 / 60);
  for (const { mesh, body } of things) {
    mesh.position.copy(body.position);
    mesh.quaternion.copy(body.quaternion);
  }
  renderer.render(scene, camera);
  window.game ??= { platform, ball, camera };
});
