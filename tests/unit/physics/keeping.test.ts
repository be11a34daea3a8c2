// What is kept for things that have bodies, and what a reload then shows.
import * as CANNON from 'cannon-es';
import { describe, expect, test } from 'vitest';
import { EXISTS } from '../../../src/world/values.js';
import { idle } from '../saving/page.js';
import { serveGame } from '../source/editing/game.js';
import { ENGINES, newGame, RAPIER, rounded, watch } from './games.js';

describe.each(ENGINES)('the overrides file, with %s', (_, makeKit) => {
  /** Three balls with no names, which roll off wherever the frames take them. */
  function level() {
    const game = newGame(makeKit);
    const balls = [0, 0.1, 0.3].map((x, index) => game.driven([x, 1 + index * 1.2, x], 0.5));
    return { ...game, balls, platform: game.fixed([8, 2, 0], [2, 1, 2]), wall: game.fixed([-8, 1, 0], [1, 2, 4]) };
  }

  test('a ball starts where it was put, and colliders are where their meshes are', async () => {
    const disk = {};
    const first = level();
    first.play(150);
    const page = await first.open(disk);
    await page.put(first.balls[1]!.mesh, 'position', [5, 4, 5]);
    await page.move(first.platform.mesh, 0, 1, 6);
    await page.put(first.wall.mesh, EXISTS, false);
    first.play(50);
    await page.save();

    const second = level();
    second.play(70);
    await second.open(disk);
    expect(second.balls.map(({ body }) => rounded(second.position(body)).join() === '5,4,5')).toEqual([
      false,
      true,
      false,
    ]);
    second.play();
    expect([second.top(8, 0), second.top(8, 6), second.top(-8, 0)].map((y) => +y!.toFixed(3) + 0)).toEqual([0, 3.5, 0]);
  });

  test('a revert takes the body back', async () => {
    const game = level();
    game.play();
    const page = await game.open();
    await page.move(game.platform.mesh, 0, 0, 6);
    [...page.changes.waiting.values()][0]![0]!.revert();
    await idle();
    expect(rounded(game.position(game.platform.body))).toEqual([8, 2, 0]);
  });

  test('bodies that are made after the overrides have been applied follow too', async () => {
    const disk = {};
    const build = () => {
      const game = newGame(makeKit);
      const meshes = [game.mesh([8, 2, 0], [2, 1, 2]), game.mesh([-8, 1, 0], [1, 2, 4]), game.mesh([0, 3, 0], 0.5)];
      const addBodies = () => {
        game.copied.push([meshes[2]!, game.body([0, 3, 0], 0.5, true)]);
        game.body([8, 2, 0], [2, 1, 2]);
        game.body([-8, 1, 0], [1, 2, 4]);
        game.play();
      };
      return { ...game, meshes, addBodies };
    };
    const first = build();
    first.addBodies();
    const page = await first.open(disk);
    await page.move(first.meshes[0]!, 0, 1, 6);
    await page.put(first.meshes[1]!, EXISTS, false);
    await page.put(first.meshes[2]!, 'position', [5, 4, 5]);
    await page.save();

    const second = build();
    await second.open(disk);
    second.addBodies();
    await idle();
    second.play();
    expect([second.top(8, 0), second.top(8, 6), second.top(-8, 0)].map((y) => +y!.toFixed(3) + 0)).toEqual([0, 3.5, 0]);
    expect(rounded(second.meshes[2]!.position)).toEqual([5, 4, 5]);
  });
});

test('a body follows its entity in a map, through a change on disk too', async () => {
  const game = newGame(ENGINES[0]![1]);
  const { mesh, body } = game.fixed([5, 2, 0], [2, 1, 2]);
  const text = (x: number) => JSON.stringify({ platforms: [{ position: [x, 2, 0] }] });
  const disk = { 'level.json': text(5) };
  const page = await game.open(disk);
  const map = await page.openMap('level.json');
  map.bind(mesh, map.entities[0]!.id);
  disk['level.json'] = text(9);
  await page.changes.stores.all[0]!.files[0]!.sync();
  await idle();
  expect(game.position(body).x).toBe(9);
  await page.move(mesh, 1, 0, 0);
  expect(game.position(body).x).toBe(10);
});

