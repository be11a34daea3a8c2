import { StyleSheetLexer, type Place, type Token } from './lexer.js';
import { ROOT_TAG, STATES, type Compound, type Selector } from './selector.js';

/** A property or a variable, and the tokens of its value without spaces. */
export interface Declaration {
  readonly name: Token;
  readonly value: readonly Token[];
}

/** Selectors, and the declarations between their braces. */
export interface Rule {
  readonly selectors: readonly Selector[];
  readonly declarations: readonly Declaration[];
}

/** A mistake in a style sheet, and its place. */
export interface StyleError {
  readonly sheet: string;
  readonly line: number;
  readonly column: number;
  readonly message: string;
}

/** The rules that could be read of one sheet, and its mistakes. */
export interface StyleSheet {
  readonly name: string;
  readonly rules: readonly Rule[];
  readonly errors: readonly StyleError[];
}

/** Thrown within a selector or a value, and caught where reading can go on. */
export class StyleException extends Error {
  constructor(
    readonly place: Place,
    message: string,
  ) {
    super(message);
  }
}

/** Runs `read`. A mistake in it is added to `errors` and gives undefined. */
export function catchStyleErrors<Result>(sheet: string, errors: StyleError[], read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof StyleException)) throw error;
    errors.push({ sheet, line: error.place.line, column: error.place.column, message: error.message });
    return undefined;
  }
}

/** Reads any text. A bad declaration is dropped up to its `;`, and a bad selector with its block up to the `}`. */
export function parseStyleSheet(text: string, name: string): StyleSheet {
  const lexer = new StyleSheetLexer(text.replace(/^\ufeff/, ''));
  const rules: Rule[] = [];
  const errors: StyleError[] = [];
  const report = ({ line, column }: Place, message: string): void =>
    void errors.push({ sheet: name, line, column, message });

  const readStatement = (): [tokens: Token[], stop: Token] => {
    const tokens: Token[] = [];
    for (let token = lexer.next(); ; token = lexer.next()) {
      if (token.type === 'end' || (token.type === 'punctuation' && '{};'.includes(token.text))) return [tokens, token];
      if (token.type !== 'comment' && (token.type !== 'space' || tokens.length > 0)) tokens.push(token);
    }
  };

  const readBlock = (open: Token): Declaration[] => {
    const declarations: Declaration[] = [];
    for (let depth = 1; depth > 0;) {
      const [tokens, stop] = readStatement();
      if (stop.text === '{') {
        if (depth++ === 1) report(stop, 'rules cannot be nested; is a } missing before this one?');
        continue;
      }
      const declaration =
        depth === 1 && tokens.length > 0 && catchStyleErrors(name, errors, () => readDeclaration(tokens));
      if (declaration) declarations.push(declaration);
      if (stop.text === '}') depth--;
      if (stop.type !== 'end') continue;
      report(open, 'this { is never closed');
      break;
    }
    return declarations;
  };

  for (;;) {
    const [tokens, stop] = readStatement();
    if (stop.text === '{') {
      const selectors = catchStyleErrors(name, errors, () => readSelectors(tokens, stop));
      const declarations = readBlock(stop);
      rules.push({ selectors: selectors ?? [], declarations });
    } else if (tokens.length > 0 || stop.type !== 'end') {
      const first = tokens[0] ?? stop;
      report(first, first.type === 'error' ? first.value : `expected a selector and a {, found "${first.text}"`);
    }
    if (stop.type === 'end') return { name, rules, errors };
  }
}

function readDeclaration(tokens: readonly Token[]): Declaration {
  const bad = tokens.find(({ type }) => type === 'error');
  if (bad) throw new StyleException(bad, bad.value);
  const name = tokens[0]!;
  const [, colon, ...value] = tokens.filter(({ type }) => type !== 'space');
  if (name.type !== 'identifier' && name.type !== 'variable') {
    throw new StyleException(name, `expected a property, found "${name.text}"`);
  }
  if (colon?.text !== ':') throw new StyleException(colon ?? name, `expected a : after "${name.text}"`);
  if (value.length === 0) throw new StyleException(colon, `"${name.text}" has no value`);
  const stray = value.find(({ text }) => text === ':');
  if (stray) throw new StyleException(stray, `unexpected : in the value of "${name.text}"; is a ; missing?`);
  return { name, value };
}

function readSelectors(tokens: readonly Token[], open: Token): Selector[] {
  const selectors: Selector[] = [];
  let compounds: Compound[] = [];
  let compound: Compound | undefined;
  let isChild = false;
  let specificity = 0;

  for (let at = 0; at <= tokens.length; at++) {
    const token = tokens[at] ?? open;
    if (token === open || token.text === ',') {
      if (compounds.length === 0 || isChild)
        throw new StyleException(token, `expected a selector before "${token.text}"`);
      selectors.push({ compounds, specificity });
      [compounds, compound, specificity] = [[], undefined, 0];
    } else if (token.type === 'space' || (token.text === '>' && compounds.length > 0)) {
      compound = undefined;
      isChild ||= token.text === '>';
    } else {
      const isFirst = !compound;
      if (!compound) compounds.push((compound = { tag: undefined, id: undefined, classes: [], states: 0, isChild }));
      isChild = false;
      specificity += token.text === ':' ? addState(compound, tokens[++at] ?? open) : addName(compound, token, isFirst);
    }
  }
  return selectors;
}

const TAG_WEIGHT = 1;
const CLASS_WEIGHT = 1 << 10;
const ID_WEIGHT = 1 << 20;

function addName(compound: Compound, token: Token, isFirst: boolean): number {
  if (isFirst && token.text === '*') return 0;
  if (isFirst && token.type === 'identifier') {
    compound.tag = token.value;
    return TAG_WEIGHT;
  }
  if (token.type === 'class') {
    compound.classes.push(token.value);
    return CLASS_WEIGHT;
  }
  if (token.type === 'hash' && compound.id === undefined) {
    compound.id = token.value;
    return ID_WEIGHT;
  }
  throw new StyleException(token, token.type === 'error' ? token.value : `unexpected "${token.text}" in a selector`);
}

function addState(compound: Compound, token: Token): number {
  if (token.text === 'root') compound.tag = ROOT_TAG;
  else if (Object.hasOwn(STATES, token.text)) compound.states |= STATES[token.text as keyof typeof STATES];
  else
    throw new StyleException(token, `unknown state ":${token.text}"; use :${Object.keys(STATES).join(', :')} or :root`);
  return CLASS_WEIGHT;
}
