import { indexOf, labelOf, valueOf, type Choice } from '../ui/choices.js';
import type { Context } from '../ui/context.js';
import { fieldRow, type MixedOptions } from '../ui/field-row.js';
import { isActivated } from '../ui/interaction.js';
import { EDITED } from '../ui/last-widget.js';

/** A row of segments, one of which is on. */
export function radio<Value>(
  cx: Context,
  label: string,
  value: Value,
  choices: readonly Choice<Value>[],
  options?: MixedOptions,
): Value {
  const group = fieldRow(cx, label, options).add('radio-group').setFlow('row');
  const current = options?.mixed === true ? -1 : indexOf(choices, value);
  let chosen = current;

  for (let index = 0; index < choices.length; index++) {
    const box = group.add('radio').setChecked(index === current);
    const text = labelOf(choices[index]!);
    if (isActivated(cx, box)) chosen = index;
    if (cx.focus.takeFor(box, 'ArrowRight', 'ArrowDown')) chosen = (index + 1) % choices.length;
    if (cx.focus.takeFor(box, 'ArrowLeft', 'ArrowUp')) chosen = (index + choices.length - 1) % choices.length;
    box.describe('radio', text, index === current).setText(text);
  }
  group.describe('radiogroup', label, current < 0 ? undefined : labelOf(choices[current]!));
  if (chosen === current) return value;

  cx.focus.set(group.children[chosen], cx.focus.isVisible);
  cx.last.events = EDITED;
  return valueOf(choices[chosen]!);
}
