import type { Rect } from '../../paint/rect.js';

/** The edges, in the order in which their docks take room. */
export const EDGES = ['left', 'right', 'top', 'bottom'] as const;

/** A side of the game's canvas. */
export type Edge = (typeof EDGES)[number];

/** One window: the panels that are its tabs, and where it is. */
export interface WindowState {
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
  states: WindowState[] = [];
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
      const tabs = [...new Set(strings(stored.tabs))].filter((title) => !arrangement.windowOf(title));
      if (tabs.length === 0) continue;
      arrangement.states.push({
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
    return JSON.stringify({ version: VERSION, windows: this.states, closed: [...this.closed], docks: this.dockSizes });
  }

  windowOf(title: string): WindowState | undefined {
    return this.states.find(({ tabs }) => tabs.includes(title));
  }

  /** Puts a floating window in front of the others, and says whether it was not. */
  raise(state: WindowState): boolean {
    if (state.dock !== undefined || this.states.at(-1) === state) return false;
    this.states = [...this.without(state), state];
    return true;
  }

  /** Docks a window at the end of an edge, or before another window there. */
  dock(state: WindowState, edge: Edge, before?: WindowState): void {
    const others = this.without(state);
    const neighbours = others.filter(({ dock }) => dock === edge);
    state.dock = edge;
    state.share =
      neighbours.length === 0 ? 1 : neighbours.reduce((sum, { share }) => sum + share, 0) / neighbours.length;
    this.states = others.toSpliced(before ? others.indexOf(before) : others.length, 0, state);
  }

  float(state: WindowState, { x, y }: Pick<Rect, 'x' | 'y'>): void {
    Object.assign(state, { x, y, dock: undefined });
    this.raise(state);
  }

  /** Makes the tabs of one window tabs of another. */
  merge(state: WindowState, into: WindowState): void {
    into.tabs = [...into.tabs, ...state.tabs];
    into.active = state.active;
    into.collapsed = false;
    this.states = this.without(state);
  }

  /** Gives a tab a floating window of its own. */
  split(state: WindowState, title: string): WindowState {
    state.tabs = state.tabs.filter((tab) => tab !== title);
    if (state.active === title) state.active = state.tabs[0]!;
    const own = { ...state, tabs: [title], active: title, dock: undefined };
    this.states = [...this.states, own];
    return own;
  }

  private without(state: WindowState): WindowState[] {
    return this.states.filter((other) => other !== state);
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
