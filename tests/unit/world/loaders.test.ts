// What Scrim writes is judged by the programs that will read it.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { validateBytes } from 'gltf-validator';
import { Euler, ObjectLoader, PerspectiveCamera, Quaternion, type Mesh, type MeshStandardMaterial } from 'three';
import { parseMap, type MapDocument } from 'three-scrim/world';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { describe, expect, test, vi } from 'vitest';
import { changedTokens, edited, fixture, glbSample, threeScene } from './samples.js';

// three's file loader reports progress with an event that Node lacks.
vi.stubGlobal('ProgressEvent', class {});

const near = (values: readonly number[]) => values.map((value) => expect.closeTo(value, 4));
const idOf = (map: MapDocument, name: string) => map.entities.find(({ fields }) => fields.name === name)!.id;

describe('three.js object JSON', () => {
  function edit(map: MapDocument) {
    map.set(idOf(map, 'Crate'), 'position', [9, 2, 3]);
    map.set(idOf(map, 'Crate'), 'rotation', [0, -1, 0.5]);
    map.set(idOf(map, 'Crate'), 'scale', [1, 2, 3]);
    map.set(map.entities.find(({ kind }) => kind === 'MeshStandardMaterial')!.id, 'color', 0x00ff00);
    map.add('PointLight', { name: 'Second', uuid: 'second', intensity: 5 }, idOf(map, 'Lamp'));
    map.remove(idOf(map, 'Lamp'));
  }

  test.each([
    ['toJSON', (scene: object) => scene, (file: any) => file],
    [
      'an editor project',
      (scene: object) => ({ metadata: {}, project: {}, camera: new PerspectiveCamera().toJSON(), scene }),
      (file: any) => file.scene,
    ],
  ])('ObjectLoader loads the edits of %s', (_, wrap, unwrap) => {
    const written = edited(JSON.stringify(wrap(threeScene().toJSON())), 'scene.json', edit);
    const scene = new ObjectLoader().parse(unwrap(JSON.parse(written)));
    const crate = scene.getObjectByName('Crate') as Mesh<any, MeshStandardMaterial>;
    expect(crate.position.toArray()).toEqual([9, 2, 3]);
    expect(crate.rotation.toArray().slice(0, 3)).toEqual(near([0, -1, 0.5]));
    expect(crate.scale.toArray()).toEqual(near([1, 2, 3]));
    expect(crate.material.color.getHex()).toBe(0x00ff00);
    expect(crate.parent!.children).toMatchObject([{ name: 'Crate' }, { name: 'Second', intensity: 5 }]);
  });
});

async function checkGltf(bytes: Uint8Array, name: string) {
  const map = parseMap(bytes, name);
  const turn = new Quaternion().setFromEuler(new Euler(0.3, 1, 0));
  for (const [index, { id, fields }] of map.entities.entries()) {
    map.set(id, 'position', [index, 0.25, 7]);
    map.set(id, 'rotation', (fields.rotation as number[]).length === 4 ? turn.toArray() : [0.3, 1, 0]);
    map.set(id, 'scale', [1, 2, 3]);
    map.set(id, 'name', `Nœud${index}`);
    map.set(id, 'extras', { hp: index });
  }
  const written = map.toBytes();
  const { parser } = await new GLTFLoader().parseAsync(written.buffer, '');
  for (const index of map.entities.keys()) {
    const node = await parser.getDependency('node', index);
    expect(node.position.toArray()).toEqual([index, 0.25, 7]);
    expect(node.quaternion.angleTo(turn)).toBeLessThan(1e-3);
    expect(node.scale.toArray()).toEqual(near([1, 2, 3]));
    expect(node).toMatchObject({ name: `Nœud${index}`, userData: { hp: index } });
  }
  const issuesOf = async (file: Uint8Array) =>
    (await validateBytes(file)).issues.messages.map(({ code, pointer }: any) => `${code} ${pointer}`);
  const known = await issuesOf(bytes);
  expect((await issuesOf(written)).filter((issue: string) => !known.includes(issue))).toEqual([]);
  return written;
}

describe('glTF', () => {
  test('GLTFLoader loads the edits, each node keeps its form, and the validator finds nothing new', async () => {
    const { nodes } = JSON.parse(Buffer.from(await checkGltf(fixture('maps/hut.gltf'), 'hut.gltf')).toString());
    expect(nodes.map((node: object) => ['translation' in node, 'matrix' in node])).toEqual([
      [true, false],
      [true, false],
      [false, true],
    ]);
  });

  test('the same for a GLB, whose binary chunk is untouched', async () => {
    expect((await checkGltf(glbSample(), 'hut.glb')).slice(-44)).toEqual(glbSample().slice(-44));
  });

  test('refuses what would break the asset', () => {
    const map = parseMap(fixture('maps/hut.gltf'), 'hut.gltf');
    expect(() => map.remove('/nodes/1')).toThrow('refers to nodes by their index');
    expect(() => map.set('/nodes/0', 'rotation', [1, 1, 1, 1])).toThrow('a quaternion of length 1');
    expect(() => map.set('/nodes/0', 'mesh', 4)).toThrow('a node has only');
    expect(() => parseMap(glbSample().slice(0, 100), 'hut.glb')).toThrow('hut.glb:1: the file is cut off');
  });
});

const real = process.env.SCRIM_MAPS;
describe.skipIf(!real)('real maps (set SCRIM_MAPS)', () => {
  test('each round-trips, and takes an edit of each entity as one token', () => {
    const names = readdirSync(real!, { recursive: true, encoding: 'utf8' }).filter((name) =>
      /\.(world|cfg|json|gltf)$|Portals\.txt$/i.test(name),
    );
    let edits = 0;
    for (const name of names) {
      const bytes = readFileSync(join(real!, name));
      const map = parseMap(bytes, name);
      expect(Buffer.compare(map.toBytes(), bytes), name).toBe(0);
      for (const { id, fields } of map.entities.slice(0, 25)) {
        const field = fields.position ? 'position' : Object.keys(fields).find((key) => typeof fields[key] === 'number');
        // A node that leaves its translation out gains a whole key.
        if (!field || (name.endsWith('.gltf') && JSON.stringify(fields.position) === '[0,0,0]')) continue;
        const value = fields[field]!;
        map.set(id, field, typeof value === 'number' ? 77 : (value as number[]).with(0, 77.125));
        expect(changedTokens(bytes, map.toBytes()), `${name} ${id}`).toEqual([expect.stringMatching(/>77(\.125)?$/)]);
        map.set(id, field, value);
        edits++;
      }
    }
    expect(edits).toBeGreaterThan(names.length);
  });

  test('the Khronos sample passes its loader and validator after edits', async () => {
    await checkGltf(new Uint8Array(readFileSync(join(real!, 'json/OrientationTest.gltf'))), 'OrientationTest.gltf');
  });
});
