import type { Ui } from '../../../src/gui/ui.js';
import type { IconName } from '../../../src/paint/icons.js';
import { counted } from '../../../src/world/values.js';
import { isTouchDevice } from '../../shell/touch.js';
import { AXIS_NAMES } from '../up-axis.js';
import type { Markers } from '../viewport/markers.js';
import type { Needs } from '../parts.js';
import type { Controls } from '../../shell/controls.js';

const EDIT = [
  'undo',
  'redo',
  '',
  'cut',
  'copy',
  'paste',
  'duplicate',
  'rename',
  'delete',
  '',
  'select-all',
  'deselect',
];
const ARRANGE = ['frame', 'drop', 'lock-y', '', 'lock', 'hide', 'unhide-all', ''];
const SNAP_MODES = [
  { label: 'To the grid', value: 'grid' },
  { label: 'By increments', value: 'increment' },
] as const;
/** A narrower toolbar would cut its words short, so it takes two rows. */
const ONE_ROW_PX = 915;
const ONE_ROW_TOUCH_PX = 1120;
/** How much wider the Export button is while it warns of overrides that were not applied. */
const UNAPPLIED_PX = 120;
/** The room for the switch that a game with physics has. */
const COLLIDERS_PX = 40;
const DROP_DOWN = { icon: 'chevron-down', hideLabel: true, class: 'drop-down' } as const;
const NEIGHBORS = { tooltip: 'Pulls a moved thing to the surfaces and edges near it, and shows the gaps' };
const MODES = { class: 'modes' };
const GROUP = { class: 'tool-group' };
const POPOVER = { class: 'popover' };
const ROW = { class: 'toolbar', width: 'grow' } as const;

