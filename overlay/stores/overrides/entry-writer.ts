import { FIND } from '../../../src/world/formats/json/overrides.js';
import type { Locator } from '../../../src/world/overrides/apply-objects.js';
import { pin } from '../../../src/world/overrides/facts.js';
import type { GameNode } from '../../../src/world/overrides/nodes.js';
import type { Fields } from '../../../src/world/types.js';
import { same, type Maybe } from '../../../src/world/values.js';
import type { Bindings } from './bindings.js';
import { locatorOf, type Entries, type Entry } from './entries.js';
import { labelOf } from './names.js';
import { asObject, builtParentOf, isInstance } from './nodes.js';
import type { PathWriter } from './paths.js';
import { pinAncestors } from './pins.js';
import { shortValue } from './short-numbers.js';

/** Gives nodes their entries and writes their fields, with the paths of one moment. */
export class EntryWriter {
  /** The number to try next for a key that is taken. */
  readonly #suffixes = new Map<string, number>();

  constructor(
    readonly entries: Entries,
    readonly bindings: Bindings,
    readonly paths: PathWriter,
  ) {}

  /** The entry of a node, made if it has none. Throws if nothing could find the node again. */
  entryFor(node: GameNode): Entry {
    const { entries, bindings } = this;
    const known = bindings.entryOf(node);
    if (known?.exists) return known;
    if (node === bindings.scene) {
      const entry = entries.objects.get('/') ?? entries.create('objects', '/');
      bindings.bind(entry, pin(node));
      return entry;
    }
    const locator = this.paths.locatorOf(node);
    pinAncestors(pin(node));
    if (known) entries.write(known, FIND, locator as Fields);
    const entry = known ?? this.create(locator.name ?? this.keyOf(node), locator);
    bindings.bind(entry, node);
    return entry;
  }

  /** A new entry under this key, or under one like it. An entry with no fields is used again for the same locator. */
  create(key: string, locator: Locator): Entry {
    const { entries } = this;
    const taken = entries.objects.get(key);
    if (taken && !taken.exists && !this.#isMade(taken) && same(locatorOf(taken) as Fields, locator as Fields))
      return taken;
    let suffix = this.#suffixes.get(key) ?? 2;
    while (taken && entries.objects.has(`${key} (${suffix})`)) suffix++;
    if (taken) this.#suffixes.set(key, suffix);
    return entries.create('objects', taken ? `${key} (${suffix})` : key, locator);
  }

  /** A key that tells people which object an entry is about. */
  keyOf(node: GameNode): string {
    const label = labelOf(node, this.paths.unsteady.tracer?.originOf(node)?.name);
    const parent = isInstance(node) ? node.parent : this.bindings.isMade(node) ? undefined : builtParentOf(node);
    return parent && parent !== this.bindings.scene ? `${this.keyOf(parent)}/${label}` : label;
  }

  /** Writes a field of a node into an entry, in short numbers. `original` is what the game's code gave it. */
  write(entry: Entry, node: GameNode, field: string, value: Maybe, original?: Maybe): void {
    const space = field === 'target.position' ? undefined : node.parent && asObject(node.parent);
    this.bindings.noteField(entry, node, field, original);
    this.entries.write(entry, field, shortValue(field, value, space));
  }

  #isMade(entry: Entry): boolean {
    const node = this.bindings.all.get(entry);
    return node !== undefined && this.bindings.isMade(node);
  }
}
