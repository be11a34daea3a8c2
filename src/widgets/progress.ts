import type { DrawList } from '../paint/draw-list.js';
import type { Box } from '../ui/box.js';
import type { Context } from '../ui/context.js';
import { fieldRow, type ValueOptions } from './behaviours.js';

/** What `ui.progress` takes. */
export interface ProgressOptions extends ValueOptions {
  /** Shown in place of the percentage. */
  text?: string;
}

export function progress(cx: Context, label: string, fraction: number, options?: ProgressOptions): void {
  const done = fraction > 0 ? Math.min(1, fraction) : 0;
  const box = fieldRow(cx, label, options).add('progress');
  box.describe('progressbar', label, done).paint(paintProgress, done, options?.text);
}

function paintProgress(painter: DrawList, box: Box, done: number, text: string | undefined): void {
  const { width, height, style } = box;
  painter.rect(0, 0, width * done, height, box.part('fill').background, style.borderRadius);
  painter.text(text ?? `${Math.round(done * 100)}%`, width / 2, height / 2, style.color, 'center');
}
