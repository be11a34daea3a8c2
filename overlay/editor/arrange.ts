import { Box3, Vector3 } from 'three';
import { Motion } from '../../src/handles/motion.js';
import { Ground } from './ground.js';
import { Group, movable, moveBy } from './group.js';
import { sidePlane } from './side-view.js';
import { nameOf, type Workspace } from './workspace.js';

export type Axis = 'x' | 'y' | 'z';
export type Edge = 'min' | 'center' | 'max';

/** With snapping off, a nudge is a round distance of about this many pixels. */
const NUDGE_PX = 4;

/** Lines the selection's edges or centres up with those of the thing that was selected last. */
export function align(work: Workspace, axis: Axis, edge: Edge): void {
  const { selection, places } = work;
  const targets = movable(work, selection.targets);
  const anchor = selection.targets.findLast((target) => target.placement);
  if (!anchor) return;
  const goal = edgeOf(places.worldBox([anchor], new Box3()), axis, edge);
  work.run(`Align ${nameOf(selection.targets)}`, () => {
    for (const target of targets) {
      moveBy(work, target, along(axis, goal - edgeOf(places.worldBox([target], new Box3()), axis, edge)));
    }
  });
}

/** Spaces the selection's centres evenly between the two outermost. */
export function distribute(work: Workspace, axis: Axis): void {
  const targets = movable(work, work.selection.targets);
  const spots = targets
    .map((target) => ({ target, at: edgeOf(work.places.worldBox([target], new Box3()), axis, 'center') }))
    .sort((a, b) => a.at - b.at);
  if (spots.length < 3) return;
  const first = spots[0]!.at;
  const gap = (spots.at(-1)!.at - first) / (spots.length - 1);
  work.run(`Distribute ${nameOf(targets)}`, () =>
    spots.forEach(({ target, at }, index) => moveBy(work, target, along(axis, first + gap * index - at))),
  );
}

/** Sets each selected thing down on the surface below it. */
export function drop(work: Workspace): void {
  const targets = movable(work, work.selection.targets);
  const ground = new Ground(work, targets);
  let missed = 0;
  work.run(`Drop ${nameOf(targets)}`, () => {
    for (const target of targets) {
      const box = work.places.worldBox([target], new Box3());
      const { x, y, z } = box.getCenter(new Vector3());
      const height = ground.landingAt(x, y + 1e-3, z);
      if (height === undefined) missed++;
      else moveBy(work, target, along('y', Math.round((height - box.min.y) * 1e4) / 1e4));
    }
  });
  if (missed > 0) work.shell.toast(`There is no surface under ${missed === 1 ? 'it' : `${missed} of them`}`);
}

/** Moves the selection one step along the world axis that lies nearest to a direction on screen. */
export function nudge(work: Workspace, direction: 'right' | 'ahead' | 'up', steps: number): void {
  const { selection, settings, projection, places, states } = work;
  const targets = movable(work, selection.targets);
  if (targets.length === 0) return;
  const motion = new Motion();
  const pixel = Math.abs(projection.unitsPerPixel(places.origin(targets[0]!, new Vector3()))) || 0.025;
  const step = settings.snap.enabled ? settings.snap.distance : 10 ** Math.round(Math.log10(pixel * NUDGE_PX));
  const { x, z } = projection.right;
  const right = Math.abs(x) >= Math.abs(z) ? along('x', Math.sign(x)) : along('z', Math.sign(z));
  const [ahead, up] = [along('y', 1).cross(right), along('y', 1)];
  // Seen from the side, a move in depth would not show.
  const unit = { right, ahead: sidePlane(work) ? up : ahead, up }[direction];
  motion.translation.copy(unit).multiplyScalar(step * steps);
  if (unit === up) for (const target of targets) states.setYLocked(target, true);
  work.run(`Nudge ${nameOf(targets)}`, () =>
    new Group(work, targets, { type: 'move', followsGround: true }).apply(motion),
  );
}

function edgeOf(box: Box3, axis: Axis, edge: Edge): number {
  return edge === 'center' ? (box.min[axis] + box.max[axis]) / 2 : box[edge][axis];
}

function along(axis: Axis, distance: number): Vector3 {
  const vector = new Vector3();
  vector[axis] = distance;
  return vector;
}
