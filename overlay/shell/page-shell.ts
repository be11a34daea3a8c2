import type { InspectedItem, Surface } from '../../src/ui/surface.js';
import { Gui } from '../../src/gui/gui.js';
import type { Ui } from '../../src/gui/ui.js';
import { messageOf } from '../../src/world/values.js';
import { AriaMirror } from '../input/aria-mirror.js';
import { GameInput } from '../input/game-input.js';
import { routeKeys } from '../input/key-router.js';
import { routePointer } from '../input/pointer-router.js';
import type { InputHost } from '../input/routing.js';
import { TextEntry } from '../input/text-entry.js';
import { BatchRenderer } from '../pixi/renderer.js';
import { CanvasGraphics } from './canvas-graphics.js';
import { Commands } from './commands.js';
import { showNotice } from '../page/notice.js';
import { ImageCache } from './image-cache.js';
import { Preference } from '../page/preference.js';
import { Stage } from '../page/stage.js';
import { ProjectState } from './project-state.js';
import { Styles } from './styles.js';
import type {
  Command,
  Panel,
  PanelOptions,
  Shell,
  ShellEvents,
  ShellOptions,
  StoredFields,
  ToastOptions,
} from './types.js';

/** After a stall, things that run on time do not jump by more than this. */
const LONGEST_FRAME_SECONDS = 0.25;
const MOST_REPORTED = 200;

/** The GUI joined to a page. While nothing shows it has no element, no frame callback and no GL call. */
export class PageShell implements Shell, InputHost {
  readonly gui: Gui;
  readonly stage: Stage;
  readonly styles: Styles;
  readonly keys: Commands;
  readonly textEntry: TextEntry;
  readonly gameInput = new GameInput();
  readonly projectState = new ProjectState();
  renderer: BatchRenderer | undefined;
  /** Asked before each opening. An answer is shown in its place. */
  whyNotReady: (() => string | undefined) | undefined;
  private readonly aria: AriaMirror | undefined;
  private readonly listeners = new Map<keyof ShellEvents, ((...values: never[]) => void)[]>();
  private readonly abort = new AbortController();
  private readonly reported = new Set<string>();
  // Taken now, since pausing a game replaces the page's own.
  private readonly requestFrame = requestAnimationFrame.bind(window);
  private readonly cancelFrame = cancelAnimationFrame.bind(window);
  private request: number | undefined;
  private lastMs: number | undefined;
  private currentMode: Shell['mode'] = 'edit';

  constructor(
    readonly gameCanvas: () => HTMLCanvasElement,
    options: ShellOptions,
  ) {
    const images = new ImageCache(
      () => this.gui.cx.look.epoch++,
      (message) => this.toast(message, { tone: 'warning' }),
    );
    this.gui = new Gui(new CanvasGraphics(images), {
      failed: (where, error) => this.report(where, error),
      fieldShown: (panel, object, key) => this.emit('fieldShown', panel, object, key),
      fieldEdited: (edit) => this.emit('fieldEdited', edit),
    });
    this.gui.isOpen = false;
    this.stage = new Stage(gameCanvas);
    this.styles = new Styles(this.gui.cx, options);
    this.keys = new Commands(options.keys);
    this.textEntry = new TextEntry(this.gui, this.stage);
    this.aria = options.aria ? new AriaMirror(this.gui, this.stage, () => this.afterInput()) : undefined;

    const windows = new Preference('windows');
    windows.read((text) => this.gui.desktop.restore(text));
    this.gui.desktop.onRearranged = (text) => {
      windows.write(text);
      this.wake();
    };
    const { signal } = this.abort;
    routePointer(this, signal);
    routeKeys(this, signal);
    document.fonts.addEventListener('loadingdone', () => this.renderer && this.gui.cx.look.forgetFonts(), { signal });
    // A game that takes the pointer back by itself would leave the editor with no cursor.
    document.addEventListener('pointerlockchange', () => this.isEditing && this.gameInput.unlock(), { signal });
  }

  get isOpen(): boolean {
    return this.gui.isOpen;
  }

  get isEditing(): boolean {
    return this.gui.isOpen && this.currentMode === 'edit';
  }

  get isDisposed(): boolean {
    return this.abort.signal.aborted;
  }

  get mode(): Shell['mode'] {
    return this.currentMode;
  }

  set mode(mode: Shell['mode']) {
    if (mode === this.currentMode) return;
    this.currentMode = mode;
    this.gui.surface.takesInput = mode === 'edit';
    if (!this.isOpen) return;
    if (mode === 'edit') this.gameInput.take();
    else this.giveBack();
  }

  get panels(): readonly Panel[] {
    return this.gui.desktop.panels;
  }

  get commands(): readonly Command[] {
    return this.keys.all;
  }

  open(): void {
    if (this.isOpen || this.isDisposed) return;
    const obstacle = this.whyNotReady?.();
    if (obstacle) return showNotice(obstacle, this.abort.signal);
    if (!this.ensureRenderer()) return;
    this.mode = 'edit';
    this.gui.isOpen = true;
    this.gameInput.take();
    this.emit('opened');
    this.refresh();
  }

  close(): void {
    if (!this.isOpen) return;
    this.giveBack();
    this.gui.isOpen = false;
    this.emit('closed');
    this.refresh();
  }

  panel(title: string, draw: (ui: Ui) => void, options?: PanelOptions): Panel {
    if (typeof title !== 'string' || typeof draw !== 'function')
      throw new TypeError('Scrim: a panel needs a title and a function, as in overlay.panel("Player", (ui) => { … }).');
    const panel = this.gui.panel(title, draw, options);
    this.wake();
    return panel;
  }

