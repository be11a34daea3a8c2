import fc from 'fast-check';
import { parseMap } from 'three-scrim/world';
import { describe, expect, test } from 'vitest';
import { lineFinder } from '../../../src/world/text/splices.js';
import { fixture } from './samples.js';

const GOOD = '{"position": [0, 0, 0]}';
const problemsOf = (text: string, name = 'a.json') =>
  parseMap(text, name).problems.map(({ line, message, warning }) => `${line}${warning ? '?' : '!'} ${message}`);

describe("a game's own JSON", () => {
  test.each([
    ['"pos": [1, null, 3]', 'the position [1,null,3] is not three numbers'],
    ['"position": [1, 5, 0, 2]', 'the position [1,5,0,2] is not three numbers'],
    ['"Position": [1, 5, 0, 5, 2, 5]', 'the position [1,5,0,5,2,5] is not three numbers'],
    ['"position": ["1,5", 0, 0]', 'the position ["1,5",0,0] is not three numbers; the decimal mark is a dot'],
    ['"position": [1, 1e999, 0]', 'the position [1,"Infinity",0] is not three numbers'],
    ['"position": [1, [2], 0]', 'the position [1,[2],0] is not three numbers'],
    ['"position": [1, null]', 'the position [1,null] is not three numbers'],
    ['"location": {"x": 1, "y": "", "z": 3}', 'the position {"x":1,"y":"","z":3} is not three numbers'],
    ['"translation": {"_x": null, "_z": 3}', 'the position {"_x":null,"_z":3} is not three numbers'],
    ['"transform": {"pos": [1, "up", 3]}', 'the position [1,"up",3] is not three numbers'],
    ['"x": "1,5", "y": 0, "z": 0', 'the position\'s x "1,5" is not a number; the decimal mark is a dot'],
    ['"X": 1, "Y": "high", "Z": 0', 'the position\'s Y "high" is not a number'],
    ['"x": 1, "z": null', "the position's z null is not a number"],
    [
      '"matrix": [1,0,0,0,0,1,0,0,0,0,1,0,null,0,0,1]',
      'the matrix [1,0,0,0,0,1,0,0,0,0,1,0,null,0,0,1] is not 16 numbers',
    ],
    ['"spawn": [1, null, 3]', 'the point [1,null,3] is not three numbers'],
    ['"coins": [[1, 2, 3], [1, "2 m", 3]]', 'the point [1,"2 m",3] is not three numbers'],
    ['"waypoints": [[1, null, 3]]', 'the point [1,null,3] is not three numbers'],
    ['"pos": [1, 2, 3], "rot": [0, null, 0]', 'the rotation [0,null,0] is not three numbers'],
    ['"pos": [1, 2, 3], "scale": "1,5"', 'the scale "1,5" is not a number; the decimal mark is a dot'],
  ])('%s is an error on its line', (fields, message) => {
    expect(problemsOf(`{"things": [\n{"name": "a",\n${fields}}]}`)).toEqual([`3! ${message}`]);
  });

  test.each([
    [`[${GOOD},\n{"position": null}]`, 'the position null is not three numbers'],
    [`[${GOOD},\n{"position": [1, 2]}]`, 'the position [1,2] is not three numbers'],
    [`[${GOOD},\n{"transform": {"position": 4}}]`, 'the position 4 is not three numbers'],
    [`[${GOOD},\n{"x": 1, "y": 2}]`, 'the position has no z, unlike the others in its list'],
    ['[\n{"position": "1 -2 3.5"}]', 'the position "1 -2 3.5" is not three numbers'],
    ['{"coins": [[1, 2, 3],\n[1, 5, 2, 3]]}', 'the point [1,5,2,3] is not three numbers'],
    ['{\n"spawn": [1, 5, 2, 3]}', 'the point [1,5,2,3] is not three numbers'],
  ])('%s, which a game may mean, is a warning', (text, message) => {
    expect(problemsOf(text)).toEqual([`2? ${message}`]);
  });

  test.each([
    '[{"position": [1, 2]}, {"x": 1, "y": 2}]',
    '{"hud": {"position": "absolute", "x": "center", "y": 10}, "location": "Forest"}',
    '{"lock": {"x": true, "y": false, "z": true}, "range": {"x": [0, 1], "y": [0, 1], "z": [0, 1]}}',
    '{"translation": ["un", "deux", "trois"], "loot": [["key", 1, 2]]}',
    '{"geometry": {"position": [0, 0, 0, 1, 0, 0, 0, 1, 0], "faces": [[0, 1, 2], [0, 1, 2, 3]]}}',
    '{"track": {"position": [[0, 0, 0], [1, 0, 0], [2, 0, 0]]}, "spawnWeights": [1, 2, 3, 4]}',
    `[${GOOD}, {"name": "a marker with no place"}]`,
  ])('%s has none', (text) => {
    expect(problemsOf(text)).toEqual([]);
  });

  test('the list of problems ends at 1,000, and says so', () => {
    const problems = problemsOf(`[${Array(1500).fill('{"pos": [1, null, 3]}').join(',\n')}]`);
    expect([problems.length, problems.at(-1)]).toEqual([1001, '1001! there are more problems than are listed']);
  });
});

