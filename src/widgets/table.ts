import type { Context } from '../ui/context.js';
import { setColumns } from './groups.js';
import { virtualRows, type ListOptions } from './list.js';

/** A column's heading, on its own or with its share of the width. */
export type TableColumn = string | { readonly label: string; readonly weight?: number };

/** Columns under fixed headings. Like a list, it declares only the rows in view. */
export function table(
  cx: Context,
  label: string,
  columns: readonly TableColumn[],
  rowCount: number,
  drawRow: (row: number) => void,
  options?: ListOptions,
): void {
  const box = cx.add('table', label, options).setVariant(options?.height === undefined ? '' : 'sized');
  const head = setColumns(box.add('table-head'), columns.map(weightOf));
  for (const column of columns) {
    const text = typeof column === 'string' ? column : column.label;
    head.add('heading').setText(text).describe('columnheader', text);
  }
  virtualRows(cx, box.add('list', ''), rowCount, drawRow, options, (row, index) => {
    row
      .setFlow('grid', head.columns)
      .setVariant(index % 2 === 1 ? 'odd' : '')
      .describe('row', '', index);
  });
  cx.last.set(box.describe('table', label, rowCount));
}

function weightOf(column: TableColumn): number {
  return typeof column === 'string' ? 1 : (column.weight ?? 1);
}
