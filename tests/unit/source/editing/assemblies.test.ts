import { describe, expect, test } from 'vitest';
import { serveGame, type Game } from './game.js';

const TOWER = `function tower(id, x, z) {
  add('base' + id).position.set(x, 0.5, z);
  add('roof' + id).position.set(x + 0.1, 1.5, z);
}`;
const withIt = (game: Game, name: string) =>
  game.provenance!.assemblyOf(game.named(name))?.map((member: any) => member.name);

describe('an assembly', () => {
  test('is what one call places, and moves by that call', async () => {
    const server = await serveGame(`${TOWER}\ntower(1, 3, 4);\ntower(2, 3, 9);`);
    const game = await server.load();
    expect([withIt(game, 'roof1'), game.route('roof1', 'position').home!.where]).toEqual([
      ['base1', 'roof1'],
      'main.js:9',
    ]);
    game.move(['base1', 'roof1'], 2, 0, -1);
    await game.exportAndReload();
    expect([server.changedLines(), server.overridden()]).toEqual([['tower(1, 5, 3);'], []]);
  });

  test('may be instances, or lie under several parents', async () => {
    const server = await serveGame(`const TREES = [\n[1, 2],\n[8, 9],\n];
const [trunks, crowns] = [0, 1].map(() => new THREE.InstancedMesh(new THREE.BoxGeometry(), new THREE.MeshStandardMaterial(), 2));
const hitboxes = new THREE.Group();
scene.add(trunks, crowns, hitboxes);
TREES.forEach(([x, z], i) => {
  trunks.setMatrixAt(i, new THREE.Matrix4().makeTranslation(x, 0, z));
  crowns.setMatrixAt(i, new THREE.Matrix4().makeTranslation(x, 1, z));
  add('hit' + i, hitboxes).position.set(x, 0, z);
});`);
    const game = await server.load();
    const members = game.parts.targets.assemblyOf(game.parts.targets.of(game.scene.children[1]!, 1));
    game.move([...members], 1, 0, 0);
    await game.exportAndReload();
    expect([members.length, server.changedLines(), server.overridden()]).toEqual([3, ['[9, 9],'], []]);
  });

  test('takes along a mesh that the same call makes only for collisions', async () => {
    const server = await serveGame(`export const hitboxes = [];
function wall(name, x, z) {
  add(name).position.set(x, 0, z);
  hitboxes.push(box());
  hitboxes.at(-1).position.set(x, 0, z);
}
wall('a', 1, 2);
wall('b', 5, 2);`);
    const game = await server.load();
    game.move(['a'], 1, 0, 0);
    await game.save();
    expect([server.changedLines(), game.exports.hitboxes[0].position.x]).toEqual([[`wall('a', 2, 2);`], 2]);
  });

  test('is named by that call in the outliner', async () => {
    const game = await (
      await serveGame(
        `const part = (x, y) => add().position.set(x, y, 0);\nconst tower = (x) => [part(x, 0), part(x, 1)];\ntower(1);\ntower(5);`,
      )
    ).load();
    expect(game.scene.children.map((object) => game.targetOf(object).label)).toEqual(
      [7, 7, 8, 8].map((line) => `tower · main.js:${line}`),
    );
  });

  test('lets no part move the call by itself', async () => {
    const server = await serveGame(`${TOWER}\ntower(1, 3, 4);\ntower(2, 3, 9);`);
    const game = await server.load();
    game.move(['roof1'], 2, 0, 0);
    await game.exportAndReload();
    expect([server.changedLines(), server.overridden().length]).toEqual([[], 1]);
  });

  test.each([
    [
      'a row that two loops read',
      `const TREES = [[1, 2], [8, 9]];\nTREES.forEach(([x, z], i) => add('base' + i).position.set(x, 0, z));\nTREES.forEach(([x, z], i) => add('roof' + i).position.set(x, 1, z));`,
      ['base1', 'roof1'],
    ],
    [
      'a tower, not its village',
      `${TOWER}\nfunction village(x, z) {\ntower(1, x + 20, z);\ntower(2, x - 20, z);\n}\nvillage(5, 5);`,
      ['base1', 'roof1'],
    ],
    [
      'a tower, not the helper that makes its parts',
      `const part = (name, x, y, z) => add(name).position.set(x, y, z);\nfunction tower(x, z) {\npart('base1', x, 0, z);\npart('roof1', x, 1, z);\n}\ntower(5, 5);`,
      ['base1', 'roof1'],
    ],
    [
      'no forest that a loop spreads out',
      `function forest(x, z) {\nfor (let i = 0; i < 9; i++) add('roof' + i).position.set(x + i * 9, 0, z);\n}\nforest(5, 5);`,
      undefined,
    ],
    [
      'no things of several calls',
      `for (let i = 0; i < 3; i++) { const m = add('roof' + i); m.position.set(4, i, 4); }`,
      undefined,
    ],
    [
      'no things that share a constant',
      `const X = 4, Z = 5;\nadd('base1').position.set(X, 0, Z);\nadd('roof1').position.set(X, 1, Z);`,
      undefined,
    ],
  ])('is %s', async (_, code, members) => {
    expect(withIt(await (await serveGame(code)).load(), 'roof1')).toEqual(members);
  });
});

