import { expect, test } from 'vitest';
import { EXISTS } from '../../../src/world/values.js';
import { openLevel } from './level.js';

const UUID = '3b2f8a10-c640-11ed-8430-4927dad9b3c1';
const OTHER_UUID = expect.stringMatching(/^(?!3b2f8a10)[\da-f]{8}-[\da-f]{4}-1[\da-f]{3}-8[\da-f]{3}-[\da-f]{12}$/);
const position = [1, 2, 3];

/** What the copies of a level's first door hold, once they are written. */
function copiesIn(doors: object[], rest: object = {}, count = 1) {
  const { map, set, saved } = openLevel({ doors: doors.map((door) => ({ position, ...door })), ...rest });
  let [source] = map.targets;
  for (let made = 0; made < count; made++) set((source = source!.duplicate() as never), EXISTS, true);
  return saved().doors.slice(doors.length);
}

test.each<[string, object[], object, object]>([
  [
    'an id that other lists count too',
    [{ id: 1, iid: UUID }],
    { keys: [{ id: 2, position }], quests: [{ id: 3 }] },
    { id: 4, iid: OTHER_UUID },
  ],
  ['numbered text', [{ ID: 'door_01' }, { ID: 'door_02' }], {}, { ID: 'door_03' }],
  ['plain text', [{ doorId: 'front', uid: 7 }], {}, { doorId: 'front2', uid: 8 }],
  ['an id that a reference still names', [{ id: 1 }], { switches: [{ targetId: 2 }] }, { id: 3 }],
  [
    'references',
    [{ keyId: 5, model: { id: 'oak' }, loot: [{ id: 'gem' }] }],
    {},
    { keyId: 5, model: { id: 'oak' }, loot: [{ id: 'gem' }] },
  ],
  ['an id that names a type', [{ id: 'oak' }, { id: 'oak' }], {}, { id: 'oak' }],
  ['components', [{ components: [{ uuid: UUID }] }], {}, { components: [{ uuid: OTHER_UUID }] }],
  ['entities within it', [{ id: 1, parts: [{ id: 2, position }] }], {}, { id: 3, parts: [{ id: 4, position }] }],
])('a copy of an entity with %s', (_, doors, rest, expected) => {
  expect(copiesIn(doors, rest)).toEqual([{ position, ...expected }]);
});

test('a copy of a copy has other ids again', () => {
  const copies = copiesIn([{ id: 1, parts: [{ id: 2, position }] }], {}, 2);
  expect(copies.flatMap(({ id, parts }: any) => [id, parts[0].id])).toEqual([3, 4, 5, 6]);
});
