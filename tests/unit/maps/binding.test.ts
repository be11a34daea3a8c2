import { Object3D } from 'three';
import { expect, onTestFinished, test, vi } from 'vitest';
import { EXISTS } from '../../../src/world/values.js';
import { openLevel } from './level.js';

function objectAt(x: number, y: number, z: number) {
  const object = new Object3D();
  object.position.set(x, y, z);
  return object;
}

function spyOnWarnings() {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  return warn;
}

test.each([
  [{ x: 1, y: 2 }, [1, 2, 0], { x: 7, y: 8 }, [7, 8, 0]],
  [{ x: 1, y: 2 }, [1, 0.5, 2], { x: 7, y: 9 }, [7, 0.5, 9]],
  [{ x: 1, z: 2 }, [1, 2, 2], { x: 7, z: 9 }, [7, 2, 9]],
  [{ pos: [1, 2] }, [1, 2, -3], { pos: [7, 8] }, [7, 8, -3]],
  [{ position: [1, 2] }, [1, 0, 2], { position: [7, 9] }, [7, 0, 9]],
])('the position %j of an object at %j is edited on its two axes', (entity, at, edited, moved) => {
  const { map, catalogue, set, saved } = openLevel({ walls: [entity] });
  const object = objectAt(...(at as [number, number, number]));
  map.bind(object, '/walls/0');
  set(catalogue.entityOf(object)!, 'position', [7, 8, 9]);
  expect([saved().walls, object.position.toArray()]).toEqual([[edited], moved]);
});

test('an entity that could lie either way takes the axes of the next, as do those with no object', async () => {
  const warn = spyOnWarnings();
  const walls = [0, 4, 6].map((y) => ({ x: 1, y }));
  const { map, set } = openLevel({ walls });
  map.bind(objectAt(1, 0, 0), '/walls/0');
  map.bind(objectAt(1, 0, 4), '/walls/1');
  set(map.targets[0]!, 'position', [1, 0, 2]);
  expect(map.targets.map(({ placement }) => placement?.pose().position)).toEqual([2, 4, 6].map((z) => [1, 0, z]));
  await Promise.resolve();
  expect(warn).not.toHaveBeenCalled();
});

test('objects bound to entities with no known position get one warning that says what to do', async () => {
  const warn = spyOnWarnings();
  const { map } = openLevel({ doors: [1, 2].map((col) => ({ col, row: 2 })) });
  for (const index of [0, 1]) map.bind(objectAt(index + 1, 0, 2), `/doors/${index}`);
  await Promise.resolve();
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/level\.json: \/doors\/0 has no position.*third argument/)]]);
});

test('new entities are told apart, and Changes says that they were added or deleted', () => {
  const { map, file, set } = openLevel({ spikes: [{ position: [1, 2, 3] }] });
  const [first] = map.targets;
  for (const copy of [first!.duplicate(), first!.duplicate()]) set(copy, EXISTS, true);
  set(first!, EXISTS, false);
  const lines = file.waiting().map(({ subject, before, after }) => [subject, before ?? [], after].flat().join(': '));
  expect(lines.sort()).toEqual([
    'spikes (new 1): added at 1, 2, 3',
    'spikes (new 2): added at 1, 2, 3',
    'spikes 0: deleted at 1, 2, 3',
  ]);
});