const PRELUDES = {
  rapier: `import RAPIER from 'rapier';
const world = new RAPIER.World({ x: 0, y: -10, z: 0 });
const { RigidBodyDesc, ColliderDesc } = RAPIER;
const copied = [];
const solid = (desc) => { const body = world.createRigidBody(desc); world.createCollider(ColliderDesc.cuboid(0.5, 0.5, 0.5), body); return body; };
export const bodies = () => world.colliders.getAll().map((each) => (each.parent() ?? each).translation());
export const frame = () => { world.step(); for (const [mesh, body] of copied) mesh.position.copy(body.translation()); };
`,
  cannon: `import * as CANNON from 'cannon-es';
const world = new CANNON.World({ gravity: new CANNON.Vec3(0, -10, 0) });
const copied = [];
const shape = new CANNON.Box(new CANNON.Vec3(0.5, 0.5, 0.5));
const solid = (options) => { const body = new CANNON.Body({ shape, ...options }); world.addBody(body); return body; };
export const bodies = () => world.bodies.map((each) => each.position);
export const frame = () => { world.step(1 / 60); for (const [mesh, body] of copied) mesh.position.copy(body.position); };
`,
};

/** Serves a traced level, and loads it with some frames played. */
async function play(engine: keyof typeof PRELUDES, code: string) {
  const server = await serveGame(PRELUDES[engine] + code, { packages: { rapier: RAPIER, 'cannon-es': CANNON }, watch });
  const load = async (frames: number) => {
    const game = await server.load();
    for (let frame = 0; frame < frames; frame++) game.exports.frame();
    await idle();
    return { ...game, places: () => game.exports.bodies().map(rounded) };
  };
  return { server, load, game: await load(30) };
}

