// The demo's level that is built in code, on a copy of the demo.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { changedWords, dropPlayer, onScreen, read, smallScreen, until } from '../demo/demo.js';
import { expectText } from '../maps/support.js';
import { useBrowser } from '../support/browser.js';
import { click, drag, find, findAll, frames, typeInto } from '../support/drive.js';
import { projectRoot } from '../support/server.js';
import { serveDemoCopy } from './demo-copy.js';

const [KEEP, PLAYER] = ['game-demo/levels/Keep/keep.ts', 'game-demo/player/player.ts'];
const openPage = useBrowser();
let copy: Awaited<ReturnType<typeof serveDemoCopy>>;
beforeAll(async () => void (copy = await serveDemoCopy()));
afterAll(() => copy.close());

const original = (name: string) => readFileSync(join(projectRoot, name), 'utf8');
const changesIn = (name: string) =>
  changedWords(
    ...([original(name), readFileSync(join(copy.path, name), 'utf8')].map((text) => text.replaceAll(/[()]/g, ' ')) as [
      string,
      string,
    ]),
  );

async function openKeep() {
  onTestFinished(() => [KEEP, PLAYER].forEach((name) => writeFileSync(join(copy.path, name), original(name))));
  const page = await openPage(`${copy.url}/?level=Keep`, smallScreen);
  await until(page, 'game.player.body.isGrounded');
  await read(page, 'window.hasNotReloaded = true');
  await page.keyboard.press('Backquote');
  await frames(page);
  return page;
}

async function clickWorld(page: Page, at: number[]) {
  const { x, y } = await onScreen(page, at);
  await page.mouse.click(x, y);
  await frames(page);
}

test('a dragged platform changes one number of the code, and carries the player at once', async () => {
  const page = await openKeep();
  await clickWorld(page, [-34, 17, -9]);
  await expectText(page, 'block · keep.ts:');
  await expectText(page, 'Kept in keep.ts:');
  await drag(page, (await find(page, 'handle', 'Move X')).point, { x: -70, y: 0 });
  const [x] = await read(page, 'overlay.selection[0].position.toArray()');
  expect(x).toBeLessThan(-44);
  await dropPlayer(page, [x - 15, 30, -20]);
  await until(page, 'game.player.body.isGrounded && game.player.body.position.y === 18');
  await read(page, `overlay.panels.find(({ title }) => title === 'Changes').isOpen = true`);
  await expectText(page, `SAND, ${x}, 14, -20);`);

  await page.keyboard.press('F9');
  await expect.poll(() => changesIn(KEEP)).toEqual([['-34', String(x)]]);
  await page.keyboard.press('ControlOrMeta+z');
  await page.keyboard.press('F9');
  await expect.poll(() => changesIn(KEEP)).toEqual([]);
  expect(await read(page, 'window.hasNotReloaded')).toBe(true);
});

test('Ctrl+K, a name, Enter, a number, Enter and F9 is the whole job, and a favourite stays on screen in play', async () => {
  const page = await openKeep();
  await page.keyboard.press('ControlOrMeta+k');
  await page.keyboard.type('jumpheight');
  await page.keyboard.press('Enter');
  await page.keyboard.type('41');
  await page.keyboard.press('Enter');
  await page.keyboard.press('F9');
  await expect.poll(() => changesIn(PLAYER)).toEqual([['24', '41']]);
  expect(await read(page, 'game.player.tuning.jumpHeight')).toBe(41);

  await click(page, 'button', 'Add to favourites');
  await typeInto(page, 'textbox', 'Search constants', 'keep.ts');
  await page.keyboard.press('Backquote');
  await frames(page);
  const pinned = await findAll(page, 'spinbutton');
  expect(pinned.map(({ label, value }) => [label, value])).toEqual([['Player.tuning.jumpHeight', 41]]);
});

test("a loop's numbers are in the inspector, and its count applies with one command that keeps the selection", async () => {
  const page = await openKeep();
  const pillars = `game.level.root.children.filter(({ geometry }) => geometry?.parameters.width === 5)`;
  await read(page, `overlay.select(${pillars}[0])`);
  await expectText(page, 'A loop placed it');
  await click(page, 'button', 'Transform');
  await typeInto(page, 'spinbutton', 'RING_RADIUS', '20');
  expect(await read(page, `${pillars}[0].position.x`)).toBe(92);

  await page.keyboard.press('ControlOrMeta+k');
  await page.keyboard.type('pillar');
  await page.keyboard.press('Enter');
  await page.keyboard.type('9');
  await page.keyboard.press('Enter');
  await expectText(page, 'applies on reload');
  await click(page, 'button', 'Export and reload').catch(() => {});
  await until(page, `!window.hasNotReloaded && window.overlay?.isOpen && overlay.selection.length === 1`);
  expect(await read(page, `[${pillars}.length, ${pillars}.indexOf(overlay.selection[0])]`)).toEqual([9, 0]);
  expect(changesIn(KEEP)).toEqual([
    ['30', '20'],
    ['7', '9'],
  ]);
});
