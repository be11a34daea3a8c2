import type { DrawList } from '../paint/draw-list.js';
import type { Box, Graphic } from '../ui/box.js';
import type { Context } from '../ui/context.js';
import { evaluate } from '../ui/expression.js';
import { controlOf, fieldRow, keepControls, MIXED_TEXT, type MixedOptions, type RowView } from '../ui/field-row.js';
import { arrowSteps, hasInput, isTypingIn, makeControl } from '../ui/interaction.js';
import { BEGAN, CANCELLED, CHANGED, COMMITTED, EDITED, SUBMITTED } from '../ui/last-widget.js';
import { decadeOf, decimalsOf, formatForTyping, paintNumber } from '../ui/number-format.js';
import { constrain, dragSpeed, snap, stepBy, type NumberRules } from '../ui/number-rules.js';

/** What `ui.number` takes. */
export interface NumberOptions extends MixedOptions, NumberRules {
  /** Starts typing in it, unless that is under way. */
  focus?: boolean;
}

interface DragState {
  isDragging: boolean;
  before: number;
  /** Where the drag has got to, and the same once it is rounded. */
  exact: number;
  shown: number;
  speed: number;
  lastNonZero: number;
}

const NO_RULES: NumberRules = {};
const STARTS_TYPING = /^[\d.,+\-(]$/;

/** How a number field writes its value. */
export class NumberView implements Graphic, RowView<number> {
  /** `decimals` below zero means at most so many. */
  constructor(
    readonly decimals: number,
    readonly unit = '',
  ) {}

  paint(painter: DrawList, box: Box, value: number): void {
    paintNumber(painter, box, value, this.decimals, this.unit);
  }

  update(row: Box, value: number): void {
    controlOf(row).setGraphic(this, value).value = value;
  }
}

const DEFAULT_VIEW = new NumberView(-3);

/** A number to drag or type. */
export function number(cx: Context, label: string, value: number, options?: NumberOptions): number {
  const row = fieldRow(cx, label, options);
  const view = numberView(options, row.rowView);
  if (!options?.focus && keepControls(row, view, value, options)) return value;
  const box = makeControl(row.add('number'));
  const result = editNumber(cx, box, value, options, options?.mixed === true);
  if (options?.focus) focusNumber(cx, box, result);
  showNumber(cx, box, label, result, view, options?.mixed === true);
  return result;
}

/** The view for a field with these rules. It is `last`, the field's view so far, if that still suits. */
export function numberView({ step = 0, unit = '' } = NO_RULES, last: object | undefined): NumberView {
  const decimals = step > 0 ? -decimalsOf(step) : DEFAULT_VIEW.decimals;
  const view = last instanceof NumberView ? last : DEFAULT_VIEW;
  return view.decimals === decimals && view.unit === unit ? view : new NumberView(decimals, unit);
}

/** Describes and paints a number field. */
export function showNumber(
  cx: Context,
  box: Box,
  label: string,
  value: number,
  view: NumberView,
  isMixed: boolean,
): void {
  const isTyping = isTypingIn(cx, box);
  box.setChecked(isTyping).describe('spinbutton', label, isMixed ? 'mixed' : value);
  box.setText(isMixed && !isTyping ? MIXED_TEXT : '');
  box.setGraphic(isTyping || isMixed ? undefined : view, value);
}

/** Drag to change, click to type, arrows to step. Adds what happened to `cx.last`. */
export function editNumber(cx: Context, box: Box, value: number, rules = NO_RULES, isMixed = false): number {
  if (!hasInput(cx, box)) return value;
  const { pointer, focus, last } = cx;
  const start = Number.isFinite(value) ? value : 0;
  let result = value;

  if (cx.typing.box === box) return takeTyped(cx, box, value, rules, isMixed);
  if (pointer.active === box && (pointer.dragged || pointer.cancelled)) {
    result = drag(cx, box, value, rules);
  } else if (pointer.clicked(box) || focus.tabbedTo === box || focus.takeFor(box, 'Enter', ' ')) {
    startTyping(cx, box, value, isMixed);
  } else if (focus.key && STARTS_TYPING.test(focus.key.key)) {
    const key = focus.takeFor(box, focus.key.key)?.key;
    if (key !== undefined) startTyping(cx, box, value, isMixed, key);
  } else {
    const steps = arrowSteps(cx, box);
    if (steps !== 0) result = stepBy(start, steps, rules, speedOf(box, start, rules));
    if (!Object.is(result, value)) last.events |= EDITED;
  }
  if (!Object.is(result, value)) last.events |= CHANGED;
  return result;
}

/** Lays the text input over a number field, holding its value or the key that began the typing. */
export function startTyping(cx: Context, box: Box, value: number, isMixed: boolean, firstKey?: string): void {
  const text = isMixed ? '' : formatForTyping(Number(value));
  cx.typing.start(box, text);
  cx.typing.text = firstKey ?? text;
  cx.last.events |= BEGAN;
}

/** Gives a number field the keyboard, with its value selected. */
export function focusNumber(cx: Context, box: Box, value: number): void {
  if (cx.typing.box === box || box.isDisabled) return;
  startTyping(cx, box, value, false);
  cx.focus.set(box, cx.focus.isVisible);
}

/** A field that was brought to zero keeps the speed that it had, so that a tiny value can be brought back. */
function speedOf(box: Box, value: number, rules: NumberRules): number {
  const state = box.state(createState);
  if (value !== 0) state.lastNonZero = value;
  return dragSpeed(rules, Math.abs(state.lastNonZero) < 1 || value !== 0 ? state.lastNonZero : 0);
}

function createState(): DragState {
  return { isDragging: false, before: 0, exact: 0, speed: 0, shown: 0, lastNonZero: 0 };
}

function drag(cx: Context, box: Box, value: number, rules: NumberRules): number {
  const { pointer, last } = cx;
  const state = box.state(createState);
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
      speed: speedOf(box, exact, rules),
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
    if (steps === 0) return value;
    const from = read() ?? 0;
    typing.text = String(stepBy(from, steps, rules, speedOf(box, from, rules)));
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
