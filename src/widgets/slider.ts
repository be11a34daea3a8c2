import type { DrawList } from '../paint/draw-list.js';
import type { Box, Graphic } from '../ui/box.js';
import type { Context } from '../ui/context.js';
import { controlOf, fieldRow, keepControls, type RowView } from '../ui/field-row.js';
import { arrowSteps, hasInput, isTracking, makeControl, pressEvents } from '../ui/interaction.js';
import { CHANGED, EDITED } from '../ui/last-widget.js';
import { decadeOf, decimalsOf } from '../ui/number-format.js';
import { constrain, snap } from '../ui/number-rules.js';
import { editNumber, NumberView, showNumber, startTyping, type NumberOptions } from './number.js';

/** What `ui.slider` takes. */
export interface SliderOptions extends NumberOptions {
  /** Gives each power of ten the same length. It needs a `min` above zero. */
  log?: boolean;
}

/** The range of a slider, with bad limits put right, and how it shows a value. It is made again only for new options. */
class SliderView implements Graphic, RowView<number> {
  min = 0;
  max = 1;
  step: number | undefined = undefined;
  unit: string | undefined = undefined;
  isLog = false;
  readonly digits: NumberView;

  constructor(private readonly given: SliderOptions) {
    const { min = 0, max = 1, step = 0, log, unit } = given;
    const [from, to] = [Number.isFinite(min) ? min : 0, Number.isFinite(max) ? max : 1];
    this.min = Math.min(from, to);
    this.max = Math.max(from, to);
    this.step = step > 0 && step < Infinity ? step : undefined;
    this.unit = unit;
    this.isLog = log === true && this.min > 0;
    const decimals = this.isLog
      ? -Math.min(10, decimalsOf(decadeOf(this.min)) + 2)
      : decimalsOf(this.step ?? this.precision(0) / 10);
    this.digits = new NumberView(decimals, unit);
  }

  update(row: Box, value: number): void {
    controlOf(row, 1).setGraphic(this, value).value = value;
    this.digits.update(row, value);
  }

  paint(painter: DrawList, track: Box, value: number): void {
    const width = track.bounds.right - track.bounds.left;
    const height = track.bounds.bottom - track.bounds.top;
    const thickness = painter.snap(track.part('rail').minHeight);
    const knob = track.part('knob');
    const knobWidth = painter.snap(knob.minWidth);
    const knobHeight = painter.snap(knob.minHeight);
    const left = this.offsetOf(value, width - knobWidth);
    paintRail(painter, track);
    painter.fill(track.part('fill'), 0, (height - thickness) >> 1, left + (knobWidth >> 1), thickness);
    painter.fill(knob, left, (height - knobHeight) >> 1, knobWidth, knobHeight);
  }

  matches({ min, max, step, log, unit }: SliderOptions): boolean {
    const { given } = this;
    return (
      Object.is(min, given.min) &&
      Object.is(max, given.max) &&
      Object.is(step, given.step) &&
      log === given.log &&
      unit === given.unit
    );
  }

  /** How far along a length the value lies, in whole steps of it. */
  offsetOf(value: number, length: number): number {
    const { min, max } = this;
    const fraction = this.isLog
      ? Math.log(value / min) / Math.log(max / min)
      : (value / 2 - min / 2) / (max / 2 - min / 2);
    return fraction > 0 ? Math.round(Math.min(1, fraction) * length) | 0 : 0;
  }

  valueAt(fraction: number): number {
    const { min, max } = this;
    if (fraction <= 0 || fraction >= 1) return constrain(fraction <= 0 ? min : max, this);
    const value = this.isLog ? min * (max / min) ** fraction : min * (1 - fraction) + max * fraction;
    return constrain(this.step === undefined ? snap(value, this.precision(value)) : value, this);
  }

  /** What a value is rounded to where there is no step: fine enough for a pixel, and short in a file. */
  private precision(value: number): number {
    return decadeOf(this.isLog ? value / 100 : (this.max / 2 - this.min / 2) / 50 || 0.01);
  }
}

/** The last one that was made. Neighbours often have the same range, and then share it. */
let latestView = new SliderView({});
const NO_OPTIONS: SliderOptions = {};
/** A slider whose value is mixed has no knob. */
const RAIL_ONLY: Graphic = { paint: paintRail };

/** A track with a knob, and a number field beside it. */
export function slider(cx: Context, label: string, value: number, options = NO_OPTIONS): number {
  const row = fieldRow(cx, label, options, 'slider');
  let view = row.rowView instanceof SliderView ? row.rowView : latestView;
  if (!view.matches(options)) view = latestView = new SliderView({ ...options });
  if (keepControls(row, view, value, options)) return value;

  const isMixed = options.mixed === true;
  const track = makeControl(row.add('slider'));
  const digits = row.add('number');
  digits.takesPresses = true;
  let result = editNumber(cx, digits, value, view, isMixed);
  if (hasInput(cx, track) && cx.typing.box !== digits) result = slide(cx, track, digits, result, view, isMixed);
  track.describe('slider', label, result).setGraphic(isMixed ? RAIL_ONLY : view, result);
  showNumber(cx, digits, label, result, view.digits, isMixed);
  return result;
}

function slide(cx: Context, track: Box, digits: Box, value: number, view: SliderView, isMixed: boolean): number {
  const { pointer, focus, last } = cx;
  let result = value;
  if (pointer.active === track) {
    const state = track.state(() => ({ before: 0 }));
    if (pointer.pressed) state.before = value;
    const knob = knobSize(track);
    if (isTracking(cx, track))
      result = view.valueAt((pointer.x - track.x - knob / 2) / Math.max(1, track.width - knob));
    if (pointer.cancelled) result = state.before;
    last.events |= pressEvents(cx);
    if (!Object.is(result, value)) last.events |= CHANGED;
    return result;
  }

  const steps = arrowSteps(cx, track);
  const from = Number.isFinite(value) ? value : view.min;
  if (steps !== 0 && view.step !== undefined)
    result = constrain(from + view.step * Math.sign(steps) * Math.ceil(Math.abs(steps)), view);
  else if (steps !== 0) result = view.valueAt(view.offsetOf(from, 1e6) / 1e6 + steps / 100);
  else if (focus.takeFor(track, 'Home')) result = view.valueAt(0);
  else if (focus.takeFor(track, 'End')) result = view.valueAt(1);
  else if (focus.takeFor(track, 'Enter')) startTyping(cx, digits, value, isMixed);
  if (!Object.is(result, value)) last.events |= EDITED;
  return result;
}

function knobSize(track: Box): number {
  return track.part('knob').minWidth;
}

function paintRail(painter: DrawList, track: Box): void {
  const { left, top, right, bottom } = track.bounds;
  const rail = track.part('rail');
  const thickness = painter.snap(rail.minHeight);
  painter.fill(rail, 0, (bottom - top - thickness) >> 1, right - left, thickness);
}
