import fc from 'fast-check';
import { Color } from 'three';
import { expect, test } from 'vitest';
import { shortest } from '../../../src/source/text/numbers.js';
import { readToken } from '../../../src/source/text/tokens.js';

const { PI } = Math;

test.each<[string, number | boolean, string]>([
  ['5', 0.1 + 0.2, '0.3'],
  ['5', 100.7 - 100, '0.7'],
  ['5', 1 / 3, '0.3333333333333333'],
  ['5', -0, '0'],
  ['-5', 2.5, '2.5'],
  ['- 5', -2.5, '-2.5'],
  ['.5', 0.75, '.75'],
  ['.5', -0.75, '-.75'],
  ['.5', 1.5, '1.5'],
  ['1.0', 2, '2.0'],
  ['5.', 6, '6'],
  ['10_000', 1234567.125, '1_234_567.125'],
  ['1e3', 2500, '2.5e3'],
  ['1E+3', 2500, '2.5E+3'],
  ['1e-3', 0.002, '2e-3'],
  ['1e3', 7, '7'],
  ['1', 3e-7, '3e-7'],
  ['0xff8800', 0x00aa0b, '0x00aa0b'],
  ['0XFF8800', 0xaabbcc, '0XAABBCC'],
  ['0xff_88_00', 0x0a0b0c, '0x0a_0b_0c'],
  ['0b0101', 3, '0b0011'],
  ['true', false, 'false'],
  ["'#f80'", 0x112233, "'#123'"],
  ["'#f80'", 0x112234, "'#112234'"],
  ['"#FF8800"', 0xaabbcc, '"#AABBCC"'],
  ['`#f808`', 0x112233, '`#1238`'],
  ["'#ff880080'", 0x112233, "'#11223380'"],
  ['"hotpink"', 0xffa500, '"orange"'],
  ['"hotpink"', 0xffa501, '"#ffa501"'],
  ["'rgb(1,2, 3)'", 0xff8000, "'rgb(255,128, 0)'"],
  ["'rgba(100%, 0%, 0%, .5)'", 0x00ff00, "'rgba(0%, 100%, 0%, .5)'"],
  ["'hsl(10, 50%, 50%)'", 0x00ff00, "'hsl(120, 100%, 50%)'"],
  ['"0.5"', -2, '"-2"'],
  ['Math.PI / 2', PI / 4, 'Math.PI / 4'],
  ['Math.PI/2', (-3 * PI) / 4, '-Math.PI*3/4'],
  ['-Math.PI / 2', PI, 'Math.PI'],
  ['Math.PI * 0.5', PI / 4, 'Math.PI * 0.25'],
  ['(45 * Math.PI) / 180', PI / 6, '30 * Math.PI / 180'],
  ['Math.PI / 2', 0.7, '0.7'],
  ['Math.PI', 0, '0'],
])('%s set to %s is %s', (token, value, text) => {
  expect(readToken(token)!.spell(value)).toBe(text);
});

test.each<[string, unknown, string]>([
  ['5', NaN, 'NaN is not a number'],
  ['5', Infinity, 'Infinity is not a number'],
  ['5', '1; run()', '"1; run()" is not a number'],
  ['5', true, 'true is not a number'],
  ['0xff', 1.5, '0xff holds only whole numbers'],
  ['true', 1, '1 is neither true nor false'],
  ["'red'", 0x1000000, 'is not a colour'],
  ["'#fff'", -1, 'is not a colour'],
])('%s refuses %s', (token, value, message) => {
  expect(() => readToken(token)!.spell(value)).toThrow(message);
});

test.each(['x', "'tower'", "'constructor'", '5n', 'Math.PI + 1', 'Math.PI / (2 * 2)', 'x * Math.PI', "''"])(
  '%s is no token',
  (text) => {
    expect(readToken(text)).toBeUndefined();
  },
);

test('any number reads back from any style', () => {
  const styles = fc.constantFrom('5', '.5', '1.0', '1_000', '1e3', '-2', 'Math.PI / 2', 'Math.PI * .5');
  fc.assert(
    fc.property(styles, fc.double({ min: -1e9, max: 1e9, noNaN: true }), (style, value) => {
      const slack = (style.includes('PI') ? 1.1e-6 : 0) + Math.abs(value) * 1e-11;
      expect(Math.abs(Number(readToken(readToken(style)!.spell(value))!.value) - value)).toBeLessThanOrEqual(slack);
    }),
  );
});

test('three reads any colour back from any style', () => {
  const styles = fc.constantFrom("'#fff'", "'red'", "'rgb(0, 0, 0)'", "'hsl(0, 0%, 0%)'");
  fc.assert(
    fc.property(styles, fc.nat(0xffffff), (style, color) => {
      expect(new Color(readToken(style)!.spell(color).slice(1, -1)).getHex()).toBe(color);
    }),
  );
});

test('shortest takes as few digits as the tolerance allows', () => {
  expect([shortest(-9.2537, 0.005), shortest(2.998, 0.005), shortest(-0.001, 0.005)]).toEqual([-9.25, 3, 0]);
});
