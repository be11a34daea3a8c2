import { describe, expect, test } from 'vitest';
import { level, serveGame } from './game.js';

const SLAB = `
function slab(name, w, h, x, z, y = 0) {
  const mesh = new THREE.Mesh(new THREE.BoxGeometry(w, h, w), new THREE.MeshStandardMaterial());
  mesh.name = name;
  mesh.position.set(x, y + h / 2, z);
  scene.add(mesh);
}`;
const PUT = `const put = (name, x, y, z) => add(name).position.set(x, y, z);`;

type Case = [what: string, code: string, by: number[], lines: string[]];

describe('moving "a" changes the number that an author would', () => {
  test.each<Case>([
    ['a direct call', `add('a').position.set(1, 2, -3);`, [0.5, 0, 4], [`add('a').position.set(1.5, 2, 1);`]],
    ['an assignment', `const a = add('a');\na.position.x = -2;`, [5, 0, 0], ['a.position.x = 3;']],
    [
      "a helper's argument",
      `${SLAB}\nslab('a', 7.5, 1.2, -11.5, -3);\nslab('b', 7.5, 1.2, 4, -3);`,
      [2.25, 0, 0],
      [`slab('a', 7.5, 1.2, -9.25, -3);`],
    ],
    [
      'the y of y + h / 2, and not the h',
      `${SLAB}\nslab('a', 4, 2, 0, 0, 1);\nslab('b', 4, 2, 9, 0, 1);`,
      [0, 0.5, 0],
      [`slab('a', 4, 2, 0, 0, 1.5);`],
    ],
    [
      'a default that only it uses',
      `${SLAB}\nslab('a', 4, 2, 0, 0);\nslab('b', 4, 2, 9, 0, 1);`,
      [0, 3, 0],
      ['function slab(name, w, h, x, z, y = 3) {'],
    ],
    [
      'a row of a table',
      `${PUT}\nconst ROWS = [\n['b', 1, 2],\n['a', 3, 4],\n];\nfor (const [name, x, z] of ROWS) put(name, x, 0, z);`,
      [1, 0, -6],
      [`['a', 4, -2],`],
    ],
    [
      'a record in a map',
      `${PUT}\nconst SPOTS = new Map([\n['a', { x: 3 }],\n['b', { x: 4 }],\n]);\nfor (const [name, { x }] of SPOTS) put(name, x, 0, 0);`,
      [2, 0, 0],
      [`['a', { x: 5 }],`],
    ],
    ...[0, 3].map((x): Case => [
      `a cell of ${x} that has 0 as its fallback`,
      `${PUT}\nconst at = (spot) => put(spot.name, spot.x || 0, 0, 0);\nat({ name: 'a', x: ${x} });\nat({ name: 'b' });`,
      [-3, 0, 0],
      [`at({ name: 'a', x: ${x - 3} });`],
    ]),
    [
      'tile units',
      `const TILE = 4;\nconst at = (name, col, row) => add(name).position.set(col * TILE + TILE / 2, 0, row * TILE);\nat('a', 3, 5);\nat('b', 1, 1);`,
      [2, 0, -4],
      [`at('a', 3.5, 4);`],
    ],
    [
      'the x of x * 2, and not the 2',
      `const at = (x) => add('a').position.set(x * 2, 0, 0);\nat(3);`,
      [1, 0, 0],
      ['at(3.5);'],
    ],
    [
      'a whole number of tiles',
      `${PUT}\nconst TILE = 4;\nput('a', 3 * TILE, 0, 0);\nput('b', TILE, 0, 0);`,
      [4, 0, 0],
      [`put('a', 4 * TILE, 0, 0);`],
    ],
    [
      'a term, where half a tile would not be whole',
      `${PUT}\nconst TILE = 4;\nput('a', 3 * TILE, 0, 0);\nput('b', TILE, 0, 0);`,
      [-2, 0, 0],
      [`put('a', 3 * TILE - 2, 0, 0);`],
    ],
    [
      'a term, for a shared constant',
      `${PUT}\nconst HALL = 20;\nput('a', HALL / 2, 0, 0);\nput('b', -HALL / 2, 0, 0);`,
      [0.7, 0, 0],
      [`put('a', HALL / 2 + 0.7, 0, 0);`],
    ],
    [
      'a term, for a size that no other object uses',
      `const HALL = 20;\nadd('a').position.x = HALL / 2;`,
      [0.7, 0, 0],
      [`add('a').position.x = HALL / 2 + 0.7;`],
    ],
    [
      'the term that an earlier edit added',
      `${PUT}\nconst HALL = 20;\nput('a', HALL / 2 + 0.7, 0, 0);\nput('b', HALL, 0, 0);`,
      [-2, 0, 0],
      [`put('a', HALL / 2 - 1.3, 0, 0);`],
    ],
    [
      'a constant of its own',
      `const TOWER_X = 12;\nadd('a').position.x = TOWER_X;`,
      [-2, 0, 0],
      ['const TOWER_X = 10;'],
    ],
    [
      'its own term before a constant',
      `const FLOOR_Y = 0;\nadd('a').position.y = FLOOR_Y + 0.5;`,
      [0, 1, 0],
      [`add('a').position.y = FLOOR_Y + 1.5;`],
    ],
    [
      'both ends of a span',
      `function wall(name, min, max) {\nconst mesh = new THREE.Mesh(new THREE.BoxGeometry(max - min, 1, 1), new THREE.MeshStandardMaterial());\nmesh.name = name;\nmesh.position.x = (min + max) / 2;\nscene.add(mesh);\n}\nwall('a', 2, 6);\nwall('b', 0, 1);`,
      [1.5, 0, 0],
      [`wall('a', 3.5, 7.5);`],
    ],
    [
      'both ends of a span that nothing draws',
      `const ZONES = [\n{ name: 'a', min: 2, max: 6 },\n{ name: 'b', min: 0, max: 1 },\n];\nZONES.forEach(({ name, min, max }) => (add(name).position.x = (min + max) / 2));`,
      [1, 0, 0],
      [`{ name: 'a', min: 3, max: 7 },`],
    ],
    [
      'a vector',
      `const put = (name, at) => add(name).position.copy(at);\nput('a', new THREE.Vector3(1, 2, 3));\nput('b', new THREE.Vector3(1, 2, 3));`,
      [0, 1, 0],
      [`put('a', new THREE.Vector3(1, 3, 3));`],
    ],
    ['a spread', `const AT = [1, 2, 3];\nadd('a').position.set(...AT);`, [0, 0, 1], ['const AT = [1, 2, 4];']],
    [
      'a private field',
      `class Crate {\n#at;\nconstructor(name, x) { this.#at = x; this.mesh = add(name); this.place(); }\nplace() { this.mesh.position.x = this.#at; }\n}\nnew Crate('a', 2);\nnew Crate('b', 2);`,
      [1, 0, 0],
      [`new Crate('a', 3);`],
    ],
    [
      'after an await',
      `${PUT}\nconst later = async (x) => (await null, x);\nexport const ready = (async () => {\nput('a', await later(4), 0, 0);\nput('b', await later(4), 0, 0);\n})();`,
      [1, 0, 0],
      [`put('a', await later(5), 0, 0);`],
    ],
    [
      'under a turned and scaled parent',
      `const g = new THREE.Group();\ng.rotation.y = Math.PI / 2;\ng.scale.setScalar(2);\nscene.add(g);\nadd('a', g).position.set(1, 0, 1);`,
      [3, 0, 0],
      [`add('a', g).position.set(1, 0, 2.5);`],
    ],
    [
      'with few digits under a slanted parent',
      `const g = new THREE.Group();\ng.rotation.y = 0.5;\nscene.add(g);\nadd('a', g).position.set(1, 0, 1);`,
      [1, 0, 0],
      [`add('a', g).position.set(1.878, 0, 1.479);`],
    ],
    [
      'a frozen object',
      `const a = add('a');\na.position.set(1, 0, 1);\na.updateMatrix();\na.matrixAutoUpdate = false;`,
      [1, 0, 0],
      ['a.position.set(2, 0, 1);'],
    ],
    [
      'a level that was built twice',
      `${PUT}\nfunction build() {\nscene.clear();\nput('a', 1, 0, 0);\nput('b', 2, 0, 0);\n}\nbuild();\nexport const old = [...scene.children];\nbuild();`,
      [3, 0, 0],
      [`put('a', 4, 0, 0);`],
    ],
    [
      'a condition that still goes the same way',
      `const put = (name, x) => { const m = add(name); m.position.x = x; if (x > 0) m.rotation.y = 1; };\nput('a', 2);\nput('b', 3);`,
      [1, 0, 0],
      [`put('a', 3);`],
    ],
  ])('%s', async (_, code, by, lines) => {
    const server = await serveGame(code);
    const game = await server.load();
    expect(game.route('a', 'position').home!.where).toMatch(/^main\.js:\d+$/);
    game.move(['a'], ...by);
    await game.exportAndReload();
    expect([server.changedLines(), server.overridden()]).toEqual([lines, []]);
  });

  test('a table in another module, in TypeScript', async () => {
    const server = await serveGame({
      'main.ts': level(
        `import { CRATES } from './crates';\nCRATES.forEach(({ name, at }) => add(name).position.fromArray(at as number[]));`,
      ),
      'crates.ts': `\uFEFF// Käse 箱\r\nexport const CRATES: Crate[] = [\r\n  { name: 'b', at: [0, 0, 0] },\r\n  { name: 'a', at: [.5, 0x0A, 1_000] }, // é\r\n] as const;\r\n`,
    });
    const game = await server.load();
    expect(game.route('a', 'position').home!.where).toBe('crates.ts:4');
    game.move(['a'], 0.25, 1, 1000);
    await game.exportAndReload();
    expect(server.read('crates.ts')).toBe(
      server.original['crates.ts']!.replace('[.5, 0x0A, 1_000]', '[.75, 0x0B, 2_000]'),
    );
  });

  test('an imported JSON file, whatever its names and units', async () => {
    const server = await serveGame({
      'main.js': level(
        `import data from './level.json';\nfor (const [name, { gx, gy }] of data.things) add(name).position.set(gx * 8, 0, -gy * 8);`,
      ),
      'level.json': `{ "things": [\n["b", { "gx": 1, "gy": 1 }],\n["a", { "gx": 2, "gy": 3 }]\n] }`,
    });
    const game = await server.load();
    expect(game.route('a', 'position').home!.where).toBe('level.json:3');
    game.move(['a'], 4, 0, 8);
    await game.exportAndReload();
    expect(server.changedLines()).toEqual(['["a", { "gx": 2.5, "gy": 2 }]']);
  });

  test('an instance', async () => {
    const server = await serveGame(`const ROCKS = [\n[1, 2, 0.5],\n[3, 4, 1],\n];
const rocks = new THREE.InstancedMesh(new THREE.BoxGeometry(), new THREE.MeshStandardMaterial(), 2);
const dummy = new THREE.Object3D();
ROCKS.forEach(([x, z, turn], i) => { dummy.position.set(x, 0, z); dummy.rotation.y = turn; dummy.updateMatrix(); rocks.setMatrixAt(i, dummy.matrix); });
scene.add(rocks);`);
    const game = await server.load();
    const rock = game.parts.targets.of(game.scene.children[0]!, 1);
    expect(game.route(rock, 'position').home!.where).toBe('main.js:7');
    game.move([rock], 0.1, 0, -1);
    game.set(rock, 'matrix', rock.placement!.place({ rotation: [0, 2.5, 0] }).matrix);
    await game.exportAndReload();
    expect(server.changedLines()).toEqual(['[3.1, 3, 2.5],']);
  });

  test('a number that several objects share, when all of them are moved', async () => {
    const server = await serveGame(`for (let i = 0; i < 3; i++) add('p' + i).position.set(i * 2, 0, 5);`);
    const game = await server.load();
    game.move(['p0', 'p1', 'p2'], 0, 0, 1);
    await game.exportAndReload();
    expect(server.changedLines()).toEqual([`for (let i = 0; i < 3; i++) add('p' + i).position.set(i * 2, 0, 6);`]);
  });
});

