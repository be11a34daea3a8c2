import type { DrawList } from '../paint/draw-list.js';
import type { Box } from '../ui/box.js';
import type { Context } from '../ui/context.js';
import { BEGAN, CANCELLED, CHANGED, COMMITTED, EDITED } from '../ui/last.js';
import { arrowSteps, fieldRow, isEngaged, isTracking, makeControl } from './behaviours.js';
import { decadeOf, decimalsOf, snap } from './number-format.js';
import { constrain, editNumber, showNumber, startTyping, type NumberOptions } from './number.js';

/** What `ui.slider` takes. */
export interface SliderOptions extends NumberOptions {
  /** Gives each power of ten the same length. It needs a `min` above zero. */
  log?: boolean;
}

/** The range of one slider, made safe. It is worked out again only when the options change. */
class Scale {
  min = 0;
  max = 1;
  step: number | undefined = undefined;
  unit: string | undefined = undefined;
  isLog = false;
  decimals = 0;

  constructor(private readonly given: SliderOptions) {
    const { min = 0, max = 1, step = 0, log, unit } = given;
    const [from, to] = [Number.isFinite(min) ? min : 0, Number.isFinite(max) ? max : 1];
    this.min = Math.min(from, to);
    this.max = Math.max(from, to);
    this.step = step > 0 && step < Infinity ? step : undefined;
    this.unit = unit;
    this.isLog = log === true && this.min > 0;
    this.decimals = this.isLog
      ? -Math.min(10, decimalsOf(decadeOf(this.min)) + 2)
      : decimalsOf(this.step ?? this.grain(0) / 10);
  }

  suits({ min, max, step, log, unit }: SliderOptions): boolean {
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
    return constrain(this.step === undefined ? snap(value, this.grain(value)) : value, this);
  }

  /** What a value is rounded to where there is no step: fine enough for a pixel, and short in a file. */
  private grain(value: number): number {
    return decadeOf(this.isLog ? value / 100 : (this.max / 2 - this.min / 2) / 50 || 0.01);
  }
}

/** Neighbours often have the same range, and then share one. */
let latestScale = new Scale({});
const NO_OPTIONS: SliderOptions = {};

export function slider(cx: Context, label: string, value: number, options = NO_OPTIONS): number {
  const row = fieldRow(cx, label, options, 'slider');
  const isMixed = options.mixed === true;
  let scale = row.c instanceof Scale ? row.c : latestScale;
  if (!scale.suits(options)) scale = latestScale = new Scale({ ...options });
  if (row.isCalm && row.b === isMixed && row.c === scale) {
    row.keepChildren(2);
    if (!Object.is(row.a, value)) show(cx, row, value, scale, isMixed);
    return value;
  }

  const track = makeControl(row.add('slider'));
  const digits = row.add('number');
  digits.takesPresses = true;
  let result = editNumber(cx, digits, value, scale, isMixed);
  if (isEngaged(cx, track) && cx.typing.box !== digits) result = slide(cx, track, digits, result, scale, isMixed);
  show(cx, row, result, scale, isMixed);
  return result;
}

/** Puts a value in the row's last two boxes, and has the row remember it. */
function show(cx: Context, row: Box, value: number, scale: Scale, isMixed: boolean): void {
  const { children, count, label } = row;
  children[count - 2]!.describe('slider', label, value).paint(paintTrack, value, isMixed, scale);
  showNumber(cx, children[count - 1]!, label, value, scale, isMixed, scale.decimals);
  row.a = value;
  row.b = isMixed;
  row.c = scale;
}

function slide(cx: Context, track: Box, digits: Box, value: number, scale: Scale, isMixed: boolean): number {
  const { pointer, focus, last } = cx;
  let result = value;
  if (pointer.active === track) {
    const state = track.state(() => ({ before: 0 }));
    if (pointer.pressed) state.before = value;
    const knob = knobSize(track);
    if (isTracking(cx, track))
      result = scale.valueAt((pointer.x - track.x - knob / 2) / Math.max(1, track.width - knob));
    if (pointer.cancelled) result = state.before;
    last.events |=
      (pointer.pressed ? BEGAN : 0) | (pointer.released ? COMMITTED : 0) | (pointer.cancelled ? CANCELLED : 0);
    if (!Object.is(result, value)) last.events |= CHANGED;
    return result;
  }

  const steps = arrowSteps(cx, track);
  const from = Number.isFinite(value) ? value : scale.min;
  if (steps !== 0 && scale.step !== undefined)
    result = constrain(from + scale.step * Math.sign(steps) * Math.ceil(Math.abs(steps)), scale);
  else if (steps !== 0) result = scale.valueAt(scale.offsetOf(from, 1e6) / 1e6 + steps / 100);
  else if (focus.takeFor(track, 'Home')) result = scale.valueAt(0);
  else if (focus.takeFor(track, 'End')) result = scale.valueAt(1);
  else if (focus.takeFor(track, 'Enter')) startTyping(cx, digits, value, isMixed);
  if (!Object.is(result, value)) last.events |= EDITED;
  return result;
}

function knobSize(track: Box): number {
  return track.part('knob').minWidth;
}

function paintTrack(painter: DrawList, track: Box, value: number, isMixed: boolean, scale: Scale): void {
  const width = track.bounds.right - track.bounds.left;
  const height = track.bounds.bottom - track.bounds.top;
  const rail = track.part('rail');
  const thickness = painter.snap(rail.minHeight);
  painter.fill(rail, 0, (height - thickness) >> 1, width, thickness);
  if (isMixed) return;
  const knob = track.part('knob');
  const across = painter.snap(knob.minWidth);
  const down = painter.snap(knob.minHeight);
  const left = scale.offsetOf(value, width - across);
  painter.fill(track.part('fill'), 0, (height - thickness) >> 1, left + (across >> 1), thickness);
  painter.fill(knob, left, (height - down) >> 1, across, down);
}
