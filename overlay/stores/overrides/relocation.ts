import { FIND } from '../../../src/world/formats/json/overrides.js';
import type { Locator } from '../../../src/world/overrides/apply-objects.js';
import { BUILT, type GameNode } from '../../../src/world/overrides/nodes.js';
import { followPath, indexKeys, type Index } from '../../../src/world/overrides/survey.js';
import type { Fields } from '../../../src/world/types.js';
import { same } from '../../../src/world/values.js';
import { readProperty } from '../../scene/targets/properties.js';
import { isForAny, once } from './bindings.js';
import { ADD, COPY, fieldsOf, keyOf, locatorOf, NEW_PARENT, valueIn, withLevel, type Entry } from './entries.js';
import type { EntryWriter } from './entry-writer.js';
import { shareOf } from './levels.js';
import { ownFieldsOf } from './made-objects.js';

/** A level is sampled anew once less than this share of its sample is left, just before it would not be known. */
const LEAST_SHARE = 0.8;

/**
 * Mends the entries after another store has changed how the game builds its scene, so that they still match at the
 * next load. `shares` has, for each level that the scene showed before, how much of its sample was there.
 */
export function relocate(writer: EntryWriter, shares: ReadonlyMap<string, number>): void {
  const { entries, bindings, paths } = writer;
  const displaced = once(() => bindings.displaced(paths.marks));
  const byKey = once(() => indexKeys(bindings.scene, displaced()));
  const indexes: Record<string, Index> = {};
  const locate = (key: string): GameNode[] => {
    const node = key === '/' ? bindings.scene : bindings.all.get(entries.objects.get(key)!);
    return node ? [node] : [];
  };
  const follow = (path: unknown): GameNode[] =>
    typeof path === 'string' ? followPath(path, locate, indexes, displaced()) : [];
  const isJust = (found: GameNode[] | undefined, node: GameNode): boolean => found?.length === 1 && found[0] === node;

  const mendLocator = (entry: Entry, node: GameNode): void => {
    const wanted = entry.fields[COPY] ? (node[BUILT]![1] as GameNode) : node;
    const finds = (locator: Locator): boolean => {
      if (isForAny(locator)) return follow(locator.path).length === 1;
      return isJust(locator.path === undefined ? byKey().get(keyOf(entry)) : follow(locator.path), wanted);
    };
    const old = locatorOf(entry);
    // What the file on disk says comes first, so that an undo leaves nothing to export.
    const locator =
      [locatorOf({ fields: entry.saved ?? entry.fields }), old].find(finds) ??
      (isForAny(old) ? paths.sharedLocatorOf(node, fieldsOf(entry.fields)[0]!) : paths.locatorOf(wanted));
    if (locator) entries.write(entry, FIND, locator.path === undefined ? undefined : withLevel(locator, old.level));
  };
  const mendParent = (entry: Entry, { parent }: GameNode): void => {
    if (!parent || valueIn(entry, NEW_PARENT) === undefined) return;
    const known = [entry.saved?.[NEW_PARENT], entry.fields[NEW_PARENT]].find((path) => isJust(follow(path), parent));
    entries.write(entry, NEW_PARENT, known ?? paths.pathTo(parent));
  };

  for (const [entry, node] of bindings.all) {
    const { level } = locatorOf(entry);
    if (!entry.exists || node === bindings.scene || (level && !shares.has(level))) continue;
    try {
      if (!entry.fields[ADD]) mendLocator(entry, node);
      mendParent(entry, node);
    } catch {
      // The object has left the scene. Its entry stays as it is, and shows as not applied if it no longer matches.
    }
  }

  for (const entry of entries.objects.values()) {
    const locator = locatorOf(entry);
    const { level } = locator;
    if (!entry.exists || !level || !shares.has(level)) continue;
    const saved = locatorOf({ fields: entry.saved ?? {} }).level;
    const share = shareOf(level, paths.marks());
    if (saved && saved !== level && shareOf(saved, paths.marks()) >= LEAST_SHARE)
      entries.write(entry, FIND, withLevel(locator, saved));
    else if (share < LEAST_SHARE && share < shares.get(level)!)
      entries.write(entry, FIND, withLevel(locator, paths.level()) as Fields);
  }
}

/** Writes into the copies of a node what they would otherwise inherit from it, now that the game builds it differently. */
export function holdCopies(writer: EntryWriter, node: GameNode): void {
  const { bindings } = writer;
  for (const copy of bindings.copiesOf(node)) {
    if (writer.paths.whyLost(copy)) continue;
    for (const field of ownFieldsOf(copy)) {
      const isSet = (each: GameNode): boolean => valueIn(bindings.entryOf(each), field) !== undefined;
      const value = readProperty(copy, field);
      if (!isSet(copy) && !isSet(node) && !same(value, readProperty(node, field)))
        writer.write(writer.entryFor(copy), copy, field, value);
    }
  }
}
