import { applyObjects, type EntryFields, type Locator } from '../../../src/world/overrides/apply-objects.js';
import { drawInstance } from '../../../src/world/overrides/instances.js';
import { BUILT, isUnder, keptOn, type GameNode } from '../../../src/world/overrides/nodes.js';
import { setProperty } from '../../../src/world/overrides/set-property.js';
import { fitOf, type Index } from '../../../src/world/overrides/survey.js';
import type { Fields } from '../../../src/world/types.js';
import { updateMatrices } from '../../../src/world/update-matrices.js';
import { differing, own, same, type Maybe } from '../../../src/world/values.js';
import type { GameView } from '../../scene/game-view.js';
import { isPoseField } from '../../scene/targets/object-target.js';
import { readProperty } from '../../scene/targets/properties.js';
import {
  DELETED,
  fieldsOf,
  isMaker,
  keyOf,
  locatorOf,
  NEW_PARENT,
  valueIn,
  type Entries,
  type Entry,
} from './entries.js';
import { asNode, asObject, builtParentOf, isInstance } from './nodes.js';
import { pinAncestors, pinStarts } from './pins.js';
import { makePrimitive } from './recipes.js';
import { adoptRecord } from './scene-records.js';
import { isSameSlot, SlotMap, slotOf, type Original } from './slots.js';

/** Why an entry does not show: how many objects it matches, or a field that its object lacks. */
export interface Failure {
  readonly count: number;
  readonly field?: string | undefined;
}

/** One field of one entry. */
export interface EntryField {
  readonly entry: Entry;
  readonly field: string;
}

/** Ties each entry of `objects` to its object in the running game, and makes the game show it. */
export class Bindings {
  readonly failures = new Map<Entry, Failure>();
  readonly originals = new SlotMap<Original>();
  /** The fields of a node that an entry sets, or has set on this page. */
  readonly touched = new WeakMap<GameNode, Set<string>>();
  /** Entries that delete a part which their copy, made on this page, never had. */
  readonly excused = new WeakSet<Entry>();
  /** The game's objects that the gesture being kept takes from their parents. They may have no entries yet. */
  leaving: GameNode[] = [];
  readonly #copies = new WeakMap<GameNode, Set<GameNode>>();
  readonly #nodes = new Map<Entry, GameNode>();
  readonly #entries = new WeakMap<GameNode, Entry>();
  readonly #made = new WeakSet<GameNode>();
  readonly #setters = new SlotMap<EntryField[]>();

  constructor(
    private readonly entries: Entries,
    private readonly view: Pick<GameView, 'scene' | 'invalidate' | 'simulation'>,
  ) {}

  get scene(): GameNode {
    return adoptRecord(asNode(this.view.scene));
  }

  /** Each entry that has had an object, with the latest one. */
  get all(): ReadonlyMap<Entry, GameNode> {
    return this.#nodes;
  }

  /** The entry of a node, even if it has no fields now. */
  entryOf(node: GameNode): Entry | undefined {
    const entry = this.#entries.get(node);
    return entry && this.entries.objects.get(keyOf(entry)) === entry ? entry : undefined;
  }

  /** Whether an entry made this node, as against the game. */
  isMade(node: GameNode): boolean {
    return this.#made.has(node);
  }

  /** Ties an entry to a node that shows it already. */
  bind(entry: Entry, node: GameNode, isMade = false): void {
    this.#nodes.set(entry, node);
    keptOn(this.scene)[`=${keyOf(entry)}`] = node;
    if (!isForAny(locatorOf(entry))) this.#entries.set(node, entry);
    if (isMade) this.#made.add(node);
  }

  /** Notes that a node is a copy of another, or that part of a copy. */
  noteCopy(source: GameNode, copy: GameNode): void {
    this.#copies.set(source, (this.#copies.get(source) ?? new Set<GameNode>()).add(copy));
  }

  copiesOf(source: GameNode): Iterable<GameNode> {
    return this.#copies.get(source) ?? [];
  }

