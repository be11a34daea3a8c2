import { MapError, parseMap } from 'three-scrim/world';
import { describe, expect, test } from 'vitest';
import { points } from '../../fixtures/points-format.js';
import { edited, encode, fixture, fixtureText } from './samples.js';

const YARD = fixtureText('maps/yard.jsonc');
const setOn = (entity: string, field: string, value: any) =>
  edited(`[${entity}]`, 'a.json', (map) => map.set('/0', field, value)).slice(1, -1);

test('lists every entity that has a position, and nothing else', () => {
  const { entities } = parseMap(fixture('maps/yard.jsonc'), 'yard.jsonc');
  expect(entities.map(({ id, kind, fields }) => `${id} ${kind} ${JSON.stringify(fields.position)}`)).toEqual([
    '/spawn spawn [0,1,-4]',
    '/crates/0 crates [1.5,0,-2]',
    '/crates/1 crates [1.5,1,-2]',
    '/crates/2 crates [8,0,8]',
    '/crates/2/patrol/0 patrol [8,0,8]',
    '/crates/2/patrol/1 patrol [9,0,8]',
    '/coins/0 coins [1,1,1]',
    '/coins/1 coins [2,1,1]',
    '/coins/2 coins [3,1,1]',
    '/lamps/0 lamps [1,2,3]',
    '/lamps/1 lamps [4,5,6]',
    '/signs/0 signs [5,6,7]',
  ]);
});

test('a move changes one number, and every digit, comment and unknown field stays', () => {
  const written = edited(YARD, 'yard.jsonc', (map) => map.set('/crates/0', 'position', [1.5, 0.1 + 0.2, -2]));
  expect(written).toBe(YARD.replace('[ 1.50, 0, -2 ]', '[ 1.50, 0.3, -2 ]'));
});

test.each<[string, string, any, string]>([
  ['{"pos":{"x":"1","y":"2.0","z":"3"}}', 'position', [5, 2, 3], '{"pos":{"x":"5","y":"2.0","z":"3"}}'],
  ['["1", "2", "3"]', 'position', [1, -0, 3], '["1", "0", "3"]'],
  ['{"x":1,"y":2,"z":3,"hp":"7"}', 'hp', 8, '{"x":1,"y":2,"z":3,"hp":"8"}'],
  ['{"position":{"x":1,"z":3}}', 'position', [2, 0, 3], '{"position":{"x":2,"z":3}}'],
  ['{"position":{"x":1,"z":3}}', 'position', [1, 4, 3], '{"position":{"x":1,"z":3,"y":4}}'],
  [
    '{"position":[1,2,3],"rotation":[0,1,0,"YXZ"]}',
    'rotation',
    [0, 2, 0],
    '{"position":[1,2,3],"rotation":[0,2,0,"YXZ"]}',
  ],
  [
    '{ "position": { "x": 1, "y": 2, "z": 3 } }',
    'scale',
    [1, 2, 1],
    '{ "position": { "x": 1, "y": 2, "z": 3 }, "scale": { "x": 1, "y": 2, "z": 1 } }',
  ],
  [
    '{\n\t"position" : [ 1, 2, 3 ] // here\n}',
    'rotation',
    [0, 1, 0],
    '{\n\t"position" : [ 1, 2, 3 ], // here\n\t"rotation" : [ 0, 1, 0 ]\n}',
  ],
  ['{"transform":{"position":[1,2,3]},"a":1}', 'scale', 2, '{"transform":{"position":[1,2,3],"scale":2},"a":1}'],
  ['{"matrix":[1,0,0,0,0,1,0,0,0,0,1,0,5,6,7,1]}', 'scale', [1, 3, 1], '{"matrix":[1,0,0,0,0,3,0,0,0,0,1,0,5,6,7,1]}'],
  ['{"a":1, "position":[1,2,3], "a":2}', 'a', undefined, '{"position":[1,2,3]}'],
  ['{"position":[1,2,3],"name":"a"}', 'name', '12", "b": "$&', '{"position":[1,2,3],"name":"12\\", \\"b\\": \\"$&"}'],
])('in %s, setting %s to %j gives %s', (entity, field, value, expected) => {
  expect(setOn(entity, field, value)).toBe(expected);
});