describe('a move of "a" along X goes to the overrides file, and the inspector says why', () => {
  test.each([
    [
      'a loop',
      `for (let i = 0; i < 3; i++) add(i === 1 ? 'a' : 'b' + i).position.set(i * 2 + 1, 0, 5);`,
      /A loop placed it/,
    ],
    [
      'a shared number',
      `const post = (name) => add(name).position.set(3, 0, 0);\npost('a');\npost('b');`,
      /The 3 at main.js:5 is shared with 1 other object/,
    ],
    [
      'an object of another level',
      `const post = (name) => add(name).position.set(3, 0, 0);\npost('b');\nexport const kept = scene.children[0];\nscene.clear();\npost('a');`,
      /shared with 1 other object/,
    ],
    [
      'an object in a pool',
      `export const pool = ['a', 'b'].map((name) => { const m = box(name); m.position.set(3, 0, 0); return m; });\nscene.add(pool[0]);`,
      /shared with 1 other object/,
    ],
    ['no number', `add('a');\nadd('b');`, /No number in the code sets it/],
    [
      'a height that follows from it',
      `const put = (name, x) => add(name).position.set(x, Math.sin(x), 0);\nput('a', 1);\nput('b', 2);`,
      /The 1 at main.js:6 also sets something that was not edited/,
    ],
    [
      'a number that also goes through unknown code',
      `import { noise } from 'noise';\nconst put = (name, x) => add(name).position.set(x, noise(x), 0);\nput('a', 1);\nput('b', 2);`,
      /also goes into a call that cannot be followed/,
    ],
    [
      'a number that also counts a loop',
      `const row = (name, n) => { add(name).position.x = n; for (let i = 0; i < n; i++) add(); };\nrow('a', 2);\nrow('b', 3);`,
      /also sets a loop's count/,
    ],
    [
      'rounding',
      `const put = (name, x) => add(name).position.set(Math.round(x), 0, 0);\nput('a', 1);\nput('b', 2);`,
      /shared with 1 other object/,
    ],
    [
      'a turn that follows from it',
      `const put = (name, x) => { const m = add(name); m.position.x = x; m.lookAt(0, 0, 9); };\nput('a', 1);\nput('b', 2);`,
      /also goes into a call that cannot be followed/,
    ],
  ])('%s', async (_, code, why) => {
    const server = await serveGame(code, { packages: { noise: { noise: (x: number) => x * x } } });
    const game = await server.load();
    const { home, reasons } = game.route('a', 'position');
    expect(home!.note ?? reasons[0]).toMatch(why);
    game.move(['a'], 1.5, 0, 0);
    await game.exportAndReload();
    expect([server.changedLines(), server.overridden().length]).toEqual([[], 1]);
  });

  test('a condition that the move would turn', async () => {
    const server = await serveGame(
      `const put = (name, x) => { const m = add(name); m.position.x = x; if (x > 0) m.rotation.y = 1; };\nput('a', 2);\nput('b', 3);`,
    );
    const game = await server.load();
    game.move(['a'], -5, 0, 0);
    await game.exportAndReload();
    expect([server.changedLines(), server.overridden().length]).toEqual([[], 1]);
  });
});

