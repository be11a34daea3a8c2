import type { DrawList } from '../paint/draw-list.js';
import type { Box, Graphic } from '../ui/box.js';
import type { Context } from '../ui/context.js';
import { fieldRow, keepControls, type MixedOptions, type RowView } from '../ui/field-row.js';
import { isTracking, makeControl, pressEvents } from '../ui/interaction.js';
import { CHANGED } from '../ui/last-widget.js';
import { constrain, type NumberRules } from '../ui/number-rules.js';
import { editNumber, NumberView, showNumber } from './number.js';

/** `min`, `max` and `step` are radians, like the value. */
export interface AngleOptions extends MixedOptions, Pick<NumberRules, 'min' | 'max' | 'step'> {}

const DEGREES = 180 / Math.PI;
const rules: NumberRules = { unit: '°', speed: 1 };
const DIGITS = new NumberView(-2, '°');
const DIAL: Graphic = { paint: paintDial };
const VIEW: RowView<number> = {};

/** A dial, and a field in degrees beside it. */
export function angle(cx: Context, label: string, radians: number, options?: AngleOptions): number {
  const { pointer, last } = cx;
  const row = fieldRow(cx, label, options);
  if (keepControls(row, VIEW, radians, options)) return radians;
  const dial = row.add('dial');
  const digits = makeControl(row.add('number'));
  dial.takesPresses = dial.capturesTouch = true;
  rules.min = toDegrees(options?.min);
  rules.max = toDegrees(options?.max);
  rules.step = toDegrees(options?.step);

  const given = radians * DEGREES;
  let degrees = editNumber(cx, digits, given, rules, options?.mixed === true);
  if (isTracking(cx, dial)) {
    const from = Number.isFinite(given) ? given : 0;
    const towards = Math.atan2(dial.y + dial.height / 2 - pointer.y, pointer.x - dial.x - dial.width / 2) * DEGREES;
    // Take the short way from the old angle, so that whole turns add up.
    degrees = constrain(Math.round(towards + Math.round((from - towards) / 360) * 360), rules);
    if (Math.abs(degrees - given) > 1e-9 || !Number.isFinite(given)) last.events |= CHANGED;
  }
  if (pointer.active === dial) {
    last.events |= pressEvents(cx);
  }

  let result = last.changed ? degrees / DEGREES : radians;
  if (last.began) row.state(createState).before = radians;
  if (last.cancelled) result = row.state(createState).before;
  if (Object.is(result, radians) && options?.mixed !== true) last.events &= ~CHANGED;
  else if (last.cancelled) last.events |= CHANGED;
  dial.describe('slider', label, result).setGraphic(DIAL, result);
  showNumber(cx, digits, label, result * DEGREES, DIGITS, options?.mixed === true);
  return result;
}

function createState(): { before: number } {
  return { before: 0 };
}

function toDegrees(radians: number | undefined): number | undefined {
  return radians === undefined ? undefined : Number((radians * DEGREES).toPrecision(12));
}

function paintDial(painter: DrawList, { width, height, style }: Box, radians: number): void {
  const reach = Math.min(width, height) / 2 - 3.5;
  painter.line(
    width / 2,
    height / 2,
    width / 2 + Math.cos(radians) * reach,
    height / 2 - Math.sin(radians) * reach,
    style.color,
    2,
  );
}
