import { clamp, type Rect } from '../paint/rect.js';
import { EDGES, type Arrangement, type Edge, type Frame } from './arrangement.js';

export const SMALLEST_WINDOW = { width: 120, height: 60 } as const;
/** No dock takes more of the screen, so that two never meet and some of the game always shows. */
const LARGEST_SHARE = 0.45;

/** Where the docked windows are, and what they leave of the screen. */
export interface DockLayout {
  readonly rects: ReadonlyMap<Frame, Rect>;
  readonly free: Rect;
}

export function isUpright(edge: Edge): boolean {
  return edge === 'left' || edge === 'right';
}

/** Shares out `area` among those of `frames` that are docked. A collapsed window is `titleHeight` high. */
export function layOutDocks(
  frames: readonly Frame[],
  sizes: Arrangement['dockSizes'],
  area: Rect,
  gap: number,
  titleHeight: number,
): DockLayout {
  const rects = new Map<Frame, Rect>();
  const free = { x: area.x + gap, y: area.y + gap, width: area.width - gap * 2, height: area.height - gap * 2 };

  for (const edge of EDGES) {
    const docked = frames.filter(({ dock }) => dock === edge);
    if (docked.length === 0) continue;
    const upright = isUpright(edge);
    const [along, length, across, depth] = upright
      ? (['y', 'height', 'x', 'width'] as const)
      : (['x', 'width', 'y', 'height'] as const);
    const isShut = !upright && docked.every(({ collapsed }) => collapsed);
    const wanted = Math.max(
      SMALLEST_WINDOW[depth],
      sizes[edge] ?? (upright ? docked[0]!.width : (docked[0]!.height ?? 180)),
    );
    const size = isShut ? titleHeight : clamp(wanted, 0, area[depth] * LARGEST_SHARE);
    const isFar = edge === 'right' || edge === 'bottom';

    const stretches = docked.filter(({ collapsed }) => !upright || !collapsed);
    const room = free[length] - gap * (docked.length - 1) - titleHeight * (docked.length - stretches.length);
    const perShare = Math.max(0, room) / stretches.reduce((sum, { share }) => sum + share, 0);
    let at = free[along];
    for (const frame of docked) {
      const rect = { ...free, [along]: at, [depth]: size };
      rect[length] = stretches.includes(frame) ? frame.share * perShare : titleHeight;
      if (isFar) rect[across] += free[depth] - size;
      rects.set(frame, rect);
      at += rect[length] + gap;
    }
    if (!isFar) free[across] += size + gap;
    free[depth] -= size + gap;
  }
  return { rects, free };
}
