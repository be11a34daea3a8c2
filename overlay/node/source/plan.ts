import { keyOf, type SourceEdit } from '../../../src/source/text/edits.js';
import { lineFinder } from '../../../src/world/text/splices.js';
import type { EditPlan, VersionEdits } from '../../saving/source-protocol.js';
import type { Carried } from './carried.js';
import { Carrier } from './carry.js';
import { excerpt } from './excerpt.js';
import { Identities } from './identity.js';
import { render, type Rendered, type Rewrite } from './render.js';
import { editOf, resolveEdits, rewritesOf, type Resolved } from './resolve.js';
import { checkStatements } from './statements.js';
import { isWithin, type SyntaxNode, type Tree } from './tree.js';
import { unitOf } from './units.js';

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
  const { isOwn, treeOf } = planning;
  const base = treeOf(planning.base);
  const [saved, wanted] = [resolveEdits(base, version.saved), resolveEdits(base, version.wanted)];
  const [expected, goal] = [render(base, rewritesOf(saved)), render(base, rewritesOf(wanted))];
  const savedKeys = new Set(version.saved.map(keyOf));
  checkUnits(
    planning,
    base,
    wanted.filter(({ edit }) => !savedKeys.has(keyOf(edit))),
  );

  checkAnchors(planning, base, rewritesOf(wanted));

  const disk = treeOf(diskText);
  const carry = (): ReadonlyMap<string, Carried> =>
    new Carrier({ base, isOwn, expected, expectedTree: treeOf(expected.text), disk }, saved, wanted).results;

  // A file that nobody else has touched is written anew from its version, which is how an undo gives back every byte.
  if (isOwn && expected.text === diskText) {
    const edits = directPlans(expected, goal, saved, wanted);
    if (diskText !== base.text)
      for (const [key, result] of carry()) edits[key] = { ...edits[key], moved: movedOf(disk, result) };
    return { text: goal.text, edits, verify: () => checkStatements(base, rewritesOf(wanted), treeOf(goal.text)) };
  }

  const results = carry();
  const ids = new Identities();
  // The export reached the disk, though its answer never reached the page.
  if (goal.text !== expected.text && ids.of(disk.root) === ids.of(treeOf(goal.text).root)) {
    const edits = Object.fromEntries([...results.keys()].map((key) => [key, { isDone: true }]));
    return { text: diskText, edits, verify() {} };
  }
  for (const [key, result] of results) {
    const why = result.clash ? undefined : whyUnitStays(planning, disk, result, savedKeys.has(key));
    if (why) result.clash = { why };
  }
  const rewrites = [...new Set(results.values())].flatMap(({ rewrites, clash, isDone }) =>
    clash || isDone ? [] : rewrites,
  );
  const after = render(disk, rewrites);
  const verify = (): void => checkStatements(disk, rewrites, treeOf(after.text));
  return { text: after.text, edits: carriedPlans(disk, after, results), verify };
}

function checkUnits({ path, whyNot }: Planning, base: Tree, edits: readonly Resolved[]): void {
  for (const { op, node } of rewritesOf(edits)) {
    const why = (op === 'copy' || op === 'remove') && whyNot(base, node, op);
    if (why) throw new Error(`line ${lineFinder(base.text)(node.start)} of ${path} stays as it is, since ${why}`);
  }
}

// A copy would lack the new line, and after a removal that line would name something that is gone.
function checkAnchors({ path }: Planning, base: Tree, rewrites: readonly Rewrite[]): void {
  const units = rewrites.filter(({ op }) => op === 'copy' || op === 'remove');
  const lost = rewrites.find(({ op, node }) => op === 'assign' && units.some((unit) => isWithin(node, unit.node)));
  if (!lost) return;
  const line = lineFinder(base.text)(lost.node.start);
  throw new Error(`line ${line} of ${path} cannot be both added to and copied or removed; revert one of the two`);
}

// Code that was written since may use a unit that was free when it was copied or removed.
function whyUnitStays({ whyNot }: Planning, disk: Tree, { rewrites }: Carried, isUndo: boolean): string | undefined {
  for (const rewrite of rewrites) {
    const { op, node } = rewrite;
    if ((op !== 'copy' && op !== 'remove') || (op === 'remove' && rewrite.wasAdded)) continue;
    if (unitOf(node) !== node) return 'it has been moved into other code';
    const why = isUndo && node.field === 'elements' ? undefined : whyNot(disk, node, op);
    if (why) return why;
  }
  return undefined;
}

function movedOf(disk: Tree, { rewrites, clash }: Carried): SourceEdit[] | undefined {
  const edits = rewrites.flatMap((rewrite) => editOf(disk, rewrite) ?? []);
  return clash || edits.length < rewrites.length ? undefined : edits;
}

function directPlans(
  before: Rendered,
  after: Rendered,
  saved: readonly Resolved[],
  wanted: readonly Resolved[],
): Record<string, EditPlan> {
  const [oldLineOf, newLineOf] = [lineFinder(before.text), lineFinder(after.text)];
  const values = new Map(saved.map(({ edit }) => [keyOf(edit), edit.value]));
  const keys = new Set(wanted.map(({ edit }) => keyOf(edit)));
  const waiting = [
    ...wanted.filter(({ edit }) => !values.has(keyOf(edit)) || values.get(keyOf(edit)) !== edit.value),
    ...saved.filter(({ edit }) => !keys.has(keyOf(edit))),
  ];
  const plans = waiting.map(({ edit, rewrite: { node } }): [string, EditPlan] => {
    const [old, next] = [before, after].map((text) =>
      edit.axis === undefined ? text.spanOf(node, edit.id ?? edit.copy) : text.spanOfAxis(node, edit.axis),
    );
    const line = old ? oldLineOf(old.start) : next && newLineOf(next.start);
    return [keyOf(edit), { line, before: excerpt(before.text, old), after: excerpt(after.text, next) }];
  });
  return Object.fromEntries(plans);
}

function carriedPlans(disk: Tree, after: Rendered, results: ReadonlyMap<string, Carried>): Record<string, EditPlan> {
  const lineOf = lineFinder(disk.text);
  const plans = [...results].map(([key, result]): [string, EditPlan] => {
    const { node, clash, isDone } = result;
    const plan = { clash, isDone, moved: movedOf(disk, result) };
    if (!node) return [key, plan];
    const [first] = result.rewrites;
    const isAdded = !clash && (first?.op === 'copy' || first?.op === 'insert' || first?.op === 'assign');
    const shown = clash ? ifAccepted(disk, result) : after;
    const added = result.rewrites.find((rewrite) => rewrite.op === 'assign');
    const span = added
      ? shown?.spanOfAxis(added.node, added.axis)
      : shown?.spanOf(node, first?.op === 'copy' ? first.id : undefined);
    const next =
      first?.op === 'insert'
        ? excerpt(first.text, { start: 0, end: first.text.length })
        : shown && excerpt(shown.text, span);
    return [
      key,
      { ...plan, line: lineOf(node.start), before: isAdded ? undefined : excerpt(disk.text, node), after: next },
    ];
  });
  return Object.fromEntries(plans);
}

// What an edit that clashes would write if the user took its side. The token on disk may not hold its value.
function ifAccepted(disk: Tree, { rewrites }: Carried): Rendered | undefined {
  try {
    return rewrites.length > 0 ? render(disk, rewrites) : undefined;
  } catch {
    return undefined;
  }
}
