import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Group } from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { afterAll, describe, expect, it, vi } from 'vitest';
import { run } from '../traced.js';

const FILES: Record<string, unknown> = {
  '/maps/a b.json': { walls: [{ col: 3, at: [4, 5] }], tint: '#ff8800' },
  '/room.gltf': { asset: { version: '2.0' }, scenes: [{ nodes: [0] }], nodes: [{ name: 'door' }] },
  '/room.json': new Group().toJSON(),
};
const server = createServer((request, response) =>
  response.end(JSON.stringify(FILES[decodeURI(request.url!.split('?')[0]!)])),
);
await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
const base = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
vi.stubGlobal('ProgressEvent', Event);
afterAll(() => {
  server.closeAllConnections();
  server.close();
  vi.unstubAllGlobals();
});

const traced = (code: string) =>
  run(
    `import * as THREE from 'three'; import { GLTFLoader, useGLTF } from 'loaders'; const base = '${base}', url = base + '/maps/a b.json?v=2'; ${code}`,
    {
      packages: { loaders: { GLTFLoader, useGLTF: () => ({ scene: new Group() }) } },
    },
  );

describe('fetched JSON has sites', () => {
  it.each([
    ['json()', 'fetch(url).then((response) => response.json())'],
    ['JSON.parse', '(async () => JSON.parse(await (await fetch(url)).text()))()'],
    ['a FileLoader', 'new Promise((resolve) => new THREE.FileLoader().load(url, (text) => resolve(JSON.parse(text))))'],
    ['a FileLoader of JSON', "new THREE.FileLoader().setResponseType('json').loadAsync(url)"],
  ])('through %s', async (_, load) => {
    const { exports, show, tracer } =
      traced(`export const made = ${load}.then(({ walls, tint }) => walls.map(({ col, at }) => {
      const light = new THREE.PointLight(tint);
      light.position.set(col * 2, ...at);
      return light;
    }));`);
    const [light] = await exports.made;
    expect([show(light.position, 'x'), show(light.position, 'z'), show(light, 'color')]).toEqual([
      '(/maps/a b.json#/walls/0/col * 2)',
      '/maps/a b.json#/walls/0/at/1',
      '/maps/a b.json#/tint',
    ]);
    const site = tracer.sitesIn(tracer.files()[1]!).find(({ pointer }) => pointer === '/walls/0/col')!;
    expect(tracer.set(new Map([[site, 10]])).reasons).toEqual([]);
    expect(light.position.x).toBe(20);
  });

  it('but not for what the game has assigned, sorted or taken away', async () => {
    const { exports, show } =
      traced(`export const made = fetch(url).then((response) => response.json()).then(({ walls: [wall] }) => {
      wall.col = 'abc'.length;
      wall.at.reverse();
      return { col: wall.col, first: wall.at[0] };
    });`);
    const made = await exports.made;
    expect([show(made, 'col'), show(made, 'first')]).toEqual(['[3]', '/maps/a b.json#/walls/0/at/1']);
  });
});

it('what loaders give is noted with its URL', async () => {
  const { exports, tracer } = traced(`export const all = (async () => [
    await new Promise((resolve) => new GLTFLoader().setPath(base + '/').load('room.gltf', resolve)),
    await new THREE.ObjectLoader().loadAsync(base + '/room.json'),
    useGLTF('/hall.glb'),
  ])();`);
  const results = await exports.all;
  expect(tracer.loaded().map(({ url }) => url)).toEqual([`${base}/room.gltf`, `${base}/room.json`, '/hall.glb']);
  tracer.loaded().forEach(({ result }, index) => expect(result).toBe(results[index]));
});
