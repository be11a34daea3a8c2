import type { Token } from './lexer.js';
import { StyleException, type Declaration } from './parser.js';

/** Variables by name, each with its value as written. */
export type Variables = ReadonlyMap<string, readonly Token[]>;

/** Bounds the work on variables that refer to themselves or multiply. */
const MAX_STEPS = 1024;
const MAX_DEPTH = 32;

/** The declaration's value with each `var(--name, fallback)` replaced. */
export function substitute({ name, value }: Declaration, variables: Variables): readonly Token[] {
  const result: Token[] = [];
  let steps = 0;
  const fail = (message: string): never => {
    throw new StyleException(name, `${name.text}: ${message}`);
  };

  const expand = (tokens: readonly Token[], depth: number): void => {
    for (let at = 0; at < tokens.length; at++) {
      if (++steps > MAX_STEPS || depth > MAX_DEPTH) fail('the value is too long, or its variables refer to themselves');
      if (tokens[at]!.text !== 'var') {
        result.push(tokens[at]!);
        continue;
      }
      const close = closingParenthesis(tokens, at + 1);
      const [variable, comma, ...fallback] = tokens.slice(at + 2, close);
      if (close < 0 || variable?.type !== 'variable' || (comma && comma.text !== ',')) {
        return fail('expected var(--name) or var(--name, fallback)');
      }
      expand(variables.get(variable.value) ?? (comma ? fallback : fail(`${variable.value} is not defined`)), depth + 1);
      at = close;
    }
  };

  expand(value, 0);
  return result;
}

function closingParenthesis(tokens: readonly Token[], open: number): number {
  if (tokens[open]?.text !== '(') return -1;
  for (let at = open, depth = 0; at < tokens.length; at++) {
    if (tokens[at]!.text === '(') depth++;
    else if (tokens[at]!.text === ')' && --depth === 0) return at;
  }
  return -1;
}
