import type { DrawList } from '../paint/draw-list.js';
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

  update(row: Box, done: number): void {
    controlOf(row).setGraphic(this, done).value = done;
  }

  paint(painter: DrawList, box: Box, done: number): void {
    const { width, height, style } = box;
    painter.rect(0, 0, width * done, height, box.part('fill').background, style.borderRadius);
    painter.text(this.text ?? PERCENTAGES[Math.round(done * 100)]!, width / 2, height / 2, style.color, 'center');
  }
}

const PERCENTAGES = Array.from({ length: 101 }, (_, percent) => `${percent}%`);
const DEFAULT_VIEW = new ProgressView();

/** A bar that fills from 0 to 1. */
export function progress(cx: Context, label: string, fraction: number, options?: ProgressOptions): void {
  const done = fraction > 0 ? Math.min(1, fraction) : 0;
  const row = fieldRow(cx, label, options);
  let view = row.rowView instanceof ProgressView ? row.rowView : DEFAULT_VIEW;
  if (view.text !== options?.text) view = new ProgressView(options?.text);
  if (keepControls(row, view, done)) return;
  row.add('progress').describe('progressbar', label, done).setGraphic(view, done);
}
