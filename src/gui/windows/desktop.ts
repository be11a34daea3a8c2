import { Arrangement, type WindowState } from './arrangement.js';
import { Box } from '../../ui/box.js';
import type { Context } from '../../ui/context.js';
import { LAYERS } from '../../ui/root.js';
import { layOutRoot } from '../../ui/root-layout.js';
import { setScrolls } from '../../ui/scrolling.js';
import type { FieldListener } from '../../widgets/field.js';
import { cursorFor, Gestures, gripAt, type WindowHost } from './gestures.js';
import type { Panel, PanelEntry, PanelOptions } from './panel.js';
import { Placement, type OpenWindow } from './placement.js';
import { titleBar } from './title-bar.js';

const DEFAULT_WIDTH = 280;
const RESIZE_REACH_PX = 4;

/** The panels, and the windows that show them. */
export class Desktop implements WindowHost {
  arrangement = new Arrangement();
  readonly placement = new Placement();
  /** In the order in which their first panels were added. */
  windows: readonly OpenWindow[] = [];
  entries: readonly PanelEntry[] = [];
  panels: readonly Panel[] = [];
  /** The panel that is being drawn. */
  current: PanelEntry | undefined;
  /** Called with the arrangement's text after the user has changed it. */
  onRearranged: ((serialized: string) => void) | undefined;
  private readonly gestures: Gestures;
  private readonly ids = new WeakMap<WindowState, number>();
  private nextId = 0;
  private isStale = true;

  constructor(
    private readonly cx: Context,
    /** Hears of an error in a panel, in each frame that has it. */
    private readonly onError: (where: string, error: unknown) => void,
  ) {
    this.gestures = new Gestures(cx, this);
  }

  get hasPinned(): boolean {
    if (this.isStale) this.refresh();
    return this.windows.some(isPinned);
  }

  /** A panel with the title of an earlier one takes its place, as after a hot reload. */
  add(title: string, draw: () => void, options: PanelOptions, listener: FieldListener): Panel {
    const isOpen = (): boolean => !this.arrangement.closed.has(title);
    const setOpen = (open: boolean): void => this.setOpen(title, open);
    const handle: Panel = {
      title,
      get isOpen() {
        return isOpen();
      },
      set isOpen(open) {
        setOpen(open);
      },
      remove: () => this.setEntries(this.entries.filter((other) => other !== entry)),
    };
    const earlier = this.entries.find((other) => other.title === title);
    const content = earlier?.content ?? new Box('content', title);
    const contentOptions = { id: title.toLowerCase().replace(/\s+/g, '-') };
    const entry: PanelEntry = { title, options, handle, listener, draw, content, contentOptions };
    this.setEntries(
      earlier ? this.entries.map((other) => (other === earlier ? entry : other)) : [...this.entries, entry],
    );
    this.giveWindow(entry);
    return handle;
  }

  rearranged(isFinal: boolean): void {
    this.isStale = true;
    if (isFinal) this.onRearranged?.(this.arrangement.serialize());
  }

  /** Throws, changing nothing, on text that is no arrangement. With no text, every panel goes back to its first place. */
  restore(serialized?: string): void {
    this.arrangement = serialized === undefined ? new Arrangement() : Arrangement.parse(serialized);
    for (const entry of this.entries) this.giveWindow(entry);
    this.isStale = true;
  }

  /** Declares the windows, or the `most` first, in the part of the screen from `top` to `bottom`. */
  declare(top: number, bottom: number, onlyPinned: boolean, most: number): void {
    const { cx, placement } = this;
    this.gestures.update();
    if (this.isStale) this.refresh();
    const { root } = cx.resources.cascade;
    const windowNode = root.child('window');
    const titleHeight = windowNode.child('title-bar').style.minHeight + windowNode.style.borderWidth[0] * 2;
    const { windows } = this;
    placement.begin(windows, this.arrangement, top, cx.width, bottom - top, root.child('docks').style.gap, titleHeight);
    for (let index = 0; index < windows.length; index++) {
      const window = windows[index]!;
      window.box = index < most && (!onlyPinned || window.state.pinned) ? this.declareWindow(window) : undefined;
    }
  }

