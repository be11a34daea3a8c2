/** The kinds of token. A `hash` is an `#id` or a hex colour, and an `error` is text that cannot be a token. */
export type TokenType =
  | 'identifier'
  | 'variable'
  | 'hash'
  | 'class'
  | 'number'
  | 'string'
  | 'url'
  | 'comment'
  | 'space'
  | 'punctuation'
  | 'error'
  | 'end';

/** A place in a sheet. Lines and columns count from 1. */
export interface Place {
  readonly offset: number;
  readonly line: number;
  readonly column: number;
}

/** One token, and where it starts. */
export interface Token extends Place {
  readonly type: TokenType;
  /** Exactly as written, so that the tokens joined give the sheet. */
  readonly text: string;
  /** Without its sigil, quotes or unit. For an error, what is wrong. */
  readonly value: string;
  /** A number's unit, or an empty string. */
  readonly unit: string;
}

const NAME = String.raw`[a-zA-Z_\u00a1-\uffff][\w\u00a1-\uffff-]*`;

/** Tried in order. The first group is the value, and the second the unit. */
const PATTERNS: readonly (readonly [TokenType, RegExp])[] = [
  ['space', /(\s+)/y],
  ['number', /([+-]?(?:\d+(?:\.\d+)?|\.\d+))(%|[a-zA-Z]*)/y],
  ['variable', /(--[\w\u00a1-\uffff-]+)/y],
  ['url', /url\([ \t]*([^\s"'()]+)[ \t]*\)/y],
  ['identifier', new RegExp(`(-?${NAME})`, 'y')],
  ['hash', /#([\w\u00a1-\uffff-]+)/y],
  ['class', new RegExp(String.raw`\.(${NAME})`, 'y')],
  ['punctuation', /([{}():;,*>/])/y],
];

/** Cuts a style sheet into tokens. It takes any text, always moves on, and can start again from any token. */
export class StyleSheetLexer {
  private offset = 0;
  private line = 1;
  private column = 1;

  constructor(private text = '') {}

  /** Goes back to the start, or to a token that it gave earlier. With `text`, it goes on in that text. */
  restart(from: Place = { offset: 0, line: 1, column: 1 }, text = this.text): void {
    this.text = text;
    this.offset = from.offset;
    this.line = from.line;
    this.column = from.column;
  }

  /** The next token. At the end of the text it gives `end` tokens for ever. */
  next(): Token {
    const { text, offset } = this;
    if (offset >= text.length) return this.take('end', 0, '');
    if (text.startsWith('/*', offset)) return this.comment();
    if (text[offset] === '"' || text[offset] === "'") return this.string();

    for (const [type, pattern] of PATTERNS) {
      pattern.lastIndex = offset;
      const match = pattern.exec(text);
      if (match) return this.take(type, match[0].length, match[1]!, match[2]);
    }
    return this.take('error', 1, `unexpected ${JSON.stringify(text[offset])}`);
  }

  private comment(): Token {
    const close = this.text.indexOf('*/', this.offset + 2);
    if (close < 0) return this.take('error', this.text.length - this.offset, 'this comment has no closing */');
    return this.take('comment', close + 2 - this.offset, this.text.slice(this.offset + 2, close));
  }

  private string(): Token {
    const { text, offset } = this;
    for (let at = offset + 1; at < text.length && text[at] !== '\n'; at++) {
      if (text[at] === '\\' && text[at + 1] !== '\n') at++;
      else if (text[at] === text[offset]) {
        return this.take('string', at + 1 - offset, text.slice(offset + 1, at).replace(/\\(.)/g, '$1'));
      }
    }
    // Only the quote is given up, so that a `;` or `}` later on the line is still there to recover at.
    return this.take('error', 1, 'this string has no closing quote');
  }

  private take(type: TokenType, length: number, value: string, unit = ''): Token {
    const { offset, line, column } = this;
    const text = this.text.slice(offset, offset + length);
    this.offset += length;
    const lastBreak = text.lastIndexOf('\n');
    if (lastBreak >= 0) this.line += text.split('\n').length - 1;
    this.column = lastBreak < 0 ? column + length : length - lastBreak;
    return { type, text, value, unit, offset, line, column };
  }
}
