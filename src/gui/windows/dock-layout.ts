import { clamp, type Rect } from '../../paint/rect.js';
import { EDGES, type Arrangement, type Edge, type WindowState } from './arrangement.js';

/** The user cannot make a window smaller than this, in CSS pixels. */
export const MIN_WINDOW_SIZE = { width: 120, height: 60 } as const;
/** No dock takes more of the screen, so that two never meet and some of the game always shows. */
const MAX_DOCK_SHARE = 0.45;

/** Where the docked windows are, and what they leave of the screen. */
export interface DockLayout {
  readonly rects: ReadonlyMap<WindowState, Rect>;
  readonly free: Rect;
}

/** Whether the windows at this edge are stacked from top to bottom. */
export function isVertical(edge: Edge): boolean {
  return edge === 'left' || edge === 'right';
}

/** Shares out `area` among those of `states` that are docked. A collapsed window is `titleHeight` high. */
export function layOutDocks(
  states: readonly WindowState[],
  sizes: Arrangement['dockSizes'],
  area: Rect,
  gap: number,
  titleHeight: number,
): DockLayout {
  const rects = new Map<WindowState, Rect>();
  const free = { x: area.x + gap, y: area.y + gap, width: area.width - gap * 2, height: area.height - gap * 2 };

  for (const edge of EDGES) {
    const docked = states.filter(({ dock }) => dock === edge);
    if (docked.length === 0) continue;
    const vertical = isVertical(edge);
    const [along, length, across, depth] = vertical
      ? (['y', 'height', 'x', 'width'] as const)
      : (['x', 'width', 'y', 'height'] as const);
    const isCollapsed = !vertical && docked.every(({ collapsed }) => collapsed);
    const wanted = Math.max(
      MIN_WINDOW_SIZE[depth],
      sizes[edge] ?? (vertical ? docked[0]!.width : (docked[0]!.height ?? 180)),
    );
    const size = isCollapsed ? titleHeight : clamp(wanted, 0, area[depth] * MAX_DOCK_SHARE);
    const isFar = edge === 'right' || edge === 'bottom';

    const stretches = docked.filter(({ collapsed }) => !vertical || !collapsed);
    const room = free[length] - gap * (docked.length - 1) - titleHeight * (docked.length - stretches.length);
    const perShare = Math.max(0, room) / stretches.reduce((sum, { share }) => sum + share, 0);
    let at = free[along];
    for (const state of docked) {
      const rect = { ...free, [along]: at, [depth]: size };
      rect[length] = stretches.includes(state) ? state.share * perShare : titleHeight;
      if (isFar) rect[across] += free[depth] - size;
      rects.set(state, rect);
      at += rect[length] + gap;
    }
    if (!isFar) free[across] += size + gap;
    free[depth] -= size + gap;
  }
  return { rects, free };
}
