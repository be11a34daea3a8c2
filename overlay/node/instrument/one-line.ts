import type * as t from '@babel/types';
import type { Patch } from './output.js';
import { endOf, firstWhere, startOf } from './syntax.js';

/** The nodes that a line end may close in place of a semicolon. */
const TERMINATED = new Set([
  'ExpressionStatement',
  'VariableDeclaration',
  'ReturnStatement',
  'ThrowStatement',
  'BreakStatement',
  'ContinueStatement',
  'DoWhileStatement',
  'DebuggerStatement',
  'Directive',
  'ClassProperty',
  'ClassPrivateProperty',
  'ClassAccessorProperty',
  'TSTypeAliasDeclaration',
  'TSDeclareFunction',
  'TSDeclareMethod',
  'TSPropertySignature',
  'TSMethodSignature',
  'TSIndexSignature',
  'TSCallSignatureDeclaration',
  'TSConstructSignatureDeclaration',
]);
const LINE_END = /[\n\r\u2028\u2029]/;
const ESCAPES: Record<string, string> = { '\u2028': '\\u2028', '\u2029': '\\u2029' };

/** Whether a node needs a semicolon that the text leaves out. */
export const lacksSemicolon = (text: string, node: t.Node): boolean =>
  TERMINATED.has(node.type) && text[endOf(node) - 1] !== ';' && text[endOf(node) - 1] !== ',';

interface Replacement extends Patch {
  unless: number;
  hidden: string;
}

/** Collects what must change for a stretch of the text to mean the same on one line. */
export class OneLine {
  private readonly patches: Patch[] = [];
  private readonly names: Replacement[] = [];
  private readonly literals: Replacement[] = [];

  constructor(
    private readonly text: string,
    comments: readonly t.Comment[],
  ) {
    for (const comment of comments)
      if (comment.type === 'CommentLine' || LINE_END.test(comment.value))
        this.patches.push({ start: startOf(comment), end: endOf(comment), text: ' ' });
  }

  /** Looks at each node of the file in turn. */
  note(node: t.Node, parent: t.Node, isInTag: boolean): void {
    const [start, end] = [startOf(node), endOf(node)];
    if (lacksSemicolon(this.text, node)) {
      const isHead = parent.type.startsWith('For') && (parent as t.For).body !== node;
      if (!isHead) this.patches.push({ start: end, end, text: ';' });
      return;
    }
    const { type } = node;
    if (type !== 'StringLiteral' && type !== 'TemplateElement' && type !== 'JSXText' && type !== 'DirectiveLiteral')
      return;
    const source = this.text.slice(start, end);
    if (!LINE_END.test(source)) return;
    // JSX gives line ends a meaning of its own, and a tag sees a template's raw text. Only there do they stay.
    const isKept = type === 'JSXText' || parent.type === 'JSXAttribute' || isInTag;
    const escape = (match: string): string =>
      match[0] === '\\' ? (LINE_END.test(match) ? '' : match) : (ESCAPES[match] ?? '\\n');
    this.patches.push({
      start,
      end,
      text: isKept ? source : source.replaceAll(/\\?\r\n|\\[^]|[\n\r\u2028\u2029]/g, escape),
    });
  }

  /** Ends the looking, and the replacing of names. */
  sort(): void {
    this.patches.sort(byPlace);
    this.names.sort(byPlace);
  }

  /** Replaces a node in every later copy, but for those that hold the offset `unless`. A copy whose text the game cannot
   * get at takes `hidden`. */
  replace(node: t.Node, text: string, unless = -1, hidden = text): void {
    const patch = { start: startOf(node), end: endOf(node), text, unless, hidden };
    // Names are replaced before the first copy is made, in no order. Literals come later, nearly in order.
    if (node.type === 'Identifier') this.names.push(patch);
    else
      this.literals.splice(
        firstWhere(this.literals, ({ start }) => start > patch.start),
        0,
        patch,
      );
  }

  /** The patches for a stretch. A statement takes the semicolon at its end, and an expression does not. */
  within(start: number, end: number, isStatement: boolean, isHidden = false): Patch[] {
    const slice = <T extends Patch>(patches: T[]): T[] =>
      patches.slice(
        firstWhere(patches, (patch) => patch.start >= start && patch.end > start),
        firstWhere(patches, (patch) => patch.end > end || (patch.start === end && !isStatement)),
      );
    const live = [...slice(this.names), ...slice(this.literals)]
      .filter(({ unless }) => unless < start || unless >= end)
      .map((patch) => (isHidden ? { ...patch, text: patch.hidden } : patch));
    return live.length === 0 ? slice(this.patches) : [...slice(this.patches), ...live].sort(byPlace);
  }
}

const byPlace = (a: Patch, b: Patch): number => a.start - b.start || a.end - b.end;
