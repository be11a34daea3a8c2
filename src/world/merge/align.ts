import { same } from '../values.js';
import { contentKey, identityOf, indexBy, isAlike, isInPlace, likeness, placeKey, type Content } from './likeness.js';

/** Which entity of another version an entity became. */
export interface Match {
  readonly index: number;
  /** False for a guess, which must not carry an edit over without asking. */
  readonly isSure: boolean;
}

const MAX_COMPARISONS = 250_000;

/** Finds each entity of one version of a file in the next: by content, its own id, its place, then its neighbours. */
export function align(before: readonly Content[], after: readonly Content[]): (Match | undefined)[] {
  const matches = Array.from<Match | undefined>({ length: before.length });
  const isTaken = new Uint8Array(after.length);
  const pair = (from: number, index: number, isSure = true): void => {
    matches[from] = { index, isSure };
    isTaken[index] = 1;
  };
  const isEqual = (a: Content, b: Content): boolean => a.kind === b.kind && same(a.fields, b.fields);

  let [head, tail] = [0, 1];
  const shorter = Math.min(before.length, after.length);
  for (; head < shorter && isEqual(before[head]!, after[head]!); head++) pair(head, head);
  for (; head + tail <= shorter && isEqual(before.at(-tail)!, after.at(-tail)!); tail++) {
    pair(before.length - tail, after.length - tail);
  }

  const twins = indexBy(after, (entity, index) => (isTaken[index] ? undefined : contentKey(entity)));
  for (const [key, olds] of indexBy(before, (entity, index) => (matches[index] ? undefined : contentKey(entity)))) {
    const news = twins.get(key) ?? [];
    // Of identical entities, only the neighbours can tell which one was changed or removed.
    if (olds.length <= news.length) olds.forEach((from, turn) => pair(from, news[turn]!));
  }
  if (matches.every(Boolean)) return matches;

  const pairUnique = (keyOf: (entity: Content) => string | undefined): void => {
    const keyed = indexBy(after, keyOf);
    for (const [key, [from, rival]] of indexBy(before, keyOf)) {
      const [to, other] = keyed.get(key) ?? [];
      if (to !== undefined && (rival ?? other) === undefined && !matches[from!] && !isTaken[to]) pair(from!, to);
    }
  };
  pairUnique(identityOf);
  pairUnique(placeKey);

  const newGaps = gapsOf(after, (index) => (isTaken[index] ? index : undefined));
  for (const [gap, olds] of gapsOf(before, (index) => matches[index]?.index)) {
    pairWithin(olds, newGaps.get(gap) ?? [], before, after, pair);
  }
  before.forEach((entity, from) => {
    const to = matches[from] ? undefined : twins.get(contentKey(entity))?.find((index) => !isTaken[index]);
    if (to !== undefined) pair(from, to, false);
  });
  return matches;
}

// The unmatched entities, grouped by the matched one of their kind that they follow.
function gapsOf(entities: readonly Content[], anchorAt: (index: number) => number | undefined): Map<string, number[]> {
  const anchors = new Map<string, number>();
  return indexBy(entities, ({ kind, fields }, index) => {
    const anchor = anchorAt(index);
    if (anchor === undefined) return fields.$key === undefined ? `${anchors.get(kind)} ${kind}` : undefined;
    anchors.set(kind, anchor);
    return undefined;
  });
}

function pairWithin(
  olds: number[],
  news: number[],
  before: readonly Content[],
  after: readonly Content[],
  pair: (from: number, to: number, isSure: boolean) => void,
): void {
  const isEven = olds.length === news.length;
  const paired = new Map<number, number>();
  if (olds.length * news.length <= MAX_COMPARISONS) {
    const scores = olds.map((from) => news.map((to) => likeness(before[from]!, after[to]!)));
    olds.forEach((from, row) => {
      const column = soleBest(scores[row]!);
      if (column < 0 || soleBest(scores.map((line) => line[column]!)) !== row) return;
      const [old, next] = [before[from]!, after[news[column]!]!];
      if (!isAlike(old, next)) return;
      const hasRival = news.some((to) => to !== news[column] && isAlike(old, after[to]!));
      pair(
        from,
        news[column]!,
        (isEven && row === column) || isInPlace(old, next) || (!hasRival && olds.length <= news.length),
      );
      paired.set(from, news[column]!);
    });
  }
  if (!isEven) return;
  const taken = new Set(paired.values());
  const left = news.filter((to) => !taken.has(to));
  olds
    .filter((from) => !paired.has(from))
    .forEach((from, turn) => {
      const to = left[turn]!;
      pair(
        from,
        to,
        isAlike(before[from]!, after[to]!) && (paired.size === 0 || olds.indexOf(from) === news.indexOf(to)),
      );
    });
}

function soleBest(scores: readonly number[]): number {
  const best = scores.reduce((most, score) => Math.max(most, score), -Infinity);
  return scores.indexOf(best) === scores.lastIndexOf(best) ? scores.indexOf(best) : -1;
}
