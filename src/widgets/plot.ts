import type { DrawList } from '../paint/draw-list.js';
import { clamp } from '../paint/rect.js';
import type { Box, Graphic } from '../ui/box.js';
import type { Context } from '../ui/context.js';
import { fieldRow, type ValueOptions } from '../ui/field-row.js';
import { formatNumber } from '../ui/number-format.js';

/** What `ui.plot` and `ui.histogram` take. */
export interface PlotOptions extends ValueOptions {
  /** The value at the bottom edge. The default is the lowest value, and for a histogram at most zero. */
  min?: number;
  /** The value at the top edge. The default is the highest value. */
  max?: number;
  /** The index of the oldest value, if the values are a ring buffer. */
  offset?: number;
  /** Shown after the number. */
  unit?: string;
}

/** The values as they were when last painted, oldest first, since the caller changes its array in place. */
class Series implements Graphic {
  values = new Float64Array(0);
  low = 0;
  high = 1;
  unit = '';

  /** Says whether anything changed. */
  read(source: ArrayLike<number>, options: PlotOptions | undefined, floor: number): boolean {
    const { length } = source;
    let changed = length !== this.values.length;
    if (changed) this.values = new Float64Array(length);
    const { values } = this;
    const offset = ((((options?.offset ?? 0) % length) + length) % length) | 0;
    let low = floor;
    let high = -Infinity;
    for (let index = 0; index < length; index++) {
      const value = source[(index + offset) % length]!;
      changed ||= !Object.is(value, values[index]);
      values[index] = value;
      if (!Number.isFinite(value)) continue;
      if (value < low) low = value;
      if (value > high) high = value;
    }
    if (Number.isFinite(options?.min)) low = options!.min!;
    if (Number.isFinite(options?.max)) high = options!.max!;
    changed ||= low !== this.low || high !== this.high || (options?.unit ?? '') !== this.unit;
    this.low = low;
    this.high = high;
    this.unit = options?.unit ?? '';
    return changed;
  }

  /** `pointed` is the index of the value under the pointer, or -1. */
  paint(painter: DrawList, box: Box, pointed: number): void {
    paintSeries(painter, box, this, pointed);
  }

  /** From 0 at the bottom to 1 at the top; NaN for a value that cannot be shown. */
  heightAt(index: number): number {
    const value = this.values[index]!;
    return !Number.isFinite(value)
      ? NaN
      : this.high === this.low
        ? 0.5
        : clamp((value - this.low) / (this.high - this.low), 0, 1);
  }

  /** The one furthest from the middle among those that fall on one column, so that no spike is lost. */
  peak(from: number, to: number): number {
    let peak = this.heightAt(from);
    for (let index = from + 1; index < to; index++) {
      const height = this.heightAt(index);
      if (Math.abs(height - 0.5) > Math.abs(peak - 0.5) || Number.isNaN(peak)) peak = height;
    }
    return peak;
  }
}

const INSET = 3;

/** Values as a line, or as bars. */
export function plot(
  cx: Context,
  kind: 'plot' | 'histogram',
  label: string,
  values: ArrayLike<number>,
  options?: PlotOptions,
): void {
  const box = fieldRow(cx, label, options, 'tall')
    .add(kind)
    .setVariant(options?.height === undefined ? '' : 'sized');
  const series = box.graphic instanceof Series ? box.graphic : new Series();
  if (series.read(values, options, kind === 'histogram' ? 0 : Infinity)) box.repaint();
  const across = clamp((cx.pointer.x - box.x - INSET) / (box.width - INSET * 2), 0, 1);
  const pointed = cx.pointer.over === box ? Math.min(values.length - 1, Math.floor(across * values.length)) : -1;
  box.describe('img', label, series.values.at(-1)).setGraphic(series, pointed);
}

function paintSeries(painter: DrawList, box: Box, series: Series, pointed: number): void {
  const { length } = series.values;
  const width = box.width - INSET * 2;
  const height = box.height - INSET * 2;
  const bottom = INSET + height;
  const { color, background } = box.part('series');
  const isLine = box.tag === 'plot';
  const columns = Math.min(length, Math.floor(width / 2));
  const pitch = width / (isLine ? Math.max(1, columns - 1) : columns);
  let before = NaN;

  for (let column = 0; column < columns; column++) {
    const y =
      bottom -
      series.peak(Math.floor((column * length) / columns), Math.floor(((column + 1) * length) / columns)) * height;
    const x = INSET + column * pitch;
    if (!isLine) painter.rect(x, y, pitch - (pitch > 3 ? 1 : 0), bottom - y, color, pitch > 5 ? 1 : 0);
    else if (column > 0) {
      area[0] = area[6] = x - pitch;
      area[2] = area[4] = x;
      area[1] = before;
      area[3] = y;
      area[5] = area[7] = bottom;
      painter.polygon(area, background);
      painter.line(x - pitch, before, x, y, color, 1.25);
    }
    before = y;
  }
  if (length === 0 || (!isLine && pointed < 0)) return;
  if (pointed >= 0) painter.rect(INSET + ((pointed + 0.5) / length) * width, INSET, 1, height, box.style.color);
  painter.text(
    formatNumber(series.values.at(pointed)!, -2) + series.unit,
    box.width - INSET * 2,
    INSET + 7,
    box.style.color,
    'right',
  );
}

/** The corners under one stretch of the line. */
const area = new Float64Array(8);
