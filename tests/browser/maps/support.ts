import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import scrim, { scrimMiddleware } from 'three-scrim/vite';
import type { Plugin } from 'vite';
import { afterAll, beforeAll, expect } from 'vitest';
import { points } from '../../fixtures/points-format.js';
import { useBrowser, type PageOptions } from '../support/browser.js';
import { frames, inspect, typeInto } from '../support/drive.js';
import { projectRoot, scratchFolder, serve } from '../support/server.js';

export const YARD = `{
  "crates": [
    { "name": "Low", "position": [-2.50, 0, 0], "hp": 3, "color": "#f80" },
    { "name": "High", "position": [0, 1.0, 0], "hp": 3, "color": "#f80" }
  ],
  "coins": [[2, 1, 2]]
}
`;

/** Serves the test page for one test file. The function it returns gives each test a level of its own. */
export function useYard({ hasPlugin = true } = {}) {
  const openPage = useBrowser();
  const scratch = scratchFolder();
  const overrides = join(scratch.path, 'scrim.overrides.json');
  let server: Awaited<ReturnType<typeof serve>>;
  let count = 0;
  const files = { maps: [`${scratch.path}/*/*.{json,gltf,world,pts}`], overrides, formats: [points] };
  let middleware = scrimMiddleware({ ...files, endpoint: '/edit' });
  const restart = () => void (middleware = scrimMiddleware({ ...files, endpoint: '/edit' }));
  beforeAll(async () => {
    const host: Plugin = {
      name: 'host',
      configureServer: ({ middlewares }) => void middlewares.use((...args) => middleware(...args)),
    };
    const plugins = [hasPlugin ? scrim(files) : host];
    server = await serve({ plugins, server: { fs: { allow: [projectRoot, scratch.path] } } });
  });
  afterAll(async () => {
    await server.close();
    scratch.remove();
  });

  return async function openYard({ query = '', ...options }: PageOptions & { query?: string } = {}) {
    const folder = join(scratch.path, `level${count++}`);
    const file = join(folder, 'yard.json');
    mkdirSync(folder);
    writeFileSync(file, YARD);
    const page = await openPage(`${server.url}/tests/browser/pages/maps.html?folder=${folder}${query}`, options);
    const read = (path = file) => readFileSync(path, 'utf8');
    return { page, folder, file, overrides, restart, read, write: (text: string) => writeFileSync(file, text) };
  };
}

export const run = <Result>(page: Page, code: string) => page.evaluate(code) as Promise<Result>;
export const positionOf = (page: Page, name: string) =>
  run<number[] | undefined>(page, `scene.getObjectByName('${name}')?.position.toArray()`);

export async function select(page: Page, name: string) {
  await run(page, `overlay.select([scene.getObjectByName('${name}')])`);
  await frames(page);
}

/** Selects an object and types one of its numbers into the inspector. */
export async function setNumber(page: Page, name: string, label: string, value: number) {
  await select(page, name);
  await typeInto(page, 'spinbutton', label, String(value));
}

/** Waits until some text on screen holds these words. */
export function expectText(page: Page, words: string) {
  return expect
    .poll(async () => (await inspect(page)).map(({ label, value }) => `${label} ${value ?? ''}`).join('\n'))
    .toContain(words);
}

export const showChanges = (page: Page) =>
  run(page, `overlay.panels.find(({ title }) => title === 'Changes').isOpen = true`);

export async function reload(page: Page) {
  await page.reload();
  await page.waitForFunction(() => 'overlay' in window);
}
