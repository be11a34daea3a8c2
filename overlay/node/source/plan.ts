import { keyOf, type SourceEdit } from '../../../src/source/text/edits.js';
import { lineFinder, type Span } from '../../../src/world/text/splices.js';
import type { EditPlan, VersionEdits } from '../../saving/source-protocol.js';
import { Carrier, type Carried, type Versions } from './carry.js';
import { isHtml } from './html-scripts.js';
import { changedLiterals } from './literals.js';
import { Matcher } from './match.js';
import { render, type Rendered, type Rewrite } from './render.js';
import { editOf, nodeIn, resolveEdits, type Resolved } from './resolve.js';
import { descendants, nodeAt, type SyntaxNode, type Tree } from './tree.js';
import { unitOf } from './units.js';
import { signed, tokenOf } from './values.js';

/** How much of a long line is shown on each side of an edit, in characters. */
const CONTEXT = 60;

/** One version of a file, and what planning needs to know of the project. */
export interface Planning {
  readonly path: string;
  /** The text that the edits were made on. */
  readonly base: string;
  /** False if the page supplied that text. */
  readonly isOwn: boolean;
  readonly treeOf: (text: string) => Tree;
  /** Why a unit of a tree cannot be copied or removed, if so. */
  readonly whyNot: (tree: Tree, unit: SyntaxNode, op: 'copy' | 'remove') => string | undefined;
}

/** A file's text with one version's edits, apart from those that clash. */
export interface Planned {
  readonly text: string;
  readonly edits: Record<string, EditPlan>;
  /** Throws unless the text parses, and holds as many statements as the edits should leave. */
  verify(): void;
}

/** Works out what a version's waiting edits make of the text on disk. Throws on an edit that is not valid. */
export function planVersion(planning: Planning, version: VersionEdits, diskText: string): Planned {
  const { isOwn, treeOf, whyNot } = planning;
  const base = treeOf(planning.base);
  const [saved, wanted] = [resolveEdits(base, version.saved), resolveEdits(base, version.wanted)];
  const [expected, goal] = [render(base, rewritesOf(saved)), render(base, rewritesOf(wanted))];
  const savedKeys = new Set(version.saved.map(keyOf));
  for (const { edit, rewrite } of wanted) {
    const why =
      (edit.op === 'copy' || edit.op === 'remove') &&
      !savedKeys.has(keyOf(edit)) &&
      whyNot(base, rewrite.node, edit.op);
    if (why)
      throw new Error(`line ${lineFinder(base.text)(edit.start)} of ${planning.path} stays as it is, since ${why}`);
  }

  if (expected.text === diskText && isOwn && diskText === base.text) {
    const verify = (): void => checkStatements(base, rewritesOf(wanted), treeOf(goal.text));
    return { text: goal.text, edits: plansOf(expected, goal, saved, wanted), verify };
  }
  const disk = treeOf(diskText);
  const versions: Versions = { base, isOwn, expected, expectedTree: treeOf(expected.text), disk };
  const { results } = new Carrier(versions, saved, wanted);
  const movedOf = ({ rewrites, clash }: Carried): SourceEdit[] | undefined => {
    const edits = rewrites.flatMap((rewrite) => editOf(disk, rewrite) ?? []);
    return clash || edits.length < rewrites.length ? undefined : edits;
  };
  if (expected.text === diskText && isOwn) {
    const edits = plansOf(expected, goal, saved, wanted);
    for (const [key, result] of results) edits[key] = { ...edits[key], moved: movedOf(result) };
    return { text: goal.text, edits, verify: () => checkStatements(base, rewritesOf(wanted), treeOf(goal.text)) };
  }
  // The export reached the disk, though its answer never reached the page.
  if (
    results.size > 0 &&
    goal.text !== expected.text &&
    new Matcher(disk, disk).isSame(disk.root, treeOf(goal.text).root)
  ) {
    return {
      text: diskText,
      edits: Object.fromEntries([...results.keys()].map((key) => [key, { isDone: true }])),
      verify() {},
    };
  }

  for (const [key, result] of results) {
    for (const { op, node } of result.clash ? [] : result.rewrites) {
      if (op !== 'copy' && op !== 'remove') continue;
      const isUndo = savedKeys.has(key);
      const why =
        unitOf(node) !== node
          ? 'it has been moved into other code'
          : isUndo && node.field === 'elements'
            ? undefined
            : whyNot(disk, node, op);
      if (why) result.clash = { why };
    }
  }
  const rewrites = [...results.values()].flatMap(({ rewrites, clash, isDone }) => (clash || isDone ? [] : rewrites));
  const [before, after] = [render(disk, []), render(disk, rewrites)];
  const lineOf = lineFinder(diskText);
  const edits = [...results].map(([key, result]): [string, EditPlan] => {
    const {
      node,
      clash,
      isDone,
      rewrites: [first],
    } = result;
    const isAdded = first?.op === 'copy' || first?.op === 'insert';
    const shown = node && (clash ? tryAlone(disk, result) : after);
    const next =
      first?.op === 'insert'
        ? first.text
        : shown && excerpt(shown, shown.spanOf(node, first?.op === 'copy' ? first.id : undefined));
    const lines = node && {
      line: lineOf(node.start),
      before: isAdded && !clash ? undefined : excerpt(before, node),
      after: next,
    };
    return [key, { ...lines, clash, isDone, moved: movedOf(result) }];
  });
  return {
    text: after.text,
    edits: Object.fromEntries(edits),
    verify: () => checkStatements(disk, rewrites, treeOf(after.text)),
  };
}

