import type { Object3D } from 'three';
import type { Entity } from '../../../src/world/types.js';
import type { MapCatalogue } from './catalogue.js';
import type { EntityTarget } from './entity-target.js';
import { loaderOf } from './loaders.js';
import type { OpenMapOptions } from './types.js';

/** How the object of a new entity comes about. */
export interface Spawning {
  readonly catalogue: MapCatalogue;
  /** An entity of the same kind that the game has bound, which shows how and where to put the new object. */
  readonly model: EntityTarget | undefined;
  readonly scene: Object3D;
  readonly spawn: OpenMapOptions['spawn'];
}

/** Makes and binds the object of a new entity: by the game's function, or else as a clone of the one that it copies. */
export function spawnObject(target: EntityTarget, entity: Entity, { catalogue, model, scene, spawn }: Spawning): void {
  const { file } = target;
  const original = target.entity.original && catalogue.targetFor(file, target.entity.original);
  const source = original?.binding ? original : undefined;
  const { binding: sibling } = source ?? model ?? {};
  const options = { ...sibling?.options, instance: undefined };
  catalogue.unbind(target);
  target.bind([], options);
  const loader = loaderOf(file);
  const clone = !spawn && source ? loader?.clone?.(source.binding!.object) : undefined;
  const object = clone ?? spawn?.(entity);
  // The game's function may have bound the object itself.
  if (!object || target.binding) return;
  if (!object.parent) (sibling?.object.parent ?? sibling?.formerParent ?? scene).add(object);
  catalogue.bind(target, [object], options, { isSpawned: true });

  const binding = target.binding!;
  const [live, pose] = [binding.pose(), target.poseOf(entity.fields)];
  if (clone) {
    const shown = source!.poseOf(source!.entity.fields);
    if (shown && pose) binding.follow({ ...shown, position: live.position }, pose);
    loader!.show(clone, source!.entity.fields, entity.fields);
  } else if (pose && live.position.every((part) => part === 0)) {
    // The game's function need not place its object, but may have given it a rotation or a scale of its own.
    const rotation = pose.rotation.some(Boolean) ? pose.rotation : live.rotation;
    binding.follow(live, { ...pose, rotation, scale: pose.scale.some((part) => part !== 1) ? pose.scale : live.scale });
  }
}
