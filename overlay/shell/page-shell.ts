import type { InspectedItem, Surface } from '../../src/ui/surface.js';
import { Gui } from '../../src/gui/gui.js';
import type { Ui } from '../../src/gui/ui.js';
import type { Rect } from '../../src/paint/rect.js';
import { AriaMirror } from '../input/aria-mirror.js';
import { routeFocus } from '../input/focus-router.js';
import { GameInput } from '../input/game-input.js';
import { routeKeys } from '../input/key-router.js';
import { PointerLock } from '../input/pointer-lock.js';
import { routePointer } from '../input/pointer-router.js';
import type { InputHost } from '../input/routing.js';
import { TextEntry } from '../input/text-entry.js';
import { showNotice } from '../page/notice.js';
import { Preference } from '../page/preference.js';
import { realFrames } from '../page/real-frames.js';
import { Stage } from '../page/stage.js';
import { BatchRenderer, contextOf } from '../pixi/renderer.js';
import { CanvasGraphics } from './canvas-graphics.js';
import { Commands } from './commands.js';
import { ErrorReporter } from './error-reporter.js';
import { ImageCache } from './image-cache.js';
import { OpeningWait } from './opening-wait.js';
import { ProjectState } from './project-state.js';
import { Steps } from './steps.js';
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

/** The longest frame that the GUI is told of, so that toasts and the fly camera do not jump after a stall. */
const LONGEST_FRAME_SECONDS = 0.25;
/** The view, the bars, and the editor's first two windows. */
const OPENING_PARTS = 4;
const CANVAS_HIDDEN = 'The game’s canvas is not on screen yet. Scrim opens as soon as it is.';

/** The GUI joined to a page. While nothing shows it has no element, no frame callback and no GL call. */
export class PageShell implements Shell, InputHost {
  readonly gui: Gui;
  readonly stage: Stage;
  readonly styles: Styles;
  readonly keys: Commands;
  readonly textEntry: TextEntry;
  readonly gameInput: GameInput;
  readonly projectState = new ProjectState();
  renderer: BatchRenderer | undefined;
  /** Gives the reason why the game has no picture to edit yet, if there is one. Opening waits until there is none. */
  whyNotReady: (() => string | undefined) | undefined;
  private readonly aria: AriaMirror | undefined;
  private readonly listeners = new Map<keyof ShellEvents, ((...values: never[]) => void)[]>();
  private readonly abort = new AbortController();
  private readonly errors = new ErrorReporter((message, detail) => this.toast(message, { tone: 'error', detail }));
  private readonly wait = new OpeningWait();
  private removeNotice = (): void => {};
  private readonly frames = realFrames(window);
  private request: number | undefined;
  private lastMs: number | undefined;
  private readonly firstOpening = new Steps((step) => this.guard('opening', step));
  private currentMode: Shell['mode'] = 'edit';

  constructor(
    readonly gameCanvas: () => HTMLCanvasElement,
    options: ShellOptions,
  ) {
    const images = new ImageCache(
      () => this.gui.cx.resources.paintVersion++,
      (message) => this.toast(message, { tone: 'warning' }),
    );
    this.gui = new Gui(new CanvasGraphics(images), {
      failed: (where, error) => this.errors.report(where, error),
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
      this.startLoop();
    };
    const { signal } = this.abort;
    document.fonts.addEventListener('loadingdone', () => this.renderer && this.gui.cx.resources.forgetFonts(), {
      signal,
    });
    this.gameInput = new GameInput(new PointerLock((where, run) => this.guard(where, run)));
    routeFocus(this, signal);
    routePointer(this, signal);
    routeKeys(this, signal);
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
    if (mode === 'edit') this.gameInput.suspend();
    else this.releaseInput();
  }

  get picture(): Readonly<Rect> {
    return this.stage.picture;
  }

  get panels(): readonly Panel[] {
    return this.gui.desktop.panels;
  }

  get commands(): readonly Command[] {
    return this.keys.all;
  }

  /** What the toggle key does. It also cancels a wait for the game. */
  toggle(): void {
    if (this.isOpen || this.wait.isWaiting) this.close();
    else this.open(true);
  }

  /** Code may open the overlay before it shows the canvas, but a key that did so would take the input and show nothing. */
  open(needsCanvas = false): void {
    if (this.isOpen || this.isDisposed) return;
    const isHidden = (): boolean => this.gameCanvas().getBoundingClientRect().width === 0;
    const reason = this.whyNotReady?.() ?? (needsCanvas && isHidden() ? CANVAS_HIDDEN : undefined);
    if (reason) return this.wait.start(reason, () => this.guard('opening', () => this.open(needsCanvas)));
    this.wait.stop();
    const isInSteps = needsCanvas && !this.renderer;
    if (!(isInSteps ? this.tryGl(() => contextOf(this.stage.canvas)) : this.ensureRenderer())) return;
    this.mode = 'edit';
    this.gui.isOpen = true;
    this.gameInput.suspend();
    this.emit('opened');
    if (isInSteps) this.openInSteps();
    else this.refresh();
  }

  finishOpening(): void {
    if (this.firstOpening.isUnderWay) this.refresh();
  }

  afterCommand(): void {
    if (this.isEditing && !this.firstOpening.isUnderWay) this.gui.frame(0);
  }

  close(): void {
    this.wait.stop();
    if (!this.isOpen) return;
    this.releaseInput();
    this.gui.isOpen = false;
    this.emit('closed');
    this.refresh();
  }

  panel(title: string, draw: (ui: Ui) => void, options?: PanelOptions): Panel {
    if (typeof title !== 'string' || typeof draw !== 'function')
      throw new TypeError('Scrim: a panel needs a title and a function, as in overlay.panel("Player", (ui) => { … }).');
    const panel = this.gui.panel(title, draw, options);
    this.startLoop();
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
    this.gui.cx.toasts.add(String(message), options ?? undefined);
    this.startLoop();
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
    this.finishOpening();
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
      this.errors.report(where, error);
    }
  }

