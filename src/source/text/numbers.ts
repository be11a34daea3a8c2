const NUMBER = /^(?:0x[\da-f_]+|0b[01_]+|0o[0-7_]+|(?:\d[\d_]*\.?[\d_]*|\.\d[\d_]*)(?:e[+-]?\d+)?)$/i;
const RADIXES: Readonly<Record<string, number>> = { x: 16, o: 8, b: 2 };

/** The value of a JavaScript number literal with no sign, if the text is one. */
export function readNumber(token: string): number | undefined {
  if (/^0[0-7]+$/.test(token)) return parseInt(token, 8);
  return NUMBER.test(token) ? Number(token.replaceAll('_', '')) : undefined;
}

/** Spells a number that is not negative in the style of the literal `like`. Throws if that style cannot hold it. */
export function spellNumber(value: number, like: string): string {
  const radix = /^0[xob]/i.test(like) ? RADIXES[like[1]!.toLowerCase()] : undefined;
  if (radix) return spellWhole(value, like, radix);
  const exponent = /(e)(\+?)/i.exec(like);
  const [mantissa = '', power = ''] = value.toExponential().split('e');
  if (exponent && power !== '+0') return mantissa + exponent[1] + power.replace('+', exponent[2]!);
  let text = String(value);
  if (text.includes('e')) return text.replace('+', '');
  if (like.includes('_')) text = text.replace(/^\d+/, (whole) => grouped(whole, 3));
  if (like.startsWith('.')) text = text.replace(/^0\./, '.');
  return like.endsWith('.0') && !text.includes('.') ? `${text}.0` : text;
}

/** Takes off the noise that arithmetic leaves, so that `0.1 + 0.2` is `0.3`. A number with many real digits stays. */
export function withoutNoise(value: number): number {
  const short = Number(value.toPrecision(9));
  return (Number.isInteger(value) || Number(value.toPrecision(12)) !== short ? value : short) + 0;
}

/** The sum of two numbers as they are written, which is exactly 0 where they cancel but for noise. */
export function sumOf(a: number, b: number): number {
  return Math.abs(a + b) < Math.abs(a) * 1e-12 ? 0 : withoutNoise(a + b);
}

/** The number with the fewest decimals that lies within `tolerance` of a value. */
export function shortest(value: number, tolerance: number): number {
  for (let decimals = 0; decimals <= 20; decimals++) {
    const rounded = Number(value.toFixed(decimals));
    if (Math.abs(rounded - value) <= tolerance) return rounded + 0;
  }
  return value;
}

function spellWhole(value: number, like: string, radix: number): string {
  if (!Number.isSafeInteger(value)) throw new RangeError(`${like} holds only whole numbers, and ${value} is not one`);
  const groups = like.slice(2).split('_');
  let digits = value.toString(radix).padStart(groups.join('').length, '0');
  if (/[A-F]/.test(groups.join(''))) digits = digits.toUpperCase();
  return like.slice(0, 2) + (groups.length > 1 ? grouped(digits, groups.at(-1)!.length) : digits);
}

function grouped(digits: string, size: number): string {
  return digits.replace(new RegExp(`\\B(?=(.{${size}})+$)`, 'g'), '_');
}
