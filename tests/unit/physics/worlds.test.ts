import * as CANNON from 'cannon-es';
import { readFileSync } from 'node:fs';
import { Mesh, PlaneGeometry } from 'three';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';
import { describe, expect, test, vi } from 'vitest';
import { boundsOf } from '../../../overlay/physics/bounds.js';
import { cannonEngine } from '../../../overlay/physics/cannon.js';
import { rapierEngine } from '../../../overlay/physics/rapier.js';
import { newRegistry } from '../../../overlay/physics/worlds.js';
import { cube, worldOf, X } from '../editor/desk.js';
import { idle, openPage } from '../saving/page.js';
import { ENGINES, newGame, RAPIER, rounded, watch } from './games.js';

describe.each(ENGINES)('%s', (_, makeKit) => {
  test('a watched world has the same keys, and gives the same results', () => {
    const run = ({ body, step, position, world }: ReturnType<typeof makeKit>) => {
      body([0, 0, 0], [9, 1, 9]);
      const balls = [0, 1, 2].map((index) => body([index / 10, 2 + index, 0], 0.5, true));
      for (let frame = 0; frame < 100; frame++) step();
      return [Object.keys(world), balls.map(position)];
    };
    const plain = run(makeKit());
    const registry = watch();
    expect([run(makeKit()), registry.worlds.length]).toEqual([plain, 1]);
  });

  test('a world that a newer one has replaced is left alone', async () => {
    const game = newGame(makeKit);
    const { mesh, body } = game.fixed([5, 2, 0], [2, 1, 2]);
    game.play();
    const page = await game.open();
    await page.move(mesh, 1, 0, 0);
    const next = makeKit();
    const rebuilt = next.body([6, 2, 0], [2, 1, 2]);
    next.step();
    await page.move(mesh, 1, 0, 0);
    expect([game.position(body).x, next.position(rebuilt).x]).toEqual([6, 7]);
  });

  test('a world can be handed over, and is as it was once the overlay is gone', async () => {
    const kit = makeKit();
    const body = kit.body([1, 2, 3], [1, 1, 1]);
    const keys = Reflect.ownKeys(kit.world);
    const page = await openPage({}, { registry: newRegistry() });
    const mesh = cube('Crate', 1, 2, 3, page.scene);
    const { addWorld } = (page.view as any).simulation;
    expect(() => addWorld({ bodies: [] })).toThrow('takes a World of Rapier 3D or of cannon-es');
    addWorld(kit.world);
    addWorld(kit.world);
    await idle();
    page.set(page.parts.targets.of(mesh), 'position', [4, 2, 3]);
    expect(kit.position(body).x).toBe(4);
    page.emit('disposed');
    expect(Reflect.ownKeys(kit.world)).toEqual(keys);
  });
});

test('other objects can have the properties that give a world away', () => {
  const registry = watch();
  const own = Object.assign({}, { removeBodyEvent: 1, serializationPipeline: {} });
  expect([JSON.stringify(own), registry.worlds]).toEqual(['{"removeBodyEvent":1,"serializationPipeline":{}}', []]);
});

test('with the overlay closed, a step reads nothing from the bodies that it has seen', async () => {
  const game = newGame(ENGINES[0]![1]);
  const body = game.body([0, 3, 0], 1, true);
  await game.open();
  game.step();
  await idle();
  const reads = [vi.spyOn(body, 'translation'), vi.spyOn(game.world.bodies, 'getAll')];
  for (let frame = 0; frame < 5; frame++) game.step();
  await idle();
  expect(reads.map(({ mock }) => mock.calls.length)).toEqual([0, 0]);
});

test('a world that is freed in mid-drag is never touched again', async () => {
  const game = newGame(ENGINES[0]![1]);
  const crate = game.driven([0, 0.5, 0], [1, 1, 1]);
  game.play();
  const page = await game.open();
  page.editor.select(crate.mesh);
  page.slide(worldOf(crate.mesh), X, 2, { release: false });
  game.world.free();
  const calls = (['translation', 'setTranslation', 'bodyType'] as const).map((name) => vi.spyOn(crate.body, name));
  page.stage.move(page.at(4, 0.5, 0));
  page.stage.release();
  page.editor.undo();
  await idle();
  page.emit('disposed');
  expect(calls.flatMap(({ mock }) => mock.calls)).toEqual([]);
});

test('an undo from inside a step waits until the step is over', async () => {
  const game = newGame(ENGINES[0]![1]);
  const { mesh, body } = game.fixed([5, 2, 0], [2, 1, 2]);
  game.body([0, 0.4, 0], 0.5, true).collider(0).setActiveHooks(RAPIER.ActiveHooks.FILTER_CONTACT_PAIRS);
  const page = await game.open();
  await page.move(mesh, 3, 0, 0);
  const filterContactPair = vi.fn(() => (page.parts.undo.travel(-1), RAPIER.SolverFlags.COMPUTE_IMPULSE));
  game.world.step(new RAPIER.EventQueue(true), { filterContactPair, filterIntersectionPair: () => true });
  await idle();
  expect([filterContactPair.mock.calls.length > 0, game.position(body).x]).toEqual([true, 5]);
});

