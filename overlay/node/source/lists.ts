import type { Splice } from '../../../src/world/format.js';
import { lineEndNear } from '../../../src/world/text/splices.js';
import { siblingsOf, type SyntaxNode } from './tree.js';

/** A statement, row or element that is to join a list, beside one that is there. */
export interface Addition {
  readonly text: string;
  readonly isBefore?: boolean | undefined;
  /** What follows it on its line. */
  readonly comment?: string | undefined;
  /** Present if its original starts a line. */
  readonly indent?: string | undefined;
}

/** What happens to one item of a list. */
export interface ItemChange<Added extends Addition> {
  isRemoved: boolean;
  readonly additions: Added[];
}

/** A splice of a list. If it holds an addition, that starts `at` characters into its text. */
export interface ListSplice<Added> extends Splice {
  readonly added?: Added;
  readonly at?: number;
}

/** How an item, or a run of items, lies in the text. */
export interface Layout {
  readonly start: number;
  readonly end: number;
  /** Where the comma after it ends, which is `end` if it has none. */
  readonly commaEnd: number;
  /** Present if it starts its line. */
  readonly indent: string | undefined;
  /** Present if it ends its line: what follows it there. */
  readonly comment: string | undefined;
}

/** Finds an item's comma, and what else is on its lines. With `last`, it is the run of items up to that one. */
export function layoutOf(text: string, item: SyntaxNode, last = item): Layout {
  const [start, end] = [item.outer.start, last.outer.end];
  const commaEnd = end + (item.field === 'elements' ? (matchAt(/[ \t]*,/y, text, end) ?? '').length : 0);
  const lead = text.slice(text.lastIndexOf('\n', start) + 1, start);
  const comment = matchAt(
    /[ \t]*(\/\/((?!<\/script).)*|\{?\/\*((?!\*\/).)*\*\/\}?[ \t]*)?(?=\r?\n|$)/iy,
    text,
    commaEnd,
  );
  return { start, end, commaEnd, indent: /^[ \t]*$/.test(lead) ? lead : undefined, comment };
}

/** The splices that remove items of one list and add others, set out like their neighbours. */
export function spliceList<Added extends Addition>(
  text: string,
  changes: ReadonlyMap<SyntaxNode, ItemChange<Added>>,
): ListSplice<Added>[] {
  const items = siblingsOf([...changes.keys()][0]!);
  const isGone = (item: SyntaxNode | undefined): boolean =>
    item !== undefined && changes.get(item)?.additions.length === 0;
  const lastKept = items.findLastIndex((item) => !isGone(item));
  const final = layoutOf(text, items.at(-1)!);
  const splices: ListSplice<Added>[] = [];
  for (let index = 0; index < items.length; index++) {
    const item = items[index]!;
    if (isGone(item)) {
      // Items that share a line and all go take the line with them.
      while (isGone(items[index + 1]) && !text.slice(items[index]!.end, items[index + 1]!.start).includes('\n'))
        index++;
      const isTail = index > lastKept && lastKept >= 0;
      splices.push(removal(text, layoutOf(text, item, items[index]), isTail, index === items.length - 1));
    } else if (changes.has(item) || index === lastKept) {
      const endsWithComma = item.field === 'elements' && (index !== lastKept || final.commaEnd > final.end);
      splices.push(...additions(text, items, index, changes.get(item), endsWithComma));
    }
  }
  return splices;
}