  surface(draw: (surface: Surface, ui: Ui) => void): void {
    this.gui.surfaces.push(draw);
  }

  bar(edge: 'top' | 'bottom', draw: (ui: Ui) => void): void {
    this.gui.bars[edge].push(draw);
  }

  dialogs(draw: (ui: Ui) => void): void {
    this.gui.dialogs.push(draw);
  }

  command(command: Command): void {
    this.keys.add(command);
  }

  keysOf(id: string): readonly string[] {
    return this.keys.keysOf(id);
  }

  toast(message: string, options?: ToastOptions): void {
    this.gui.cx.toasts.add(message, options);
    this.wake();
  }

  addStyles(css: string): void {
    this.styles.addPart(css);
  }

  commitTyping(): void {
    this.gui.events.finishTyping('commit');
    this.afterInput();
  }

  remember(name: string, version: number, restore: (stored: StoredFields) => void): (state: object) => void {
    return this.projectState.remember(name, version, restore);
  }

  on<Name extends keyof ShellEvents>(name: Name, listener: ShellEvents[Name]): void {
    this.listeners.set(name, [...(this.listeners.get(name) ?? []), listener]);
  }

  inspect(): InspectedItem[] {
    if (this.isDisposed || !this.gui.hasContent) return [];
    const { left, top } = this.stage;
    return this.gui.inspect().map(({ rect, point, ...rest }) => ({
      ...rest,
      rect: { ...rect, x: rect.x + left, y: rect.y + top },
      point: { x: point.x + left, y: point.y + top },
    }));
  }

  guard(where: string, run: () => void): void {
    try {
      run();
    } catch (error) {
      this.report(where, error);
    }
  }

  afterInput(): void {
    if (this.isDisposed || this.gui.cx.isInFrame) return;
    this.textEntry.sync();
    this.aria?.sync(true);
  }

  dispose(): void {
    if (this.isDisposed) return;
    this.close();
    this.abort.abort();
    this.emit('disposed');
    this.sleep();
    this.keys.dispose();
    this.renderer?.dispose();
    this.renderer = undefined;
  }

  private giveBack(): void {
    this.gui.events.letGo();
    this.gui.surface.heldKeys.clear();
    this.afterInput();
    this.gameInput.giveBack();
  }

  /** Brings the GUI up to date at once, so that `inspect()` and the very next event find it as it will show. */
  private refresh(): void {
    if (this.isDisposed) return;
    this.guard('the overlay', () => this.update(0));
    if (this.gui.hasContent) this.wake();
    else this.sleep();
  }

  private wake(): void {
    if (!this.isDisposed && this.gui.hasContent) this.request ??= this.requestFrame(this.tick);
  }

  private sleep(): void {
    if (this.request !== undefined) this.cancelFrame(this.request);
    this.request = this.lastMs = undefined;
    this.stage.hide();
  }

  private readonly tick = (nowMs: number): void => {
    this.request = this.requestFrame(this.tick);
    // Never zero, since zero marks the extra frames that input causes.
    const seconds = Math.max(1e-4, Math.min(LONGEST_FRAME_SECONDS, (nowMs - (this.lastMs ?? nowMs)) / 1000));
    this.lastMs = nowMs;
    try {
      if (!this.ensureRenderer()) return this.sleep();
      this.update(seconds);
      this.renderer?.render(this.stage.pixelWidth, this.stage.pixelHeight);
    } catch (error) {
      this.report('the overlay', error);
    }
    if (!this.gui.hasContent) this.sleep();
  };

  private update(seconds: number): void {
    const { gui, stage } = this;
    const { cx } = gui;
    if (cx.isInFrame) return;
    stage.follow();
    cx.width = stage.width;
    cx.height = stage.height;
    cx.look.setPixelRatio(stage.pixelRatio);
    this.styles.update(this.lastMs ?? 0);
    gui.frame(seconds);
    if (this.isDisposed) return;
    stage.setPointer(this.isEditing || cx.pointer.over !== undefined || cx.pointer.down, cx.cursor);
    this.textEntry.sync();
    this.aria?.sync(false);
  }

  private ensureRenderer(): boolean {
    if (this.renderer) return true;
    try {
      this.renderer = new BatchRenderer(this.stage.canvas, this.gui.cx.layers.batches, this.gui.cx.look.atlas);
    } catch (error) {
      const message = `Scrim cannot show: ${(error as Error).message}.`;
      console.error(message);
      this.gui.cx.toasts.shown = [];
      showNotice(message, this.abort.signal);
    }
    return this.renderer !== undefined;
  }

  private emit<Name extends keyof ShellEvents>(name: Name, ...values: Parameters<ShellEvents[Name]>): void {
    for (const listener of this.listeners.get(name) ?? [])
      this.guard(`a listener for "${name}"`, () => listener(...(values as never[])));
  }

  /** Each error is told once, though it may come in every frame. A panel shows its own in its window. */
  private report(where: string, error: unknown): void {
    const detail = messageOf(error);
    if (this.reported.has(where + detail) || this.reported.size >= MOST_REPORTED) return;
    this.reported.add(where + detail);
    console.error(`Scrim: an error in ${where}.`, error);
    if (!where.startsWith('the panel')) this.toast(`An error in ${where}`, { tone: 'error', detail });
  }
}
