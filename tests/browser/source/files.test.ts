import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import scrim from 'three-scrim/vite';
import { createServer } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { expectText, positionOf, reload, run, select, setNumber, showChanges } from '../maps/support.js';
import { useBrowser } from '../support/browser.js';
import { bundleAliases, noSourceMaps } from '../support/bundled.js';
import { click, frames, typeInto } from '../support/drive.js';
import { projectRoot, scratchFolder } from '../support/server.js';

const openPage = useBrowser();

const pageWith = (script: string) =>
  `<!doctype html><link rel="icon" href="data:,"><body style="margin: 0"><div id="root" style="height: 100vh"></div>\n${script}`;

const YARD = `import * as THREE from 'three';
import { attach } from 'three-scrim';

const scene = new THREE.Scene();
const camera = new THREE.PerspectiveCamera(50, innerWidth / innerHeight);
camera.position.set(0, 9, 16);
camera.lookAt(0, 0, 0);
const renderer = new THREE.WebGLRenderer();
renderer.setSize(innerWidth, innerHeight);
document.querySelector('#root').append(renderer.domElement);

const solids = [];
const solid = (x, z) => solids.push({ x, z });
function slab(name, x, z) {
  const mesh = new THREE.Mesh(new THREE.BoxGeometry(), new THREE.MeshNormalMaterial());
  mesh.name = name;
  mesh.position.set(x, 0.5, z);
  scene.add(mesh);
}
slab('Well', -2.5, 3);
solid(-2.5, 3);
slab('Gate', 2, -4);
const POSTS = 2;
for (let i = 0; i < POSTS; i++) slab('Post' + i, i * 2, -8);

renderer.render(scene, camera);
Object.assign(window, { scene, solids, overlay: attach({ renderer, scene, camera }) });
overlay.open();
`;

const FIBER = `import { Canvas } from '@react-three/fiber';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { attach } from 'three-scrim';

const Crate = ({ name, at }) => (
  <mesh name={name} position={at}>
    <boxGeometry />
    <meshNormalMaterial />
  </mesh>
);
function start({ gl, scene, camera }) {
  Object.assign(window, { scene, overlay: attach({ renderer: gl, scene, camera }) });
  overlay.open();
}
createRoot(document.querySelector('#root')).render(
  <StrictMode>
    <Canvas frameloop="demand" onCreated={start}>
      <Crate name="Low" at={[-2, 0, 0]} />
      <Crate name="High" at={[0, 2, 0]} />
    </Canvas>
  </StrictMode>,
);
`;

/** Serves a project whose first file is the one that the test edits. */
async function openGame(files: Record<string, string>, include = ['three']) {
  const { path: root, remove } = scratchFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(root, name), text);
  symlinkSync(join(projectRoot, 'node_modules'), join(root, 'node_modules'), 'junction');
  const server = await createServer({
    root,
    configFile: false,
    cacheDir: join(root, '.vite'),
    logLevel: 'error',
    plugins: [scrim({ source: true }), noSourceMaps],
    resolve: { alias: bundleAliases },
    optimizeDeps: { include, noDiscovery: true },
    server: { host: '127.0.0.1', port: 0, forwardConsole: false, fs: { allow: [root, projectRoot] } },
  });
  onTestFinished(() => server.close().then(remove));
  await server.listen();
  const page = await openPage(server.resolvedUrls!.local[0]!);
  await run(page, 'window.isFirstLoad = true');
  const file = join(root, Object.keys(files)[0]!);
  return {
    page,
    read: () => readFileSync(file, 'utf8'),
    write: (text: string) => writeFileSync(file, text),
    isFirstLoad: () => run(page, 'window.isFirstLoad === true').catch(() => 'loading'),
  };
}

