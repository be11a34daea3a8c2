import type { Object3D } from 'three';
import { KEY } from '../../../src/world/formats/json/overrides.js';
import type { DraftEntity } from '../../../src/world/merge/draft-entity.js';
import { nodesByKey, pinKey, setProperty } from '../../../src/world/overrides.js';
import type { Fields } from '../../../src/world/types.js';
import { differing, EXISTS, messageOf, own, same, type Maybe } from '../../../src/world/values.js';
import type { GameView } from '../../scene/game-view.js';
import { isWithin } from '../../scene/flags.js';
import { PARENT } from '../../scene/targets/object-target.js';
import { readProperty, toFieldValue } from '../../scene/targets/properties.js';
import type { Target } from '../../scene/targets/target.js';
import { realNow } from '../../scene/time/real-time.js';
import type { ValueTarget } from '../../scene/targets/value-target.js';
import type { OpenFile } from '../../saving/files.js';
import type { Recorded } from '../../saving/keeper.js';
import { ObjectKeys } from './object-keys.js';

/** The field of an entry that says its object is deleted. It must differ from `EXISTS`, which is about the entry. */
const DELETED = '$deleted';
/** After following a scene, it rests for this many times as long as that took. */
const REST_FACTOR = 200;
const LONGEST_REST_MS = 5000;

/** Keeps the edits of things that no map holds in the overrides file, and shows that file in the running game. */
export class Overrides {
  /** Why nothing can be kept, if so. */
  whyOff: string | undefined;
  /** Edits that no export will keep. */
  readonly unkept = new Map<string, Recorded & { readonly why: string }>();
  /** Entries whose key matches no object, or several. */
  readonly unmatched = new Map<DraftEntity, string>();
  readonly #keys: ObjectKeys;
  readonly #objects = new Map<string, { object: Object3D; parent: Object3D | null }>();
  readonly #holders = new Map<string, object[]>();
  readonly #titles = new WeakMap<object, Map<string, string>>();
  /** What the game's own code gives a field, where that was seen. */
  readonly #originals = new Map<string, Maybe>();
  /** By field, what the object and what the file held before each edit that has not been undone. */
  readonly #befores = new Map<string, { live: Maybe; kept: Maybe }[]>();
  readonly #rows = new Map<string, DraftEntity>();
  #pending: Recorded[] = [];
  #file: OpenFile | undefined;
  #isRecording = false;
  #isMatchDue = false;
  #followed = { sceneId: -1, idSum: -1, restsUntilMs: 0 };

  constructor(private readonly view: Pick<GameView, 'scene' | 'invalidate'>) {
    this.#keys = new ObjectKeys(view);
  }

