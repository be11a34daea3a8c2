import { findFieldObjects } from '../../../src/gui/dry-run.js';
import type { Ui } from '../../../src/gui/ui.js';
import { setProperty } from '../../../src/world/overrides/set-property.js';
import type { Fields } from '../../../src/world/types.js';
import { differing, own, same, type Maybe } from '../../../src/world/values.js';
import type { Edit } from '../../saving/store.js';
import { toFieldValue } from '../../scene/targets/properties.js';
import type { Target } from '../../scene/targets/target.js';
import type { ValueTarget } from '../../scene/targets/value-target.js';
import { fieldsOf, keyOf, valueIn, type Entries, type Entry } from './entries.js';

/** The `values` of the overrides file: properties of the game's that a panel or a handle tunes under a title. */
export class TunedValues {
  /** The objects that show a property, by title and property. */
  readonly #holders = new Map<string, object[]>();
  /** The title that each property of an object is kept under. */
  readonly #titles = new WeakMap<object, Map<string, string>>();
  /** What the game's own code gives a property, where that was seen. */
  readonly #originals = new Map<string, Maybe>();

  /** `entries` gives none until the file is read. */
  constructor(private readonly entries: () => Entries | undefined) {}

  /** Takes note of a property that a panel, or else a handle, shows under a title, and puts the kept value in. */
  restoreValue(title: string, holder: object, key: string, isPanel: boolean): void {
    const holders = this.#holders.get(slot(title, key)) ?? [];
    if (holders.includes(holder)) return;
    this.#holders.set(slot(title, key), [...holders, holder]);
    const value = valueIn(this.#entry(title), key);
    // One property has one entry, however many controls it has: the entry that there is, or else a panel's.
    const titles = this.#titles.get(holder) ?? new Map<string, string>();
    const isKept = valueIn(this.#entry(titles.get(key)), key) !== undefined;
    if (!isKept && (value !== undefined || isPanel || !titles.has(key)))
      this.#titles.set(holder, titles.set(key, title));
    if (holders.length === 0 && value !== undefined) setProperty(holder, [key], value);
  }

  /** Gives a panel's kept values to the game, so that it plays as tuned before that panel shows. */
  restorePanel(title: string, draw: (ui: Ui) => void): void {
    const entry = this.#entry(title);
    if (!entry?.exists) return;
    for (const [key, [holder, rival]] of findFieldObjects(draw, fieldsOf(entry.fields))) {
      const value = valueIn(entry, key);
      if (value !== undefined && !rival && !this.#holders.has(slot(title, key))) setProperty(holder!, [key], value);
    }
  }

  whyNot(target: Target, field: string): string | undefined {
    const isShared = (this.#holders.get(slot(this.#titleOf(target, field), field))?.length ?? 0) > 1;
    return isShared ? `Several objects have a "${field}" under "${target.label}"` : undefined;
  }

  /** The entry that would hold a property, if there is one. */
  entryOf(target: Target, field: string): Entry | undefined {
    return this.#entry(this.#titleOf(target, field));
  }

  originalOf(entry: Entry, field: string): Maybe {
    return this.#originals.get(slot(keyOf(entry), field));
  }

  keep({ target, field, before, after }: Edit): void {
    const title = this.#titleOf(target, field);
    const name = slot(title, field);
    const entries = this.entries()!;
    const entry = this.#entry(title) ?? entries.create('values', title);
    if (!this.#holders.has(name)) this.#holders.set(name, [(target as ValueTarget).holder]);
    if (valueIn(entry, field) === undefined && !this.#originals.has(name)) this.#originals.set(name, before);
    const isAsCoded = this.#originals.has(name) && same(this.#originals.get(name), after);
    entries.write(entry, field, isAsCoded ? undefined : after);
  }

  /** Makes the game show an entry that changed by other means than a gesture. */
  show(entry: Entry, previous: Fields = {}): void {
    const fields = entry.exists ? entry.fields : {};
    for (const field of differing(previous, fields)) {
      const name = slot(keyOf(entry), field);
      const holder = this.#holders.get(name)?.[0];
      if (!holder) continue;
      const live = toFieldValue(Reflect.get(holder, field));
      const isNew = !Object.hasOwn(previous, field);
      if (isNew && !this.#originals.has(name) && !same(live, own(fields, field))) this.#originals.set(name, live);
      const value = own(fields, field) ?? this.#originals.get(name);
      if (value !== undefined) setProperty(holder, [field], value);
    }
  }

  #entry(title: string | undefined): Entry | undefined {
    return title === undefined ? undefined : this.entries()?.values.get(title);
  }

  #titleOf(target: Target, field: string): string {
    return this.#titles.get((target as ValueTarget).holder)?.get(field) ?? target.label;
  }
}

function slot(title: string, field: string): string {
  return JSON.stringify([title, field]);
}
