import { createContext, runInContext, runInNewContext } from 'node:vm';
import { decode } from '@jridgewell/sourcemap-codec';
import { transformWithOxc } from 'vite';
import { describe, expect, it } from 'vitest';
import { instrument, InstrumentError, MAX_SCRIPT_LENGTH } from '../../../../overlay/node/instrument/index.js';
import { installTracer } from '../../../../src/source/runtime/tracer.js';
import { run } from '../traced.js';

const script = (text: string, path = 'game.js', offset = 0) =>
  instrument(text, { path, hash: 'h', language: 'js', kind: 'script', offset });

/** Runs a classic script in a realm of its own, and gives what it logged. */
async function logOf(code: string, hasRuntime: boolean) {
  const log: unknown[] = [];
  const context = createContext({ log: (...values: unknown[]) => void log.push(...values) });
  if (hasRuntime) installTracer(runInContext('globalThis', context));
  runInContext(code, context);
  await new Promise((resolve) => setImmediate(resolve));
  return JSON.stringify(log, (_, value) =>
    typeof value === 'bigint' || value === undefined || Object.is(value, -0) ? `${value}!` : value,
  );
}

const TRAPS = {
  'order of evaluation': `const at = (n, v) => (log(n), v), o = { a: [1, 2] };
    at(1, o)[at(2, 'a')][at(3, 0)] += at(4, 5); at(5, o).f?.(at(6)); new (at(7, Array))(at(8, 1), ...at(9, [2])); log(o)`,
  'a variable that changes while it is added to':
    'let x = 1; x += (x = 5) + x++ + --x; x **= 2; x ||= 3; x &&= x - 1; log(x)',
  getters: `const o = { get a() { log('get'); return 1; }, set a(v) { log('set', v); }, get b() { log('b'); return [2]; } };
    o.a; o.a += 2; o.a++; const { a, b: [c], ...rest } = o; log({ ...o }, o?.a, (({ a }, d = o.a) => a + d)(o), Object.values(o), Math.max(...o.b)); JSON.stringify(o)`,
  proxies: `const spy = (target) => new Proxy(target, new Proxy({}, { get: (_, trap) => (t, k, ...r) => (log(trap, typeof k === 'string' ? k : 0), Reflect[trap](t, k, ...r)) }));
    const p = spy({ x: 1, y: 2, f() { return this.x; } }), list = spy([1, 2]); p.x = p.y + 1; p.x *= 2; const { x } = p; p.f(); ({ ...p }); Object.create(p).x;
    for (const n of list) log(n); list.push(3); list.map((n) => n); String([p, list].length); parseInt(1, { p }); ((a) => a)(p)`,
  valueOf:
    "const n = { valueOf() { log('valueOf'); return 2; } }; log(n * 2, -n, n < 3, Math.max(n, 1), ((a = n + 1) => a)(), [5, 6, 7].at(n), `${n}`)",
  iterators: `const it = { [Symbol.iterator]: () => ({ i: 0, next() { log('next'); return { value: this.i, done: this.i++ > 2 }; }, return() { log('close'); return {}; } }) };
    const [a] = it; log(a, ...it); for (const n of it) break; Array.from(it, (n) => n)`,
  'this in calls': `const o = { n: 1, f() { return this?.n; }, g() { return () => this.n; }, s() { 'use strict'; return typeof this; } };
    log(o.f(), (o.f)(), (0, o.f)(), o['f'](), o?.f(), (o?.f)(), o.f?.(), o.g()(), o.f\`\`, o.s.call(1), o.f.bind({ n: 2 })())`,
  'optional chains':
    'const a = null, b = { c: () => null }; log(a?.b.c(log(1)).d, a?.[log(2)], b.c()?.d.e, b.x?.().y, b?.c?.()?.[0], delete a?.b, a?.b.c.d(1)); try { (a?.b).c; } catch (e) { log(e.name); }',
  'dead zones':
    'function f() { return x; } try { f(); } catch (e) { log(e.name); } const x = 1; log(f(), typeof nowhere); try { nowhere; } catch (e) { log(e.message); } try { const y = y + 1; } catch (e) { log(e.name); }',
  hashes: `try { early(1); } catch (e) { log(e.message); } const early = (x) => x ^ 5; function mix(x, y = 2) { x ^= y; return Math.imul(x, 7); }
    log(early(1), mix(1), mix('3', true), mix({ valueOf: () => (log('valueOf'), 4) })); globalThis.mix = (x) => -x; log(mix(1))`,
  constants: 'const A = 1, B = 2; const f = () => [A, B]; try { B++; } catch (e) { log(e.name); } log(f())',
  'names and lengths': `const f = (a, { b }, c = 1) => a, g = function ({ a } = {}) { return a; }, C = class { h = () => 1; static k = function () { return 1; }; }; let h; h = () => 1; let i; i ??= () => 1;
    const { d = () => 1 } = {}, o = { m: () => 1, ['n' + 1]: class {} }; o.p = () => 1;
    for (const fn of [f, g, C, new C().h, C.k, h, i, d, o.m, o.n1, o.p]) log(fn.name, fn.length)`,
  arguments:
    'function f(a, b) { arguments[0] = 5; b = 6; return [a, arguments[1], arguments.length, (() => arguments[0])()]; } log(f(1, 2), f(1), ((...r) => r.length)(), new Array(3).length)',
  classes: `class A { #p = 1; q = this.#p + 1; static r = this.name; static { log(this.r); } constructor() { log(new.target.name); } m() { return #p in this; } }
    class B extends A { s = super.m(); constructor() { const early = () => log(1) || (this.s); try { early(); } catch (e) { log(e.name); } super(); return; } m() { return super.m() + 1; } }
    function F() { this.a = 1; return { b: 2 }; } log(new B(), new B().m(), new F, new (class { t = (1, 2) })())`,
  hoisting:
    'function f(a) { log(g(), v, a); var v = 1, a; function g() { return 1; } function g() { return 2; } { function h() {} } return typeof h; } async function k(a) { var g = 1; function g() {} log(g, a); } log(f(3)); k(4)',
  'parameter scopes':
    'const b = 1; function f({ a = b }) { const b = 2; return [a, b]; } function g(a, get = () => a) { a = 2; return get(); } log(f({}), g(1))',
  'labels and closures in loops': `const fs = []; a: b: for (let i = 0; i < 3; i++) { for (const j of [1, 2]) { fs.push(() => [i, j]); if (j === 1 && i === 0) continue a; if (i === 2) break b; } }
    let n = 0; do n++; while (n < 3) log(n); if (n) for (var k in { a: 1 }) log(k); else log(0); for (;;) break; log(fs.map((f) => f()), k)`,
  'missing semicolons':
    'function f(a) {\n let b = a\n b++\n ;[b] = [b + 1]\n const g = () => {}\n if (!a) return\n else b--\n class C { x = 1\n y = 2\n z() {} }\n return b + new C().y // end\n}\nlog(f(1), f(0))',
  'text over several lines':
    "function f(a) { /* a\n b */ return [`x\n  ${a}\\\n y\\\\\n`, 'p\\\nq', String.raw`r\ns`, /\\/\\/ no/.source, '// no'] } log(f(1))",
  'keywords without spaces':
    'function f(a){switch(a){case-1:return-1;case"red":return"red"in{};default:for(const b of[a])throw[b]}}log(f(-1),f("red"),typeof-1,5..toFixed(1),-0,1n+2n,010)',
  'ticks of promises': `const t = async (n) => { log(n); await 1; log(n + 1); return n; }; t(1).then(log); (async () => { for await (const v of (async function* () { yield 7; return; })()) log(v); log(await t(10)); })();
    let p = Promise.resolve(); for (let i = 0; i < 14; i++) p = p.then(() => log('tick'))`,
  generators:
    'function* g(a = log(1)) { try { const b = yield a; log(b, yield* [2, 3]); } finally { log(4); } } const it = g(); log(5, it.next(), it.next(6), it.return(7))',
  finally:
    'function f() { try { return 1; } finally { log(2); } } function g() { for (const a of [1]) try { throw a; } catch { continue; } finally { return 3; } } log(f(), g())',
  'eval and with':
    "function f(a) { const b = 1; eval('var c = a + b'); return c; } function g(o) { with (o) { x += 1; return x; } } log(f(1), g({ x: 1 }))",
  'objects with odd keys':
    "const __proto__ = 1, o = { __proto__ }, p = { __proto__: { a: 1 }, 2: 1, 1: 2, b: 1, b: 2 }; log(Object.keys(o), p.a, p, [1, , 2], [...'ab'])",
  'messages of errors':
    'const o = {}; for (const f of [() => o.missing(1), () => o.a.b, () => missing(), () => new o()]) try { f(); } catch (e) { log(e.message); }',
  'loops that outlast their budget': `const fs = []; let turns = 0, n = 0;
    for (let i = 0, j = 5; log(++turns % 700 ? [] : i), i < 2500; i++, j += 2) { if (i % 3) continue; if (i > 2400) break; if (i % 600 === 0) fs.push(() => [i, j]); }
    while (n++ < 3000) if (n % 2) continue; out: for (var k = 0; k < 3000; k++) for (;;) continue out; do n--; while (n > 0); log(fs.map((f) => f()), turns, n, k)`,
  'functions that only calculate': `const K = 2, twice = (n) => n * K; function down(n) { return n > 0 ? down(n - 1) + twice(1) : 0; } var swapped = function () {}; function one() { return 1; }
    let sum = 0; for (let i = 0; i < 3000; i++) { if (i === 2500 && globalThis.one) globalThis.one = () => 5; sum += down(2) + one(); } log(sum)`,
  'deep recursion': 'const sum = (n) => (n === 0 ? 0 : n + sum(n - 1)); log(sum(5000))',
  "names like the transform's own": 'const $_0 = 1, $_1 = 2; log(($_k0) => $_0 + $_1)',
};