  /** Notes that an entry sets a field of a node, which the game's code gave this value. */
  noteField(entry: Entry, node: GameNode, field: string, original: Maybe): void {
    const slot = slotOf(node, field);
    if (!this.originals.get(slot)) this.originals.set(slot, { value: original });
    this.touched.set(node, (this.touched.get(node) ?? new Set<string>()).add(field));
    if (isPoseField(field)) return;
    const others = (this.#setters.get(slot) ?? []).filter((other) => other.entry !== entry || other.field !== field);
    this.#setters.set(slot, [...others, { entry, field }]);
  }

  /** The entries that set a field of a node now, through that node or any other that shares what the field leads to. */
  settersOf(node: GameNode, field: string): EntryField[] {
    const entry = this.entryOf(node);
    const direct = valueIn(entry, field) === undefined ? [] : [{ entry: entry!, field }];
    if (isPoseField(field)) return direct;
    const slot = slotOf(node, field);
    const shared = (this.#setters.get(slot) ?? []).filter((other) => {
      const holder = this.#nodes.get(other.entry);
      if (!holder || (other.entry === entry && other.field === field)) return false;
      return valueIn(other.entry, other.field) !== undefined && isSameSlot(slotOf(holder, other.field), slot);
    });
    return [...shared, ...direct];
  }

