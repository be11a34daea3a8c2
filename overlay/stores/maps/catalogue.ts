import type { Material, Object3D } from 'three';
import type { DraftEntity } from '../../../src/world/merge/draft-entity.js';
import type { Fields } from '../../../src/world/types.js';
import { computed, Revision } from '../../scene/revision.js';
import type { Catalogue, Creatable } from '../../scene/targets/catalogue.js';
import type { Target } from '../../scene/targets/target.js';
import type { DocumentFile } from '../document-file.js';
import { Binding } from './binding.js';
import { EntityTarget } from './entity-target.js';
import { catchUp, followEntity } from './follow.js';
import { InferredMappings } from './inferred-mappings.js';
import { loaderOf } from './loaders.js';
import type { BindOptions } from './types.js';
import { earlierFieldsOf } from './versions.js';

/** What is known of how an object was made. */
export interface ObjectOrigin {
  /** The fields that the game made it from, if they are not those on disk. */
  readonly builtFrom?: Fields | undefined;
  /** True if it was made just now, from the entity as it is. */
  readonly isSpawned?: boolean;
}

/** What the catalogue lists of one open map. */
export interface ListedMap {
  /** The map's own file first. */
  readonly files: readonly DocumentFile[];
  readonly targets: readonly EntityTarget[];
  readonly creatables: readonly Creatable[];
}

/** Gives each entity one target, knows which object stands for which, and keeps those objects in step. */
export class MapCatalogue implements Catalogue {
  readonly revision = new Revision();
  readonly #maps = new Set<ListedMap>();
  readonly #byEntity = new WeakMap<DraftEntity, EntityTarget>();
  readonly #targets = new WeakSet<Target>();
  readonly #byLive = new WeakMap<object, Map<number | undefined, EntityTarget>>();
  readonly #followed = new WeakSet<DocumentFile>();
  readonly #mappings = new WeakMap<DocumentFile, InferredMappings>();
  #isEditing = false;

