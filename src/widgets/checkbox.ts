import type { Box } from '../ui/box.js';
import type { Context } from '../ui/context.js';
import { controlOf, fieldRow, keepControls, type MixedOptions, type RowView } from '../ui/field-row.js';
import { isActivated } from '../ui/interaction.js';
import { CLICKED, EDITED } from '../ui/last-widget.js';

const VIEW: RowView<boolean> = { update: (row, value) => show(controlOf(row), row.label, value) };

/** A box to tick. A click on its label flips it too. */
export function checkbox(cx: Context, label: string, value: boolean, options?: MixedOptions): boolean {
  const row = fieldRow(cx, label, options, 'checkbox');
  if (keepControls(row, VIEW, value, options)) return value;
  const box = row.add('checkbox');
  const name = row.children[0]!;
  name.takesPresses = true;
  const flipped = isActivated(cx, box) || cx.pointer.clicked(name);
  const isMixed = options?.mixed === true;
  const result = flipped ? isMixed || !value : value;

  show(box, label, isMixed && !flipped ? 'mixed' : result);
  if (flipped) cx.last.events = EDITED | CLICKED;
  return result;
}

function show(box: Box, label: string, value: boolean | 'mixed'): void {
  box.setChecked(Boolean(value)).describe('checkbox', label, value);
  box.setText('', value === 'mixed' ? 'minus' : value ? 'check' : undefined);
}
