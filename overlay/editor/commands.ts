import { Box3, Sphere } from 'three';
import type { IconName } from '../../src/paint/icons.js';
import type { Target } from '../scene/targets/target.js';
import type { Command } from '../shell/types.js';
import { align, distribute, drop, nudge, type ArrangeNeeds } from './arrange.js';
import { copy, duplicate, paste, remove, type StructureNeeds } from './structure.js';
import { AXIS_NAMES } from './up-axis.js';
import type { Viewport } from './viewport/viewport.js';
import type { Needs } from './parts.js';
import type { ToolName } from './settings.js';

type CommandNeeds = Needs<'stores' | 'catalogue'> & StructureNeeds & ArrangeNeeds;

/** A thing with no size is framed as if it were this many pixels across where it stands now. */
const POINT_RADIUS_PX = 60;

const EDGE_NAMES = { min: 'low edges', center: 'centres', max: 'high edges' } as const;

/** Undo and redo, which a game's own panels need too. */
export function historyCommands(parts: Needs<'edits' | 'undo'>): Command[] {
  const { history } = parts.edits;
  return [
    {
      id: 'undo',
      label: 'Undo',
      icon: 'undo',
      keys: ['mod+z'],
      repeats: true,
      isEnabled: () => history.position > 0 || parts.edits.owner !== undefined,
      run: () => parts.undo.travel(-1),
    },
    {
      id: 'redo',
      label: 'Redo',
      icon: 'redo',
      keys: ['mod+shift+z', 'mod+y'],
      repeats: true,
      isEnabled: () => history.position < history.steps.length,
      run: () => parts.undo.travel(1),
    },
  ];
}

/** What chooses the gizmo and how it behaves. */
export function toolCommands({
  settings,
  view,
  shell,
  edits,
}: Needs<'shell' | 'view' | 'settings' | 'edits'>): Command[] {
  const isEnabled = (): boolean => !view.isSteering && !edits.owner;
  const command = (id: string, label: string, icon: IconName, key: string, run: () => void): Command => ({
    id,
    label,
    icon,
    keys: [key],
    isEnabled,
    run,
  });
  const use = (tool: ToolName) => () => Object.assign(settings, { tool, placing: undefined });
  return [
    command('move', 'Move tool', 'move', 'w', use('move')),
    command('rotate', 'Rotate tool', 'rotate-cw', 'e', use('rotate')),
    command('scale', 'Scale tool', 'scaling', 'r', use('scale')),
    command('space', 'Local axes', 'box', 'x', () => (settings.space = settings.space === 'world' ? 'local' : 'world')),
    command('pivot', 'Pivot at each object', 'crosshair', 'c', () => {
      settings.pivot = settings.pivot === 'center' ? 'each' : 'center';
    }),
    command('snap', 'Snap', 'magnet', 'v', () => (settings.snap.enabled = !settings.snap.enabled)),
    command('snap-neighbors', 'Snap to neighbours', 'magnet', 'shift+v', () => {
      settings.snapsToNeighbors = !settings.snapsToNeighbors;
      shell.toast(`Snapping to neighbours is ${settings.snapsToNeighbors ? 'on' : 'off'}`);
    }),
    command('markers', 'Show markers', 'map-pin', 'm', () => (settings.showsMarkers = !settings.showsMarkers)),
    {
      id: 'play',
      label: 'Switch between Edit and Play',
      icon: 'gamepad',
      keys: ['f6'],
      whilePlaying: () => shell.isOpen,
      run: () => (shell.mode = shell.mode === 'edit' ? 'play' : 'edit'),
    },
  ];
}

