import type { Box } from '../ui/box.js';
import type { Context } from '../ui/context.js';
import { controlOf, fieldRow, hasLabel, keepControls, type ValueOptions } from '../ui/field-row.js';
import { hasInput, makeControl } from '../ui/interaction.js';
import { CHANGED } from '../ui/last-widget.js';
import { dragSpeed, type NumberRules } from '../ui/number-rules.js';
import { editNumber, focusNumber, type NumberView, numberView, showNumber } from './number.js';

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

const MIXED = { mixed: true };

/** How a vector shows its numbers. */
class VectorView {
  constructor(
    readonly digits: NumberView,
    private readonly count: number,
    private readonly names: readonly string[] | undefined,
  ) {}

  suits(digits: NumberView, values: readonly number[], options: VectorOptions | undefined): boolean {
    if (digits !== this.digits || values.length !== this.count) return false;
    for (let index = 0; index < this.count; index++) if (options?.parts?.[index] !== this.names?.[index]) return false;
    return true;
  }

  /** Puts new values into the fields of an idle row. */
  show({ children }: Box, values: readonly number[]): void {
    for (let index = 0; index < values.length; index++) {
      const box = children[index]!;
      if (box.value !== values[index]) box.setGraphic(this.digits, values[index]).value = values[index];
    }
  }
}

/** Several number fields in a row. Returns `values`, or a changed copy. */
export function vector<Values extends readonly number[]>(
  cx: Context,
  label: string,
  values: Values,
  options?: VectorOptions,
): Values {
  const { last } = cx;
  const row = fieldRow(cx, label, options);
  const known = row.rowView instanceof VectorView ? row.rowView : undefined;
  const digits = numberView(options, known?.digits);
  const view = known?.suits(digits, values, options)
    ? known
    : new VectorView(digits, values.length, options?.parts?.slice());
  const isMixed = options?.mixed?.includes(true) === true;
  if (!options?.focus && keepControls(row, view as object, undefined, isMixed ? MIXED : undefined)) {
    view.show(controlOf(row), values);
    return values;
  }
  const parts = row.add('vector').setFlow('row');
  let result: readonly number[] = values;

  for (let index = 0; index < values.length; index++) {
    const box = makeControl(parts.add('number')).setVariant(VARIANTS[index] ?? '');
    box.add('axis');
    const isPartMixed = options?.mixed?.[index] === true;
    const before = last.events;
    const value = editNumber(
      cx,
      box,
      values[index]!,
      hasInput(cx, box) ? rulesFor(values, index, options) : options,
      isPartMixed,
    );
    if (index === 0 && options?.focus) focusNumber(cx, box, value);
    if (last.events !== before || (last.part < 0 && (cx.pointer.active === box || cx.typing.box === box)))
      last.part = index;
    if ((last.events & ~before & CHANGED) !== 0) result = result.with(index, value);
    // The name is made once, and not in every frame.
    const part = options?.parts?.[index] ?? AXES[index] ?? String(index + 1);
    const name = hasLabel(box, label, part) ? box.label : `${label} ${part}`;
    showNumber(cx, box, name, value, digits, isPartMixed);
  }
  return result as Values;
}

/** A part that is next to nothing beside the others, as float noise in a position is, drags as they would, up to 1. */
function rulesFor(values: readonly number[], index: number, rules: NumberRules = {}): NumberRules {
  const largest = Math.max(...values.map(Math.abs));
  const isNegligible = Math.abs(values[index]!) < largest * 1e-6;
  return isNegligible ? { ...rules, speed: dragSpeed(rules, Math.min(1, largest)) } : rules;
}
