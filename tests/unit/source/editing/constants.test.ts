import { describe, expect, test } from 'vitest';
import { VALUE } from '../../../../overlay/scene/targets/constants.js';
import { level, serveGame, type Game } from './game.js';

const RULES = `/** How fast the hero leaves the ground. */
export const JUMP_SPEED = 12;
export const DOUBLE_JUMP = JUMP_SPEED * 0.5;
export let friction = .8; // per frame
export const RULES = { foe: { hp: 3, flies: true }, tint: 0xFF8800, sky: 'skyblue', mask: 0x0f, name: 'Arena' };
export const SPAWN = { x: 1, y: 2, z: 3 };
export const WIND = [4, 5];
export let score = 0;
export const scored = () => void score++;
export class Bat {
  static reach = 7;
  swoop = 2.5;
  constructor() { this.drag = 0.002; this.age = 0; }
  update() { this.age += 1; }
}`;
const MAIN = level(`import { JUMP_SPEED, Bat } from './rules.js';
export * as rules from './rules.js';
const [COUNT, RADIUS] = [3, 10];
export const hero = { lift: JUMP_SPEED };
export const jump = () => JUMP_SPEED;
export const bats = [new Bat()];
const CRATES = [{ x: 1, z: 2, size: 3 }];
for (const { x, z } of CRATES) add('crate').position.set(x, 0, z);
for (let i = 0; i < COUNT; i++) add('post' + i).position.set(RADIUS, 0, i * 2.5);`);

async function open() {
  const server = await serveGame({ 'main.js': MAIN, 'rules.js': RULES });
  const game = await server.load();
  const tune = (label: string, value: unknown) => game.set(constantOf(game, label), VALUE, value);
  return { server, game, tune, ...game.exports };
}

const constantOf = ({ constants }: Game, label: string) =>
  constants!.named.find((each) => each.label === label) ?? expect.unreachable(`There is no ${label}`);

test("the named constants are listed by file, without the game's state or its level", async () => {
  const { game } = await open();
  const listed = game.constants!.named.map(({ path, label, fields }) => `${path} ${label} ${fields[0]!.type}`);
  expect(listed.sort()).toEqual(
    [
      'main.js COUNT integer',
      'main.js RADIUS number',
      ...['JUMP_SPEED', 'friction', 'RULES.foe.hp', 'Bat.reach', 'Bat.swoop', 'Bat.drag'].map(
        (label) => `rules.js ${label} number`,
      ),
      'rules.js RULES.foe.flies boolean',
      'rules.js RULES.tint color',
      'rules.js RULES.sky color',
      'rules.js RULES.mask integer',
      'rules.js SPAWN vector',
      'rules.js WIND vector',
    ].sort(),
  );
  const hints = ['JUMP_SPEED', 'friction', 'Bat.swoop'].map((label) => constantOf(game, label).fields[0]!.hint);
  expect(hints).toEqual(['How fast the hero leaves the ground.', 'per frame', 'rules.js:12']);
});

describe('a change of a constant', () => {
  test('acts at once, wherever it went, and rewrites that one literal', async () => {
    const { server, game, tune, rules, hero, jump, bats } = await open();
    tune('JUMP_SPEED', 14);
    tune('Bat.swoop', 4);
    tune('RADIUS', 6);
    expect([jump(), hero.lift, rules.DOUBLE_JUMP, bats[0].swoop, new rules.Bat().swoop]).toEqual([14, 14, 7, 4, 4]);
    expect([game.named('post2').position.x, game.constants!.needsReload]).toEqual([6, false]);
    await game.exportAndReload();
    expect(server.changedLines()).toEqual([
      'const [COUNT, RADIUS] = [3, 6];',
      'export const JUMP_SPEED = 14;',
      'swoop = 4;',
    ]);
  });

  test('is written in its own style, and undone to the first bytes', async () => {
    const { server, game, tune, rules } = await open();
    tune('RULES.tint', [0, 1, 0.2]);
    tune('RULES.sky', [1, 0, 0.2]);
    tune('RULES.foe.flies', false);
    tune('SPAWN', [1, -2, 3]);
    await game.save();
    expect(server.changedLines()).toEqual([
      `export const RULES = { foe: { hp: 3, flies: false }, tint: 0x00FF33, sky: '#ff0033', mask: 0x0f, name: 'Arena' };`,
      'export const SPAWN = { x: 1, y: -2, z: 3 };',
    ]);
    game.undo.travel(-4);
    await game.save();
    expect([server.changedLines(), rules.RULES.sky, rules.SPAWN.y]).toEqual([[], 'skyblue', 2]);
  });

  test('says when it applies only on reload', async () => {
    const { game, tune } = await open();
    expect(['COUNT', 'RADIUS'].map((label) => constantOf(game, label).reloadReasons())).toEqual([
      ["it sets a loop's count"],
      [],
    ]);
    tune('COUNT', 5);
    expect(game.constants!.needsReload).toBe(true);
    game.undo.travel(-1);
    expect(game.constants!.needsReload).toBe(false);
  });

  test.each([
    ['JUMP_SPEED', NaN],
    ['JUMP_SPEED', Infinity],
    ['JUMP_SPEED', 'fast'],
    ['RULES.mask', 1.5],
    ['SPAWN', [9, NaN, 9]],
  ])('of %s to %j is refused, and nothing changes', async (label, value) => {
    const { game, tune } = await open();
    const before = constantOf(game, label).get(VALUE);
    tune(label, value);
    await game.settle();
    expect([constantOf(game, label).get(VALUE), game.changes.count, game.toasts]).toEqual([
      before,
      0,
      [`${label} was not changed`],
    ]);
  });

  test('makes the geometries that were built from it again', async () => {
    const game = await (
      await serveGame(`const WIDTH = 2;\nadd('a').geometry = new THREE.BoxGeometry(WIDTH, 1, 1);`)
    ).load();
    expect(constantOf(game, 'WIDTH').reloadReasons()).toEqual([]);
    game.set(constantOf(game, 'WIDTH'), VALUE, 6);
    expect((game.named('a') as any).geometry.attributes.position.getX(0)).toBe(3);
  });
});

