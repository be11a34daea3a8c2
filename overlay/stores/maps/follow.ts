// What an edit of an entity does to the game's own objects.
import { Matrix4, type Object3D } from 'three';
import type { Fields, Pose } from '../../../src/world/types.js';
import { differing, eachAxis, isNumbers, same } from '../../../src/world/values.js';
import { composePose } from '../../scene/targets/matrix-pose.js';
import { isPoseField } from '../../scene/targets/object-target.js';
import { setColor, showsColor } from './bound-color.js';
import type { EntityTarget } from './entity-target.js';
import { loaderOf } from './loaders.js';

/** Gives the other objects that are bound to the file's entities. */
type OtherObjects = () => Iterable<Object3D>;

/** Brings the bound objects or the material of an entity from one state of it to the present one. */
export function followEntity(target: EntityTarget, previous: Fields, isEditing: boolean, others: OtherObjects): void {
  const { bindings, entity } = target;
  const [before, after] = bindings.length > 0 ? [target.poseOf(previous), target.poseOf(entity.fields)] : [];
  for (const binding of before && after ? bindings : []) {
    // After a merge or a restore the object may show the edit already, as when a hot reload has kept the scene.
    binding.follow(isEditing ? before! : shownOf([before!], after!, binding.pose(), 1e-5), after!);
  }
  showFields(target, previous, others);
}

/** Brings newly bound objects up to date. The game built them from the present fields, or from one of the `earlier`. */
export function catchUp(target: EntityTarget, earlier: readonly Fields[]): void {
  const after = target.poseOf(target.entity.fields);
  const befores = earlier.flatMap((fields) => target.poseOf(fields) ?? []);
  for (const binding of after && befores.length > 0 ? target.bindings : []) {
    binding.follow(shownOf(befores, after!, binding.pose(), Infinity), after!);
  }
  for (const fields of earlier) showFields(target, fields);
}

function showFields(target: EntityTarget, previous: Fields, others?: OtherObjects): void {
  const { bindings, binding, entity, material } = target;
  if ((!binding && !material) || differing(previous, entity.fields).every(isPoseField)) return;
  const loader = loaderOf(target.file);
  if (loader) {
    for (const live of material ? [material] : bindings.map(({ object }) => object))
      loader.show(live, previous, entity.fields);
    return;
  }
  for (const accessor of target.accessors) {
    if (accessor.description.type !== 'color') continue;
    const [was, is] = [accessor.get(previous), accessor.get(entity.fields)];
    if (!isNumbers(is) || same(was, is)) continue;
    // Unless the game has said so, a colour is the object's only if the object shows it.
    const isShown = isNumbers(was) && showsColor(binding!, was);
    if (isShown || accessor.description.name === binding!.options.color) setColor(binding!, is, others);
  }
}

// For each part of a pose, that of the state which the object is nearest to. `after` counts only within `reach`.
function shownOf(befores: readonly Pose[], after: Pose, live: Pose, reach: number): Pose {
  function nearest(numbersOf: (pose: Pose) => readonly number[]): Pose {
    const shown = numbersOf(live);
    const distance = (pose: Pose): number => Math.hypot(...numbersOf(pose).map((value, at) => value - shown[at]!));
    const best = befores.reduce((a, b) => (distance(b) < distance(a) ? b : a));
    return distance(after) <= Math.min(distance(best), reach) ? after : best;
  }
  // Angles and mirrors can be written in several ways, so these are compared by the directions of the axes.
  const { rotation, scale: signs } = nearest(axesOf);
  const { scale: sizes } = nearest(({ scale }) => scale.map(Math.abs));
  const scale = eachAxis((axis) => Math.abs(sizes[axis]) * (signs[axis] < 0 ? -1 : 1));
  return { position: nearest(({ position }) => position).position, rotation, scale };
}

function axesOf({ rotation, scale }: Pose): readonly number[] {
  const signs = eachAxis((axis) => (scale[axis] < 0 ? -1 : 1));
  return composePose({ position: [0, 0, 0], rotation, scale: signs }, new Matrix4()).elements;
}
