import { Box3, Matrix4, type Object3D, Vector3 } from 'three';
import { finestStep, roundTo } from '../../src/handles/gizmo.js';
import { EXISTS, messageOf } from '../../src/world/values.js';
import type { Creatable } from '../saving/keeper.js';
import { isWithin } from '../scene/flags.js';
import { decomposePose, isSheared } from '../scene/targets/matrix-pose.js';
import { ObjectTarget, PARENT } from '../scene/targets/object-target.js';
import type { Target } from '../scene/targets/target.js';
import { moveBy } from './group.js';
import { topmost } from './selection.js';
import { sidePlane } from './side-view.js';
import { nameOf, type Workspace } from './workspace.js';

/** Makes copies of the selection where it stands, and selects them. */
export function duplicate(work: Workspace): void {
  const sources = free(work, 'duplicated');
  bringIn(work, `Duplicate ${nameOf(sources)}`, copiesOf(work, sources));
}

/** Deletes the selection. */
export function remove(work: Workspace): void {
  const targets = free(work, 'deleted').filter((target) => !work.states.isLocked(target));
  work.run(`Delete ${nameOf(targets)}`, () => targets.forEach((target) => work.edits.set(target, EXISTS, false)));
  work.selection.set(work.selection.targets.filter((target) => target.exists));
}

/** Copies of the selection as it is now, which are in no scene and no map, to paste from. */
export function copy(work: Workspace): Target[] {
  return copiesOf(work, free(work, 'copied'));
}

/** Sets copies down on a point, or with none, where the originals were. */
export function paste(work: Workspace, clipboard: readonly Target[], at: Vector3 | undefined): void {
  bringIn(work, `Paste ${nameOf(clipboard)}`, copiesOf(work, clipboard), at);
}

/** Sets a new thing down on a point. It follows the ground until its Y is locked, but not in a side-on game. */
export function create(work: Workspace, creatable: Creatable, at: Vector3): void {
  const target = creatable.create();
  work.states.setYLocked(target, sidePlane(work) !== undefined);
  bringIn(work, `Add ${creatable.label}`, [target], at);
}

/** Why some targets cannot go under a parent, if they cannot. */
function whyNotUnder(targets: readonly Target[], parent: Object3D): string | undefined {
  for (const target of targets) {
    if (!(target instanceof ObjectTarget)) return `${target.label} has no parent that could be changed`;
    if (isWithin(parent, target.object)) return `${target.label} cannot go inside itself`;
  }
  parent.updateWorldMatrix(true, false);
  return parent.matrixWorld.determinant() === 0 ? 'The new parent has a scale of zero' : undefined;
}

/** Puts objects under another parent, leaving them where they are in the world. */
export function reparent(work: Workspace, targets: readonly Target[], parent: Object3D): void {
  const { edits, shell } = work;
  const problem = whyNotUnder(targets, parent);
  if (problem) return shell.toast(problem, { tone: 'warning' });
  const moved = (topmost(targets) as ObjectTarget[]).filter(({ object }) => object.parent !== parent);
  const sheared: Target[] = [];
  work.run(`Reparent ${nameOf(moved)}`, () => {
    for (const target of moved) {
      const { object, placement } = target;
      const local = new Matrix4().copy(parent.matrixWorld).invert().multiply(work.places.of(target).matrix);
      if (object.matrixAutoUpdate && isSheared(local)) sheared.push(target);
      edits.set(target, PARENT, target.under(parent, parent.children.length));
      if (!object.matrixAutoUpdate) edits.set(target, 'matrix', [...local.elements]);
      else if (placement) edits.setAll(target, placement.place(decomposePose(local, placement.pose())));
    }
  });
  if (sheared.length === 0) return;
  shell.toast(`${nameOf(sheared)} changed shape`, {
    tone: 'warning',
    detail: 'Keeping it under this unevenly scaled parent would need shear. Undo puts it back.',
  });
}

/** Those of the selection that can be added and removed. Says so if some cannot. */
function free({ selection, shell }: Workspace, verb: string): Target[] {
  const targets = topmost(selection.targets.filter((target) => target.exists));
  const fixed = targets.find((target) => target.whyFixed);
  if (fixed) shell.toast(`${fixed.label} cannot be ${verb}`, { tone: 'warning', detail: fixed.whyFixed! });
  return targets.filter((target) => !target.whyFixed);
}

function copiesOf({ shell, states }: Workspace, sources: readonly Target[]): Target[] {
  return sources.flatMap((source) => {
    try {
      const twin = source.duplicate();
      states.setYLocked(twin, states.isYLocked(source));
      return twin;
    } catch (error) {
      const detail = messageOf(error);
      shell.toast(`${source.label} cannot be copied`, { tone: 'error', detail });
      return [];
    }
  });
}

function bringIn(work: Workspace, label: string, targets: readonly Target[], at?: Vector3): void {
  if (targets.length === 0) return;
  const { edits, places, settings, projection } = work;
  const side = at && sidePlane(work);
  work.run(label, () => {
    const placed = targets.filter((target) => edits.set(target, EXISTS, true) && target.placement);
    if (!at || placed.length === 0) return;
    const box = places.worldBox(placed, new Box3());
    const base = box.getCenter(new Vector3()).setY(box.min.y);
    const finest = finestStep(projection.unitsPerPixel(at)) * 10;
    const step = settings.snap.enabled ? settings.snap.distance : finest;
    const shift = new Vector3(roundTo(at.x, step), roundTo(at.y, finest / 10), roundTo(at.z, step)).sub(base);
    // With no ground under the pointer to stand on, the thing's origin goes there, so that it can land on the grid.
    if (side && Math.abs(side.distanceToPoint(at)) < 1e-6) {
      const origin = placed.length === 1 ? places.origin(placed[0]!, base) : box.getCenter(base);
      side.projectPoint(new Vector3(roundTo(at.x, step), roundTo(at.y, step), roundTo(at.z, step)), shift).sub(origin);
    }
    for (const target of placed) moveBy(work, target, shift);
  });
  work.selection.set(targets.filter((target) => target.exists));
}