  report(where: string, error: unknown): void {
    this.errors.report(where, error);
  }

  afterInput(): void {
    if (this.isDisposed || this.gui.cx.isInFrame) return;
    this.textEntry.sync();
    this.aria?.sync(true);
  }

  dispose(): void {
    if (this.isDisposed) return;
    this.emit('disposing');
    this.guard('closing', () => this.close());
    this.abort.abort();
    this.gameInput.pointerLock.dispose();
    this.removeNotice();
    this.emit('disposed');
    this.stopLoop();
    this.keys.dispose();
    this.renderer?.dispose();
    this.renderer = undefined;
  }

  /** The first opening runs much code for the first time. A key spreads that over tasks, so that the game does not stall. */
  private openInSteps(): void {
    this.stage.follow();
    this.stage.setPointer(true);
    const parts = Array.from({ length: OPENING_PARTS }, (_, index) => () => this.update(0, index + 1));
    this.firstOpening.start([() => this.ensureRenderer(), () => this.styles.update(0), ...parts, () => this.refresh()]);
  }

  private releaseInput(): void {
    this.gui.events.endInput();
    this.gui.surface.heldKeys.clear();
    this.afterInput();
    this.gameInput.resume();
  }

  /** Brings the GUI up to date at once, so that `inspect()` and the very next event find it as it will show. */
  private refresh(): void {
    if (this.firstOpening.isUnderWay) this.ensureRenderer();
    this.firstOpening.stop();
    if (this.isDisposed) return;
    this.guard('the overlay', () => this.update(0));
    if (this.gui.hasContent) this.startLoop();
    else this.stopLoop();
  }

  private startLoop(): void {
    if (!this.isDisposed && this.gui.hasContent) this.request ??= this.frames.requestAnimationFrame(this.tick);
  }

  private stopLoop(): void {
    if (this.request !== undefined) this.frames.cancelAnimationFrame(this.request);
    this.request = this.lastMs = undefined;
    this.stage.hide();
  }

  private readonly tick = (nowMs: number): void => {
    this.request = this.frames.requestAnimationFrame(this.tick);
    // Never zero, since zero marks the extra frames that input causes.
    const seconds = Math.max(1e-4, Math.min(LONGEST_FRAME_SECONDS, (nowMs - (this.lastMs ?? nowMs)) / 1000));
    this.lastMs = nowMs;
    try {
      if (this.firstOpening.isUnderWay) return;
      if (!this.ensureRenderer()) return this.stopLoop();
      this.update(seconds);
      this.renderer?.render(this.stage.pixelWidth, this.stage.pixelHeight);
    } catch (error) {
      this.errors.report('the overlay', error);
    }
    if (!this.gui.hasContent) this.stopLoop();
  };

  private update(seconds: number, parts?: number): void {
    const { gui, stage } = this;
    const { cx } = gui;
    if (cx.isInFrame) return;
    stage.follow();
    this.gameInput.pointerLock.update();
    cx.width = stage.width;
    cx.height = stage.height;
    cx.resources.setPixelRatio(stage.pixelRatio);
    this.styles.update(this.lastMs ?? 0);
    gui.frame(seconds, parts);
    if (this.isDisposed) return;
    stage.setPointer(this.isEditing || cx.pointer.over !== undefined || cx.pointer.down, cx.cursor);
    this.textEntry.sync();
    this.aria?.sync(false);
  }

  private ensureRenderer(): boolean {
    return this.renderer !== undefined || this.tryGl(this.makeRenderer);
  }

  private readonly makeRenderer = (): void => {
    this.renderer = new BatchRenderer(this.stage.canvas, this.gui.cx.layers.batches, this.gui.cx.resources.atlas);
  };

  /** Says whether a step of setting up GL worked, and tells the user if not. */
  private tryGl(step: () => void): boolean {
    try {
      step();
      return true;
    } catch (error) {
      const message = `Scrim cannot show: ${(error as Error).message}.`;
      console.error(message);
      this.gui.cx.toasts.shown = [];
      this.removeNotice();
      this.removeNotice = showNotice(message, 'error');
      return false;
    }
  }

  private emit<Name extends keyof ShellEvents>(name: Name, ...values: Parameters<ShellEvents[Name]>): void {
    for (const listener of this.listeners.get(name) ?? [])
      this.guard(`a listener for "${name}"`, () => listener(...(values as never[])));
  }
}
