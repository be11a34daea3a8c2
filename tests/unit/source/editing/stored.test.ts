// What the editor stores in the browser about the game's code, read from the samples of each version.
import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { Favourites } from '../../../../overlay/editor/tuning/favourites.js';
import { reloadCommand } from '../../../../overlay/editor/tuning/reload.js';
import { serveGame } from './game.js';

async function loadWith(name: string) {
  const sample = JSON.parse(readFileSync(new URL(`../../../fixtures/stored/${name}-1.json`, import.meta.url), 'utf8'));
  const server = await serveGame(`add('a').position.set(3, 0, 0);\nexport const JUMP = 12, FALL = 30;`);
  server.remembered[name] = JSON.parse(Object.values<string>(sample)[0]!);
  return { ...server, ...(await server.load()) };
}

test('what was exported is checked against the scene', async () => {
  const { changes } = await loadWith('written');
  expect(changes.notices.map(({ text, actions }) => [text, Object.keys(actions)])).toEqual([
    ['a: position was 7, 0, 0 when it was exported to main.js:5, and is 3, 0, 0 now.', ['Revert', 'Dismiss']],
  ]);
});

test('favourites come back, and one whose code is not loaded stays remembered', async () => {
  const { shell, constants, settle, remembered } = await loadWith('favourites');
  const favourites = new Favourites(shell, constants!);
  await settle();
  expect(favourites.all.map(({ label }) => label)).toEqual(['JUMP']);
  favourites.toggle(constants!.named[1]!);
  expect(remembered.favourites).toEqual({ constants: ['main.js#JUMP', 'gone.js#SPEED', 'main.js#FALL'] });
});

test('after "Export and reload" the editor opens with its selection, once', async () => {
  const { parts, settle, remembered } = await loadWith('reload');
  const open = vi.fn();
  reloadCommand(parts, { open, save: async () => {} });
  await settle();
  expect([open.mock.calls.length, parts.selection.primary?.label, remembered.reload]).toEqual([1, 'a', {}]);
});
