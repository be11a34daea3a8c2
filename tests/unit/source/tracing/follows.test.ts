import { describe, expect, it } from 'vitest';
import { Mark } from '../../../../src/source/types.js';
import { run } from '../traced.js';

const HEAD = `import * as THREE from 'three'; export const mesh = new THREE.Mesh(); const at = (x) => { mesh.position.x = x; };\n`;

/** The formula that a program leaves behind `mesh.position.x`. */
function xOf(code: string, others: Record<string, string> = {}, name = 'main.js') {
  const { exports, show } = run({ [name]: HEAD + code, ...others });
  return show(exports.mesh.position, 'x');
}

describe('a number is followed through', () => {
  it.each([
    ['a direct call', 'mesh.position.set(-1.5, 2, 3)', '-1.5'],
    ['an assignment', 'mesh.position.x = 0x10', '0x10'],
    ['arithmetic', 'const h = 4, y = 1; at(y + h / 2)', '(1 + (4 / 2))'],
    ['signs', 'const a = 4; at(-a)', 'neg(4)'],
    ['Math', 'at(Math.max(1, Math.cos(Math.PI / 3) * 8))', 'max(1, (cos(([3.142] / 3)) * 8))'],
    ['MathUtils', 'at(THREE.MathUtils.degToRad(30))', 'degToRad(30)'],
    [
      'compound assignment',
      'let x = 1; x += 2; x *= 3; mesh.position.x = x; mesh.position.x -= 4',
      '(((1 + 2) * 3) - 4)',
    ],
    ['a result', 'function tile(n) { return n * 2.5; } at(tile(3))', '(3 * 2.5)'],
    ['a default', 'function f(y, x = 7) { at(x); } f(1)', '7'],
    ['an argument equal to the default', 'function f(x = 7.0) { at(x); } f(7)', '7'],
    ['a default made of others', 'const C = { w: 3 }; function f(w, x = w / C.w) { at(x); } f(6)', '(6 / 3)'],
    ['a default array', 'function f(p = [5, 6]) { at(p[1]); } f()', '6'],
    ['options', 'function f({ pos: [x], h = 2 } = {}) { at(x + h); } f({ pos: [8, 9] })', '(8 + 2)'],
    ['default options', 'function f({ x = 2 } = {}) { at(x); } f()', '2'],
    ['a prototype', 'function A() {} A.prototype.x = 3; at(new A().x)', '3'],
    ["a base class's static", 'class A { static x = 3; } class B extends A {} at(B.x)', '3'],
    ['a component', 'mesh.position.setComponent(0, 3).setComponent(1, 4)', '3'],
    ['shorthand', 'const x = 3; const o = { x }; at(o.x)', '3'],
    ['computed keys', "const k = 'a'; const o = { [k]: 3, b: 3.0 }; at(o[k])", '3'],
    ['a table', 'for (const [x] of [[1.0], [1.00], [1]]) at(x)', '1'],
    ['rows of objects', 'const T = [{ x: 2 }, { x: 2.0 }]; T.forEach(({ x }) => at(x))', '2.0'],
    ['an index', 'const T = [3, 3.0]; for (let i = 0; i < T.length; i++) at(T[i])', '3.0'],
    ['spread arguments', 'const p = [4, 5, 6]; mesh.position.set(...p)', '4'],
    ['spread in an array', 'const p = [...[1, 2], 3]; at(p[2] + p[1])', '(3 + 2)'],
    ['spread in an object', 'const d = { x: 1, z: 2 }; const o = { ...d, z: 5 }; at(o.x + o.z)', '(1 + 5)'],
    ['rest', 'function f(a, ...more) { const [, ...last] = more; at(last[0]); } f(1, 2, 3)', '3'],
    ['an object rest', 'const { a, ...o } = { a: 1, b: 2 }; at(o.b)', '2'],
    ['a swap', 'let a = 1, b = 2; [a, b] = [b, a]; at(a)', '2'],
    ['map and filter', 'at([1, 2, 3].map((n) => n * 10).filter((n) => n > 15)[0])', '(2 * 10)'],
    ['find', "at([{ id: 'a', x: 1 }, { id: 'b', x: 2 }].find((r) => r.id === 'b').x)", '2'],
    ['sort', 'at([3, 1, 2].sort((a, b) => a - b)[0])', '1'],
    ['slice and concat', 'at([1, 1.0].slice(1).concat(7, [8])[0] + [1].concat(7, [8])[2])', '(1.0 + 8)'],
    ['push, pop and shift', 'const a = []; a.push(4, 5, 6); a.shift(); at(a.pop() + a[0])', '(6 + 5)'],
    ['reduce', 'at([1, 2].reduce((sum, n) => sum + n, 0))', '((0 + 1) + 2)'],
    ['flatMap', 'for (const { x } of [2].flatMap((n) => [{ x: n }])) at(x)', '2'],
    ['Array.from', 'at(Array.from({ length: 3 }, (_, i) => i * 4)[2])', '([2] * 4)'],
    ['entries', 'for (const [i, [x]] of [[7], [9]].entries()) at(x + i)', '(9 + [1])'],
    ['Object.entries', 'for (const [, x] of Object.entries({ a: 1, b: 2 })) at(x)', '2'],
    ['Object.assign', 'Object.assign(mesh.position, { x: 6 })', '6'],
    ['Object.freeze', 'const C = Object.freeze({ x: 6 }); at(C.x)', '6'],
    ['a Map of rows', "for (const [, { x }] of new Map([['a', { x: 6 }]])) at(x)", '6'],
    [
      'deep copies',
      'const L = { a: [{ x: 6 }] }; at(structuredClone(L).a[0].x + JSON.parse(JSON.stringify(L)).a[0].x)',
      '(6 + 6)',
    ],
    ['call and apply', 'function f(x) { return x; } at(f.call(null, 1) + f.apply(null, [2]))', '(1 + 2)'],
    ['fallbacks', 'const o = { z: 0 }; at((o.x ?? 3) + (o.z || 4) + (o.z ? 1 : 2))', '((3 + 4) + 2)'],
    ['optional chains', 'const o = { p: { x: 3 }, m: mesh }; o?.m.position.setX?.(o?.p?.x)', '3'],
    ['a closure in a loop', 'const later = []; for (const x of [1, 1.0]) later.push(() => at(x)); later[0]()', '1'],
    ['class fields', 'class A { x = 2; static Y = 3; f() { at(this.x + A.Y); } } new A().f()', '(2 + 3)'],
    [
      'private fields',
      'class A { #x = 2; #y; constructor(y) { this.#y = y; this.#x += 1; } f() { at(this.#x * this.#y); } } new A(5).f()',
      '((2 + 1) * 5)',
    ],
    [
      'getters and setters',
      'class A { get x() { return this._x * 2; } set x(v) { this._x = v; } } const a = new A(); a.x = 4; at(a.x)',
      '(4 * 2)',
    ],
    [
      'super',
      'class A { constructor(x) { this.x = x; } } class B extends A { constructor(x) { super(x + 1); } } class C extends B {} at(new C(4).x)',
      '(4 + 1)',
    ],
    [
      'vectors',
      'const p = new THREE.Vector3(1, 2, 3); mesh.position.copy(p.clone().multiplyScalar(2)).add(new THREE.Vector3(5, 0, 0))',
      '((1 * 2) + 5)',
    ],
    [
      'a vector between two',
      'mesh.position.addVectors(new THREE.Vector3(2, 0, 0), { x: 6, y: 0, z: 0 }).divideScalar(2)',
      '((2 + 6) / 2)',
    ],
    ['fromArray', 'mesh.position.fromArray([0, 1, 2, 3], 1)', '1'],
    [
      'a destructured vector',
      'const { x } = new THREE.Vector3(4, 5, 6); const [, y] = new THREE.Vector3(7, 8, 9); at(x + y)',
      '(4 + 8)',
    ],
    ['translateX', 'mesh.position.x = 1; mesh.translateX(2)', '(1 + 2)'],
    ['another object', 'const other = new THREE.Group(); other.position.x = 9; at(other.clone().position.x)', '9'],
    ['a global', 'globalThis.tracedWidth = 9; at(tracedWidth); delete globalThis.tracedWidth', '9'],
  ])('%s', (_, code, formula) => expect(xOf(code)).toBe(formula));

  it.each([
    ['a name', "import { W as w } from './a'; at(w)", '12'],
    ['a namespace', "import * as A from './a.js'; const { W } = A; at(A.W + W)", '(12 + 12)'],
    ['a re-export', "import { V, W } from './lib'; at(V + W)", '(12 + 12)'],
    ['an alias', "import { W } from '@/a'; at(W)", '12'],
    ['a default', "import n from './a'; at(n)", '5'],
    ['a table', "import { T } from './a'; at(T[0].x)", '(12 / 2)'],
    ['a helper', "import { half } from './a'; at(half(7))", '(7 / 2.0)'],
    ['JSON', "import level from './level.json'; at(level['a/b'][0].at[1] * 2)", '(level.json#/a~1b/0/at/1 * 2)'],
    ['a member of JSON', "import { gravity } from './level.json'; at(gravity)", 'level.json#/gravity'],
  ])('the import of %s', (_, code, formula) => {
    const files = {
      'a.js': 'export const W = 12, T = [{ x: W / 2 }]; export default 5; export const half = (n) => n / 2.0;',
      'lib/index.js': "export * from '../a'; export { W as V } from '../a';",
      'level.json': '{ "a/b": [{ "at": [3, 4] }], "gravity": 9 }',
    };
    expect(xOf(code, files)).toBe(formula);
  });

  it.each([
    ['casts', 'const T = [[1, 2]] as const; at((T[0]![1] as number) + <number>3)', '(2 + 3)'],
    [
      'parameter properties',
      'class A { constructor(private x: number, public y = 2) { at(this.x + this.y); } } new A(1)',
      '(1 + 2)',
    ],
    [
      'those of a subclass',
      'class A extends THREE.Group { z = 3; constructor(readonly x: number) { super(); at(this.x + this.z); } } new A(1)',
      '(1 + 3)',
    ],
    ['generics', 'function f<T>(this: void, x: number, _?: T): number { return x; } at(f<string>(4))', '4'],
  ])('TypeScript: %s', (_, code, formula) => expect(xOf(code, {}, 'main.ts')).toBe(formula));

  it('await, also where several calls wait at once', async () => {
    const { exports, show } = run(`${HEAD}
      const wait = async (n) => { await null; return n * 2; };
      export const all = Promise.all([3, 3.0].map(async (x) => ({ x: x + (await wait(x)) + (await Promise.resolve(1)) })));`);
    expect((await exports.all).map((row: object) => show(row, 'x'))).toEqual([
      '((3 + (3 * 2)) + 1)',
      '((3.0 + (3.0 * 2)) + 1)',
    ]);
  });
});

