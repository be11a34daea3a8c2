import type { Object3D } from 'three';
import { same } from '../../src/world/values.js';
import { labelOf } from '../../src/world/view/label.js';
import { has } from '../scene/flags.js';
import { toFieldValue } from '../scene/targets/properties.js';
import type { Target } from '../scene/targets/target.js';
import type { FieldEdit } from '../shell/types.js';
import { historyCommands, selectionCommands, toolCommands } from './commands.js';
import { addPanels, type PanelExtras } from './panels/index.js';
import { RememberedLocks } from './remembered-locks.js';
import { rememberSnap } from './remembered-snap.js';
import type { Editor, Selectable } from './types.js';
import { Viewport } from './viewport/viewport.js';
import { createParts, type EditorInputs, type Needs } from './parts.js';

/** Adds selection, gizmos, undo and the editor's panels to a shell. */
export function createEditor(inputs: EditorInputs, extras: PanelExtras = {}): Editor {
  const { shell, view, options } = inputs;
  const parts = createParts(inputs);
  const viewport = new Viewport(parts);
  shell.surface((surface) => viewport.draw(surface));
  shell.on('fieldEdited', (edit) => addFieldEdit(parts, edit));
  for (const command of historyCommands(parts)) shell.command(command);

  if (options.editor !== false) {
    for (const command of [...toolCommands(parts), ...selectionCommands(parts, viewport)]) shell.command(command);
    addPanels(parts, viewport, extras);
    const [storeSnap, locks] = [rememberSnap(parts), new RememberedLocks(parts)];
    shell.surface(() => {
      storeSnap();
      locks.update();
    });
    shell.on('opened', () => {
      parts.states.showHidden(false);
      parts.places.forgetAll();
      parts.targets.models.forgetAll();
      parts.sweep.redo(view.scene);
      viewport.markers.restart();
      if (parts.states.anyHidden) view.invalidate();
    });
  }
  const leave = (): void => {
    viewport.stop();
    parts.edits.commit();
    parts.ownership.flush(false);
    parts.rays.triangles.pauseIndexing();
    parts.states.showHidden(true);
    if (parts.states.anyHidden) view.invalidate();
  };
  shell.on('closed', leave);
  shell.on('disposed', leave);

  return {
    select: (objects) => parts.selection.set([objects].flat().map((each) => targetFor(parts, each as Selectable))),
    get selection() {
      const objects = parts.selection.targets.flatMap(({ object, exists }) => (exists && object) || []);
      return [...new Set<Object3D>(objects)];
    },
    undo: () => parts.undo.travel(-1),
    redo: () => parts.undo.travel(1),
    handles: (draw) => viewport.gameHandles.add(draw),
    onTransform: (object, apply) => parts.ownership.add(object, apply),
  };
}

function targetFor({ targets }: Needs<'targets'>, thing: Selectable): Target {
  if (thing && has(thing, 'isObject3D')) return targets.of(thing as Object3D);
  const { object, instance } = (thing ?? {}) as Partial<Exclude<Selectable, Object3D>>;
  if (object && has(object, 'isObject3D') && Number.isInteger(instance)) return targets.of(object, instance);
  throw new TypeError('select() takes three.js objects, or { object, instance } for one instance. Pass [] for none.');
}

function addFieldEdit(
  { edits, targets }: Needs<'targets' | 'edits'>,
  { panel, object, key, ...values }: FieldEdit,
): void {
  const [before, after] = [toFieldValue(values.before), toFieldValue(values.after)];
  if (same(before, after)) return;
  edits.add(`Set ${labelOf(key).toLowerCase()} in ${panel}`, [
    { target: targets.value(panel, object), field: key, before, after },
  ]);
}
