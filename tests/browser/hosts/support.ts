// The test games get the built package, and most of them hold no line of Scrim.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import type { Page } from 'playwright-core';
import { createServer, type ViteDevServer } from 'vite';
import { afterAll, beforeAll, beforeEach, expect } from 'vitest';
import scrim, { type PluginOptions } from '../../../overlay/node/index.js';
import { useBrowser, type PageOptions } from '../support/browser.js';
import { bundleAliases, noSourceMaps } from '../support/bundled.js';
import { dismissToasts, drag, find, frames, type Point } from '../support/drive.js';
import { projectRoot, scratchFolder } from '../support/server.js';

export const MAGENTA = [255, 0, 255];
export const RED = [255, 0, 0];
/** The element that really has the pointer lock. While Scrim is open, `document` tells the game another. */
export const REAL_LOCK = `Reflect.get(Document.prototype, 'pointerLockElement', document)`;

/** Serves the test games. `plugin: false` leaves Scrim's plugin out, and `three` names the package to use for it. */
export function useGames({ plugin = {} as PluginOptions | false, three = 'three', entries = ['*.html'] } = {}) {
  const scratch = scratchFolder();
  const overridesPath = join(scratch.path, 'scrim.overrides.json');
  let server: ViteDevServer;
  beforeAll(async () => {
    server = await createServer({
      configFile: false,
      root: join(projectRoot, 'tests/browser/hosts/games'),
      cacheDir: join(scratch.path, 'cache'),
      logLevel: 'error',
      plugins: [noSourceMaps, plugin && scrim({ ...plugin, overrides: overridesPath })],
      resolve: { alias: [...bundleAliases, { find: 'three', replacement: three }] },
      optimizeDeps: { entries, exclude: ['three-scrim'] },
      server: { host: '127.0.0.1', port: 0, forwardConsole: false, fs: { allow: [projectRoot, scratch.path] } },
    });
    await server.listen();
  });
  beforeEach(() => rmSync(overridesPath, { force: true }));
  afterAll(async () => {
    await server.close();
    scratch.remove();
  });
  return {
    url: (name: string) => server.resolvedUrls!.local[0] + name.replace(/^\w+/, '$&.html'),
    overrides: () => readOverrides(overridesPath),
  };
}

export function readOverrides(path: string) {
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')).objects : undefined;
}

/** Like `useBrowser`, for games that do not hand their overlay out. It waits for `window.game`. */
export function useGameBrowser(args?: string[]) {
  const openPage = useBrowser(args);
  return async function openGame(url: string, { prepare, ...options }: PageOptions = {}) {
    const page = await openPage(url, {
      ...options,
      async prepare(fresh) {
        await fresh.addInitScript(() => {
          Object.defineProperty(window, 'overlay', { get: () => window[Symbol.for('three-scrim.overlay')] });
        });
        await prepare?.(fresh);
      },
    });
    await started(page);
    return page;
  };
}

export async function started(page: Page) {
  await page.waitForFunction('window.game', null, { polling: 50 });
  await frames(page);
}

/** Loads the package into a game that is already running. From then on the page has `attachToGame(options?)`. */
export async function loadScrim(page: Page) {
  await page.evaluate(`import('/@id/three-scrim').then(({ attach }) => {
    window.attachToGame = (options) => attach({ renderer: game.renderer, scene: game.scene, camera: game.camera, ...options });
  })`);
}

export async function attachLate(page: Page, options = '') {
  await loadScrim(page);
  await page.evaluate(`void attachToGame(${options})`);
}

export async function toggle(page: Page, isOpen: boolean) {
  await page.keyboard.press('Backquote');
  await frames(page);
  expect(await page.evaluate('overlay.isOpen')).toBe(isOpen);
}

/** Where the game draws a point near the crate's centre, worked out with no help from Scrim. */
export function crateOnScreen(page: Page, offset = [0, 0, 0]): Promise<Point> {
  return page.evaluate((by) => {
    const { crate, camera, renderer, part = { x: 0, y: 0, width: 1, height: 1 } } = (window as any).game;
    const { x, y } = crate.position.clone().fromArray(by).add(crate.position).project(camera);
    const canvas = renderer.domElement.getBoundingClientRect();
    return {
      x: canvas.x + canvas.width * (part.x + (part.width * (x + 1)) / 2),
      y: canvas.y + canvas.height * (part.y + (part.height * (1 - y)) / 2),
    };
  }, offset);
}

export function cratePosition(page: Page): Promise<number[]> {
  return page.evaluate('game.crate.position.toArray()');
}

export async function colorAt(page: Page, { x, y }: Point) {
  return Array.from(decode(await page.screenshot({ clip: { x, y, width: 1, height: 1 } })).data).slice(0, 3);
}

export async function pickCrate(page: Page) {
  const { x, y } = await crateOnScreen(page);
  await dismissToasts(page);
  await page.mouse.click(x, y);
  await expect.poll(() => page.evaluate('overlay.selection.map((object) => object === game.crate)')).toEqual([true]);
}

/** Drags the crate's X arrow to the right, and gives the crate's new position. */
export async function dragCrate(page: Page) {
  const { point } = await find(page, 'handle', 'Move X');
  const [centre, along] = [await crateOnScreen(page), await crateOnScreen(page, [1, 0, 0])];
  const slope = (along.y - centre.y) / (along.x - centre.x);
  expect(Math.abs(centre.y + slope * (point.x - centre.x) - point.y), 'pixels off the axis').toBeLessThan(1);
  // How far along the axis the grabbed point is. Perspective bends the first guess.
  let reach = 1;
  for (let round = 0; round < 4; round++)
    reach *= (point.x - centre.x) / ((await crateOnScreen(page, [reach, 0, 0])).x - centre.x);
  await drag(page, point, { x: 100, y: 100 * slope });
  const position = await cratePosition(page);
  const grabbed = await crateOnScreen(page, [reach, 0, 0]);
  expect(Math.abs(grabbed.x - point.x - 100), 'pixels from the pointer').toBeLessThan(1.5);
  expect(position.slice(1)).toEqual([0.5, 0]);
  return position;
}

/** The main job, by keys and mouse: open, pick, drag, undo, redo, export and close. Gives the exported position. */
export async function editCrate(page: Page, overrides: () => any, color = MAGENTA) {
  const home = await crateOnScreen(page);
  await toggle(page, true);
  await pickCrate(page);
  const moved = await dragCrate(page);
  await page.keyboard.press('ControlOrMeta+z');
  expect(await cratePosition(page)).toEqual([0, 0.5, 0]);
  await page.keyboard.press('ControlOrMeta+Shift+z');
  expect(await cratePosition(page)).toEqual(moved);
  await page.keyboard.press('F9');
  await expect.poll(overrides).toEqual({ crate: { position: [expect.closeTo(moved[0]!, 2), 0.5, 0] } });
  await toggle(page, false);
  await expect.poll(async () => colorAt(page, await crateOnScreen(page))).toEqual(color);
  expect(await colorAt(page, home)).not.toEqual(color);
  return overrides().crate.position as number[];
}
