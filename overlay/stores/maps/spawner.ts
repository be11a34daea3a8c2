import type { Object3D } from 'three';
import type { Entity } from '../../../src/world/types.js';
import { updateMatrices } from '../../../src/world/update-matrices.js';
import { isWithin } from '../../scene/flags.js';
import type { Binding } from './binding.js';
import type { MapCatalogue } from './catalogue.js';
import type { EntityTarget } from './entity-target.js';
import { loaderOf } from './loaders.js';
import type { OpenMapOptions } from './types.js';

/** What the spawner needs of an open map. */
export interface SpawnerNeeds {
  readonly catalogue: MapCatalogue;
  readonly view: { readonly scene: Object3D };
  readonly spawn: OpenMapOptions['spawn'];
  /** An entity of a kind that the game has bound, which shows how and where to put a new object. */
  modelOf(kind: string): EntityTarget | undefined;
  /** An entity as the game sees it. */
  snapshotOf(target: EntityTarget): Entity;
}

/** Makes the objects of entities that the game did not build: by its `spawn` function, or else as clones. */
export class Spawner {
  /** The objects that were put in the scene from here, as against by the game's function. */
  readonly #placed = new WeakSet<Object3D>();

  constructor(private readonly map: SpawnerNeeds) {}

  spawn(target: EntityTarget): void {
    const { catalogue, spawn } = this.map;
    const source = this.#sourceOf(target);
    const sibling = this.#siblingOf(target);
    const options = { ...sibling?.options, instance: undefined };
    if (target.binding?.isSpawned) target.binding.setPresent(false);
    catalogue.unbind(target);
    target.bind([], options);
    const entity = this.map.snapshotOf(target);
    const loader = loaderOf(target.file);
    const clone = !spawn && source ? loader?.clone?.(source.binding!.object) : undefined;
    const object = clone ?? spawn?.(entity);
    // The game's function may have bound the object itself.
    if (!object || target.binding) return;
    if (!object.parent) this.#place(object, sibling);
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
      binding.follow(live, {
        ...pose,
        rotation,
        scale: pose.scale.some((part) => part !== 1) ? pose.scale : live.scale,
      });
    }
  }

  /** Gives an entity an object in a level that the game has built without it. Any that it has may be of the level before. */
  complete(target: EntityTarget): void {
    const { binding, entity, file } = target;
    const sibling = this.#siblingOf(target);
    const space = sibling && spaceOf(sibling);
    const parent = binding?.object.parent ?? binding?.formerParent;
    if (binding && this.#placed.has(binding.object) && (this.map.spawn || !loaderOf(file))) {
      // The game's function has run for this level, and may have made more than the object.
      if (!entity.exists) binding.formerParent = space ?? parent;
      else if (binding.object.parent !== space || !space) this.#place(binding.object, sibling);
    } else if (
      parent &&
      (parent === space || (!this.#placed.has(binding!.object) && isWithin(parent, this.map.view.scene)))
    )
      return;
    else if (entity.exists) this.spawn(target);
    else if (binding) this.map.catalogue.unbind(target);
  }

  #place(object: Object3D, sibling: Binding | undefined): void {
    ((sibling && spaceOf(sibling)) ?? this.map.view.scene).add(object);
    this.#placed.add(object);
    updateMatrices(object);
  }

  // The entity that it is a copy of, or a copy of a copy of.
  #sourceOf({ file, entity }: EntityTarget): EntityTarget | undefined {
    for (let original = entity.original; original; original = original.original) {
      const source = this.map.catalogue.targetFor(file, original);
      if (source.binding) return source;
    }
    return undefined;
  }

  #siblingOf(target: EntityTarget): Binding | undefined {
    return (this.#sourceOf(target) ?? this.map.modelOf(target.kind))?.binding;
  }
}

// An instance's position is relative to its mesh, which matters only if that has a transform of its own.
function spaceOf({ object, options, formerParent }: Binding): Object3D | undefined {
  const hasTransform = object.matrix.elements.some((part, at) => part !== Number(at % 5 === 0));
  return options.instance !== undefined && hasTransform ? object : (object.parent ?? formerParent);
}