describe('instrumented code does what the plain code does', () => {
  it.each(Object.entries(TRAPS))('%s', async (_, code) => {
    const wanted = await logOf(code, false);
    expect(wanted).not.toBe('[]');
    expect(await logOf(script(code).code, true)).toBe(wanted);
    expect(await logOf(script(code).code, false)).toBe(wanted);
    // Inside a function, the same text has a plain copy on one line, which runs where there is no runtime.
    const inside = `(function () {\n${code}\n})()`;
    for (const hasRuntime of [true, false])
      expect(await logOf(script(inside).code, hasRuntime)).toBe(await logOf(inside, false));
  });

  it('in a function or class whose text is sent elsewhere', () => {
    const { exports } =
      run(`export const outer = (() => function (n, by = 2) { let sum = 0; for (const k of [n, 1]) sum += k * by; return sum; })();
      export class Job { size = 3; constructor() { this.rate = 4; } run() { return this.size * this.rate; } }`);
    expect(runInNewContext(`[(${exports.outer})(5), new (${exports.Job})().run()].join()`)).toBe('12,12');
  });

  it('in functions whose texts are sent elsewhere together', () => {
    const { exports } = run(
      'const K = 3; export function a(n) { return b(n) * K; } export const b = (n) => n + 1; export const c = () => a(1);',
    );
    expect(runInNewContext(`const K = 4, b = ${exports.b}; ${exports.a}; a(1)`)).toBe(8);
  });

  it('in a function that a cycle of imports calls before its module has started', () => {
    const { exports } = run({
      'a.js': "export { early } from './b'; export function twice(n) { return n * 2; }",
      'b.js': "import { twice } from './a'; export const early = twice(4);",
    });
    expect(exports.early).toBe(8);
  });

  it("in a subclass with parameter properties, compiled by Vite's own compiler", async () => {
    const text = `class A { constructor(public a: number) {} }
      class B extends A { c = 3; constructor(readonly b: number) { const twice = b * 2
        super(twice)
        const sum = this.a + this.b + this.c; log(sum) } }
      class C extends A { constructor(private d = 1) { super(later()); function later() { return 7 } } }
      log(new B(2), new C())`;
    const compile = async (code: string) => (await transformWithOxc(code, 'a.ts')).code;
    const wanted = await logOf(await compile(text), false);
    const code = await compile(instrument(text, { path: 'a.ts', hash: '', language: 'ts', kind: 'script' }).code);
    for (const hasRuntime of [true, false]) expect(await logOf(code, hasRuntime)).toBe(wanted);
  });

  it('in TypeScript that spans lines', () => {
    const text = `import type { A } from './nowhere'; import * as Types from './nowhere'; import { B } from './nowhere';
      const enum Kind { Wall = 2 }
      declare const absent: number
      export function f(this: void, a?: A, b: Types.C | B = 1) {
        interface P { x: number
          y(): void }
        type Q =
          | 1
          | 2
        function g(n: 1): 1
        function g(n: any) { return n }
        abstract class D<T> { declare d: T
          abstract e(): void
          f?: number
          g = <Q>1 }
        let c!: { p: 1
          q: 2 }
        return [g(1)! + Kind.Wall, b satisfies number, c]
      }`;
    for (const mode of ['traced', 'bare'] as const)
      expect(run({ 'main.ts': text }, { mode }).exports.f()).toEqual([3, 1, undefined]);
  });
});

