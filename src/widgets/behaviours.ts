// What widgets share: the labelled row, and being pressed.
import type { WidgetOptions } from '../ui/box-options.js';
import type { Box } from '../ui/box.js';
import type { Context } from '../ui/context.js';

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

export const MIXED_TEXT = '—';

/** Declares a row with the label in its left column, and makes it the last widget. The caller adds the control. */
export function fieldRow(cx: Context, label: string, options: ValueOptions | undefined, variant = ''): Box {
  const row = cx.add('field', label, options).setFlow('row').setVariant(variant);
  const name = options?.hideLabel === true ? undefined : label;
  // The row has no role, so what would describe it is free to say what its name was.
  row.isCalm &&= row.value === name && row.label === label && !isInUse(cx, row);
  if (name !== undefined && row.isCalm) row.keepChildren(1);
  else if (name !== undefined) row.add('name').setText(name);
  row.describe(undefined, label, name);
  cx.last.set(row);
  return row;
}

function isInUse({ pointer, focus, typing }: Context, row: Box): boolean {
  return (
    pointer.over?.parent === row ||
    pointer.active?.parent === row ||
    focus.box?.parent === row ||
    typing.box?.parent === row
  );
}

export function makeControl(box: Box): Box {
  box.takesPresses = box.takesFocus = true;
  return box;
}

/** Whether the box was clicked, or got Enter or Space. */
export function isActivated(cx: Context, box: Box): boolean {
  makeControl(box);
  return cx.pointer.clicked(box) || cx.focus.takeFor(box, 'Enter', ' ') !== undefined;
}

/** Whether input may concern the box in this frame. Most boxes stop here. */
export function isEngaged(cx: Context, box: Box): boolean {
  return cx.pointer.active === box || cx.focus.box === box || cx.typing.box === box;
}

/** 1 for Right or Up, -1 for Left or Down, ten times that with Shift, a tenth with Alt, and else 0. */
export function arrowSteps(cx: Context, box: Box): number {
  const more = cx.focus.takeFor(box, 'ArrowRight', 'ArrowUp');
  const key = more ?? cx.focus.takeFor(box, 'ArrowLeft', 'ArrowDown');
  return key ? (more ? 1 : -1) * (key.shift ? 10 : key.alt ? 0.1 : 1) : 0;
}

/** Whether the box's gesture sets a value now. A finger does so only once it is clear that it is not scrolling. */
export function isTracking(cx: Context, box: Box): boolean {
  const { pointer } = cx;
  if (pointer.active !== box || pointer.cancelled) return false;
  return pointer.type === 'mouse' || box.holdsTouch || pointer.dragged || pointer.released;
}