test('a level that the game builds again in a later event counts once, and another level does not', async () => {
  const server = await serveGame(`const lamp = (name, x) => add(name).position.set(x, 2, 0);
const post = (name, x) => add(name).position.set(x, 3, 0);
const LEVELS = [() => (lamp('lamp', 1), post('post', 5)), () => lamp('other', 7)];
export const old = [];
export function start(number) { old.push(...scene.children); scene.clear(); LEVELS[number](); }
start(0);`);
  const { exports, route } = await server.load();
  exports.start(1);
  exports.start(0);
  const [lamp, post] = ['lamp', 'post'].map((name) => route(name, 'position').home!.note);
  expect([lamp, post]).toEqual([expect.stringMatching(/The 2 at main.js:5 is shared with 1 other object/), undefined]);
});

test('what chance places is kept nowhere, and the inspector says so first', async () => {
  const server = await serveGame(`add().position.set(Math.random() * 9, Math.random(), 3 + Math.random());`);
  const game = await server.load();
  const [thing] = game.scene.children;
  const { home, reasons } = game.route(thing!, 'position');
  expect([home, reasons[0]]).toEqual([undefined, expect.stringMatching(/depends on chance/)]);
  game.move([thing!], 1, 0, 0);
  expect([await game.save(), game.toasts]).toEqual([[], ['1 edit cannot be kept']]);
});

