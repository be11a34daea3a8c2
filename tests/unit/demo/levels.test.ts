import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { parseMap } from 'three-scrim/world';
import { expect, test } from 'vitest';
import { findLevels } from '../../../game-demo/serve-levels.js';

test('the first level has every main kind and no problem, and its doors lead to levels', () => {
  const levels = findLevels();
  const doc = parseMap(readFileSync(`${levels[0]!.folder}/${levels[0]!.file}`), levels[0]!.file);
  expect(doc.problems).toEqual([]);
  const kinds = 'Object WaterPlane Portal Gate Particle Light Billboard CollBox CollSphere'.split(' ');
  expect(doc.entities.map(({ kind }) => kind)).toEqual(expect.arrayContaining(kinds));
  const destinations = doc.entities.flatMap(({ fields }) => fields.destination ?? []);
  expect(new Set(destinations)).toEqual(new Set([...levels.map(({ name }) => name), 'Keep']));
});

test.each([
  [['Nowhere.world'], /There is no file at .*Nowhere\.world/],
  [['LICENSE'], /LICENSE is not a \.world file/],
  [['Ice', 'Cave.world'], /Put quotes around a path with spaces/],
  [['--port', 'many'], /--port takes a number/],
])('npm start -- %j says what is wrong', (args, message) => {
  const { status, stderr } = spawnSync(process.execPath, ['scripts/start.js', ...args], { encoding: 'utf8' });
  expect(stderr).toMatch(message);
  expect(status).toBe(1);
});
