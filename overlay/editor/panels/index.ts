import type { Ui } from '../../../src/gui/ui.js';
import { clamp } from '../../../src/paint/rect.js';
import type { Viewport } from '../viewport/viewport.js';
import type { Needs } from '../parts.js';
import { Drivers } from '../tuning/drivers.js';
import { addTuning, type TuningInputs, type TuningNeeds } from '../tuning/index.js';
import { CommandPalette } from './command-palette.js';
import { Controls } from '../../shell/controls.js';
import { historyPanel } from './history.js';
import { Inspector, type InspectorNeeds } from './inspector.js';
import { KeyHelp } from './key-help.js';
import { Outliner, type OutlinerNeeds } from './outliner.js';
import { palettePanel } from './palette.js';
import { Stats } from './stats.js';
import { NARROW_STYLES, STYLES } from './styles.js';
import { toolbar } from './toolbar.js';

type PanelNeeds = Needs<'shell' | 'undo'> & OutlinerNeeds & InspectorNeeds & TuningNeeds;

/** What the rest of the overlay adds to the editor's panels. */
export interface PanelExtras {
  readonly toolbar?: (ui: Ui) => void;
  /** Given where the game's code is traced. */
  readonly tuning?: TuningInputs | undefined;
}

/** The first width of the dock. In a small view it is the least that shows the titles of four tabs. */
const DOCK_WIDTH = { least: 276, most: 300, share: 0.26 };
/** In a view that is lower than this, the outliner starts with nearly as much room as the inspector. */
const LOW_VIEW_PX = 640;

/** Adds the toolbar, the panels and the dialogs, with the commands that bring them up. */
export function addPanels(parts: PanelNeeds, viewport: Viewport, extras: PanelExtras): void {
  const { shell } = parts;
  const controls = new Controls(shell);
  const outliner = new Outliner(parts, controls);
  const inspector = new Inspector(parts, extras.tuning && new Drivers(parts, extras.tuning.constants));
  const stats = new Stats(parts);
  const keyHelp = new KeyHelp(shell);

  const room = roomFor(parts.view.renderer?.domElement);
  const width = Math.round(clamp(room.width * DOCK_WIDTH.share, DOCK_WIDTH.least, DOCK_WIDTH.most));

  shell.addStyles(width < DOCK_WIDTH.most ? STYLES + NARROW_STYLES : STYLES);
  shell.bar('top', toolbar(parts, viewport.markers, controls, extras.toolbar));
  const outlinerPanel = shell.panel('Outliner', (ui) => outliner.draw(ui), {
    icon: 'list-tree',
    dock: 'right',
    rect: { width, height: room.height < LOW_VIEW_PX ? 350 : 270 },
  });
  shell.panel('Add', palettePanel(parts, viewport.pointer), { icon: 'plus', tabWith: 'Outliner' });
  shell.panel('History', historyPanel(parts), { icon: 'history', tabWith: 'Outliner' });
  shell.panel('Inspector', (ui) => inspector.draw(ui), {
    icon: 'settings',
    dock: 'right',
    rect: { width, height: 400 },
  });
  const commandPalette = new CommandPalette(shell, extras.tuning && addTuning(parts, controls, extras.tuning));
  shell.panel('Stats', (ui) => stats.draw(ui), { icon: 'activity', open: false, rect: { x: 12, y: 56, width: 260 } });
  shell.surface((surface) => stats.sample(surface.deltaSeconds));
  shell.dialogs((ui) => {
    inspector.endFrame();
    commandPalette.draw(ui);
    keyHelp.draw(ui);
  });

  shell.command({
    id: 'rename',
    label: 'Rename',
    icon: 'pencil',
    keys: ['f2'],
    isEnabled: () => outliner.canRename,
    run() {
      outlinerPanel.isOpen = true;
      outliner.rename();
    },
  });
  shell.command({
    id: 'commands',
    label: 'Command palette',
    icon: 'command',
    keys: ['mod+k'],
    whileTyping: true,
    run: () => commandPalette.toggle(),
  });
  shell.command({ id: 'help', label: 'Keys', icon: 'keyboard', keys: ['shift+/'], run: () => keyHelp.open() });
}

/** The size of the game's view. A canvas that the game has not sized yet, and so is 150 high, will fill the window. */
function roomFor(canvas: HTMLCanvasElement | undefined): { width: number; height: number } {
  const { innerWidth = Infinity, innerHeight = Infinity } = globalThis as { innerWidth?: number; innerHeight?: number };
  const isSized = canvas !== undefined && canvas.clientHeight > 150;
  return isSized
    ? { width: canvas.clientWidth, height: canvas.clientHeight }
    : { width: innerWidth, height: innerHeight };
}
