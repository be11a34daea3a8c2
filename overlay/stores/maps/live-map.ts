import type { Material, Object3D } from 'three';
import { holderOf } from '../../../src/world/formats/json/pointer.js';
import type { DraftEntity } from '../../../src/world/merge/draft-entity.js';
import type { Entity, Fields } from '../../../src/world/types.js';
import { differing, messageOf } from '../../../src/world/values.js';
import { labelOf } from '../../../src/world/view/lens.js';
import type { FieldNames } from '../../../src/world/view/mapping.js';
import type { Shell } from '../../shell/types.js';
import type { Entities } from './entities.js';
import type { EntityTarget } from './entity-target.js';
import type { OpenFile } from '../../saving/files.js';
import { byUuid, copyFields } from './follow.js';
import { baseName } from '../../saving/hosts/host.js';
import type { Creatable } from '../../saving/keeper.js';
import { twoAxesOf } from './two-axes.js';
import type { BindOptions, LiveMap, LoadedGltf, MapChange, OpenMapOptions } from './types.js';

/** What an open map works with. */
export interface Surroundings {
  readonly entities: Entities;
  readonly view: { readonly scene: Object3D };
  readonly shell: Pick<Shell, 'toast'>;
  readonly open: Set<OpenMap>;
}

/** The game's hold on a map. Its ids are those of the files when it was opened, whatever happens to them later. */
export class OpenMap implements LiveMap {
  /** Deleted ones included. */
  readonly targets: EntityTarget[] = [];
  readonly #byId = new Map<string, EntityTarget>();
  readonly #ids = new Map<DraftEntity, string>();
  readonly #listeners = new Set<(change: MapChange) => void>();
  readonly #materials = new Map<DraftEntity, Material>();
  /** For each kind, an entity that the game has bound, which shows how to bind a new one. */
  readonly #models = new Map<string, EntityTarget>();
  /** For each kind whose positions have two numbers, the axes that they turned out to be. */
  readonly #twoAxes = new Map<string, FieldNames>();
  readonly #warned = new Set<string>();
  readonly #stops: (() => void)[] = [];
  #list: Entity[] | undefined;

  constructor(
    readonly files: readonly OpenFile[],
    private readonly options: OpenMapOptions,
    private readonly around: Surroundings,
  ) {
    for (const file of files) {
      around.entities.follow(file);
      for (const row of file.draft.rows) this.#enlist(file, row);
      const listener = (row: DraftEntity, previous: Fields | undefined): void => this.#changed(file, row, previous);
      file.listeners.add(listener);
      this.#stops.push(() => file.listeners.delete(listener));
    }
    around.open.add(this);
    around.entities.revision++;
    for (const target of this.targets) if (target.row.exists && !target.row.saved) this.#spawn(target);
  }

