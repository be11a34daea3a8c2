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
import type { BindOptions } from './types.js';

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
  #isEditing = false;

  readonly #entities = computed(() => [...new Set(this.#open().flatMap(({ targets }) => targets))]);
  // A file that is open twice is offered once.
  readonly #creatables = computed(() =>
    [...new Map(this.#open().map((map) => [map.files[0], map])).values()].flatMap(({ creatables }) => creatables),
  );

  constructor(private readonly invalidate: () => void) {}

  get entities(): readonly EntityTarget[] {
    return this.#entities.value;
  }

  get creatables(): readonly Creatable[] {
    return this.#creatables.value;
  }

  /** The entity that is bound to exactly this object, instance or material. */
  entityOf(live: object, instance?: number): EntityTarget | undefined {
    return this.#byLive.get(live)?.get(instance);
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
      this.#unbind(target);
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

  bind(target: EntityTarget, object: Object3D, options: BindOptions): void {
    const rival = this.entityOf(object, options.instance);
    if (rival) this.#unbind(rival);
    // If the game makes a new object when a delete is undone, the old one that Scrim put back must go again.
    if (target.binding?.isPutBack && target.object !== object) target.binding.setPresent(false);
    this.#unbind(target);
    target.bind(new Binding(object, options));
    this.#link(object, options.instance, target);

    const { entity } = target;
    if (!entity.exists) target.binding!.setPresent(false);
    else if (entity.saved && entity.saved !== entity.fields) catchUp(target, entity.saved);
  }

  bindMaterial(target: EntityTarget, material: Material): void {
    this.#unbind(target);
    this.#link((target.material = material), undefined, target);
  }

  #link(live: object, instance: number | undefined, target: EntityTarget): void {
    if (!this.#byLive.has(live)) this.#byLive.set(live, new Map());
    this.#byLive.get(live)!.set(instance, target);
  }

  #unbind(target: EntityTarget): void {
    const live = target.object ?? target.material;
    if (live) this.#byLive.get(live)?.delete(target.instance);
    if (target.object) target.bind(undefined);
    target.material = undefined;
    this.revision.bump();
  }

  #follow(file: DocumentFile): void {
    if (this.#followed.has(file)) return;
    this.#followed.add(file);
    // While an entity is deleted its object is left alone, so it catches up from these fields when it comes back.
    const lastShown = new WeakMap<DraftEntity, Fields>();
    const others = (): EntityTarget[] => file.draft.entities.flatMap((entity) => this.#byEntity.get(entity) ?? []);
    file.listeners.add((entity, previous) => {
      const target = this.targetFor(file, entity);
      if (!this.#isEditing) {
        target.refresh(previous);
        this.revision.bump();
      }
      if (!entity.exists && previous) lastShown.set(entity, previous);
      // A child stays in its deleted parent, so that it is there when the parent comes back.
      const hasComeOrGone = entity.exists ? !previous : !this.#isInDeleted(target);
      if (hasComeOrGone) target.binding?.setPresent(entity.exists);
      const before = previous ?? lastShown.get(entity);
      if (entity.exists && before) followEntity(target, before, this.#isEditing, others);
      this.invalidate();
    });
  }

  #open(): ListedMap[] {
    this.revision.track();
    return [...this.#maps];
  }

  #isInDeleted({ object }: EntityTarget): boolean {
    for (let above = object?.parent; above; above = above.parent)
      if (this.entityOf(above)?.entity.exists === false) return true;
    return false;
  }
}