test('a lone collider, and an endless plane, follow their meshes', async () => {
  const game = newGame(ENGINES[0]![1]);
  const lone = game.world.createCollider(RAPIER.ColliderDesc.cuboid(1, 1, 1).setTranslation(4, 3, 0));
  await (await game.open()).move(game.mesh([4, 3, 0], [2, 2, 2]), 0, 0, 2);
  expect(rounded(lone.translation())).toEqual([4, 3, 2]);

  const other = newGame(ENGINES[2]![1]);
  const plane = new CANNON.Body({ shape: new CANNON.Plane(), position: new CANNON.Vec3(0, 3, 0) });
  plane.quaternion.setFromEuler(-Math.PI / 2, 0, 0);
  other.world.addBody(plane);
  const [ground, rug] = [50, 2].map((size) =>
    new Mesh(new PlaneGeometry(size, size)).translateY(3).rotateX(-Math.PI / 2),
  );
  other.scene.add(ground!, rug!);
  const page = await other.open();
  await page.move(rug!, 0, 5, 0);
  await page.move(ground!, 0, 1, 0);
  expect(plane.position.y).toBe(4);
});

test('a mesh collider goes with the mesh whose triangles it has, and a whole level’s with none of its parts', async () => {
  const game = newGame(ENGINES[0]![1]);
  const trimesh = (...meshes: Mesh[]) => {
    game.scene.updateMatrixWorld();
    const { attributes, index } = mergeGeometries(
      meshes.map((each) => each.geometry.clone().applyMatrix4(each.matrixWorld)),
    );
    const desc = RAPIER.ColliderDesc.trimesh(attributes.position!.array as Float32Array, new Uint32Array(index!.array));
    return game.world.createCollider(desc, game.world.createRigidBody(RAPIER.RigidBodyDesc.fixed()));
  };
  const [ground, rock] = [game.mesh([0, 9, 0], [100, 1, 100]), game.mesh([4, 10, 0], [1, 1, 1])];
  const ramp = game.mesh([8, 2, 8], [4, 1, 2]).rotateZ(0.4);
  const [level, own] = [trimesh(ground, rock), trimesh(ramp)];
  const page = await game.open();
  await page.move(ground, 0, 1, 0);
  await page.move(ramp, 0, 1, 0);
  expect([level, own].map((each) => rounded(each.translation()).join())).toEqual(['0,0,0', '0,1,0']);
});

test('the wireframe of each kind of shape has the shape’s bounds', () => {
  const { ColliderDesc: Desc } = RAPIER;
  const corners = new Float32Array([0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 3]);
  const world = new RAPIER.World({ x: 0, y: 0, z: 0 });
  const heights = Desc.heightfield(1, 2, new Float32Array([0, 0, 0, 0, 1, 0]), { x: 4, y: 3, z: 2 });
  const trimesh = Desc.trimesh(corners, new Uint32Array([1, 2, 3]));
  for (const desc of [Desc.capsule(1, 0.5), Desc.cone(1, 2), Desc.convexHull(corners)!, trimesh, heights])
    world.createCollider(desc);
  const solids = rapierEngine(world).solids();
  expect(solids.map((each) => rounded(boundsOf(each).max))).toEqual([
    [0.5, 1.5, 0.5],
    [2, 1, 2],
    [1, 2, 3],
    [1, 2, 3],
    [2, 3, 1],
  ]);
  world.step();
  expect(
    world.castRay(new RAPIER.Ray({ x: 1.99, y: 9, z: -0.99 }, { x: 0, y: -1, z: 0 }), 9, true)!.timeOfImpact,
  ).toBeCloseTo(6, 1);
  expect(solids[4]!.colliders[0]!.lines().join()).toContain('2,3,-1');

  const other = new CANNON.World();
  const field = new CANNON.Heightfield(
    [
      [0, 1],
      [2, 3],
      [0, 0],
    ],
    { elementSize: 2 },
  );
  for (const shape of [new CANNON.Cylinder(1, 2, 3), field, new CANNON.Trimesh([...corners], [1, 2, 3])])
    other.addBody(new CANNON.Body({ shape }));
  expect(
    cannonEngine(other)
      .solids()
      .map((each) => rounded(boundsOf(each).max)),
  ).toEqual([
    [2, 1.5, 2],
    [4, 2, 3],
    [1, 2, 3],
  ]);
});

test('a game with no engine is told once that collision may not follow, and not again after a reload', async () => {
  const moveTwice = async (remembered: Record<string, object>) => {
    const page = await openPage({}, { registry: newRegistry(), remembered });
    const target = page.parts.targets.of(cube('Floor', 0, 0, 0, page.scene));
    page.set(target, 'material.color', [1, 0, 0]);
    const before = page.toasts.length;
    for (const x of [1, 2]) page.set(target, 'position', [x, 0, 0]);
    await page.save();
    return [before, page.toasts.filter((text) => !text.startsWith('Saved'))];
  };
  const remembered = {};
  expect(await moveTwice(remembered)).toEqual([0, ['Collision may not have moved with Floor']]);
  expect(await moveTwice(remembered)).toEqual([0, []]);
  const sample = JSON.parse(readFileSync(new URL('../../fixtures/stored/collision-1.json', import.meta.url), 'utf8'));
  expect(await moveTwice({ collision: JSON.parse(Object.values<string>(sample)[0]!) })).toEqual([0, []]);
});
