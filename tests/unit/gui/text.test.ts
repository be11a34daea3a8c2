import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Bounds } from '../../../src/paint/bounds.js';
import { Font, type Glyph } from '../../../src/paint/font.js';
import { GlyphAtlas } from '../../../src/paint/glyph-atlas.js';
import { QUAD_WORDS } from '../../../src/paint/quads.js';
import { ellipsize, wrap } from '../../../src/paint/text-fit.js';
import { textRuns } from '../../../src/paint/text-runs.js';
import { Style } from '../../../src/style/style.js';
import type { Box } from '../../../src/ui/box.js';
import { evaluate } from '../../../src/ui/expression.js';
import { formatNumber, paintNumber } from '../../../src/ui/number-format.js';
import { createHarness, graphics } from './harness.js';

describe('text', () => {
  const font = new Font('', graphics, new GlyphAtlas());

  test.each([
    ['橋を', ['橋', 'を']],
    ['a👩‍👩‍👧é', ['a', '👩‍👩‍👧', 'é']],
    ['a جسر b', ['a', ' ', '\u2067جسر', ' ', 'b']],
    ['جسر ab', ['a', 'b', '\u2067جسر ']],
    ['हिन्दी', ['हिन्दी']],
  ])('%s is cut into runs that the browser can shape', (text, runs) => expect(textRuns(text)).toEqual(runs));

  test('wraps at spaces and line ends, and inside a word that is too long', () => {
    expect(wrap(font, 'one two three\n\nabcdefghijkl', 48)).toEqual(['one two', 'three', '', 'abcdefgh', 'ijkl']);
  });

  test('is cut short between whole characters', () => {
    expect([ellipsize(font, 'abcdef', 36), ellipsize(font, 'abcdef', 24), ellipsize(font, 'a👍👍👍', 30)]).toEqual([
      'abcdef',
      'abc…',
      'a👍…',
    ]);
  });

  test('keeps the right glyphs on screen while a full atlas evicts', () => {
    let first = 0x4e00;
    const { cx, frame } = createHarness(
      (ui) => {
        ui.label('K');
        ui.label(String.fromCharCode(...Array.from({ length: 40 }, (_, index) => first + index)));
      },
      undefined,
      256,
    );
    const { atlas } = cx.resources;
    const still = cx.layers.roots.flatMap(({ shown }) => shown).find(({ text }) => text === 'K')!;
    for (let round = 0; round < 60; round++, first += 40) {
      frame();
      const [u, v] = new Uint16Array(still.meshes[0]!.words.slice(4, QUAD_WORDS).buffer);
      expect(atlas.pixels[(v! * atlas.width + u!) * 4]).toBe('K'.charCodeAt(0));
    }
    expect([atlas.generation > 2, atlas.width, atlas.problem]).toEqual([true, 256, undefined]);
  });
});

test('a number is painted as the very text that it formats to', () => {
  const values = fc.oneof(
    fc.integer().map((count) => count / 1024 + 1e-7),
    fc.integer({ min: -2000, max: 2000 }).map((count) => count / 100 + 1e-7),
    fc.constantFrom(0, -0, 1e12, NaN),
  );
  const font = new Font('', graphics, new GlyphAtlas());
  const box = { font, style: new Style(), bounds: new Bounds().set(0, 0, 200, 20) } as Box;
  fc.assert(
    fc.property(values, fc.integer({ min: -4, max: 4 }), fc.constantFrom('', '°', ' 米'), (value, decimals, unit) => {
      let painted = '';
      const shapedText = (_: unknown, glyphs: Glyph[]) =>
        (painted = glyphs
          .slice(0, font.length)
          .map(({ text }) => text)
          .join(''));
      paintNumber({ snap: Math.round, shapedText } as any, box, value, decimals, unit);
      expect(painted).toBe(formatNumber(value, decimals) + unit);
    }),
    { numRuns: 1000 },
  );
});

test.each([
  [123.456, -3, 30, '123.5'],
  [123456789, -3, 36, '1.23e8'],
  [0.00000312, 8, 42, '3.12e-6'],
  [0.00000312, 8, 24, '3e-6'],
  [0.00234, -3, 30, '0.002'],
])('%d with %d decimals is painted in %d px as %s', (value, decimals, width, text) => {
  const font = new Font('', graphics, new GlyphAtlas());
  let painted = '';
  const shapedText = (_: unknown, glyphs: Glyph[]) => {
    painted = glyphs
      .slice(0, font.length)
      .map((glyph) => glyph.text)
      .join('');
    return painted.length * 6 <= width;
  };
  const box = { font, style: new Style(), bounds: new Bounds().set(0, 0, width, 20) } as Box;
  paintNumber({ snap: Math.round, shapedText } as any, box, value, decimals, '');
  expect(painted).toBe(text);
});

test.each([
  ['1,5', 1.5],
  ['2*3+1', 7],
  [' -(1 + 2) * .5 ', -1.5],
  ['2^3^2', 512],
  ['-2**2', -4],
  ['0.1+0.2', 0.3],
  ['1e3', 1000],
  ['7%4', 3],
  ['-0', 0],
  ['sqrt(16)/2', 2],
  ['3.141592653589793', Math.PI],
  ['１２', 12],
  ['−3', -3],
  ...['', 'abc', '1/0', '1 2', '1,2,3', '(1', '2*', 'x^0', 'alert(1)', 'constructor', '('.repeat(9999)].map(
    (text): [string, undefined] => [text, undefined],
  ),
])('typing %j gives %s', (text, value) => expect(evaluate(text)).toBe(value));

test.each([
  [1.5, -3, '1.5'],
  [1.23456, -3, '1.235'],
  [2, 2, '2.00'],
  [-0.001, 2, '-0.001'],
  [0.00234, -3, '0.00234'],
  [3e-6, -3, '3e-6'],
  [3e-6, 3, '3e-6'],
  [6.674e-11, -3, '6.67e-11'],
  [1234567891, -3, '1234567891'],
  [1e-17, 2, '0.00'],
  [-0, -3, '0'],
  [1e-17, -3, '0'],
  [0.0000125, -3, '1.25e-5'],
  [1.5e12, 2, '1.5e+12'],
  [NaN, 2, 'NaN'],
  [-Infinity, 0, '-∞'],
  [-12.995, 1, '-13.0'],
  [100, -2, '100'],
])('%d with %d decimals shows as %s', (value, decimals, text) => expect(formatNumber(value, decimals)).toBe(text));
