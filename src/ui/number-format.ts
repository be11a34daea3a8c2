import type { DrawList } from '../paint/draw-list.js';
import { isPlain } from '../paint/font.js';
import { ellipsize } from '../paint/text-fit.js';
import type { Box } from './box.js';

/** A number that is smaller than this is taken for the rounding noise of a zero, such as `Math.cos(Math.PI / 2)`. */
export const NOISE = 1e-12;
const MAX_DECIMALS = 10;
const POWERS_OF_TEN = Array.from({ length: MAX_DECIMALS + 1 }, (_, power) => 10 ** power);
/** Under this size, a number shows three significant digits, however many decimals that takes. */
const SMALL = 0.1;

/** How many decimals a number has, such as 2 for 0.25. */
export function decimalsOf(value: number): number {
  let decimals = 0;
  for (let scaled = Math.abs(value); decimals < MAX_DECIMALS; scaled *= 10, decimals++) {
    if (Math.abs(scaled - Math.round(scaled)) <= 1e-9 * scaled) break;
  }
  return decimals;
}

/** The power of ten at or below a size. */
export function decadeOf(size: number): number {
  return Number(`1e${Math.floor(Math.log10(size) + 1e-9)}`);
}

/** `decimals` below zero means at most so many, with no trailing zeros. Only zero and noise are written as zero. */
export function formatNumber(value: number, decimals: number): string {
  if (!Number.isFinite(value)) return value === Infinity ? '∞' : value === -Infinity ? '-∞' : String(value);
  const size = Math.abs(value);
  if (size < NOISE) return (0).toFixed(Math.max(0, decimals));
  const fixed = value.toFixed(Math.abs(decimals));
  if (size >= 1e15 || (size >= 1e9 && Number(value.toPrecision(3)) === value)) return withDigits(value, 3);
  if (Number(fixed) === 0 || (decimals < 0 && size < SMALL)) return withDigits(value, 3);
  return decimals < 0 ? String(Number(fixed)) : fixed;
}

/** The text that typing starts from. It has all the digits of a number that was typed, and fewer of a computed one. */
export function formatForTyping(value: number): string {
  const isExact = Number.isInteger(value) || Number(value.toPrecision(14)) === value;
  const rounded = isExact ? value : Number(Math.abs(value) >= 1e6 ? value.toFixed(4) : value.toPrecision(10));
  return String(rounded);
}

/** Paints a number as the box's text. Where that is too wide it shows fewer digits, and at last an ellipsis. */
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

  // Everyday numbers go straight to glyphs, because their strings would be most of a changing frame's garbage.
  let places = Math.abs(decimals);
  const scaled = Math.abs(value) * POWERS_OF_TEN[places]!;
  if (scaled < 1e9 && (value === 0 || (scaled >= 1 && (decimals >= 0 || Math.abs(value) >= SMALL))) && isPlain(unit)) {
    let units = Math.round(scaled) | 0;
    for (; decimals < 0 && places > 0 && units % 10 === 0; places--) units = (units / 10) | 0;
    if (painter.shapedText(style, font.shapeNumber(value < 0 ? -units | 0 : units, places, unit), left, room, height))
      return;
  }
  let text = formatNumber(value, decimals);
  if (painter.shapedText(style, font.shape(text + unit), left, room, height)) return;
  for (text of shorterTexts(value, Math.abs(decimals))) {
    if (painter.shapedText(style, font.shape(text + unit), left, room, height)) return;
  }
  painter.shapedText(style, font.shape(ellipsize(font, text + unit, room)), left, room, height);
}

/** Ways to write a number in less room, the most exact first. */
function shorterTexts(value: number, decimals: number): string[] {
  const size = Math.abs(value);
  if (!(size >= NOISE && size < Infinity)) return [formatNumber(value, 0)];
  const texts: string[] = [];
  for (let fewer = decimals - 1; fewer >= (size < 1 ? 1 : 0) && size >= SMALL; fewer--)
    texts.push(value.toFixed(fewer));
  if (size < 1 || size >= 1e4) for (const digits of [3, 2, 1]) texts.push(withDigits(value, digits).replace('+', ''));
  return texts;
}

/** Rounded to so many significant digits, with an exponent if it is very small or large. */
function withDigits(value: number, digits: number): string {
  const rounded = Number(value.toPrecision(digits));
  return Math.abs(rounded) < 1e-3 || Math.abs(rounded) >= 1e4 ? rounded.toExponential() : String(rounded);
}