describe('a trace', () => {
  it('is dropped where code that is not traced has changed the value', () => {
    const { exports, tracer, show } = run(`${HEAD} at(3)`);
    exports.mesh.position.x = 4;
    expect(show(exports.mesh.position, 'x')).toBeUndefined();
    expect(tracer.traceOf(exports.mesh.position, 'x', 3)?.value).toBe(3);
  });

  it('does not survive an assignment of an equal number from elsewhere', () => {
    expect(xOf("at(3); at('abc'.length)")).toBe('[3]');
    expect(xOf('const a = [2, 2.0].reverse(); at(a[0])')).toBe('[2]');
  });

  it.each([
    ['at(Math.random() * 4)', Mark.random],
    ['at(THREE.MathUtils.randFloat(1, 2))', Mark.random],
    ['at(Math.sin(performance.now()))', Mark.clock],
    ['for (let i = 0; i < 1; i++) at(i * 2)', Mark.counter],
    ['for (let x = 0; x < 9; x += 4) at(x)', Mark.counter],
    ['[1].forEach((_, i) => at(i))', Mark.counter],
    ["at('abc'.length)", Mark.unknown],
    ['at(Math.PI / 2)', 0],
  ])('of %s has the mark %i', (code, mark) => {
    const { exports, tracer } = run(HEAD + code);
    expect(tracer.traceOf(exports.mesh.position, 'x')!.marks).toBe(mark);
  });

  it('has each place where it was handed over as an offset, outermost first, and can be tried with other values', () => {
    const { exports, tracer, textOf } = run(`${HEAD} const HALL = 12; const o = { HALL }; at(o.HALL / 2)`);
    const trace = tracer.traceOf(exports.mesh.position, 'x')!;
    const sites = tracer.sitesOf(trace);
    expect(sites.map(textOf)).toEqual(['x+', 'o.HALL / 2+', 'HALL+', '12', '2']);
    expect(sites.map((site) => tracer.describe(site)!.isShorthand)).toEqual([false, false, true, false, false]);
    expect(tracer.evaluate(trace, new Map([[sites[1]!, 0.5]]).set(sites[3]!, 20))).toBe(10.5);
    expect([trace.value, exports.mesh.position.x]).toEqual([6, 6]);
  });
});

it("knows one of three's classes though a subclass's prototype was met first", () => {
  const { exports, tracer } = run(`import * as THREE from 'three';
    class Joint extends THREE.Bone {}
    Joint.prototype.reach = 5;
    export const bone = new THREE.Bone();`);
  expect(tracer.originOf(exports.bone)?.name).toBe('bone');
});
