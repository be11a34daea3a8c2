import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { marked, plan } from './support.js';

function edited(source: string, op: 'set' | 'offset', value: number | boolean) {
  const { text, spans } = marked(source);
  return plan(text, [{ op, value, ...spans[0]! }]).text;
}

test.each<[string, number | boolean, string]>([
  ['f(«-11.5», -3)', -9.25, 'f(-9.25, -3)'],
  ['f(«-5»)', 5, 'f(5)'],
  ['f(-«5»)', -2, 'f(2)'],
  ['f(«-(5)»)', -2, 'f(-2)'],
  ['f(a - «5»)', -3, 'f(a + 3)'],
  ['f(a+«5»)', -3, 'f(a-3)'],
  ['f(a - /* gap */«5»)', -3, 'f(a - /* gap */-3)'],
  ['f(a - («5»))', -3, 'f(a - (-3))'],
  ['f(a-«5» * b)', -3, 'f(a- -3 * b)'],
  ["f('lap ' + «5»)", -3, "f('lap ' + -3)"],
  ['f(«2» ** 3)', -2, 'f((-2) ** 3)'],
  ['f(2 ** «3»)', -3, 'f(2 ** -3)'],
  ['f(«1.5».toFixed())', 2, 'f((2).toFixed())'],
  ['function f() { return«-5» }', 5, 'function f() { return 5 }'],
  ['const x = «5» as const', -1, 'const x = -1 as const'],
  ['function f({ x = «5» }, y = 2) {}', 6, 'function f({ x = 6 }, y = 2) {}'],
  ['class A { static #x = «5» }', 6, 'class A { static #x = 6 }'],
  ['enum A { x = «5» }', 6, 'enum A { x = 6 }'],
  ['f(a / «Math.PI»)', Math.PI / 2, 'f(a / (Math.PI / 2))'],
  ['f(a + «Math.PI / 2»)', -Math.PI / 4, 'f(a - Math.PI / 4)'],
  ['f(«-Math.PI / 2»)', 0.3, 'f(0.3)'],
  ['<a x={«5»} />', -1, '<a x={-1} />'],
  ['<a color=«"red"» />', 0x123456, '<a color="#123456" />'],
  ['<a «castShadow» />', false, '<a castShadow={false} />'],
  ['<a visible={«false»} />', true, '<a visible={true} />'],
  ['\ufeff// 🦊 é\r\nf(«1.50») // 1.50\r\n', 2, '\ufeff// 🦊 é\r\nf(2) // 1.50\r\n'],
])('%s set to %s is %s', (source, value, text) => {
  expect(edited(source, 'set', value)).toBe(text);
});

test.each<[string, number, string]>([
  ['f(«HALL / 2»)', 0.7, 'f(HALL / 2 + 0.7)'],
  ['f(«HALL / 2 + 0.7»)', 0.2, 'f(HALL / 2 + 0.9)'],
  ['f(«HALL / 2 + 0.7»)', -1, 'f(HALL / 2 - 0.3)'],
  ['f(«HALL / 2 + 0.7»)', -0.7, 'f(HALL / 2)'],
  ['f(«-x»)', -0.5, 'f(-x - 0.5)'],
  ['f(-«x»)', 0.5, 'f(-(x + 0.5))'],
  ['f(-(«x + 0.5»))', -0.5, 'f(-x)'],
  ['f(2 * («a - b»))', 1, 'f(2 * (a - b + 1))'],
  ['f(a - «b»)', 1, 'f(a - (b + 1))'],
  ['f(«c ? a : b»)', 1, 'f((c ? a : b) + 1)'],
  ['f(«(c ? a : b) + 1»)', -1, 'f(c ? a : b)'],
  ['f(«a ?? b»)', 1, 'f((a ?? b) + 1)'],
  ['f(«a as number»)', 1, 'f((a as number) + 1)'],
  ['f({ «x», z })', 1, 'f({ x: x + 1, z })'],
  ['f({ x: «x + 1», z })', -1, 'f({ x, z })'],
  ['<a position={[«p.x», 0]} />', 1, '<a position={[p.x + 1, 0]} />'],
])('%s moved by %s is %s', (source, value, text) => {
  expect(edited(source, 'offset', value)).toBe(text);
});

test.each<[string, 'set' | 'offset', string]>([
  ['f(«x»)', 'set', 'is not a number, a colour or a boolean'],
  ["f(«'tower'»)", 'set', 'is not a number, a colour or a boolean'],
  ["import a from «'red'»", 'set', 'is not a number, a colour or a boolean'],
  ['f({ «5»: a })', 'set', 'is not a piece of code'],
  ['f(1«23»4)', 'set', 'is not a piece of code'],
  ['// «5»', 'set', 'is not a piece of code'],
  ["f('a «5» b')", 'set', 'is not a piece of code'],
  ['«x» = 1', 'offset', 'no number can be added'],
  ['«f»(1)', 'offset', 'no number can be added'],
  ['a.«x»', 'offset', 'no number can be added'],
  ['f(...«xs»)', 'offset', 'no number can be added'],
  ['const { «x» } = a', 'offset', 'no number can be added'],
  ['a\n«b».c()', 'offset', 'starts a statement'],
])('%s refuses a %s', (source, op, message) => {
  expect(() => edited(source, op, 1)).toThrow(message);
});

test('in any expression, an edit means what it would in parentheses', () => {
  const around = fc.constantFrom(
    ...'-@;- @;@**2;2**@;a-@;a+@;@-a;a*@;@/a;a/@;a%@;(@);(a?@:b);(@??b);(@|0);(b,@);Math.abs(@);[@][0];(@<a?1:2)'.split(
      ';',
    ),
  );
  const site = fc.constantFrom<[string, string]>(
    ...['5', '-5', '.5', 'Math.PI', 'Math.PI/2'].map((token): [string, string] => ['set', token]),
    ...['a', '-a', 'a*b', 'a-b', 'a-2', 'a+.5', 'a?b:a', 'a||b', 'a>>1'].map((token): [string, string] => [
      'offset',
      token,
    ]),
  );
  const values = fc.constantFrom(-2, -0.5, 2, 7.25, Math.PI / 4, -Math.PI / 4);
  const run = (code: string) => runInNewContext(code, { a: 3, b: 11, f: Number });
  fc.assert(
    fc.property(fc.array(around, { maxLength: 3 }), site, values, (contexts, [op, token], value) => {
      const put = (inner: string) => `f(${contexts.reduce((code, context) => context.replace('@', code), inner)})`;
      const source = put(`«${token}»`);
      // Only where the site is an expression of its own.
      let isOwn = false;
      try {
        isOwn = [7, 13].every((a) =>
          Object.is(
            ...([marked(source).text, put(`(${token})`)].map((code) => run(`a = ${a}; ${code}`)) as [number, number]),
          ),
        );
        edited(source, op as 'set', 1);
      } catch (error) {
        isOwn = false;
        expect(String(error)).toMatch(/SyntaxError|ReferenceError|not a piece of code/);
      }
      fc.pre(isOwn);
      const right = run(put(op === 'set' ? `(${value})` : `((${token}) + ${value})`));
      const got = run(edited(source, op as 'set', value));
      if (Number.isFinite(right)) expect(got).toBeCloseTo(right, 6);
      else expect(Number.isFinite(got)).toBe(false);
    }),
    { numRuns: 150 },
  );
});
