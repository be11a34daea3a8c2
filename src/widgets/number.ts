import { clamp } from '../paint/rect.js';
import type { Box } from '../ui/box.js';
import type { Context } from '../ui/context.js';
import { BEGAN, CANCELLED, CHANGED, COMMITTED, EDITED, SUBMITTED } from '../ui/last.js';
import { arrowSteps, fieldRow, isEngaged, makeControl, MIXED_TEXT, type MixedOptions } from './behaviours.js';
import { evaluate } from './expression.js';
import { decadeOf, decimalsOf, paintNumber, snap } from './number-format.js';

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

/** What `ui.number` takes. */
export interface NumberOptions extends MixedOptions, NumberRules {}

const NO_RULES: NumberRules = {};
const STARTS_TYPING = /^[\d.,+\-(]$/;

export function number(cx: Context, label: string, value: number, options?: NumberOptions): number {
  const box = makeControl(fieldRow(cx, label, options).add('number'));
  const result = editNumber(cx, box, value, options, options?.mixed === true);
  showNumber(cx, box, label, result, options, options?.mixed === true);
  return result;
}

export function showNumber(
  cx: Context,
  box: Box,
  label: string,
  value: number,
  rules = NO_RULES,
  isMixed = false,
  decimals = decimalsFor(rules),
): void {
  const isTyping = cx.typing.box === box && cx.typing.outcome === undefined;
  box.setChecked(isTyping).describe('spinbutton', label, isMixed ? 'mixed' : value);
  box.setText(isMixed && !isTyping ? MIXED_TEXT : '');
  box.paint(isTyping || isMixed ? undefined : paintNumber, value, decimals, rules.unit ?? '');
}

function decimalsFor({ step }: NumberRules): number {
  return step !== undefined && step > 0 ? -decimalsOf(step) : -3;
}

/** A number that the user entered, brought within the rules. Limits that are the wrong way round are swapped. */
export function constrain(value: number, { min = NaN, max = NaN, step = 0 }: NumberRules): number {
  const low = max < min ? max : Number.isFinite(min) ? min : -Number.MAX_VALUE;
  const high = max < min ? min : Number.isFinite(max) ? max : Number.MAX_VALUE;
  const stepped = step > 0 && step < Infinity ? snap(value, step, Math.abs(low) < Number.MAX_VALUE ? low : 0) : value;
  return clamp(clamp(stepped, low, high), -Number.MAX_VALUE, Number.MAX_VALUE) + 0;
}

/** Drag to change, click to type, arrows to step. Adds what happened to `cx.last`. */
export function editNumber(cx: Context, box: Box, value: number, rules = NO_RULES, isMixed = false): number {
  if (!isEngaged(cx, box)) return value;
  const { pointer, focus, last } = cx;
  const start = Number.isFinite(value) ? value : 0;
  let result = value;

  if (cx.typing.box === box) return takeTyped(cx, box, value, rules, isMixed);
  if (pointer.active === box && (pointer.dragged || pointer.cancelled)) {
    result = drag(cx, box, value, rules);
  } else if (pointer.clicked(box) || focus.arrivedAt === box || focus.takeFor(box, 'Enter', ' ')) {
    startTyping(cx, box, value, isMixed);
  } else if (focus.key && STARTS_TYPING.test(focus.key.key)) {
    const key = focus.takeFor(box, focus.key.key)?.key;
    if (key !== undefined) startTyping(cx, box, value, isMixed, key);
  } else {
    const steps = arrowSteps(cx, box);
    if (steps !== 0) result = stepped(start, steps, rules);
    if (!Object.is(result, value)) last.events |= EDITED;
  }
  if (!Object.is(result, value)) last.events |= CHANGED;
  return result;
}

export function startTyping(cx: Context, box: Box, value: number, isMixed: boolean, firstKey?: string): void {
  const text = isMixed ? '' : String(Number.isInteger(value) ? value : Number(Number(value).toPrecision(10)));
  cx.typing.start(box, text);
  cx.typing.text = firstKey ?? text;
  cx.last.events |= BEGAN;
}

function speedOf({ speed = 0, step = 0, min = NaN, max = NaN }: NumberRules, value: number): number {
  const range = Math.abs(max - min);
  if (speed > 0 && speed < Infinity) return speed;
  if (step > 0 && step < Infinity) return step / 4;
  const bySize = Math.max(0.01, decadeOf(Math.abs(value) + 1) / 100);
  return range > 0 ? Math.min(bySize, range / 200) : bySize;
}

function stepped(from: number, steps: number, rules: NumberRules): number {
  const { step = 0 } = rules;
  const change =
    step > 0 && step < Infinity
      ? step * Math.sign(steps) * Math.ceil(Math.abs(steps))
      : decadeOf(speedOf(rules, from)) * 10 * steps;
  return constrain(Number((from + change).toFixed(12)), rules);
}

function drag(cx: Context, box: Box, value: number, rules: NumberRules): number {
  const { pointer, last } = cx;
  const state = box.state(() => ({ isDragging: false, before: 0, exact: 0, speed: 0, shown: 0 }));
  if (pointer.cancelled) {
    if (!state.isDragging) return value;
    state.isDragging = false;
    last.events |= CANCELLED;
    return state.before;
  }
  const moved = state.isDragging ? pointer.deltaX : pointer.x - pointer.pressX;
  if (!state.isDragging) {
    const exact = Number.isFinite(value) ? value : 0;
    Object.assign(state, {
      isDragging: true,
      before: value,
      exact,
      speed: speedOf(rules, exact),
      shown: constrain(exact, rules),
    });
    last.events |= BEGAN;
  }
  if (moved !== 0) {
    const speed = state.speed * (pointer.shift ? 10 : pointer.alt ? 0.1 : 1);
    state.exact = constrain(state.exact + moved * speed, { min: rules.min, max: rules.max });
    state.shown = constrain(snap(state.exact, decadeOf(speed)), rules);
  }
  cx.cursor = 'ew-resize';
  state.isDragging = !pointer.released;
  if (pointer.released) last.events |= COMMITTED;
  return state.shown;
}

function takeTyped(cx: Context, box: Box, value: number, rules: NumberRules, isMixed: boolean): number {
  const { typing, last } = cx;
  const { outcome, text } = typing;
  const { unit = '' } = rules;
  const read = (): number | undefined => evaluate(unit.trim() ? text.replaceAll(unit.trim(), '') : text);
  if (outcome === undefined) {
    const steps = arrowSteps(cx, box);
    if (steps !== 0) typing.text = String(stepped(read() ?? 0, steps, rules));
    return value;
  }

  const isUntouched = outcome === 'cancel' || text === typing.original;
  const typed = isUntouched ? undefined : read();
  if (outcome === 'submit') last.events |= SUBMITTED;
  if (typed === undefined) {
    if (!isUntouched)
      cx.toasts.add(`“${text.slice(0, 40)}” is not a number`, {
        tone: 'warning',
        detail: `${box.label} keeps its value.`,
      });
    last.events |= CANCELLED;
    return value;
  }
  const result = constrain(typed, rules);
  last.events |= COMMITTED | (isMixed || !Object.is(result, value) ? CHANGED : 0);
  return result;
}
