import { sumOf } from '../../../src/source/text/numbers.js';
import type { TokenValue } from '../../../src/source/text/tokens.js';
import type { Span } from '../../../src/world/text/splices.js';
import { placeOfSetter, settersOf, spellSetter, type Assignment, type Setter } from './assignments.js';
import { layoutOf, spliceList, type Addition, type ItemChange } from './lists.js';
import { ancestry, childOf, descendants, isWithin, siblingsOf, type SyntaxNode, type Tree } from './tree.js';
import { addOffset, replaceToken, setValue, type OwnedSplice } from './values.js';

/**
 * An edit on a node of a tree. `original` and `insert` carry text that the server itself read from the file. A removal
 * that `wasAdded` takes back an `assign`.
 */
export type Rewrite = { readonly node: SyntaxNode; readonly copy?: string | undefined } & (
  | { readonly op: 'set'; readonly value: TokenValue; readonly original?: string | undefined }
  | { readonly op: 'offset'; readonly value: number }
  | { readonly op: 'copy'; readonly id: string }
  | { readonly op: 'remove'; readonly wasAdded?: boolean }
  | ({ readonly op: 'assign' } & Assignment)
  | ({ readonly op: 'insert' } & Addition)
);

/** A text with rewrites made in it. */
export interface Rendered {
  readonly text: string;
  /** Where a node's text now lies, in the original or in the copy of that name, unless it is gone. */
  spanOf(node: SyntaxNode, copy?: string): Span | undefined;
  /** Where the statement or prop now lies that sets an axis for a node. */
  spanOfAxis(node: SyntaxNode, axis: string): Span | undefined;
  /** The offset in the original of one in the new text, or the node whose rewrite made the text there. */
  originOf(offset: number): number | SyntaxNode;
}

interface Added extends Addition {
  readonly rendered?: Rendered;
  readonly setter?: Setter;
}

interface Piece extends OwnedSplice {
  readonly added?: Added;
  readonly at?: number;
}

/** Makes rewrites in a file's text, or in that of one node. Those with a `copy` other than `scope` go into copies. */
export function render(
  tree: Tree,
  rewrites: readonly Rewrite[],
  within = tree.root,
  scope?: string,
  name?: string,
): Rendered {
  const own = rewrites.filter(({ copy, node }) => copy === scope && isWithin(node, within));
  const covered = new Set(own.filter(({ op }) => op === 'remove' || op === 'set').map(({ node }) => node));
  const shown = own.filter(({ node }) => !ancestry(node).some((outer) => outer !== node && covered.has(outer)));
  const declared = name === undefined ? undefined : declaredBy(within);
  const pieces: Piece[] = [
    ...(declared
      ? [{ start: declared.start, end: declared.start + declared.label.length, text: name!, owner: within }]
      : []),
    ...valuePieces(tree.text, shown),
    ...listPieces(tree, rewrites, shown),
  ];
  return join(tree.text, within.outer, pieces, scope);
}

/** The one name that a statement declares, if it does. */
export function declaredBy(statement: SyntaxNode): SyntaxNode | undefined {
  const isSingle = statement.type === 'VariableDeclaration' && statement.children.length === 1;
  const id = isSingle ? childOf(statement.children[0], 'id') : undefined;
  return id?.type === 'Identifier' ? id : undefined;
}

function valuePieces(text: string, rewrites: readonly Rewrite[]): Piece[] {
  const edited = new Set(rewrites.map(({ node }) => node));
  const set = new Set(rewrites.filter(({ op }) => op === 'set').map(({ node }) => node));
  const offsets = new Map(rewrites.flatMap((it) => (it.op === 'offset' ? [[it.node, it.value] as const] : [])));
  return rewrites.flatMap((rewrite) => {
    const { node } = rewrite;
    if (rewrite.op === 'offset' && !set.has(node)) {
      if (node.type === 'Number') return setValue(text, node, sumOf(Number(node.label), rewrite.value));
      return addOffset(text, node, rewrite.value, (term) => edited.has(term));
    }
    if (rewrite.op !== 'set') return [];
    if (offsets.has(node)) return setValue(text, node, sumOf(Number(rewrite.value), offsets.get(node)!));
    return rewrite.original ? replaceToken(text, node, rewrite.original) : setValue(text, node, rewrite.value);
  });
}

