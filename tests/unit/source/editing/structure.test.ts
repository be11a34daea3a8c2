import fc from 'fast-check';
import type { Object3D } from 'three';
import { expect, test, vi } from 'vitest';
import { copy, duplicate, paste, remove } from '../../../../overlay/editor/structure.js';
import { GEOMETRY_SIZE } from '../../../../overlay/scene/targets/geometry-size.js';
import { drawn, expectSameDrawn } from '../../reload/drawn.js';
import { serveGame, type Game } from './game.js';

const HELPERS = `export const solids = [];
function solid(x, z) { solids.push({ x, z }); }
function slab(name, x, z, w = 1, color = 0xffffff) {
  const mesh = new THREE.Mesh(new THREE.BoxGeometry(w, 1, 1), new THREE.MeshStandardMaterial({ color }));
  mesh.name = name;
  mesh.position.set(x, 0.5, z);
  scene.add(mesh);
  return mesh;
}
function tower(name, x, z) {
  add(name).position.set(x, 0.5, z);
  add(name + ' roof').position.set(x, 1.5, z);
}
`;

async function open(code: string) {
  const server = await serveGame(HELPERS + code);
  const start = server.original['main.js']!.indexOf(code);
  return { server, game: await server.load(), code: () => server.read('main.js').slice(start, -1) };
}

async function select(game: Game, ...things: (string | Object3D)[]) {
  game.parts.selection.set(things.map(game.targetOf));
  await game.parts.stores.prepare(game.parts.selection.targets);
}

async function copyOf(game: Game, ...things: (string | Object3D)[]) {
  await select(game, ...things);
  duplicate(game.parts);
  return [...game.parts.selection.targets];
}

async function drop(game: Game, ...things: (string | Object3D)[]) {
  await select(game, ...things);
  remove(game.parts);
}

test.each([
  [
    'a call',
    "slab('a', 3, 4);\nslab('b', 7, 8);",
    ['a'],
    "slab('a', 3, 4);\nslab('a', 5, 3);\nslab('b', 7, 8);",
    "slab('b', 7, 8);",
  ],
  [
    'a call and its collider',
    "slab('a', 3, 4);\nsolid(3, 4);\nslab('b', 7, 8);",
    ['a'],
    "slab('a', 3, 4);\nsolid(3, 4);\nslab('a', 5, 3);\nsolid(5, 3);\nslab('b', 7, 8);",
    "slab('b', 7, 8);",
  ],
  [
    'an assembly',
    "tower('a', 3, 4);\ntower('b', 7, 8);",
    ['a', 'a roof'],
    "tower('a', 3, 4);\ntower('a', 5, 3);\ntower('b', 7, 8);",
    "tower('b', 7, 8);",
  ],
  [
    'an expression',
    "const W = 6;\nslab('a', W / 2, 4);\nslab('b', W, 8);",
    ['a'],
    "const W = 6;\nslab('a', W / 2, 4);\nslab('a', W / 2 + 2, 3);\nslab('b', W, 8);",
    "const W = 6;\nslab('b', W, 8);",
  ],
  ...[
    'for (const [n, x, z] of T) slab(n, x, z);',
    'T.forEach((row) => slab(...row));',
    'for (let i = 0; i < T.length; i++) slab(T[i][0], T[i][1], T[i][2]);',
  ].map((use) => [
    `a row of ${use}`,
    `const T = [['a', 3, 4], ['b', 7, 8]];\n${use}`,
    ['a'],
    `const T = [['a', 3, 4], ['a', 5, 3], ['b', 7, 8]];\n${use}`,
    `const T = [['b', 7, 8]];\n${use}`,
  ]),
  ...['class Rock { constructor(n, x, z) { this.mesh = slab(n, x, z); } }\n'].map((rock) => [
    'an instance of a class',
    `${rock}new Rock('a', 3, 4);\nnew Rock('b', 7, 8);`,
    ['a'],
    `${rock}new Rock('a', 3, 4);\nnew Rock('a', 5, 3);\nnew Rock('b', 7, 8);`,
    `${rock}new Rock('b', 7, 8);`,
  ]),
] as [string, string, string[], string, string][])(
  '%s is copied and deleted in the code',
  async (_, source, names, copied, removed) => {
    const { server, game, code } = await open(source);
    game.move(await copyOf(game, ...names), 2, 0, -1);
    await game.save();
    expect(code()).toBe(copied);
    game.parts.edits.goTo(0);
    await game.save();
    expect(code()).toBe(source);
    await drop(game, ...names);
    await game.save();
    expect(code()).toBe(removed);
    game.parts.edits.goTo(0);
    game.move(await copyOf(game, ...names), 2, 0, -1);
    await game.exportAndReload();
    expect([code(), server.overridden()]).toEqual([copied, []]);
  },
);

