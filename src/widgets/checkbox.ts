import type { Context } from '../ui/context.js';
import { CLICKED, EDITED } from '../ui/last.js';
import { fieldRow, isActivated, type MixedOptions } from './behaviours.js';

export function checkbox(cx: Context, label: string, value: boolean, options?: MixedOptions): boolean {
  const row = fieldRow(cx, label, options, 'checkbox');
  const box = row.add('checkbox');
  const name = row.children[0]!;
  name.takesPresses = true;
  const flipped = isActivated(cx, box) || cx.pointer.clicked(name);
  const isMixed = options?.mixed === true && !flipped;
  const result = flipped ? options?.mixed === true || !value : value;

  box.setChecked(result || isMixed).describe('checkbox', label, isMixed ? 'mixed' : result);
  box.setText('', isMixed ? 'minus' : result ? 'check' : undefined);
  if (flipped) cx.last.events = EDITED | CLICKED;
  return result;
}
