import type { Object3D } from 'three';
import { holderOf, pointerTo } from '../../../src/world/formats/json/pointer.js';
import { isSettingsId, WHOLE_VALUE } from '../../../src/world/formats/json/settings.js';
import type { DraftEntity } from '../../../src/world/merge/draft-entity.js';
import type { Numbering } from '../../../src/world/merge/numbering.js';
import type { Entity, Fields } from '../../../src/world/types.js';
import { differing, messageOf, own } from '../../../src/world/values.js';
import type { Creatable } from '../../scene/targets/catalogue.js';
import type { Shell } from '../../shell/types.js';
import type { DocumentFile } from '../document-file.js';
import type { MapCatalogue } from './catalogue.js';
import { creatablesOf } from './creatables.js';
import { EntityIds } from './entity-ids.js';
import type { EntityTarget } from './entity-target.js';
import { KindBindings } from './kind-bindings.js';
import { loaderOf } from './loaders.js';
import { Spawner } from './spawner.js';
import type { BindOptions, LiveMap, LoadedGltf, MapChange, MapValueChange, OpenMapOptions } from './types.js';
import { VersionFinder, type BindRequest } from './version-finder.js';
import { rememberVersion, versionsOf } from './versions.js';

/** A map as the game sees it through `openMap`. */
export class OpenMap implements LiveMap {
  /** Deleted ones and settings included. */
  readonly targets: EntityTarget[] = [];
  readonly #ids = new EntityIds();
  readonly #kinds: KindBindings;
  readonly #spawner: Spawner;
  readonly #versions: VersionFinder;
  readonly #listeners = {
    change: new Set<(change: MapChange) => void>(),
    value: new Set<(change: MapValueChange) => void>(),
  };
  readonly #stops: (() => void)[] = [];
  #list: Entity[] | undefined;
  /** The entities that the game bound by an id that no version of the file has. */
  readonly #boundAsNew = new WeakSet<EntityTarget>();
  #missing: { readonly version: Numbering; readonly targets: readonly EntityTarget[] } | undefined;
  #isBinding = false;
  #isClosed = false;

  constructor(
    readonly files: readonly DocumentFile[],
    private readonly options: OpenMapOptions,
    private readonly catalogue: MapCatalogue,
    view: { readonly scene: Object3D },
    private readonly shell: Pick<Shell, 'toast'>,
  ) {
    this.#kinds = new KindBindings(catalogue, this.targets, (target) => this.#ids.idOf(target.entity)!);
    this.#spawner = new Spawner({
      catalogue,
      view,
      spawn: options.spawn,
      modelOf: (kind) => this.#kinds.modelOf(kind),
      snapshotOf: ({ entity }) => this.#snapshot(entity, entity.fields),
    });
    this.#versions = new VersionFinder(rememberVersion(files[0]!), {
      standsAsIn: (version, request) => this.#standsAsIn(version, request),
      useVersion: (version) => this.#useVersion(version),
      bindIn: (version, request) => this.#bindIn(version, request),
    });
    catalogue.add(this);
    for (const file of files) {
      const { draft } = file;
      // The draft keeps its own ids through saves, and the game gets those of the file as it is now.
      if (draft.base !== draft.disk)
        for (const entity of draft.onDisk) this.#addTarget(file, entity, draft.numbering.find(entity)?.id);
      for (const entity of draft.entities) {
        if (this.#ids.idOf(entity) === undefined)
          this.#addTarget(file, entity, entity.saved || entity.id?.startsWith('+') ? entity.id : undefined);
      }
      const listener = (entity: DraftEntity, previous: Fields | undefined): void =>
        this.#changed(file, entity, previous);
      file.listeners.add(listener);
      this.#stops.push(() => file.listeners.delete(listener));
    }
    for (const target of this.targets) if (target.entity.exists && !target.entity.saved) this.#spawn(target);
  }

  get entities(): readonly Entity[] {
    return (this.#list ??= this.targets.flatMap(({ entity }) =>
      entity.exists && !isSettingsId(entity.id) ? this.#snapshot(entity, entity.fields) : [],
    ));
  }

  get problems(): LiveMap['problems'] {
    return this.files.flatMap(({ label, draft }) =>
      draft.document.problems.map((problem) => ({ ...problem, file: label })),
    );
  }

  get creatables(): Creatable[] {
    return this.files.flatMap((file) =>
      creatablesOf(file, this.targets, this.catalogue, this.options.spawn !== undefined),
    );
  }

  get(id: string): Entity | undefined {
    const entity = this.#ids.targetOf(id)?.entity;
    return entity?.exists ? this.#snapshot(entity, entity.fields) : undefined;
  }

  bind(object: Object3D, id: string, options: BindOptions = {}): void {
    const file = this.files[0]!;
    if (!(object as Object3D | undefined)?.isObject3D)
      throw new TypeError(`${file.label}: bind takes an Object3D, then an id`);
    const factors = [options.factor ?? 1].flat();
    if ((factors.length !== 1 && factors.length !== 3) || !factors.every((part) => Number.isFinite(part) && part !== 0))
      throw new TypeError(`${file.label}: factor takes one number or three, none of them 0`);
    const target = this.#ids.targetOf(id) ?? this.#discover(id);
    const versions = versionsOf(file);
    this.#afterBinding();
    if (versions.length > 1 && versions.some((version) => version.get(id)))
      return this.#versions.bind({ object, id, options }, versions);
    if (!target) {
      const example = this.entities[0]?.id;
      throw new Error(
        `${file.label} has no entity ${JSON.stringify(id)}${example ? `; its first is "${example}"` : ''}`,
      );
    }
    if (!target.entity.saved || id.includes('+')) this.#boundAsNew.add(target);
    this.#kinds.bind(target, object, options);
    if (options.position && !target.hasPosition) {
      const inner = [...this.#ids.all()].find((other) => other.startsWith(`${id}/`));
      const advice = inner ? `; "${inner}" is an entity of its own, which you can bind to` : '';
      throw new Error(`${file.label}: ${id} has no position in ${JSON.stringify(options.position)}${advice}`);
    }
  }

  async bindAll(loaded: Object3D | LoadedGltf): Promise<void> {
    const file = this.files[0]!;
    const loader = loaderOf(file);
    if (!loader) throw new TypeError(`${file.label}: bindAll is for glTF and three.js JSON; use bind`);
    // A loader that has no ids of its own goes by the place in the file, which a removed entity no longer has.
    const targets = this.targets.filter(({ entity }) => entity.id !== undefined || entity.fields.uuid !== undefined);
    const paired = loader.pair(
      loaded,
      targets.map(({ entity }) => this.#snapshot(entity, entity.fields)),
      file.label,
    );
    const bound = new Set<EntityTarget>();
    for (const [id, live] of Array.isArray(paired) ? paired : await paired) {
      const target = this.#ids.targetOf(id)!;
      bound.add(target);
      if ('isMaterial' in live) this.catalogue.bindMaterial(target, live);
      else this.catalogue.bind(target, live, { offset: loader.offsetOf?.(live[0]!) });
    }
    // Only three.js JSON can have entities that a loader's result lacks.
    this.#complete(
      this.targets.filter(
        (target) => !bound.has(target) && (target.entity.original !== undefined || !target.entity.saved),
      ),
    );
  }

  on(event: 'change', listener: (change: MapChange) => void): () => void;
  on(event: 'value', listener: (change: MapValueChange) => void): () => void;
  on(event: 'change' | 'value', listener: (change: never) => void): () => void {
    if (event !== 'change' && event !== 'value')
      throw new TypeError(`A map has the events "change" and "value", and no "${String(event)}"`);
    const listeners: Set<unknown> = this.#listeners[event];
    listeners.add(listener);
    return () => void listeners.delete(listener);
  }

  close(): void {
    this.#isClosed = true;
    for (const stop of this.#stops) stop();
    this.catalogue.remove(this);
  }

  // A game binds its objects in a loop, and some things are known only when that has ended.
  #afterBinding(): void {
    if (this.#isBinding) return;
    this.#isBinding = true;
    queueMicrotask(() => {
      this.#isBinding = false;
      this.#versions.finish();
      this.#kinds.warnOfUnplaced();
      this.#completeLevel();
    });
  }

  #standsAsIn(version: Numbering, { object, id, options }: BindRequest): boolean {
    const { entity, ...read } = version.get(id)!;
    // An object that the game kept through a hot update shows the entity as it is now.
    const states = entity?.exists ? [read.fields, entity.fields] : [read.fields];
    return states.some((fields) => this.#kinds.standsAt(this.files[0]!, { ...read, fields }, object, options));
  }

  #useVersion(version: Numbering): void {
    const targets = this.targets.filter(({ file }) => file === this.files[0]);
    this.#ids.renumber(targets, (entity) => version.find(entity)?.id);
    this.#list = undefined;
  }

  #bindIn(version: Numbering, { object, id, options }: BindRequest): void {
    const [file, read] = [this.files[0]!, version.get(id)];
    // The entities within a saved copy are known only from the next `openMap` on.
    if (!read || this.#isClosed || (!read.entity && version.hash === file.draft.disk)) return;
    // An entity that the draft no longer knows was removed from the file, so its object goes too.
    const entity = read.entity ?? file.draft.create(read.kind, read.fields);
    this.#kinds.bind(this.catalogue.targetFor(file, entity), object, options, read.fields);
  }

  // A level lacks the entities that were added after the version that it was built from, and those that wait.
  #completeLevel(): void {
    const version = this.#versions.current;
    const isOnDisk = version.hash === this.files[0]!.draft.disk;
    const isMissing = ({ file, entity }: EntityTarget): boolean =>
      !isSettingsId(entity.id) && (file !== this.files[0] || isOnDisk ? !entity.saved : !version.find(entity));
    // A game that loads its objects one by one comes here after each.
    if (this.#missing?.version !== version) this.#missing = { version, targets: this.targets.filter(isMissing) };
    this.#complete(this.#missing.targets.filter((target) => !this.#boundAsNew.has(target)));
  }

  #complete(targets: readonly EntityTarget[]): void {
    for (const target of this.#isClosed ? [] : targets)
      this.#callGame('spawn function', () => this.#spawner.complete(target));
  }

  #changed(file: DocumentFile, entity: DraftEntity, previous: Fields | undefined): void {
    const target =
      this.#ids.idOf(entity) === undefined
        ? this.#addTarget(file, entity, entity.id)
        : this.catalogue.targetFor(file, entity);
    const id = this.#ids.idOf(entity)!;
    const fields = entity.exists ? entity.fields : undefined;
    if (isSettingsId(entity.id ?? id)) {
      for (const key of differing(previous ?? {}, fields ?? {}).filter((name) => name !== '$key')) {
        const holder = (entity.id ?? id).slice(1);
        const change = {
          pointer: key === WHOLE_VALUE ? holder : pointerTo(holder, key),
          value: fields && own(fields, key),
        };
        for (const listener of this.#listeners.value) this.#callGame('value listener', () => listener(change));
      }
      return;
    }
    this.#list = undefined;
    if (!previous || !fields) this.#missing = undefined;
    if (!previous && !target.binding) this.#spawn(target);
    const change = {
      id,
      entity: fields && this.#snapshot(entity, fields),
      previous: previous && this.#snapshot(entity, previous),
    };
    for (const listener of this.#listeners.change) this.#callGame('change listener', () => listener(change));
  }

  #spawn(target: EntityTarget): void {
    this.#callGame('spawn function', () => this.#spawner.spawn(target));
  }

  // A JSON object with no recognised position is no entity until the game binds it. Then it and its siblings become entities.
  #discover(id: string): EntityTarget | undefined {
    const file = this.files[0]!;
    if (typeof id !== 'string' || !id.startsWith('/') || !file.draft.document.reading.styleOf) return undefined;
    if (versionsOf(file).some((version) => version.get(id))) return undefined;
    const isListed = /\/\d+(\/|$)/.test(id) || holderOf(id) === '';
    file.draft.listMore([isListed ? id.replace(/\/\d+(?=\/|$)/g, '/*') : `${holderOf(id)}/*`]);
    for (const entity of file.draft.entities) {
      if (this.#ids.idOf(entity) === undefined) this.#addTarget(file, entity, file.draft.numbering.find(entity)?.id);
    }
    // The settings lose the values that have become entities.
    for (const target of this.targets.filter(({ entity }) => isSettingsId(this.#ids.idOf(entity)))) {
      if (target.entity.exists) target.refresh(undefined);
      else this.targets.splice(this.targets.indexOf(target), 1);
    }
    const version = rememberVersion(file);
    if (version.hash === this.#versions.current.hash) this.#versions.current = version;
    this.#list = undefined;
    return this.#ids.targetOf(id);
  }

  #addTarget(file: DocumentFile, entity: DraftEntity, id: string | undefined): EntityTarget {
    const target = this.catalogue.targetFor(file, entity);
    target.isOpen = true;
    this.#ids.add(target, id);
    if (!(WHOLE_VALUE in entity.fields)) this.targets.push(target);
    this.catalogue.revision.bump();
    return target;
  }

  #snapshot(entity: DraftEntity, fields: Fields): Entity {
    return { id: this.#ids.idOf(entity)!, kind: entity.kind, fields };
  }

  // An error in the game's own callback must not leave an edit half made.
  #callGame(what: string, run: () => void): void {
    try {
      run();
    } catch (error) {
      console.error(error);
      this.shell.toast(`The game's ${what} threw an error`, { tone: 'error', detail: messageOf(error) });
    }
  }
}
