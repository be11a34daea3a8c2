import { describe, expect, it } from 'vitest';
import { Mark } from '../../../../src/source/types.js';
import { run } from '../traced.js';

const HEAD = `import * as THREE from 'three'; import { unknown, Body } from 'library';
  export const scene = new THREE.Scene();
  function put(x) { const mesh = new THREE.Mesh(); mesh.position.x = x; scene.add(mesh); return mesh; }
  const W = 12;\n`;
const library = { unknown: (x: number) => x, Body: class {} };
const traced = (code: string) => run(HEAD + code, { packages: { library } });

describe('an escape', () => {
  it.each([
    ['if (W > 3) put(1)', 'condition', false],
    ['put([1, 2][W - 12])', 'condition', false],
    ['switch (W) { case 1: }', 'condition', false],
    ['for (let i = 0; i < W; i++) put(i)', 'loop', false],
    ['Array.from({ length: W }, () => 0)', 'loop', false],
    ['put(unknown(W))', 'call', true],
    ['unknown({ rows: [[W]] })', 'call', true],
    ['new THREE.Box3().setFromObject(put(W))', 'call', false],
    ['new Body({ x: W })', 'call', false],
    ['new THREE.CatmullRomCurve3([new THREE.Vector3(W, 0, 0)])', 'call', true],
    ['put(0).position.copy(new THREE.Vector3(W, 0, 0).normalize())', 'operation', true],
    ['if (new THREE.Vector3(W, 0, 0).length() > 3) put(1)', 'condition', false],
    ['try { throw W } catch {}', 'operation', false],
    ['put(W).lookAt(0, 0, 0)', 'call', true],
    ['put(W).getWorldPosition(new THREE.Vector3())', 'call', true],
    ['new THREE.PerspectiveCamera().lookAt(W, 0, 0)', 'call', false],
    ['new THREE.Mesh(new THREE.BoxGeometry(W))', 'geometry', false],
    ['new THREE.BufferGeometry().translate(W, 0, 0)', 'geometry', true],
    ['new Float32Array(3)[0] = W', 'typed-array', true],
    ['new Float32Array([W])', 'typed-array', true],
    ['put(Number(`${W}`))', 'call', true],
  ])('is noted for %s', (code, kind, hasResult) => {
    const { tracer, site } = traced(code);
    expect(tracer.escapesOf(site('W')).at(-1)).toMatchObject({ kind, hasResult, isRecurring: false });
  });

  it('is not noted for what is followed', () => {
    const { tracer, site } = traced('const walls = [{ x: W }]; put(Math.abs(W)).updateMatrix();');
    expect(tracer.escapesOf(site('W'))).toEqual([]);
  });

  it('says whether other values would go the same way', () => {
    const { tracer, site } = traced('if (W > 3) put(1); const MIN = 2; unknown(W - MIN);');
    const [condition, call] = tracer.escapesOf(site('W'));
    const w = (value: number) => new Map([[site('W'), value]]);
    expect([condition!.isSame(w(4)), condition!.isSame(w(3))]).toEqual([true, false]);
    expect([call!.isSame(w(13)), call!.isSame(w(13).set(site('MIN'), 3))]).toEqual([false, true]);
  });

  it('of a comparison with a random number holds no edit back, but is not live', () => {
    const { tracer, site } = traced('for (let i = 0; i < 9; i++) if (Math.random() * 100 > W) put(i);');
    const values = new Map([[site('W'), 1000]]);
    expect(tracer.escapesOf(site('W')).map((escape) => escape.isSame(values))).toEqual([true]);
    expect(tracer.set(values).reasons).toEqual(['it decided a condition at start-up']);
  });

  it('recurs in a frame or a handler, but not in a run that builds', () => {
    const { exports, tracer, site } = traced(`
      const NEAR = 2, LEVEL = 5, requestAnimationFrame = () => {};
      function animate() { requestAnimationFrame(animate); unknown(W); }
      animate();
      export const onKey = () => unknown(NEAR);
      export function onClick(isStart) { if (isStart) put(unknown(LEVEL)); }`);
    for (const isStart of [false, true, false, false, false]) {
      exports.onKey();
      exports.onClick(isStart);
    }
    const recurs = (label: string) => tracer.escapesOf(site(label)).map(({ isRecurring }) => isRecurring);
    expect([recurs('W'), recurs('NEAR'), recurs('LEVEL')]).toEqual([[true], [true], [false]]);
  });
});

describe('a small level that is built in the first frames', () => {
  it.each([
    [1, false],
    [3, false],
    [30, true],
  ])('%i times is play: %s', (times, isRecurring) => {
    const { exports, tracer, site } = traced(`const requestAnimationFrame = () => {};
      export function animate(builds) { requestAnimationFrame(animate); if (builds) put(unknown(W)); }`);
    for (let frame = 0; frame < 30; frame++) exports.animate(frame < times);
    expect(tracer.escapesOf(site('W')).map((escape) => escape.isRecurring)).toEqual([isRecurring]);
  });
});

