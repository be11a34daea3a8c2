import type { Flow } from '../layout/node.js';
import type { GroupOptions } from '../ui/box-options.js';
import type { Box } from '../ui/box.js';
import type { Context } from '../ui/context.js';
import { setScrolls } from '../ui/scrolling.js';

/** What `ui.scroll` takes. */
export interface ScrollAreaOptions extends GroupOptions {
  /** Scrolls sideways too. */
  horizontal?: boolean;
}

const MAX_COLUMNS = 256;
const spaceOptions: { width?: number; height?: number } = {};

/** A row, a column, or an area whose children have their own places. */
export function group(cx: Context, flow: Exclude<Flow, 'grid'>, draw: () => void, options?: GroupOptions): void {
  cx.within(cx.add(flow, undefined, options).setFlow(flow), draw, undefined);
}

/** Columns that are filled row by row. */
export function grid(cx: Context, columns: number | readonly number[], draw: () => void, options?: GroupOptions): void {
  cx.within(setColumns(cx.add('grid', undefined, options), columns), draw, undefined);
}

/** Makes the box a grid of so many equal columns, or of columns with these weights. */
export function setColumns(box: Box, columns: number | readonly number[]): Box {
  const count = Math.min(MAX_COLUMNS, Math.floor(typeof columns === 'number' ? columns : columns.length));
  const weightAt = (index: number): number => {
    const weight = typeof columns === 'number' ? 1 : (columns[index] ?? 1);
    return weight > 0 && weight < Infinity ? weight : 1;
  };
  const length = count >= 1 ? count : 1;
  const isSame = box.columns.length === length && box.columns.every((weight, index) => weight === weightAt(index));
  return box.setFlow('grid', isSame ? box.columns : Array.from({ length }, (_, index) => weightAt(index)));
}

/** A column that scrolls. */
export function scroll(cx: Context, draw: () => void, options?: ScrollAreaOptions): void {
  const box = cx.add('scroll', '', options).setVariant(options?.height === undefined ? '' : 'sized');
  setScrolls(box, options?.horizontal === true, true);
  cx.within(box, draw, undefined);
}

/** Empty room of a given size, or all that is left. */
export function space(cx: Context, size?: number): void {
  const inRow = cx.parent.flow === 'row';
  spaceOptions.width = inRow ? size : undefined;
  spaceOptions.height = inRow ? undefined : size;
  cx.last.set(cx.add('space', undefined, spaceOptions).setVariant(inRow ? 'across' : 'down'));
}
