import fc from 'fast-check';
import { Euler, Quaternion } from 'three';
import { expect, test } from 'vitest';
import { openDocument } from '../../../src/world/parse.js';
import type { Fields, FieldValue, Pose } from '../../../src/world/types.js';
import { differing } from '../../../src/world/values.js';
import type { Mapping } from '../../../src/world/view/mapping.js';
import { withShownValue, viewOf } from '../../../src/world/view/view.js';
import { encode, textOf } from './samples.js';

/** The first entity of a list, as the editor sees and edits it. */
function open(entities: string, mapping?: Mapping) {
  const map = openDocument(encode(`[${entities}]`), 'a.json', { records: ['/*'] });
  const first = map.get('/0')!;
  const view = viewOf(map.reading, first, mapping);
  const accessors = [...view.placing, ...view.others()];
  const shown = () =>
    Object.fromEntries(
      accessors.map((accessor) => [accessor.description.name, accessor.get(map.get('/0')!.fields)]),
    ) as Fields;
  function set(name: string, value: FieldValue) {
    const { fields } = map.get('/0')!;
    const next = withShownValue(
      accessors.find((accessor) => accessor.description.name === name)!,
      fields,
      value,
      [first.fields],
    );
    for (const field of differing(fields, next)) map.set('/0', field, next[field]);
    return textOf(map).slice(1, -1);
  }
  const place = (pose: Partial<Pose>) =>
    Object.entries(view.placement!.place(shown(), pose))
      .map(([name, value]) => set(name, value))
      .at(-1);
  return { view, accessors, shown, set, place, pose: () => view.placement!.pose(shown()) };
}

test.each<[string, Mapping, Partial<Pose>, string]>([
  ['{"at":[1,2,3]}', { position: 'at' }, { position: [4.00001, 2, 3] }, '{"at":[4,2,3]}'],
  ['{"body":{"c":["1","2","3"]}}', { position: 'body.c' }, { position: [1, 2, 5] }, '{"body":{"c":["1","2","5"]}}'],
  ['{"col":1,"row":2}', { position: ['col', null, 'row'] }, { position: [1, 9, 7] }, '{"col":1,"row":7}'],
  [
    '{"position":[1,2.123456,3]}',
    { offset: [0, 0.5, 0] },
    { position: [2, 2.623456, 3] },
    '{"position":[2,2.123456,3]}',
  ],
  [
    '{"pos":[0,0,0],"yaw":170}',
    { rotation: 'yaw', degrees: true },
    { rotation: [Math.PI, -0.2, Math.PI] },
    '{"pos":[0,0,0],"yaw":191.459}',
  ],
  [
    '{"pos":[0,0,0],"rot":[0,0,0]}',
    { degrees: true },
    { rotation: [0, Math.PI / 2, 0] },
    '{"pos":[0,0,0],"rot":[0,90,0]}',
  ],
  ['{"pos":[0,0,0],"scale":2}', {}, { scale: [2, 3, 2] }, '{"pos":[0,0,0],"scale":3}'],
  ['{"pos":[0,0,0]}', {}, { position: [1, 0, 0], rotation: [0, 0, 0], scale: [1, 1, 1] }, '{"pos":[1,0,0]}'],
  [
    '{"pos":[0,0,0]},{"pos":[1,1,1],"scale":2}',
    {},
    { scale: [3, 3, 3] },
    '{"pos":[0,0,0],"scale":3},{"pos":[1,1,1],"scale":2}',
  ],
  [
    '{"pos":[0,0,0],"quaternion":[0,0,0,1]}',
    {},
    { rotation: [0, Math.PI / 2, 0] },
    '{"pos":[0,0,0],"quaternion":[0,0.7071067,0,0.7071069]}',
  ],
])('%s with the mapping %j takes the pose %j', (entity, mapping, pose, expected) => {
  expect(open(entity, mapping).place(pose)).toBe(expected);
});

test('any turn of any form of rotation shows as that turn, and undoing it restores every digit', () => {
  const forms = [
    '',
    ',"rotation":[0.1,3.141592653589793,0,"ZXY"]',
    ',"rotation":{"_x":0,"_y":1,"_z":0,"_order":"YXZ"}',
    ',"quaternion":{"x":0,"y":0.7071067811865476,"z":0,"w":-0.7071067811865476}',
  ];
  const entities = [
    ...forms.map((form) => `{"position":[1,2,3]${form}}`),
    '{"matrix":[0,0,-2,0,0,2,0,0,2,0,0,0,5,6,7,1]}',
  ];
  const angle = fc.integer({ min: -700, max: 700 }).map((value) => value / 100);
  const turn = (angles: readonly number[]) =>
    new Quaternion().setFromEuler(new Euler(...(angles as [number, number, number])));
  fc.assert(
    fc.property(fc.constantFrom(...entities), fc.tuple(angle, angle, angle), (entity, rotation) => {
      const { shown, place, set } = open(entity);
      const before = shown().rotation!;
      expect(turn(open(place({ rotation })!).pose().rotation).angleTo(turn(rotation))).toBeLessThan(2e-3);
      expect(set('rotation', before)).toBe(entity);
    }),
  );
});

test('a field that no entity of the file has says that the game may not read it', () => {
  const hints = open('{"pos":[0,0,0]},{"pos":[1,1,1],"scale":2}').accessors.map(({ description }) => description.hint);
  expect(hints).toEqual([undefined, expect.stringContaining('has a rotation yet'), undefined]);
});

test('a bare point only moves', () => {
  for (const entity of ['[1,2,3]', '{"x":1,"y":2,"z":3}'])
    expect(open(entity).view.placement).toMatchObject({ turns: false, scales: false });
});

test.each([
  ['"#F00"', '"#0F0"', '"#8040FF"'],
  ['"#ff000080"', '"#00ff0080"', '"#8040ff80"'],
  ['"0xff0000"', '"0x00ff00"', '"0x8040ff"'],
  ['16711680', '65280', '8405247'],
  ['[1,0,0]', '[0,1,0]', '[0.5,0.25,1]'],
  ['[255,0,0]', '[0,255,0]', '[128,64,255]'],
  ['{"r":1,"g":0,"b":0}', '{"r":0,"g":1,"b":0}', '{"r":0.5,"g":0.25,"b":1}'],
])('the colour %s keeps its spelling', (red, green, violet) => {
  const { shown, set } = open(`{"color":${red}}`);
  expect((shown().color as number[]).slice(0, 3)).toEqual([1, 0, 0]);
  expect([set('color', [0, 1, 0]), set('color', [0.5, 0.25, 1])]).toEqual([
    `{"color":${green}}`,
    `{"color":${violet}}`,
  ]);
});

test("an entity's other fields are shown by what they hold", () => {
  const { accessors, set } = open(
    '{"id":"007","maxSpeed":"2.5","lit":true,"size":{"x":1,"y":2,"z":3},"tags":["a"],"stats":{"hp":3},"parts":[{"mass":1}],"note":null}',
  );
  expect(accessors.map(({ description: { name, label, type } }) => `${name} ${label} ${type}`)).toEqual([
    'id Id text',
    'maxSpeed Max speed number',
    'lit Lit boolean',
    'size Size vector',
    'tags Tags list',
    'stats.hp Hp number',
    'parts.0.mass Mass number',
    'note Note other',
  ]);
  expect(set('maxSpeed', 3)).toContain('"maxSpeed":"3"');
  expect(set('parts.0.mass', 2)).toContain('"parts":[{"mass":2}]');
});
