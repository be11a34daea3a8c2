import { Box3, Vector3 } from 'three';
import { Motion } from '../../src/handles/motion.js';
import { nameOf } from './edits.js';
import type { Needs } from './parts.js';
import { levelAxesOf, type Axis } from './up-axis.js';

export type ArrangeNeeds = Needs<
  | 'shell'
  | 'view'
  | 'settings'
  | 'states'
  | 'selection'
  | 'undo'
  | 'places'
  | 'projection'
  | 'ground'
  | 'mover'
  | 'sideView'
>;

export type Edge = 'min' | 'center' | 'max';

/** With snapping off, a nudge is a round distance of about this many pixels. */
const NUDGE_PX = 4;

/** Lines the selection's edges or centres up with those of the thing that was selected last. */
export function align(parts: ArrangeNeeds, axis: Axis, edge: Edge): void {
  const { selection, places } = parts;
  const targets = parts.mover.movable(selection.targets);
  const anchor = selection.targets.findLast((target) => target.placement);
  if (!anchor) return;
  const goal = edgeOf(places.worldBox([anchor], new Box3()), axis, edge);
  parts.undo.step(`Align ${nameOf(selection.targets)}`, () => {
    for (const target of targets) {
      parts.mover.moveBy(target, along(axis, goal - edgeOf(places.worldBox([target], new Box3()), axis, edge)));
    }
  });
}

/** Spaces the selection's centres evenly between the two outermost. */
export function distribute(parts: ArrangeNeeds, axis: Axis): void {
  const targets = parts.mover.movable(parts.selection.targets);
  const spots = targets
    .map((target) => ({ target, at: edgeOf(parts.places.worldBox([target], new Box3()), axis, 'center') }))
    .sort((a, b) => a.at - b.at);
  if (spots.length < 3) return;
  const first = spots[0]!.at;
  const gap = (spots.at(-1)!.at - first) / (spots.length - 1);
  parts.undo.step(`Distribute ${nameOf(targets)}`, () =>
    spots.forEach(({ target, at }, index) => parts.mover.moveBy(target, along(axis, first + gap * index - at))),
  );
}

/** Sets each selected thing down on the surface below it. */
export function drop(parts: ArrangeNeeds): void {
  const targets = parts.mover.movable(parts.selection.targets);
  const ground = parts.ground.under(targets);
  const { up } = parts.view;
  let missed = 0;
  parts.undo.step(`Drop ${nameOf(targets)}`, () => {
    for (const target of targets) {
      const center = parts.places.worldBox([target], new Box3()).getCenter(new Vector3());
      const bottom = parts.places.base([target], up).dot(up);
      const height = ground.landingAt(center.addScaledVector(up, 1e-3));
      if (height === undefined) missed++;
      else parts.mover.moveBy(target, up.clone().multiplyScalar(Math.round((height - bottom) * 1e4) / 1e4));
    }
  });
  if (missed > 0) parts.shell.toast(`There is no surface under ${missed === 1 ? 'it' : `${missed} of them`}`);
}

/** Moves the selection one step along the world axis that lies nearest to a direction on screen. */
export function nudge(parts: ArrangeNeeds, direction: 'right' | 'ahead' | 'up', steps: number): void {
  const { selection, settings, projection, places, states } = parts;
  const targets = parts.mover.movable(selection.targets);
  if (targets.length === 0) return;
  const motion = new Motion();
  const pixel = Math.abs(projection.unitsPerPixel(places.origin(targets[0]!, new Vector3()))) || 0.025;
  const step = settings.snap.enabled ? settings.snap.distance : 10 ** Math.round(Math.log10(pixel * NUDGE_PX));
  const { up } = parts.view;
  const [first, second] = levelAxesOf(up);
  const across = Math.abs(projection.right[first]) >= Math.abs(projection.right[second]) ? first : second;
  const right = along(across, Math.sign(projection.right[across]));
  const ahead = up.clone().cross(right);
  // Seen from the side, a move in depth would not show.
  const unit = { right, ahead: parts.sideView.plane() ? up : ahead, up }[direction];
  motion.translation.copy(unit).multiplyScalar(step * steps);
  if (unit === up) for (const target of targets) states.setYLocked(target, true);
  const precision = settings.snap.enabled ? 0 : step / 100;
  parts.undo.step(`Nudge ${nameOf(targets)}`, () => parts.mover.start(targets, 'move').apply(motion, precision));
}

function edgeOf(box: Box3, axis: Axis, edge: Edge): number {
  return edge === 'center' ? (box.min[axis] + box.max[axis]) / 2 : box[edge][axis];
}

function along(axis: Axis, distance: number): Vector3 {
  const vector = new Vector3();
  vector[axis] = distance;
  return vector;
}
