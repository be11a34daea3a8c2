// A game that is shipped with its overrides file and no code for it.
import { once } from 'node:events';
import { existsSync, readFile, readFileSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { build } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import scrim, { type PluginOptions } from '../../../overlay/node/index.js';
import { folderWith } from '../../unit/maps/support.js';
import { colorAt, crateOnScreen, cratePosition, MAGENTA, useGameBrowser } from '../hosts/support.js';
import { frames } from '../support/drive.js';
import { projectRoot } from '../support/server.js';
import { filesIn } from './project.js';

const OVERRIDES = JSON.stringify({
  format: 'three-scrim-overrides',
  version: 2,
  objects: {
    '/': { 'userData.isWorld': true },
    crate: { position: [2, 0.5, 0] },
    späť: { position: [0, 3, 0] },
    Lamp: { $add: ['PointLight'], $parent: '/', position: [1, 2, 3] },
  },
  find: { Lamp: { path: '/' } },
  values: {},
});
const GAME = `import * as THREE from 'three';
const renderer = new THREE.WebGLRenderer();
renderer.setSize(innerWidth, innerHeight);
document.body.append(renderer.domElement);
const camera = new THREE.PerspectiveCamera(50, innerWidth / innerHeight);
camera.position.set(0, 0.5, 8);
const box = (name) => Object.assign(new THREE.Mesh(new THREE.BoxGeometry(), new THREE.MeshBasicMaterial({ color: 0xff00ff })), { name });
const [scene, hud, hudCamera] = [new THREE.Scene(), new THREE.Scene(), new THREE.OrthographicCamera()];
window.game = { renderer, scene, camera, hud, box, crate: box('crate') };
scene.add(game.crate);
if (location.search) renderer.render(scene, camera);
else renderer.setAnimationLoop(() => {
  renderer.autoClear = true;
  renderer.render(scene, camera);
  renderer.autoClear = false;
  renderer.render(hud, hudCamera);
});
`;
const page = (head: string, script: string) =>
  `<!doctype html><html><head><meta charset="utf-8"><link rel="icon" href="data:,">${head}</head>` +
  `<body style="margin: 0"><script type="module" src="${script}"></script></body></html>`;

const openGame = useGameBrowser();
const viewport = { width: 300, height: 200 };

function project(files: Record<string, string>) {
  const { root } = folderWith({ 'game.js': GAME, ...files });
  symlinkSync(join(projectRoot, 'node_modules'), join(root, 'node_modules'), 'junction');
  return root;
}

async function built(root: string, options: PluginOptions | undefined, outDir: string) {
  const input = join(root, 'play/index.html');
  const plugins = [options && scrim(options)];
  await build({
    root,
    base: './',
    configFile: false,
    logLevel: 'silent',
    plugins,
    build: { outDir, rolldownOptions: { input } },
  });
  return join(root, outDir);
}

async function host(folder: string) {
  const server = createServer(({ url = '' }, response) => {
    const [path] = url.split('?') as [string];
    response.setHeader('content-type', path.endsWith('.js') ? 'text/javascript' : 'text/html');
    readFile(join(folder, path), (error, bytes) => response.writeHead(error ? 404 : 200).end(bytes));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
}

const lampOf = (game: Page) =>
  game.evaluate('game.scene.children.filter((child) => child.isPointLight).map((lamp) => lamp.position.toArray())');

test('applyInBuild sets the world as it is built, and leaves alone a HUD and what has moved on', async () => {
  const root = project({ 'play/index.html': page('', '../game.js'), 'scrim.overrides.json': OVERRIDES });
  const folder = await built(root, { auto: true, source: true, applyInBuild: true }, 'dist');
  expect(Object.values(filesIn(folder)).join()).not.toMatch(/pixi/i);
  const game = await openGame(`${await host(folder)}play/index.html`, { viewport });
  await expect.poll(() => cratePosition(game)).toEqual([2, 0.5, 0]);
  expect(await game.evaluate('[game.scene.userData, game.hud.userData]')).toEqual([{ isWorld: true }, {}]);

  await game.evaluate(`game.crate.position.x = -1; void game.scene.add((game.late = game.box('späť')))`);
  await frames(game);
  expect([await game.evaluate('game.late.position.y'), await cratePosition(game)]).toEqual([3, [-1, 0.5, 0]]);
  await game.evaluate(`game.scene.remove(game.crate); void game.scene.add((game.crate = game.box('crate')))`);
  await frames(game);
  expect([await cratePosition(game), await lampOf(game)]).toEqual([[2, 0.5, 0], [[1, 2, 3]]]);
});

test('without the option or without the file the build is as it was, and a broken file fails it', async () => {
  const root = project({
    'play/index.html': page('', '../game.js'),
    'scrim.overrides.json': OVERRIDES,
    'bad.json': '{\n"a" 1}',
  });
  const plain = filesIn(await built(root, undefined, 'plain'));
  expect(filesIn(await built(root, { auto: true }, 'off'))).toEqual(plain);
  expect(filesIn(await built(root, { applyInBuild: true, overrides: 'none.json' }, 'none'))).toEqual(plain);
  await expect(built(root, { applyInBuild: true, overrides: 'bad.json' }, 'bad')).rejects.toThrow(/bad\.json:2/);
  expect(existsSync(join(root, 'bad/play'))).toBe(false);
});

test('one script tag does it with no bundler, even for a game that draws only once', async () => {
  const head = `<script src="apply.js" data-overrides="edits.json"></script>
    <script type="importmap">{ "imports": { "three": "./node_modules/three-r128/build/three.module.js" } }</script>`;
  const apply = readFileSync(join(process.env.SCRIM_BUNDLE!, 'page/apply.js'), 'utf8');
  const root = project({ 'index.html': page(head, 'game.js'), 'edits.json': OVERRIDES, 'apply.js': apply });
  const game = await openGame(`${await host(root)}index.html?once`, { viewport });
  await expect.poll(() => cratePosition(game)).toEqual([2, 0.5, 0]);
  await expect.poll(async () => colorAt(game, await crateOnScreen(game))).toEqual(MAGENTA);
  expect(await lampOf(game)).toEqual([[1, 2, 3]]);
});