  get entities(): readonly Entity[] {
    return (this.#list ??= this.targets.flatMap(({ row }) => (row.exists ? this.#entity(row, row.fields) : [])));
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
          create: () => this.around.entities.targetFor(file, file.draft.create(kind, defaults)),
        };
      });
      if (described || !this.options.spawn || reading.flavor) return described ?? [];
      const models = new Map<string, EntityTarget>();
      for (const target of this.targets) {
        const { type, kind } = target.row.fields;
        const label = [type, kind].find((name) => typeof name === 'string') ?? labelOf(target.kind);
        if (target.file === file && !models.has(label) && !target.whyFixed && target.placement)
          models.set(label, target);
      }
      return [...models].map(([label, model]) => ({ label, icon: model.icon, group, create: () => model.duplicate() }));
    });
  }

  get(id: string): Entity | undefined {
    const row = this.#byId.get(id)?.row;
    return row?.exists ? this.#entity(row, row.fields) : undefined;
  }

  bind(object: Object3D, id: string, options: BindOptions = {}): void {
    const { label } = this.files[0]!;
    if (!(object as Object3D | undefined)?.isObject3D)
      throw new TypeError(`${label}: bind takes an Object3D, then an id`);
    const target = this.#byId.get(id) ?? this.#adopt(id);
    if (!target) {
      const example = this.#byId.keys().next().value;
      throw new Error(`${label} has no record ${JSON.stringify(id)}${example ? `; its first is "${example}"` : ''}`);
    }
    this.around.entities.bind(target, object, options);
    if (options.position && !target.placement) {
      const inner = [...this.#byId.keys()].find((other) => other.startsWith(`${id}/`));
      const advice = inner ? `; "${inner}" is a record of its own, which you can bind to` : '';
      throw new Error(`${label}: ${id} has no position in ${JSON.stringify(options.position)}${advice}`);
    }
    // Records of this kind that have no object are read the same way, so that their markers stand right.
    if (!this.#models.has(target.kind) && Object.keys(options).some((key) => key !== 'instance')) {
      for (const other of this.targets) if (other.kind === target.kind && !other.object) other.bind(undefined, options);
    }
    if (!target.placement) this.#placeByTwoAxes(target);
    this.#models.set(target.kind, target);
  }

  async bindAll(loaded: Object3D | LoadedGltf): Promise<void> {
    const { label, draft } = this.files[0]!;
    const { flavor } = draft.document.reading;
    if (flavor === 'gltf' && 'parser' in loaded) {
      for (const id of this.#byId.keys()) {
        this.bind((await loaded.parser.getDependency('node', Number(id.split('/')[2]))) as Object3D, id);
      }
    } else if (flavor === 'three' && 'isObject3D' in loaded) {
      const lives = byUuid(loaded);
      for (const [id, { row }] of this.#byId) {
        const live = lives.get(row.fields.uuid);
        if (live && 'isMaterial' in live) this.#materials.set(row, live);
        else if (live) this.bind(live, id);
      }
    } else {
      const wanted = { gltf: "GLTFLoader's whole result", three: 'the object that ObjectLoader made' }[
        flavor as string
      ];
      throw new TypeError(
        `${label}: bindAll ${wanted ? `takes ${wanted}` : 'is for glTF and three.js JSON; use bind'}`,
      );
    }
  }

  on(event: 'change', listener: (change: MapChange) => void): () => void {
    if (event !== 'change') throw new TypeError(`A map has the event "change", and no "${String(event)}"`);
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  close(): void {
    const { open, entities } = this.around;
    if (!open.delete(this)) return;
    for (const stop of this.#stops) stop();
    entities.revision++;
    if ([...open].some(({ files }) => files[0] === this.files[0])) return;
    for (const target of this.targets) {
      entities.unbind(target);
      target.isOpen = false;
    }
  }

  #placeByTwoAxes(target: EntityTarget): void {
    const { kind, row, binding } = target;
    if (!target.file.draft.document.reading.styleOf) return;
    const known = this.#twoAxes.get(kind);
    const position = known ?? twoAxesOf(row.saved ?? row.fields, binding!.rest.position);
    if (!position) return this.#warnIfUnplaced(target);
    this.#twoAxes.set(kind, position);
    // The first record that tells its axes speaks for those that could not, and for those with no object.
    for (const other of known ? [target] : this.targets) {
      if (other.kind !== kind || other.placement) continue;
      const options = { ...other.binding?.options, position };
      if (other.object) this.around.entities.bind(other, other.object, options);
      else other.bind(undefined, options);
    }
  }

  // A later `bind` may still tell the axes, so this waits for the game's loop over its objects to end.
  #warnIfUnplaced(target: EntityTarget): void {
    queueMicrotask(() => {
      if (target.placement || !target.object || this.#warned.has(target.kind)) return;
      this.#warned.add(target.kind);
      console.warn(
        `Scrim: ${target.file.label}: ${this.#ids.get(target.row)} has no position that is recognised, so it cannot be moved. Name its fields in bind's third argument, such as { position: ['x', 'y', null] }.`,
      );
    });
  }

  #changed(file: OpenFile, row: DraftEntity, previous: Fields | undefined): void {
    const target = this.#byId.get(this.#ids.get(row) ?? '\0') ?? this.#enlist(file, row);
    const material = this.#materials.get(row);
    if (material && previous) copyFields(material, row.fields, differing(previous, row.fields));
    this.#list = undefined;
    if (!previous && !target.object) this.#spawn(target);
    const entity = row.exists ? this.#entity(row, row.fields) : undefined;
    const change = { id: this.#ids.get(row)!, entity, previous: previous && this.#entity(row, previous) };
    for (const listener of this.#listeners) this.#guarded('change listener', () => listener(change));
  }

  #spawn(target: EntityTarget): void {
    const { row, file } = target;
    const { entities, view } = this.around;
    const source = row.original && entities.targetFor(file, row.original);
    const model = source?.binding ? source : this.#models.get(row.kind);
    const options = { ...model?.binding?.options, instance: undefined };
    target.bind(undefined, options);
    this.#guarded('spawn function', () => {
      const isClone = !this.options.spawn && file.draft.document.reading.flavor === 'three' && source?.object;
      const object = isClone ? isClone.clone() : this.options.spawn?.(this.#entity(row, row.fields));
      if (!object || target.object) return;
      if (!object.parent) (model?.object?.parent ?? model?.binding?.home ?? view.scene).add(object);
      const pose = target.poseOf(row.fields);
      // A spawn function need not place its object.
      if (pose && (isClone || object.position.lengthSq() === 0)) {
        object.position.fromArray(pose.position);
        if (pose.rotation.some(Boolean)) object.rotation.set(...pose.rotation, 'XYZ');
        if (pose.scale.some((factor) => factor !== 1)) object.scale.fromArray(pose.scale);
        object.updateMatrix();
      }
      entities.bind(target, object, options);
    });
  }

  // A record whose position has an unusual name is not listed until the game points at it. Its like are listed with it.
  #adopt(id: string): EntityTarget | undefined {
    const file = this.files[0]!;
    if (typeof id !== 'string' || !id.startsWith('/') || !file.draft.document.reading.styleOf) return undefined;
    const isListed = /\/\d+(\/|$)/.test(id) || holderOf(id) === '';
    file.draft.widen([isListed ? id.replace(/\/\d+(?=\/|$)/g, '/*') : `${holderOf(id)}/*`]);
    for (const row of file.draft.rows) if (!this.#ids.has(row)) this.#enlist(file, row);
    this.#list = undefined;
    return this.#byId.get(id);
  }

  #enlist(file: OpenFile, row: DraftEntity): EntityTarget {
    const prefix = file.name.side === undefined ? '' : `${file.name.side}:`;
    let id = prefix + (row.id ?? '+');
    for (let number = this.targets.length; this.#byId.has(id); number++) id = `${prefix}+${number}`;
    const target = this.around.entities.targetFor(file, row);
    target.isOpen = true;
    this.#byId.set(id, target);
    this.#ids.set(row, id);
    this.targets.push(target);
    return target;
  }

  #entity(row: DraftEntity, fields: Fields): Entity {
    return { id: this.#ids.get(row)!, kind: row.kind, fields };
  }

  // The game's mistake must not leave an edit half made.
  #guarded(what: string, run: () => void): void {
    try {
      run();
    } catch (error) {
      console.error(error);
      this.around.shell.toast(`The game's ${what} threw an error`, { tone: 'error', detail: messageOf(error) });
    }
  }
}
