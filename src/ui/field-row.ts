// The row of a widget that shows a value: a label on the left, and controls on the right.
import type { WidgetOptions } from './box-options.js';
import type { Box } from './box.js';
import type { Context } from './context.js';
import type { InspectedItem } from './surface.js';

/** What every widget that shows a value takes. */
export interface ValueOptions extends WidgetOptions {
  /** Leaves out the label's column. The label still names the widget. */
  hideLabel?: boolean;
}

/** What a widget takes that can stand for several things at once. */
export interface MixedOptions extends ValueOptions {
  /** Shows that the things have different values. Any value that the user gives then counts as a change. */
  mixed?: boolean;
}

/** Shown in place of a value that is mixed. */
export const MIXED_TEXT = '—';

/**
 * How a widget's controls show a value. A widget passes the same object for as long as the same value looks the same,
 * and another one when an option changes its look.
 */
export interface RowView<Value> {
  /** Puts a new value into the controls of an idle row. Without this, the widget declares them again. */
  update?(row: Box, value: Value): void;
}

/** Declares a row with the label in its left column, and makes it the last widget. The caller adds the controls. */
export function fieldRow(cx: Context, label: string, options: ValueOptions | undefined, variant = ''): Box {
  const row = cx.add('field', label, options).setFlow('row').setVariant(variant);
  const showsLabel = options?.hideLabel !== true;
  if (label !== row.label || showsLabel !== row.hasLabelColumn) {
    row.isIdle = false;
    row.label = label;
    row.hasLabelColumn = showsLabel;
  }
  if (showsLabel && row.isIdle) row.keepChild();
  else if (showsLabel) row.add('name').setText(label);
  cx.last.set(row);
  return row;
}

/**
 * Keeps the controls of an idle row from the last frame, if they have the same view. The widget has nothing more to do
 * if this returns true, as it does for all rows but one or two in most frames.
 */
export function keepControls<Value extends InspectedItem['value']>(
  row: Box,
  view: RowView<Value>,
  value: Value,
  options?: MixedOptions,
): boolean {
  const isMixed = options?.mixed === true;
  const isSameView = row.isIdle && !isMixed && row.rowView === view && row.rowViewFrame === row.frame - 1;
  const isSameValue = Object.is(value, row.rowValue);
  row.rowViewFrame = isMixed ? -2 : row.frame;
  if (!isSameValue) row.rowValue = value;
  if (!isSameView || !(isSameValue || view.update)) {
    row.rowView = view;
    return false;
  }
  row.keepChildren();
  if (!isSameValue) view.update?.(row, value);
  return true;
}

/** The row's last control, or with `fromEnd` an earlier one. */
export function controlOf(row: Box, fromEnd = 0): Box {
  return row.children[row.count - 1 - fromEnd]!;
}

/** Whether the box's label is the two words with a space between. It makes no string to find that out. */
export function hasLabel({ label }: Box, first: string, second: string): boolean {
  return label.length === first.length + 1 + second.length && label.startsWith(first) && label.endsWith(second);
}
