import type { Object3D } from 'three';
import { same } from '../../src/world/values.js';
import { labelOf } from '../../src/world/view/lens.js';
import type { Ui } from '../../src/gui/ui.js';
import type { Keeper } from '../saving/keeper.js';
import { has } from '../scene/flags.js';
import type { GameView } from '../scene/game-view.js';
import { toFieldValue } from '../scene/targets/properties.js';
import type { Target } from '../scene/targets/target.js';
import type { FieldEdit, Shell } from '../shell/types.js';
import { historyCommands, selectionCommands, toolCommands } from './commands.js';
import { addPanels } from './panels/index.js';
import type { Editor, EditorOptions, Selectable } from './types.js';
import { Viewport } from './viewport/viewport.js';
import { Workspace } from './workspace.js';

/** Adds selection, gizmos, undo and the editor's panels to a shell. */
export function createEditor(
  shell: Shell,
  view: GameView,
  keeper: Keeper,
  options: EditorOptions & { toolbarExtras?: (ui: Ui) => void },
): Editor {
  const work = new Workspace(shell, view, keeper, options);
  const viewport = new Viewport(work);
  shell.surface((surface) => viewport.draw(surface));
  shell.on('fieldEdited', (edit) => addFieldEdit(work, edit));
  for (const command of historyCommands(work)) shell.command(command);

  if (options.editor !== false) {
    for (const command of [...toolCommands(work), ...selectionCommands(work, viewport)]) shell.command(command);
    addPanels(work, viewport, options.toolbarExtras);
    shell.on('opened', () => {
      work.states.showHidden(false);
      work.places.forgetAll();
      work.sweep.redo(view.scene);
      viewport.markers.restart();
      if (work.states.anyHidden) view.invalidate();
    });
  }
  const leave = (): void => {
    viewport.stop();
    work.edits.commit();
    work.ownership.flush(false);
    work.rays.triangles.rest();
    work.states.showHidden(true);
    if (work.states.anyHidden) view.invalidate();
  };
  shell.on('closed', leave);
  shell.on('disposed', leave);

  return {
    select: (objects) => work.selection.set([objects].flat().map((each) => targetFor(work, each as Selectable))),
    get selection() {
      const objects = work.selection.targets.flatMap(({ object, exists }) => (exists && object) || []);
      return [...new Set<Object3D>(objects)];
    },
    undo: () => work.travel(-1),
    redo: () => work.travel(1),
    handles: (draw) => viewport.gameHandles.add(draw),
    onTransform: (object, apply) => work.ownership.add(object, apply),
  };
}

function targetFor({ targets }: Workspace, thing: Selectable): Target {
  if (thing && has(thing, 'isObject3D')) return targets.of(thing as Object3D);
  const { object, instance } = (thing ?? {}) as Partial<Exclude<Selectable, Object3D>>;
  if (object && has(object, 'isObject3D') && Number.isInteger(instance)) return targets.of(object, instance);
  throw new TypeError('select() takes three.js objects, or { object, instance } for one instance. Pass [] for none.');
}

function addFieldEdit({ edits, targets }: Workspace, { panel, object, key, ...values }: FieldEdit): void {
  const [before, after] = [toFieldValue(values.before), toFieldValue(values.after)];
  if (same(before, after)) return;
  edits.add(`Set ${labelOf(key).toLowerCase()} in ${panel}`, [
    { target: targets.value(panel, object), field: key, before, after },
  ]);
}