test('a copy has its own place, size and colour, before and after an export, and is copied in turn', async () => {
  const { game, code } = await open("slab('a', 3, 4, 2, 0xff0000);\nslab('b', 7, 8);");
  game.move(['a'], 1, 0, 0);
  const [first] = await copyOf(game, 'a');
  game.set(first!, 'material.color', [0, 0, 1]);
  await game.save();
  game.move([first!], 1 / 3, 0, 2);
  game.set(first!, GEOMETRY_SIZE, [5, 1, 1]);
  game.set(first!, GEOMETRY_SIZE, [6, 1, 1]);
  game.move(['a'], 0, 0, -9);
  game.move(await copyOf(game, first!.object!), 0, 0, 1);
  expect(game.route(first!, 'position').home!.where).toBe('main.js:18');
  await game.exportAndReload();
  expect(code()).toBe(
    "slab('a', 4, -5, 2, 0xff0000);\nslab('a', 4.333, 6, 6, 0x0000ff);\nslab('a', 4.333, 7, 6, 0x0000ff);\nslab('b', 7, 8);",
  );
});

test('a copy is deleted, undone and redone, and a paste goes into the code too', async () => {
  const { game, code } = await open("slab('a', 3, 4);");
  const [first] = await copyOf(game, 'a');
  game.move([first!], 1, 0, 0);
  await drop(game, first!.object!);
  expect(game.changes.count).toBe(0);
  game.parts.edits.goTo(0);
  game.parts.edits.goTo(2);
  await select(game, 'a');
  paste(game.parts, copy(game.parts), undefined);
  await game.exportAndReload();
  expect(code().split('\n').sort()).toEqual(["slab('a', 3, 4);", "slab('a', 3, 4);", "slab('a', 4, 4);"]);
});

test('a number outside the copied code is then shared, and what the copy cannot hold is not called saved', async () => {
  const { game } = await open("slab('a', 3, 4);");
  const [first] = await copyOf(game, 'a');
  expect(game.route('a', 'position').home!.note).toContain(
    'A change of Y is not written there. The copy of main.js:18',
  );
  game.move([first!], 0, 2, 0);
  expect(game.parts.stores.unkept.map(({ why }) => why)).toEqual([expect.stringContaining('Export and reload')]);
  game.parts.edits.goTo(1);
  await game.exportAndReload();
});

