// What an edit of a record does to the game's own objects.
import type { Color, Material, Mesh, Object3D } from 'three';
import { setProperty } from '../../../src/world/overrides.js';
import type { Fields, Pose, Vec3 } from '../../../src/world/types.js';
import { differing, isNumbers, isPlainObject, own, same } from '../../../src/world/values.js';
import type { EntityTarget } from './entity-target.js';

const POSE = new Set(['position', 'rotation', 'scale']);

/** Brings a bound object from one state of its record to the present one. */
export function followRecord(target: EntityTarget, previous: Fields, others: () => Iterable<EntityTarget>): void {
  const { binding, row, file } = target;
  if (!binding) return;
  const [before, after] = [target.poseOf(previous), target.poseOf(row.fields)];
  // An object may show the edit already, as when a hot reload has kept the scene and made a new overlay.
  if (before && after) binding.follow(target.isBeingSet ? before : shownOf(before, after, binding.pose(), 1e-5), after);
  const changed = differing(previous, row.fields).filter((field) => !POSE.has(field));
  if (changed.length === 0) return;

  const { flavor } = file.draft.document.reading;
  if (flavor === 'three') return copyFields(binding.object, row.fields, changed);
  if (flavor === 'gltf') {
    const { name, extras } = row.fields;
    if (changed.includes('name') && typeof name === 'string') binding.object.name = name;
    if (changed.includes('extras') && isPlainObject(extras))
      copyFields(binding.object, { userData: extras }, ['userData']);
    return;
  }
  for (const lens of target.lenses) {
    if (lens.description.type !== 'color') continue;
    const [was, is] = [lens.get(previous), lens.get(row.fields)];
    if (!isNumbers(was) || !isNumbers(is) || same(was, is)) continue;
    // Unless the game has said so, a colour is the object's only if the object shows it.
    if (lens.description.name !== binding.options.color && !binding.hasColor(was)) continue;
    const { material } = binding;
    binding.setColor(
      is,
      material !== undefined && [...others()].some((other) => other !== target && other.binding?.material === material),
    );
  }
}

/** Makes the waiting edits in an object that was just bound, as far as the game built it from the file without them. */
export function catchUp(target: EntityTarget, saved: Fields): void {
  const [before, after] = [target.poseOf(saved), target.poseOf(target.row.fields)];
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

/** Sets properties of an object or a material from the fields that three.js wrote for it. */
export function copyFields(live: Object3D | Material, fields: Fields, names: readonly string[]): void {
  for (const name of names) {
    const value = own(fields, name);
    const current = Reflect.get(live, name) as Partial<Color> | null | undefined;
    if (current?.isColor && typeof value === 'number') current.setHex!(value);
    else if (name === 'userData' && isPlainObject(value)) {
      for (const [key, part] of Object.entries(structuredClone(value))) setProperty(live, [name, key], part);
    } else if (value !== undefined && (typeof current !== 'object' || typeof value === 'object'))
      setProperty(live, [name], value);
  }
}

/** The objects and materials under a root, by uuid. */
export function byUuid(root: Object3D): Map<unknown, Object3D | Material> {
  const found = new Map<unknown, Object3D | Material>();
  root.traverse((object) => {
    for (const live of [object, (object as Partial<Mesh>).material ?? []].flat()) found.set(live.uuid, live);
  });
  return found;
}