/** What acts on the selection. */
export function selectionCommands(parts: CommandNeeds, viewport: Viewport): Command[] {
  const { selection, states, edits, view, settings } = parts;
  let clipboard: Target[] = [];
  const needs = (count: number) => () => selection.targets.length >= count && !edits.owner && !view.isSteering;
  const command = (id: string, label: string, icon: IconName, keys: string[], run: () => void, count = 1): Command => ({
    id,
    label,
    icon,
    keys,
    isEnabled: needs(count),
    run,
  });
  // The stores may still be asking the server whether the selection's code can be copied or removed.
  const whenPrepared = (run: () => void) => (): void => {
    const { targets } = selection;
    const pending = parts.stores.prepare(targets);
    if (!pending) return run();
    void pending.then(() => selection.targets === targets && !edits.owner && parts.shell.guard('editing', run));
  };
  const toggleAll = (isOn: (target: Target) => boolean, turn: (target: Target, on: boolean) => void) => () => {
    const on = !selection.targets.every(isOn);
    for (const target of selection.targets) turn(target, on);
    view.invalidate();
  };
  const nudges = (
    [
      ['left', 'left', 'right', -1],
      ['right', 'right', 'right', 1],
      ['away', 'up', 'ahead', 1],
      ['nearer', 'down', 'ahead', -1],
      ['up', 'pageup', 'up', 1],
      ['down', 'pagedown', 'up', -1],
    ] as const
  ).map(([name, key, direction, steps]) => ({
    ...command(`nudge-${name}`, `Nudge ${name}`, 'move', [key], () => nudge(parts, direction, steps)),
    repeats: true,
  }));

  return [
    command(
      'duplicate',
      'Duplicate',
      'copy',
      ['mod+d'],
      whenPrepared(() => duplicate(parts)),
    ),
    command(
      'delete',
      'Delete',
      'trash',
      ['delete', 'backspace'],
      whenPrepared(() => remove(parts)),
    ),
    command('copy', 'Copy', 'copy', ['mod+c'], () => (clipboard = copy(parts))),
    command(
      'cut',
      'Cut',
      'copy',
      ['mod+x'],
      whenPrepared(() => {
        clipboard = copy(parts);
        if (clipboard.length > 0) remove(parts);
      }),
    ),
    {
      ...command('paste', 'Paste', 'clipboard', ['mod+v'], () =>
        paste(parts, clipboard, viewport.pointer.pointUnderPointer()),
      ),
      isEnabled: () => clipboard.length > 0 && !edits.owner,
    },
    command('select-all', 'Select all', 'square-dashed', ['mod+a'], () => selectAll(parts, viewport), 0),
    {
      ...command('deselect', 'Select nothing', 'square-dashed', ['esc'], () => {
        if (!settings.placing) selection.set([]);
        settings.placing = undefined;
      }),
      isEnabled: () => needs(1)() || settings.placing !== undefined,
    },
    command('frame', 'Frame the selection', 'focus', ['f'], () => frame(parts)),
    command('drop', 'Drop to the surface', 'arrow-down-to-line', ['g'], () => drop(parts)),
    command(
      'lock-y',
      'Lock or unlock Y',
      'lock',
      ['y'],
      toggleAll(
        (target) => states.isYLocked(target),
        (target, on) => states.setYLocked(target, on),
      ),
    ),
    command(
      'lock',
      'Lock or unlock',
      'lock',
      ['l'],
      toggleAll(
        (target) => states.isLocked(target),
        (target, on) => states.setLocked(target, on),
      ),
    ),
    command(
      'hide',
      'Hide or show',
      'eye-off',
      ['h'],
      toggleAll(
        (target) => states.isHidden(target),
        (target, on) => states.setHidden(target, on),
      ),
    ),
    {
      ...command('unhide-all', 'Show all that is hidden', 'eye', ['shift+h'], () => {
        states.unhideAll();
        view.invalidate();
      }),
      isEnabled: () => states.anyHidden,
    },
    ...nudges,
    ...AXIS_NAMES.flatMap((axis) => [
      ...(['min', 'center', 'max'] as const).map((edge) =>
        command(
          `align-${axis}-${edge}`,
          `Align ${EDGE_NAMES[edge]} in ${axis.toUpperCase()}`,
          'align-center-vertical',
          [],
          () => align(parts, axis, edge),
          2,
        ),
      ),
      command(
        `distribute-${axis}`,
        `Distribute along ${axis.toUpperCase()}`,
        'align-horizontal-space-between',
        [],
        () => distribute(parts, axis),
        3,
      ),
    ]),
  ];
}

/** Brings the selection into view. */
export function frame({
  selection,
  places,
  projection,
  view,
}: Needs<'view' | 'selection' | 'places' | 'projection'>): void {
  const placed = selection.targets.filter((target) => target.placement);
  if (placed.length === 0) return;
  const sphere = places.worldBox(placed, new Box3()).getBoundingSphere(new Sphere());
  sphere.radius ||= Math.abs(projection.unitsPerPixel(sphere.center)) * POINT_RADIUS_PX || 1;
  view.frame(sphere);
}

function selectAll(
  { selection, catalogue, states }: Needs<'catalogue' | 'states' | 'selection'>,
  { picker, markers }: Viewport,
): void {
  const entities = catalogue.entities.filter((target) => target.placement && target.exists && !states.isHidden(target));
  selection.set([...entities, ...picker.everything(), ...markers.near].filter((target) => !states.isLocked(target)));
}
