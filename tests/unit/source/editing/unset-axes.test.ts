// An axis that the code leaves at its default is set in a new line, where that can be shown to change nothing else.
import { Group } from 'three';
import { describe, expect, test } from 'vitest';
import { remove } from '../../../../overlay/editor/structure.js';
import { serveGame, type Game } from './game.js';

const MESH = 'new THREE.Mesh(new THREE.BoxGeometry())';
const SHOW = `a.name = 'a'; scene.add(a);`;
const WALL = `function wall(name, x) {
const mesh = ${MESH};
mesh.name = name;
mesh.position.x = x;
scene.add(mesh);
return mesh;
}`;

const moveX = (game: Game) => game.move(['a'], 2.5, 0, 0);
const turnY = (game: Game) => game.set('a', 'rotation', game.targetOf('a').placement!.pose().rotation.with(1, 0.5));

async function open(code: string, packages = {}) {
  const server = await serveGame(code, { packages });
  const lines = () => server.texts()['main.js']!.split('\n');
  const before = lines();
  /** Each line that is new, after the line above it. */
  const added = () => lines().flatMap((line, at) => (before.includes(line) ? [] : `${lines()[at - 1]} ⏎ ${line}`));
  return { ...server, added, game: await server.load() };
}

describe('a new line sets', () => {
  test.each<[string, string, (game: Game) => void, string[]]>([
    [
      'one axis',
      `const a = ${MESH};\na.position.z = 10;\n${SHOW}`,
      moveX,
      [`const a = ${MESH}; ⏎ a.position.x = 2.5;`],
    ],
    [
      'an axis above a ruler of slashes',
      `add();\nconst a = add('a');\n${'/'.repeat(120)}`,
      moveX,
      [`const a = add('a'); ⏎ a.position.x = 2.5;`],
    ],
    [
      'a whole place',
      `export const a = ${MESH};\n${SHOW}`,
      (game) => game.move(['a'], 1, 2, -3),
      [`export const a = ${MESH}; ⏎ a.position.set(1, 2, -3);`],
    ],
    [
      'an even scale, with no semicolon where the code has none',
      `let a\na = ${MESH} // the gate\n${SHOW}`,
      (game) => game.set('a', 'scale', [1.5, 1.5, 1.5]),
      [`a = ${MESH} // the gate ⏎ a.scale.setScalar(1.5)`],
    ],
    [
      'angles by Math.PI',
      `const a = ${MESH};\n${SHOW}`,
      (game) => game.set('a', 'rotation', [-Math.PI / 2, (17 * Math.PI) / 180, 0]),
      [
        `const a = ${MESH}; ⏎ a.rotation.x = -Math.PI / 2;`,
        'a.rotation.x = -Math.PI / 2; ⏎ a.rotation.y = 17 * Math.PI / 180;',
      ],
    ],
    [
      "a class's mesh",
      `class Gate {\n  constructor() {\n    this.mesh = add('a');\n  }\n}\nadd('b');\nnew Gate();`,
      turnY,
      [`    this.mesh = add('a'); ⏎     this.mesh.rotation.y = 0.5;`],
    ],
    [
      'one of the things that a helper makes, where its caller names it',
      `${WALL}\nconst a = wall('a', 1);\nwall('b', 2);`,
      turnY,
      [`const a = wall('a', 1); ⏎ a.rotation.y = 0.5;`],
    ],
    [
      'the only thing that a helper makes, in the helper',
      `${WALL}\nconst a = wall('a', 1);`,
      turnY,
      [`const mesh = ${MESH}; ⏎ mesh.rotation.y = 0.5;`],
    ],
    [
      'a clone, and not its original',
      `const b = add('b');\nconst a = b.clone();\n${SHOW}`,
      moveX,
      ['const a = b.clone(); ⏎ a.position.x = 2.5;'],
    ],
    [
      'a model that was loaded',
      `import { load } from 'loader';\nload((gltf) => {\nconst a = gltf.scene;\n${SHOW}\n});`,
      moveX,
      ['const a = gltf.scene; ⏎ a.position.x = 2.5;'],
    ],
  ])('%s', async (_, code, edit, lines) => {
    const { game, added, overridden } = await open(code, {
      loader: { load: (use: any) => use({ scene: new Group() }) },
    });
    edit(game);
    await game.exportAndReload();
    expect([added(), overridden()]).toEqual([lines, []]);
  });
});

