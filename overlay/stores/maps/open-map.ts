import type { Object3D } from 'three';
import { holderOf } from '../../../src/world/formats/json/pointer.js';
import type { DraftEntity } from '../../../src/world/merge/draft-entity.js';
import type { Entity, Fields } from '../../../src/world/types.js';
import { messageOf } from '../../../src/world/values.js';
import { labelOf } from '../../../src/world/view/label.js';
import type { FieldNames } from '../../../src/world/view/mapping.js';
import { baseName } from '../../saving/hosts/host.js';
import type { Creatable } from '../../scene/targets/catalogue.js';
import type { Shell } from '../../shell/types.js';
import type { DocumentFile } from '../document-file.js';
import type { MapCatalogue } from './catalogue.js';
import type { EntityTarget } from './entity-target.js';
import { loaderOf } from './loaders.js';
import { twoAxesOf } from './two-axes.js';
import type { BindOptions, LiveMap, LoadedGltf, MapChange, OpenMapOptions } from './types.js';

/** A map as the game sees it through `openMap`. Its ids are those of the files when it was opened, whatever happens to them later. */
export class OpenMap implements LiveMap {
  /** Deleted ones included. */
  readonly targets: EntityTarget[] = [];
  readonly #byId = new Map<string, EntityTarget>();
  readonly #ids = new Map<DraftEntity, string>();
  readonly #listeners = new Set<(change: MapChange) => void>();
  /** For each kind, an entity that the game has bound, which shows how to bind a new one. */
  readonly #models = new Map<string, EntityTarget>();
  /** For each kind whose positions have two numbers, the axes that they turned out to be. */
  readonly #twoAxes = new Map<string, FieldNames>();
  readonly #warned = new Set<string>();
  readonly #stops: (() => void)[] = [];
  #list: Entity[] | undefined;

  constructor(
    readonly files: readonly DocumentFile[],
    private readonly options: OpenMapOptions,
    private readonly catalogue: MapCatalogue,
    private readonly view: { readonly scene: Object3D },
    private readonly shell: Pick<Shell, 'toast'>,
  ) {
    catalogue.add(this);
    for (const file of files) {
      for (const entity of file.draft.entities) this.#addTarget(file, entity);
      const listener = (entity: DraftEntity, previous: Fields | undefined): void =>
        this.#changed(file, entity, previous);
      file.listeners.add(listener);
      this.#stops.push(() => file.listeners.delete(listener));
    }
    for (const target of this.targets) if (target.entity.exists && !target.entity.saved) this.#spawn(target);
  }

