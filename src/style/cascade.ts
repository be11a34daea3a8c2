import type { Token } from './lexer.js';
import { parseStyleSheet, catchStyleErrors, type Declaration, type StyleError, type StyleSheet } from './parser.js';
import { ROOT_TAG } from './selector.js';
import { Style } from './style.js';
import { applyDeclaration, StyleNode } from './style-node.js';

/** A style sheet's text. Errors name it by `name`. */
export interface SheetSource {
  readonly name: string;
  readonly text: string;
  /** It is Scrim's own, so its values need no trial unless another sheet could break them. */
  readonly isBuiltIn?: boolean;
}

/** Sheets joined into one tree of styles. The more specific selector wins, and of two equal ones the later. */
export class Cascade {
  readonly root: StyleNode;
  /** Every mistake of every sheet, in order. What is wrong is left out, and the rest applies. */
  readonly errors: readonly StyleError[];

  constructor(sources: readonly SheetSource[]) {
    const sheets = sources.map(({ name, text }) => parseStyleSheet(text, name));
    const { errors, rejected } = sources.every(({ isBuiltIn }) => isBuiltIn)
      ? { errors: sheets.flatMap((sheet) => sheet.errors), rejected: new Set() }
      : checkValues(sheets);
    const entries = sheets
      .flatMap(({ rules }) => rules)
      .flatMap(({ selectors, declarations }) =>
        selectors.map((selector) => ({ selector, declarations: declarations.filter((each) => !rejected.has(each)) })),
      )
      .sort((a, b) => a.selector.specificity - b.selector.specificity);
    const ids = new Set(entries.flatMap(({ selector }) => selector.compounds.flatMap(({ id }) => id ?? [])));
    this.root = new StyleNode({ entries, ids }, undefined, ROOT_TAG);
    this.errors = errors;
  }
}

/**
 * Tries every declaration. A variable is rejected if it would break a property that works without it: were it let
 * through, one typing mistake in `--panel` would make every window vanish.
 */
function checkValues(sheets: readonly StyleSheet[]): { errors: StyleError[]; rejected: Set<Declaration> } {
  const declarationsOf = ({ rules }: StyleSheet): Declaration[] => rules.flatMap(({ declarations }) => declarations);
  const usesVariables = ({ name, value }: Declaration): boolean =>
    name.type !== 'variable' && value.some(({ type }) => type === 'variable');
  const variables = new Map<string, readonly Token[]>();
  const rejected = new Set<Declaration>();
  const errors = sheets.map((sheet) => [...sheet.errors]);
  const scratch = new Style();
  const works = (declaration: Declaration, sheet = '', found: StyleError[] = []): boolean =>
    catchStyleErrors(sheet, found, () => (applyDeclaration(declaration, variables, scratch), true)) ?? false;

  // One sample for each way in which a variable is used keeps this quick.
  const samples = new Map<string, Declaration>();
  sheets.forEach((sheet, index) => {
    for (const declaration of declarationsOf(sheet)) {
      const { name, value } = declaration;
      if (name.type !== 'variable') continue;
      const before = variables.get(name.value);
      variables.set(name.value, value);
      const found: StyleError[] = [];
      if (!before || [...samples.values()].every((sample) => works(sample, '', found))) continue;
      variables.set(name.value, before);
      rejected.add(declaration);
      errors[index]!.push({
        sheet: sheet.name,
        line: name.line,
        column: name.column,
        message: `${name.value} is used by ${found[0]!.message}`,
      });
    }
    for (const declaration of sheets
      .slice(0, index + 1)
      .flatMap(declarationsOf)
      .filter(usesVariables)) {
      const key = [declaration.name, ...declaration.value].map(({ text }) => text).join(' ');
      if (!samples.has(key) && works(declaration)) samples.set(key, declaration);
    }
  });

  sheets.forEach((sheet, index) => {
    for (const declaration of declarationsOf(sheet)) works(declaration, sheet.name, errors[index]);
  });
  return { errors: errors.flatMap((list) => list.sort((a, b) => a.line - b.line || a.column - b.column)), rejected };
}
