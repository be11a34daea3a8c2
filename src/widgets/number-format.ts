import type { DrawList } from '../paint/draw-list.js';
import { ellipsize } from '../paint/text-fit.js';
import type { Box } from '../ui/box.js';

const MOST_DECIMALS = 10;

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
export function paintNumber(painter: DrawList, box: Box, value: number, decimals: number, unit: string): void {
  const { style, horizontal } = box;
  const room = box.width - horizontal.paddingStart - horizontal.paddingEnd;
  let text = formatNumber(value, decimals) + unit;
  for (let left = Math.abs(decimals) - 1; painter.measure(text) > room + 1; left--) {
    text = left < 0 ? ellipsize(box.font, text, room * painter.pixelRatio) : formatNumber(value, left) + unit;
    if (left < 0) break;
  }
  const share = style.textAlign === 'left' ? 0 : style.textAlign === 'center' ? 0.5 : 1;
  painter.text(text, horizontal.paddingStart + room * share, box.height / 2, style.color, style.textAlign);
}
