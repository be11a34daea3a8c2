import type { Object3D } from 'three';
import { findFieldObjects } from '../../../src/gui/dry-run.js';
import type { Ui } from '../../../src/gui/ui.js';
import { KEY } from '../../../src/world/formats/json/overrides.js';
import type { DraftEdit, DraftEntity } from '../../../src/world/merge/draft-entity.js';
import { nodesByKey, pinKey, setProperty } from '../../../src/world/overrides.js';
import type { Fields } from '../../../src/world/types.js';
import { differing, EXISTS, messageOf, own, same, type Maybe } from '../../../src/world/values.js';
import { baseName } from '../../saving/hosts/host.js';
import { isHome, type Answer, type Edit, type Store, type StoreContext } from '../../saving/store.js';
import { isWithin } from '../../scene/flags.js';
import type { GameView } from '../../scene/game-view.js';
import { GEOMETRY_SIZE } from '../../scene/targets/geometry-size.js';
import { isPoseField, PARENT } from '../../scene/targets/object-target.js';
import { readProperty, toFieldValue } from '../../scene/targets/properties.js';
import type { Target } from '../../scene/targets/target.js';
import type { ValueTarget } from '../../scene/targets/value-target.js';
import { realNow } from '../../scene/time/real-time.js';
import { DocumentFile } from '../document-file.js';
import { fieldLabel, spell, wordingOf, type Wording } from '../wording.js';
import { ObjectKeys } from './object-keys.js';

/** The field of an entry that says its object is deleted. `EXISTS` would say whether the entry itself is in the file. */
const DELETED = '$deleted';
/** How long to wait before each further look for the objects that the entries name. */
const MATCH_DELAYS_MS = [100, 500, 1500, 4000, 10_000];
/** A large scene is searched less often, so that searching takes about this share of the time. */
const SEARCH_SHARE = 1 / 200;
const LONGEST_SEARCH_GAP_MS = 5000;

/** Keeps the edits that no other store takes in the overrides file, and shows that file in the running game. */
export class OverridesStore implements Store {
  readonly ready: Promise<unknown>;
  /** Why nothing can be kept, if so. */
  #whyOff: string | undefined;
  /** Entries whose key matches no object, or several. */
  readonly #unmatched = new Map<DraftEntity, string>();
  readonly #keys: ObjectKeys;
  readonly #objects = new Map<string, { object: Object3D; parent: Object3D | null }>();
  readonly #holders = new Map<string, object[]>();
  readonly #titles = new WeakMap<object, Map<string, string>>();
  /** What the game's own code gives a field, where that was seen. */
  readonly #originals = new Map<string, Maybe>();
  /** What the file held before each edit, for its undo. */
  readonly #replaced = new WeakMap<Edit, Maybe>();
  readonly #entries = new Map<string, DraftEntity>();
  #file: DocumentFile | undefined;
  #isKeeping = false;
  #isMatchDue = false;
  #followed = { sceneId: -1, idSum: -1, nextSearchMs: 0 };

