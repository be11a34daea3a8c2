import { Group, ObjectLoader, Scene } from 'three';
import { GLTFLoader as OldLoader } from 'three-r128/examples/jsm/loaders/GLTFLoader.js';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { describe, expect, test } from 'vitest';
import { recognise } from '../../../overlay/stores/maps/recognise.js';

const HUT = {
  asset: { version: '2.0' },
  scenes: [{ nodes: [2, 0] }],
  nodes: [{ name: 'Hut.001', translation: [1, 0, 2], children: [1] }, { name: 'Door' }, { name: 'Well' }],
};

describe.each([
  ['the newest loader', GLTFLoader],
  ["r128's", OldLoader],
])('a glTF model of %s', (_, Loader: any) => {
  const load = (json: object) =>
    new Promise<any>((loaded, failed) => new Loader().parse(JSON.stringify(json), '', loaded, failed));

  test('is found node by node, wherever the game has put the whole', async () => {
    const { scene: root, parser } = await load(HUT);
    root.position.x = 5;
    const found: any = recognise(HUT, new Scene().add(new Group().add(root)));
    expect(found.root).toBe(root);
    for (const index of [0, 1, 2]) {
      expect(await found.loaded.parser.getDependency('node', index)).toBe(await parser.getDependency('node', index));
    }
  });

  test('is not found where it is twice, has a moved part, or is more or less than the file', async () => {
    const { scene: root } = await load(HUT);
    const moved = root.clone();
    moved.children[0].position.y = 1;
    expect(recognise(HUT, new Scene().add(moved))).toBeUndefined();
    expect(recognise(HUT, new Scene().add(root, moved))).toBeUndefined();
    const scene = new Scene().add(root);
    const less = { scenes: [{ nodes: [0] }], nodes: HUT.nodes.slice(0, 2) };
    const more = { ...HUT, nodes: [...HUT.nodes, { name: 'Spare' }] };
    expect([less, more, HUT].map((json) => recognise(json, scene)?.root)).toEqual([undefined, undefined, root]);
  });
});

test("three.js JSON is found by its UUID, and a game's own level is not", () => {
  const json = new Group().toJSON();
  const root = new ObjectLoader().parse(json);
  expect(recognise(json, new Scene().add(root, root.clone()))).toEqual({ root, loaded: root });
  expect(recognise({ nodes: 3, scenes: 'a' } as any, new Scene())).toBeUndefined();
});
