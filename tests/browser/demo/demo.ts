import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { Page } from 'playwright-core';
import { vi } from 'vitest';
import { frames } from '../support/drive.js';
import { projectRoot, scratchFolder, serve } from '../support/server.js';

export const DEMO_LEVELS = join(projectRoot, 'game-demo/levels');
export const viewport = { width: 900, height: 540 };
/** Room for the editor's panels, in a quarter of the pixels. */
export const smallScreen = { viewport, deviceScaleFactor: 0.5 };

/** Runs what `npm start -- MAP` runs, which serves the overlay from its source. */
export async function npmStart(map: string, overrides: string) {
  const server = spawn(process.execPath, ['scripts/start.js', map, '--overrides', overrides, '--port', '0'], {
    cwd: projectRoot,
    env: { ...process.env, NODE_ENV: 'development' },
  });
  const exited = once(server, 'exit');
  let output = '';
  const url = await new Promise<string>((resolve, reject) => {
    server.stderr.on('data', (text) => (output += text));
    server.stdout.on('data', (text) => {
      const found = /http:\S+\//.exec(stripVTControlCharacters((output += text)));
      if (found) resolve(found[0]);
    });
    void exited.then(() => reject(new Error(`The demo did not start:\n${output}`)));
  });
  const close = async () => {
    server.kill();
    await exited;
  };
  return { url, close };
}

/** Serves the same demo with the bundled overlay, which loads in a third of the time. */
async function serveBundled(map: string, overrides: string) {
  vi.stubEnv('SCRIM_DEMO_MAP', map);
  vi.stubEnv('SCRIM_DEMO_OVERRIDES', overrides);
  const config = { configFile: join(projectRoot, 'vite.config.ts'), cacheDir: join(projectRoot, '.cache/vite-demo') };
  return serve(config).finally(() => vi.unstubAllEnvs());
}

/** Serves the demo on a copy of the folder that holds the map. */
export async function startDemo(
  folder: string,
  map: string,
  { prepare = (_copy: string) => {}, start = serveBundled as typeof npmStart } = {},
) {
  const copy = scratchFolder(folder);
  prepare(copy.path);
  const { url, close } = await start(join(copy.path, map), join(copy.path, 'overrides.json'));
  const stop = async () => {
    await close();
    copy.remove();
  };
  return { url, file: (name = map) => join(copy.path, name), stop };
}

/** Evaluates an expression in the page, where `game` and `overlay` are globals. */
export function read(page: Page, expression: string): Promise<any> {
  return page.evaluate(expression);
}

export async function until(page: Page, condition: string) {
  await page.waitForFunction(condition, null, { timeout: 40_000 });
}

/** Puts the player somewhere, as a level's start does. */
export async function dropPlayer(page: Page, [x, y, z]: readonly number[]) {
  await read(page, `game.respawn(game.player.body.position.clone().set(${x}, ${y}, ${z}))`);
  await frames(page);
}

/** Where a point of the world shows through the game's camera. */
export function onScreen(page: Page, [x, y, z]: readonly number[]) {
  return read(
    page,
    `(({ x, y }) => ({ x: (x + 1) / 2 * innerWidth, y: (1 - y) / 2 * innerHeight }))(
      game.player.body.position.clone().set(${x}, ${y}, ${z}).project(game.chase.camera))`,
  );
}

/** The words that differ between two texts, which must have the same spacing and punctuation. */
export function changedWords(before: string, after: string) {
  const [old, now] = [before, after].map((text) => text.split(/([\s,;[\]]+)/)) as [string[], string[]];
  if (old.length !== now.length) throw new Error(`The file has ${now.length} pieces, and had ${old.length}`);
  return old.flatMap((word, index) => (word === now[index] ? [] : [[word, now[index]!]]));
}
