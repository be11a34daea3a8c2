import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCommand } from '../../../overlay/node/command.js';
import { folderWith, WORLD } from './support.js';

function check(files: Record<string, string>, ...args: string[]) {
  const { root } = folderWith(files);
  const { stdout, code } = runCommand(['check', ...args.map((arg) => (arg.startsWith('-') ? arg : join(root, arg)))]);
  return { stdout: [...stdout].join('').replaceAll(`${root}/`, ''), code };
}

test('prints entities by kind for a map and its side files', () => {
  expect(check({ 'A.world': WORLD, 'trees.cfg': '[a.mesh]\n1 2;1;0\n3 4;1;0\n#' }, 'trees.cfg', 'A.world')).toEqual({
    stdout: 'A.world: 1 Initialize, 1 CollBox, 1 Trees\ntrees.cfg: 2 Tree\n',
    code: 0,
  });
});

test('fails on an error, naming file and line, and goes on to the next file', () => {
  const files = { 'a.json': '{\n"a" 1}', 'b.world': WORLD.replace('0.50', '0,5') };
  const { stdout, code } = check(files, 'a.json', 'none.json', 'b.world');
  expect(stdout).toContain('a.json:2: a ":" is missing');
  expect(stdout).toContain('none.json:1: there is no such file');
  expect(stdout).toContain('b.world:7: Position: the game reads "0,5" as 0; the decimal mark is a dot');
  expect(code).toBe(1);
});

test('warns of a missing side file and a portal to nowhere, which fail only with --strict', () => {
  const portals = '[Portal]\n1 2 3\n4\nB\n[Portal]\n1 2 3\n4\nC\n#';
  const files = { 'A/A.world': WORLD.replace('#', portals), 'B/b.World': WORLD };
  const { stdout, code } = check(files, 'A/A.world');
  expect(stdout.split('\n').slice(1, -1)).toEqual([
    `A/A.world:10: warning: "Trees.cfg" is not in the map's folder, so the game takes it as empty`,
    'A/A.world:18: warning: there is no map "C" beside this one',
  ]);
  expect([code, check(files, '--strict', 'A/A.world').code]).toEqual([0, 1]);
});

test('--json gives the entities with their fields', () => {
  expect(JSON.parse(check({ 'a.json': '{"coins":[[1,2,3]]}' }, '--json', 'a.json').stdout)).toEqual([
    { file: 'a.json', entities: [{ id: '/coins/0', kind: 'coins', fields: { position: [1, 2, 3] } }], problems: [] },
  ]);
});

test('--json comes in small pieces that join into one list, however long a map is', () => {
  const coins = Array.from({ length: 2500 }, (_, x) => [x, 0, 0]);
  const { root } = folderWith({ 'a.json': JSON.stringify({ coins }), 'b.json': '{' });
  const pieces = [...runCommand(['check', '--json', join(root, 'a.json'), join(root, 'b.json')]).stdout];
  const [a, b] = JSON.parse(pieces.join(''));
  expect(a.entities.map(({ fields }: any) => fields.position)).toEqual(coins);
  expect(b).toMatchObject({ entities: [], problems: [{ line: 1 }] });
  expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThan(pieces.join('').length / 2);
});

test('has help, and explains a wrong command', () => {
  expect(runCommand(['check', '--help'])).toMatchObject({
    code: 0,
    stdout: [expect.stringContaining('Usage: three-scrim check')],
  });
  for (const args of [[], ['chek', 'a'], ['check'], ['check', '--jsn', 'a']]) {
    expect(runCommand(args)).toMatchObject({
      code: 2,
      stdout: [],
      stderr: expect.stringMatching(/^three-scrim: .+\n\nUsage/),
    });
  }
});