test('a position has one home, as it goes to the overrides file and comes back', async () => {
  const server = await serveGame(
    `const put = (name, x) => add(name).position.set(x, 0.5, 0);\nput('a', 1);\nput('b', 2);`,
  );
  let game = await server.load();
  expect(game.route('a', 'position').home!.note).toMatch(
    /^A change of Y or Z is not written there. The 0.5 at main.js:5 is shared/,
  );
  game.move(['a'], 0, 2, 0);
  game.move(['a'], 4, 0, 0);
  game = await game.exportAndReload();
  expect([server.changedLines(), server.overridden()]).toEqual([
    [],
    [expect.objectContaining({ position: [5, 2.5, 0] })],
  ]);
  expect(game.route('a', 'position').home!.where).toBe('scrim.overrides.json');

  game.move(['a'], 0, -2, 0);
  await game.save();
  expect([server.changedLines(), server.overridden()]).toEqual([[`put('a', 5);`], []]);
  game.undo.travel(-1);
  await game.exportAndReload();
  expect([server.changedLines(), server.overridden().length]).toEqual([[], 1]);
});

test('an export can be repeated, and undone to the first bytes, while the game runs on', async () => {
  const server = await serveGame(`${PUT}\nconst HALL = 20;\nput('a', HALL / 2, 1.50, -0);\nput('b', HALL, 0, 0);`);
  const game = await server.load();
  const exported = async () => (await game.save(), server.changedLines());
  game.move(['a'], 0.7, 1, 0);
  expect(await exported()).toEqual([`put('a', HALL / 2 + 0.7, 2.5, -0);`]);
  game.move(['a'], 0.1, 0, 2);
  expect(await exported()).toEqual([`put('a', HALL / 2 + 0.8, 2.5, 2);`]);
  game.undo.travel(-2);
  expect([await exported(), game.named('a').position.x]).toEqual([[], 10]);
  game.undo.travel(1);
  expect(await exported()).toEqual([`put('a', HALL / 2 + 0.7, 2.5, -0);`]);
});

