import { copyFileSync, readFile, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { transform } from 'esbuild';
import type { Page } from 'playwright-core';
import { publint } from 'publint';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import {
  cratePosition,
  dragCrate,
  editCrate,
  pickCrate,
  readOverrides,
  started,
  toggle,
  useGameBrowser,
} from '../hosts/support.js';
import { find } from '../support/drive.js';
import { projectRoot, scratchFolder } from '../support/server.js';
import { filesIn, makeGame, oldest, pinned, run, startServer } from './project.js';
import { tarball } from './release.js';

const VITE = 'node_modules/vite/bin/vite.js';
const SERVE = [VITE, '--host', '127.0.0.1', '--port', '0'];

const openGame = useGameBrowser();
const scratch = scratchFolder();
const [newest, older] = [join(scratch.path, 'newest'), join(scratch.path, 'older')];
const installed = join(newest, 'node_modules/three-scrim');

beforeAll(async () => {
  const packed = await tarball();
  await Promise.all([
    makeGame(newest, packed, ...['vite', 'three', '@types/three', '@types/node', 'esbuild'].map(pinned)),
    makeGame(older, packed, ...['vite', 'three'].map(oldest), '@types/three@0.160.0', pinned('@types/node')),
  ]);
}, 400_000);
afterAll(() => scratch.remove());

/** Opens a page on a server that has never run, and counts its loads. */
async function firstStart(game: string, path: string, ...args: string[]) {
  for (const name of ['node_modules/.vite', 'scrim.overrides.json'])
    rmSync(join(game, name), { recursive: true, force: true });
  const server = await startServer(game, ...SERVE, ...args);
  let loads = 0;
  const prepare = async (fresh: Page) => fresh.on('request', (request) => request.isNavigationRequest() && loads++);
  const page = await openGame(server.url + path, { prepare });
  const expectNoReload = () => {
    expect(server.log()).not.toMatch(/optimized|reload|error|warn|failed/i);
    expect(loads).toBe(1);
  };
  return { page, expectNoReload };
}

describe.each([
  ['on the newest Vite and three', newest],
  ['on the oldest Vite and three', older],
])('%s', (_, game) => {
  test('a game type-checks', async () => {
    // The oldest Vite's own types need these settings, which its templates have.
    const flags = game === older ? ['--skipLibCheck', '--module', 'esnext', '--moduleResolution', 'bundler'] : [];
    expect(await run(game, join(projectRoot, 'node_modules/.bin/tsc'), ...flags)).toBe('');
  });

  test('an edit reaches the map file, and neither the first start nor the save reloads the page', async () => {
    const { page, expectNoReload } = await firstStart(game, '');
    await page.waitForFunction('document.title === "Bound"');
    const level = () => readFileSync(join(game, 'public/level.json'), 'utf8');
    const before = level();
    await toggle(page, true);
    await pickCrate(page);
    const [x] = await dragCrate(page);
    await page.keyboard.press('F9');
    await find(page, 'status', /Saved 1 edit/);
    const [written] = JSON.parse(level()).crates[0].position;
    expect(written).toBeCloseTo(x!, 2);
    expect(level()).toBe(before.replace('[0,', `[${written},`));
    await toggle(page, false);
    expectNoReload();
  });

  test('an untouched game is edited under a base path with HMR off, and a reload keeps the edit', async () => {
    const { page, expectNoReload } = await firstStart(game, 'untouched.html', '--mode', 'auto');
    expect(page.url()).toContain('/arcade/');
    const exported = await editCrate(page, () => readOverrides(join(game, 'scrim.overrides.json')));
    expectNoReload();
    await page.reload();
    await started(page);
    await expect.poll(() => cratePosition(page)).toEqual(exported);
  });

  test('a production build is the same to the byte as one of the game without Scrim', async () => {
    await run(game, process.execPath, VITE, 'build', '--mode', 'auto', '--base', '/', '--outDir', 'with');
    const main = join(game, 'src/main.ts');
    const code = readFileSync(main, 'utf8');
    onTestFinished(() => writeFileSync(main, code));
    writeFileSync(main, code.slice(0, code.indexOf('const player')));
    writeFileSync(join(game, 'plain.config.js'), "export default { build: { target: 'es2022' } };");
    await run(game, process.execPath, VITE, 'build', '--config', 'plain.config.js', '--outDir', 'without');
    const [built, plain] = [filesIn(join(game, 'with')), filesIn(join(game, 'without'))];
    expect(Object.keys(built)).toEqual(Object.keys(plain));
    for (const [name, text] of Object.entries(built)) expect(text === plain[name], name).toBe(true);
  });
});

test('publint has nothing to say of the tarball', async () => {
  const { messages } = await publint({ pack: { tarball: new Uint8Array(readFileSync(await tarball())).buffer } });
  expect(messages).toEqual([]);
});

test('bundled libraries keep their licences, and the files that hold them say where', () => {
  const notices = readFileSync(join(installed, 'dist/THIRD-PARTY-NOTICES.md'), 'utf8');
  for (const name of ['@pixi/core', '@pixi/mesh-extras', 'hotkeys-js', 'jsonc-parser', 'lucide', 'three-mesh-bvh']) {
    const section = notices.split('\n## ').find((text) => text.startsWith(`${name} `));
    expect(section, name).toMatch(/Copyright/i);
  }
  for (const name of ['index.js', 'three-scrim.js']) {
    expect(readFileSync(join(installed, 'dist', name), 'utf8')).toMatch(/^\/\*!.*THIRD-PARTY-NOTICES/);
  }
  expect(readFileSync(join(installed, 'LICENSE'), 'utf8')).toContain('MIT');
});

test('importing it in Node does nothing, and attach() there says why it cannot work', async () => {
  const script = `
    await import('three');
    const state = () => JSON.stringify([Reflect.ownKeys(globalThis).map(String), process.getActiveResourcesInfo().filter((name) => name === 'Timeout')]);
    const before = state();
    const { attach } = await import('three-scrim');
    await Promise.all([import('three-scrim/world'), import('three-scrim/vite')]);
    console.log(state() === before);
    try { attach({ auto: true }); } catch (error) { console.log(error.message); }`;
  expect(await run(newest, process.execPath, '--input-type=module', '-e', script)).toMatch(/^true\n.*needs a browser/);
});

test('with esbuild, the middleware takes the export and the shipped game holds none of the overlay', async () => {
  rmSync(join(newest, 'scrim.overrides.json'), { force: true });
  const page = await openGame((await startServer(newest, 'esbuild.js')).url);
  await editCrate(page, () => readOverrides(join(newest, 'scrim.overrides.json')));
  await run(newest, process.execPath, 'esbuild.js', '--ship');
  const shipped = readFileSync(join(newest, 'www/bundled.js'), 'utf8');
  expect([/WebGLRenderer/.test(shipped), /scrim|pixi/i.test(shipped)]).toEqual([true, false]);
});

test('a page with an import map and a plain file server needs one file, and downloads its edits', async () => {
  copyFileSync(join(installed, 'dist/three-scrim.js'), join(newest, 'three-scrim.js'));
  const { code } = await transform(readFileSync(join(newest, 'src/game.ts'), 'utf8'), { loader: 'ts' });
  writeFileSync(join(newest, 'www/game.js'), code);
  const server = createServer(({ url = '' }, response) => {
    response.setHeader('content-type', url.endsWith('.js') ? 'text/javascript' : 'text/html');
    readFile(join(newest, url), (error, bytes) => response.writeHead(error ? 404 : 200).end(bytes));
  });
  await new Promise<void>((listening) => server.listen(0, '127.0.0.1', listening));
  onTestFinished(() => void server.close());

  // A browser that can write to a chosen file would ask for one, in a dialog that no test can answer.
  const page = await openGame(`http://127.0.0.1:${(server.address() as AddressInfo).port}/import-map.html`, {
    prepare: (fresh) => fresh.addInitScript('delete window.showOpenFilePicker; delete window.showSaveFilePicker'),
  });
  const saved = join(scratch.path, 'download.json');
  page.on('download', (download) => void download.saveAs(saved));
  await editCrate(page, () => readOverrides(saved));
  // Attached before the game's scripts, it needs no plugin to come before their listeners.
  expect(await page.evaluate('game.shots')).toEqual([]);
});