/** The values on disk of a version's literals, if the file differs from what the page expects in those alone. */
export function literalsOnDisk(planning: Planning, version: VersionEdits, diskText: string): SourceEdit[] | undefined {
  const base = planning.treeOf(planning.base);
  const expected = render(base, rewritesOf(resolveEdits(base, version.saved)));
  if (expected.text === diskText) return [];
  const [expectedTree, disk] = [planning.treeOf(expected.text), planning.treeOf(diskText)];
  const edits = changedLiterals(expectedTree, disk, isHtml(planning.path))?.map(([old, next]) => {
    const origin = expected.originOf(old.end - 1);
    const node =
      typeof origin === 'number'
        ? nodeAt(base, { start: origin + 1 - (old.end - old.start), end: origin + 1 })
        : origin;
    const span = node && tokenOf(base.text, node) && node.children.length === 0 ? expected.spanOf(node) : undefined;
    const isOffset = version.saved.some(({ op, end }) => op === 'offset' && end === node?.end);
    if (!node || !span || isOffset || nodeIn(expectedTree, span) !== old) return undefined;
    return editOf(base, { op: 'set', node, value: signed(node, signed(next, tokenOf(diskText, next)!.value)) });
  });
  return edits?.every((edit) => edit !== undefined) ? edits : undefined;
}

function rewritesOf(resolved: readonly Resolved[]): Rewrite[] {
  return resolved.map(({ rewrite }) => rewrite);
}

// The plans for a file that nobody else has touched.
function plansOf(
  before: Rendered,
  after: Rendered,
  saved: readonly Resolved[],
  wanted: readonly Resolved[],
): Record<string, EditPlan> {
  const lineOf = lineFinder(before.text);
  const values = new Map(saved.map(({ edit }) => [keyOf(edit), edit.value]));
  const keys = new Set(wanted.map(({ edit }) => keyOf(edit)));
  const waiting = [
    ...wanted.filter(({ edit }) => !values.has(keyOf(edit)) || values.get(keyOf(edit)) !== edit.value),
    ...saved.filter(({ edit }) => !keys.has(keyOf(edit))),
  ];
  const plans = waiting.map(({ edit, rewrite: { node } }): [string, EditPlan] => {
    const [old, next] = [before, after].map((text) => text.spanOf(node, edit.id ?? edit.copy));
    const line = old ? lineOf(old.start) : next && lineFinder(after.text)(next.start);
    return [keyOf(edit), { line, before: excerpt(before, old), after: excerpt(after, next) }];
  });
  return Object.fromEntries(plans);
}

// What an edit that clashes would write if the user took its side.
function tryAlone(disk: Tree, { rewrites }: Carried): Rendered | undefined {
  try {
    return rewrites.length > 0 ? render(disk, rewrites) : undefined;
  } catch {
    return undefined;
  }
}

// The code of the lines that a span lies on, as one line.
function excerpt({ text }: Rendered, span: Span | undefined): string | undefined {
  if (!span) return undefined;
  const lineStart = text.lastIndexOf('\n', span.start) + 1;
  const lineEnd = text.includes('\n', span.end) ? text.indexOf('\n', span.end) : text.length;
  const [start, end] = [
    Math.max(lineStart, span.start - CONTEXT),
    Math.min(lineEnd, span.end + CONTEXT, span.start + 4 * CONTEXT),
  ];
  const code = text
    .slice(start, end)
    .replace(/\s*\n\s*/g, ' ')
    .trim();
  return (start > lineStart ? '…' : '') + code + (end < lineEnd ? '…' : '');
}

// Where semicolons are left out, a copy or a removal could join two statements, and the text would still parse.
function checkStatements(before: Tree, rewrites: readonly Rewrite[], after: Tree): void {
  const isStatement = ({ field, isListed }: SyntaxNode): boolean => field === 'body' && isListed;
  const countIn = (node: SyntaxNode, scope: string | undefined): number => {
    const own = rewrites.filter(({ copy }) => copy === scope);
    const removed = new Set(own.filter(({ op }) => op === 'remove').map((rewrite) => rewrite.node));
    const copies = own.flatMap((rewrite) => (rewrite.op === 'copy' ? rewrite : []));
    const count = (at: SyntaxNode): number =>
      copies.reduce((sum, copy) => sum + (copy.node === at ? countIn(at, copy.id) : 0), 0) +
      (removed.has(at) ? 0 : at.children.reduce((sum, child) => sum + count(child), Number(isStatement(at))));
    return count(node);
  };
  const [least, found] = [countIn(before.root, undefined), descendants(after.root).filter(isStatement).length];
  const inserted = rewrites.filter(({ op, node }) => op === 'insert' && isStatement(node)).length;
  if (found < least + inserted) throw new Error('the edit would join two statements; end them with semicolons');
}