  readonly #entities = computed(() => [...new Set(this.#open().flatMap(({ targets }) => targets))]);
  // A file that is open twice is offered once.
  readonly #creatables = computed(() =>
    [...new Map(this.#open().map((map) => [map.files[0], map])).values()].flatMap(({ creatables }) => creatables),
  );

  /** `changing` is called before a bound object follows its entity. */
  constructor(
    private readonly invalidate: () => void,
    private readonly changing?: (object: Object3D) => void,
  ) {}

  get entities(): readonly EntityTarget[] {
    return this.#entities.value;
  }

  get creatables(): readonly Creatable[] {
    return this.#creatables.value;
  }

  /** The entity that is edited in place of an object or instance. One that cannot place its object leaves it to itself. */
  entityOf(object: Object3D, instance?: number): EntityTarget | undefined {
    const target = this.boundTo(object, instance);
    return target?.whyNotPlaced === undefined ? target : undefined;
  }

  /** The entity that is bound to exactly this object, instance or material. */
  boundTo(live: object, instance?: number): EntityTarget | undefined {
    return this.#byLive.get(live)?.get(instance);
  }

  mappingsOf(file: DocumentFile): InferredMappings {
    if (!this.#mappings.has(file)) this.#mappings.set(file, new InferredMappings());
    return this.#mappings.get(file)!;
  }

  /** Whether a target is an entity of this catalogue. */
  holds(target: Target): target is EntityTarget {
    return this.#targets.has(target);
  }

  targetFor(file: DocumentFile, entity: DraftEntity): EntityTarget {
    let target = this.#byEntity.get(entity);
    if (target) return target;
    target = new EntityTarget(file, entity, this);
    this.#byEntity.set(entity, target);
    this.#targets.add(target);
    return target;
  }

  /** Lists a map, and makes bound objects follow its files. They do so before the game's own listeners run. */
  add(map: ListedMap): void {
    for (const file of map.files) this.#follow(file);
    this.#maps.add(map);
    this.revision.bump();
  }

  /** Takes a map off the list. Its objects are let go unless the same file is open a second time. */
  remove(map: ListedMap): void {
    if (!this.#maps.delete(map)) return;
    this.revision.bump();
    if ([...this.#maps].some(({ files }) => files[0] === map.files[0])) return;
    for (const target of map.targets) {
      this.unbind(target);
      target.isOpen = false;
    }
  }

  /** Runs the editor's own change of a document, as against a merge, a revert or a restore. */
  whileEditing(change: () => void): void {
    this.#isEditing = true;
    try {
      change();
    } finally {
      this.#isEditing = false;
    }
  }

  /** Ties an entity to its objects, of which only a glTF node may have several, and brings them up to date. */
  bind(target: EntityTarget, objects: readonly Object3D[], options: BindOptions, origin: ObjectOrigin = {}): void {
    for (const object of objects) {
      const rival = this.boundTo(object, options.instance);
      if (rival) this.unbind(rival);
    }
    // If the game makes its own object for a new entity, or when a delete is undone, the one that Scrim added must go.
    for (const old of target.bindings)
      if ((old.isPutBack || old.isSpawned) && !objects.includes(old.object)) old.setPresent(false);
    this.unbind(target);
    target.bind(
      objects.map((object) => new Binding(object, options, origin.isSpawned)),
      options,
    );
    for (const object of objects) this.#link(object, options.instance, target);
    if (origin.isSpawned) return;

    const { file, entity, bindings } = target;
    const earlier = earlierFieldsOf(file, entity);
    this.#takeSample(target, origin.builtFrom ?? entity.saved, earlier.length > 0);
    if (earlier.length > 0) catchUp(target, earlier);
    if (entity.exists || this.#isInDeleted(target)) return;
    const remove = (): void => bindings.forEach((binding) => binding.setPresent(false));
    remove();
    // The game may add the object to its scene only after it has bound it.
    queueMicrotask(() => entity.exists || remove());
  }

  bindMaterial(target: EntityTarget, material: Material): void {
    this.unbind(target);
    this.#link((target.material = material), undefined, target);
    catchUp(target, earlierFieldsOf(target.file, target.entity));
  }

  unbind(target: EntityTarget): void {
    for (const { object, options } of target.bindings) this.#byLive.get(object)?.delete(options.instance);
    if (target.material) this.#byLive.delete(target.material);
    if (target.binding) target.bind([]);
    target.material = undefined;
    this.revision.bump();
  }

  #link(live: object, instance: number | undefined, target: EntityTarget): void {
    if (!this.#byLive.has(live)) this.#byLive.set(live, new Map());
    this.#byLive.get(live)!.set(instance, target);
  }

  // The object of an edited entity may show any of its states, so it is a sample only for want of another.
  #takeSample({ file, entity, binding }: EntityTarget, fields: Fields | undefined, isEdited: boolean): void {
    const { reading } = file.draft.document;
    const [mappings, { id = '+', kind }] = [this.mappingsOf(file), entity];
    if (!fields || reading.describe || loaderOf(file)) return;
    if (!mappings.wants(kind, entity) || (isEdited && mappings.has(kind))) return;
    const take = (): void => mappings.add(entity, reading, { id, kind, fields }, binding!);
    take();
    // The game may place the object only after it has bound it.
    if (isEdited || binding!.initialPose.position.some(Boolean)) return;
    queueMicrotask(() => {
      if (entity.fields === fields) take();
      this.revision.bump();
    });
  }

  #objectsOf({ draft }: DocumentFile): Object3D[] {
    return draft.entities.flatMap((entity) => this.#byEntity.get(entity)?.binding?.object ?? []);
  }

  #follow(file: DocumentFile): void {
    if (this.#followed.has(file)) return;
    this.#followed.add(file);
    // While an entity is deleted its object is left alone, so it catches up from these fields when it comes back.
    const lastShown = new WeakMap<DraftEntity, Fields>();
    const others = (): Object3D[] => this.#objectsOf(file);
    file.listeners.add((entity, previous) => {
      const target = this.targetFor(file, entity);
      for (const { object } of target.bindings) this.changing?.(object);
      if (!this.#isEditing) {
        target.refresh(previous);
        this.revision.bump();
      }
      if (!entity.exists && previous) lastShown.set(entity, previous);
      // A child stays in its deleted parent, so that it is there when the parent comes back.
      const hasComeOrGone = entity.exists ? !previous : !this.#isInDeleted(target);
      if (hasComeOrGone) for (const binding of target.bindings) binding.setPresent(entity.exists);
      const before = previous ?? lastShown.get(entity);
      if (entity.exists && before) followEntity(target, before, this.#isEditing, others);
      this.invalidate();
    });
  }

  #open(): ListedMap[] {
    this.revision.track();
    return [...this.#maps];
  }

  #isInDeleted({ binding }: EntityTarget): boolean {
    for (let above = binding?.object.parent; above; above = above.parent)
      if (this.boundTo(above)?.entity.exists === false) return true;
    return false;
  }
}
