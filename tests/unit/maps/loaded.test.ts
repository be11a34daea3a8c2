// Maps that three's own loaders read: each edit must look the same live and after the file is loaded again.
import * as THREE from 'three';
import { applyOverrides } from 'three-scrim/world';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { describe, expect, test, vi } from 'vitest';
import { idle } from '../saving/page.js';
import { fixtureText } from '../world/samples.js';
import { boxAt, openGame } from './game.js';

describe('three.js JSON', () => {
  async function load(source: THREE.Object3D) {
    source.updateMatrixWorld();
    const game = await openGame({ 'level.json': JSON.stringify(source.toJSON()) });
    const parse = () => new THREE.ObjectLoader().parse(game.json()) as any;
    const [level, map] = [parse(), await game.openMap('level.json')];
    game.scene.add(level);
    await map.bindAll(level);
    const reload = async () => (await game.save(), parse());
    return { ...game, level, map, parse, reload, own: (object: THREE.Object3D) => game.parts.targets.own(object) };
  }

  test('fog, uniforms and user data keep their live types', async () => {
    const uniforms = {
      tint: { value: new THREE.Color(0xff8000) },
      wave: { value: 1 },
      wind: { value: new THREE.Vector2(1, 2) },
    };
    const mesh = new THREE.Mesh(new THREE.BoxGeometry(), new THREE.ShaderMaterial({ uniforms }));
    mesh.userData = { home: [1, 2, 3], hp: 1 };
    const game = await load(Object.assign(new THREE.Scene(), { fog: new THREE.Fog(0x8899aa, 1, 50) }).add(mesh));
    const [live] = game.level.children;
    live.userData.home = new THREE.Vector3(1, 2, 3);
    const material = game.catalogue.entities.find(({ kind }) => kind === 'ShaderMaterial')!;
    game.set(game.targetOf(game.level), 'fog.far', 80);
    game.set(material, 'uniforms.wave.value', 3);
    game.set(game.own(live), 'material.uniforms.wind.value', [5, 6]);
    game.set(material, 'uniforms.tint.value', [0, 0, 1]);
    game.set(game.targetOf(live), 'userData.home', [7, 2, 3]);

    const reloaded = await game.reload();
    expect(game.level.fog).toStrictEqual(new THREE.Fog(0x8899aa, 1, 80));
    expect(live.material.uniforms).toStrictEqual({
      tint: { value: new THREE.Color(0x0000ff) },
      wave: { value: 3 },
      wind: { value: new THREE.Vector2(5, 6) },
    });
    expect([reloaded.fog, reloaded.children[0].material.uniforms]).toStrictEqual([
      game.level.fog,
      live.material.uniforms,
    ]);
    expect(live.userData).toStrictEqual({ home: new THREE.Vector3(7, 2, 3), hp: 1 });
    expect(material.fields.filter(({ type }) => type === 'text').map(({ name }) => name)).toEqual(['name']);
  });

  test("a light's cone, target and shadow go to the map, and an undo brings back every digit", async () => {
    const lamp = new THREE.SpotLight();
    lamp.target.position.set(1 / 3, 0, 0);
    const game = await load(new THREE.Group().add(lamp, lamp.target));
    const [text, [live]] = [JSON.stringify(game.json()), game.level.children];
    const edits = { angle: 0.25, 'target.position': [4, 0, 5], 'shadow.bias': -0.001 };
    for (const [field, value] of Object.entries(edits)) game.set(game.own(live), field, value);
    expect(await game.save()).toEqual(['level.json']);
    for (const light of [live, game.parse().children[0]]) {
      expect([light.angle, light.target.position.toArray(), light.shadow.bias]).toEqual(Object.values(edits));
    }
    expect(game.targetOf(live.target).whyFixed).toBe('A SpotLight needs it as its target');
    game.parts.edits.goTo(0);
    await game.save();
    expect(JSON.stringify(game.json())).toBe(text);
  });

  test('what the file cannot hold goes to the overrides file, with the reason', async () => {
    const game = await load(new THREE.Group().add(Object.assign(new THREE.SpotLight(), { name: 'Lamp' })));
    const lamp = game.own(game.level.children[0]);
    expect(game.routeOf(lamp, 'target.position')).toEqual([
      'scrim.overrides.json',
      expect.stringContaining('target is not in level.json'),
    ]);
    game.set(lamp, 'color', [2, 1, 0.5]);
    expect([await game.save(), game.level.children[0].color.r > 1]).toEqual([['scrim.overrides.json'], true]);
  });

  test.each([true, false])('an object turns about its pivot, with matrixAutoUpdate %s', async (matrixAutoUpdate) => {
    const door = Object.assign(boxAt([0, 0, 0]), { pivot: new THREE.Vector3(-1, 0, 0), matrixAutoUpdate });
    const game = await load(new THREE.Group().add(door));
    game.turnTo(game.level.children[0], [0, Math.PI / 2, 0]);
    for (const level of [game.level, await game.reload()]) {
      level.updateMatrixWorld();
      const centre = level.children[0].getWorldPosition(new THREE.Vector3());
      expect(centre.distanceTo(new THREE.Vector3(-1, 0, -1))).toBeLessThan(1e-5);
    }
  });

  test('a level that is loaded again shows the edits that wait, a copy too', async () => {
    const game = await load(new THREE.Group().add(boxAt([1, 0, 0]), boxAt([2, 0, 0])));
    const [first, second] = game.level.children;
    game.set(game.own(first), 'material.color', [0, 0, 1]);
    game.move(game.duplicate(game.targetOf(first)).object!, 4, 0, 0);
    game.remove(second);
    const again = game.parse();
    game.scene.clear().add(again);
    await (await game.openMap('level.json')).bindAll(again);
    expect(again.children.map(({ position, material }: any) => [position.x, material.color.getHex()])).toEqual([
      [1, 0xff],
      [5, 0xff],
    ]);
  });
});

