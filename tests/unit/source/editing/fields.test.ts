import { Color } from 'three';
import { describe, expect, test } from 'vitest';
import { toFieldValue } from '../../../../overlay/scene/targets/properties.js';
import { serveGame } from './game.js';

const mesh = (geometry: string, material = '') =>
  `const a = new THREE.Mesh(new THREE.${geometry}, new THREE.MeshStandardMaterial(${material}));\na.name = 'a';\nscene.add(a);`;
const rgb = (hex: number) => toFieldValue(new Color(hex));

describe('a field of "a" is written in its own style', () => {
  test.each<[what: string, code: string, field: string, value: unknown, lines: string[]]>([
    ['an angle', `add('a').rotation.y = 0.5;`, 'rotation', [0, 1.234567, 0], [`add('a').rotation.y = 1.2346;`]],
    [
      'a fraction of a turn',
      `add('a').rotation.set(-Math.PI / 2, Math.PI / 2, 0);`,
      'rotation',
      [-Math.PI / 2, Math.PI / 4, 0],
      [`add('a').rotation.set(-Math.PI / 2, Math.PI / 4, 0);`],
    ],
    [
      'an angle that is no such fraction',
      `add('a').rotation.y = Math.PI / 2;`,
      'rotation',
      [0, 1.2, 0],
      [`add('a').rotation.y = 1.2;`],
    ],
    [
      'degrees',
      `add('a').rotation.y = THREE.MathUtils.degToRad(30);`,
      'rotation',
      [0, Math.PI / 4, 0],
      [`add('a').rotation.y = THREE.MathUtils.degToRad(45);`],
    ],
    [
      'degrees by a constant',
      `const DEG = Math.PI / 180;\nadd('a').rotation.y = 30 * DEG;\nadd('b').rotation.y = DEG;`,
      'rotation',
      [0, Math.PI / 8, 0],
      [`add('a').rotation.y = 22.5 * DEG;`],
    ],
    ['an even scale', `add('a').scale.setScalar(2);`, 'scale', [3, 3, 3], [`add('a').scale.setScalar(3);`]],
    ['one axis of a scale', `add('a').scale.set(1, 2, 1);`, 'scale', [1, 2, 0.5], [`add('a').scale.set(1, 2, 0.5);`]],
    [
      'a hex colour',
      mesh('BoxGeometry()', '{ color: 0xAABBCC }'),
      'material.color',
      rgb(0x00ff1e),
      [expect.stringContaining('{ color: 0x00FF1E }')],
    ],
    [
      'a colour string',
      mesh('BoxGeometry()', `{ emissive: '#102030' }`),
      'material.emissive',
      rgb(0xff8001),
      [expect.stringContaining(`{ emissive: '#ff8001' }`)],
    ],
    [
      "a material's number",
      mesh('BoxGeometry()', '{ roughness: .5 }'),
      'material.roughness',
      0.25,
      [expect.stringContaining('{ roughness: .25 }')],
    ],
    [
      "a material's switch",
      mesh('BoxGeometry()', '{ flatShading: true }'),
      'material.flatShading',
      false,
      [expect.stringContaining('{ flatShading: false }')],
    ],
    [
      "a light's intensity",
      `const a = new THREE.PointLight(0xffffff, 2, 10);\na.name = 'a';\nscene.add(a);`,
      'intensity',
      3.5,
      ['const a = new THREE.PointLight(0xffffff, 3.5, 10);'],
    ],
    [
      "a light's target",
      `const a = new THREE.SpotLight();\na.name = 'a';\na.target.position.set(1, 0, 2);\nscene.add(a, a.target);`,
      'target.position',
      [1, 0, 5],
      ['a.target.position.set(1, 0, 5);'],
    ],
    [
      'fog',
      `scene.name = 'a';\nscene.fog = new THREE.Fog(0x8899aa, 10, 50);`,
      'fog.far',
      80,
      ['scene.fog = new THREE.Fog(0x8899aa, 10, 80);'],
    ],
    [
      "the fog's colour",
      `scene.name = 'a';\nscene.fog = new THREE.Fog(0x8899aa, 10, 50);`,
      'fog.color',
      rgb(0x010203),
      ['scene.fog = new THREE.Fog(0x010203, 10, 50);'],
    ],
    [
      'a material that two meshes share',
      `const stone = new THREE.MeshStandardMaterial({ color: 0x888888 });\nadd('a').material = add('b').material = stone;`,
      'material.color',
      rgb(0x112233),
      [expect.stringContaining('0x112233')],
    ],
    [
      'the size of a box',
      mesh('BoxGeometry(2, 1, 2)'),
      'geometry.size',
      [5, 1, 2],
      [expect.stringContaining('BoxGeometry(5, 1, 2)')],
    ],
    [
      'the radius of a sphere',
      mesh('SphereGeometry(1, 8, 6)'),
      'geometry.size',
      [3, 2, 2],
      [expect.stringContaining('SphereGeometry(1.5, 8, 6)')],
    ],
  ])('%s', async (_, code, field, value, lines) => {
    const server = await serveGame(code);
    const game = await server.load();
    const start = game.targetOf('a').get(field);
    expect(game.route('a', field).home?.where ?? game.route('a', field).reasons[0]).toMatch(/^main\.js:\d+$/);
    game.set('a', field, value);
    const shown = game.targetOf('a').get(field);
    await game.save();
    expect([server.changedLines(), server.overridden()]).toEqual([lines, []]);

    game.undo.travel(-1);
    await game.save();
    expect([server.changedLines(), game.targetOf('a').get(field)]).toEqual([[], start]);
    game.undo.travel(1);
    const next = await game.exportAndReload();
    expect([next.targetOf('a').get(field)].flat()).toEqual(
      [shown].flat().map((part) => (typeof part === 'number' ? expect.closeTo(part, 9) : part)),
    );
  });
});

