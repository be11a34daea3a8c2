// Files that the game fetches, and components, with no line of glue.
import { readFileSync } from 'node:fs';
import * as THREE from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { expect, test, vi } from 'vitest';
import { level, serveGame } from './game.js';

const realFetch = fetch;

/** Starts a server whose files the game can fetch from `http://localhost/`. */
async function serveFetched(code: string, files: Record<string, string>) {
  const server = await serveGame({ 'main.js': level(code), ...files }, { packages: { loaders: { GLTFLoader } } });
  vi.stubGlobal('ProgressEvent', Event);
  vi.stubGlobal('fetch', async (request: string | Request) => {
    const url = typeof request === 'string' ? request : request.url;
    if (url.startsWith('data:')) return realFetch(url);
    return Object.defineProperty(new Response(server.read(new URL(url).pathname)), 'url', { value: url });
  });
  return server;
}

const TOWN = `{\n"gap": 4,\n"houses": [\n["b", 1, 1, "#102030"],\n["a", 2, 3, "#405060"]\n]\n}`;
const BUILD_TOWN = `export async function build() {
  const { gap, houses } = await (await fetch('http://localhost/town.json')).json();
  scene.clear();
  for (const [name, col, row, color] of houses) {
    add(name).position.set(col * gap, 0, row * gap);
    scene.getObjectByName(name).material.color.set(color);
  }
}
export const ready = build();`;

test('fetched JSON takes moves and colours, and shows the number that its things share', async () => {
  const server = await serveFetched(BUILD_TOWN, { 'town.json': TOWN });
  const game = await server.load();
  game.move(['a'], 2, 0, 0);
  game.set('a', 'material.color', [1, 0, 0]);
  const [gap] = game.constants!.driversOf(game.targetOf('a'));
  expect([gap!.constant.label, gap!.targets.length]).toEqual(['gap', 2]);
  game.set(gap!.constant, 'value', 8);
  expect(game.named('b').position.x).toBe(8);
  await game.exportAndReload();
  expect(server.changedLines()).toEqual(['"gap": 8,', '["a", 2.5, 3, "#ff0000"]']);
});

test.each([false, true])(
  'an edit finds its row after another was put before it on disk (fetched again: %s)',
  async (isRebuilt) => {
    const server = await serveFetched(BUILD_TOWN, { 'town.json': TOWN });
    const game = await server.load();
    server.write('town.json', TOWN.replace('["b"', '["c", 2, 9, "#000000"],\n["b"'));
    if (isRebuilt) {
      await game.exports.build();
      game.emit('opened');
      await game.settle();
    }
    game.move(['a'], 4, 0, 0);
    await game.save();
    expect(JSON.parse(server.read('town.json')).houses.map((house: unknown[]) => house.slice(0, 3).join())).toEqual([
      'c,2,9',
      'b,1,1',
      'a,3,3',
    ]);
  },
);

test('a loaded glTF file is bound as a map, and the place that the code gives it stays in the code', async () => {
  const hut = readFileSync(new URL('../../../fixtures/maps/hut.gltf', import.meta.url), 'utf8');
  const server = await serveFetched(
    `import { GLTFLoader } from 'loaders';
export const ready = new GLTFLoader().loadAsync('http://localhost/hut.gltf').then(({ scene: model }) => {
  model.position.set(5, 0, 0);
  scene.add(model);
});`,
    { 'hut.gltf': hut },
  );
  const game = await server.load();
  const [model] = game.scene.children;
  const node = model!.children[0]!;
  expect([node, model!].map((object) => game.route(object, 'position').home!.where)).toEqual(['hut.gltf', 'main.js:7']);
  game.move([node], 0, 7, 0);
  const { y } = node.position;
  expect(await game.save()).toEqual(['hut.gltf']);
  expect((await server.load()).scene.children[0]!.children[0]!.position.y).toBe(y);
});

test('a three.js JSON file that is in the scene once is bound, and one that is there twice is not', async () => {
  const room = new THREE.Group().add(Object.assign(new THREE.PointLight(), { name: 'a' }));
  const load = `new THREE.ObjectLoader().loadAsync('http://localhost/room.json').then((room) => scene.add(room))`;
  const homes = [];
  for (const loads of [[load], [load, load]]) {
    const server = await serveFetched(`export const ready = Promise.all([${loads.join()}]);`, {
      'room.json': JSON.stringify(room.toJSON()),
    });
    homes.push((await server.load()).route('a', 'intensity').home!.where);
  }
  expect(homes).toEqual(['room.json', 'scrim.overrides.json']);
});
