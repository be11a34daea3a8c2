import type { DrawList } from '../paint/draw-list.js';
import type { Painter } from '../paint/painter.js';
import type { WidgetOptions } from '../ui/box-options.js';
import type { Box, Graphic } from '../ui/box.js';
import type { Context } from '../ui/context.js';
import { isActivated } from '../ui/interaction.js';
import { CLICKED } from '../ui/last-widget.js';
import type { InspectedItem } from '../ui/surface.js';

/** What `ui.canvas` takes. */
export interface CanvasOptions extends WidgetOptions {
  /** Makes it a control with this ARIA role: it takes the focus, and a finger on it does not scroll. */
  role?: string;
  /** What `overlay.inspect()` gives as its value. */
  value?: InspectedItem['value'];
}

type Paint = (painter: Painter, width: number, height: number) => void;

/** Calls the game's function. That happens after layout, so an error is kept for the panel's next frame to throw. */
class CanvasGraphic implements Graphic {
  failure: { error: unknown } | undefined;

  constructor(public draw: Paint) {}

  paint(painter: DrawList, box: Box): void {
    try {
      const { draw } = this;
      draw(painter, box.width, box.height);
      this.failure = undefined;
    } catch (error) {
      this.failure = { error };
    }
  }
}

/** Room that the game paints in each frame. */
export function canvas(cx: Context, label: string, paint: Paint, options?: CanvasOptions): void {
  const outer = cx.add('canvas', label, options);
  const role = options?.role;
  outer.takesPresses = outer.takesFocus = outer.capturesTouch = role !== undefined;
  const clicked = role !== undefined && isActivated(cx, outer);
  outer.describe(role ?? 'img', label, options?.value).clipsChildren = true;
  const box = outer.add('picture');
  const graphic = box.graphic instanceof CanvasGraphic ? box.graphic : new CanvasGraphic(paint);
  graphic.draw = paint;
  box.setGraphic(graphic).repaint();
  cx.last.set(outer, clicked ? CLICKED : 0);
  if (graphic.failure) throw graphic.failure.error;
}
