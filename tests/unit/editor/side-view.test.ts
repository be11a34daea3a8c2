import { Vector3, type Camera } from 'three';
import { describe, expect, test } from 'vitest';
import { openLevel } from '../maps/level.js';
import { orthographic, perspective } from '../handles/stage.js';
import { cube, openDesk } from './desk.js';

/** A map of three coins at a depth of 2, with the first one copied. */
function openCoins(camera: Camera, lastDepth = 2) {
  const coins = [
    [-3, 1, 2],
    [0, 2, 2],
    [3, 1, lastDepth],
  ];
  const { map, catalogue, stores, scene } = openLevel({ coins: coins.map((position) => ({ position })) }, () =>
    cube('New'),
  );
  const desk = openDesk({ camera, connect: () => ({ catalogue, stores }) });
  desk.scene.add(scene);
  coins.forEach((at, index) => map.bind(cube('Coin', ...(at as [number, number, number]), scene), `/coins/${index}`));
  desk.editor.select(scene.children[0]!);
  desk.run('copy');
  const pasteAt = (x: number, y: number, z: number) => {
    desk.stage.move(desk.at(x, y, z));
    desk.run('paste');
    return map.entities.at(-1)!.fields.position as number[];
  };
  return { ...desk, map, pasteAt };
}

describe.each([
  ['orthographic', () => orthographic([0, 2, 20], [0, 2, 0])],
  ['perspective', () => perspective([0, 4, 16], [0, 2, 2])],
])('a side-on game with a camera that is %s', (_, camera) => {
  test('gets new things in its plane and on the grid, in the air, below zero and over another thing', () => {
    const { pasteAt, run } = openCoins(camera());
    run('snap');
    expect([pasteAt(-2.1, 5.2, 2), pasteAt(4, -2, 2), pasteAt(3.1, 1.2, 2)]).toEqual([
      [-2, 5, 2],
      [4, -2, 2],
      [3, 1, 2],
    ]);
  });

  test('moves a thing up with the up arrow', () => {
    const { map, run } = openCoins(camera());
    run('snap', 'nudge-away');
    expect(map.get('/coins/0')!.fields.position).toEqual([-3, 2, 2]);
  });
});

test('a level with depth, or with ground under the pointer, is not taken for a side-on one', () => {
  const camera = () => perspective([0, 4, 16], [0, 2, 2]);
  const deep = openCoins(camera(), -4);
  expect(deep.pasteAt(1, 0, 7)).toEqual([1, 0.5, 7]);
  deep.run('snap', 'nudge-away');
  expect(deep.map.entities.at(-1)!.fields.position).toEqual([1, 0.5, 6]);

  const grounded = openCoins(camera());
  cube('Ground', 0, -0.5, 0, grounded.scene).scale.copy(new Vector3(40, 1, 40));
  expect(grounded.pasteAt(1, 0, 7)).toEqual([1, 0.5, 7]);
});
