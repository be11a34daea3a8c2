import { Color } from 'three';
import { parseHex, rgba, TRANSPARENT, type Rgba } from '../paint/color.js';
import type { Sides } from '../paint/graphics.js';
import type { Token } from './lexer.js';
import { StyleException } from './parser.js';
import type { Size } from './style.js';

/** No length is larger, so that a slip of the finger cannot ask for a bitmap that the browser cannot make. */
const MAX_LENGTH = 100_000;

/** Reads the parts of one declaration's value from left to right. Each method throws a `StyleException` on a misfit. */
export class ValueReader {
  private at = 0;

  constructor(
    private readonly name: Token,
    private readonly tokens: readonly Token[],
  ) {}

  get isDone(): boolean {
    return this.at >= this.tokens.length;
  }

  get isAtNumber(): boolean {
    return this.tokens[this.at]?.type === 'number';
  }

  /** Steps over the text, and says whether it was there. */
  skip(text: string): boolean {
    const found = this.tokens[this.at]?.text === text;
    if (found) this.at++;
    return found;
  }

  finish(): void {
    if (!this.isDone) this.fail('nothing more');
  }

  number(min: number, max: number, units: readonly string[] = ['']): number {
    const token = this.tokens[this.at];
    const value = Number(token?.value);
    if (token?.type !== 'number' || !units.includes(token.unit) || value < min || value > max) {
      const range = max === MAX_LENGTH ? (min < 0 ? '' : ` of ${min} or more`) : ` from ${min} to ${max}`;
      this.fail(`${units.includes('px') ? 'a length in px' : 'a number'}${range}`);
    }
    this.at++;
    return value;
  }

  length(min = 0, max = MAX_LENGTH): number {
    return this.number(min, max, ['px', '']);
  }

  offset(): number {
    return this.length(-MAX_LENGTH);
  }

  /** One to four lengths, spread over the sides as in CSS. */
  sides(min = 0): Sides {
    const top = this.length(min);
    const right = this.isAtNumber ? this.length(min) : top;
    const bottom = this.isAtNumber ? this.length(min) : top;
    return [top, right, bottom, this.isAtNumber ? this.length(min) : right];
  }

  size(): Size {
    if (this.skip('fit') || this.skip('auto')) return 'fit';
    if (this.skip('grow')) return 'grow';
    const unit = this.tokens[this.at]?.unit;
    if (unit === '%' || unit === 'fr') return `${this.number(0, 1000, [unit])}${unit}`;
    return this.isAtNumber ? this.length() : this.fail('a length, a percentage, a weight such as 2fr, fit or grow');
  }

  keyword<Word extends string>(words: readonly Word[]): Word {
    return words.find((word) => this.skip(word)) ?? this.fail(`one of ${words.join(', ')}`);
  }

  identifier(): string {
    return this.take(['identifier'], 'a name').value;
  }

  fontFamilies(): string {
    const families: string[] = [];
    do {
      const token = this.take(['identifier', 'string'], 'a font name');
      let family = token.type === 'string' ? JSON.stringify(token.value) : token.value;
      while (this.tokens[this.at]?.type === 'identifier') family += ` ${this.identifier()}`;
      families.push(family);
    } while (this.skip(','));
    return families.join(', ');
  }

  url(): string {
    if (!this.skip('url')) return this.take(['url'], 'url(…)').value;
    this.keyword(['(']);
    const { value } = this.take(['string'], 'a quoted address');
    this.keyword([')']);
    return value;
  }

  color(): Rgba {
    if (this.skip('transparent') || this.skip('none')) return TRANSPARENT;
    if (this.skip('rgb') || this.skip('rgba')) return this.channels();
    const token = this.tokens[this.at];
    const named = token?.type === 'identifier' && Object.hasOwn(Color.NAMES, token.value);
    const color = named
      ? Color.NAMES[token.value as keyof typeof Color.NAMES] * 256 + 255
      : token?.type === 'hash'
        ? parseHex(token.value)
        : undefined;
    if (color === undefined) this.fail('a colour');
    this.at++;
    return color;
  }

  private channels(): Rgba {
    this.keyword(['(']);
    const channel = (full: number): number => {
      const value = this.tokens[this.at]?.unit === '%' ? this.number(0, 100, ['%']) / 100 : this.number(0, full) / full;
      if (!this.skip(',')) this.skip('/');
      return value;
    };
    const color = rgba(channel(255), channel(255), channel(255), this.isAtNumber ? channel(1) : 1);
    this.keyword([')']);
    return color;
  }

  private take(types: readonly Token['type'][], expected: string): Token {
    const token = this.tokens[this.at];
    if (!token || !types.includes(token.type)) this.fail(expected);
    this.at++;
    return token;
  }

  private fail(expected: string): never {
    const found = this.tokens[this.at];
    throw new StyleException(
      this.name,
      `${this.name.text}: expected ${expected}, found ${found ? `"${found.text}"` : 'nothing'}`,
    );
  }
}
