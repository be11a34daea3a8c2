// Real versions of three, Vite and webpack, in games that hold no line of Scrim, through the packed command line.
import { once } from 'node:events';
import { existsSync, readdirSync, readFile, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { clientOf } from '../../unit/maps/support.js';
import { colorAt, crateOnScreen, cratePosition, dragCrate, pickCrate } from '../hosts/support.js';
import { readOverrides, started, toggle, useGameBrowser } from '../hosts/support.js';
import { click, find, frames, inspect, typeInto } from '../support/drive.js';
import { projectRoot } from '../support/server.js';
import { install, pinned, run, startProgram, startServer, writeFiles } from './project.js';
import { command, gitUrl, inRelease, tarball } from './release.js';

const ORANGE = [255, 136, 0];
/** What every game runs, once it has `THREE`. */
const GAME = `
const renderer = new THREE.WebGLRenderer();
renderer.setPixelRatio(0.5);
renderer.setSize(innerWidth, innerHeight);
document.body.append(renderer.domElement);
const camera = new THREE.PerspectiveCamera(50, innerWidth / innerHeight);
camera.position.set(1.5, 4, 8);
camera.lookAt(0, 0.5, 0);
const crate = new THREE.Mesh(new THREE.BoxGeometry(1, 1, 1), new THREE.MeshBasicMaterial({ color: 0xff8800 }));
crate.name = 'crate';
crate.position.set(0, 0.5, 0);
const scene = new THREE.Scene().add(crate);
renderer.setAnimationLoop(() => renderer.render(scene, camera));
window.game = { renderer, scene, camera, crate, revision: THREE.REVISION };
`;
const MODULE = `import * as THREE from 'three';\n${GAME}`;
const page = (body: string, head = '') =>
  `<!doctype html>\n<meta charset="utf-8">\n<link rel="icon" href="data:,">${head}\n<body style="margin: 0">\n${body}\n`;
const importMap = (url: string) => `<script type="importmap">{ "imports": { "three": "${url}" } }</script>`;
const MODULE_PAGE = page('<script type="module" src="./game.js"></script>');
const HUT =
  '{ "asset": { "version": "2.0" }, "scenes": [{ "nodes": [0] }], "nodes": [{ "name": "Hut", "translation": [-2, 0, 0] }] }';
const LEVEL = '{ "crates": [{ "at": [0, 0.5, 0] }] }';
/** The crate's X, in code or in a level. */
const PLACE = /(?<=crate\.position\.set\(|"at": \[)[\d.]+/;
const NEWEST = pinned('three').split('.')[1]!;

const openGame = useGameBrowser();
let cli: string;
/** A second server, which stands in for a CDN and serves this checkout's packages. */
const cdn = createServer(({ url = '' }, response) => {
  response.setHeader('content-type', 'text/javascript').setHeader('access-control-allow-origin', '*');
  readFile(join(projectRoot, 'node_modules', url), (error, bytes) => response.writeHead(error ? 404 : 200).end(bytes));
});
const fromCdn = (path: string) => `http://127.0.0.1:${(cdn.address() as AddressInfo).port}/${path}`;

beforeAll(async () => {
  await once(cdn.listen(0, '127.0.0.1'), 'listening');
  cli = await command();
}, 400_000);
afterAll(() => cdn.close().closeAllConnections());

const dev = (folder: string, ...args: string[]) => startServer(folder, cli, 'dev', '--port', '0', ...args);
const namesIn = (folder: string) => readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();

/** Opens, clicks, drags, exports and reloads. The edit must land in `file`, or with none in the overrides file. */
async function editAndReload(url: string, folder: string, revision: string, file?: string) {
  const warnings: string[] = [];
  let loads = 0;
  const game = await openGame(url, {
    viewport: { width: 900, height: 540 },
    async prepare(fresh: Page) {
      fresh.on('request', (request) => request.isNavigationRequest() && loads++);
      fresh.on('console', (message) => /^THREE\b|Scrim/.test(message.text()) && warnings.push(message.text()));
    },
  });
  expect(await game.evaluate('game.revision')).toBe(revision);
  const read = () => readFileSync(join(folder, file!), 'utf8');
  const before = file && read();
  await toggle(game, true);
  await pickCrate(game);
  const [x] = await dragCrate(game);
  await game.keyboard.press('F9');
  await find(game, 'status', /Saved 1 edit/);

  const overrides = readOverrides(join(folder, 'scrim.overrides.json'));
  const written = before ? Number(PLACE.exec(read())![0]) : overrides.crate.position[0];
  expect(written).toBeCloseTo(x!, 1);
  if (before) expect([read(), overrides]).toEqual([before.replace(PLACE, `${written}`), undefined]);
  await toggle(game, false);
  expect(loads).toBe(1);
  await game.reload();
  await started(game);
  await expect.poll(() => cratePosition(game)).toEqual([written, 0.5, 0]);
  expect(warnings).toEqual([]);
  return game;
}

/** Adds a box from the palette, which the game's own renderer must draw, after a reload too. */
async function addBox(game: Page) {
  const spot = await crateOnScreen(game, [-2.5, -0.3, 0]);
  await toggle(game, true);
  await click(game, 'tab', 'Add');
  await click(game, 'button', 'Box');
  await game.mouse.click(spot.x, spot.y);
  await game.keyboard.press('F9');
  await find(game, 'status', /Saved/);
  await game.reload();
  await started(game);
  await expect.poll(() => game.evaluate('game.scene.children.length')).toBe(2);
  await game.evaluate('game.scene.background = game.crate.material.color.clone().setHex(0x0000ff)');
  await frames(game);
  expect(await colorAt(game, { x: spot.x, y: spot.y - 8 })).not.toEqual([0, 0, 255]);
  expect(await colorAt(game, await crateOnScreen(game))).toEqual(ORANGE);
}

describe('with no bundler', () => {
  const vendored = readFileSync(join(projectRoot, 'node_modules/three-r128/build/three.min.js'), 'utf8');
  test.each([
    {
      name: 'r113 from a CDN by a script tag, and an inline script',
      files: () => ({
        'index.html': page(`<script src="${fromCdn('three-r113/build/three.js')}"></script>\n<script>${GAME}</script>`),
      }),
      revision: '113',
      file: 'index.html',
    },
    {
      name: 'r128 from the folder by a script tag, and a classic script',
      files: () => ({
        'index.html': page('<script src="lib/three.min.js"></script>\n<script src="game.js"></script>'),
        'lib/three.min.js': vendored,
        'game.js': GAME,
      }),
      revision: '128',
      file: 'game.js',
    },
    {
      name: 'r150 by an import map',
      files: () => ({
        'index.html': page(
          '<script type="module" src="game.js"></script>',
          importMap(fromCdn('three-r150/build/three.module.js')),
        ),
        'game.js': MODULE,
      }),
      revision: '150',
      file: 'game.js',
    },
    {
      name: 'the newest by a CDN import in an inline module',
      files: () => ({
        'index.html': page(
          `<script type="module">${MODULE.replace('three', fromCdn('three/build/three.module.js'))}</script>`,
        ),
      }),
      revision: NEWEST,
      file: 'index.html',
    },
  ])('three $name', async ({ files, revision, file }) => {
    const folder = writeFiles(inRelease(`plain-${revision}`), files());
    const game = await editAndReload((await dev(folder)).url, folder, revision, file);
    if (revision === '113' || revision === '150') await addBox(game);
  });

  test('a page that never draws is told of, in the terminal and at the key', async () => {
    const folder = writeFiles(inRelease('menu'), { 'index.html': page('<script>window.game = {};</script>') });
    const server = await dev(folder, '--no-source');
    const game = await openGame(server.url);
    await game.keyboard.press('Backquote');
    expect(await game.getByRole('alert').textContent()).toContain('has not started three.js');
    await expect.poll(server.log).toMatch(/three\.js has not been seen on \/\. If the game has a start screen/);
  });
});

describe.each([
  { vite: 'vite@4.5.14', three: 'three@0.128.0', type: 'commonjs' },
  { vite: 'vite@5.4.21', three: 'three@0.160.0', type: 'commonjs' },
  { vite: pinned('vite'), three: pinned('three'), type: 'module' },
])('$vite and $three in a $type project', ({ vite, three, type }) => {
  const [folder, revision] = [inRelease(vite), three.split('.')[1]!];
  const files = {
    'package.json': JSON.stringify({ private: true, type, scripts: { dev: 'vite' } }),
    'vite.config.js': "export default { base: '/play/' };",
    'index.html': MODULE_PAGE,
    'game.js': MODULE,
  };
  beforeAll(() => install(folder, files, vite, three), 200_000);

  test('the command runs it on its own Vite, and adds nothing until F9', async () => {
    const before = namesIn(folder);
    const { url, log } = await dev(folder);
    expect([url, log()]).toEqual([expect.stringMatching(/\/play\/$/), expect.stringContaining(vite.split('@')[1]!)]);
    await editAndReload(url, folder, revision, 'game.js');
    expect(namesIn(folder)).toEqual(before);
  });

  // The tests of the package cover the plugin on the newest Vite.
  test.skipIf(type === 'module')('npm installs the package unforced, and the plugin keeps its guards', async () => {
    const config = "import scrim from 'three-scrim/vite';\nexport default { plugins: [scrim({ auto: true })] };";
    await install(folder, { 'game.js': MODULE, 'vite.config.js': config }, await tarball());
    const { url } = await startServer(folder, 'node_modules/vite/bin/vite.js', '--host', '127.0.0.1', '--port', '0');
    await editAndReload(url, folder, revision);

    const { post } = await clientOf(Number(new URL(url).port));
    const name = { path: 'scrim.overrides.json' };
    expect((await post('read', name)).status).toBe(200);
    for (const headers of [
      { origin: 'http://localhost:1' },
      { host: 'elsewhere.example', origin: 'http://elsewhere.example' },
      { 'x-scrim-token': undefined },
    ]) {
      const { status, headers: answered } = await post('read', name, headers);
      expect([status, answered['access-control-allow-origin']]).toEqual([403, undefined]);
    }
  });
});

test("webpack's own server runs behind the proxy, its socket still reloads the page, and a model is edited in its file", async () => {
  const folder = inRelease('webpack');
  const files = {
    'package.json': '{ "private": true }',
    // Watching `public` would reload the page at the last export, and a page that is closed as it reloads can hang.
    'webpack.config.js':
      "module.exports = { mode: 'development', devtool: false, devServer: { hot: false, static: { watch: false }, client: { webSocketURL: 'auto://0.0.0.0:0/ws' } } };",
    'public/index.html': page('<script src="main.js"></script>'),
    'public/hut.gltf': HUT,
    'src/index.js': MODULE,
  };
  await install(folder, files, 'webpack@5.114.1', 'webpack-cli@7.3.3', 'webpack-dev-server@5.2.7', 'three@0.160.0');
  const webpack = await startServer(folder, 'node_modules/webpack/bin/webpack.js', 'serve', '--host', '127.0.0.1');
  const game = await editAndReload((await dev(folder, '--proxy', webpack.url)).url, folder, '160');

  const loadsModel = `import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
    new GLTFLoader().load('hut.gltf', (gltf) => scene.add((window.hut = gltf.scene)));`;
  writeFileSync(join(folder, 'src/index.js'), MODULE + loadsModel);
  await game.waitForFunction('window.hut');
  await toggle(game, true);
  await game.evaluate('overlay.select(hut.children[0])');
  await expect.poll(async () => JSON.stringify(await inspect(game))).toContain('hut.gltf');
  await typeInto(game, 'spinbutton', 'Position X', '-3');
  await game.keyboard.press('F9');
  await expect.poll(() => readFileSync(join(folder, 'public/hut.gltf'), 'utf8')).toBe(HUT.replace('[-2,', '[-3,'));
}, 200_000);

test('npx runs the command from a git URL, and a fetched level needs no --maps', async () => {
  const files = {
    'index.html': page(
      '<script type="module" src="game.js"></script>',
      importMap(fromCdn('three-oldest/build/three.module.js')),
    ),
    'game.js': `const level = await (await fetch('level.json')).json();\n${MODULE.replace('0, 0.5, 0);\nconst scene', '...level.crates[0].at);\nconst scene')}`,
    'level.json': LEVEL,
  };
  const folder = writeFiles(inRelease('npx'), files);
  const installs = join((await run(folder, 'npm', 'config', 'get', 'cache')).trim(), '_npx');
  // npx keeps what it installs, and this URL is never used again.
  onTestFinished(() => {
    for (const name of readdirSync(installs)) {
      const manifest = join(installs, name, 'package.json');
      const isOurs = existsSync(manifest) && readFileSync(manifest, 'utf8').includes(inRelease('source'));
      if (isOurs) rmSync(join(installs, name), { recursive: true });
    }
  });
  const { url } = await startProgram(folder, 'npx', '--yes', await gitUrl(), 'dev', '--port', '0');
  await editAndReload(url, folder, '160', 'level.json');
}, 400_000);
