import { FIND } from '../../../src/world/formats/json/overrides.js';
import type { GameNode } from '../../../src/world/overrides/nodes.js';
import { fitOf, followPath, indexMarks, type Index } from '../../../src/world/overrides/survey.js';
import { counted } from '../../../src/world/values.js';
import type { Notice } from '../../saving/store.js';
import { once, type Bindings, type Failure } from './bindings.js';
import { ADD, keyOf, locatorOf, withLevel, type Entries, type Entry } from './entries.js';
import { shareOf } from './levels.js';

/** What the user is told of the entries that do not show. */
export interface Report {
  /** A sentence for each entry that should show and does not. */
  readonly unapplied: readonly string[];
  /** The entries of levels that have not been seen on this page, by level, if one of them would match here. */
  readonly elsewhere: ReadonlyMap<string, readonly Entry[]>;
}

export const NO_REPORT: Report = { unapplied: [], elsewhere: new Map() };

/** Sorts the entries that do not show into those that should, and those of another level. Call it once a level has loaded. */
export function reportOn(bindings: Bindings): Report {
  const marks = once(() => indexMarks(bindings.scene, []));
  const seen = new Set([...bindings.all.keys()].map((entry) => locatorOf(entry).level));
  const isKnownHere = once(() => [...seen].some((level) => level && fitOf(level, marks()) > 0));
  const unapplied: string[] = [];
  const elsewhere = new Map<string, Entry[]>();
  for (const [entry, failure] of bindings.failures) {
    const { level } = locatorOf(entry);
    if (!level || failure.field || fitOf(level, marks()) > 0) unapplied.push(sentenceFor(entry, failure));
    else if (!seen.has(level)) {
      if (!elsewhere.get(level)?.push(entry)) elsewhere.set(level, [entry]);
      // A scene that has half of a level may be that level after its code was changed.
      if (shareOf(level, marks()) >= 0.5 && !isKnownHere())
        unapplied.push(`"${keyOf(entry)}" is for a level that is like this one, but not the same`);
    }
  }
  const indexes: Record<string, Index> = {};
  const root = (key: string): GameNode[] => (key === '/' ? [bindings.scene] : []);
  const hasLookAlike = (entry: Entry): boolean =>
    followPath(locatorOf(entry).path ?? '', root, indexes, []).length === 1;
  return { unapplied, elsewhere: new Map([...elsewhere].filter(([, list]) => list.some(hasLookAlike))) };
}

/** Offers to apply each other level's entries here, for when it is this level after all. */
export function noticesOf(
  { elsewhere }: Report,
  entries: Entries,
  levelHere: () => string | undefined,
  applied: () => void,
): Notice[] {
  return [...elsewhere.values()].map((list) => {
    const moveTo = (level: string | undefined): void => {
      for (const entry of list) if (entry.exists) entries.write(entry, FIND, withLevel(locatorOf(entry), level));
      applied();
    };
    const which =
      list.length === 1
        ? `"${keyOf(list[0]!)}" is`
        : `"${keyOf(list[0]!)}" and ${counted(list.length - 1, 'other override')} are`;
    return {
      text: `${which} kept for another level.`,
      isQuiet: true,
      actions: { 'It is this level': () => moveTo(levelHere()), 'Use in every level': () => moveTo(undefined) },
    };
  });
}

function sentenceFor(entry: Entry, { count, field }: Failure): string {
  const key = keyOf(entry);
  if (field) return `"${key}" has no ${field}`;
  if (count > 1) return `"${key}" matches ${count} objects`;
  return entry.fields[ADD] ? `"${key}" lacks its parent, or a class of three` : `"${key}" matches no object`;
}