describe('a field of "a" is left to the overrides file', () => {
  test.each<[what: string, code: string, field: string, value: unknown]>([
    ['an uneven change of an even scale', `add('a').scale.setScalar(2);`, 'scale', [2, 3, 2]],
    [
      'a colour that two materials share',
      `const STONE = 0x888888;\nadd('a').material.color.set(STONE);\nadd('b').material.color.set(STONE);`,
      'material.color',
      rgb(0xff0000),
    ],
    [
      'a colour that is also the emission',
      `const glow = (color) => ({ color, emissive: color });\n${mesh('BoxGeometry()', 'glow(0x888888)')}`,
      'material.color',
      rgb(0xff0000),
    ],
    [
      'a colour that the code darkens',
      `add('a').material.color.set(0x888888).multiplyScalar(0.5);`,
      'material.color',
      rgb(0xff0000),
    ],
    ['a colour brighter than white', mesh('BoxGeometry()', '{ color: 0x888888 }'), 'material.color', [2, 1, 0]],
    ['a side', mesh('BoxGeometry()', '{ side: THREE.DoubleSide }'), 'material.side', 1],
  ])('%s', async (_, code, field, value) => {
    const server = await serveGame(code);
    const game = await server.load();
    game.set('a', field, value);
    await game.exportAndReload();
    expect([server.changedLines(), server.overridden().length]).toEqual([[], 1]);
  });
});

describe('pulling a face of a box', () => {
  const WALL = `function wall(name, min, max) {
  const mesh = new THREE.Mesh(new THREE.BoxGeometry(max - min, 1, 1), new THREE.MeshStandardMaterial());
  mesh.name = name;
  mesh.position.x = (min + max) / 2;
  scene.add(mesh);
}`;

  test('changes the one end that moved', async () => {
    const server = await serveGame(`${WALL}\nwall('a', 2, 6);\nwall('b', 0, 1);`);
    const game = await server.load();
    const { geometry } = game.named('a') as any;
    game.undo.step('Resize', () =>
      game.parts.edits.setAll(game.targetOf('a'), { 'geometry.size': [7, 1, 1], position: [5.5, 0, 0] }),
    );
    expect([(game.named('a') as any).geometry, geometry.attributes.position.getX(0)]).toEqual([geometry, 3.5]);
    await game.exportAndReload();
    expect(server.changedLines()).toEqual([`wall('a', 2, 9);`]);
  });

  test('keeps its middle when only a size is typed, though its height also lifts it', async () => {
    const server = await serveGame(`function slab(name, h, y) {
  Object.assign(add(name), { geometry: new THREE.BoxGeometry(1, h, 1) }).position.y = y + h / 2;
}
slab('a', 2, 5);
slab('b', 2, 5);`);
    const game = await server.load();
    expect(game.route('a', 'geometry.size').home!.note).toMatch(/^A change of X or Z is not/);
    game.set('a', 'geometry.size', [1, 3, 1]);
    await game.exportAndReload();
    expect(server.changedLines()).toEqual([`slab('a', 3, 4.5);`]);
  });

  test('is not offered where other meshes have the same geometry', async () => {
    const game = await (
      await serveGame(`add('a').geometry = add('b').geometry = new THREE.BoxGeometry(2, 1, 2);`)
    ).load();
    expect(game.route('a', 'geometry.size')).toEqual({
      home: undefined,
      reasons: ['Its geometry is shared with 1 other object'],
    });
  });
});

describe("a value of the game's own panel", () => {
  const CODE = `const SPEED = 4;
export const tuning = { jump: 2.5, speed: SPEED, reach: 2 * 3, tint: new THREE.Color(0x102030) };
export const foe = { speed: SPEED };
add('a').position.y = tuning.jump;`;

  test('is written to its literal, and what it drives follows', async () => {
    const server = await serveGame(CODE);
    const game = await server.load();
    const target = game.parts.targets.value('Tuning', game.exports.tuning);
    game.set(target, 'jump', 4);
    game.set(target, 'tint', rgb(0xffffff));
    expect(game.named('a').position.y).toBe(4);
    await game.exportAndReload();
    expect(server.changedLines()).toEqual([expect.stringMatching(/jump: 4, .*0xffffff/)]);
  });

  test('is not, if it is computed or copied from a constant that others use', async () => {
    const game = await (await serveGame(CODE)).load();
    const target = game.parts.targets.value('Tuning', game.exports.tuning);
    expect(['speed', 'reach'].map((key) => game.route(target, key).reasons)).toEqual([
      ['It is a copy of SPEED, which other things use too'],
      ['The code computes it'],
    ]);
  });
});