test("an omitted field takes its neighbours' key and shape", () => {
  const text = '[{"pos":[0,0,0],"rot":{"x":"0","y":"1.5","z":"0"}},{"pos":[1,1,1]}]';
  expect(edited(text, 'a.json', (map) => map.set('/1', 'rotation', [0, 2, 0]))).toContain(
    '{"pos":[1,1,1],"rot":{"x":"0","y":"2","z":"0"}}',
  );
});

test('a new entity is set out as its neighbours are, and a removed one takes its lines along', () => {
  const entity = (x: number) => `    {\r\n      "position": [${x}, 0.0, 0]\r\n    }`;
  const file = (...xs: number[]) => `{\r\n  "rocks": [\r\n${xs.map(entity).join(',\r\n')}\r\n  ]\r\n}`;
  expect(edited(file(1, 2), 'a.json', (map) => map.add('rocks', { position: [3, 0, 0] }))).toBe(file(1, 2, 3));
  expect(edited(file(1, 2, 3), 'a.json', (map) => ['/rocks/0', '/rocks/2'].forEach((id) => map.remove(id)))).toBe(
    file(2),
  );
  const trap = edited(YARD, 'yard.jsonc', (map) => map.add('traps', { position: [1, 2, 3] }));
  expect(trap).toBe(YARD.replace('"traps": []', '"traps": [\n\t\t{ "position": [1, 2, 3] }\n\t]'));
});

test('`records` lists what has no usual position', () => {
  const { entities } = parseMap('{"doors":[{"at":[1,2,3]}],"tuning":{"speed":2}}', 'a.json', {
    records: ['/doors/*', '/tuning'],
  });
  expect(entities.map(({ id }) => id)).toEqual(['/doors/0', '/tuning']);
});

test('a key such as __proto__ is only a key', () => {
  const written = edited('{"__proto__":{"position":[1,2,3],"constructor":1}}', 'a.json', (map) => {
    map.set('/__proto__', '__proto__', { polluted: true });
    map.set('/__proto__', 'constructor', 2);
  });
  expect(written).toBe('{"__proto__":{"position":[1,2,3],"constructor":2,"__proto__":{"polluted":true}}}');
  expect('polluted' in {}).toBe(false);
});

test.each<[string, any, string]>([
  ['position', [1, 2], 'it takes 3 numbers'],
  ['position', [Number.NaN, 0, 0], 'NaN is not a number'],
  ['pos', [1, 2, 3], 'that key belongs to'],
  ['patrol', [], 'holds other entities'],
])('refuses %s = %j', (field, value, cause) => {
  expect(() => parseMap(YARD, 'yard.jsonc').set('/crates/2', field, value)).toThrow(cause);
});

describe('a broken file gives file, line and cause', () => {
  test.each([
    ['{\n"a": 1\n"b": 2}', 'a.json:3: a "," is missing, at "\\"b\\": 2}"'],
    ['{\n"a": [1, 2', 'a.json:2: a "]" is missing, at the end of the file'],
    ["{'a': 1}", 'a.json:1: this is not JSON'],
    ['{"a": 1}\n<<<<<<< HEAD', 'a.json:2: this is not JSON'],
    ['[1,\n,2]', 'a.json:2: a value is missing'],
    ['[,]', 'a.json:1: a value is missing'],
    ['[1] /* open', 'a.json:1: a comment is never closed'],
    ['', 'a.json:1: the file is empty'],
    ['['.repeat(1e6), 'a.json:1: the JSON is nested deeper than the limit of 512'],
  ])('case %#', (text, message) => {
    expect(() => parseMap(text, 'a.json')).toThrow(message);
  });

  test('at the limits', () => {
    const deepest = `${'['.repeat(511)}[1,2,3]${']'.repeat(511)}`;
    expect(edited(deepest, 'a.json', (map) => map.set(map.entities[0]!.id, 'position', [1, 2, 4]))).toContain(
      '[1,2,4]',
    );
    expect(() => parseMap(`[${deepest}]`, 'a.json')).toThrow('deeper than the limit');
    expect(
      parseMap(JSON.stringify({ data: 'a\n'.repeat(2e6), heights: Array(1e6).fill(1), spawn: [1, 2, 3] }), 'a.json')
        .entities,
    ).toHaveLength(1);
    expect(() => parseMap(new Uint8Array(2 ** 28 + 1), 'a.world')).toThrow(
      'a.world:1: the file is 257 MB, and the limit is 256 MB',
    );
    expect(() => parseMap('', 'a.map')).toThrow(MapError);
  });
});

