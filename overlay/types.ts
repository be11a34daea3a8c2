import type { Ui } from '../src/gui/ui.js';
import type { StyleError } from '../src/style/parser.js';
import type { ThemeName } from '../src/style/themes/themes.js';
import type { InspectedItem } from '../src/ui/surface.js';
import type { DebugDraw } from './debug/types.js';
import type { Editor, EditorOptions } from './editor/types.js';
import type { GameRenderer } from './scene/game-view.js';
import type { Time } from './scene/time/game-time.js';
import type { ViewOptions } from './scene/view/index.js';
import type { Panel, PanelOptions, ShellOptions, ToastOptions } from './shell/types.js';
import type { LiveMap, MapsOptions, OpenMapOptions } from './stores/maps/types.js';

/** What `attach` takes. Only `renderer`, `scene` and `camera` are needed. */
export interface AttachOptions extends ViewOptions, ShellOptions, MapsOptions, EditorOptions {}

/** What `attach` takes to find the renderer, the scene and the camera by itself. */
export interface AutoOptions extends ShellOptions, MapsOptions, EditorOptions {
  auto: true;
  /** Needed only if the game made its renderer before this call. */
  renderer?: GameRenderer;
}

/** Scrim, attached to a game. Its methods report an error on screen and in the console, and do not throw it. */
export interface Overlay extends Editor {
  /** Whether it is on screen and has the input. */
  readonly isOpen: boolean;
  /** Shows it, frees the cursor and takes the input, as the toggle key does. */
  open(): void;
  /** Hides it, and gives the input and the pointer lock back to the game. */
  close(): void;
  /**
   * Adds a window. `draw` runs in each frame while that is visible. A second panel with one title replaces the first.
   *
   * @example
   * ```ts
   * overlay.panel('Player', (ui) => {
   *   ui.field(player, 'jumpHeight', { min: 0, max: 10 });
   *   if (ui.button('Respawn')) respawn();
   * });
   * ```
   */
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
  /**
   * Opens a map file for editing, by its path from the Vite root.
   *
   * @example
   * ```ts
   * const level = await overlay.openMap('public/levels/one.json');
   * crates.forEach((crate, index) => level.bind(crate, `/crates/${index}`));
   * ```
   */
  openMap(path: string, options?: OpenMapOptions): Promise<LiveMap>;
  /** Exports every waiting edit, as F9 does, and gives the paths written. If it rejects, nothing was written. */
  save(): Promise<string[]>;
  /** Hands it a `World` of Rapier or cannon-es, whose bodies then follow edits. The plugin finds worlds by itself. */
  addPhysicsWorld(world: object): void;
  /** Pause, step and slow motion. */
  readonly time: Time;
  /** Lines, shapes and labels in the world. */
  readonly debug: DebugDraw;
  /** Removes it, with every listener, element and patch, but for the clock's once the game has been paused. */
  dispose(): void;
}