  get entities(): readonly Entity[] {
    return (this.#list ??= this.targets.flatMap(({ entity }) =>
      entity.exists ? this.#snapshot(entity, entity.fields) : [],
    ));
  }

  get problems(): LiveMap['problems'] {
    return this.files.flatMap(({ label, draft }) =>
      draft.document.problems.map((problem) => ({ ...problem, file: label })),
    );
  }

  /** What the palette offers: each kind that the format describes, or with a spawn function, a copy of each kind. */
  get creatables(): Creatable[] {
    return this.files.flatMap((file) => {
      const { reading } = file.draft.document;
      const group = baseName(file.name);
      const described = reading.addable?.().map(({ kind, icon, defaults = {} }): Creatable => {
        return {
          label: kind,
          icon,
          group,
          create: () => this.catalogue.targetFor(file, file.draft.create(kind, defaults)),
        };
      });
      if (described || !this.options.spawn || !loaderOf(file).isGameCode) return described ?? [];
      const models = new Map<string, EntityTarget>();
      for (const target of this.targets) {
        const { type, kind } = target.entity.fields;
        const label = [type, kind].find((name) => typeof name === 'string') ?? labelOf(target.kind);
        if (target.file === file && !models.has(label) && !target.whyFixed && target.placement)
          models.set(label, target);
      }
      return [...models].map(([label, model]) => ({ label, icon: model.icon, group, create: () => model.duplicate() }));
    });
  }

  get(id: string): Entity | undefined {
    const entity = this.#byId.get(id)?.entity;
    return entity?.exists ? this.#snapshot(entity, entity.fields) : undefined;
  }

  bind(object: Object3D, id: string, options: BindOptions = {}): void {
    const { label } = this.files[0]!;
    if (!(object as Object3D | undefined)?.isObject3D)
      throw new TypeError(`${label}: bind takes an Object3D, then an id`);
    const target = this.#byId.get(id) ?? this.#discover(id);
    if (!target) {
      const example = this.#byId.keys().next().value;
      throw new Error(`${label} has no entity ${JSON.stringify(id)}${example ? `; its first is "${example}"` : ''}`);
    }
    this.catalogue.bind(target, object, options);
    if (options.position && !target.placement) {
      const inner = [...this.#byId.keys()].find((other) => other.startsWith(`${id}/`));
      const advice = inner ? `; "${inner}" is an entity of its own, which you can bind to` : '';
      throw new Error(`${label}: ${id} has no position in ${JSON.stringify(options.position)}${advice}`);
    }
    // Entities of this kind that have no object are read the same way, so that their markers stand right.
    if (!this.#models.has(target.kind) && Object.keys(options).some((key) => key !== 'instance')) {
      for (const other of this.targets) if (other.kind === target.kind && !other.object) other.bind(undefined, options);
    }
    if (!target.placement) this.#placeByTwoAxes(target);
    this.#models.set(target.kind, target);
  }

  async bindAll(loaded: Object3D | LoadedGltf): Promise<void> {
    const file = this.files[0]!;
    const entities = this.targets.map(({ entity }) => this.#snapshot(entity, entity.fields));
    const paired = loaderOf(file).pair(loaded, entities, file.label);
    for (const [id, live] of Array.isArray(paired) ? paired : await paired) {
      if ('isMaterial' in live) this.catalogue.bindMaterial(this.#byId.get(id)!, live);
      else this.bind(live, id);
    }
  }

  on(event: 'change', listener: (change: MapChange) => void): () => void {
    if (event !== 'change') throw new TypeError(`A map has the event "change", and no "${String(event)}"`);
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  close(): void {
    for (const stop of this.#stops) stop();
    this.catalogue.remove(this);
  }

  #placeByTwoAxes(target: EntityTarget): void {
    const { kind, entity, binding } = target;
    if (!target.file.draft.document.reading.styleOf) return;
    const known = this.#twoAxes.get(kind);
    const position = known ?? twoAxesOf(entity.saved ?? entity.fields, binding!.rest.position);
    if (!position) return this.#warnIfUnplaced(target);
    this.#twoAxes.set(kind, position);
    // The first entity whose axes are found gives them to all others of its kind that have none.
    for (const other of known ? [target] : this.targets) {
      if (other.kind !== kind || other.placement) continue;
      const options = { ...other.binding?.options, position };
      if (other.object) this.catalogue.bind(other, other.object, options);
      else other.bind(undefined, options);
    }
  }

  // A later `bind` may still tell the axes, so this waits for the game's loop over its objects to end.
  #warnIfUnplaced(target: EntityTarget): void {
    queueMicrotask(() => {
      if (target.placement || !target.object || this.#warned.has(target.kind)) return;
      this.#warned.add(target.kind);
      console.warn(
        `Scrim: ${target.file.label}: ${this.#ids.get(target.entity)} has no position that is recognised, so it cannot be moved. Name its fields in bind's third argument, such as { position: ['x', 'y', null] }.`,
      );
    });
  }

  #changed(file: DocumentFile, entity: DraftEntity, previous: Fields | undefined): void {
    const target = this.#byId.get(this.#ids.get(entity) ?? '\0') ?? this.#addTarget(file, entity);
    this.#list = undefined;
    if (!previous && !target.object) this.#spawn(target);
    const now = entity.exists ? this.#snapshot(entity, entity.fields) : undefined;
    const change = { id: this.#ids.get(entity)!, entity: now, previous: previous && this.#snapshot(entity, previous) };
    for (const listener of this.#listeners) this.#guarded('change listener', () => listener(change));
  }

  #spawn(target: EntityTarget): void {
    const { entity, file } = target;
    const { catalogue, view } = this;
    const source = entity.original && catalogue.targetFor(file, entity.original);
    const model = source?.binding ? source : this.#models.get(entity.kind);
    const options = { ...model?.binding?.options, instance: undefined };
    target.bind(undefined, options);
    this.#guarded('spawn function', () => {
      const isClone = !this.options.spawn && loaderOf(file).copiesProperties && source?.object;
      const object = isClone ? isClone.clone() : this.options.spawn?.(this.#snapshot(entity, entity.fields));
      if (!object || target.object) return;
      if (!object.parent) (model?.object?.parent ?? model?.binding?.home ?? view.scene).add(object);
      const pose = target.poseOf(entity.fields);
      // A spawn function need not place its object.
      if (pose && (isClone || object.position.lengthSq() === 0)) {
        object.position.fromArray(pose.position);
        if (pose.rotation.some(Boolean)) object.rotation.set(...pose.rotation, 'XYZ');
        if (pose.scale.some((factor) => factor !== 1)) object.scale.fromArray(pose.scale);
        object.updateMatrix();
      }
      catalogue.bind(target, object, options);
    });
  }

  // A JSON object with no recognised position is no entity until the game binds it. Then it and its siblings become entities.
  #discover(id: string): EntityTarget | undefined {
    const file = this.files[0]!;
    if (typeof id !== 'string' || !id.startsWith('/') || !file.draft.document.reading.styleOf) return undefined;
    const isListed = /\/\d+(\/|$)/.test(id) || holderOf(id) === '';
    file.draft.widen([isListed ? id.replace(/\/\d+(?=\/|$)/g, '/*') : `${holderOf(id)}/*`]);
    for (const entity of file.draft.entities) if (!this.#ids.has(entity)) this.#addTarget(file, entity);
    this.#list = undefined;
    return this.#byId.get(id);
  }

  #addTarget(file: DocumentFile, entity: DraftEntity): EntityTarget {
    const prefix = file.name.side === undefined ? '' : `${file.name.side}:`;
    let id = prefix + (entity.id ?? '+');
    for (let number = this.targets.length; this.#byId.has(id); number++) id = `${prefix}+${number}`;
    const target = this.catalogue.targetFor(file, entity);
    target.isOpen = true;
    this.#byId.set(id, target);
    this.#ids.set(entity, id);
    this.targets.push(target);
    this.catalogue.revision.bump();
    return target;
  }

  #snapshot(entity: DraftEntity, fields: Fields): Entity {
    return { id: this.#ids.get(entity)!, kind: entity.kind, fields };
  }

  // An error in the game's own callback must not leave an edit half made.
  #guarded(what: string, run: () => void): void {
    try {
      run();
    } catch (error) {
      console.error(error);
      this.shell.toast(`The game's ${what} threw an error`, { tone: 'error', detail: messageOf(error) });
    }
  }
}