// An item that stays gets its new neighbours, and the comma that it now needs or not.
function additions<Added extends Addition>(
  text: string,
  items: readonly SyntaxNode[],
  index: number,
  change: ItemChange<Added> | undefined,
  endsWithComma: boolean,
): ListSplice<Added>[] {
  const layout = layoutOf(text, items[index]!);
  const { start, end, commaEnd, indent, comment } = layout;
  const comma = items[index]!.field === 'elements' ? ',' : '';
  const preceding = change?.additions.filter(({ isBefore }) => isBefore) ?? [];
  const following = change?.additions.filter(({ isBefore }) => !isBefore) ?? [];
  const standIn = change?.isRemoved ? (preceding.pop() ?? following.shift()) : undefined;
  const splices: ListSplice<Added>[] = standIn ? [{ start, end, text: standIn.text, added: standIn, at: 0 }] : [];
  const insert = (at: number, lead: string, added: Added, tail: string): void =>
    void splices.push({ start: at, end: at, text: lead + added.text + tail, added, at: lead.length });

  const isAlone = indent !== undefined && comment !== undefined;
  const [lineBreak, space] = [breakAround(text, items, index), spaceAround(text, items, index)];
  const isBelow = isAlone || (comma === '' && comment !== undefined && following[0]?.indent !== undefined);
  const needsComma = endsWithComma || (comma !== '' && isBelow && following.length > 0);
  if (needsComma && commaEnd === end) splices.push({ start: end, end, text: ',' });
  for (const added of preceding)
    insert(start, '', added, comma + (isAlone ? (added.comment ?? '') + lineBreak + indent : space));
  for (const added of following) {
    const own = isAlone ? indent : added.indent;
    const tail = (endsWithComma || added !== following.at(-1) ? comma : '') + (isAlone ? (added.comment ?? '') : '');
    if (isBelow) insert(commaEnd + comment!.length, own === undefined ? space : lineBreak + own, added, tail);
    else insert(end, comma + space, added, '');
  }
  if (!needsComma && commaEnd > end) splices.push({ start: end, end: commaEnd, text: '' });
  return splices;
}

function removal(text: string, { start, commaEnd, indent, comment }: Layout, isTail: boolean, isLast: boolean): Splice {
  if (indent !== undefined && comment !== undefined) {
    const [lineStart, lineEnd] = [start - indent.length, commaEnd + comment.length];
    const [above = '', blankAbove = ''] =
      /\r?\n([ \t]*\r?\n)?$/.exec(text.slice(Math.max(0, lineStart - 200), lineStart)) ?? [];
    const below = matchAt(/\r?\n/y, text, lineEnd);
    if (below === undefined) return { start: lineStart - above.length, end: lineEnd, text: '' };
    // A blank line that would be left at the list's end, or beside another, goes with the item.
    const isSpare = isLast || matchAt(/[ \t]*\r?\n/y, text, lineEnd + below.length) !== undefined;
    return { start: lineStart - (isSpare ? blankAbove.length : 0), end: lineEnd + below.length, text: '' };
  }
  const after = matchAt(/[ \t]*/y, text, commaEnd)!.length;
  const isAtLineEnd = /^[\r\n]?$/.test(text.charAt(commaEnd + after));
  if (!isTail && !isAtLineEnd) return { start, end: commaEnd + after, text: '' };
  let from = start;
  while (text[from - 1] === ' ' || text[from - 1] === '\t') from--;
  return { start: from, end: commaEnd, text: '' };
}

// The line end before a neighbour on a line of its own, which is two where the list has blank lines.
function breakAround(text: string, items: readonly SyntaxNode[], index: number): string {
  const gaps = gapsAround(text, items, index);
  const isSpaced = gaps.length > 0 && gaps.every((gap) => /\n[ \t]*\r?\n/.test(gap));
  return lineEndNear(text, items[index]!.end).repeat(isSpaced ? 2 : 1);
}

// What goes before a neighbour on the same line, after any comma.
function spaceAround(text: string, items: readonly SyntaxNode[], index: number): string {
  const { field, end } = items[index]!;
  const space = gapsAround(text, items, index).find((gap) => /^[ \t]*$/.test(gap)) ?? (field === 'children' ? '' : ' ');
  return field === 'body' && text[end - 1] !== ';' ? `;${space}` : space;
}

function gapsAround(text: string, items: readonly SyntaxNode[], index: number): string[] {
  return [index - 1, index].flatMap((at) => {
    const [left, right] = [items[at], items[at + 1]];
    return left && right ? text.slice(left.outer.end, right.outer.start).replace(/^[ \t]*,/, '') : [];
  });
}

function matchAt(pattern: RegExp, text: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0];
}
