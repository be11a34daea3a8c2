import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { cubeOnCanvas, middle, read, realFrames, useClockwork } from './clockwork.js';

const load = useClockwork();

async function dragWith(page: Page, button: 'left' | 'middle', x: number, y: number) {
  await page.mouse.move(middle.x, middle.y);
  await page.mouse.down({ button });
  await page.mouse.move(middle.x + x, middle.y + y, { steps: 2 });
  await page.mouse.up({ button });
  await realFrames(page);
  return cubeOnCanvas(page);
}

async function afterKey(page: Page, key: string) {
  await page.keyboard.press(key);
  await realFrames(page);
  return cubeOnCanvas(page);
}

test("pans, orbits, zooms, flies and frames, and never touches the game's camera", async () => {
  const page = await load();
  const gameCamera = await read(page, 'JSON.stringify(game.camera)');
  const start = await cubeOnCanvas(page);

  const panned = await dragWith(page, 'middle', 24, -20);
  expect(panned).toMatchObject({ x: start.x + 24, y: start.y - 20 });
  expect(await afterKey(page, 'Home')).toEqual(start);

  await page.keyboard.down('Alt');
  const orbited = await dragWith(page, 'left', 120, 0);
  await page.keyboard.up('Alt');
  expect(orbited.width).toBeGreaterThan(start.width * 1.2);
  expect(await read(page, 'overlay.selection.length')).toBe(0);
  await afterKey(page, 'Home');

  await page.mouse.move(middle.x, middle.y);
  await page.mouse.wheel(0, -400);
  await expect.poll(async () => (await cubeOnCanvas(page)).width).toBeGreaterThan(start.width * 1.7);

  await page.mouse.down({ button: 'right' });
  await page.keyboard.down('s');
  await expect.poll(async () => (await cubeOnCanvas(page)).width).toBeLessThan(start.width);
  await page.keyboard.up('s');
  await page.mouse.up({ button: 'right' });

  await read(page, 'overlay.select([game.cube])');
  expect((await afterKey(page, 'f')).width).toBeGreaterThan(start.width * 2);
  expect(await read(page, 'JSON.stringify(game.camera)')).toBe(gameCamera);
  expect(await afterKey(page, 'F1')).toEqual(start);
});

test('a game that renders on demand shows the camera move through its effects, and gets its own back', async () => {
  const page = await load('on-demand&composer');
  const start = await cubeOnCanvas(page);
  expect(await dragWith(page, 'middle', 24, 0)).toMatchObject({ x: start.x + 24, color: [255, 0, 0] });
  await page.keyboard.press('F1');
  await expect.poll(() => cubeOnCanvas(page)).toEqual(start);
});