test("a revert in Changes, a restored journal and the game's own collider list all follow", async () => {
  const server = await serveGame(
    `export const solids = [];\nconst put = (name, x) => { add(name).position.x = x; solids.push({ min: x - 0.5 }); };\nput('a', 1);\nput('b', 2);`,
  );
  let game = await server.load();
  const shown = () => [game.named('a').position.x, game.exports.solids[0].min];
  game.move(['a'], 3, 0, 0);
  await game.settle();
  expect(shown()).toEqual([4, 3.5]);

  game = await server.load();
  game.changes.journals!.restore(game.changes.journals!.offers[0]!);
  game.changes.changed();
  await game.settle();
  expect(shown()).toEqual([4, 3.5]);
  const [edit] = [...game.changes.waiting.values()].flat();
  expect([edit!.subject, edit!.diff]).toEqual([
    'a: Position',
    expect.objectContaining({ before: `put('a', 1);`, after: `put('a', 4);` }),
  ]);
  edit!.revert();
  expect(shown()).toEqual([1, 0.5]);
});

test('an instance that is moved in the code and then overridden raises no alarm at the next load', async () => {
  const server = await serveGame(`const posts = new THREE.InstancedMesh(new THREE.BoxGeometry(), undefined, 2);
[2, 4].forEach((x, i) => posts.setMatrixAt(i, new THREE.Matrix4().makeTranslation(x, 1, 0)));
scene.add(posts);`);
  const game = await server.load();
  const post = game.parts.targets.of(game.scene.children[0]!, 1);
  game.move([post], 1.5, 0, 0);
  game.move([post], 0, 2, 0);
  expect((await game.exportAndReload()).changes.notices).toEqual([]);
  expect([server.changedLines().length, server.overridden().length]).toEqual([1, 1]);
});
