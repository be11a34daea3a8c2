import { describe, expect, it } from 'vitest';
import type { Value } from '../../../../src/source/types.js';
import { run } from '../traced.js';

function game(source: string | Record<string, string>) {
  const program = run(source);
  const set = (name: string, value: Value) => program.tracer.set(new Map([[program.site(name), value]])).reasons;
  return { ...program, set };
}

/** Calls a function until it has changed over to its plain body. */
function heat(call: () => unknown) {
  for (let frame = 0; frame < 3000; frame++) call();
}

describe('a change acts at once', () => {
  it('in hot code, importers, derived constants and copied fields', () => {
    const { exports, set } = game({
      'main.js': `import { SPEED, RULES } from './config'; import * as config from './config';
        const twice = (n) => n * 2;
        const RUN = twice(SPEED), { hp } = RULES.foe;
        const player = { speed: RUN + 1 };
        export const read = () => [SPEED, config.SPEED, RUN, player.speed, RULES.foe.hp, hp];`,
      'config.js': 'export const SPEED = 5, RULES = { foe: { hp: 30 } };',
    });
    heat(exports.read);
    expect([set('SPEED', 7), set('RULES.foe.hp', 40)]).toEqual([[], []]);
    expect(exports.read()).toEqual([7, 7, 14, 15, 40, 40]);
  });

  it('in the constants and parameters of a function that has ended', () => {
    const { exports, set } = game(`
      export const read = (() => { const [G] = [9.8]; const fall = ((g) => () => g)(G / 2); return () => [G, fall()]; })();`);
    heat(exports.read);
    expect(set('G', 4)).toEqual([]);
    expect(exports.read()).toEqual([4, 2]);
  });

  it.each([
    ['is returned', 'const read = () => size; return read;'],
    [
      'a returned closure calls',
      'const inner = () => size; function outer() { return inner(); } return () => outer();',
    ],
    ['is stored', 'function read() { return size; } const api = { read }; return api.read;'],
    ['returns a closure', 'const make = () => () => size; return make();'],
    [
      'is a generator',
      'function* sizes() { for (;;) yield size; } const all = sizes(); return () => all.next().value;',
    ],
    ['a field calls', 'const read = () => size; class Box { side = read(); } return () => new Box().side;'],
  ])('in what is captured by a helper that %s', (_, body) => {
    const { exports, set } = game(
      `const BASE = 3; export const read = (function () { const size = BASE * 2; ${body} })();`,
    );
    heat(exports.read);
    set('BASE', 5);
    expect(exports.read()).toBe(10);
  });

  it('in what a paused loop set before it began', () => {
    const { exports, set } = game(`const BASE = 3; export const hero = {};
      export const frames = (function* () { const size = BASE * 2; for (;;) { hero.size = size + 1; yield; } })();`);
    heat(() => exports.frames.next());
    expect(set('BASE', 5)).toEqual([]);
    exports.frames.next();
    expect(exports.hero.size).toBe(11);
  });

  it('with no record of the temporaries that a value passed through', () => {
    const { exports, tracer, site } = game(`const BASE = 3;
      function make() { const [wide, deep] = [BASE * 2, BASE]; const area = () => wide * deep; return { area: area() }; }
      export const made = make();`);
    const { changed } = tracer.set(new Map([[site('BASE'), 4]]));
    expect(changed.map(({ key }) => key)).toEqual(['value', 'area']);
    expect(exports.made).toEqual({ area: 32 });
  });

  it('in existing and future instances', () => {
    const { exports, set } = game(`export class Bat {
      swoop = 2; #wings = 3; static most = 4;
      constructor(size = 6) { this.reach = 5; this.size = size; }
      get all() { return [this.swoop, this.#wings, Bat.most, this.reach, this.size]; }
    }
    export const first = new Bat();`);
    const labels = ['swoop', '#wings', 'most', 'reach', 'size'].map((key) => `Bat.${key}`);
    expect(labels.flatMap((label, index) => set(label, 10 + index))).toEqual([]);
    expect([exports.first.all, new exports.Bat().all]).toEqual([0, 0].map(() => [10, 11, 12, 13, 14]));

    heat(() => new exports.Bat());
    expect(set('Bat.reach', 1)).toEqual(['it is in code that runs too often to be traced']);
    expect(new exports.Bat().all).toEqual([10, 11, 12, 1, 14]);
  });

  it("in what a loop placed, and in the game's collider list", () => {
    const { exports, set } = game(`import * as THREE from 'three';
      const RADIUS = 10;
      export const posts = [], solids = [];
      for (let i = 0; i < 4; i++) {
        const x = Math.cos(i * Math.PI) * RADIUS, post = new THREE.Mesh();
        post.position.set(x, 1.5, 0);
        post.matrixAutoUpdate = false;
        posts.push(post);
        solids.push({ min: x - 1, max: x + 1 });
      }`);
    expect([set('RADIUS', 4), set('1.5', 3)]).toEqual([[], []]);
    expect(exports.posts[1].matrix.elements.slice(12, 15)).toEqual([-4, 3, 0]);
    expect(exports.solids[1]).toEqual({ min: -5, max: -3 });
  });

  it('in colours, booleans and offsets, and in a level that is built again', () => {
    const { exports, tracer, set } = game(`import * as THREE from 'three';
      const SKY = '#88aaff', SHADOWS = true, HALL = 12;
      export function build() { const sun = new THREE.DirectionalLight(SKY); sun.castShadow = SHADOWS; sun.position.x = HALL / 2; return sun; }`);
    const sun = exports.build();
    expect([set('SKY', 0xff0000), set('SHADOWS', false)]).toEqual([[], []]);
    tracer.set(new Map([[tracer.traceOf(sun.position, 'x')!.site!, 0.7]]));
    for (const light of [sun, exports.build()])
      expect([light.color.getHex(), light.castShadow, light.position.x]).toEqual([0xff0000, false, 6.7]);
  });

  it('in code that has not run yet', () => {
    const { exports, set } = game('export const later = () => 3.5;');
    set('3.5', 4);
    expect(exports.later()).toBe(4);
  });
});