  private declareWindow(window: OpenWindow): Box {
    const { cx, placement, gestures } = this;
    const { pointer } = cx;
    const { state, active } = window;
    const layer = state.dock === undefined ? LAYERS.windows + window.depth : LAYERS.docks;
    const root = cx.addRoot('window', window.id, layer, placement.sizeOf(state), cx.topScope);
    const { box } = root;
    root.resizeBorderPx = RESIZE_REACH_PX;
    box.setVariant(state.dock === undefined ? '' : 'docked').setChecked(cx.focus.root === root);
    box.describe('dialog', active.title, !state.collapsed);

    if (pointer.pressed && pointer.pressedOn?.root === root && this.arrangement.raise(state)) this.rearranged(true);
    if (pointer.over === box && !pointer.down) cx.cursor = cursorFor(gripAt(box, pointer.x, pointer.y));
    if (pointer.pressedOn === box && pointer.button === 0 && pointer.down && pointer.dragged && !gestures.isActive)
      gestures.resize(state, box);

    titleBar(cx, this, gestures, window, box);
    if (!state.collapsed) this.declareContent(box, active);
    layOutRoot(root, cx.width, cx.height);
    placement.place(state, root);
    return box;
  }

  private declareContent(window: Box, entry: PanelEntry): void {
    const content = window.adopt(entry.content, entry.contentOptions);
    setScrolls(content, false, true);
    this.current = entry;
    try {
      this.cx.within(content, entry.draw, undefined);
    } catch (error) {
      notice(window, 'error', error instanceof Error ? `${error.name}: ${error.message}` : String(error));
      this.onError(`the panel "${entry.title}"`, error);
    }
    this.current = undefined;
    const { duplicates } = window.root;
    for (let index = 0; index < duplicates.length && index < 3; index++) {
      notice(
        window,
        'warning',
        `Duplicate id: ${duplicates[index]}. Give each its own id option, or put them in ui.scope().`,
      );
    }
  }

  private setOpen(title: string, open: boolean): void {
    const { arrangement } = this;
    const state = arrangement.windowOf(title);
    if (!open) arrangement.closed.add(title);
    else if (state) {
      arrangement.closed.delete(title);
      arrangement.raise(state);
      Object.assign(state, { active: title, collapsed: false });
    }
    this.rearranged(true);
  }

  private setEntries(entries: readonly PanelEntry[]): void {
    this.entries = entries;
    this.panels = entries.map(({ handle }) => handle);
    this.isStale = true;
  }

  private giveWindow({ title, options }: PanelEntry): void {
    const { arrangement } = this;
    if (arrangement.windowOf(title)) return;
    if (options.open === false) arrangement.closed.add(title);
    const host = options.tabWith === undefined ? undefined : arrangement.windowOf(options.tabWith);
    if (host) {
      host.tabs.push(title);
      return;
    }
    const [x, y, width = DEFAULT_WIDTH, height] = [
      options.rect?.x,
      options.rect?.y,
      options.rect?.width,
      options.rect?.height,
    ].map((value) => (Number.isFinite(value) ? value : undefined));
    const isPlaced = x !== undefined || y !== undefined;
    const { dock, collapsed = false, pinned = false } = options;
    const place = isPlaced ? { x: x ?? 0, y: y ?? 0 } : {};
    // Among docked windows, heights that are given say how the edge is shared.
    const share = dock === 'left' || dock === 'right' ? Math.max(1, height ?? 300) / 300 : 1;
    arrangement.states.push({ tabs: [title], active: title, ...place, width, height, dock, share, collapsed, pinned });
  }

  /** Rebuilds `windows`. Callers test `isStale` first, because entering a function with closures allocates. */
  private refresh(): void {
    this.isStale = false;
    const { states, closed } = this.arrangement;
    const open = this.entries.filter(({ title }) => !closed.has(title));
    const before = this.windows;
    this.windows = [...new Set(open.map(({ title }) => this.arrangement.windowOf(title)!))].map((state) => {
      const tabs = state.tabs.flatMap((tab) => open.filter(({ title }) => title === tab));
      if (!this.ids.has(state)) this.ids.set(state, this.nextId++);
      const active = tabs.find(({ title }) => title === state.active) ?? tabs[0]!;
      const box = before.find((window) => window.state === state)?.box;
      return { state, id: this.ids.get(state)!, tabs, active, depth: states.indexOf(state) / states.length, box };
    });
  }
}

function isPinned({ state }: OpenWindow): boolean {
  return state.pinned;
}

function notice(window: Box, tone: 'error' | 'warning', text: string): void {
  const box = window.add('notice').setVariant(tone);
  box
    .setText(text.slice(0, 400), tone === 'error' ? 'circle-alert' : 'triangle-alert', true)
    .describe('alert', box.text);
}