describe('a hash', () => {
  const HASH = 'function hash(x) { return (Math.imul(x ^ 61, 374761393) >>> 8) / 16777216; }';

  it('is one operation, which a live change goes through', () => {
    const { exports, tracer, site, show } = traced(`${HASH} export { hash }; export const rock = put(hash(W) + 2.5);`);
    expect(show(exports.rock.position, 'x')).toBe('(hash(12) + 2.5)');
    expect(tracer.set(new Map([[site('W'), 13]])).reasons).toEqual([]);
    expect(exports.rock.position.x).toBe(exports.hash(13) + 2.5);
  });

  it("has no number that is one object's own", () => {
    const { tracer, site } = traced(`${HASH} put(hash(1)); put([2].map(hash)[0]);`);
    expect(tracer.dependentsOf(site('16777216')).length).toBeGreaterThan(0);
    expect(tracer.escapesOf(site('16777216'))).toMatchObject([{ kind: 'hot' }]);
  });

  it('that reads a constant is traced like any function', () => {
    const { exports, show } = traced('const hash = (x) => x ^ W; export const rock = put(hash(3));');
    expect(show(exports.rock.position, 'x')).toBe('(3 ^ 12)');
  });
});

describe('dependents', () => {
  it("are the objects and the game's own records that were computed from a site", () => {
    const { exports, tracer, site } = traced('export const walls = [{ x: W / 2 }]; put(W); put(-W); put(12);');
    const holders = tracer.dependentsOf(site('W')).map(({ holder }) => holder);
    expect(holders).toEqual([
      exports.walls[0],
      ...exports.scene.children.slice(0, 2).map((mesh: any) => mesh.position),
    ]);
  });

  it('include what the game has moved since, which keeps the trace of its start', () => {
    const { exports, tracer, site, formula } = traced(
      'const ball = put(W); export const step = (x) => { ball.position.x = x; };',
    );
    for (let frame = 0; frame < 5; frame++) exports.step(frame);
    const { position } = exports.scene.children[0];
    expect(tracer.dependentsOf(site('W'))).toMatchObject([{ holder: position, isCurrent: false }]);
    expect(formula(tracer.startTraceOf(position, 'x'))).toBe('12');
  });
});