describe('a collider that is typed twice', () => {
  const HELPERS = `export const solids = [];
const slab = (name, w, x, z) => { const m = add(name); m.scale.x = w; m.position.set(x, 0.5, z); };
const solid = (x, z, r) => solids.push({ x, z, r });
const note = (x, z) => solids.push({ x, z });
const body = { position: new THREE.Vector3(), velocity: new THREE.Vector3() };`;
  const moved = async (code: string) => {
    const server = await serveGame(`${HELPERS}\n${code}`);
    const game = await server.load();
    game.move(['a'], 2.25, 0, 0);
    await game.exportAndReload();
    return server.changedLines();
  };

  test.each([
    [
      'in the next statement',
      `slab('a', 7.5, -11.5, -3);\nsolid(-11.5, -3, 3.75);\nslab('b', 7.5, 4, -3);\nsolid(4, -3, 3.75);`,
      [`slab('a', 7.5, -9.25, -3);`, 'solid(-9.25, -3, 3.75);'],
    ],
    [
      'at the origin, if its name says what it is',
      `add('a').position.set(0, 0, 0);\nbody.position.set(0, 0, 0);\nbody.velocity.set(0, 0, 0);`,
      [`add('a').position.set(2.25, 0, 0);`, 'body.position.set(2.25, 0, 0);'],
    ],
    [
      'in a table of its own',
      `const SLABS = [\n['b', 5, 6],\n['a', 2, 3],\n];\nconst COLLIDERS = [\n{ x: 5, z: 6 },\n{ x: 2, z: 3 },\n];\nfor (const [name, x, z] of SLABS) slab(name, 1, x, z);`,
      [`['a', 4.25, 3],`, '{ x: 4.25, z: 3 },'],
    ],
    [
      'of two in one place, the one after it',
      `slab('b', 1, 2, 3);\nsolid(2, 3, 1);\nslab('a', 1, 2, 3);\nsolid(2, 3, 9);`,
      [`slab('a', 1, 4.25, 3);`, 'solid(4.25, 3, 9);'],
    ],
  ])('follows %s', async (_, code, lines) => expect(await moved(code)).toEqual(lines));

  test.each([
    ['one that repeats a single axis', `slab('a', 1, 2, 3);\nsolid(2, 8, 1);`],
    ['numbers that repeat by chance', `slab('a', 1, 0, 1);\nnote(0, 1);`],
    ['another object in the same place', `slab('a', 1, 2, 3);\nadd('b').position.set(2, 4, 3);`],
    ['a call that has not run', `slab('a', 1, 2, 3);\nif (solids.length > 5) note(2, 3);`],
    [
      "another level's row",
      `const ONE = [['a', 2, 3]];\nconst TWO = [['c', 2, 3]];\nfor (const [name, x, z] of ONE) slab(name, 1, x, z);`,
    ],
    ['where the camera looks', `slab('a', 1, 2, 3);\nnew THREE.PerspectiveCamera().lookAt(2, 0.5, 3);`],
    ['a collider that is far off in the file', `slab('a', 1, 2, 3);\n${'add();\n'.repeat(6)}solid(2, 3, 1);`],
  ])('is not %s', async (_, code) => expect(await moved(code)).toHaveLength(1));

  test('has a line of its own in Changes, and stays out once it is left out', async () => {
    const server = await serveGame(`${HELPERS}\nslab('a', 7.5, -11.5, -3);\nsolid(-11.5, -3, 3.75);`);
    const game = await server.load();
    game.move(['a'], 1, 0, 0);
    await game.settle();
    const edits = [...game.changes.waiting.values()].flat();
    expect([edits.map(({ subject }) => subject), game.exports.solids[0].x]).toEqual([
      ['a: Position', 'Collider of a'],
      -10.5,
    ]);
    edits[1]!.revert();
    game.move(['a'], 1, 0, 0);
    await game.save();
    expect([server.changedLines(), game.exports.solids[0].x]).toEqual([[`slab('a', 7.5, -9.5, -3);`], -11.5]);
  });
});

test('the outliner names things as the code does', async () => {
  const server = await serveGame(`function makeHouse(x) {
  const group = new THREE.Group();
  const roof = box();
  group.add(roof, box());
  group.position.set(x, 0, 1);
  return group;
}
const tower = makeHouse(1);
scene.add(tower, makeHouse(8));`);
  const game = await server.load();
  const [tower, house] = game.scene.children;
  const labels = [tower!, house!, house!.children[0]!].map((object) => game.targetOf(object).label);
  expect(labels).toEqual(['tower', 'makeHouse · main.js:13', 'roof']);
  expect([game.provenance!.isModel(house!), game.provenance!.isModel(game.scene)]).toEqual([true, undefined]);
});

test('an export that a reload shows otherwise is pointed out, and can be reverted', async () => {
  // The game bends the position in a way that no trace shows, and that changes nothing at the number that is typed.
  const keepInside = (object: any) => void (object.position.x = Math.min(object.position.x, 3));
  const server = await serveGame(
    `import { keepInside } from 'rules';\nconst a = add('a');\na.position.set(2, 0, 0);\nscene.children.forEach(keepInside);`,
    { packages: { rules: { keepInside } } },
  );
  let game = await server.load();
  game.move(['a'], 5, 0, 0);
  await game.save();
  game = await server.load();
  const [notice] = game.changes.notices;
  expect(notice!.text).toBe('a: position was 7, 0, 0 when it was exported to main.js:7, and is 3, 0, 0 now.');
  notice!.actions.Revert!();
  await game.save();
  expect([server.changedLines(), (await server.load()).changes.notices]).toEqual([[], []]);
});