test.each([
  ['"translation": [1, null, 3]', 'the translation [1,null,3] is not three numbers'],
  ['"translation": [1, 5, 0, 2]', 'the translation [1,5,0,2] is not three numbers'],
  ['"translation": ["1", 0, 2]', 'the translation ["1",0,2] is not three numbers'],
  ['"rotation": [0, 1, 0]', 'the rotation [0,1,0] is not four numbers'],
  ['"scale": 2', 'the scale 2 is not three numbers'],
  ['"matrix": [1, 0, 0]', 'the matrix [1,0,0] is not 16 numbers'],
  ['"matrix": [1,0,0,0,0,1,0,0,0,0,1,0,0,0,0,1], "scale": [1, 1, 1]', 'a node with a matrix cannot have a scale too'],
])('the glTF node with %s is an error on its line', (fields, message) => {
  expect(problemsOf(`{"asset": {"version": "2.0"}, "nodes": [{},\n{${fields}}]}`, 'a.gltf')).toEqual([`2! ${message}`]);
});

test('so is a bad matrix in three.js JSON', () => {
  const text = '{"metadata": {"type": "Object"}, "object": {"children": [\n{"matrix": [1, null]}]}}';
  expect(problemsOf(text)).toEqual(['2! the matrix [1,null] is not 16 numbers']);
});

test('the good samples have no problems', () => {
  for (const name of ['yard.jsonc', 'hut.gltf']) expect(parseMap(fixture(`maps/${name}`), name).problems).toEqual([]);
});

test("a .world's problems are the same whether or not its entities were read first, and those are plain data", () => {
  const text = '[Initialize]\nt.cfg\n5\n5\n1 1 0\n[CollSphere]\n1 2\n1\n[CollSphere]\n1 2 3\n1,5\n#';
  const [read, unread] = [parseMap(text, 'a.world'), parseMap(text, 'a.world')];
  const sphere = { id: 'CollSphere/1', kind: 'CollSphere', fields: { position: [1, 2, 3], radius: 1 } };
  const entity = read.entities[2]!;
  expect([entity, { ...entity }, JSON.parse(JSON.stringify(entity))]).toStrictEqual([sphere, sphere, sphere]);
  expect(entity.fields).toBe(entity.fields);
  expect(unread.problems.map(({ line }) => line)).toEqual([7, 11]);
  expect([read.problems, unread.entities[1]!.fields.radius, unread.problems.length]).toEqual([unread.problems, 1, 2]);
});

test('lines are counted alike under any mix of line ends', () => {
  const line = fc.tuple(fc.integer({ min: 1, max: 400 }), fc.constantFrom('\n', '\r\n', '\r', '\r\r\n'));
  fc.assert(
    fc.property(fc.array(line), (lines) => {
      const parts = lines.map(([length, end]) => 'a'.repeat(length) + end);
      const lineAt = lineFinder(parts.join(''));
      const starts = parts.map((_, index) => parts.slice(0, index).join('').length);
      expect(starts.toReversed().map(lineAt)).toEqual(parts.map((_, index) => parts.length - index));
    }),
  );
});

test('a file with more than fits in memory is refused, with the limit', () => {
  expect(() => parseMap(`[${'0,'.repeat(25e6)}0]`, 'a.json')).toThrow(
    'a.json:1: the file has more than 25,000,000 values',
  );
  expect(() => parseMap(`[a.mesh]\n${'a\n'.repeat(2e6 + 1)}`, 'a.cfg')).toThrow('more than 2,000,000 lines');
});