test.each([
  ['a name that is used', "const a = slab('a', 3, 4);\nconsole.assert(a);", 'a is used by other code'],
  ['a loop', "for (let i = 0; i < 2; i++) slab(i ? 'b' : 'a', i, 4);", 'also makes 1 other object'],
  ['a loop of one turn', "for (let i = 0; i < 1; i++) slab('a', 3, 4);", 'not in a block'],
  ['a part of an assembly', "tower('a', 3, 4);\ntower('b', 7, 8);", 'also makes'],
  [
    'a maker that hands it out',
    "let hero;\nfunction spawn(x, z) { hero = slab('a', x, z); }\nspawn(3, 4);",
    'also sets hero',
  ],
  [
    'a maker that hands it to its argument',
    "function spawn(state, x, z) { state.hero = slab('a', x, z); }\nspawn({}, 3, 4);",
    'also sets state.hero',
  ],
  [
    'a maker that hands it to what it looked up',
    "const rooms = [{}];\nfunction door(x, z) { const room = rooms[0]; room.door = slab('a', x, z); }\ndoor(3, 4);",
    'also sets room.door',
  ],
  [
    'a maker that files it under a name',
    "const things = new Map();\nfunction spawn(x, z) { things.set('hero', slab('a', x, z)); }\nspawn(3, 4);",
    'also puts it in things',
  ],
  [
    'a maker that counts',
    "let z = 0;\nfunction step(n, x) { slab(n, x, z); z += 4; }\nstep('a', 3);\nstep('b', 5);",
    'also sets z',
  ],
  [
    'seeded chance',
    "const rng = () => 0.5;\nfunction tree(x, z) { slab('a', x, z, rng()); }\ntree(3, 4);",
    'may be seeded',
  ],
  [
    'a list that is read by index',
    "const all = [];\nall.push(slab('a', 3, 4));\nall[0].visible = true;",
    'goes into all',
  ],
  [
    'a maker whose helper hands it out',
    "let hero;\nfunction register(mesh) { hero = mesh; }\nfunction spawn(x, z) { register(slab('a', x, z)); }\nspawn(3, 4);",
    'also sets hero',
  ],
  [
    'a row whose loop hands it to a helper',
    "let last;\nconst keep = (mesh) => (last = mesh);\nfor (const [x, z] of [[3, 4]]) { keep(slab('a', x, z)); }",
    'stays as it is, since the code that makes it also sets last',
  ],
  [
    'a method that hands it out',
    "class G { spawn(x, z) { this.hero = slab('a', x, z); } }\nnew G().spawn(3, 4);",
    'also sets this.hero',
  ],
  [
    'a collider that is used',
    "slab('a', 3, 4);\nconst wall = solid(3, 4);\nconsole.assert(!wall);",
    'its collider at main.js:19 must stay',
  ],
  [
    'a row that another scene uses too',
    "const T = [[3, 4]];\nfor (const [x, z] of T) { slab('a', x, z); }\nfor (const [x] of T) add('b', new THREE.Scene()).position.x = x;",
    'a loop runs it',
  ],
])('what is made by %s goes to the overrides file, with the reason', async (_, source, why) => {
  const { server, game, code } = await open(source);
  const toast = vi.spyOn(game.parts.shell, 'toast');
  await drop(game, 'a');
  expect(toast.mock.calls).toEqual([['a is not deleted in the code', { detail: expect.stringContaining(why) }]]);
  await game.save();
  expect([code(), server.overridden().length]).toEqual([source, 1]);
});

test('a revert in Changes, and a journal after a reload, show in the game', async () => {
  const { server, game, code } = await open("slab('a', 3, 4, 2);\nsolid(3, 4);\nslab('b', 7, 8);");
  const [first] = await copyOf(game, 'a');
  game.move([first!], 2, 0, 0);
  game.set(first!, GEOMETRY_SIZE, [5, 1, 1]);
  await drop(game, 'b');
  await game.settle();
  const edited = drawn(game.scene);

  server.write('main.js', server.read('main.js').replace('export const solids', '// More.\n$&'));
  const next = await server.load();
  next.changes.journals!.restore(next.changes.journals!.offers[0]!);
  await next.settle();
  expectSameDrawn(drawn(next.scene), edited);
  await next.save();
  expect(code()).toContain("slab('a', 3, 4, 2);\nsolid(3, 4);\nslab('a', 5, 4, 5);\nsolid(5, 4);");

  const last = await server.load();
  const before = drawn(last.scene);
  await copyOf(last, 'a');
  await drop(last, 'a');
  await last.settle();
  for (const edit of [...last.changes.waiting.values()].flat()) edit.revert();
  expectSameDrawn(drawn(last.scene), before);
});

