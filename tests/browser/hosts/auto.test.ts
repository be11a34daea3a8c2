import { readFileSync } from 'node:fs';
import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { click, drag, findAll, frames } from '../support/drive.js';
import {
  cratePosition,
  editCrate,
  loadScrim,
  pickCrate,
  started,
  toggle,
  useGameBrowser,
  useGames,
} from './support.js';

const openGame = useGameBrowser();
const games = useGames({ plugin: { auto: { theme: 'light' } }, entries: ['passes.html'] });
const plainGames = useGames({ entries: ['depth.html'] });

/** The labels of the menu of views, with a star on those that are ticked. */
async function views(page: Page) {
  await click(page, 'menuitem', 'View');
  const items = await findAll(page, 'menuitemcheckbox');
  await page.keyboard.press('Escape');
  return items.map(({ label, value }) => label + (value ? '*' : '')).sort();
}

async function viewInUse(page: Page) {
  return (await views(page)).filter((label) => / in .*\*/.test(label)).join();
}

test('finds the world among other passes, and puts edits back after a reload and in each new level', async () => {
  const page = await openGame(games.url('passes'));
  expect(await page.evaluate('overlay.theme')).toBe('light');
  const exported = await editCrate(page, games.overrides);
  await page.reload();
  await started(page);
  await expect.poll(() => cratePosition(page)).toEqual(exported);
  for (const change of ['newLevel("Cellar")', 'refill()']) {
    expect(await page.evaluate(`game.${change}; game.crate.position.x`)).toBe(0);
    await expect.poll(() => cratePosition(page)).toEqual(exported);
  }
});

test('follows a change of camera, level and renderer while open, and the menu overrules it', async () => {
  const page = await openGame(games.url('passes'));
  await toggle(page, true);
  await expect
    .poll(() => views(page))
    .toEqual([
      'Choose automatically*',
      'Guard in Yard',
      'Hands in Weapon',
      'Minimap in Yard',
      'Player in Yard*',
      'Screen in HUD',
      'Underwater in Yard',
    ]);

  // The editor's own camera is not one of the game's.
  const listed = await views(page);
  await page.keyboard.down('Alt');
  await drag(page, { x: 500, y: 200 }, { x: 60, y: 0 });
  await page.keyboard.up('Alt');
  expect(await views(page)).toEqual(listed);

  await page.evaluate('game.camera = game.lens("Drone"); game.camera.translateX(1).isCamera');
  expect(await viewInUse(page)).toBe('Drone in Yard*');
  await pickCrate(page);
  await page.evaluate('game.newLevel("Cellar")');
  expect(await viewInUse(page)).toBe('Drone in Cellar*');
  expect(await page.evaluate('overlay.selection.length')).toBe(0);
  await page.evaluate('game.newRenderer()');
  await frames(page);
  await pickCrate(page);

  await click(page, 'menuitem', 'View');
  await click(page, 'menuitemcheckbox', 'Screen in HUD');
  await page.reload();
  await started(page);
  await toggle(page, true);
  expect(await viewInUse(page)).toBe('Screen in HUD*');
  await click(page, 'menuitem', 'View');
  await click(page, 'menuitemcheckbox', 'Choose automatically');
  expect(await viewInUse(page)).toBe('Player in Yard*');
});

test('a theme and a view stored as version 1 are taken up', async () => {
  const stored = readFileSync(new URL('../../fixtures/stored/preferences-1.json', import.meta.url), 'utf8');
  const page = await openGame(games.url('passes'), {
    prepare: (fresh) => fresh.addInitScript(`Object.assign(localStorage, ${stored})`),
  });
  await toggle(page, true);
  expect([await page.evaluate('overlay.theme'), await viewInUse(page)]).toEqual(['high-contrast', 'Screen in HUD*']);
});

test('says so when it has seen nothing drawn, takes an older renderer, and shares the devtools hook', async () => {
  const page = await openGame(plainGames.url('depth'), {
    prepare: (fresh) => fresh.addInitScript('window.__THREE_DEVTOOLS__ = window.extension = new EventTarget()'),
  });
  await loadScrim(page);
  await page.evaluate('void attachToGame({ auto: true, renderer: undefined })');
  await toggle(page, false);
  expect(await page.getByRole('alert').textContent()).toContain('made its renderer before Scrim started');

  await page.evaluate('void attachToGame({ auto: true, scene: undefined, camera: undefined })');
  await frames(page);
  await toggle(page, true);
  await pickCrate(page);
  expect(await page.evaluate('overlay.dispose(), __THREE_DEVTOOLS__ === extension')).toBe(true);
});