test('a script inside the page takes a copy, a deletion and their undo, and the game runs on', async () => {
  const html = pageWith(`<script type="module">\n${YARD}</script>\n`).replaceAll('\n', '\r\n');
  const { page, read, isFirstLoad } = await openGame({ 'index.html': html });
  await select(page, 'Well');
  await page.keyboard.press('ControlOrMeta+d');
  await expect.poll(() => run(page, 'scene.children.length')).toBe(5);
  await typeInto(page, 'spinbutton', 'Position X', '4');
  await select(page, 'Gate');
  await page.keyboard.press('Delete');
  await showChanges(page);
  await expectText(page, '+ solid(4, 3);');
  await page.keyboard.press('F9');
  await expect.poll(read).toBe(html.replace("slab('Gate', 2, -4);", "slab('Well', 4, 3);\r\nsolid(4, 3);"));

  for (let step = 0; step < 3; step++) await page.keyboard.press('ControlOrMeta+z');
  await page.keyboard.press('F9');
  await expect.poll(read).toBe(html);
  await frames(page, 10);
  expect(await isFirstLoad()).toBe(true);
});

test('a literal that is changed in a text editor is live, clashes or reloads', async () => {
  const script = '<script type="module" src="/yard.js"></script>';
  const { page, read, write, isFirstLoad } = await openGame({ 'yard.js': YARD, 'index.html': pageWith(script) });
  await setNumber(page, 'Gate', 'Position X', 5);
  write(YARD.replaceAll('-2.5', '-6').replace("'Gate', 2", "'Gate', 7"));
  await expect.poll(() => positionOf(page, 'Well')).toEqual([-6, 0.5, 3]);
  expect(await run(page, 'solids')).toEqual([{ x: -6, z: 3 }]);
  await expectText(page, 'the value was changed on disk too');
  await click(page, 'button', 'Theirs');
  expect([await positionOf(page, 'Gate'), await isFirstLoad()]).toEqual([[7, 0.5, -4], true]);

  write(read().replace('POSTS = 2', 'POSTS = 3'));
  await expect.poll(isFirstLoad).toBe(false);
  await expect.poll(() => positionOf(page, 'Post2').catch(() => {})).toEqual([4, 0.5, -8]);
});

test('a JSX element is copied and deleted', async () => {
  const { page, read } = await openGame(
    { 'game.jsx': FIBER, 'index.html': pageWith('<script type="module" src="/game.jsx"></script>') },
    ['three', 'react', 'react/jsx-dev-runtime', 'react-dom/client', '@react-three/fiber'],
  );
  await expect.poll(() => positionOf(page, 'High')).toEqual([0, 2, 0]);
  await select(page, 'Low');
  await page.keyboard.press('ControlOrMeta+d');
  await expect.poll(() => run(page, 'scene.children.length')).toBe(3);
  await typeInto(page, 'spinbutton', 'Position X', '2');
  await select(page, 'High');
  await page.keyboard.press('Delete');
  await expect.poll(() => run(page, 'scene.children.length')).toBe(2);
  await page.keyboard.press('F9');
  await expect.poll(read).toBe(FIBER.replace('"High" at={[0, 2, 0]}', '"Low" at={[2, 0, 0]}'));
});

test('a turn that the code never gave becomes a line, which the next load shows', async () => {
  const yard = YARD.replace('  scene.add(mesh);\n', '$&  return mesh;\n').replace("slab('Gate'", 'const gate = $&');
  const script = '<script type="module" src="/yard.js"></script>';
  const { page, read, isFirstLoad } = await openGame({ 'yard.js': yard, 'index.html': pageWith(script) });
  await setNumber(page, 'Gate', 'Rotation Y', 45);
  await showChanges(page);
  await expectText(page, '+ gate.rotation.y = Math.PI / 4;');
  await page.keyboard.press('F9');
  await expect.poll(read).toBe(yard.replace('2, -4);\n', '$&gate.rotation.y = Math.PI / 4;\n'));
  expect(await isFirstLoad()).toBe(true);
  await reload(page);
  expect(await run(page, "scene.getObjectByName('Gate').rotation.y")).toBe(Math.PI / 4);
});
