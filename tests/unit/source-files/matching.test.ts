import fc from 'fast-check';
import { format } from 'prettier';
import { expect, test } from 'vitest';
import { Identities } from '../../../overlay/node/source/identity.js';
import { parseTree } from '../../../overlay/node/source/tree.js';
import { marked, plan } from './support.js';

function setTo9(source: string, disk: string, accept?: string) {
  const { text, spans } = marked(source);
  return plan(text, [{ op: 'set', value: 9, ...spans[0]!, accept }], { disk });
}

function isSameCode(a: string, b: string) {
  const ids = new Identities();
  return ids.of(parseTree('a.tsx', a).root) === ids.of(parseTree('a.tsx', b).root);
}

test.each([
  ["a(«.5»,'x');b(.5)", '// new\na(0.5, "x");\nb(0.5);\n', '// new\na(9, "x");\nb(0.5);\n'],
  ['a(«1», 2); a(1, 3);', 'a(1, 3); a(1, 2);', 'a(1, 3); a(9, 2);'],
  ['a(«1», 2, 3); b();', 'a(1, 2, 4); b();', 'a(9, 2, 4); b();'],
  ['a(«1», 2);', 'if (on) { a(1, 2); }', 'if (on) { a(9, 2); }'],
  ['a(1); b(); a(«1»);', 'b(); a(1);', 'b(); a(9);'],
  ['const R = { a: «1», b: 1 };', 'const R = { c: 1, b: 1, a: 1 };', 'const R = { c: 1, b: 1, a: 9 };'],
  [
    'function f() { a(«1») } function g() { a(1) }',
    'function g() { a(1) } function f() { x(); a(1) }',
    'function g() { a(1) } function f() { x(); a(9) }',
  ],
  ['f(<g><m p={[«1», 2]} /></g>)', 'f(<g><h><m p={[1, 2]} /></h></g>)', 'f(<g><h><m p={[9, 2]} /></h></g>)'],
])('the edit in %s finds its place in %j', (source, disk, text) => {
  expect(setTo9(source, disk).text).toBe(text);
});

test.each([
  ['a(«1», 2);', 'a(1, 2); a(1, 2);', 'may be another place'],
  ['a(«1»); a(1);', 'a(1);', 'may be another place'],
  ['a(«0», 2, 3);', 'a(0, 7, 8);', 'may be another place'],
  ['a(«0», 0);', 'a(5, 0, 0);', 'may be another place'],
  ['const A = «1»;', 'const B = 1;', 'may be another place'],
  ['f({ x: «0» });', 'f({ y: 0 });', 'may be another place'],
  ['function f() { a(«1») }', 'function f() {} function g() { a(1) }', 'may be another place'],
  ['add(t(«0», 2), t(0, 4));', 'add(t(0, 4), t(0, 2));', 'may be another place'],
  ['f(<><a x={1} y={2}><box s={«1»} /></a></>)', 'f(<><b><box s={1} /></b></>)', 'may be another place'],
  ['a(«1», 2); b();', 'b();', 'no longer in the file'],
  ['a(«1», 2);', 'a(X, 2);', 'replaced by other code'],
  ['a(«1», 2);', 'a(3, 2);', 'changed on disk too'],
])('the edit in %s waits in %j', (source, disk, why) => {
  expect(setTo9(source, disk)).toMatchObject({ text: disk, edits: [{ clash: { why: expect.stringContaining(why) } }] });
});

test('a guess is written once it is accepted, and only in the text that it was made for', () => {
  const [source, disk] = ['a(«0», 2, 3);', 'a(0, 7, 8);'];
  const [{ clash, before, after }] = setTo9(source, disk).edits as [any];
  expect([before, after]).toEqual([disk, 'a(9, 7, 8);']);
  expect(setTo9(source, disk, clash.guess).text).toBe('a(9, 7, 8);');
  expect(setTo9(source, 'a(0, 5, 6);', clash.guess).text).toBe('a(0, 5, 6);');
});

interface Row {
  readonly values: readonly number[];
  readonly isTarget?: boolean;
  readonly isWrapped?: boolean;
}

const STYLES: Record<string, (rows: string[], wrapped: boolean[]) => string> = {
  calls: (rows, wrapped) =>
    `function build(){\n${rows.map((row, at) => (wrapped[at] ? `if(on){slab(${row})}` : `slab(${row})`)).join('\n')}\n}`,
  table: (rows) => `export const T=[${rows.map((row) => `{kind:'oak',"at":[${row}]}`).join(',')}]`,
  jsx: (rows, wrapped) =>
    `const L=()=><>${rows.map((row, at) => (wrapped[at] ? `<group><Box p={[${row}]}/></group>` : `<Box p={[${row}]}/>`)).join('')}</>`,
};

function print(style: string, rows: readonly Row[], axis: number, target = (value: number) => String(value)) {
  const cells = rows.map(({ values, isTarget }) =>
    values.map((value, at) => (isTarget && at === axis ? target(value) : value)).join(),
  );
  return STYLES[style]!(
    cells,
    rows.map(({ isWrapped }) => isWrapped ?? false),
  );
}

