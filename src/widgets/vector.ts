import type { Context } from '../ui/context.js';
import { fieldRow, hasLabel, type ValueOptions } from '../ui/field-row.js';
import { hasInput, makeControl } from '../ui/interaction.js';
import { CHANGED } from '../ui/last-widget.js';
import { dragSpeed, type NumberRules } from '../ui/number-rules.js';
import { editNumber, focusNumber, numberView, showNumber } from './number.js';

/** What `ui.vector` takes. */
export interface VectorOptions extends ValueOptions, NumberRules {
  /** For each number, whether the things that it stands for differ in it. */
  mixed?: readonly boolean[];
  /** The name of each number. The defaults are X, Y, Z and W. */
  parts?: readonly string[];
  /** Starts typing in its first number, unless that is under way. */
  focus?: boolean;
}

const AXES = ['X', 'Y', 'Z', 'W'] as const;
const VARIANTS = ['x', 'y', 'z', 'w'] as const;

/** Several number fields in a row. Returns `values`, or a changed copy. */
export function vector<Values extends readonly number[]>(
  cx: Context,
  label: string,
  values: Values,
  options?: VectorOptions,
): Values {
  const { last } = cx;
  const row = fieldRow(cx, label, options);
  const parts = row.add('vector').setFlow('row');
  let result: readonly number[] = values;

  for (let index = 0; index < values.length; index++) {
    const box = makeControl(parts.add('number')).setVariant(VARIANTS[index] ?? '');
    box.add('axis');
    const isMixed = options?.mixed?.[index] === true;
    const before = last.events;
    const value = editNumber(
      cx,
      box,
      values[index]!,
      hasInput(cx, box) ? rulesFor(values, index, options) : options,
      isMixed,
    );
    if (index === 0 && options?.focus) focusNumber(cx, box, value);
    if (last.events !== before || (last.part < 0 && (cx.pointer.active === box || cx.typing.box === box)))
      last.part = index;
    if ((last.events & ~before & CHANGED) !== 0) result = result.with(index, value);
    // The name is made once, and not in every frame.
    const part = options?.parts?.[index] ?? AXES[index] ?? String(index + 1);
    const name = hasLabel(box, label, part) ? box.label : `${label} ${part}`;
    showNumber(cx, box, name, value, numberView(options, box.graphic), isMixed);
  }
  return result as Values;
}

/** A part that is next to nothing beside the others, as float noise in a position is, drags as they would, up to 1. */
function rulesFor(values: readonly number[], index: number, rules: NumberRules = {}): NumberRules {
  const largest = Math.max(...values.map(Math.abs));
  const isNegligible = Math.abs(values[index]!) < largest * 1e-6;
  return isNegligible ? { ...rules, speed: dragSpeed(rules, Math.min(1, largest)) } : rules;
}
