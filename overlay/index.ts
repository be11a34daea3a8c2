import type { Ui } from '../src/gui/ui.js';
import { startAuto } from './auto/index.js';
import { ViewFinder } from './auto/view-finder.js';
import { createDebugDraw } from './debug/index.js';
import { createEditor } from './editor/index.js';
import { createGallery } from './gallery/gallery.js';
import { createMetrics } from './gallery/metrics.js';
import { failedOverlay, guardOverlay } from './guard.js';
import { OptionError } from './page/option-error.js';
import { createPhysics } from './physics/index.js';
import { pageRegistry } from './physics/worlds.js';
import { findHost } from './saving/hosts/index.js';
import { createTimeControls } from './scene/time/controls.js';
import { createTime } from './scene/time/index.js';
import { createView, type ViewOptions } from './scene/view/index.js';
import { PageShell } from './shell/page-shell.js';
import { addShellCommands } from './shell/shell-commands.js';
import { createStores } from './stores/index.js';
import type { AttachOptions, AutoOptions, Overlay } from './types.js';

export * from './public.js';
export type { AttachOptions, AutoOptions, Overlay };

/** Shared by every copy of this module, since a hot reload may make another. */
const CURRENT = Symbol.for('three-scrim.overlay');

/**
 * Lays Scrim over a game's canvas, closed until the toggle key is pressed. It replaces any earlier overlay.
 * It throws for mistaken options. If Scrim fails for another reason, it says so and returns an overlay that does nothing.
 *
 * @example
 * ```ts
 * if (import.meta.env.DEV) {
 *   const { attach } = await import('three-scrim');
 *   attach({ renderer, scene, camera });
 * }
 * ```
 */
export function attach(options: AttachOptions | AutoOptions): Overlay {
  checkOptions(options);
  const page = window as { [CURRENT]?: Overlay };
  page[CURRENT]?.dispose();

  const source = isAuto(options) ? new ViewFinder() : options;
  let shell: PageShell | undefined;
  try {
    shell = new PageShell(() => source.renderer.domElement, options);
    page[CURRENT] = guardOverlay(compose(shell, source, options), shell);
  } catch (error) {
    shell?.dispose();
    if (error instanceof OptionError) throw error;
    return failedOverlay(error);
  }
  shell.on('disposed', () => delete page[CURRENT]);
  return page[CURRENT];
}

function compose(shell: PageShell, source: ViewOptions, options: AttachOptions | AutoOptions): Overlay {
  addShellCommands(shell);
  const view = createView(shell, source);
  shell.whyNotReady = () => view.whyEmpty();
  const time = createTime(shell, view);
  const debug = createDebugDraw(shell, view, time);
  const host = findHost(options);
  void host
    .describe()
    .then(({ project }) => shell.guard('restoring the editor', () => shell.projectState.setProject(project)));
  const { changes, catalogue, provenance, constants, save, openMap, restorePanel, followScene } = createStores(
    shell,
    view,
    host,
    options,
  );
  const physics = (view.simulation = createPhysics({
    shell,
    view,
    host: shell.stage.host,
    registry: pageRegistry(),
    stores: changes.stores,
    followScene,
  }));
  const finder = source instanceof ViewFinder ? source : undefined;
  // This runs inside the game's frame, whose later moves must not be taken for those of the overrides.
  const followInFrame = (): void => {
    followScene();
    physics.flush();
  };
  if (finder) startAuto(shell, finder, view, options.renderer, followInFrame);
  const timeControls = createTimeControls(shell, time);
  const toolbarExtras = (ui: Ui): void => {
    timeControls(ui);
    physics.toolbar(ui);
    finder?.menu(ui);
  };
  const editor = createEditor(
    { shell, view, catalogue, provenance, changes, stores: changes.stores, options },
    { toolbar: toolbarExtras, tuning: constants && { constants, save, open: () => shell.open() } },
  );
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
      shell.guard(`restoring the values of "${title}"`, () => restorePanel(title, draw));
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
    setStyles: (css, name = 'styles') => shell.styles.setUserSheet(css, name),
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
    addPhysicsWorld: physics.addWorld,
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
