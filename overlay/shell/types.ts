import type { Icon } from '../../src/paint/icons.js';
import type { Rect } from '../../src/paint/rect.js';
import type { ThemeName } from '../../src/style/themes/themes.js';
import type { Surface } from '../../src/ui/surface.js';
import type { ToastOptions } from '../../src/ui/toasts.js';
import type { FieldEdit } from '../../src/gui/gui.js';
import type { Ui } from '../../src/gui/ui.js';
import type { Panel, PanelOptions } from '../../src/gui/windows/panel.js';
import type { StoredFields } from '../page/preference.js';

export type { FieldEdit, Panel, PanelOptions, StoredFields, ToastOptions };

/** What `attach` takes for the GUI itself. */
export interface ShellOptions {
  /** The theme until the user picks another. The default is `'dark'`. */
  theme?: ThemeName;
  /** The address of a style sheet of your own. It is read again whenever it changes while the overlay is open. */
  styleUrl?: string;
  /** Other keys for commands, by their ids: `{ toggle: 'f2', save: ['f6', 'mod+s'], frame: [] }`. */
  keys?: Readonly<Record<string, string | readonly string[]>>;
  /** Mirrors what is on screen to ARIA elements, for screen readers. */
  aria?: boolean;
}

/** Something that a key, a menu or the command palette can run. */
export interface Command {
  /** Users rebind keys by this name. */
  readonly id: string;
  readonly label: string;
  readonly icon?: Icon;
  /** Default keys, in hotkeys-js spelling, where `mod` is Ctrl or Cmd: `['mod+z']`, `['f9', 'mod+s']`, `['up']`. */
  readonly keys?: readonly string[];
  /** Runs again while its key is held. */
  readonly repeats?: boolean;
  /** Its keys also work while a field is being typed in, which is committed first. */
  readonly whileTyping?: boolean;
  /** While this returns true, its function keys also work with the overlay closed or in Play. */
  whilePlaying?(): boolean;
  isEnabled?(): boolean;
  run(): void;
}

export interface ShellEvents {
  opened: () => void;
  closed: () => void;
  /** A `ui.field` gesture was committed. */
  fieldEdited: (edit: FieldEdit) => void;
  /** A `ui.field` is about to be drawn for the first time, so that a kept value can be put in. */
  fieldShown: (panel: string, object: object, key: string) => void;
  /** The overlay is about to close for good. */
  disposing: () => void;
  disposed: () => void;
}

/** The GUI joined to a page: what the editor and the maps build on. Errors in any callback are caught and shown. */
export interface Shell {
  readonly isOpen: boolean;
  /** In `'play'` the panels stay up, and all input that misses them goes to the game. */
  mode: 'edit' | 'play';
  /** The whole picture of the game's canvas, in the overlay's pixels. It has no size until the overlay first shows. */
  readonly picture: Readonly<Rect>;
  panel(title: string, draw: (ui: Ui) => void, options?: PanelOptions): Panel;
  readonly panels: readonly Panel[];
  /** Draws under all windows in each frame while open, before the panels run, in the order added. */
  surface(draw: (surface: Surface, ui: Ui) => void): void;
  /** Declares a strip along the top or bottom edge in each frame while open. Docked windows leave room for it. */
  bar(edge: 'top' | 'bottom', draw: (ui: Ui) => void): void;
  /** Runs after the panels in each frame while open: the place for `ui.modal`. */
  dialogs(draw: (ui: Ui) => void): void;
  command(command: Command): void;
  readonly commands: readonly Command[];
  /** A command's keys as they are bound now, spelled for people: `['Ctrl+Z']`. */
  keysOf(id: string): readonly string[];
  /** Shows a message for a few seconds, even while closed. */
  toast(message: string, options?: ToastOptions): void;
  /** Adds rules to the built-in style sheets, under the user's own. */
  addStyles(css: string): void;
  /** Ends any typing, so that a half-typed value reaches the thing that it was typed for. */
  commitTyping(): void;
  /**
   * Keeps editor state across reloads, for this project and page, and returns the function that stores it as JSON.
   * `restore` is called at most once, soon after attaching. If it throws, what was stored is backed up and ignored.
   */
  remember(name: string, version: number, restore: (stored: StoredFields) => void): (state: object) => void;
  /** Calls `run`, and reports any error in place of throwing it. Use it in timers and in what the game calls. */
  guard(where: string, run: () => void): void;
  /** Reports an error that has been caught, as `guard` does. It never throws. */
  report(where: string, error: unknown): void;
  on<Name extends keyof ShellEvents>(name: Name, listener: ShellEvents[Name]): void;
}
