// Carries the edits that add statements and props into a file that has changed.
import { POSE_PARTS } from '../../../src/source/pose-keys.js';
import { keyOf } from '../../../src/source/text/edits.js';
import type { WantedEdit } from '../../saving/source-protocol.js';
import { anchorAt, namingOf, numbersIn, propsSetting, settersOf, type Setter } from './assignments.js';
import type { Carried, Versions } from './carried.js';
import { headOf } from './identity.js';
import { nodeIn, type Resolved } from './resolve.js';
import type { SyntaxNode } from './tree.js';
import { tokenOf } from './values.js';

/** Finds a node on disk, and notes a clash if that is a guess. With `whyChanged`, it must also be the same code. */
export type Locate = (
  result: Carried,
  accept: string | undefined,
  expected: SyntaxNode | undefined,
  whyChanged?: string,
) => SyntaxNode | undefined;

const REPLACED = { why: 'the object is made or placed by other code now' };

/** The result of each waiting assignment, by its key. The axes of one part share theirs, since they may share a line. */
export function* carrySetters(
  versions: Versions,
  saved: readonly Resolved[],
  wanted: readonly Resolved<WantedEdit>[],
  locate: Locate,
): Generator<[string, Carried]> {
  const anchors = [...saved, ...wanted].flatMap(({ rewrite }) => (rewrite.op === 'assign' ? rewrite.node : []));
  for (const anchor of new Set(anchors))
    for (const part of POSE_PARTS) {
      const isOwn = ({ edit, rewrite }: Resolved): boolean =>
        rewrite.node === anchor && edit.axis?.startsWith(part) === true;
      const [olds, news] = [saved.filter(isOwn), wanted.filter(isOwn)];
      const isIn = (others: Resolved[], { edit: { axis, value } }: Resolved): boolean =>
        others.some(({ edit }) => edit.axis === axis && edit.value === value);
      const waiting = [...olds.filter((each) => !isIn(news, each)), ...news.filter((each) => !isIn(olds, each))];
      if (waiting.length === 0) continue;
      const result: Carried = { rewrites: [] };
      const accept = news.find(({ edit }) => edit.accept)?.edit.accept;
      carryPart(versions, settersIn(olds), settersIn(news), result, (...args) => locate(result, accept, ...args));
      for (const { edit } of waiting) yield [keyOf(edit), result];
    }
}

function settersIn(edits: readonly Resolved[]): Setter[] {
  return settersOf(edits.flatMap(({ rewrite }) => (rewrite.op === 'assign' ? rewrite : [])));
}

function carryPart(
  { expected, expectedTree, disk }: Versions,
  olds: readonly Setter[],
  news: readonly Setter[],
  result: Carried,
  locate: (expected: SyntaxNode | undefined, whyChanged?: string) => SyntaxNode | undefined,
): void {
  const removed: SyntaxNode[] = [];
  const shapeOf = ({ axes, values }: Setter): string => `${axes.join()} ${values.length}`;
  for (const old of olds) {
    const next = news.find((each) => shapeOf(each) === shapeOf(old));
    if (next?.values.every((value, index) => value === old.values[index])) continue;
    const inner = nodeIn(expectedTree, expected.spanOfAxis(old.node, old.axes[0]!)!);
    const written = inner?.parent!.type === 'JSXAttribute' ? inner.parent : inner;
    const found = locate(written, 'the code that was added for it was changed on disk');
    if (!found) return;
    const numbers = numbersIn(found);
    const isIntact = numbers.length === old.values.length && numbers.every((node) => tokenOf(disk.text, node));
    if (!isIntact) return void (result.clash = REPLACED);
    if (!next) removed.push(found);
    else
      result.rewrites.push(...numbers.map((node, index) => ({ op: 'set' as const, node, value: next.values[index]! })));
  }
  const added = news.filter((next) => !olds.some((old) => shapeOf(old) === shapeOf(next)));
  result.rewrites.push(...removed.map((node) => ({ op: 'remove' as const, node, wasAdded: true })));
  for (const { node, axes, values } of added) {
    const span = expected.spanOf(node);
    const found = locate(span && nodeIn(expectedTree, span));
    if (!found) return;
    const isTaken = found.type === 'JSXElement' && propsSetting(found, axes).some((prop) => !removed.includes(prop));
    if (anchorAt(found) !== found || makerOf(found) !== makerOf(node) || isTaken) return void (result.clash = REPLACED);
    const valueOf = (index: number): number => values[index] ?? values[0]!;
    result.rewrites.push(
      ...axes.map((axis, index) => ({ op: 'assign' as const, node: found, axis, value: valueOf(index) })),
    );
  }
}

function makerOf(anchor: SyntaxNode): string {
  return headOf(namingOf(anchor)?.value ?? anchor);
}