describe('no line is added', () => {
  test.each<[string, string, (game: Game) => void]>([
    ['in a helper that makes others too', `${WALL}\nwall('a', 1);\nwall('b', 2);`, turnY],
    ['in a helper that a loop calls too', `${WALL}\nwall('a', 1);\nfor (const x of [2]) wall('b', x);`, turnY],
    [
      'for an original whose clone would follow',
      `add();\nconst a = add('a');\nconst b = a.clone();\nscene.add(b);\nb.name = 'b';`,
      moveX,
    ],
    [
      'for a place that another object copies',
      `add();\nconst a = add('a');\nadd('b').position.copy(a.position);`,
      moveX,
    ],
    ['that a later line would undo', `add();\nconst a = add('a');\na.lookAt(0, 0, 5);`, turnY],
    [
      'that a quaternion would undo',
      `add();\nconst a = add('a');\na.setRotationFromQuaternion(new THREE.Quaternion());`,
      turnY,
    ],
    ['that a later turn would not add to', `add();\nconst a = add('a');\na.rotateX(1);`, turnY],
    ['in an `if` with no braces', `add();\nlet a;\nif (scene) a = add('a');`, moveX],
    ['for a result that may be missing', `add();\nconst a = add('a');\nif (!a) scene.clear();`, moveX],
    ['for a name that is computed', `add();\nconst all = [];\nlet n = 0;\nall[n++] = add('a');`, moveX],
    [
      'after a statement that also names what it did not make',
      `add('b');\nconst get = (name) => scene.getObjectByName(name) ?? add(name);\nfunction use(name) { const found = get(name); }\nuse('a');\nuse('b');`,
      moveX,
    ],
    [
      'after a helper has measured its collider',
      `export const boxes = [];\nfunction solid(name) { const mesh = add(name); boxes.push(new THREE.Box3().setFromObject(mesh)); return mesh; }\nconst a = solid('a');\nsolid('b');`,
      turnY,
    ],
  ])('%s', async (_, code, edit) => {
    const { game, added, overridden } = await open(code);
    edit(game);
    await game.exportAndReload();
    expect([added(), overridden().length]).toEqual([[], 1]);
  });
});

test('an angle that a later turn would not add to is not rewritten either', async () => {
  const { game, added } = await open(`const a = add('a');\na.rotation.set(0, 0, 0);\na.rotateX(1);`);
  turnY(game);
  await game.exportAndReload();
  expect(added()).toEqual([]);
});

test('a helper gets no line that a line of its caller would undo', async () => {
  const { game } = await open(`${WALL}\nconst a = wall('a', 1);\nwall('b', 2);`);
  game.move(['a'], 0, 0, 1);
  game.move(['a', 'b'], 0, 0, 2);
  const { named } = await game.exportAndReload();
  expect([named('a').position.z, named('b').position.z]).toEqual([3, 2]);
});

test("the game's own record and a collider that is typed twice follow, and one that only repeats zeros does not", async () => {
  const { game, added } = await open(`export const solids = [];
const a = add('a');
a.position.z = 10;
solids.push({ x: 0, z: 10 });
export const record = { x: a.position.x };
const b = add('b');
solids.push({ x: 0, y: 0, z: 0 });`);
  moveX(game);
  game.move(['b'], 1, 0, 0);
  expect([game.exports.record, game.exports.solids[0]]).toEqual([{ x: 2.5 }, { x: 2.5, z: 10 }]);
  await game.exportAndReload();
  expect(added().map((line) => line.split(' ⏎ ')[1])).toEqual([
    'a.position.x = 2.5;',
    'solids.push({ x: 2.5, z: 10 });',
    'b.position.x = 1;',
  ]);
});

