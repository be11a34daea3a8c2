import { Object3D } from 'three';
import { expect, test } from 'vitest';
import { SceneGrowth } from '../../../overlay/auto/scene-growth.js';

const fill = (scene: Object3D, count: number) => {
  for (let index = 0; index < count; index++) scene.add(new Object3D());
  return scene;
};
/** How many of some frames say that the scene has grown. */
const yeses = (growth: SceneGrowth, frames: number, each = () => {}) =>
  Array.from({ length: frames }, () => (each(), growth.hasGrown())).filter(Boolean).length;

test('a small scene tells of a new object in the next frame, at any depth, and of nothing else', () => {
  const scene = fill(new Object3D(), 10);
  const growth = new SceneGrowth(scene);
  expect([yeses(growth, 1), yeses(growth, 5)]).toEqual([1, 0]);
  scene.remove(scene.children[0]!);
  expect(yeses(growth, 5)).toBe(0);
  fill(scene.children[0]!, 1);
  expect(yeses(growth, 1)).toBe(1);
});

test('a large scene tells seldom of shots, loses none, and tells soon of a level', () => {
  const scene = fill(new Object3D(), 5000);
  const growth = new SceneGrowth(scene);
  yeses(growth, 1);
  expect(yeses(growth, 250, () => void fill(scene, 1))).toBe(2);
  expect(yeses(growth, 250)).toBe(1);
  fill(scene, 1);
  expect(growth.hasGrown(true)).toBe(true);
  fill(scene, 1000);
  expect(yeses(growth, 6)).toBe(1);
});
