// Games on the real engines, with no line of Scrim in them.
import { existsSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import type { Page } from 'playwright-core';
import { createServer } from 'vite';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startDev } from '../../../overlay/node/dev/index.js';
import scrim from '../../../overlay/node/index.js';
import { started, toggle, useGameBrowser } from '../hosts/support.js';
import { noSourceMaps } from '../support/bundled.js';
import { click, drag, find, frames, inspect, typeInto } from '../support/drive.js';
import { projectRoot, scratchFolder } from '../support/server.js';

const openGame = useGameBrowser();

const placeOf = (page: Page, name: string) => page.evaluate<number[]>(`game.${name}.position.toArray()`);
const rests = (page: Page, y: number) => page.waitForFunction(`Math.abs(game.ball.position.y - ${y}) < 0.03`);

/** Clicks a thing, a little to the right of its middle. */
async function pick(page: Page, name: string, aside: number) {
  const { x, y } = await page.evaluate<any>(
    `game.${name}.position.clone().add({ x: ${aside}, y: 0, z: 0 }).project(game.camera)`,
  );
  const { width, height } = page.viewportSize()!;
  await page.mouse.click(((x + 1) * width) / 2, ((1 - y) * height) / 2);
  await expect.poll(() => page.evaluate(`overlay.selection[0] === game.${name}`)).toBe(true);
}

/** How many pixels have the colour of a fixed collider's lines. */
async function wirePixels(page: Page) {
  const { data, channels } = decode(await page.screenshot({ clip: { x: 0, y: 150, width: 150, height: 250 } }));
  let count = 0;
  for (let at = 0; at < data.length; at += channels) if (data[at + 1]! > data[at]! + 60) count++;
  return count;
}

describe.each([
  { by: 'a folder with an import map', source: true, games: ['cannon.js'] },
  { by: 'Vite', source: true, games: ['rapier.ts', 'fiber.jsx'] },
  { by: 'Vite', source: false, games: ['fiber.jsx'] },
])('served by $by, with source: $source', ({ by, source, games }) => {
  const folder = scratchFolder(join(import.meta.dirname, 'games'));
  const overrides = join(folder.path, 'scrim.overrides.json');
  let server: { url: string; close(): Promise<void> };
  beforeAll(async () => {
    symlinkSync(join(projectRoot, 'node_modules'), join(folder.path, 'node_modules'));
    if (by !== 'Vite') return void (server = await startDev({ folder: folder.path, port: 0, source }, () => {}));
    const vite = await createServer({
      configFile: false,
      root: folder.path,
      cacheDir: join(projectRoot, '.cache/vite-physics'),
      logLevel: 'error',
      plugins: [noSourceMaps, scrim({ auto: true, source })],
      optimizeDeps: { exclude: ['@dimforge/rapier3d'] },
      server: { host: '127.0.0.1', port: 0, forwardConsole: false, fs: { allow: [projectRoot, folder.path] } },
    });
    await vite.listen();
    server = { url: vite.resolvedUrls!.local[0]!, close: () => vite.close() };
  });
  afterAll(async () => {
    await server.close();
    folder.remove();
  });

  test.each(games)('%s: a platform is moved, a ball is put on it, and both are there after a reload', async (file) => {
    rmSync(overrides, { force: true });
    const original = readFileSync(join(folder.path, file), 'utf8');
    const url = server.url + file.replace(/\w+$/, 'html');
    const page = await openGame(url, { viewport: { width: 900, height: 560 } });
    await rests(page, 2.75);
    await toggle(page, true);
    await pick(page, 'platform', 1.2);
    expect(await wirePixels(page)).toBe(0);
    await click(page, 'button', 'Show colliders');
    expect(await wirePixels(page)).toBeGreaterThan(20);

    await drag(page, (await find(page, 'handle', 'Move X')).point, { x: 170, y: 0 }, { steps: 1 });
    const [x] = (await placeOf(page, 'platform')) as [number];
    expect(x).toBeGreaterThan(0);
    await rests(page, 0.5);

    await pick(page, 'ball', 0);
    await drag(page, (await find(page, 'handle', 'Move Y')).point, { x: 0, y: -130 }, { release: false });
    const held = await placeOf(page, 'ball');
    await frames(page, 6);
    expect([held[1]! > 3, await placeOf(page, 'ball')]).toEqual([true, held.map((each) => expect.closeTo(each, 4))]);
    await page.mouse.up();
    await rests(page, 0.5);

    await typeInto(page, 'spinbutton', 'Position X', String(x));
    await typeInto(page, 'spinbutton', 'Position Y', '4');
    await rests(page, 2.75);
    await click(page, 'button', 'Transform');
    expect((await inspect(page)).map(({ label }) => label).join()).toContain('Type,Dynamic body,Mass,2,Friction');
    await click(page, 'button', 'Transform');
    await page.keyboard.press('F9');
    await find(page, 'status', /^Saved/);
    expect([readFileSync(join(folder.path, file), 'utf8') !== original, existsSync(overrides)]).toEqual([
      source,
      !source,
    ]);

    await page.reload();
    await started(page);
    await page.waitForFunction(`Math.abs(game.ball.position.x - ${x}) < 0.05`);
    await rests(page, 2.75);
    await frames(page, 10);
    expect(await placeOf(page, 'ball')).toEqual([x, 2.75, 0].map((each) => expect.closeTo(each, 1)));
  });
});