test('the numbers that drive an object are listed with all that shares them, named or not', async () => {
  const { server, game } = await open();
  const driversOf = (name: string) => game.constants!.driversOf(game.targetOf(name));
  const drivers = driversOf('post1');
  expect(drivers.map(({ constant, targets }) => [constant.label, targets.length])).toEqual([
    ['RADIUS', 3],
    ['COUNT', 3],
    ['y', 3],
    ['z: i * _', 3],
  ]);
  expect(driversOf('crate')).toEqual([]);
  game.set(drivers[3]!.constant, VALUE, 4);
  expect(game.named('post2').position.z).toBe(8);
  await game.exportAndReload();
  expect(server.changedLines()).toEqual([expect.stringContaining('i * 4);')]);
});

test.each([
  ['const TURN = Math.PI / 4, TAU = 2 * Math.PI, RAD = Math.PI / 180;', ['TURN: Math.PI / _']],
  ['const STEP = 1 / 60, LEAN = -30 * Math.PI / 180;', ['STEP: 1 / _', 'LEAN: _ * Math.PI / 180']],
  ['const WALK = 4, RUN = WALK * 1.6, HALF = WALK / 2;', ['WALK', 'RUN: WALK * _']],
  ['const isTouch = !scene, FOES = isTouch ? 4 : 9;', ['FOES: isTouch ? _ : 9', 'FOES: isTouch ? 4 : _']],
  ['class Foe { rest = 3 * 60; timer = 2 * 60; tick() { this.timer--; } }', ['Foe.rest: _ * 60']],
  ['class Foe { constructor({ speed = 3, size } = {}) { this.speed = speed; } }', ['Foe.speed']],
  ['function Foe() { this.speed = 3; this.hp = 9; }\nFoe.prototype.hit = function () { this.hp--; };', ['Foe.speed']],
  ['class Foe { constructor() { this.speed ??= 3; } }', ['Foe.speed']],
  ['class Foe {}\nFoe.MOST = 3;\nFoe.prototype.speed = 4;', ['Foe.MOST', 'Foe.speed']],
  [
    'const Game = {};\nGame.rules = { lift: 3 };\nGame.score = 0;\nconst win = () => Game.score++;',
    ['Game.rules.lift'],
  ],
  ['const rules = {};\nif (!scene) rules.lift = 3;\nadd().position.x = 3;\nscene.position.y = 1;', []],
])('Tuning lists what an author would tune in %s', async (code, labels) => {
  const game = await (await serveGame(code)).load();
  expect(game.constants!.named.map(({ label }) => label)).toEqual(labels);
});

test('a constant in a frozen object stays listed once it is changed', async () => {
  const game = await (await serveGame('export const RULES = Object.freeze({ lift: 3 });')).load();
  game.set(constantOf(game, 'RULES.lift'), VALUE, 4);
  expect(game.tracer.isState(game.site('RULES.lift'))).toBe(false);
  expect(game.constants!.needsReload).toBe(true);
});

test("a number in an angle is live and is written, and the angle's own edit then goes elsewhere", async () => {
  const server = await serveGame(
    `const TURN = Math.PI / 4;\nadd('a').rotation.y = TURN;\nexport const turn = () => TURN;`,
  );
  const game = await server.load();
  game.set(constantOf(game, 'TURN: Math.PI / _'), VALUE, 3);
  expect([game.exports.turn(), game.named('a').rotation.y]).toEqual([Math.PI / 3, Math.PI / 3]);
  game.set('a', 'rotation', [0, 0.5, 0]);
  await game.exportAndReload();
  expect(server.changedLines()).toContain('const TURN = Math.PI / 3;');
});
