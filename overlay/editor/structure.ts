import { Box3, Matrix4, type Object3D, Vector3 } from 'three';
import { finestStep, roundTo } from '../../src/handles/gizmo.js';
import { EXISTS, messageOf } from '../../src/world/values.js';
import type { Creatable } from '../scene/targets/catalogue.js';
import { isWithin } from '../scene/flags.js';
import { isSheared } from '../scene/targets/matrix-pose.js';
import { PARENT, type ObjectTarget } from '../scene/targets/object-target.js';
import type { Target } from '../scene/targets/target.js';
import { topmost } from './selection.js';
import { nameOf } from './edits.js';
import type { Needs } from './parts.js';
import { setHeight } from './up-axis.js';

export type StructureNeeds = Needs<
  | 'shell'
  | 'view'
  | 'settings'
  | 'states'
  | 'selection'
  | 'edits'
  | 'undo'
  | 'places'
  | 'projection'
  | 'mover'
  | 'sideView'
>;

/** Makes copies of the selection where it stands, and selects them. */
export function duplicate(parts: StructureNeeds): void {
  const sources = removable(parts, 'duplicated');
  insert(parts, `Duplicate ${nameOf(sources)}`, copiesOf(parts, sources));
}

/** Deletes the selection. */
export function remove(parts: StructureNeeds): void {
  const targets = removable(parts, 'deleted').filter((target) => !parts.states.isLocked(target));
  parts.undo.step(`Delete ${nameOf(targets)}`, () =>
    targets.forEach((target) => parts.edits.set(target, EXISTS, false)),
  );
  parts.selection.set(parts.selection.targets.filter((target) => target.exists));
}

/** Copies of the selection as it is now, which are in no scene and no map, to paste from. */
export function copy(parts: StructureNeeds): Target[] {
  return copiesOf(parts, removable(parts, 'copied'));
}

/** Sets copies down on a point, or with none, where the originals were. */
export function paste(parts: StructureNeeds, clipboard: readonly Target[], at: Vector3 | undefined): void {
  insert(parts, `Paste ${nameOf(clipboard)}`, copiesOf(parts, clipboard), at);
}

/** Sets a new thing down on a point. It follows the ground until its Y is locked, but not in a side-on game. */
export function create(parts: StructureNeeds, creatable: Creatable, at: Vector3): void {
  const target = creatable.create();
  parts.states.setYLocked(target, parts.sideView.plane() !== undefined);
  insert(parts, `Add ${creatable.label}`, [target], at);
}

/** Why some targets cannot go under a parent, if they cannot. */
function whyNotUnder(targets: readonly Target[], parent: Object3D): string | undefined {
  for (const target of targets) {
    if (target.type !== 'object') return `${target.label} has no parent that could be changed`;
    if (isWithin(parent, target.object!)) return `${target.label} cannot go inside itself`;
  }
  parent.updateWorldMatrix(true, false);
  return parent.matrixWorld.determinant() === 0 ? 'The new parent has a scale of zero' : undefined;
}

/** Puts objects under another parent, leaving them where they are in the world. */
export function reparent(parts: StructureNeeds, targets: readonly Target[], parent: Object3D): void {
  const { edits, shell } = parts;
  const problem = whyNotUnder(targets, parent);
  if (problem) return shell.toast(problem, { tone: 'warning' });
  const moved = (topmost(targets) as ObjectTarget[]).filter(({ object }) => object.parent !== parent);
  const sheared: Target[] = [];
  parts.undo.step(`Reparent ${nameOf(moved)}`, () => {
    for (const target of moved) {
      const { object } = target;
      const local = new Matrix4().copy(parent.matrixWorld).invert().multiply(parts.places.of(target).matrix);
      if (object.matrixAutoUpdate && isSheared(local)) sheared.push(target);
      edits.set(target, PARENT, target.under(parent, parent.children.length));
      edits.setAll(target, target.placeAt(local));
    }
  });
  if (sheared.length === 0) return;
  shell.toast(`${nameOf(sheared)} changed shape`, {
    tone: 'warning',
    detail: 'Keeping it under this unevenly scaled parent would need shear. Undo puts it back.',
  });
}

/** Those of the selection that can be added and removed. Says so if some cannot. */
function removable({ selection, shell }: Needs<'shell' | 'selection'>, verb: string): Target[] {
  const targets = topmost(selection.targets.filter((target) => target.exists));
  const fixed = targets.find((target) => target.whyFixed);
  if (fixed) shell.toast(`${fixed.label} cannot be ${verb}`, { tone: 'warning', detail: fixed.whyFixed! });
  return targets.filter((target) => !target.whyFixed);
}

function copiesOf({ shell, states }: Needs<'shell' | 'states'>, sources: readonly Target[]): Target[] {
  return sources.flatMap((source) => {
    try {
      const copy = source.duplicate();
      states.setYLocked(copy, states.isYLocked(source));
      return copy;
    } catch (error) {
      const detail = messageOf(error);
      shell.toast(`${source.label} cannot be copied`, { tone: 'error', detail });
      return [];
    }
  });
}

function insert(parts: StructureNeeds, label: string, targets: readonly Target[], at?: Vector3): void {
  if (targets.length === 0) return;
  const { edits, places, settings, projection } = parts;
  const side = at && parts.sideView.plane();
  parts.undo.step(label, () => {
    const placed = targets.filter((target) => edits.set(target, EXISTS, true) && target.placement);
    if (!at || placed.length === 0) return;
    const { up } = parts.view;
    const base = places.base(placed, up);
    const finest = finestStep(projection.unitsPerPixel(at)) * 10;
    const step = settings.snap.enabled ? settings.snap.distance : finest;
    const rounded = new Vector3(roundTo(at.x, step), roundTo(at.y, step), roundTo(at.z, step));
    const shift = setHeight(rounded.clone(), roundTo(at.dot(up), finest / 10), up).sub(base);
    // With no ground under the pointer to stand on, the thing's origin goes there, so that it can land on the grid.
    if (side && Math.abs(side.distanceToPoint(at)) < 1e-6) {
      const origin =
        placed.length === 1 ? places.origin(placed[0]!, base) : places.worldBox(placed, new Box3()).getCenter(base);
      side.projectPoint(rounded, shift).sub(origin);
    }
    for (const target of placed) parts.mover.moveBy(target, shift);
  });
  const added = targets.filter((target) => target.exists);
  if (added.length > 0) parts.selection.set(added);
}