test('an export can be repeated, and undone to the first bytes', async () => {
  const { game, added, texts, original } = await open(`const a = ${MESH};\n${SHOW}`);
  moveX(game);
  await game.settle();
  expect(game.changes.files.flatMap((file) => file.waiting()).map(({ diff }) => diff)).toMatchObject([
    { before: undefined, after: 'a.position.x = 2.5;' },
  ]);
  await game.save();
  game.move(['a'], 1, 1, 1);
  await game.save();
  expect(added()).toEqual([`const a = ${MESH}; ⏎ a.position.set(3.5, 1, 1);`]);
  game.undo.travel(-2);
  await game.save();
  expect([texts(), game.named('a').position.toArray()]).toEqual([original, [0, 0, 0]]);
});

test('a revert in Changes and a restored journal show in the game', async () => {
  const { game, load, added } = await open(`const a = ${MESH};\n${SHOW}`);
  game.move(['a'], 1, 0, 0);
  game.move(['a'], 0, 0, 2);
  await game.settle();
  game.changes.files.flatMap((file) => file.waiting())[0]!.revert();
  expect(game.named('a').position.toArray()).toEqual([0, 0, 2]);
  await game.settle();
  const next = await load();
  next.changes.journals!.restore(next.changes.journals!.offers[0]!);
  await next.settle();
  expect(next.named('a').position.toArray()).toEqual([0, 0, 2]);
  await next.exportAndReload();
  expect(added()).toEqual([`const a = ${MESH}; ⏎ a.position.z = 2;`]);
});

test('a statement that has got a line is not deleted from under it', async () => {
  const { game, texts } = await open(`${WALL}\nconst a = wall('a', 1);\nwall('b', 2);`);
  turnY(game);
  game.parts.selection.set([game.targetOf('a')]);
  await game.parts.stores.prepare(game.parts.selection.targets);
  remove(game.parts);
  expect((await game.exportAndReload()).scene.children.map(({ name }: any) => name)).toEqual(['b']);
  expect(texts()['main.js']).toContain(`const a = wall('a', 1);\na.rotation.y = 0.5;`);
});

test('the next load checks the edits below a new line', async () => {
  let loads = 0;
  const code = `import { drift } from 'drift';\nconst a = add('a');\nconst b = add('b');\nb.position.x = 1;\ndrift(scene);`;
  const { game, load } = await open(code, {
    drift: { drift: (scene: any) => (scene.children[1].position.x += loads++) },
  });
  game.move(['a', 'b'], 2, 0, 0);
  await game.save();
  expect((await load()).changes.notices.map(({ text, actions }) => [text.slice(0, 23), Object.keys(actions)])).toEqual([
    ['b: position was 3, 0, 0', ['Dismiss']],
  ]);
});

test.each([
  'b.quaternion.multiply(new THREE.Quaternion())',
  `add('c').quaternion.copy(b.quaternion.clone())`,
  `add('c').quaternion.set(0, b.quaternion.y, 0, b.quaternion.w)`,
])('an angle stays that another object has by way of %s', async (use) => {
  const { game, added } = await open(`const TURN = 1;
add('a').rotation.y = TURN;
const b = new THREE.Object3D();
b.rotation.y = TURN;
${use};`);
  turnY(game);
  await game.exportAndReload();
  expect(added()).toEqual([expect.stringMatching(/⏎ add\('a'\).rotation.y = TURN - 0.5;$/)]);
});

test('angles that three spells in another way raise no alarm at the next load', async () => {
  const { game, added } = await open(`const a = add('a');\nadd();\na.rotateZ(0.5);`);
  game.set('a', 'rotation', [0, -2, 0.5]);
  const { named } = await game.exportAndReload();
  expect([added(), named('a').rotation.y]).toEqual([
    [`const a = add('a'); ⏎ a.rotation.y = -2;`],
    expect.closeTo(2 - Math.PI),
  ]);
});

test('a level that is built again shows the line before it is loaded', async () => {
  const { game, added } = await open(
    `export function build() {\nscene.clear();\nconst a = add('a');\nadd('b');\n}\nbuild();`,
  );
  turnY(game);
  game.exports.build();
  expect(game.scene.children.map(({ rotation }: any) => rotation.y)).toEqual([0.5, 0]);
  game.set('a', 'rotation', [0, 1, 0]);
  await game.exportAndReload();
  expect(added()).toEqual([`const a = add('a'); ⏎ a.rotation.y = 1;`]);
});
