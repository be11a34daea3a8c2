import type { DrawList } from '../paint/draw-list.js';
import { isPlain } from '../paint/font.js';
import { ellipsize } from '../paint/text-fit.js';
import type { Box } from '../ui/box.js';

const MOST_DECIMALS = 10;
const POWERS_OF_TEN = Array.from({ length: MOST_DECIMALS + 1 }, (_, power) => 10 ** power);

/** How many decimals a number has, such as 2 for 0.25. */
export function decimalsOf(value: number): number {
  let decimals = 0;
  for (let scaled = Math.abs(value); decimals < MOST_DECIMALS; scaled *= 10, decimals++) {
    if (Math.abs(scaled - Math.round(scaled)) <= 1e-9 * scaled) break;
  }
  return decimals;
}

/** The nearest multiple of `step` from `origin`, with no float noise and no -0. */
export function snap(value: number, step: number, origin = 0): number {
  const snapped = origin + Math.round((value - origin) / step) * step;
  return Number.isFinite(snapped) ? Number(snapped.toPrecision(15)) + 0 : value;
}

/** The power of ten at or below a size. */
export function decadeOf(size: number): number {
  return Number(`1e${Math.floor(Math.log10(size) + 1e-9)}`);
}

/** `decimals` below zero means at most so many, with no trailing zeros. */
export function formatNumber(value: number, decimals: number): string {
  if (!Number.isFinite(value)) return value === Infinity ? '∞' : value === -Infinity ? '-∞' : String(value);
  const size = Math.abs(value);
  if (size >= 1e9 || (decimals < 0 && size >= 1e-9 && size < 10 ** decimals))
    return String(Number(value.toPrecision(3)).toExponential());
  const text = value.toFixed(Math.abs(decimals));
  return decimals < 0 || Number(text) === 0
    ? (Number(text) + 0).toFixed(decimals < 0 ? decimalsOf(Number(text)) : decimals)
    : text;
}

/** Paints a number as the box's text. It drops decimals before it resorts to an ellipsis. */
export function paintNumber(
  painter: DrawList,
  { style, font, bounds }: Box,
  value: number,
  decimals: number,
  unit: string,
): void {
  const left = painter.snap(style.padding[3] + style.borderWidth[3]);
  const room = bounds.right - bounds.left - left - painter.snap(style.padding[1] + style.borderWidth[1]);
  const height = bounds.bottom - bounds.top;

  // Everyday numbers go straight to glyphs. Making their strings was most of what a changing slider allocated.
  let places = Math.abs(decimals);
  const scaled = Math.abs(value) * POWERS_OF_TEN[places]!;
  if (scaled < 1e9 && (decimals >= 0 || scaled >= 1 || value === 0) && isPlain(unit)) {
    let units = Math.round(scaled) | 0;
    for (; decimals < 0 && places > 0 && units % 10 === 0; places--) units = (units / 10) | 0;
    if (painter.shaped(style, font.shapeNumber(value < 0 ? -units | 0 : units, places, unit), left, room, height))
      return;
  }
  for (let fewer = Math.abs(decimals); fewer >= 0; fewer--) {
    const text = formatNumber(value, fewer === Math.abs(decimals) ? decimals : fewer) + unit;
    if (painter.shaped(style, font.shape(fewer === 0 ? ellipsize(font, text, room) : text), left, room, height)) return;
  }
}
