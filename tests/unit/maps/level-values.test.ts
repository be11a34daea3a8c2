// The values of a JSON level that belong to no entity.
import { parseMap } from 'three-scrim/world';
import { describe, expect, test } from 'vitest';
import { MapCatalogue } from '../../../overlay/stores/maps/catalogue.js';
import { MapStore } from '../../../overlay/stores/maps/store.js';
import { openDocument } from '../../../src/world/parse.js';
import { EXISTS } from '../../../src/world/values.js';
import { memoryHost } from '../saving/memory-host.js';
import { idle } from '../saving/page.js';
import { boxAt, openGame } from './game.js';

const TEXT = `{
  "gravity": -9.80, // as on Earth
  "sky": { "color": "#88AAFF" },
  "tiles": ${JSON.stringify(Array(300).fill(0))},
  "room": { "music": "a.ogg", "crates": [{ "position": [1, 2, 3] }] }
}`;

async function open(text = TEXT) {
  const disk = { 'level.json': text };
  const game = await openGame(disk);
  const map = await game.openMap('level.json');
  return {
    ...game,
    disk,
    map,
    group: (label: string) => game.catalogue.entities.find((each) => each.label === label)!,
  };
}

test('they are in the inspector, and an export changes just them', async () => {
  const { catalogue, group, set, save, disk, map, waiting } = await open();
  const heard: unknown[] = [];
  map.on('change', (change) => heard.push(change));
  map.on('value', (change) => heard.push(change));
  expect(
    catalogue.entities.map(({ label, fields }) => `${label}: ${fields.map(({ name }) => name).join()}`).slice(1),
  ).toEqual(['Level: gravity,sky.color', 'Room: music']);
  set(group('Level'), 'gravity', -20);
  set(group('Level'), 'sky.color', [1, 0, 0]);
  set(group('Room'), 'music', 'b.ogg');
  expect(waiting().slice(0, 2)).toEqual([
    'level.json Level: Gravity -9.8 > -20',
    'level.json Level: Sky color "#88AAFF" > "#FF0000"',
  ]);
  await save();
  expect(disk['level.json']).toBe(TEXT.replace('-9.80', '-20').replace('#88AAFF', '#FF0000').replace('a.ogg', 'b.ogg'));
  expect(heard).toEqual([
    { pointer: '/gravity', value: -20 },
    { pointer: '/sky', value: { color: '#FF0000' } },
    { pointer: '/room/music', value: 'b.ogg' },
  ]);
  expect(group('Level').whyFixed).toBe("It holds the file's own values");
});

test('no list that a game reads has them, and the endpoint can write them', async () => {
  const { map } = await open();
  expect([map.entities, parseMap(TEXT, 'a.json').entities].map((list) => list.map(({ id }) => id))).toEqual(
    Array(2).fill(['/room/crates/0']),
  );
  const server = openDocument(new TextEncoder().encode(TEXT), 'a.json');
  server.apply([{ op: 'set', id: '#', field: 'gravity', value: -1 }]);
  expect(Buffer.from(server.toBytes()).toString()).toBe(TEXT.replace('-9.80', '-1'));
  expect(() => server.set('#', 'room', 1)).toThrow('the file has no such value');
});

test('they merge with a change on disk, and come back from the journal', async () => {
  const { group, set, disk, host, changes } = await open();
  set(group('Level'), 'gravity', -20);
  const journal = JSON.parse(JSON.stringify(changes.stores.all[0]!.files[0]!.journal()));
  disk['level.json'] = TEXT.replace('#88AAFF', '#000000').replace('[{ "pos', '[{ "position": [0, 0, 0] }, { "pos');
  host.touch();
  await idle();
  expect([group('Level').get('gravity'), group('Level').get('sky.color')]).toEqual([-20, [0, 0, 0]]);
  const next = await open(disk['level.json']);
  const [file] = next.changes.stores.all[0]!.files;
  expect(file!.recover(journal)!.restore()).toEqual([]);
  expect(file!.waiting().map(({ subject, after }) => `${subject} ${after}`)).toEqual(['Level: Gravity -20']);
});

