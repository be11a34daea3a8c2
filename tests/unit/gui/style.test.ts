import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Cascade } from '../../../src/style/cascade.js';
import { StyleSheetLexer, type Token } from '../../../src/style/lexer.js';
import { STATES } from '../../../src/style/selector.js';
import { BASE_SHEET } from '../../../src/style/themes/base.js';
import { THEMES } from '../../../src/style/themes/themes.js';
import { createHarness } from './harness.js';

function tokensOf(lexer: StyleSheetLexer) {
  const tokens: Token[] = [];
  for (let token = lexer.next(); token.type !== 'end'; token = lexer.next()) tokens.push(token);
  return tokens;
}
const cascade = (...texts: string[]) => new Cascade(texts.map((text, index) => ({ name: `sheet${index}`, text })));

const fragment = fc.constantFrom(
  ...'{ } ; : , > * ( ) /* */ " \' \\ # . - -- var( --a --b url( rgb( button .big #id :hover :root color width padding font-size 1px -3 1e9 50% #f80 red'.split(
    ' ',
  ),
  ' ',
  '\n',
  '\r\n',
);
const anyText = fc
  .array(fc.oneof({ arbitrary: fragment, weight: 9 }, fc.string({ unit: 'binary', maxLength: 3 })), {
    maxLength: 120,
    size: 'max',
  })
  .map((parts) => parts.join(''));

describe('StyleSheetLexer', () => {
  test('gives each kind of token with its line and column', () => {
    const tokens = tokensOf(new StyleSheetLexer('a.big #f80 {\n  /* note */ --gap: -1.5px "it\\"s";\n}')).filter(
      ({ type }) => type !== 'space' && type !== 'punctuation',
    );
    expect(
      tokens.map(({ type, value, unit, line, column }) => `${line}:${column} ${type} ${value}${unit && ` in ${unit}`}`),
    ).toEqual([
      '1:1 identifier a',
      '1:2 class big',
      '1:7 hash f80',
      '2:3 comment  note ',
      '2:14 variable --gap',
      '2:21 number -1.5 in px',
      '2:28 string it"s',
    ]);
  });

  test('ends on any text, loses none of it, and gives the same tokens when restarted from any one', () => {
    fc.assert(
      fc.property(anyText, fc.nat(), (text, pick) => {
        const lexer = new StyleSheetLexer(text);
        const tokens = tokensOf(lexer);
        expect(tokens.map((token) => token.text).join('')).toBe(text);
        const places = tokens
          .map(({ offset }) => text.slice(0, offset).split('\n'))
          .map((lines) => [lines.length, lines.at(-1)!.length + 1]);
        expect(tokens.map(({ line, column }) => [line, column])).toEqual(places);
        const from = pick % Math.max(1, tokens.length);
        lexer.restart(tokens[from]);
        expect(tokensOf(lexer)).toEqual(tokens.slice(from));
      }),
    );
  });
});

describe('the cascade', () => {
  const colorOf = (text: string, states = 0) =>
    cascade(text).root.child('window').child('row', 'tools').child('button', 'big red', 'go', states).style.color >>> 8;

  test.each([
    ['the later of two equal rules', 'button { color: #001 } button { color: #002 }', 0x000022],
    ['a class over elements', '.big { color: #001 } window row button { color: #002 }', 0x000011],
    ['an id over classes', '#go { color: #001 } .tools .big.red { color: #002 }', 0x000011],
    ['a descendant at any depth', 'window button { color: #001 } popup button { color: #002 }', 0x000011],
    ['a child only at the next depth', 'row > button { color: #001 } window > button { color: #002 }', 0x000011],
    ['any selector of a list', 'label, .red, menu { color: #001 }', 0x000011],
    ['what the parent has', '.tools { color: #001 }', 0x000011],
    ['the nearest variable', ':root { --c: #001 } row { --c: #002 } button { color: var(--c) }', 0x000022],
    ["a variable's fallback", 'button { color: var(--none, rgb(0 0 51)) }', 0x000033],
  ])('takes %s', (_, text, expected) => expect(colorOf(text)).toBe(expected));

  test.each(Object.entries(STATES))('applies :%s only in that state', (name, bit) => {
    const text = `button:${name} { color: #001 } button { color: #002 }`;
    expect([colorOf(text, bit), colorOf(text, 63 & ~bit)]).toEqual([0x000011, 0x000022]);
  });

  test('lets a later sheet override a variable that an earlier one uses', () => {
    expect(
      cascade(':root { --gap: 3px } row { gap: var(--gap) }', ':root { --gap: 9px }').root.child('row').style.gap,
    ).toBe(9);
  });

  test('reports every mistake with its place, and keeps the rest', () => {
    const { errors, root } = cascade(
      'row {\n  colour: red;\n  gap: wide; width: 7px;\n}\nrow:sideways { gap: 1px }\nrow { height 3px; height: 5px; color: var(--nope) }',
    );
    expect(errors.map(({ line, column }) => `${line}:${column}`)).toEqual(['2:3', '3:3', '5:5', '6:14', '6:32']);
    expect(errors.map(({ message }) => message)).toEqual(
      [/colour/, /gap: expected a length.*"wide"/, /sideways/, /:/, /--nope is not defined/].map((pattern) =>
        expect.stringMatching(pattern),
      ),
    );
    expect(root.child('row').style).toMatchObject({ width: 7, height: 5, gap: 0 });
  });

  test('refuses a variable that would blank the windows, or that refers to itself', () => {
    const { errors, root } = cascade(BASE_SHEET, THEMES.dark, ':root { --panel: 12px; --text: var(--text) }');
    expect(errors.map(({ message }) => message.split(' ')[0])).toEqual(['--panel', '--text']);
    expect(root.child('window').style).toEqual(cascade(BASE_SHEET, THEMES.dark).root.child('window').style);
  });

  test('ends on any text, with every error inside it, and a later sheet still applies', () => {
    let errorCount = 0;
    fc.assert(
      fc.property(anyText, (text) => {
        const lines = text.split('\n').length;
        const { errors } = cascade(text);
        errorCount += errors.length;
        expect(errors.filter(({ line, column }) => line < 1 || line > lines || column < 1)).toEqual([]);
        expect(cascade(text, 'probe#probe.probe { gap: 7px }').root.child('probe', 'probe', 'probe').style.gap).toBe(7);
      }),
    );
    expect(errorCount).toBeGreaterThan(100);
  });

  test.each(Object.entries(THEMES))('has no mistake in the %s theme', (_, theme) => {
    expect(cascade(BASE_SHEET, theme).errors).toEqual([]);
  });
});

test("a sheet restyles what is on screen, by a widget's id, its class and its panel", () => {
  const { setStyles, frame, all } = createHarness((ui) => {
    ui.button('A', { id: 'first' });
    ui.button('B', { class: 'wide' });
    ui.button('C');
    ui.button('D', { width: 10 });
  });
  setStyles('#panel button { width: 70px } #panel #first { width: 50px } #panel .wide { width: 60px }');
  frame();
  expect(
    all('button')
      .slice(3)
      .map(({ rect }) => rect.width),
  ).toEqual([50, 60, 70, 10]);
});
