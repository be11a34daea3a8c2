import { clamp, type Rect } from '../../paint/rect.js';
import type { Arrangement, WindowState } from './arrangement.js';
import type { WidgetOptions } from '../../ui/box-options.js';
import type { Box } from '../../ui/box.js';
import { layOutDocks, type DockLayout } from './dock-layout.js';
import type { Root } from '../../ui/root.js';
import type { PanelEntry } from './panel.js';

/** A window that has something to show. These are made again only when the arrangement or the panels change. */
export interface OpenWindow {
  readonly state: WindowState;
  /** The key of its root. */
  readonly id: number;
  /** Its panels that are added and open. */
  readonly tabs: readonly PanelEntry[];
  readonly active: PanelEntry;
  /** Its place from back to front, from 0 up to 1. */
  readonly depth: number;
  /** Set while it is on screen. */
  box: Box | undefined;
}

/** So much of a floating window always stays on screen. */
const MIN_VISIBLE_PX = 96;

/** Works out where each window goes. Stored places are never changed to fit, so they come back when the canvas does. */
export class Placement {
  /** The screen less the bars. */
  readonly area: Rect = { x: 0, y: 0, width: 0, height: 0 };
  docks: DockLayout = { rects: new Map(), free: this.area };
  gap = 0;
  private titleHeight = 0;
  private laidOutFor: readonly OpenWindow[] | undefined;
  private readonly sizes = new Map<WindowState, WidgetOptions>();
  /** Where the next window with no place of its own goes, and the left edge of its column. */
  private readonly flow = { right: 0, y: 0, left: 0 };

  begin(
    windows: readonly OpenWindow[],
    arrangement: Arrangement,
    top: number,
    width: number,
    height: number,
    gap: number,
    titleHeight: number,
  ): void {
    const { area, flow } = this;
    const isSame =
      top === area.y &&
      width === area.width &&
      height === area.height &&
      gap === this.gap &&
      titleHeight === this.titleHeight;
    if (!isSame || windows !== this.laidOutFor) {
      Object.assign(area, { y: top, width, height });
      this.gap = gap;
      this.titleHeight = titleHeight;
      this.laidOutFor = windows;
      this.docks = layOutDocks(statesOf(windows, arrangement), arrangement.dockSizes, area, gap, titleHeight);
      this.sizes.clear();
      for (const { state } of windows) this.sizes.set(state, this.measure(state));
    }
    flow.right = flow.left = this.docks.free.x + this.docks.free.width;
    flow.y = this.docks.free.y;
  }

  /** The size options for a window's root. */
  sizeOf(state: WindowState): WidgetOptions {
    return this.sizes.get(state)!;
  }

  /** Moves a root that has been laid out. */
  place(state: WindowState, root: Root<Box>): void {
    const { area, flow } = this;
    const docked = this.docks.rects.get(state);
    if (docked) return root.moveTo('at', docked.x, docked.y);
    const width = root.box.horizontal.size;
    const height = root.box.vertical.size;
    if (state.x !== undefined && state.y !== undefined)
      return root.moveTo('at', clamp(state.x, 0, area.width - width), this.topOf(state));

    const { free } = this.docks;
    if (flow.y > free.y && flow.y + height > free.y + free.height) {
      // With no room for another column they overlap, a title's height apart, so that each can still be reached.
      const hasRoom = flow.left - this.gap - width >= 0;
      flow.y = hasRoom ? free.y : Math.min(free.y + this.titleHeight, flow.y);
      flow.right = hasRoom ? flow.left - this.gap : free.x + free.width;
    }
    const x = Math.max(0, flow.right - width);
    root.moveTo('at', x, clamp(flow.y, area.y, area.y + area.height - height));
    flow.left = Math.min(flow.left, x);
    flow.y += height + this.gap;
  }

  private measure(state: WindowState): WidgetOptions {
    const { area, docks } = this;
    const docked = docks.rects.get(state);
    return {
      width: docked?.width ?? Math.min(state.width, area.width),
      height: state.collapsed ? undefined : (docked?.height ?? state.height),
      maxHeight:
        docked?.height ?? (state.y === undefined ? docks.free.height : area.y + area.height - this.topOf(state)),
    };
  }

  private topOf(state: WindowState): number {
    const { area } = this;
    return clamp(state.y ?? 0, area.y, area.y + area.height - (state.collapsed ? this.titleHeight : MIN_VISIBLE_PX));
  }
}

function statesOf(windows: readonly OpenWindow[], { states }: Arrangement): WindowState[] {
  return states.filter((state) => windows.some((window) => window.state === state));
}
