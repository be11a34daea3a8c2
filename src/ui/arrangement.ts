import type { Rect } from '../paint/rect.js';

export const EDGES = ['left', 'right', 'top', 'bottom'] as const;

/** A side of the game's canvas. */
export type Edge = (typeof EDGES)[number];

/** One window: the panels that are its tabs, and where it is. */
export interface Frame {
  tabs: string[];
  active: string;
  /** Its place while it floats. With no x and y it lines up with others like it; with no height it fits its content. */
  x?: number | undefined;
  y?: number | undefined;
  width: number;
  height?: number | undefined;
  dock?: Edge | undefined;
  /** Its weight among the windows that are docked to the same edge. */
  share: number;
  collapsed: boolean;
  pinned: boolean;
}

const VERSION = 1;

/** Where all windows are. It also remembers panels that the game has not added this time. */
export class Arrangement {
  /** Floating windows are back to front, and docked ones in the order in which they stack. */
  frames: Frame[] = [];
  readonly closed = new Set<string>();
  /** The width of the left and right docks, and the height of the others. */
  dockSizes: Partial<Record<Edge, number>> = {};

  /** Throws on text that is not an arrangement of a known version. */
  static parse(text: string): Arrangement {
    const data: unknown = JSON.parse(text);
    if (!isPlainObject(data) || !Array.isArray(data.windows)) throw new Error('it has no list of windows');
    if (data.version !== VERSION)
      throw new Error(`its version is ${JSON.stringify(data.version)}, and this Scrim reads ${VERSION}`);
    const arrangement = new Arrangement();
    for (const stored of data.windows.filter(isPlainObject)) {
      const tabs = [...new Set(strings(stored.tabs))].filter((title) => !arrangement.frameOf(title));
      if (tabs.length === 0) continue;
      arrangement.frames.push({
        tabs,
        active: tabs.find((title) => title === stored.active) ?? tabs[0]!,
        x: finite(stored.x),
        y: finite(stored.y),
        width: positive(stored.width) ?? 280,
        height: positive(stored.height),
        dock: EDGES.find((edge) => edge === stored.dock),
        share: positive(stored.share) ?? 1,
        collapsed: stored.collapsed === true,
        pinned: stored.pinned === true,
      });
    }
    for (const title of strings(data.closed)) arrangement.closed.add(title);
    for (const edge of EDGES) {
      const size = isPlainObject(data.docks) ? positive(data.docks[edge]) : undefined;
      if (size !== undefined) arrangement.dockSizes[edge] = size;
    }
    return arrangement;
  }

  serialize(): string {
    return JSON.stringify({ version: VERSION, windows: this.frames, closed: [...this.closed], docks: this.dockSizes });
  }

  frameOf(title: string): Frame | undefined {
    return this.frames.find(({ tabs }) => tabs.includes(title));
  }

  /** Puts a floating window in front of the others, and says whether it was not. */
  raise(frame: Frame): boolean {
    if (frame.dock !== undefined || this.frames.at(-1) === frame) return false;
    this.frames = [...this.without(frame), frame];
    return true;
  }

  /** Docks a window at the end of an edge, or before another window there. */
  dock(frame: Frame, edge: Edge, before?: Frame): void {
    const others = this.without(frame);
    const neighbours = others.filter(({ dock }) => dock === edge);
    frame.dock = edge;
    frame.share =
      neighbours.length === 0 ? 1 : neighbours.reduce((sum, { share }) => sum + share, 0) / neighbours.length;
    this.frames = others.toSpliced(before ? others.indexOf(before) : others.length, 0, frame);
  }

  float(frame: Frame, { x, y }: Pick<Rect, 'x' | 'y'>): void {
    Object.assign(frame, { x, y, dock: undefined });
    this.raise(frame);
  }

  /** Makes the tabs of one window tabs of another. */
  merge(frame: Frame, into: Frame): void {
    into.tabs = [...into.tabs, ...frame.tabs];
    into.active = frame.active;
    into.collapsed = false;
    this.frames = this.without(frame);
  }

  /** Gives a tab a floating window of its own. */
  split(frame: Frame, title: string): Frame {
    frame.tabs = frame.tabs.filter((tab) => tab !== title);
    if (frame.active === title) frame.active = frame.tabs[0]!;
    const own = { ...frame, tabs: [title], active: title, dock: undefined };
    this.frames = [...this.frames, own];
    return own;
  }

  private without(frame: Frame): Frame[] {
    return this.frames.filter((other) => other !== frame);
  }
}

function isPlainObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

function strings(value: unknown): string[] {
  return Array.isArray(value) ? value.filter((item) => typeof item === 'string') : [];
}

function finite(value: unknown): number | undefined {
  return typeof value === 'number' && Number.isFinite(value) ? value : undefined;
}

function positive(value: unknown): number | undefined {
  return (finite(value) ?? 0) > 0 ? finite(value) : undefined;
}
