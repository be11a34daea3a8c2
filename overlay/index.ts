import type { StyleError } from '../src/style/parser.js';
import type { ThemeName } from '../src/style/themes/themes.js';
import type { InspectedItem } from '../src/ui/surface.js';
import type { Ui } from '../src/gui/ui.js';
import { startAuto } from './auto/index.js';
import { ViewFinder } from './auto/view-finder.js';
import { createDebugDraw } from './debug/index.js';
import type { DebugDraw } from './debug/types.js';
import { createEditor } from './editor/index.js';
import type { Editor, EditorOptions } from './editor/types.js';
import { createGallery } from './gallery/gallery.js';
import { createMetrics } from './gallery/metrics.js';
import type { LiveMap, MapsOptions, OpenMapOptions } from './stores/maps/types.js';
import { findHost } from './saving/hosts/index.js';
import type { GameRenderer } from './scene/game-view.js';
import { createTimeControls } from './scene/time/controls.js';
import { createTime } from './scene/time/index.js';
import type { Time } from './scene/time/game-time.js';
import { createView, type ViewOptions } from './scene/view/index.js';
import { PageShell } from './shell/page-shell.js';
import { addShellCommands } from './shell/shell-commands.js';
import { createStores } from './stores/index.js';
import type { Panel, PanelOptions, ShellOptions, ToastOptions } from './shell/types.js';

export * from './public.js';

/** What `attach` takes. Only `renderer`, `scene` and `camera` are needed. */
export interface AttachOptions extends ViewOptions, ShellOptions, MapsOptions, EditorOptions {}

/** What `attach` takes to find the renderer, the scene and the camera by itself. */
export interface AutoOptions extends ShellOptions, MapsOptions, EditorOptions {
  auto: true;
  /** Needed only if the game made its renderer before this call. */
  renderer?: GameRenderer;
}

/** Scrim, attached to a game. */
export interface Overlay extends Editor {
  /** Whether it is on screen and has the input. */
  readonly isOpen: boolean;
  /** Shows it, frees the cursor and takes the input, as the toggle key does. */
  open(): void;
  /** Hides it, and gives the input and the pointer lock back to the game. */
  close(): void;
  /** Adds a window. `draw` runs in each frame while that is visible. A second panel with one title replaces the first. */
  panel(title: string, draw: (ui: Ui) => void, options?: PanelOptions): Panel;
  /** All panels, Scrim's own among them. */
  readonly panels: readonly Panel[];
  /** Shows a message for a few seconds, even while closed. */
  toast(message: string, options?: ToastOptions): void;
  /** The built-in theme in use. */
  theme: ThemeName;
  /** Sets a style sheet of your own, in place of the last one, and gives its mistakes. Those name it by `name`. */
  setStyles(css: string, name?: string): readonly StyleError[];
  /** What is on screen now, in client pixels. */
  inspect(): InspectedItem[];
  /** Opens a map file for editing, by its path from the Vite root. */
  openMap(path: string, options?: OpenMapOptions): Promise<LiveMap>;
  /** Exports every waiting edit, as F9 does, and gives the paths written. If it rejects, nothing was written. */
  save(): Promise<string[]>;
  /** Pause, step and slow motion. */
  readonly time: Time;
  /** Lines, shapes and labels in the world. */
  readonly debug: DebugDraw;
  /** Removes it, with every listener, element and patch. */
  dispose(): void;
}

/** Shared by every copy of this module, since a hot reload may make another. */
const CURRENT = Symbol.for('three-scrim.overlay');

/** Lays Scrim over a game's canvas, closed until the toggle key is pressed. It replaces any earlier overlay. */
export function attach(options: AttachOptions | AutoOptions): Overlay {
  checkOptions(options);
  const page = window as { [CURRENT]?: Overlay };
  page[CURRENT]?.dispose();

  const source = isAuto(options) ? new ViewFinder() : options;
  const shell = new PageShell(() => source.renderer.domElement, options);
  try {
    page[CURRENT] = compose(shell, source, options);
  } catch (error) {
    shell.dispose();
    throw error;
  }
  shell.on('disposed', () => delete page[CURRENT]);
  return page[CURRENT];
}

function compose(shell: PageShell, source: ViewOptions, options: AttachOptions | AutoOptions): Overlay {
  addShellCommands(shell);
  const view = createView(shell, source);
  const time = createTime(shell, view);
  const debug = createDebugDraw(shell, view, time);
  const { changes, catalogue, save, openMap, restorePanel, followScene } = createStores(
    shell,
    view,
    findHost(options),
    options,
  );
  const finder = source instanceof ViewFinder ? source : undefined;
  if (finder) startAuto(shell, finder, view, options.renderer, followScene);
  const timeControls = createTimeControls(shell, time);
  const toolbarExtras = (ui: Ui): void => {
    timeControls(ui);
    finder?.menu(ui);
  };
  const editor = createEditor({ shell, view, catalogue, changes, stores: changes.stores, options }, toolbarExtras);
  shell.panel('Gallery', createGallery(), { open: false, icon: 'layout-grid', rect: { width: 320 } });
  shell.panel('Metrics', createMetrics(shell), { open: false, icon: 'gauge' });
  shell.keys.checkBindings();

  return {
    get isOpen() {
      return shell.isOpen;
    },
    open: () => shell.open(),
    close: () => shell.close(),
    panel(title, draw, panelOptions) {
      const panel = shell.panel(title, draw, panelOptions);
      restorePanel(title, draw);
      return panel;
    },
    get panels() {
      return shell.panels;
    },
    toast: (message, toastOptions) => shell.toast(message, toastOptions),
    get theme() {
      return shell.styles.theme;
    },
    set theme(name) {
      shell.styles.setTheme(name, false);
    },
    setStyles: (css, name = 'styles') => shell.styles.setGiven(css, name),
    inspect: () => shell.inspect(),
    openMap,
    save,
    select: editor.select,
    get selection() {
      return editor.selection;
    },
    undo: editor.undo,
    redo: editor.redo,
    handles: editor.handles,
    onTransform: editor.onTransform,
    time,
    debug,
    dispose: () => shell.dispose(),
  };
}

function isAuto(options: object | undefined): options is AutoOptions {
  return (options as Partial<AutoOptions> | undefined)?.auto === true;
}

function checkOptions(options: Partial<AttachOptions> | undefined): void {
  if (typeof window === 'undefined') throw new Error('Scrim: attach() needs a browser. Call it only on the client.');
  if (isAuto(options) && !options.renderer) return;
  if (typeof options?.renderer?.domElement?.getBoundingClientRect !== 'function') {
    throw new TypeError(
      'Scrim: attach({ renderer, scene, camera }) needs a renderer whose domElement is a canvas in the page.',
    );
  }
  for (const name of isAuto(options) ? [] : (['scene', 'camera'] as const)) {
    const value = options[name];
    if (typeof value !== 'function' && value?.isObject3D !== true) {
      throw new TypeError(`Scrim: attach() needs "${name}" to be a Three.js ${name}, or a function that gives one.`);
    }
  }
}
