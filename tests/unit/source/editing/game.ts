// A game in a temporary folder: traced, open in the editor, and joined to the real endpoint.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Vector3, type Object3D } from 'three';
import { expect } from 'vitest';
import { createEndpoint } from '../../../../overlay/node/endpoint.js';
import { instrument } from '../../../../overlay/node/instrument/index.js';
import { Sources } from '../../../../overlay/node/source/index.js';
import type { Registry } from '../../../../overlay/physics/worlds.js';
import type { Host } from '../../../../overlay/saving/hosts/host.js';
import type { Target } from '../../../../overlay/scene/targets/target.js';
import { hashText } from '../../../../src/world/hash.js';
import { clientOf, folderWith, listen } from '../../maps/support.js';
import { drawn, expectSameDrawn } from '../../reload/drawn.js';
import { OVERRIDES } from '../../saving/memory-host.js';
import { idle, openPage } from '../../saving/page.js';
import { run, withTracer, type RunOptions } from '../traced.js';

/** Makes `THREE`, `scene` and a few helpers known to a piece of a level. `box` and `add` pass no place on. */
export const level = (code: string) => `import * as THREE from 'three';
export const scene = new THREE.Scene();
const box = (name = '') => Object.assign(new THREE.Mesh(new THREE.BoxGeometry(), new THREE.MeshStandardMaterial()), { name });
const add = (name, parent = scene) => { const mesh = box(name); parent.add(mesh); return mesh; };
${code}
`;

/** Starts a server on some files, of which the first exports `scene`. The function that it gives loads the page. */
export async function serveGame(
  source: string | Record<string, string>,
  options: RunOptions & { watch?: () => Registry } = {},
) {
  const original = typeof source === 'string' ? { 'main.js': level(source) } : source;
  const folder = folderWith(original);
  const { root } = folder;
  const sources = new Sources({ root, project: root, instrument, notify: (text: string) => expect.unreachable(text) });
  const endpoint = createEndpoint({ root, maps: ['*.json', '*.gltf'] }, () => {}, undefined, sources);
  const { post } = await clientOf(await listen(endpoint.middleware));
  const ask = async (action: string, body: object) => {
    const { status, text } = await post(action, body);
    if (status >= 400) throw new Error(JSON.parse(text).error);
    return text;
  };
  let busy = 0;
  const askJson = async (action: string, body: object) => (
    busy++,
    JSON.parse(await ask(action, body).finally(() => busy--))
  );
  const host: Host = {
    ask: askJson,
    describe: async () => ({ project: root, overrides: OVERRIDES, source: true }),
    locate: async (url) => Object.keys(original).find((name) => url.endsWith(`/${name}`)),
    read: async (name) => (busy++, new TextEncoder().encode(await ask('read', name).finally(() => busy--))),
    hashes: async (files) => (await askJson('status', { files })).hashes,
    save: (parts) => askJson('save', { files: parts.map(({ request }) => request) }),
    watch() {},
  };
  const settle = async () => {
    for (let quiet = 0; quiet < 3; quiet = busy > 0 ? 0 : quiet + 1) await idle();
  };
  const texts = () => Object.fromEntries(Object.keys(original).map((name) => [name, folder.read(name)]));
  const remembered: Record<string, object> = {};
  let dispose = () => {};

  async function load() {
    dispose();
    const files = texts();
    for (const [name, text] of Object.entries(files))
      if (!/\.(json|gltf)$/.test(name)) sources.registry.script(join(root, name), text);
    const registry = options.watch?.();
    const program = run(files, { hashOf: hashText, ...options });
    await program.exports.ready;
    const { scene } = program.exports;
    scene.updateMatrixWorld();
    const page = await withTracer(program.tracer, () => openPage({}, { scene, host, remembered, registry }));
    dispose = () => page.emit('disposed');
    page.emit('opened');
    await settle();
    const { undo, targets, mover, stores } = page.parts;
    const named = (name: string): Object3D => scene.getObjectByName(name) ?? expect.unreachable(`There is no ${name}`);
    const targetOf = (thing: string | Object3D | Target): Target =>
      typeof thing === 'string' ? targets.of(named(thing)) : 'isObject3D' in thing ? targets.of(thing) : thing;
    return {
      ...page,
      ...program,
      named,
      targetOf,
      settle,
      undo,
      /** Moves things by a distance in the world, in one step. */
      move: (things: Parameters<typeof targetOf>[0][], ...by: number[]) =>
        undo.step('Move', () => things.forEach((thing) => mover.moveBy(targetOf(thing), new Vector3(...by)))),
      set: (thing: Parameters<typeof targetOf>[0], field: string, value: any) =>
        page.set(targetOf(thing), field, value),
      route: (thing: Parameters<typeof targetOf>[0], field: string) => stores.routeOf(targetOf(thing), field),
      /** Exports, loads the page again, and checks that it draws what it drew. */
      async exportAndReload() {
        const before = drawn(scene);
        await page.save();
        const next = await load();
        expectSameDrawn(drawn(next.scene), before);
        expect([stores.unkept, next.changes.unapplied, next.changes.notices]).toEqual([[], [], []]);
        return next;
      },
    };
  }

  return {
    ...folder,
    load,
    original,
    remembered,
    texts,
    /** The lines that differ from how they started. */
    changedLines: () =>
      Object.entries(texts()).flatMap(([name, text]) => {
        const lines = original[name]!.split('\n');
        return text.split('\n').flatMap((line, index) => (line === lines[index] ? [] : line.trim()));
      }),
    overridden: () =>
      existsSync(join(root, OVERRIDES)) ? Object.values<any>(JSON.parse(folder.read(OVERRIDES)).objects) : [],
  };
}

export type Game = Awaited<ReturnType<Awaited<ReturnType<typeof serveGame>>['load']>>;