it('what bundlers find by its text stays as written', () => {
  const forms = [
    "new URL('./a.png', import.meta.url)",
    "new Worker(new URL('./w.js', import.meta.url), { type: 'module' })",
    "import.meta.glob('./levels/*.json', { eager: true })",
    "import.meta.hot.accept('./a.js', () => 1)",
    'import.meta.hot?.accept()',
    'import.meta.env.DEV',
    'process.env.NODE_ENV',
    'import(/* @vite-ignore */ `./${name}.js`)',
    "require('a')",
  ];
  for (const form of forms) {
    const { code } = instrument(`function f() { use(${form}); }`, {
      path: 'a.js',
      hash: '',
      language: 'js',
      kind: 'module',
    });
    expect(code.split(form)).toHaveLength(3);
  }
});

describe('classic scripts', () => {
  it('share their globals, with their traces and live values', () => {
    const page = createContext({});
    const tracer = installTracer(runInContext('globalThis', page));
    const texts = [
      "'use strict'; const HALL = 12; var depth = 3; this.scale = 2; function half(n) { return n / 2; }",
      'var wall = { x: half(HALL) * scale + depth }; var read = () => HALL + depth; var isStrict = (function () { return !this; })();',
    ];
    texts.forEach((text, index) => runInContext(script(text, 'index.html', index * 1000).code, page));
    const sites = tracer.sitesOf(tracer.traceOf(page.wall, 'x')!).filter(({ kind }) => kind === 'literal');
    expect(sites.map((site) => tracer.describe(site)!.start)).toEqual(
      ['12', '2; }', '2; f', '3'].map((token) => texts[0]!.indexOf(token)),
    );
    tracer.set(
      new Map([
        [sites[0]!, 20],
        [sites[3]!, 4],
      ]),
    );
    expect([page.wall.x, page.read(), page.isStrict, tracer.files().length]).toEqual([24, 24, false, 1]);
  });

  it('get no text that would end a script element', () => {
    expect(script('var a = 1; // </scr' + 'ipt>').code.match(/<\/script/g)).toHaveLength(1);
  });
});

