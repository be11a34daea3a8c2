import { clamp, contains, type Rect } from '../../paint/rect.js';
import { EDGES, type Arrangement, type Edge, type WindowState } from './arrangement.js';
import type { Box } from '../../ui/box.js';
import type { Context } from '../../ui/context.js';
import { isVertical, MIN_WINDOW_SIZE } from './dock-layout.js';
import { LAYERS } from '../../ui/root.js';
import type { Placement, OpenWindow } from './placement.js';

/** What a gesture changes. */
export interface WindowHost {
  readonly arrangement: Arrangement;
  readonly placement: Placement;
  readonly windows: readonly OpenWindow[];
  /** Says that the arrangement changed. `isFinal` has it stored. */
  rearranged(isFinal: boolean): void;
  restore(serialized: string): void;
}

/** Which borders are held: -1 for the left or top one, 1 for the right or bottom one. */
interface Grip {
  readonly across: number;
  readonly down: number;
}

type Drop = { readonly rect: Rect } & (
  { readonly edge: Edge; readonly before: WindowState | undefined } | { readonly into: WindowState }
);

const CORNER_PX = 14;
/** How near an edge the pointer has to come for a window to dock. Windows are often put near the top. */
const DOCK_REACH = { left: 14, right: 14, top: 3, bottom: 14 } as const;

/** The borders of a window that a press at this point would hold. */
export function gripAt({ x: left, y: top, width, height }: Box, x: number, y: number): Grip {
  const side = (at: number, size: number): number => (at < CORNER_PX ? -1 : at > size - CORNER_PX ? 1 : 0);
  return { across: side(x - left, width), down: side(y - top, height) };
}

/** The resize cursor for the borders that are held. */
export function cursorFor({ across, down }: Grip): string {
  return across === 0 ? 'ns-resize' : down === 0 ? 'ew-resize' : across === down ? 'nwse-resize' : 'nesw-resize';
}

/** Moving, docking and resizing by the pointer. It outlives boxes, since a tab that is torn off gets a new window. */
export class Gestures {
  private current:
    { state: WindowState; start: Rect; grip: Grip | undefined; before: string; shares: readonly number[] } | undefined;

  constructor(
    private readonly cx: Context,
    private readonly desktop: WindowHost,
  ) {}

  get isActive(): boolean {
    return this.current !== undefined;
  }

  /** Starts to move a window, or just one of its tabs. */
  move(state: WindowState, box: Box, tab?: { title: string; x: number }): void {
    const before = this.desktop.arrangement.serialize();
    const moved = tab ? this.desktop.arrangement.split(state, tab.title) : state;
    const { pressX } = this.cx.pointer;
    const x = clamp(tab?.x ?? box.x, pressX - moved.width + CORNER_PX, pressX);
    if (state.dock !== undefined && !state.collapsed) moved.height ??= Math.min(box.height, 360);
    this.current = { state: moved, start: { x, y: box.y, width: 0, height: 0 }, grip: undefined, before, shares: [] };
  }

  resize(state: WindowState, box: Box): void {
    const { pressX, pressY } = this.cx.pointer;
    const { x, y, width, height } = box;
    const { arrangement } = this.desktop;
    const shares = arrangement.states.map(({ share }) => share);
    this.current = {
      state,
      start: { x, y, width, height },
      grip: gripAt(box, pressX, pressY),
      before: arrangement.serialize(),
      shares,
    };
  }

  /** Runs before the windows are declared. */
  update(): void {
    const { current, desktop } = this;
    if (!current) return;
    const { pointer } = this.cx;
    if (!pointer.down) this.current = undefined;
    if (!pointer.down && !pointer.released) return desktop.restore(current.before);

    const { state, start, grip } = current;
    const byX = pointer.x - pointer.pressX;
    const byY = pointer.y - pointer.pressY;
    if (grip) {
      this.cx.cursor = cursorFor(grip);
      if (state.dock === undefined) resizeFloating(state, start, grip, byX, byY, desktop.placement.area);
      else this.resizeDocked(state, state.dock, start, grip, byX, byY, current.shares);
    } else {
      desktop.arrangement.float(state, { x: Math.round(start.x + byX), y: Math.round(start.y + byY) });
      this.offerDrop(state);
    }
    desktop.rearranged(pointer.released);
  }

