import { readNumber, spellNumber } from './numbers.js';

const DENOMINATORS = [1, 2, 3, 4, 5, 6, 8, 10, 12];
const TOLERANCE_RAD = 1e-6;

/** The value of a product of `Math.PI` and literals, such as `(3 * Math.PI) / 4`, if the text is one. */
export function readAngle(token: string): number | undefined {
  const text = token.replace(/\s/g, '');
  // Parentheses change nothing in a product, unless they hold a divisor.
  if (!text.includes('Math.PI') || /\/-?\(/.test(text)) return undefined;
  const parts = text.replace(/[()]/g, '').split(/([*/])/);
  let value = 1;
  for (let at = 0; at < parts.length; at += 2) {
    const bare = parts[at]!.replace(/^-/, '');
    const factor = (bare === 'Math.PI' ? Math.PI : (readNumber(bare) ?? NaN)) * (bare === parts[at] ? 1 : -1);
    value = parts[at - 1] === '/' ? value / factor : value * factor;
  }
  return Number.isFinite(value) ? value : undefined;
}

/** Spells an angle that is not negative in the style of `like`: by `Math.PI` where that is short, and else in digits. */
export function spellAngle(angleRad: number, like: string): string {
  if (angleRad === 0) return '0';
  const gap = /\S[*/]\S/.test(like) ? '' : ' ';
  const [times, over] = [`${gap}*${gap}`, `${gap}/${gap}`];
  const isShort = (count: number, unit: number): boolean =>
    count > 0 && Math.abs((count * Math.PI) / unit - angleRad) < TOLERANCE_RAD;
  const countOf = (unit: number): number => Math.round((angleRad / Math.PI) * unit);

  if (/\/\s*180\b/.test(like) && isShort(countOf(1800), 1800)) return `${countOf(1800) / 10}${times}Math.PI${over}180`;
  const denominator = DENOMINATORS.find((unit) => isShort(countOf(unit), unit));
  const isDecimal = like.includes('*') && !like.includes('/');
  if ((isDecimal || !denominator) && isShort(countOf(1000), 1000) && denominator !== 1) {
    return `Math.PI${times}${spellNumber(countOf(1000) / 1000, /\D\.\d/.test(like) ? '.5' : '0.5')}`;
  }
  if (!denominator) return spellNumber(angleRad, '0');
  const count = countOf(denominator);
  return `Math.PI${count === 1 ? '' : times + count}${denominator === 1 ? '' : over + denominator}`;
}
