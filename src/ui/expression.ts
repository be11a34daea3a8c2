const TOKEN = /\s*((?:\d+[.,]?\d*|[.,]\d+)(?:e[+-]?\d+)?|[a-zπ]+|\*\*|\S)/giy;
const CONSTANTS = new Map([
  ['pi', Math.PI],
  ['π', Math.PI],
  ['tau', Math.PI * 2],
]);
const FUNCTIONS = new Map([
  ['sqrt', Math.sqrt],
  ['abs', Math.abs],
  ['round', Math.round],
  ['sin', Math.sin],
  ['cos', Math.cos],
]);
const MAX_LENGTH = 256;

/**
 * The value of what a user typed into a number field, such as `1,5` or `2*3+1`, or undefined if that is no finite
 * number. It takes `+ - * / % ^`, brackets, `pi` and a few functions.
 */
export function evaluate(text: string): number | undefined {
  if (text.length > MAX_LENGTH) return undefined;
  // Full-width digits from an IME, and the minus of typeset text, mean what they look like.
  const plain = text.normalize('NFKC').toLowerCase().replaceAll('−', '-').replaceAll('×', '*');
  const tokens = Array.from(plain.matchAll(TOKEN), (match) => match[1]!);
  let at = 0;
  const skip = (token: string): boolean => tokens[at] === token && ++at > 0;

  function sum(): number {
    let value = product();
    for (;;) {
      if (skip('+')) value += product();
      else if (skip('-')) value -= product();
      else return value;
    }
  }

  function product(): number {
    let value = signed();
    for (;;) {
      if (skip('*')) value *= signed();
      else if (skip('/')) value /= signed();
      else if (skip('%')) value %= signed();
      else return value;
    }
  }

  function signed(): number {
    if (skip('-')) return -signed();
    if (skip('+')) return signed();
    const base = atom();
    return skip('^') || skip('**') ? base ** signed() : base;
  }

  function atom(): number {
    if (skip('(')) {
      const value = sum();
      return skip(')') ? value : fail();
    }
    const token = tokens[at++] ?? '';
    const apply = FUNCTIONS.get(token);
    if (apply) return tokens[at] === '(' ? apply(atom()) : fail();
    return CONSTANTS.get(token) ?? (/\d/.test(token) ? Number(token.replace(',', '.')) : fail());
  }

  /** NaN alone would not do, since NaN ** 0 is 1. */
  function fail(): number {
    at = Infinity;
    return NaN;
  }

  const value = sum();
  if (at !== tokens.length || !Number.isFinite(value)) return undefined;
  // A sum such as 0.1+0.2 is meant in decimals. A lone number keeps every digit.
  return (tokens.length > 2 ? Number(value.toPrecision(15)) : value) + 0;
}
