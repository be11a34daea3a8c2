// What an edit of an entity does to the game's own objects.
import type { Fields, Pose, Vec3 } from '../../../src/world/types.js';
import { differing, isNumbers, same } from '../../../src/world/values.js';
import type { EntityTarget } from './entity-target.js';
import { loaderOf } from './loaders.js';

const POSE = new Set(['position', 'rotation', 'scale']);

/** Brings a bound object or material from one state of its entity to the present one. */
export function followEntity(
  target: EntityTarget,
  previous: Fields,
  isEditing: boolean,
  others: () => Iterable<EntityTarget>,
): void {
  const { binding, entity, file } = target;
  const live = binding?.object ?? target.material;
  if (!live) return;
  const [before, after] = [target.poseOf(previous), target.poseOf(entity.fields)];
  // After a merge or a restore the object may show the edit already, as when a hot reload has kept the scene.
  if (binding && before && after)
    binding.follow(isEditing ? before : shownOf(before, after, binding.pose(), 1e-5), after);
  const changed = differing(previous, entity.fields).filter((field) => !POSE.has(field));
  if (changed.length === 0) return;
  const loader = loaderOf(file);
  if (loader.show) loader.show(live, entity.fields, changed);
  else followColors(target, previous, others);
}

function followColors(target: EntityTarget, previous: Fields, others: () => Iterable<EntityTarget>): void {
  const { entity } = target;
  const binding = target.binding!;
  for (const accessor of target.accessors) {
    if (accessor.description.type !== 'color') continue;
    const [was, is] = [accessor.get(previous), accessor.get(entity.fields)];
    if (!isNumbers(was) || !isNumbers(is) || same(was, is)) continue;
    // Unless the game has said so, a colour is the object's only if the object shows it.
    if (accessor.description.name !== binding.options.color && !binding.hasColor(was)) continue;
    const { material } = binding;
    binding.setColor(
      is,
      material !== undefined && [...others()].some((other) => other !== target && other.binding?.material === material),
    );
  }
}

/** Makes the waiting edits in an object that was just bound, as far as the game built it from the file without them. */
export function catchUp(target: EntityTarget, saved: Fields): void {
  const [before, after] = [target.poseOf(saved), target.poseOf(target.entity.fields)];
  if (!before || !after || !target.binding) return;
  target.binding.follow(shownOf(before, after, target.binding.rest, Infinity), after);
}

// For each part of a pose, `after` if the object is nearer to that and within `reach` of it, and else `before`.
function shownOf(before: Pose, after: Pose, live: Pose, reach: number): Pose {
  const shown = (part: keyof Pose): Vec3 => {
    const distance = (pose: Pose): number => Math.hypot(...pose[part].map((value, axis) => value - live[part][axis]!));
    return (distance(after) <= Math.min(distance(before), reach) ? after : before)[part];
  };
  return { position: shown('position'), rotation: shown('rotation'), scale: shown('scale') };
}
