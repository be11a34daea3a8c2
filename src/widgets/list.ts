import { clamp } from '../paint/rect.js';
import type { WidgetOptions } from '../ui/box-options.js';
import type { Box } from '../ui/box.js';
import type { Context } from '../ui/context.js';
import { scrollToReveal, setScrolls } from '../ui/scrolling.js';

/** What `ui.list` and `ui.table` take. */
export interface ListOptions extends WidgetOptions {
  /** The height of every row, in pixels. It is at least the style's `--row-height`. */
  rowHeight?: number;
  /** The row to scroll into view whenever this changes. */
  reveal?: number;
}

const heightOption = { height: 0 };

/** A scrolling list that declares only the rows in view, however many there are. */
export function list(
  cx: Context,
  label: string,
  count: number,
  drawRow: (index: number) => void,
  options?: ListOptions,
): void {
  const box = cx.add('list', label, options).setVariant(options?.height === undefined ? '' : 'sized');
  virtualRows(cx, box.describe('listbox', label, count), count, drawRow, options, asRow);
}

function asRow(row: Box): void {
  row.setFlow('row');
}

/** Declares the rows of a scrolling box that are in view, between two fillers that stand for the rest. */
export function virtualRows(
  cx: Context,
  box: Box,
  given: number,
  drawRow: (index: number) => void,
  options: ListOptions | undefined,
  shapeRow: (row: Box, index: number) => void,
): void {
  const count = given > 0 && given < Infinity ? Math.floor(given) : 0;
  const styled = box.part('list-row').minHeight;
  // A row is never laid out lower than its style says, so counting it lower would scroll to the wrong ones.
  const rowHeight = Math.max(1, styled, options?.rowHeight || 0);
  const room = box.isShown ? box.height : 0;
  setScrolls(box, false, true);

  const reveal = options?.reveal;
  const state = reveal === undefined ? undefined : box.state(createState);
  if (state && reveal !== state.revealed && room > 0) {
    state.revealed = reveal;
    if (reveal! >= 0) box.scrollY += scrollToReveal(reveal! * rowHeight - box.scrollY, rowHeight, room);
    box.root.needsPlacing = true;
  }
  // A list whose height fits its rows may be about to grow, so it declares as many as could show.
  const reach = room > 0 && box.vertical.extent > room ? room : Math.min(cx.height, box.vertical.max);
  const top = clamp(box.scrollY, 0, count * rowHeight - room);
  const first = Math.max(0, Math.floor(top / rowHeight) - 1);
  const end = Math.min(count, Math.ceil((top + reach) / rowHeight) + 1);

  const { parent, scope } = cx;
  try {
    heightOption.height = first * rowHeight;
    box.add('filler', undefined, heightOption);
    for (let index = first; index < end; index++) {
      heightOption.height = rowHeight;
      cx.parent = box.add('list-row', undefined, heightOption);
      cx.scope = box.scope.enter(index, cx.frame);
      shapeRow(cx.parent, index);
      drawRow(index);
    }
    heightOption.height = Math.max(0, count - end) * rowHeight;
    box.add('filler', undefined, heightOption);
  } finally {
    cx.parent = parent;
    cx.scope = scope;
    cx.last.set(box);
  }
}

function createState(): { revealed: number | undefined } {
  return { revealed: undefined };
}