  /** The game's objects that have been deleted or given another parent, unless they are of another level. */
  displaced(marks: () => Index): GameNode[] {
    const nodes = new Set(this.leaving.filter((node) => !this.#made.has(node) && hasLeft(node)));
    for (const [entry, node] of this.#nodes) {
      if (!entry.exists || this.#made.has(node) || !hasLeft(node)) continue;
      const { level } = locatorOf(entry);
      if (!level || isUnder(node, this.scene) || fitOf(level, marks()) >= 0) nodes.add(node);
    }
    return [...nodes];
  }

  /** Applies the entries whose objects have appeared or been built again. True if there were any. */
  match(): boolean {
    pinStarts(this.view);
    const entries = [...this.entries.objects].filter(([, entry]) => entry.exists);
    const locators = entries.map(([key, entry]) => [key, locatorOf(entry)] as const);
    const tables = {
      objects: Object.fromEntries(entries.map(([key, { fields }]) => [key, fields as EntryFields])),
      find: Object.fromEntries(locators),
      levels: Object.fromEntries(locators.map(([, { level = '' }]) => [level, level])),
    };
    const { scene, failures } = this;
    let hasShown = false;
    for (const [entry, { field }] of failures) if (!field || !entry.exists) failures.delete(entry);
    const isDue = (isNew: unknown, key: string, node: GameNode): boolean => {
      const entry = this.entries.objects.get(key)!;
      if (!isNew && this.#nodes.get(entry) === node) return false;
      this.#adopt(entry, node);
      return (hasShown = true);
    };
    const failed = (key: string, count: number, field?: string): void => {
      const entry = this.entries.objects.get(key)!;
      // The game's own `applyOverrides` may have deleted it, and an object that has come and gone is not missed.
      const applied = keptOn(scene)[`=${key}`];
      if (applied && !this.#nodes.has(entry)) this.#adopt(entry, applied);
      const lacksRoom = applied?.id === -1;
      if (field || count > 1 || lacksRoom || !(this.#nodes.has(entry) || this.excused.has(entry)))
        failures.set(entry, { count, field });
    };
    // An object that has left the scene must not be found, or it would rival the one that was built in its place.
    const moved = [...new Set(this.#nodes.values())].filter(
      (node) => !this.#made.has(node) && hasLeft(node) && isUnder(node, scene),
    );
    applyObjects(tables, scene, (recipe) => makePrimitive(recipe, this.view.scene), isDue, failed, moved);
    if (hasShown) this.view.invalidate();
    return hasShown;
  }

  /** Makes the game show an entry that changed by other means than a gesture. True if that takes a `match`. */
  show(entry: Entry, previous: Fields | undefined): boolean {
    const fields = entry.exists ? entry.fields : {};
    const changed = differing(previous ?? {}, fields);
    this.failures.delete(entry);
    this.view.invalidate();
    if (!this.#nodes.has(entry) || changed.some((field) => field.startsWith('$'))) {
      // A copy is made of its source as the game built it.
      const isNewCopy = !previous && fields.$copy;
      for (const other of isNewCopy ? [...this.#nodes.keys()] : []) if (other !== entry) this.#retract(other);
      this.#retract(entry, previous ?? {});
      return true;
    }
    for (const field of changed) this.showField(entry, field);
    return false;
  }

  /** Gives a field of an entry's object the entry's value, or else the game's own. */
  showField(entry: Entry, field: string, value = valueIn(entry, field)): void {
    const node = this.#nodes.get(entry);
    if (!node) return;
    if (value !== undefined) this.#noteShown(entry, node, field, value);
    this.#set(node, field, value);
  }

  #changing(node: GameNode): void {
    this.view.simulation?.changing(asObject(isInstance(node) ? node.parent! : node));
  }

  #adopt(entry: Entry, node: GameNode): void {
    this.#changing(node);
    this.failures.delete(entry);
    this.#nodes.set(entry, node);
    if (!isForAny(locatorOf(entry))) this.#entries.set(node, entry);
    if (!isMaker(entry.fields)) pinAncestors(node);
    else if (!this.#made.has(node)) {
      this.#made.add(node);
      if (node[BUILT]![1]) this.#pairParts(node[BUILT]![1], node);
    }
    for (const field of fieldsOf(entry.fields)) {
      if (!field.startsWith('$')) this.#noteShown(entry, node, field, own(entry.fields, field));
    }
  }

  #pairParts(source: GameNode, copy: GameNode): void {
    this.noteCopy(source, copy);
    if (source.children.length !== copy.children.length) return;
    source.children.forEach((part, index) => this.#pairParts(part, copy.children[index]!));
  }

  #noteShown(entry: Entry, node: GameNode, field: string, value: Maybe): void {
    const live = readProperty(node, field);
    this.noteField(entry, node, field, same(live, value) ? undefined : live);
  }

  #set(node: GameNode, field: string, value: Maybe): void {
    this.#changing(node);
    const shown = value ?? this.originals.get(slotOf(node, field))?.value;
    if (shown !== undefined) setProperty(node, field.split('.'), shown);
    if (isInstance(node)) drawInstance(node);
  }

  /** Takes back all that an entry did with these fields, and what others did with the object that it made. */
  #retract(entry: Entry, fields: Fields = entry.exists ? entry.fields : {}): void {
    const [key, node] = [keyOf(entry), this.#nodes.get(entry)];
    this.#nodes.delete(entry);
    delete keptOn(this.scene)[`=${key}`];
    if (!node) return;
    this.#changing(node);
    for (const field of fieldsOf(fields)) if (!field.startsWith('$')) this.#set(node, field, undefined);
    const isMade = isMaker(fields);
    if (isMade) for (const other of this.dependentsOf(entry)) if (this.#nodes.has(other)) this.#retract(other);
    if (isMade && !entry.exists) delete keptOn(node[BUILT]![1] || this.scene)[`+${key}`];
    if (isInstance(node)) {
      if (isMade || fields[DELETED]) node.visible = !isMade;
      drawInstance(node);
      if (isMade && entry.exists) node.visible = true;
    } else if (isMade) node.parent?.remove!(node);
    else if (fields[DELETED] ?? fields[NEW_PARENT]) putBack(node);
  }

  /** The entries whose paths start at the object that this one makes. */
  dependentsOf(entry: Entry): Entry[] {
    const key = keyOf(entry);
    const startsHere = (path: Maybe): boolean => typeof path === 'string' && path.split(' > ', 1)[0] === key;
    return [...this.entries.objects.values()].filter(
      (other) => other.exists && (startsHere(locatorOf(other).path) || startsHere(other.fields[NEW_PARENT])),
    );
  }
}

/** Whether an entry is about what several objects share, and so belongs to none of them. */
export function isForAny({ path }: Locator): boolean {
  return path?.endsWith(' > 1') ?? false;
}

/** Gives a function that does some work at its first call, and repeats the result. */
export function once<Result>(work: () => Result): () => Result {
  let result: Result | undefined;
  return () => (result ??= work());
}

function hasLeft(node: GameNode): boolean {
  return Boolean(node[BUILT]?.[1]) && node[BUILT]![1] !== node.parent;
}

function putBack(node: GameNode): void {
  const parent = builtParentOf(node);
  if (!parent) return;
  // The parent may have been put under this very node.
  if (isUnder(parent, node) && builtParentOf(parent) !== parent.parent) putBack(parent);
  if (isUnder(parent, node)) return;
  parent.add!(node);
  updateMatrices(asObject(node));
}