test('at random, copies and deletions beside other edits come back as they were shown', async () => {
  const places = fc.uniqueArray(fc.integer({ min: 2, max: 40 }), { minLength: 3, maxLength: 4 });
  const step = fc.tuple(
    fc.constantFrom('copy', 'copy', 'delete', 'delete', 'move', 'turn', 'undo', 'export'),
    fc.nat(9),
  );
  const property = fc.asyncProperty(
    places,
    fc.boolean(),
    fc.array(step, { minLength: 3, maxLength: 7 }),
    async (xs, isTable, steps) => {
      const rows = `for (const [x, z] of [${xs.map((x) => `[${x}, 5]`).join(', ')}]) slab('', x, z);`;
      const { game } = await open(isTable ? rows : xs.map((x) => `slab('', ${x}, 5);`).join('\n'));
      const originals = [...game.scene.children];
      for (const [turn, [op, pick]] of steps.entries()) {
        const object: Object3D | undefined = game.scene.children[pick % game.scene.children.length];
        if (op === 'undo') game.parts.edits.goTo(Math.max(0, game.parts.edits.history.position - 1));
        else if (op === 'export' || !object) await game.save();
        else if (op === 'copy') game.move(await copyOf(game, object), 0, 0, turn + 1);
        else if (op === 'delete') await drop(game, object);
        else if (op === 'move') game.move([object], 0.25, 0, 0);
        // No number in this code turns a slab, so that goes to the overrides file.
        else if (originals.includes(object)) game.set(object, 'rotation', [0, turn + 1, 0]);
      }
      await game.exportAndReload();
    },
  );
  await fc.assert(property, {
    numRuns: 12,
    examples: [
      [
        [2, 3, 4],
        false,
        [
          ['turn', 1],
          ['delete', 1],
          ['undo', 0],
          ['move', 0],
        ],
      ],
    ],
  });
});

test.each(['before', 'after'])('an override that is made %s an undone move in the code is kept', async (when) => {
  const { game } = await open("slab('', 2, 5);\nslab('', 4, 5);");
  const [slab] = game.scene.children;
  if (when === 'before') game.set(slab, 'rotation', [0, 1, 0]);
  game.move([slab], 0.25, 0, 0);
  game.parts.edits.goTo(game.parts.edits.history.position - 1);
  if (when === 'after') game.set(slab, 'rotation', [0, 1, 0]);
  await game.exportAndReload();
});

test('what the overrides file copies stays in the code', async () => {
  const { game, code } = await open("slab('', 2, 5);\nslab('', 4, 5);");
  const [slab] = game.scene.children;
  game.set(slab, 'rotation', [0, 1, 0]);
  game.move(await copyOf(game, slab), 0, 0, 3);
  await drop(game, slab);
  await game.exportAndReload();
  expect(code()).toBe("slab('', 2, 5);\nslab('', 4, 5);");
});

test('a cut is pasted into the code, or else is not called saved', async () => {
  const { game, code } = await open("slab('a', 2, 5);\nslab('b', 4, 5);");
  game.set('b', 'rotation', [0, 1, 0]);
  for (const name of ['a', 'b']) {
    await select(game, name);
    const clipboard = copy(game.parts);
    remove(game.parts);
    paste(game.parts, clipboard, undefined);
    if (name === 'a') game.move([...game.parts.selection.targets], 0, 0, 1);
  }
  expect(game.parts.stores.unkept.map(({ why }) => why)).toEqual(['What it was copied from is no longer in the code']);
  await game.save();
  expect(code()).toBe("slab('a', 2, 6);");
});

test.each(['copy', 'removal'])('the collider of a %s can be left out, and is reverted with its object', async (op) => {
  const { game } = await open("slab('a', 3, 4);\nsolid(3, 4);");
  const subjectsAfterReverting = async (index: number) => {
    game.parts.edits.goTo(0);
    await (op === 'copy' ? copyOf(game, 'a') : drop(game, 'a'));
    [...game.changes.waiting.values()].flat()[index]!.revert();
    game.changes.changed();
    return [[...game.changes.waiting.values()].flat().map(({ subject }) => subject), game.scene.children.length];
  };
  expect(await subjectsAfterReverting(1)).toEqual(op === 'copy' ? [['Copy of a'], 2] : [['a'], 0]);
  expect(await subjectsAfterReverting(0)).toEqual([[], 1]);
});
