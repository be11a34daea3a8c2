import { decode } from 'fast-png';
import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { click, findAll } from '../support/drive.js';
import { cubeOnCanvas, middle, read, realFrames, useClockwork } from './clockwork.js';

const load = useClockwork();

/** The deltas that the game gets in the few frames after an action. */
async function deltasAfter(page: Page, action?: () => Promise<unknown>): Promise<number[]> {
  await read(page, 'game.deltas.length = 0');
  await action?.();
  await realFrames(page);
  return read(page, 'game.deltas');
}

test('with no hook, a pause holds the game, edits still show, and time does not jump', async () => {
  const page = await load('composer');
  await deltasAfter(page, () => page.keyboard.press('p'));
  expect(await deltasAfter(page)).toEqual([]);
  expect(await deltasAfter(page, () => page.keyboard.press('.'))).toHaveLength(1);

  await read(page, 'overlay.select([game.cube])');
  await realFrames(page);
  const { point } = (await findAll(page, 'handle', 'Move X'))[0]!;
  await page.mouse.move(point.x, point.y);
  await page.mouse.down();
  await page.mouse.move(point.x + 20, point.y, { steps: 2 });
  await page.mouse.up();
  await realFrames(page, 20);
  expect(await cubeOnCanvas(page)).toMatchObject({ x: expect.closeTo(middle.x + 21, -0.5), color: [255, 0, 0] });

  const pausedMs = await read(page, 'Performance.prototype.now.call(performance) - performance.now()');
  const resumed = await deltasAfter(page, () => page.keyboard.press('F1'));
  expect(resumed.length).toBeGreaterThan(1);
  expect(resumed[0]).toBeLessThan(pausedMs / 2);
});

test('with the hook, the loop runs on with no time, and the toolbar steps and slows it', async () => {
  const page = await load('hook');
  await click(page, 'button', 'Pause or resume');
  expect(new Set(await deltasAfter(page))).toEqual(new Set([0]));
  const stepped = await deltasAfter(page, () => click(page, 'button', 'Step one frame'));
  expect(stepped.filter((delta) => delta > 0)).toHaveLength(1);

  await click(page, 'button', 'Pause or resume');
  await click(page, 'combobox', 'Game speed');
  await click(page, 'option', '0.25×');
  expect(await read(page, 'overlay.time.delta(8)')).toBe(2);
  await deltasAfter(page, () => page.keyboard.press(']'));
  expect(await read(page, 'overlay.time.delta(8)')).toBe(4);
});

test('debug shapes show over the game, stay through a pause, and go with the calls', async () => {
  const page = await load();
  const strongColors = async () => {
    const clip = { x: middle.x - 120, y: middle.y - 120, width: 240, height: 240 };
    const { data, channels } = decode(await page.screenshot({ clip }));
    const counts = new Map<string, number>();
    for (let at = 0; at < data.length; at += channels) {
      const rgb = [0, 1, 2].map((channel) => (data[at + channel]! > 150 ? 'f' : data[at + channel]! < 60 ? 0 : '?'));
      counts.set(`#${rgb.join('')}`, (counts.get(`#${rgb.join('')}`) ?? 0) + 1);
    }
    return ['#f00', '#0f0', '#00f', '#ff0', '#0ff', '#f0f'].filter((color) => (counts.get(color) ?? 0) > 15);
  };
  await page.evaluate(() => {
    const { game, overlay } = window as any;
    let turn = 0;
    game.update = () => {
      const { debug } = overlay;
      debug.line([-1.5, 1.5, 0], [1.5, 1.5, 0], { color: '#f00', width: 3 });
      debug.arrow([-1.5, -1, 0], [0, 2, 0], { color: '#0f0', width: 3 });
      debug.box([1.3, 0, 0], [0.8, 0.8, 0.8], { color: '#00f', width: 3 });
      debug.sphere([0, 0, 0], 0.9, { color: '#ff0', width: 3 });
      debug.label([0, -1.2, 0], 'MMMMMMMM', { color: '#0ff' });
      debug.trail('zigzag', [(turn++ % 2) * 2 - 1, -1.7, 0], { color: '#f0f', length: 2 });
    };
  });
  await realFrames(page);
  expect(await strongColors()).toHaveLength(6);
  expect(await read(page, 'game.cube.parent.children.length')).toBe(1);

  await deltasAfter(page, () => page.keyboard.press('p'));
  await read(page, 'game.update = () => {}');
  expect(await strongColors()).toHaveLength(6);
  await deltasAfter(page, () => page.keyboard.press('p'));
  expect(await strongColors()).toEqual([]);
});