  private offerDrop(state: WindowState): void {
    const { cx } = this;
    const drop = this.dropAt(state, cx.pointer.x, cx.pointer.y);
    if (!drop) return;
    if (!cx.pointer.released) {
      const root = cx.addRoot('drop-hint', '', LAYERS.toasts, { width: drop.rect.width, height: drop.rect.height });
      root.isClickThrough = true;
      root.moveTo('at', drop.rect.x, drop.rect.y);
    } else if ('into' in drop) this.desktop.arrangement.merge(state, drop.into);
    else this.desktop.arrangement.dock(state, drop.edge, drop.before);
  }

  private dropAt(state: WindowState, x: number, y: number): Drop | undefined {
    const { area, docks, gap } = this.desktop.placement;
    const distances = { left: x, right: area.width - x, top: y - area.y, bottom: area.y + area.height - y };
    const edge = EDGES.find((each) => distances[each] < DOCK_REACH[each]);
    if (edge === undefined) {
      const under = this.desktop.windows.filter(
        ({ state: other, box }) => other !== state && box && contains(box, x, y),
      );
      const front = under.toSorted((a, b) => a.box!.root.layer - b.box!.root.layer).at(-1);
      return front && contains(front.box!.children[0]!, x, y) ? { into: front.state, rect: front.box! } : undefined;
    }

    const [along, length, across, depth] = isVertical(edge)
      ? (['y', 'height', 'x', 'width'] as const)
      : (['x', 'width', 'y', 'height'] as const);
    const at = isVertical(edge) ? y : x;
    const there = [...docks.rects].filter(([other]) => other.dock === edge && other !== state);
    const nearest = there.find(([, rect]) => at < rect[along] + rect[length] + gap) ?? there.at(-1);
    if (!nearest) {
      const size = Math.min(area[depth] * 0.45, this.desktop.arrangement.dockSizes[edge] ?? state[depth] ?? 180);
      const rect = { ...docks.free, [depth]: size };
      if (edge === 'right' || edge === 'bottom') rect[across] += docks.free[depth] - size;
      return { edge, before: undefined, rect };
    }
    const rect = { ...nearest[1], [length]: nearest[1][length] / 2 };
    const isAfter = at > rect[along] + rect[length];
    if (isAfter) rect[along] += rect[length];
    return { edge, before: there[there.indexOf(nearest) + (isAfter ? 1 : 0)]?.[0], rect };
  }

  private resizeDocked(
    state: WindowState,
    edge: Edge,
    start: Rect,
    grip: Grip,
    byX: number,
    byY: number,
    shares: readonly number[],
  ): void {
    const { arrangement, placement } = this.desktop;
    const [inward, sideways, byDepth, byLength, depth, length] = isVertical(edge)
      ? ([grip.across, grip.down, byX, byY, 'width', 'height'] as const)
      : ([grip.down, grip.across, byY, byX, 'height', 'width'] as const);
    if (inward === (edge === 'left' || edge === 'top' ? 1 : -1)) {
      arrangement.dockSizes[edge] = Math.round(Math.max(MIN_WINDOW_SIZE[depth], start[depth] + byDepth * inward));
    }
    const stack = [...placement.docks.rects.keys()].filter(({ dock, collapsed }) => dock === edge && !collapsed);
    const neighbour = sideways === 0 || state.collapsed ? undefined : stack[stack.indexOf(state) + sideways];
    if (!neighbour) return;
    const [own, other] = [shares[arrangement.states.indexOf(state)]!, shares[arrangement.states.indexOf(neighbour)]!];
    const perPixel = own / start[length];
    const least = Math.min(MIN_WINDOW_SIZE[length] * perPixel, own, other);
    state.share = clamp(own + byLength * sideways * perPixel, least, own + other - least);
    neighbour.share = own + other - state.share;
  }
}

/** Moves the held borders of a floating window from `start`, keeping it within `area`. */
export function resizeFloating(
  state: WindowState,
  start: Rect,
  { across, down }: Grip,
  byX: number,
  byY: number,
  area: Rect,
): void {
  const widest = across < 0 ? start.x + start.width : area.width - start.x;
  const tallest = down < 0 ? start.y + start.height - area.y : area.y + area.height - start.y;
  const width = Math.round(clamp(start.width + byX * across, MIN_WINDOW_SIZE.width, widest));
  const height = Math.round(clamp(start.height + byY * down, MIN_WINDOW_SIZE.height, tallest));
  const resizesHeight = down !== 0 && !state.collapsed;
  state.width = width;
  state.x = across < 0 ? start.x + start.width - width : start.x;
  state.y = resizesHeight && down < 0 ? start.y + start.height - height : start.y;
  if (resizesHeight) state.height = height;
}
