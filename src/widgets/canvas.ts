import type { DrawList } from '../paint/draw-list.js';
import type { Painter } from '../paint/painter.js';
import type { WidgetOptions } from '../ui/box-options.js';
import type { Box } from '../ui/box.js';
import type { Context } from '../ui/context.js';
import { CLICKED } from '../ui/last.js';
import type { InspectedItem } from '../ui/surface.js';
import { isActivated } from './behaviours.js';

/** What `ui.canvas` takes. */
export interface CanvasOptions extends WidgetOptions {
  /** Makes it a control with this ARIA role: it takes the focus, and a finger on it does not scroll. */
  role?: string;
  /** What `overlay.inspect()` gives as its value. */
  value?: InspectedItem['value'];
}

type Paint = (painter: Painter, width: number, height: number) => void;

/** Painting comes after layout, outside the panel's function. So an error waits here to be thrown in the next frame. */
const failures = new WeakMap<Box, { error: unknown }>();

export function canvas(cx: Context, label: string, paint: Paint, options?: CanvasOptions): void {
  const frame = cx.add('canvas', label, options);
  const role = options?.role;
  frame.takesPresses = frame.takesFocus = frame.holdsTouch = role !== undefined;
  const clicked = role !== undefined && isActivated(cx, frame);
  frame.describe(role ?? 'img', label, options?.value).clipsChildren = true;
  const box = frame.add('picture').paint(paintCanvas, paint);
  box.repaint();
  cx.last.set(frame, clicked ? CLICKED : 0);

  const failure = failures.get(box);
  if (failure) throw failure.error;
}

function paintCanvas(painter: DrawList, box: Box, paint: Paint): void {
  try {
    paint(painter, box.width, box.height);
    failures.delete(box);
  } catch (error) {
    failures.set(box, { error });
  }
}