test('an edit of a value stays when the game then binds it as an entity', async () => {
  const { group, set, map, save, json } = await open('{"doors":[{"col":1,"row":2}]}');
  set(group('Level'), 'doors.0.col', 5);
  map.bind(boxAt([1, 0, 2]), '/doors/0', { position: ['col', null, 'row'] });
  await save();
  expect([json(), group('Level')]).toEqual([{ doors: [{ col: 5, row: 2 }] }, undefined]);
});

describe('by pointer', () => {
  async function openValues(text: string) {
    const disk = { 'a.json': text };
    const context = {
      host: memoryHost(disk),
      shell: { toast() {}, on() {} },
      inTurn: (work: any) => work(),
      changed() {},
    };
    const catalogue = new MapCatalogue(() => {});
    const values = await new MapStore(context as never, catalogue, {} as never).openValues('a.json');
    expect(catalogue.entities).toEqual([]);
    const changeOnDisk = (next: string) => ((disk['a.json'] = next), values.file.sync());
    return { values, changeOnDisk, text: () => Buffer.from(values.file.toBytes()).toString() };
  }
  const many = (item: string) => Array(300).fill(item).join();

  test.each([
    ['{"gravity": 7.0}', '/gravity'],
    ['[[1, 2, 3, 4.0],\n[1, 7.0, 3, 4]]', '/1/1'],
    ['{"rows": [[1.0, 7.0, 3]]}', '/rows/0/1'],
    ['{"doors": [{"col": 1.0, "row": 7.0}]}', '/doors/0/row'],
    ['[{"pos": {"x": 1.0, "y": 7.0, "z": 3}}]', '/0/pos/y'],
    ['[{"x": 1.0, "y": 2, "z": 7.0, "parts": [[0, 0, 0]]}]', '/0/z'],
    ['[{"transform": {"position": [1, 2, 3], "rot": [0, 7.0, 0]}}]', '/0/transform/rot/1'],
    ['[{"matrix": [1,0,0,0,0,1,0,0,0,0,1,0,5,7.0,7,1]}]', '/0/matrix/13'],
    [`{"a": 1, "tiles": [${many('0')},\n\n7.0]}`, '/tiles/300'],
    [`{"levels": [{"spawn": [1, 2, 3], "grid": [${many('[0]')}, [7.0]]}]}`, '/levels/0/grid/300/0'],
  ])('case %# changes one token', async (source, pointer) => {
    const { values, text } = await openValues(source);
    const line = source.slice(0, source.indexOf('7.0')).split('\n').length;
    expect([values.get(pointer), values.whyNot(pointer), values.lineOf(pointer)]).toEqual([7, undefined, line]);
    values.set(pointer, 8.5);
    expect([values.get(pointer), text()]).toEqual([8.5, source.replace('7.0', '8.5')]);
    values.set(pointer, 7);
    expect(text()).toBe(source);
  });

  test('a pointer stays with its row, or leads nowhere', async () => {
    const { values, changeOnDisk, text } = await openValues('{"rows":[[1,1],[2,2],[3,3]],"coins":[[1,0,0],[2,0,0]]}');
    let changes = 0;
    values.onChange(() => changes++);
    values.file.draft.set(values.file.draft.entities[0]!, EXISTS, false);
    await changeOnDisk('{"rows":[[0,0],[1,1],[3,3],[4,4]],"coins":[[1,0,0],[2,0,0]]}');
    const heard = changes;
    for (const pointer of ['/rows/0/1', '/coins/1/1']) values.set(pointer, 9);
    expect(text()).toBe('{"rows":[[0,0],[1,9],[3,3],[4,4]],"coins":[[2,9,0]]}');
    expect(['/rows/1/0', '/coins/0/0', '/rows'].map((pointer) => values.whyNot(pointer))).toEqual([
      expect.stringContaining('changed on disk'),
      'It is no longer in a.json',
      'a.json has no single value at /rows',
    ]);
    expect(() => values.set('/rows/1/0', 5)).toThrow('changed on disk');
    expect([heard, changes]).toEqual([2, 2]);
  });
});
