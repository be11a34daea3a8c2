import type { Ui } from '../../../src/gui/ui.js';
import type { Viewport } from '../viewport/viewport.js';
import type { Workspace } from '../workspace.js';
import { CommandPalette } from './command-palette.js';
import { Controls } from '../../shell/controls.js';
import { historyPanel } from './history.js';
import { Inspector } from './inspector.js';
import { KeyHelp } from './key-help.js';
import { Outliner } from './outliner.js';
import { palettePanel } from './palette.js';
import { Stats } from './stats.js';
import { STYLES } from './styles.js';
import { toolbar } from './toolbar.js';

const DOCK_WIDTH = 300;

/** Adds the toolbar, the panels and the dialogs, with the commands that bring them up. */
export function addPanels(work: Workspace, viewport: Viewport, toolbarExtras?: (ui: Ui) => void): void {
  const { shell } = work;
  const controls = new Controls(shell);
  const outliner = new Outliner(work, controls);
  const inspector = new Inspector(work);
  const stats = new Stats(work);
  const commandPalette = new CommandPalette(shell);
  const keyHelp = new KeyHelp(shell);

  shell.addStyles(STYLES);
  shell.bar('top', toolbar(work, viewport.markers, controls, toolbarExtras));
  const outlinerPanel = shell.panel('Outliner', (ui) => outliner.draw(ui), {
    icon: 'list-tree',
    dock: 'right',
    rect: { width: DOCK_WIDTH, height: 270 },
  });
  shell.panel('Add', palettePanel(work, viewport.pointer), { icon: 'plus', tabWith: 'Outliner' });
  shell.panel('History', historyPanel(work), { icon: 'history', tabWith: 'Outliner' });
  shell.panel('Inspector', (ui) => inspector.draw(ui), {
    icon: 'settings',
    dock: 'right',
    rect: { width: DOCK_WIDTH, height: 400 },
  });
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