test('after any edits and a formatter, a value goes to its own token or waits', async () => {
  const row = fc.record({ values: fc.tuple(fc.nat(3), fc.constant(0), fc.nat(3)) });
  const step = fc.tuple(fc.constantFrom('insert', 'delete', 'change', 'move', 'duplicate', 'wrap'), fc.nat(), fc.nat());
  const options = fc.option(
    fc.record({
      semi: fc.boolean(),
      useTabs: fc.boolean(),
      printWidth: fc.constantFrom(20, 80),
      endOfLine: fc.constantFrom('lf' as const, 'crlf' as const),
    }),
  );
  let [written, runs] = [0, 0];
  const property = fc.asyncProperty(
    fc.constantFrom(...Object.keys(STYLES)),
    fc.array(row, { minLength: 1, maxLength: 6 }),
    fc.tuple(fc.nat(), fc.nat(2)),
    fc.array(step, { maxLength: 3 }),
    options,
    async (style, start, [pick, axis], steps, formatting) => {
      const old: Row[] = start.map((it, at) => ({ ...it, isTarget: at === pick % start.length }));
      const rows = [...old];
      let fresh = 100;
      for (const [op, a, b] of steps) {
        const [at, to] = [a % rows.length, b % (rows.length + 1)];
        const own = rows[at];
        if (op === 'insert' || !own) rows.splice(to, 0, { values: [fresh++, 0, fresh++] });
        else if (op === 'delete') rows.splice(at, 1);
        else if (op === 'change') rows[at] = { ...own, values: own.values.with(b % 3, fresh++) };
        else if (op === 'move') rows.splice(to, 0, ...rows.splice(at, 1));
        else if (op === 'duplicate') rows.splice(to, 0, { ...own, isTarget: false });
        else rows[at] = { ...own, isWrapped: true };
      }
      const plain = print(style, rows, axis);
      const disk = formatting ? await format(plain, { parser: 'babel', ...formatting }) : plain;
      const { text, edits } = setTo9(
        print(style, old, axis, (value) => `«${value}»`),
        disk,
      );
      runs++;
      if (edits[0]!.clash) {
        expect(steps.length).toBeGreaterThan(0);
        expect(text).toBe(disk);
        return;
      }
      written++;
      // No reader could tell the row from another that says just what it said.
      const said = String(old.find(({ isTarget }) => isTarget)!.values);
      const right = rows.filter(({ isTarget, values }) => isTarget || String(values) === said);
      const withNine = (one: Row) =>
        print(
          style,
          rows.map((it) => ({ ...it, isTarget: it === one })),
          axis,
          () => '9',
        );
      expect(
        right.some((one) => isSameCode(text, withNine(one))),
        `${disk}\n${text}`,
      ).toBe(true);
      expect(text.replace(/\d+/g, '')).toBe(disk.replace(/\d+/g, ''));
    },
  );
  await fc.assert(property, { numRuns: 400 });
  expect(written / runs).toBeGreaterThan(0.6);
});

test('from any exported edits to any others, a reformatted file comes to the same code as an untouched one', async () => {
  const { text, spans } = marked(`first()
«slab(«-1.50», a - «2», «HALL / 2», «Math.PI / 2», «'#f80'»)»
const T = [«{ «x», z: «c ? a : b» }», «{ z: 2 * «y» }», { z: 0 }]
f(<g>«<m «on» p={[«y + «1»», 4]} />»<n /></g>)`);
  const [slab, a, b, hall, angle, color, row, x, z, row2, y, element, flag, sum, term] = spans as any[];
  const number = fc.constantFrom(-3, 0.5, 7);
  const maybe = (op: string, span: any, value: fc.Arbitrary<unknown> = number) =>
    fc.option(value.map((it) => ({ op, ...span, value: it })));
  const unit = (span: any, id: string, ...inner: fc.Arbitrary<any>[]) =>
    fc
      .tuple(fc.tuple(...inner), fc.tuple(...inner), fc.boolean(), fc.nat(3))
      .map(([own, copied, isCopied, fate]) => [
        ...own.filter(Boolean),
        ...(isCopied
          ? [{ op: 'copy', ...span, id }, ...copied.filter(Boolean).map((edit) => ({ ...edit, copy: id }))]
          : []),
        ...(fate === 0 ? [{ op: 'remove', ...span }] : []),
      ]);
  const state = fc
    .tuple(
      unit(
        slab,
        's',
        maybe('set', a),
        maybe('set', b),
        maybe('offset', hall),
        maybe('set', angle),
        maybe('set', color, fc.constant(0x123456)),
      ),
      unit(row, 'r', maybe('offset', x), maybe('offset', z)),
      unit(row2, 'q', maybe('offset', y)),
      unit(element, 'e', maybe('set', flag, fc.constant(false)), fc.oneof(maybe('offset', sum), maybe('set', term))),
    )
    .map((units) => units.flat());
  // A term may be kept apart from an offset or joined with it, and a flag or a colour may be spelled out.
  const summed = (code: string) =>
    code
      .replace(
        /y(?: [+-] [\d.]+)+(?=, 4)/g,
        (it) =>
          `y + ${it
            .slice(1)
            .replace(/([+-]) /g, '$1')
            .trim()
            .split(' ')
            .reduce((total, part) => total + Number(part), 0)}`,
      )
      .replaceAll('on={true}', 'on')
      .replaceAll('#ff8800', '#f80');
  await fc.assert(
    fc.asyncProperty(state, state, async (saved, wanted) => {
      const disk = await format(plan(text, saved).text, { parser: 'babel', printWidth: 60 });
      const carried = plan(text, wanted, { saved, disk });
      expect(carried.edits.filter(({ clash }) => clash)).toEqual([]);
      const direct = plan(text, wanted).text;
      expect(isSameCode(summed(carried.text), summed(direct)), `${carried.text}\n${direct}`).toBe(true);
    }),
    { numRuns: 150 },
  );
});
