import * as THREE from 'three';
import { expect, test } from 'vitest';
import { cube, openDesk, ORIGIN, X, Y } from './desk.js';

function yard() {
  const desk = openDesk();
  const crate = cube('Crate', 0, 0, 0, desk.scene);
  const wall = Object.assign(cube('Wall', 3.37, 0, 0, desk.scene), { geometry: new THREE.BoxGeometry(0.3, 2.5, 4) });
  desk.editor.select(crate);
  desk.run('snap-neighbors');
  const gaps = () =>
    desk.stage.inspect().flatMap(({ label, value }) => (label.startsWith('Gap') ? `${label} ${value}` : []));
  return { ...desk, crate, wall, gaps };
}

test('a dragged thing shows the gap to a neighbour, and ends against it once it is near', () => {
  const { slide, crate, stage, gaps } = yard();
  slide(ORIGIN, X, 1, { release: false });
  expect([crate.position.x, gaps()]).toEqual([1, ['Gap X 1.72']]);
  stage.cancel();
  slide(ORIGIN, X, 2.65, { release: false });
  expect([crate.position.toArray(), gaps()]).toEqual([[2.72, 0, 0], []]);
});

test("it lines up with a neighbour's top, and Shift lets it pass", () => {
  const { slide, crate, stage, run } = yard();
  slide(ORIGIN, Y, 0.7);
  expect(crate.position.y).toBe(0.75);
  run('undo');
  stage.pointer.shift = true;
  slide(ORIGIN, Y, 0.7);
  expect(crate.position.y).toBe(0.7);
});

test('it comes to rest on a slope, whose box says nothing', () => {
  const { slide, crate, scene, wall } = yard();
  scene.remove(wall);
  const slope = new THREE.Mesh(new THREE.PlaneGeometry(40, 40));
  slope.position.y = -2.345;
  slope.rotation.x = -1.2;
  scene.add(slope);
  slide(ORIGIN, Y, -1.8);
  expect(crate.position.y).toBe(-1.845);
});

test('with local axes, it meets a slanted wall face to face', () => {
  const { slide, crate, scene, wall, run } = yard();
  scene.add(new THREE.Group().add(crate, wall).rotateY(0.5));
  run('space');
  slide(ORIGIN, X.clone().applyAxisAngle(Y, 0.5), 2.65);
  expect(crate.position.toArray()).toEqual([2.72, 0, 0]);
});

test('an instance snaps to the others of its mesh, and not to itself', () => {
  const { slide, scene, crate, wall, editor } = yard();
  const mesh = new THREE.InstancedMesh(new THREE.BoxGeometry(), undefined, 2);
  mesh.setMatrixAt(1, new THREE.Matrix4().setPosition(3.25, 0, 0));
  scene.remove(crate, wall).add(mesh);
  editor.select({ object: mesh, instance: 0 });
  slide(ORIGIN, X, 0.0625);
  expect(mesh.instanceMatrix.array[12]).toBeCloseTo(0.0625, 2);
  slide(new THREE.Vector3(0.0625), X, 2.15);
  expect(mesh.instanceMatrix.array[12]).toBe(2.25);
});