const KEPT = 'it is built into a quaternion or a matrix';

describe('a change applies on reload where', () => {
  it.each([
    ['for (let i = 0; i < N; i++);', "it sets a loop's count"],
    ['if (N > 5) new THREE.Mesh();', 'it decided a condition at start-up'],
    ['new THREE.SphereGeometry(N).rotateX(1);', 'it is built into a geometry'],
    ['new THREE.Vector3(N, 1, 0).normalize();', 'it was given to normalize, which is not traced'],
    ['new THREE.GridHelper(N);', 'it was given to THREE.GridHelper, which is not traced'],
    [
      'new THREE.ShaderMaterial({ vertexShader: `float n = ${N.toFixed(1)};` });',
      'it went into text, or into too long a calculation',
    ],
    ['export const HINT = `Find ${N} stars`;', 'it was given to code that is not traced'],
    ['class A { static { A.n = N; } }', 'it was given to code that is not traced'],
    ['export const tilt = new THREE.Quaternion().setFromAxisAngle(new THREE.Vector3(0, 1, 0), N);', KEPT],
    ['export const shift = new THREE.Matrix4().makeTranslation(N, 0, 0);', KEPT],
    ['export const C = Object.freeze({ n: N });', 'it is in a frozen object'],
    [
      'const half = (n) => n / 2; export const H = half(N); H.valueOf();',
      'a constant that cannot be changed was computed from it',
    ],
    ["export const o = { n: N }; Reflect.set(o, 'n', 1);", 'the game has since changed a value that started from it'],
  ])('%s', (code, reason) => {
    const { tracer, site, set } = game(`import * as THREE from 'three'; const N = 3; ${code}`);
    expect(tracer.reloadReasons(site('N'))).toContain(reason);
    expect(set('N', 8)).toContain(reason);
  });
});

it('a quaternion or a matrix needs a reload if play reads it, and not if it only placed something or play sets it', () => {
  const { exports, tracer, site } = game(`import * as THREE from 'three';
const GAP = 3, TILT = 0.5, REST = 0.25, SPIN = 2, UP = new THREE.Vector3(0, 1, 0);
const [posts, matrix] = [new THREE.InstancedMesh(undefined, undefined, 2), new THREE.Matrix4()];
for (let i = 0; i < 2; i++) posts.setMatrixAt(i, matrix.makeTranslation(i * GAP, 0, 0));
const [sign, door, spin] = [new THREE.Mesh(), new THREE.Mesh(), new THREE.Quaternion()];
const [tilt, rest] = [TILT, REST].map((angle) => new THREE.Quaternion().setFromAxisAngle(UP, angle));
sign.quaternion.copy(tilt);
door.quaternion.copy(rest);
export function frame() {
  door.quaternion.copy(rest);
  spin.setFromAxisAngle(UP, SPIN);
}`);
  for (let count = 0; count < 100; count++) exports.frame();
  const reasons = ['GAP', 'TILT', 'REST', 'SPIN'].map((name) => tracer.reloadReasons(site(name)));
  expect(reasons).toEqual([[], [], [KEPT], []]);
});

it('a literal in a helper that hot code calls applies on reload, and one in a helper of the level acts at once', () => {
  const { exports, set } = game(
    'const ease = (t) => t * 1.5, x = 0; const fade = (t) => t * 0.5; const tile = (n) => n * 2.5; export const wall = { x: tile(2) }; export const step = (t) => fade(t) + ease(t);',
  );
  heat(() => exports.step(1));
  expect([set('1.5', 2), set('0.5', 2), set('2.5', 2)].map((reasons) => reasons.length)).toEqual([1, 1, 0]);
  expect(exports.wall.x).toBe(4);
});

it('a value that a site cannot hold is refused, and nothing changes', () => {
  const { exports, tracer, site } = game('export const A = 1, B = 2;');
  for (const value of [NaN, Infinity, 'fast', true]) {
    const values = new Map<any, Value>([
      [site('A'), 5],
      [site('B'), value],
    ]);
    expect(() => tracer.set(values)).toThrow(`the number 2 cannot be set to ${value}`);
  }
  expect([exports.A, site('A').value]).toEqual([1, 1]);
});

it('state is told from tuning', () => {
  const { exports, tracer } = game({
    'main.js': `import { Vector3 } from 'three'; import { session } from './session';
      let score = 0, gravity = 9;
      const velocity = new Vector3(0, 0, 0), SPAWN = new Vector3(1, 1, 1), DEFAULTS = { ammo: 6 }, keys = { up: false };
      class Foe { hp = 3; speed = 2; constructor() { this.timer = 0; this.range = 4; } update() { this.timer += 1; } }
      const foe = new Foe(), gun = { ...DEFAULTS };
      export function play(key) { gun.ammo--; keys[key] = true; }
      function later(target) { score++; session.lives -= 1; target.hp -= 1; velocity.add(SPAWN); }`,
    'session.js': 'export const session = { lives: 3, most: 5 };',
  });
  exports.play('up');
  const named = tracer.files().flatMap((file) => tracer.outline(file).sites.filter(({ label }) => label));
  expect(named.filter(({ site }) => !tracer.isState(site)).map(({ label }) => label)).toEqual([
    'session.most',
    'gravity',
    'SPAWN.x',
    'SPAWN.y',
    'SPAWN.z',
    'DEFAULTS.ammo',
    'Foe.speed',
    'Foe.range',
  ]);
});
