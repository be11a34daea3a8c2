import type { Splice } from '../../../src/world/format.js';
import { lineEndNear } from '../../../src/world/text/splices.js';
import { siblingsOf, type SyntaxNode } from './tree.js';

/** A statement, row or element that is to join a list, beside one that is there. */
export interface Addition {
  readonly text: string;
  readonly isBefore?: boolean | undefined;
  /** What follows it on its line. */
  readonly comment?: string | undefined;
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

/** How an item lies in the text. */
export interface Layout {
  readonly start: number;
  readonly end: number;
  /** Where the comma after it ends, which is `end` if it has none. */
  readonly commaEnd: number;
  /** Present if the item has its lines to itself. */
  readonly lines?: { readonly indent: string; readonly comment: string; readonly end: number } | undefined;
}

/** Finds an item's comma, and whether it has its lines to itself. */
export function layoutOf(text: string, item: SyntaxNode): Layout {
  const { start, end } = item.outer;
  const commaEnd = end + (item.field === 'elements' ? (matchAt(/[ \t]*,/y, text, end) ?? '').length : 0);
  const indent = text.slice(text.lastIndexOf('\n', start) + 1, start);
  const comment = matchAt(/[ \t]*(\/\/[^\r\n<]*|\{?\/\*((?!\*\/).)*\*\/\}?[ \t]*)?(?=\r?\n|$)/y, text, commaEnd);
  const isAlone = comment !== undefined && /^[ \t]*$/.test(indent);
  return { start, end, commaEnd, lines: isAlone ? { indent, comment, end: commaEnd + comment.length } : undefined };
}

/** The splices that remove items of one list and add others, set out like their neighbours. */
export function spliceList<Added extends Addition>(
  text: string,
  changes: ReadonlyMap<SyntaxNode, ItemChange<Added>>,
): ListSplice<Added>[] {
  const items = siblingsOf([...changes.keys()][0]!);
  const isTable = items[0]!.field === 'elements';
  const isKept = (item: SyntaxNode): boolean =>
    !changes.get(item)?.isRemoved || changes.get(item)!.additions.length > 0;
  const lastKept = items.findLastIndex(isKept);
  const final = layoutOf(text, items.at(-1)!);
  const splices: ListSplice<Added>[] = [];

  for (const [index, item] of items.entries()) {
    if (!changes.has(item) && index !== lastKept) continue;
    const layout = layoutOf(text, item);
    const { start, end, commaEnd, lines } = layout;
    if (!isKept(item)) {
      splices.push(removal(text, layout, index > lastKept && lastKept >= 0, index === items.length - 1));
      continue;
    }
    const additions = [...(changes.get(item)?.additions ?? [])];
    if (changes.get(item)?.isRemoved) {
      const added = additions.splice(
        Math.max(
          0,
          additions.findLastIndex(({ isBefore }) => isBefore),
        ),
        1,
      )[0]!;
      splices.push({ start, end, text: added.text, added, at: 0 });
    }
    const gap = gapAround(text, items, index, layout);
    const comma = isTable ? ',' : '';
    const endsWithComma = isTable && (index !== lastKept || final.commaEnd > final.end);
    const following = additions.filter(({ isBefore }) => !isBefore);
    const needsComma = endsWithComma || (isTable && lines !== undefined && following.length > 0);
    if (needsComma && commaEnd === end) splices.push({ start: end, end, text: ',' });
    for (const added of additions) {
      const comment = lines ? (added.comment ?? '') : '';
      if (added.isBefore) splices.push({ start, end: start, text: added.text + comma + comment + gap, added, at: 0 });
      else if (!lines)
        splices.push({ start: end, end, text: comma + gap + added.text, added, at: (comma + gap).length });
      else {
        const tail = (endsWithComma || added !== following.at(-1) ? comma : '') + comment;
        splices.push({ start: lines.end, end: lines.end, text: gap + added.text + tail, added, at: gap.length });
      }
    }
    if (!needsComma && commaEnd > end) splices.push({ start: end, end: commaEnd, text: '' });
  }
  return splices;
}

function removal(text: string, { start, commaEnd, lines }: Layout, isTail: boolean, isLast: boolean): Splice {
  if (lines) {
    const lineStart = start - lines.indent.length;
    const [above = '', blankAbove = ''] =
      /\r?\n([ \t]*\r?\n)?$/.exec(text.slice(Math.max(0, lineStart - 200), lineStart)) ?? [];
    const below = matchAt(/\r?\n/y, text, lines.end);
    if (below === undefined) return { start: lineStart - above.length, end: lines.end, text: '' };
    // A blank line that would be left at the list's end, or beside another, goes with the item.
    const isSpare = isLast || matchAt(/[ \t]*\r?\n/y, text, lines.end + below.length) !== undefined;
    return { start: lineStart - (isSpare ? blankAbove.length : 0), end: lines.end + below.length, text: '' };
  }
  const after = matchAt(/[ \t]*/y, text, commaEnd)!.length;
  const isAtLineEnd = /^[\r\n]?$/.test(text.charAt(commaEnd + after));
  if (!isTail && !isAtLineEnd) return { start, end: commaEnd + after, text: '' };
  let from = start;
  while (text[from - 1] === ' ' || text[from - 1] === '\t') from--;
  return { start: from, end: commaEnd, text: '' };
}

// What goes between an item and a new neighbour, after any comma.
function gapAround(text: string, items: readonly SyntaxNode[], index: number, { lines, end }: Layout): string {
  const gaps = [index - 1, index].flatMap((at) => {
    const [left, right] = [items[at], items[at + 1]];
    return left && right ? text.slice(left.outer.end, right.outer.start).replace(/^[ \t]*,/, '') : [];
  });
  if (lines) {
    const isSpaced = gaps.length > 0 && gaps.every((gap) => /\n[ \t]*\r?\n/.test(gap));
    return lineEndNear(text, end).repeat(isSpaced ? 2 : 1) + lines.indent;
  }
  const { field } = items[index]!;
  const space = gaps.find((gap) => /^[ \t]*$/.test(gap)) ?? (field === 'children' ? '' : ' ');
  return field === 'body' && text[end - 1] !== ';' ? `;${space}` : space;
}

function matchAt(pattern: RegExp, text: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0];
}
