import { expect, test } from 'vitest';
import { marked, plan } from './support.js';

/** Each marked span gets one of the ops. */
function edited(source: string, ...ops: string[]) {
  const { text, spans } = marked(source);
  return plan(
    text,
    spans.flatMap((span, at) =>
      ops[at]!.split('+').map((op, turn) => ({
        op: op as 'copy',
        ...span,
        id: op === 'copy' ? `c${at}${turn}` : undefined,
      })),
    ),
  ).text;
}

test.each([
  ['{\r\n\ta();\r\n\t«b(1)»; // well\r\n}', '{\r\n\ta();\r\n\tb(1); // well\r\n\tb(1);\r\n}', '{\r\n\ta();\r\n}'],
  ['scene.add(«b(1)»)\nc()', 'scene.add(b(1))\nscene.add(b(1))\nc()', 'c()'],
  ['a();\n\n«b(\n  1,\n)»;\n\nc();\n', 'a();\n\nb(\n  1,\n);\n\nb(\n  1,\n);\n\nc();\n', 'a();\n\nc();\n'],
  ['a();\n\n«b()»;\nc();\n', 'a();\n\nb();\nb();\nc();\n', 'a();\n\nc();\n'],
  ['a(); «b()»; c();', 'a(); b(); b(); c();', 'a(); c();'],
  ['{ a(); «b()» }', '{ a(); b(); b() }', '{ a(); }'],
  ['const tower = «b(1)»;\nlet tower2;', 'const tower = b(1);\nconst tower3 = b(1);\nlet tower2;', 'let tower2;'],
  ['f([\n  [1],\n  «[2]»,\n])', 'f([\n  [1],\n  [2],\n  [2],\n])', 'f([\n  [1],\n])'],
  ['f([\n  [1], // a\n  «[2]» // b\n])', 'f([\n  [1], // a\n  [2], // b\n  [2]\n])', 'f([\n  [1] // a\n])'],
  ['f([«{ x: 1 }», { x: 2 }])', 'f([{ x: 1 }, { x: 1 }, { x: 2 }])', 'f([{ x: 2 }])'],
  ['f([[1],«[2]»])', 'f([[1],[2],[2]])', 'f([[1]])'],
  ['f([«[1]»])', 'f([[1], [1]])', 'f([])'],
  ['f([\n  [1], «[2]»,\n  [3], [4],\n])', 'f([\n  [1], [2], [2],\n  [3], [4],\n])', 'f([\n  [1],\n  [3], [4],\n])'],
  ['<g>\n  «<a x={1} />»\n  <b />\n</g>', '<g>\n  <a x={1} />\n  <a x={1} />\n  <b />\n</g>', '<g>\n  <b />\n</g>'],
  ['<>«<a />»<b /></>', '<><a /><a /><b /></>', '<><b /></>'],
])('copies and removes in %j', (source, copied, removed) => {
  expect([edited(source, 'copy'), edited(source, 'remove')]).toEqual([copied, removed]);
});

test('neighbours are removed and copied together', () => {
  expect(edited('f([[1], «[2]», «[3]»])', 'remove', 'remove')).toBe('f([[1]])');
  expect(edited('f([\n  «[1]»,\n  «[2]»\n])', 'copy+copy', 'remove')).toBe('f([\n  [1],\n  [1],\n  [1]\n])');
  expect(edited('«a()»;\n«b()»;\nc();', 'remove', 'remove')).toBe('c();');
  expect(edited('«a()»;\nb();', 'copy+remove')).toBe('a();\nb();');
});

test('a copy has values of its own', () => {
  const { text, spans } = marked('«slab(«1», «HALL»)»;\n');
  const [unit, x, z] = spans as [any, any, any];
  const wanted = [
    { op: 'set', ...x, value: 2 },
    { op: 'copy', ...unit, id: 'a' },
    { op: 'offset', ...z, value: 3, copy: 'a' },
  ];
  expect(plan(text, wanted)).toMatchObject({
    text: 'slab(2, HALL);\nslab(1, HALL + 3);\n',
    edits: [
      { line: 1, before: 'slab(1, HALL);', after: 'slab(2, HALL);' },
      { line: 2, before: undefined, after: 'slab(1, HALL + 3);' },
      {},
    ],
  });
});

test.each([
  ['const tower = «b()»; f({ tower });', 'tower is used by other code'],
  ['export const tower = «b()»;', 'it is exported'],
  ['const a = «b()», c = 1;', 'declares several names'],
  ['this.tower = «b()»;', 'assigned to a name'],
  ['if (a) «b()»;', 'not in a block'],
  ['function f() { return «b()»; }', 'no one statement'],
  ['a && «b()»;', 'no one statement'],
  ['«b(n++)»;', 'also changes a variable'],
  ['<g>«<a ref={r} />»</g>', 'it has a ref'],
  ['f(«<a />»)', 'the only one'],
  ['const T = [«[1]», [2]]; f(T[1]);', 'used by their index'],
  ['const T = [«[1]», [2]]; const [a] = T;', 'used by their index'],
  ['const T = [«[1]», [2]]; T.forEach((row, i) => f(row, COLORS[i]));', 'used by their index'],
  ['const T = [«[1]», [2]]; for (let i = 0; i < T.length; i++) f(T[i], C[i]);', 'used by their index'],
  ['const T = [«[1]», [2]]; for (let i = 0; i < 2; i++) f(T[i]);', 'used by their index'],
  ['const L = { rows: [«[1]», [2]] }; f(L.rows.at(0));', 'used by their index'],
  ['f(["wall", «[1]»])', 'part of a row'],
  ['f([«[1]»\n, [2]])', 'unusual way'],
  ['a = b\n«c()»;\n[1].map(f)', 'join two statements'],
])('refuses to remove in %j', (source, why) => {
  expect(() => edited(source, 'remove')).toThrow(why);
});

test('a row that is known by a name is not removed, and one with an id is not copied', () => {
  const source = "f([«{ id: 'gate', x: 1 }», { id: 'well' }]); open('gate');";
  expect(() => edited(source, 'remove')).toThrow('other code names "gate"');
  expect(() => edited(source, 'copy')).toThrow('would repeat its id');
});

test.each([
  'T.map((row, i) => <a key={i} row={row} />)',
  'for (let i = 0; i < T.length; i++) f(T[i][0], T[i][1]);',
  'for (const [x] of T) f(x);',
])('rows that are used by %s may go', (use) => {
  expect(edited(`const T = [«[1]», [2]]; ${use}`, 'remove')).toBe(`const T = [[2]]; ${use}`);
});

test.each([
  ['  «a(1)»;\n  «b(1)»;\nc();', '  a(1);\n  b(1);\n  a(1);\n  b(1);\nc();', 'c();'],
  ['c();\n  «a(1)»; «b(1)»; // wall\n', 'c();\n  a(1); b(1); // wall\n  a(1); b(1);\n', 'c();\n'],
])('a statement and its twin stay a pair in %j', (source, copied, removed) => {
  const { text, spans } = marked(source);
  const copies = spans.map((span, index) => ({ op: 'copy' as const, ...span, id: `a.${index}` }));
  expect([plan(text, copies).text, edited(source, 'remove', 'remove')]).toEqual([copied, removed]);
});
