import { Bounds } from '../paint/bounds.js';
import type { Point } from '../paint/rect.js';
import type { Box } from './box.js';
import type { Context } from './context.js';
import { pressTarget } from './layers.js';
import type { InspectedItem } from './surface.js';

/** Fractions of a box at which a press is tried, the middle first. */
const TRIES = [0.5, 0.25, 0.75, 0.08, 0.92];

/** The boxes on screen that have a role, back to front. */
export function describedBoxes(cx: Context): Box[] {
  return cx.layers.roots.flatMap(({ shown }) => [...new Set(shown)].filter(({ role }) => role !== undefined));
}

/** A box as screen readers and tests see it, in CSS pixels of the overlay. */
export function inspectBox(cx: Context, box: Box): InspectedItem {
  const { role = '', label, value, x, y, width, height } = box;
  const item: InspectedItem = { role, label, value, rect: { x, y, width, height }, point: pressPoint(cx, box) };
  if (box.isDisabled) item.disabled = true;
  if (cx.focus.box === box) item.focused = true;
  return item;
}

/** The middle of what shows of the box, or another spot if something covers that. A window is held by its title. */
function pressPoint(cx: Context, box: Box): Point {
  const target = box.tag === 'window' ? (box.children[0] ?? box) : box;
  const { left, top, right, bottom } = new Bounds().copy(target.bounds).intersect(target.clip);
  const { pixelRatio } = cx.resources;
  const at = (across: number, down: number): Point => ({
    x: (left + (right - left) * across) / pixelRatio,
    y: (top + (bottom - top) * down) / pixelRatio,
  });
  for (const down of TRIES) {
    for (const across of TRIES) {
      const point = at(across, down);
      const hit = cx.layers.boxAt(point.x, point.y);
      if (target.takesPresses && !target.isDisabled ? pressTarget(hit) === target : hit?.isWithin(target)) return point;
    }
  }
  return at(0.5, 0.5);
}