describe('a budget', () => {
  it('lasts for a level of many objects', () => {
    const { exports, tracer, site } = traced('for (let i = 0; i < 3000; i++) put(i * W)');
    expect(tracer.dependentsOf(site('W'))).toHaveLength(exports.scene.children.length);
    expect(tracer.isSharedByBudget(site('W'))).toBe(false);
  });

  it.each([
    ['a constant', 'put(W); for (let i = 0; i < 9000; i++) if (i === 8000) put(W)', 'W'],
    ['a member', 'const C = { x: 5 }; put(C.x); for (let i = 0; i < 9000; i++) if (i === 8000) put(C.x)', 'C.x'],
    ['a literal in the loop', 'for (let i = 0; i < 9000; i++) if (i % 8000 === 0) put(7.5)', '7.5'],
    ['what a callback reads', 'put(W); Array(9000).fill().forEach((_, i) => i === 8000 && put(W))', 'W'],
    [
      'a list that only a late branch reads',
      'const SPOTS = [{ x: 7.5 }], k = 0; put(SPOTS[0].x); for (let i = 0; i < 9000; i++) if (i === 8000) put(SPOTS[k].x)',
      '7.5',
    ],
    [
      'a kind that comes up late',
      `const KINDS = [{ x: 1.5 }, { x: 7.5 }]; put(KINDS[1].x);
      for (let i = 0; i < 9000; i++) if (i % 8000 === 0) { const mesh = put(KINDS[i / 8000].x); if (!i) scene.remove(mesh); }`,
      '7.5',
    ],
    [
      'a vector that a late branch copies',
      'const at = new THREE.Vector3(7.5); put(at.x); for (let i = 0; i < 9000; i++) if (i === 8000) put(at.clone().x)',
      '7.5',
    ],
    [
      'what a hot helper reads',
      'put(W); function visit(i) { if (i === 8000) put(W); } for (let i = 0; i < 9000; i++) visit(i)',
      'W',
    ],
    [
      'what a calculation reads',
      'const edge = () => W; put(edge()); for (let i = 0; i < 9000; i++) if (i === 8000) put(edge())',
      'W',
    ],
    [
      'a field',
      'new (class Level { x = 7.5; constructor() { put(this.x); for (let i = 0; i < 9000; i++) if (i === 8000) put(this.x); } })()',
      '7.5',
    ],
    ...[
      ['what a field was given', 'new (class { x = W; constructor() { LOOP(this.x) } })()'],
      [
        'what a base class set',
        'class A { constructor() { this.at = { x: W }; } } new (class extends A { constructor() { super(); LOOP(this.at.x) } })()',
      ],
      [
        "a field's table",
        'const ROWS = [[W]], k = 0; new (class { rows = ROWS; constructor() { LOOP(this.rows[k][k]) } })()',
      ],
      ['what a getter reads', 'const room = { get edge() { return W; } }; LOOP(room.edge)'],
      [
        "what a getter's getter reads",
        'new (class { x = W; get a() { return this.x; } get b() { return this.a; } constructor() { LOOP(this.b) } })()',
      ],
      ["a map's record", "const kinds = new Map().set('far', { x: W }); LOOP(kinds.get('far').x)"],
      ["a set's record", 'const spots = new Set().add({ x: W }); LOOP([...spots][0].x)'],
      ['what a function that was passed in reads', 'function scatter(edge) { LOOP(edge()) } scatter(() => W)'],
      ["what a table's function reads", "const EDGES = { far: () => W }, kind = 'far'; LOOP(EDGES[kind]())"],
      [
        'what a method reads',
        'class A { edge() { return W; } } new (class extends A { constructor() { super(); LOOP(this.edge()) } })()',
      ],
    ].map(([what, code]) => [
      what,
      `put(W); ${code!.replace('LOOP', 'for (let i = 0; i < 9000; i++) if (i === 8000) put')}`,
      'W',
    ]),
  ] as string[][])('that runs out in a loop makes %s count as shared', (_, code, name) => {
    const { exports, tracer, site } = traced(code);
    expect(exports.scene.children).toHaveLength(2);
    expect(tracer.isSharedByBudget(site(name))).toBe(true);
  });

  it.each([
    'for (const wall of WALLS) if (Math.abs(wall.x - x) < 0) console.log(Math.abs(x));',
    'for (const wall of WALLS.slice(0, 3)) Math.abs(wall.x - x); WALLS.push({ x });',
    'if (WALLS.some((wall) => wall.x === x)) unknown(x); WALLS.length < 9 && WALLS.push({ x });',
  ])('that runs out in a loop leaves editable a table that places nothing there: %s', (code) => {
    const { tracer, site } = traced(`const WALLS = [{ x: 7.5 }]; put(WALLS[0].x);
      const grass = new THREE.InstancedMesh(undefined, undefined, 2500), matrix = new THREE.Matrix4();
      for (let i = 0; i < 2500; i++) { const x = Math.random() * W; ${code} grass.setMatrixAt(i, matrix.makeTranslation(x, 0, 0)); }`);
    expect([site('W'), site('7.5')].map((each) => tracer.isSharedByBudget(each))).toEqual([true, false]);
  });

  it("that runs out in a method leaves editable a table whose keys are only spelled like the method's fields", () => {
    const { tracer, site } = traced(`const WALLS = [{ x: 7.5 }]; put(WALLS[0].x);
      new (class { x = W; constructor() { for (let i = 0; i < 9000; i++) if (i === 8000) put(this.x); } })();`);
    expect([site('W'), site('7.5')].map((each) => tracer.isSharedByBudget(each))).toEqual([true, false]);
  });

  it('ends early for instances that chance places, all of which still say so', () => {
    const { exports, tracer, site } =
      traced(`export const grass = new THREE.InstancedMesh(undefined, undefined, 9000), matrix = new THREE.Matrix4();
      for (let i = 0; i < 9000; i++) grass.setMatrixAt(i, matrix.makeTranslation(Math.random() * W, 0, 0));`);
    expect(tracer.dependentsOf(site('W')).length).toBeLessThan(1100);
    expect(tracer.isSharedByBudget(site('W'))).toBe(true);
    for (const index of [0, 8999])
      expect(tracer.traceOf(tracer.instanceOf(exports.grass, index)!, 'position.x')!.marks & Mark.random).toBe(
        Mark.random,
      );
  });

  it('that runs out in a frame makes what the frame spawned from count as shared', () => {
    const { exports, tracer, site } = traced('put(W); export function step(frame) { if (frame % 100 === 0) put(W); }');
    for (let frame = 0; frame < 1000; frame++) exports.step(frame + 0.5 * Number(frame > 0 && frame < 500));
    expect(tracer.isSharedByBudget(site('W'))).toBe(true);
  });

  it('that runs out in a spawner makes what it placed count as shared', () => {
    const { exports, tracer, site } = traced('export const spawn = () => put(W);');
    exports.spawn();
    expect(tracer.isSharedByBudget(site('W'))).toBe(false);
    for (let count = 0; count < 2000; count++) exports.spawn();
    expect(tracer.isSharedByBudget(site('W'))).toBe(true);
  });

  it('that runs out in play leaves the level editable, and a helper that was hot is still traced for the level', () => {
    const { exports, tracer, site, show } = traced(`
      const tile = (n) => n * 2, walls = [{ x: W }];
      put(walls[0].x);
      for (let i = 0; i < 50_000; i++) tile(i);
      export const late = put(tile(4.5));
      export function step(x) { for (const wall of walls) if (Math.abs(x - wall.x) < W) return true; }`);
    for (let frame = 0; frame < 3000; frame++) exports.step(frame);
    expect(show(exports.late.position, 'x')).toBe('(4.5 * 2)');
    expect([site('W'), site('4.5')].map((known) => tracer.isSharedByBudget(known))).toEqual([false, false]);
    expect(tracer.escapesOf(site('W')).filter(({ isRecurring }) => !isRecurring)).toEqual([]);
  });
});