describe('lines', () => {
  const text =
    'function inner(n) {\n  // Fails.\n  if (n > 0)\n    throw new Error("no");\n}\nfunction outer() {\n  for (const n of [0, 1])\n    inner(n);\n}\n\nouter();';
  const { code, map } = script(text);
  const framesOf = (hasRuntime: boolean) => {
    const context = createContext({});
    if (hasRuntime) installTracer(runInContext('globalThis', context));
    const stack: string = runInContext(`try { ${code} } catch (error) { error.stack }`, context, {
      filename: 'game.js',
      columnOffset: -6,
    });
    return [...stack.matchAll(/game\.js:(\d+):(\d+)/g)].map(
      ([, line, column]) => [Number(line), Number(column)] as const,
    );
  };
  const mapped = ([line, column]: readonly [number, number]) =>
    decode(map.mappings)[line - 1]!.findLast(([at]) => at < column)![2]! + 1;

  it('of traced code are the same in a stack trace, even with no source map', () => {
    // A traced function has a second frame: at its last line, which the source map takes to its first.
    expect(framesOf(true).map(([line]) => line)).toEqual([4, 5, 8, 9, 11]);
    expect(framesOf(true).map(mapped)).toEqual([4, 1, 8, 6, 11]);
  });

  it('of plain bodies are the same through the source map', () => {
    expect(framesOf(false).map(mapped)).toEqual([4, 8, 11]);
  });
});

it('a script that cannot be instrumented is refused with the reason', () => {
  const options = { path: 'index.html', hash: '', language: 'js', kind: 'script', lineOffset: 10 } as const;
  expect(() => instrument('\nlet = = 1', options)).toThrow(/^index.html is not traced: it does not parse\. .*\(12:6\)/);
  expect(() => instrument(' '.repeat(MAX_SCRIPT_LENGTH + 1), options)).toThrow('longer than 4,000,000 characters');
  expect(() => instrument(`a${'+a'.repeat(200_000)}`, options)).toThrow(InstrumentError);
});