describe('files as people save them', () => {
  const utf16 = (text: string) => Buffer.from(text, 'utf16le');
  const forms: [string, (text: string) => Uint8Array][] = [
    ['a byte-order mark', (text) => encode(`\ufeff${text}`)],
    ['UTF-16', (text) => utf16(`\ufeff${text}`)],
    ['UTF-16, big end first', (text) => utf16(`\ufeff${text}`).swap16()],
    ['UTF-16 with no mark', utf16],
    ['Windows-1252', (text) => Buffer.from(text, 'latin1')],
    [
      'mixed line ends',
      (text) => encode(text.split(/\r?\n/).reduce((all, line, at) => all + (at % 2 ? '\n' : '\r\n') + line)),
    ],
  ];
  describe.each([
    ['yard.jsonc', '/coins/1', [7, 1, 1], '[2, 1, 1]', '[7, 1, 1]'],
    ['Moor.world', 'CollSphere/0', [1, 8, 9], '7 8 9', '1 8 9'],
  ])('%s', (name, id, position, from, to) => {
    const text = fixtureText(`maps/${name}`);
    test.each(forms)('with %s reads like a clean file and is written as it came', (_, save) => {
      const map = parseMap(save(text), name);
      expect(map.entities).toEqual(parseMap(text, name).entities);
      expect(map.problems.filter(({ message }) => !message.includes('UTF-16, which the game cannot read'))).toEqual([]);
      map.set(id, 'position', position);
      expect(Buffer.compare(map.toBytes(), save(text.replace(from, to)))).toBe(0);
    });
  });

  test.each([
    ['another code page', '\xc0\xf0\xea\xe0'],
    ['UTF-8 with a stray byte', 'Caf\xc3\xa9 \xeb'],
  ])('%s is pointed out, and its bytes are kept', (_, name) => {
    const save = (x: number) => Buffer.from(`[\n{"name":"${name}","position":[${x},2,3]}]`, 'latin1');
    const map = parseMap(save(1), 'a.json');
    expect(map.problems).toEqual([{ line: 2, message: expect.stringContaining('not valid UTF-8'), warning: true }]);
    map.set('/0', 'position', [5, 2, 3]);
    expect(Buffer.compare(map.toBytes(), save(5))).toBe(0);
  });

  test('Windows-1252 takes its own signs, escapes others in JSON, and refuses them in a .world', () => {
    const json = parseMap(Buffer.from(YARD, 'latin1'), 'yard.jsonc');
    json.set('/crates/1', 'name', '€ж');
    expect(Buffer.from(json.toBytes()).toString('latin1')).toContain('"\x80\\u0436"');
    const world = parseMap(Buffer.from(fixtureText('maps/Moor.world'), 'latin1'), 'Moor.world');
    expect(() => world.set('Portal/0', 'destination', 'ж')).toThrow('the file is Windows-1252, which has no "ж"');
  });
});

test("a format of one's own needs only to read entities and give splices", () => {
  const options = { formats: [points] };
  expect(edited('\ufeff1 2 3\n4 5 6\n', 'a.PTS', (map) => map.set('1', 'position', [4, 5, 7]), options)).toBe(
    '\ufeff1 2 3\n4 5 7\n',
  );
  expect(() => edited('1 2 3', 'a.pts', (map) => map.remove('0'), options)).toThrow('a.pts: cannot remove 0');
});
