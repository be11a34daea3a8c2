import { clamp } from '../paint/rect.js';
import { decadeOf, NOISE } from './number-format.js';

/** The limits of a number. They apply to what the user enters, and never change a value on their own. */
export interface NumberRules {
  min?: number;
  max?: number;
  /** Values are multiples of this, counted from `min`. */
  step?: number;
  /** The change for each pixel dragged. Shift makes it ten times that, and Alt a tenth. */
  speed?: number;
  /** Shown after the number. */
  unit?: string;
}

/** A number that the user entered, brought within the rules. Limits that are the wrong way round are swapped. */
export function constrain(value: number, { min = NaN, max = NaN, step = 0 }: NumberRules): number {
  const low = max < min ? max : Number.isFinite(min) ? min : -Number.MAX_VALUE;
  const high = max < min ? min : Number.isFinite(max) ? max : Number.MAX_VALUE;
  const stepped = step > 0 && step < Infinity ? snap(value, step, Math.abs(low) < Number.MAX_VALUE ? low : 0) : value;
  return clamp(clamp(stepped, low, high), -Number.MAX_VALUE, Number.MAX_VALUE) + 0;
}

/** The nearest multiple of `step` from `origin`, with no float noise and no -0. */
export function snap(value: number, step: number, origin = 0): number {
  const snapped = addDecimals(origin, Math.round((value - origin) / step) * step);
  return Number.isFinite(snapped) ? snapped : value;
}

/** The change for each pixel dragged. Unless the rules give one, ten pixels change a value by a part of its own size. */
export function dragSpeed({ speed = 0, step = 0, min = NaN, max = NaN }: NumberRules, value: number): number {
  if (speed > 0 && speed < Infinity) return speed;
  if (step > 0 && step < Infinity) return step / 4;
  const size = Math.abs(value);
  const bySize = size < NOISE ? 0.01 : decadeOf(size) / (size < 1 ? 10 : 100);
  const range = Math.abs(max - min);
  return range > 0 ? Math.min(bySize, range / 200) : bySize;
}

/** The value after so many presses of an arrow key. Without a step in the rules, a press is ten pixels at `speed`. */
export function stepBy(from: number, steps: number, rules: NumberRules, speed: number): number {
  const { step = 0 } = rules;
  const change =
    step > 0 && step < Infinity ? step * Math.sign(steps) * Math.ceil(Math.abs(steps)) : decadeOf(speed) * 10 * steps;
  return constrain(addDecimals(from, change), rules);
}

/** The sum, rounded to the fifteen digits that the larger part has, so that 1.0001 - 1 is 0.0001. */
function addDecimals(a: number, b: number): number {
  const decimals = 14 - Math.floor(Math.log10(Math.max(Math.abs(a), Math.abs(b))));
  return (decimals >= 0 && decimals <= 100 ? Number((a + b).toFixed(decimals)) : a + b) + 0;
}