describe('glTF', () => {
  async function load(changes: object) {
    // three's file loader reports progress with an event that Node lacks.
    vi.stubGlobal('ProgressEvent', class {});
    const disk = { 'level.gltf': JSON.stringify({ ...JSON.parse(fixtureText('maps/hut.gltf')), ...changes }) };
    const game = await openGame(disk);
    const parse = () => new GLTFLoader().parseAsync(disk['level.gltf'], '');
    const gltf = await parse();
    game.scene.add(gltf.scene);
    await (await game.openMap('level.gltf')).bindAll(gltf);
    await idle();
    const named = (name: string) => game.scene.getObjectByName(name)!;
    return { ...game, gltf, named, reload: async () => (await game.save(), parse()) };
  }

  test('the map takes no transform of a skinned mesh, says why, and moves the character by its parent', async () => {
    const nodes = [{ name: 'Hero', children: [1, 2] }, { name: 'Body', mesh: 0, skin: 0 }, { name: 'Hips' }];
    const game = await load({
      nodes,
      scenes: [{ nodes: [0] }],
      skins: [{ joints: [2] }],
      meshes: [{ primitives: [{ attributes: { POSITION: 0, WEIGHTS_0: 1, JOINTS_0: 2 } }] }],
      accessors: [
        { bufferView: 0, componentType: 5126, count: 3, type: 'VEC3', min: [0, 0, 0], max: [1, 1, 0] },
        { componentType: 5126, count: 3, type: 'VEC4' },
        { componentType: 5121, count: 3, type: 'VEC4' },
      ],
    });
    const body = game.targetOf(game.named('Body'));
    expect(game.routeOf(body, 'position')[1]).toContain('glTF ignores the transform of a skinned mesh');
    game.move(game.named('Body'), 1, 0, 0);
    expect(await game.save()).not.toContain('level.gltf');
    game.move(game.named('Hero'), 2, 0, 0);
    game.set(body, 'name', 'Torso');
    await game.save();
    expect(game.json('level.gltf').nodes).toEqual([
      { ...nodes[0], translation: [2, 0, 0] },
      { ...nodes[1], name: 'Torso' },
      nodes[2],
    ]);
  });

  test.each(['Front Door.001', 'Well', 'Door', ''])(
    'after a node is renamed %j, every object has the name that a reload gives it',
    async (name) => {
      const primitive = { attributes: { POSITION: 0 } };
      const game = await load({
        nodes: [{ name: 'Cube', mesh: 0, children: [1] }, { name: 'Door' }, { name: 'Well' }],
        meshes: [{ name: 'Cube', primitives: [primitive, primitive] }],
      });
      const namesIn = (root: THREE.Object3D, names: string[] = []) => (
        root.traverse((object) => names.push(object.name)),
        names
      );
      const before = namesIn(game.gltf.scene);
      game.set(game.targetOf(game.named('Cube')), 'name', name);
      expect(namesIn(game.gltf.scene)).toEqual(namesIn((await game.reload()).scene));
      expect(game.json('level.gltf').nodes[0].name).toBe(name);
      game.undo();
      expect(namesIn(game.gltf.scene)).toEqual(before);
    },
  );

  test('an override under a node outlasts a new name for that node', async () => {
    const game = await load({});
    game.set(game.parts.targets.own(game.named('Door')), 'renderOrder', 5);
    game.set(game.targetOf(game.named('Hut')), 'name', 'Front Door.001');
    game.set(game.parts.targets.own(game.named('Door')), 'castShadow', true);
    const scene = new THREE.Scene().add((await game.reload()).scene);
    expect(applyOverrides(game.json('scrim.overrides.json'), { scene })).toEqual({ missing: [], ambiguous: [] });
    expect(scene.getObjectByName('Front_Door001')!.children).toMatchObject([{ renderOrder: 5, castShadow: true }]);
  });

  test.each([0, 1])('a node that two scenes share is bound in scene %i, and moves in both', async (scene) => {
    const game = await load({ scene, scenes: [{ nodes: [0] }, { nodes: [2, 0] }] });
    game.move(game.named('Door'), 0, 3, 0);
    expect(game.targetOf(game.named('Door')).object).toBe(game.named('Door'));
    const doors = [game.gltf, await game.reload()].flatMap(({ scenes }) =>
      scenes.map((each) => each.getObjectByName('Door')!),
    );
    expect(doors.map(({ position }) => position.y)).toEqual([3, 3, 3, 3]);
  });

  test('user data goes to the extras', async () => {
    const game = await load({});
    game.set(game.parts.targets.own(game.named('Hut')), 'userData.hp', 9);
    expect([await game.save(), game.json('level.gltf').nodes[0].extras, game.named('Hut').userData.hp]).toEqual([
      ['level.gltf'],
      { hp: 9 },
      9,
    ]);
  });
});