/** Gives what draws the strip along the top. Its closures are made once, since it is drawn in every frame. */
export function toolbar(
  parts: Needs<'shell' | 'changes' | 'settings'>,
  markers: Markers,
  controls: Controls,
  extras?: (ui: Ui) => void,
): (ui: Ui) => void {
  const { shell, settings, changes } = parts;
  const edit = { icon: 'pencil' as const, checked: true, tooltip: 'The pointer and the keys edit' };
  const play = { icon: 'gamepad' as const, checked: false, tooltip: 'The pointer and the keys go to the game' };
  const save = { icon: 'save' as IconName, id: 'export', minWidth: 92, class: '', tooltip: '' };
  let saveLabel = 'Export';
  let [waiting, unapplied, unappliedHint] = [0, 0, ''];
  let width = Infinity;
  const oneRowWidth = isTouchDevice() ? ONE_ROW_TOUCH_PX : ONE_ROW_PX;
  const hasPhysics = (): boolean => controls.find('colliders')?.command.isEnabled?.() === true;
  const fitsOneRow = (): boolean =>
    width >= oneRowWidth + (unapplied > 0 ? UNAPPLIED_PX : 0) + (hasPhysics() ? COLLIDERS_PX : 0);
  let ui: Ui;

  const editMenu = (): void => controls.items(ui, EDIT);
  const arrangeMenu = (): void => {
    controls.items(ui, ARRANGE);
    for (const axis of AXIS_NAMES) {
      const ids = [`align-${axis}-min`, `align-${axis}-center`, `align-${axis}-max`, '', `distribute-${axis}`];
      ui.menu(`Align in ${axis.toUpperCase()}`, () => controls.items(ui, ids), { icon: 'align-center-vertical' });
    }
  };
  const panelsMenu = (): void => {
    for (const panel of shell.panels) {
      if (ui.menuItem(panel.title, { checked: panel.isOpen })) panel.isOpen = !panel.isOpen;
    }
    controls.items(ui, ['', 'commands', 'help', 'toggle']);
  };
  const snapMenu = (): void =>
    ui.column(() => {
      const { snap } = settings;
      snap.mode = ui.combo('Snap', snap.mode, SNAP_MODES);
      snap.distance = ui.number('Distance', snap.distance, { min: 0.001, speed: 0.01 });
      snap.angleDeg = ui.number('Angle', snap.angleDeg, { min: 0.1, max: 180, unit: '°' });
      snap.scale = ui.number('Scale', snap.scale, { min: 0.001, speed: 0.005 });
      settings.snapsToNeighbors = ui.checkbox('Neighbours', settings.snapsToNeighbors, NEIGHBORS);
      ui.label('In a drag, Ctrl or Cmd switches the steps, and Shift the neighbours.', { class: 'muted', wrap: true });
    }, POPOVER);
  const markerMenu = (): void =>
    ui.column(() => {
      const distance = Math.min(markers.distance, 1e9);
      const chosen = ui.number('Distance', distance, { min: 1, speed: distance / 200 });
      if (chosen !== distance) settings.markerDistance = chosen;
      for (const kind of [...markers.kinds].sort()) {
        const unmarked = settings.unmarkedKinds.value;
        const isShown = !unmarked.includes(kind);
        if (ui.checkbox(kind, isShown) === isShown) continue;
        settings.unmarkedKinds.value = isShown ? [...unmarked, kind] : unmarked.filter((other) => other !== kind);
      }
    }, POPOVER);

  const menus = (): void => {
    ui.menu('Edit', editMenu);
    ui.menu('Arrange', arrangeMenu);
    ui.menu('Panels', panelsMenu);
  };
  const tools = (): void => {
    controls.button(ui, 'move', settings.tool === 'move');
    controls.button(ui, 'rotate', settings.tool === 'rotate');
    controls.button(ui, 'scale', settings.tool === 'scale');
  };
  const toolOptions = (): void => {
    controls.button(ui, 'space', settings.space === 'local');
    controls.button(ui, 'pivot', settings.pivot === 'each');
    controls.button(ui, 'snap', settings.snap.enabled);
    ui.menu('Snap steps', snapMenu, DROP_DOWN);
    controls.button(ui, 'markers', settings.showsMarkers);
    ui.menu('Marker filter', markerMenu, DROP_DOWN);
  };
  const modes = (): void => {
    play.checked = !(edit.checked = shell.mode === 'edit');
    if (ui.button('Edit', edit)) shell.mode = 'edit';
    if (ui.button('Play', play)) shell.mode = 'play';
  };
  const exportButton = (): void => {
    const control = controls.find('save');
    if (!control) return;
    if (waiting !== changes.count || unapplied !== changes.unapplied.length) {
      [waiting, unapplied] = [changes.count, changes.unapplied.length];
      saveLabel = `Export${waiting > 0 ? ` ${waiting}` : ''}${unapplied > 0 ? ` · ${unapplied} not applied` : ''}`;
      unappliedHint = `${counted(unapplied, 'override')} could not be applied. Changes says why.`;
    }
    save.icon = unapplied > 0 ? 'triangle-alert' : 'save';
    save.class = waiting > 0 ? 'primary' : unapplied > 0 ? 'unapplied' : '';
    save.tooltip = unapplied > 0 ? unappliedHint : control.button.tooltip;
    if (ui.button(saveLabel, save)) control.command.run();
  };
  const toolGroups = (): void => {
    ui.row(tools, GROUP);
    ui.separator();
    ui.row(toolOptions, GROUP);
  };
  const playing = (): void => {
    ui.row(modes, MODES);
    extras?.(ui);
  };
  const strip = (): void => {
    ui.menuBar(menus);
    if (fitsOneRow()) {
      ui.separator();
      toolGroups();
      ui.space();
      playing();
    }
    ui.space();
    controls.button(ui, 'undo');
    controls.button(ui, 'redo');
    controls.button(ui, 'help');
    exportButton();
  };
  const secondStrip = (): void => {
    toolGroups();
    ui.space();
    playing();
  };
  const strips = (): void => {
    ui.row(strip, ROW);
    if (!fitsOneRow()) ui.row(secondStrip, ROW);
  };
  shell.surface((surface) => (width = surface.width));
  return (current) => (ui = current).column(strips);
}
