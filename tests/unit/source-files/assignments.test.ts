import { expect, test } from 'vitest';
import { marked, plan } from './support.js';

type Values = Record<string, number>;
const X = { 'position.x': 2 };
const PLACE = { 'position.x': 2, 'position.y': 3, 'position.z': -4 };
const EVEN = { 'scale.x': 2, 'scale.y': 2, 'scale.z': 2 };

function assign(source: string, wanted: Values, { saved = {} as Values, ...options }: any = {}) {
  const { text, spans } = marked(source);
  const editsOf = (values: Values) =>
    Object.entries(values).map(([axis, value]) => ({ op: 'assign' as const, axis, value, ...spans[0]! }));
  return plan(text, editsOf(wanted), { saved: editsOf(saved), ...options });
}

test.each<[string, Values, string]>([
  ['{\r\n\t«const m = f();» // é\r\n}', X, '{\r\n\tconst m = f(); // é\r\n\tm.position.x = 2;\r\n}'],
  ['«this.m = f();» g()', PLACE, 'this.m = f(); this.m.position.set(2, 3, -4); g()'],
  ['{ «m = f()» }', X, '{ m = f(); m.position.x = 2 }'],
  ['«const m: Mesh = f(\n  1,\n)»\ng()', EVEN, 'const m: Mesh = f(\n  1,\n)\nm.scale.setScalar(2)\ng()'],
  ['f(«<mesh />»)', { ...X, ...EVEN }, 'f(<mesh position-x={2} scale={2} />)'],
  ['f(«<mesh castShadow><a /></mesh>»)', PLACE, 'f(<mesh castShadow position={[2, 3, -4]}><a /></mesh>)'],
  ['f(«<mesh\n  a={1}\n/>»)', { 'rotation.y': Math.PI }, 'f(<mesh\n  a={1}\n  rotation-y={Math.PI}\n/>)'],
  ['f(«<mesh a {...props} />»)', X, 'f(<mesh a position-x={2} {...props} />)'],
])('%j with %j', (source, values, text) => {
  expect(assign(source, values).text).toBe(text);
  const base = marked(source).text;
  expect(assign(source, {}, { saved: values, disk: text }).text).toBe(base);
  // A comment at the top makes it another file, into which the edits are carried.
  expect(assign(source, values, { disk: `//\n${base}` }).text).toBe(`//\n${text}`);
  const undone = assign(source, {}, { saved: values, disk: `//\n${text}` }).text;
  expect(undone.replace('f(); }', 'f() }')).toBe(`//\n${base}`);
});

test.each<[Values, Values, string, string]>([
  [X, { 'position.x': 5 }, 'g();\nm.position.x=2;', 'g();\nm.position.x=5;'],
  [X, PLACE, 'm.position.x = 2;\ng();', 'm.position.set(2, 3, -4);\ng();'],
  [EVEN, { 'scale.y': 2 }, 'm.scale.setScalar(2);\ng();', 'm.scale.y = 2;\ng();'],
  [EVEN, { 'scale.x': 3, 'scale.y': 3, 'scale.z': 3 }, 'm.scale.setScalar(2);\ng();', 'm.scale.setScalar(3);\ng();'],
])('an exported %j becomes %j in a file that has changed', (saved, wanted, disk, text) => {
  const head = 'const m = f();\n';
  expect(assign('«const m = f();»\n', wanted, { saved, disk: head + disk }).text).toBe(head + text);
});

test.each<[string, Values, string, string]>([
  ['«const m = f();»', {}, 'const m = 5;', 'other code now'],
  ['«const m = f();»', {}, 'g();', 'no longer in the file'],
  ['«const m = f();»', { 'position.x': 1 }, 'const m = f(); m.position.x = 7;', 'changed on disk'],
  ['«const m = f();»', { 'position.x': 1 }, 'const m = f(); m.position.x = WIDTH;', 'other code now'],
  ['f(«<mesh a={1} b={2} />»)', {}, 'f(<mesh a={1} b={2} position={p} />)', 'other code now'],
])('an assignment to %s after %j waits in %j', (source, saved, disk, why) => {
  const waits = { text: disk, edits: [{ clash: { why: expect.stringContaining(why) } }] };
  expect(assign(source, X, { saved, disk })).toMatchObject(waits);
});

test.each([
  '«f();»',
  '«const a = f(), b = g();»',
  '«const { a } = f();»',
  '«all[n++] = f();»',
  '«m += f();»',
  'if (on) «m = f();»',
  'for («let m = f()»; ; );',
  'f(«<Tree />»)',
  'f(«<mesh position={p} />»)',
])('%s takes no assignment', (source) => {
  expect(() => assign(source, X)).toThrow(/neither names an object|has a prop for/);
});

test('code is not both added to and removed', () => {
  const { text, spans } = marked('«const m = f(1);»');
  const edits = [{ op: 'assign', axis: 'scale.x', value: 2 }, { op: 'remove' }].map((op) => ({ ...op, ...spans[0] }));
  expect(() => plan(text, edits as any)).toThrow('revert one of the two');
});
