import { WHITE } from '../paint/color.js';
import { cutText, type DrawList } from '../paint/draw-list.js';
import { ellipsize } from '../paint/text-fit.js';
import type { Box, Graphic } from '../ui/box.js';
import type { Context } from '../ui/context.js';
import { controlOf, fieldRow, keepControls, type RowView, type ValueOptions } from '../ui/field-row.js';

/** What `ui.progress` takes. */
export interface ProgressOptions extends ValueOptions {
  /** Shown in place of the percentage. */
  text?: string;
}

class ProgressView implements Graphic, RowView<number> {
  constructor(readonly text?: string) {}

  update(row: Box, fraction: number): void {
    controlOf(row).setGraphic(this, fraction).value = fraction;
  }

  paint(painter: DrawList, box: Box, fraction: number): void {
    const { style, bounds, font } = box;
    const width = bounds.right - bounds.left;
    const height = bounds.bottom - bounds.top;
    bar.background = box.part('fill').background;
    bar.borderRadius = style.borderRadius;
    painter.fill(bar, 0, 0, Math.round(width * fraction) | 0, height);
    const text = this.text ?? PERCENTAGES[Math.round(fraction * 100)]!;
    if (!painter.shapedText(style, font.shape(text), 0, width, height))
      painter.shapedText(style, font.shape(ellipsize(font, text, width)), 0, width, height);
  }
}

/** The filled part has its own colour, and the corners of the whole bar. */
const bar = { background: WHITE, borderRadius: 0 };
const PERCENTAGES = Array.from({ length: 101 }, (_, percent) => `${percent}%`);
const DEFAULT_VIEW = new ProgressView();

/** A bar that fills from 0 to 1. */
export function progress(cx: Context, label: string, fraction: number, options?: ProgressOptions): void {
  const done = fraction >= 1 ? 1 : fraction > 0 ? fraction : 0;
  const row = fieldRow(cx, label, options);
  let view = row.rowView instanceof ProgressView ? row.rowView : DEFAULT_VIEW;
  const text = options?.text === undefined ? undefined : cutText(options.text);
  if (view.text !== text) view = new ProgressView(text);
  if (keepControls(row, view, done)) return;
  row.add('progress').describe('progressbar', label, done).setGraphic(view, done);
}