  constructor(
    private readonly context: StoreContext,
    private readonly view: Pick<GameView, 'scene' | 'invalidate'>,
  ) {
    this.#keys = new ObjectKeys(view);
    this.ready = context
      .inTurn(() => this.#open())
      .catch((error: unknown) => (this.#whyOff = `There is no overrides file: ${messageOf(error)}`));
    context.shell.on('opened', () => this.#match());
  }

  get files(): DocumentFile[] {
    return this.#file ? [this.#file] : [];
  }

  get unapplied(): string[] {
    return [...this.#unmatched.values()].filter(Boolean);
  }

  async #open(): Promise<void> {
    const { context } = this;
    const { overrides: path } = await context.host.describe();
    const bytes = path === undefined ? undefined : await context.host.read({ path });
    if (!bytes) throw new Error("the plugin's `overrides` option is false");
    const file = new DocumentFile({ path: path! }, bytes, { word: (edit) => this.#word(edit) }, context);
    if (file.draft.document.reading.flavor !== 'overrides') throw new Error(`${path} holds something else`);
    this.#file = file;
    const changed = (entry: DraftEntity, previous: Fields | undefined): void => {
      if (entry.exists) this.#entries.set(slot(entry.kind, entry.fields[KEY]), entry);
      if (!this.#isKeeping) this.#show(entry, previous);
    };
    file.listeners.add(changed);
    for (const entry of file.draft.entities) changed(entry, undefined);
    this.#match();
    const timers =
      this.#unmatched.size > 0 ? MATCH_DELAYS_MS.map((delay) => setTimeout(() => this.#match(), delay)) : [];
    context.shell.on('disposed', () => timers.forEach(clearTimeout));
  }

  /** Looks again for the objects of entries that have none, since a game builds its scene bit by bit. */
  #match(): void {
    this.context.changed();
    this.#keys.forget();
    this.#isMatchDue = false;
    const { scene } = this.view;
    const gone = [...this.#objects].filter(([, { object }]) => !isWithin(object, scene));
    if (this.#unmatched.size === 0 && gone.length === 0) return;
    const nodes = nodesByKey(scene);
    // A level that is built anew has other objects under the same keys.
    for (const [key] of gone) {
      const entry = this.#entries.get(slot('objects', key));
      const found = (nodes.get(key) ?? []) as Object3D[];
      if (!entry?.exists || found.length !== 1 || this.#keys.isMade(found[0]!)) continue;
      this.#objects.delete(key);
      this.#unmatched.set(entry, '');
    }
    for (const entry of this.#unmatched.keys()) {
      const key = entry.fields[KEY] as string;
      const found = (nodes.get(key) ?? []) as Object3D[];
      if (entry.exists && found.length !== 1 && !this.#objects.has(key)) {
        // An object that the game's own `applyOverrides` has deleted is rightly not there.
        if (found.length === 0 && entry.fields[DELETED]) this.#unmatched.set(entry, '');
        else
          this.#unmatched.set(
            entry,
            `"${key}" matches ${found.length === 0 ? 'no object' : `${found.length} objects`}`,
          );
        continue;
      }
      this.#unmatched.delete(entry);
      if (!entry.exists) continue;
      if (!this.#objects.has(key)) this.#objects.set(key, { object: found[0]!, parent: found[0]!.parent });
      pinKey(this.#objects.get(key)!.object);
      this.#show(entry, undefined);
    }
  }

  /** Matches again if the scene holds other objects than last time. It is cheap enough to call while the game plays. */
  follow(): void {
    const { scene } = this.view;
    const last = this.#followed;
    const startMs = realNow();
    if (this.#unmatched.size + this.#objects.size === 0) return;
    if (scene.id === last.sceneId && startMs < last.nextSearchMs) return;
    let idSum = 0;
    scene.traverse(({ id }) => (idSum += id));
    if (scene.id !== last.sceneId || idSum !== last.idSum) this.#match();
    // A search of under 4 ms is too short to matter, and leaves no gap.
    const gapMs = Math.min(Math.max(0, realNow() - startMs - 4) / SEARCH_SHARE, LONGEST_SEARCH_GAP_MS);
    this.#followed = { sceneId: scene.id, idSum, nextSearchMs: startMs + gapMs };
  }

  /** Takes note of a tuning value that a panel, or else a handle, shows under a title, and puts the kept one in. */
  restoreValue(title: string, holder: object, key: string, isPanel: boolean): void {
    const holders = this.#holders.get(slot(title, key)) ?? [];
    if (holders.includes(holder)) return;
    this.#holders.set(slot(title, key), [...holders, holder]);
    const entry = this.#entries.get(slot('values', title));
    const value = entry?.exists ? own(entry.fields, key) : undefined;
    // One property has one entry, however many controls it has: the entry that there is, or else a panel's.
    const titles = this.#titles.get(holder) ?? new Map<string, string>();
    const known = this.#entries.get(slot('values', titles.get(key)));
    const isKept = known?.exists && Object.hasOwn(known.fields, key);
    if (!isKept && (value !== undefined || isPanel || !titles.has(key)))
      this.#titles.set(holder, titles.set(key, title));
    if (holders.length === 0 && value !== undefined) setProperty(holder, [key], value);
  }

  /** Gives a panel's kept values to the game once the file is read, so that it plays as tuned before that panel shows. */
  restorePanel(title: string, draw: (ui: Ui) => void): void {
    void this.ready.then(() => {
      const entry = this.#entries.get(slot('values', title));
      if (!entry?.exists) return;
      const keptKeys = Object.keys(entry.fields).filter((key) => key !== KEY);
      for (const [key, [holder, rival]] of findFieldObjects(draw, keptKeys)) {
        const value = own(entry.fields, key);
        if (value !== undefined && !rival && !this.#holders.has(slot(title, key))) setProperty(holder!, [key], value);
      }
    });
  }

  homeOf(target: Target, field: string): Answer {
    if (target.type === 'entity' || field === GEOMETRY_SIZE) return undefined;
    const whyNot = this.#whyOff ?? this.#file?.error ?? this.#whyNot(target, field);
    return whyNot ? { whyNot } : this.#file && { where: baseName(this.#file.name) };
  }

  keep(edits: readonly Edit[]): Answer[] {
    // An object's key depends on all that its gesture changed, so every edit is noted before any is kept.
    for (const edit of edits) if (edit.target.type === 'object') this.#keys.note(edit);
    return edits.map((edit) => {
      const { target, field } = edit;
      const key = target.type === 'object' ? this.#keys.of(target, true).key : this.#titleOf(target, field);
      const answer = this.homeOf(target, field);
      try {
        if (isHome(answer)) this.#keep(key!, edit);
        return answer;
      } catch (error) {
        return { whyNot: messageOf(error) };
      }
    });
  }

  drop({ target, field }: Edit): (() => void) | undefined {
    if (this.#entries.size === 0 || target.instance !== undefined) return undefined;
    const { object } = target;
    // A field of an entity is its object's property of that name only if it is the pose, or the object shows it.
    if (
      target.type === 'entity' &&
      !(object && (isPoseField(field) || same(target.get(field), readProperty(object, field))))
    )
      return undefined;
    const key = object
      ? [...this.#objects].find(([, place]) => place.object === object)?.[0]
      : this.#titleOf(target, field);
    const entry = this.#entries.get(slot(object ? 'objects' : 'values', key));
    const value = entry?.exists ? own(entry.fields, field) : undefined;
    if (value === undefined) return undefined;
    this.#write(entry!, field, undefined);
    return () => this.#write(entry!, field, value);
  }

  #whyNot(target: Target, field: string): string | undefined {
    if (target.instance !== undefined) return 'An instance is kept only if it is bound to an entity of a map';
    if (field === PARENT) return 'The overrides file does not keep a change of parent';
    if (target.object) return this.#keys.of(target).why;
    const isShared = (this.#holders.get(slot(this.#titleOf(target, field), field))?.length ?? 0) > 1;
    return isShared ? `Several objects have a "${field}" under "${target.label}"` : undefined;
  }

  // A value that the file does not hold is shown as the game's own code gives it.
  #word(edit: DraftEdit): Wording {
    const { target, field, before, after } = edit;
    const name = target.fields[KEY] as string;
    const coded = (key: string): Maybe => this.#originals.get(slot(target.kind, name, key));
    if (field !== EXISTS)
      return wordingOf(name, { ...edit, before: before ?? coded(field), after: after ?? coded(field) });
    if (!after) return wordingOf(name, edit);
    const keys = Object.keys(target.fields).filter((key) => key !== KEY);
    return {
      subject: `${name}: ${keys.map(fieldLabel).join(', ')}`,
      before: keys.map((key) => spell(coded(key))).join('; '),
      after: keys.map((key) => spell(target.fields[key])).join('; '),
    };
  }

  #titleOf(target: Target, field: string): string {
    return this.#titles.get((target as ValueTarget).holder)?.get(field) ?? target.label;
  }

  #keep(key: string, edit: Edit): void {
    const { target } = edit;
    let { field, before, after } = edit;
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

    let entry = this.#entries.get(slot(kind, key));
    if (!entry) this.#entries.set(slot(kind, key), (entry = draft.create(kind, { [KEY]: key })));
    const name = slot(kind, key, field);
    const isOverridden = entry.exists && Object.hasOwn(entry.fields, field);
    if (!isOverridden && !this.#originals.has(name)) this.#originals.set(name, before);
    const isAsCoded = this.#originals.has(name) && same(this.#originals.get(name), after);
    let value = isAsCoded ? undefined : after;
    // An undo puts back what the file held, since the value that it gives the object may be the game's doing.
    if (!edit.undoes) this.#replaced.set(edit, isOverridden ? entry.fields[field] : undefined);
    else if (this.#replaced.has(edit.undoes)) value = this.#replaced.get(edit.undoes);
    this.#write(entry, field, value);
  }

  /** Sets a field of an entry that the game shows already. An entry with no fields leaves the file. */
  #write(entry: DraftEntity, field: string, value: Maybe): void {
    const { draft } = this.#file!;
    this.#isKeeping = true;
    try {
      if (!entry.exists) for (const old of Object.keys(entry.fields)) if (old !== KEY) draft.set(entry, old, undefined);
      draft.set(entry, field, value);
      draft.set(entry, EXISTS, Object.keys(entry.fields).length > 1);
    } finally {
      this.#isKeeping = false;
    }
  }

  // Makes the game show an entry that changed by other means than a gesture.
  #show(entry: DraftEntity, previous: Fields | undefined): void {
    const key = entry.fields[KEY] as string;
    const place = entry.kind === 'objects' ? this.#objects.get(key) : undefined;
    if (entry.kind === 'objects' && !place) {
      if (!this.#isMatchDue) queueMicrotask(() => this.#isMatchDue && this.#match());
      this.#isMatchDue = true;
      return void this.#unmatched.set(entry, '');
    }
    const fields = entry.exists ? entry.fields : {};
    for (const field of differing(previous ?? {}, fields)) {
      const holder = place?.object ?? this.#holders.get(slot(key, field))?.[0];
      if (field === KEY || !holder) continue;
      const name = slot(entry.kind, key, field);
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