function listPieces(tree: Tree, all: readonly Rewrite[], rewrites: readonly Rewrite[]): Piece[] {
  const lists = new Map<SyntaxNode, Map<SyntaxNode, ItemChange<Added>>>();
  const changeOf = (node: SyntaxNode): ItemChange<Added> => {
    const list = lists.get(node.parent!) ?? new Map<SyntaxNode, ItemChange<Added>>();
    const change = list.get(node) ?? { isRemoved: false, additions: [] };
    lists.set(node.parent!, list.set(node, change));
    return change;
  };
  const firstProps: Piece[] = [];
  for (const setter of settersOf(rewrites.filter((rewrite) => rewrite.op === 'assign'))) {
    const { beside, isBefore, isListed } = placeOfSetter(setter);
    const added = { text: spellSetter(tree.text, setter), setter, isBefore };
    const [start, owner] = [beside.end, beside.parent!];
    if (isListed) changeOf(beside).additions.push(added);
    else firstProps.push({ start, end: start, text: ` ${added.text}`, owner, added, at: 1 });
  }
  for (const rewrite of rewrites) {
    if (rewrite.op === 'set' || rewrite.op === 'offset' || rewrite.op === 'assign') continue;
    const change = changeOf(rewrite.op === 'copy' ? lastCopiedWith(rewrite, rewrites) : rewrite.node);
    if (rewrite.op === 'remove') change.isRemoved = true;
    else if (rewrite.op === 'insert') change.additions.push(rewrite);
    else {
      const rendered = render(tree, all, rewrite.node, rewrite.id, nameOfCopy(tree, all, rewrite));
      change.additions.push({ text: rendered.text, rendered, indent: layoutOf(tree.text, rewrite.node).indent });
    }
  }
  const spliced = [...lists].flatMap(([owner, list]) =>
    spliceList(tree.text, list).map((splice) => ({ ...splice, owner })),
  );
  return [...firstProps, ...spliced];
}

// The copies of a statement and of the collider after it go after both, so that each pair stays together.
function lastCopiedWith({ id, node }: Rewrite & { op: 'copy' }, rewrites: readonly Rewrite[]): SyntaxNode {
  const group = (name: string): string => name.replace(/\.\d+$/, '');
  const copied = new Set(rewrites.flatMap((it) => (it.op === 'copy' && group(it.id) === group(id) ? it.node : [])));
  const siblings = copied.size > 1 ? siblingsOf(node) : [node];
  let index = siblings.indexOf(node);
  while (copied.has(siblings[index + 1]!)) index++;
  return siblings[index]!;
}

// A copy of `const tower = …` declares the first of tower2, tower3 … that the file and the copies before it leave free.
function nameOfCopy(tree: Tree, all: readonly Rewrite[], copy: Rewrite): string | undefined {
  const stemOf = ({ node }: Rewrite): string | undefined => declaredBy(node)?.label.replace(/\d+$/, '');
  const stem = stemOf(copy);
  if (stem === undefined) return undefined;
  const taken = new Set(descendants(tree.root).map(({ label }) => label));
  let turn = all.filter((other) => other.op === 'copy' && stemOf(other) === stem).indexOf(copy);
  for (let number = 2; ; number++) if (!taken.has(stem + number) && turn-- === 0) return stem + number;
}

function join(original: string, within: Span, pieces: readonly Piece[], scope: string | undefined): Rendered {
  // Where insertions meet, an inner node's end comes before an outer one's, and an outer one's start first.
  const rankOf = ({ owner, start }: Piece): number => ancestry(owner).length * (start === owner.start ? 1 : -1);
  const sorted = pieces.toSorted((a, b) => a.start - b.start || a.end - b.end || rankOf(a) - rankOf(b));
  const placed: (Piece & { readonly newStart: number })[] = [];
  let [text, reached] = ['', within.start];
  for (const piece of sorted) {
    // Two neighbours that are removed may both claim the space between them.
    if (piece.start < reached && piece.text !== '') throw new Error('two edits overlap');
    const start = Math.max(piece.start, reached);
    text += original.slice(reached, start);
    reached = Math.max(piece.end, reached);
    placed.push({ ...piece, start, end: reached, newStart: text.length });
    text += piece.text;
  }
  text += original.slice(reached, within.end);

  function spanOf(node: SyntaxNode, copy?: string): Span | undefined {
    if (copy !== scope) {
      for (const { added, newStart, at = 0 } of placed) {
        const span = added?.rendered?.spanOf(node, copy);
        if (span) return { start: newStart + at + span.start, end: newStart + at + span.end };
      }
      return undefined;
    }
    let [shift, growth, lead] = [-within.start, 0, node.start];
    let trail = node.end;
    for (const { start, end, text: added, owner } of placed) {
      const change = added.length - (end - start);
      if (isWithin(owner, node)) [growth, lead, trail] = [growth + change, Math.min(lead, start), Math.max(trail, end)];
      else if (end <= node.start) shift += change;
      else if (start < node.end) return undefined;
    }
    return { start: lead + shift, end: trail + shift + growth };
  }

  function spanOfAxis(node: SyntaxNode, axis: string): Span | undefined {
    const piece = placed.find(({ added }) => added?.setter?.node === node && added.setter.axes.includes(axis));
    return piece && { start: piece.newStart + piece.at!, end: piece.newStart + piece.at! + piece.added!.text.length };
  }

  function originOf(offset: number): number | SyntaxNode {
    const piece = placed.findLast(({ newStart }) => newStart <= offset);
    if (!piece) return offset + within.start;
    const past = offset - piece.newStart - piece.text.length;
    return past < 0 ? piece.owner : piece.end + past;
  }

  return { text, spanOf, spanOfAxis, originOf };
}
