import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { parseMap } from 'three-scrim/world';
import { expect, onTestFinished, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { drag, find, frames } from '../support/drive.js';
import {
  changedWords,
  DEMO_LEVELS,
  dropPlayer,
  npmStart,
  onScreen,
  read,
  smallScreen,
  startDemo,
  until,
} from './demo.js';

const openPage = useBrowser();
const { SCRIM_MAPS } = process.env;

async function playMap(...args: Parameters<typeof startDemo>) {
  const demo = await startDemo(...args);
  onTestFinished(demo.stop);
  return { demo, page: await openPage(demo.url, smallScreen) };
}

async function walkAndJump(page: Page) {
  const { z } = await read(page, 'game.player.body.position');
  await page.keyboard.down('w');
  await until(page, `game.player.body.position.z < ${z - 4}`);
  await page.keyboard.up('w');
  await page.keyboard.press('Space');
  await until(page, '!game.player.body.isGrounded && game.player.body.velocity.y > 0');
  await until(page, 'game.player.body.isGrounded && game.player.body.velocity.length() < 0.5');
}

/** Opens the overlay, clicks a point of the world, drags Move X and saves. Gives the one number that changed. */
async function moveAndSave(page: Page, file: string, point: number[], byPx: number) {
  const before = readFileSync(file, 'latin1');
  await page.keyboard.press('Backquote');
  await find(page, 'button', 'Pause or resume');
  const { x, y } = await onScreen(page, point);
  await page.mouse.click(x, y);
  await drag(page, (await find(page, 'handle', 'Move X')).point, { x: byPx, y: 0 });
  expect(readFileSync(file, 'latin1')).toBe(before);
  await page.keyboard.press('F9');
  await expect.poll(() => readFileSync(file, 'latin1')).not.toBe(before);
  const changes = changedWords(before, readFileSync(file, 'latin1'));
  expect(changes).toHaveLength(1);
  return changes[0]!.map(Number) as [number, number];
}

function collBoxes(file: string) {
  const { entities } = parseMap(readFileSync(file), file);
  return entities.filter(({ kind }) => kind === 'CollBox').map(({ id, fields }) => ({ id, ...(fields as any) }));
}

async function placeAfterReload(page: Page, id: string) {
  await page.reload();
  await until(page, `'overlay' in window`);
  return read(page, `game.level.things.get(${JSON.stringify(id)}).object.position.toArray()`);
}

test('a CollBox dragged in mid-play carries the player there, and is saved as one number', async () => {
  const { demo, page } = await playMap(DEMO_LEVELS, 'Meadow/Meadow.world', { start: npmStart });
  const [{ id, position, size }] = collBoxes(demo.file());
  const [x, base, z] = position;
  await dropPlayer(page, [x + 30, base, z + 70]);
  await walkAndJump(page);

  await read(page, 'window.notReloaded = true');
  const [from, to] = await moveAndSave(page, demo.file(), [x - 8, base + 6, z + size[2] / 2], -150);
  expect(from).toBe(x);
  expect(to).toBeLessThan(x - size[0]);

  await page.keyboard.press('Backquote');
  await dropPlayer(page, [to, base + size[1] + 5, z]);
  await until(page, 'game.player.body.isGrounded');
  expect(await read(page, 'game.player.body.position.y')).toBe(base + size[1]);
  await dropPlayer(page, [x, base + size[1] + 5, z]);
  await until(page, `game.player.body.isGrounded && game.player.body.position.y < ${base + size[1] / 2}`);

  expect(await read(page, 'window.notReloaded')).toBe(true);
  expect(await placeAfterReload(page, id)).toEqual([to, base + size[1] / 2, z]);
});

test("a gate and a portal teleport, and the level behind it is saved to the game's own JSON", async () => {
  const { demo, page } = await playMap(DEMO_LEVELS, 'Meadow/Meadow.world');
  const { entities } = parseMap(readFileSync(demo.file()), 'Meadow.world');
  const [gate, portal] = ['Gate', 'Portal'].map(
    (kind) => entities.find((entity) => entity.kind === kind)!.fields as any,
  );

  await dropPlayer(page, gate.position.with(1, gate.position[1] + 42));
  await until(page, `game.player.body.position.x === ${gate.arrival[0]}`);
  await dropPlayer(page, portal.position.with(1, portal.position[1] + portal.radius + 8));
  await until(page, `game.level.entry.name === 'Isles' && game.level.things.size > 0 && game.player.body.isGrounded`);
  await frames(page, 4);

  const file = demo.file('Isles/Isles.json');
  const [x, y, z] = JSON.parse(readFileSync(file, 'utf8')).isles[1].position;
  const [from, to] = await moveAndSave(page, file, [x, y + 18, z + 22], 40);
  expect([from, to > x]).toEqual([x, true]);
  expect(await placeAfterReload(page, '/isles/1')).toEqual([to, y, z]);
});

test.skipIf(!SCRIM_MAPS)('a real map, from SCRIM_MAPS, plays on flat ground and is saved as one number', async () => {
  const { demo, page } = await playMap(join(SCRIM_MAPS!, 'neoit/Playground'), 'Playground.world');
  expect(await page.textContent('#notice')).toMatch(/The ground is flat, because Playgroundterrain\.png/);

  const { id, position, size } = collBoxes(demo.file())[1];
  const [x, base, z] = position;
  await dropPlayer(page, [x, base + size[1], z + 70]);
  await walkAndJump(page);
  const [from, to] = await moveAndSave(page, demo.file(), [x + 20, base + size[1], z], 40);
  expect([from, to > x]).toEqual([x, true]);
  expect(await placeAfterReload(page, id)).toEqual([to, base + size[1] / 2, z]);
});
