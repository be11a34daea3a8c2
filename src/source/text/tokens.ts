import { readAngle, spellAngle } from './angles.js';
import { readColor, spellColor } from './colors.js';
import { readNumber, spellNumber, withoutNoise } from './numbers.js';

/** What a token of the game's code can be set to. A colour is its 24-bit sRGB number, however it is spelled. */
export type TokenValue = number | boolean;

/** A piece of code that stands for one value. */
export interface Token {
  readonly value: TokenValue;
  /** The token's text for another value, with a minus if that is negative. Throws on one that it cannot hold. */
  spell(value: unknown): string;
}

/**
 * Reads a number with its sign, a constant angle such as `-Math.PI / 2`, `true` or `false`, or a string that holds a
 * colour or a number. Any other text is not a token.
 */
export function readToken(text: string): Token | undefined {
  if (text === 'true' || text === 'false') return { value: text === 'true', spell: spellBoolean };
  const [, quote, content] = /^(['"`])(.*)\1$/.exec(text) ?? [];
  if (content === undefined) return readSigned(text);
  const color = readColor(content);
  if (color !== undefined) return { value: color, spell: (it) => quote + spellColor(finite(it), content) + quote };
  const number = /^-?(\d+\.?\d*|\.\d+)$/.test(content) ? readSigned(content.replace(/^(-?)0+(?=\d)/, '$1')) : undefined;
  return number && { value: number.value, spell: (it) => quote + number.spell(it) + quote };
}

/** The token that a JSX attribute with no value is, such as `castShadow`. */
export function flagToken(name: string): Token {
  return { value: true, spell: (value) => (spellBoolean(value) === 'true' ? name : `${name}={false}`) };
}

/** The value, if it is a finite number. Anything else is refused with a message. */
export function finite(value: unknown): number {
  if (typeof value === 'number' && Number.isFinite(value)) return withoutNoise(value);
  throw new TypeError(`${typeof value === 'string' ? JSON.stringify(value) : String(value)} is not a number`);
}

function readSigned(text: string): Token | undefined {
  const bare = text.replace(/^-[\s(]*|[\s)]+$/g, '');
  const [number, angle] = [readNumber(bare), readAngle(text)];
  const value = number === undefined ? angle : (text.startsWith('-') ? -number : number) + 0;
  if (value === undefined) return undefined;
  return {
    value,
    spell(given) {
      const next = finite(given);
      const digits = number === undefined ? spellAngle(Math.abs(next), text) : spellNumber(Math.abs(next), bare);
      return next < 0 ? `-${digits}` : digits;
    },
  };
}

function spellBoolean(value: unknown): string {
  if (typeof value !== 'boolean') throw new TypeError(`${String(value)} is neither true nor false`);
  return String(value);
}