describe('the source', () => {
  test.each([
    [
      'rapier',
      `copied.push([add('a'), solid(RigidBodyDesc.dynamic().setTranslation(1.1, 5, 0))]);`,
      `copied.push([add('a'), solid(RigidBodyDesc.dynamic().setTranslation(3.3, 2, -1))]);`,
    ],
    [
      'rapier',
      `const crate = (x, y, z) => { const m = add(x === 7 ? 'b' : 'a'); m.position.set(x, y, z); copied.push([m, solid(RigidBodyDesc.dynamic().setTranslation(x, y, z))]); };
crate(1, 5, 0);
crate(7, 5, 0);`,
      'crate(3.3, 2, -1);',
    ],
    [
      'rapier',
      `const body = solid(RigidBodyDesc.dynamic()); copied.push([add('a'), body]);
body.setTranslation({ x: 1, y: 5, z: 0 }, true);`,
      'body.setTranslation({ x: 3.3, y: 2, z: -1 }, true);',
    ],
    [
      'rapier',
      `copied.push([add('a'), solid(RigidBodyDesc.fixed().setTranslation(1.1, 5, 0.3))]);`,
      `copied.push([add('a'), solid(RigidBodyDesc.fixed().setTranslation(3.3, 2, -1))]);`,
    ],
    [
      'rapier',
      `add('a').position.set(1, 5, 0); world.createCollider(ColliderDesc.cuboid(0.5, 0.5, 0.5).setTranslation(1, 5, 0));`,
      `add('a').position.set(3.3, 2, -1); world.createCollider(ColliderDesc.cuboid(0.5, 0.5, 0.5).setTranslation(3.3, 2, -1));`,
    ],
    [
      'cannon',
      `copied.push([add('a'), solid({ mass: 1, position: new CANNON.Vec3(1, 5, 0) })]);`,
      `copied.push([add('a'), solid({ mass: 1, position: new CANNON.Vec3(3.3, 2, -1) })]);`,
    ],
    [
      'cannon',
      `const body = solid({ mass: 1 }); copied.push([add('a'), body]);
body.position.set(1, 5, 0);`,
      'body.position.set(3.3, 2, -1);',
    ],
    [
      'cannon',
      `const mesh = add('a');
mesh.position.set(1, 5, 0);
solid({}).position.copy(mesh.position);`,
      'mesh.position.set(3.3, 2, -1);',
    ],
    [
      'cannon',
      `const mesh = add('a');
mesh.position.set(1, 5, 2);
const middle = new THREE.Box3().setFromObject(mesh).getCenter(new THREE.Vector3());
solid({}).position.set(middle.x, middle.y, middle.z);`,
      'mesh.position.set(3.3, 2, -1);',
    ],
  ] as const)('with %s, the numbers that start the body change in: %s', async (engine, code, line) => {
    const { server, game, load } = await play(engine, code);
    const original = game.places()[0];
    expect(game.route('a', 'position').home?.where).toMatch(/^main\.js:/);
    game.set('a', 'position', [3.3, 2, -1]);
    await idle();
    expect([original, game.places()[0]]).toEqual([expect.not.arrayContaining([3.3]), [3.3, 2, -1]]);
    for (let frame = 0; frame < 20; frame++) game.exports.frame();
    await game.save();
    expect([server.changedLines(), server.overridden()]).toEqual([[line], []]);
    const next = await load(0);
    expect([next.places()[0], next.changes.notices]).toEqual([[3.3, 2, -1], []]);
  });

  test('an undo puts the body where it was picked up, and a revert at the start that the code has', async () => {
    const { game, server } = await play(
      'rapier',
      `copied.push([add('a'), solid(RigidBodyDesc.dynamic().setTranslation(1, 5, 0))]);`,
    );
    let pickedUp: unknown;
    for (const x of [2, 3]) {
      pickedUp = game.places();
      game.set('a', 'position', [x, 5, 0]);
      for (let frame = 0; frame < 10; frame++) game.exports.frame();
      await idle();
    }
    game.undo.travel(-1);
    expect(game.places()).toEqual(pickedUp);
    await game.settle();
    expect([...game.changes.waiting.values()].flat().map(({ diff }) => diff!.after)).toEqual([
      expect.stringContaining('setTranslation(2, 5, 0)'),
    ]);
    [...game.changes.waiting.values()].flat()[0]!.revert();
    await game.settle();
    expect([game.places(), game.waiting(), server.changedLines()]).toEqual([[[1, 5, 0]], [], []]);
  });

  test.each([
    [
      'a loop placed its body',
      `for (let i = 0; i < 3; i++) copied.push([add(i === 1 ? 'a' : ''), solid(RigidBodyDesc.dynamic().setTranslation(i * 2, 5, 0))]);`,
    ],
    ['its body was given no place', `add('a').position.set(0, 0, 0); solid(RigidBodyDesc.fixed());`],
  ])('the code stays as it is if %s', async (_, code) => {
    const { server, game, load } = await play('rapier', code);
    game.set('a', 'position', [9, 2, -1]);
    await game.save();
    expect([server.changedLines(), server.overridden().length]).toEqual([[], 1]);
    expect((await load(1)).places()).toContainEqual([9, 2, -1]);
  });

  test('a turn goes into the code only if the body takes its rotation from there', async () => {
    const { server, game } = await play(
      'cannon',
      `const [a, b] = [add('a'), add('b')];
a.position.x = 3; b.position.x = 6;
a.rotation.y = 0.5;
b.rotation.y = 0.5;
solid({ position: a.position }).quaternion.copy(a.quaternion);
solid({ position: b.position }).quaternion.setFromEuler(0, 0.5, 0);`,
    );
    for (const name of ['a', 'b']) game.set(name, 'rotation', [0, 1, 0]);
    await game.save();
    expect([server.changedLines(), server.overridden()]).toEqual([['a.rotation.y = 1;'], [{ rotation: [0, 1, 0] }]]);
  });

  test('a delete removes code only if the body goes with it', async () => {
    const { server, game, load } = await play(
      'rapier',
      `const slab = (name, x) => { add(name).position.set(x, 1, 2); solid(RigidBodyDesc.fixed().setTranslation(x, 1, 2)); };
const look = (name, x) => { add(name).position.set(x, 1, 2); };
const WALL = { x: 8 };
slab('a', 3);
look('b', 4 * 2);
solid(RigidBodyDesc.fixed().setTranslation(WALL.x, 1, 2));`,
    );
    await game.parts.stores.prepare(['a', 'b'].map(game.targetOf));
    for (const name of ['a', 'b']) game.set(name, EXISTS, false);
    await game.save();
    const text = server.texts()['main.js']!;
    expect([text.includes(`slab('a'`), text.includes(`look('b'`), server.overridden()]).toEqual([
      false,
      true,
      [{ $deleted: true }],
    ]);
    expect((await load(1)).places().length).toBe(1);
  });

  test('a group moves with the bodies that were placed from the same numbers', async () => {
    const { server, game } = await play(
      'cannon',
      `function hut(name, x, z) { const group = Object.assign(new THREE.Group(), { name }); scene.add(group); group.position.set(x, 0, z);
  for (const dx of [-2, 2]) { add('', group).position.set(dx, 1, 0); solid({ position: new CANNON.Vec3(x + dx, 1, z) }); } }
hut('a', 10, 4);
hut('b', 20, 4);`,
    );
    game.move(['a'], 1, 0, 2);
    await game.save();
    expect([server.changedLines(), game.places().slice(0, 2)]).toEqual([
      [`hut('a', 11, 6);`],
      [
        [9, 1, 6],
        [13, 1, 6],
      ],
    ]);
  });
});