  /** Starts on the file, once it is read. */
  use(file: OpenFile): void {
    this.#file = file;
    const changed = (row: DraftEntity, previous: Fields | undefined): void => {
      if (row.exists) this.#rows.set(slot(row.kind, row.fields[KEY]), row);
      if (!this.#isRecording) this.#show(row, previous);
    };
    file.listeners.add(changed);
    for (const row of file.draft.rows) changed(row, undefined);
    this.match();
  }

  /** Looks again for the objects of entries that have none, since a game builds its scene bit by bit. */
  match(): void {
    this.#keys.forget();
    this.#isMatchDue = false;
    const { scene } = this.view;
    const gone = [...this.#objects].filter(([, { object }]) => !isWithin(object, scene));
    if (this.unmatched.size === 0 && gone.length === 0) return;
    const nodes = nodesByKey(scene);
    // A level that is built anew has other objects under the same keys.
    for (const [key] of gone) {
      const row = this.#rows.get(slot('objects', key));
      const found = (nodes.get(key) ?? []) as Object3D[];
      if (!row?.exists || found.length !== 1 || this.#keys.isMade(found[0]!)) continue;
      this.#objects.delete(key);
      this.unmatched.set(row, '');
    }
    for (const row of this.unmatched.keys()) {
      const key = row.fields[KEY] as string;
      const found = (nodes.get(key) ?? []) as Object3D[];
      if (row.exists && found.length !== 1 && !this.#objects.has(key)) {
        // An object that the game's own `applyOverrides` has deleted is rightly not there.
        if (found.length === 0 && row.fields[DELETED]) this.unmatched.set(row, '');
        else
          this.unmatched.set(row, `"${key}" matches ${found.length === 0 ? 'no object' : `${found.length} objects`}`);
        continue;
      }
      this.unmatched.delete(row);
      if (!row.exists) continue;
      if (!this.#objects.has(key)) this.#objects.set(key, { object: found[0]!, parent: found[0]!.parent });
      pinKey(this.#objects.get(key)!.object);
      this.#show(row, undefined);
    }
  }

  /** Matches again if the scene holds other objects than last time. It is cheap enough to call while the game plays. */
  follow(): void {
    const { scene } = this.view;
    const last = this.#followed;
    const startMs = realNow();
    if (this.unmatched.size + this.#objects.size === 0) return;
    if (scene.id === last.sceneId && startMs < last.restsUntilMs) return;
    let idSum = 0;
    scene.traverse(({ id }) => (idSum += id));
    if (scene.id !== last.sceneId || idSum !== last.idSum) this.match();
    // A small scene takes no time to speak of, and never rests.
    const restMs = Math.min(Math.max(0, realNow() - startMs - 4) * REST_FACTOR, LONGEST_REST_MS);
    this.#followed = { sceneId: scene.id, idSum, restsUntilMs: startMs + restMs };
  }

  /** Takes note of a tuning value that a panel, or else a handle, shows under a title, and puts the kept one in. */
  restore(title: string, holder: object, key: string, isPanel: boolean): void {
    const holders = this.#holders.get(slot(title, key)) ?? [];
    if (holders.includes(holder)) return;
    this.#holders.set(slot(title, key), [...holders, holder]);
    const row = this.#rows.get(slot('values', title));
    const value = row?.exists ? own(row.fields, key) : undefined;
    // One property has one entry, however many controls it has: the entry that there is, or else a panel's.
    const titles = this.#titles.get(holder) ?? new Map<string, string>();
    const known = this.#rows.get(slot('values', titles.get(key)));
    const isKept = known?.exists && Object.hasOwn(known.fields, key);
    if (!isKept && (value !== undefined || isPanel || !titles.has(key)))
      this.#titles.set(holder, titles.set(key, title));
    if (holders.length === 0 && value !== undefined) setProperty(holder, [key], value);
  }

  /** Gives a panel's kept values to the game now, so that it plays as it was tuned before that panel ever shows. */
  restorePanel(title: string, findHolders: () => ReadonlyMap<string, ReadonlySet<object>>): void {
    const row = this.#rows.get(slot('values', title));
    for (const [key, [holder, rival]] of row?.exists ? findHolders() : []) {
      const value = own(row!.fields, key);
      if (value !== undefined && !rival && !this.#holders.has(slot(title, key))) setProperty(holder!, [key], value);
    }
  }

  whyNotKept(target: Target, field: string): string | undefined {
    if (this.whyOff ?? this.#file?.broken) return this.whyOff ?? this.#file?.broken;
    if (target.instance !== undefined) return 'An instance is kept only if it is bound to a record of a map';
    if (field === PARENT) return 'The overrides file does not keep a change of parent';
    if (target.object) return this.#keys.of(target).why;
    const isShared = (this.#holders.get(slot(this.#titleOf(target, field), field))?.length ?? 0) > 1;
    return isShared ? `Several objects have a "${field}" under "${target.label}"` : undefined;
  }

  /** An edit is held until `flush`, since an object's key depends on all that its gesture changed. */
  record(edit: Recorded): void {
    if (edit.target.instance === undefined) this.#keys.note(edit.target, edit.field, edit.before, edit.after);
    this.#pending.push(edit);
  }

  flush(): void {
    if (!this.#file && !this.whyOff) return;
    this.#isRecording = true;
    for (const edit of this.#pending.splice(0)) {
      const { target, field, after } = edit;
      const key =
        target.object && target.instance === undefined ? this.#keys.of(target, true).key : this.#titleOf(target, field);
      let why = this.whyNotKept(target, field);
      try {
        if (!why) this.#keep(key!, edit);
      } catch (error) {
        why = messageOf(error);
      }
      const name = slot(target.key, field);
      const first = this.unkept.get(name) ?? edit;
      if (why && !same(first.before, after)) this.unkept.set(name, { ...first, why });
      else this.unkept.delete(name);
    }
    this.#isRecording = false;
  }

  /** What the game's own code gives a field of an entry, if that is known. */
  originalOf({ kind, fields }: DraftEntity, field: string): Maybe {
    return this.#originals.get(slot(kind, fields[KEY], field));
  }

  #titleOf(target: Target, field: string): string {
    return this.#titles.get((target as ValueTarget).holder)?.get(field) ?? target.label;
  }

  #keep(key: string, { target, field, before, after, isUndo }: Recorded): void {
    const { draft } = this.#file!;
    const { object } = target;
    const kind = object ? 'objects' : 'values';
    if (object)
      this.#objects.set(key, {
        object,
        parent: object.parent ?? (target as { home?: { parent: Object3D } }).home?.parent ?? null,
      });
    else if (!this.#holders.has(slot(key, field)))
      this.#holders.set(slot(key, field), [(target as ValueTarget).holder]);
    if (field === EXISTS) [field, before, after] = [DELETED, !before, !after];

    let row = this.#rows.get(slot(kind, key));
    if (!row) this.#rows.set(slot(kind, key), (row = draft.create(kind, { [KEY]: key })));
    const name = slot(kind, key, field);
    const isOverridden = row.exists && Object.hasOwn(row.fields, field);
    if (!isOverridden && !this.#originals.has(name)) this.#originals.set(name, before);
    const isAsCoded = this.#originals.has(name) && same(this.#originals.get(name), after);
    let value = isAsCoded ? undefined : after;
    // An undo puts back what the file held, since the value that it gives the object may be the game's doing.
    const befores = this.#befores.get(name) ?? [];
    this.#befores.set(name, befores);
    if (!isUndo) befores.push({ live: before, kept: isOverridden ? row.fields[field] : undefined });
    else if (befores.length > 0 && same(befores.at(-1)!.live, after)) value = befores.pop()!.kept;
    if (!row.exists) for (const old of Object.keys(row.fields)) if (old !== KEY) draft.set(row, old, undefined);
    draft.set(row, field, value);
    draft.set(row, EXISTS, Object.keys(row.fields).length > 1);
  }

  // Makes the game show an entry that changed by other means than a gesture.
  #show(row: DraftEntity, previous: Fields | undefined): void {
    const key = row.fields[KEY] as string;
    const place = row.kind === 'objects' ? this.#objects.get(key) : undefined;
    if (row.kind === 'objects' && !place) {
      if (!this.#isMatchDue) queueMicrotask(() => this.#isMatchDue && this.match());
      this.#isMatchDue = true;
      return void this.unmatched.set(row, '');
    }
    const fields = row.exists ? row.fields : {};
    for (const field of differing(previous ?? {}, fields)) {
      const holder = place?.object ?? this.#holders.get(slot(key, field))?.[0];
      if (field === KEY || !holder) continue;
      const name = slot(row.kind, key, field);
      const live =
        field === DELETED ? false : place ? readProperty(holder, field) : toFieldValue(Reflect.get(holder, field));
      const isNew = !previous || !Object.hasOwn(previous, field);
      if (isNew && !this.#originals.has(name) && !same(live, own(fields, field))) this.#originals.set(name, live);
      const value = own(fields, field) ?? this.#originals.get(name);
      if (place && field === DELETED && !value && !place.object.parent) place.parent?.add(place.object);
      else if (value !== undefined) setProperty(holder, place ? field.split('.') : [field], value);
    }
    this.view.invalidate();
  }
}

function slot(...parts: Maybe[]): string {
  return JSON.stringify(parts);
}
