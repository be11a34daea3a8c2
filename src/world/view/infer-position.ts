// Works out how a game turns stored positions into those of its objects, from entities and objects that belong together.
import type { Vec3 } from '../types.js';
import { eachAxis } from '../values.js';

/** Where an entity says that its object is, and where the object is. */
export interface PositionSample {
  readonly stored: Vec3;
  readonly live: Vec3;
  /** The entity's widths, heights and the like. A game that stores a corner adds half of one to get the centre. */
  readonly sizes: readonly number[];
}

/** `live = stored × factor + offset`. */
export interface PositionFit {
  readonly factor: Vec3;
  readonly offset: Vec3;
  /** The axes whose factor the samples do not show, such as one along which every entity is at 0. */
  readonly unknownAxes: readonly number[];
}

interface Point {
  readonly stored: number;
  readonly live: number;
}

interface Line {
  readonly factor: number;
  readonly offset: number;
}

/** What the samples show along one axis: a line that is certain, or lines that another axis must confirm. */
interface Evidence {
  readonly points: readonly Point[];
  readonly line?: Line;
  readonly guesses?: readonly Line[];
}

const AXES = [0, 1, 2] as const;
const SAME: Line = { factor: 1, offset: 0 };

/** The fit that the samples show. There is none if they contradict a factor of 1 and show no other. */
export function inferPosition(samples: readonly PositionSample[]): PositionFit | undefined {
  const evidence = AXES.map((axis) => evidenceOf(samples, axis));
  const lines = evidence.map((own) => own.line ?? own.guesses?.find((guess) => isConfirmed(guess, own, evidence)));
  const isScaled = lines.some((line) => line && Math.abs(line.factor) !== 1);
  const unexplained = AXES.filter((axis) => !lines[axis] && evidence[axis]!.guesses);
  if (AXES.some((axis) => !lines[axis] && isSwapped(samples, axis))) return undefined;

  // A game may stand its objects on the ground, so one axis may differ freely: Y, or another if the rest are plain.
  for (const axis of unexplained) {
    const isOnlyOne = unexplained.length === 1 && !isScaled && lines[2 - axis] !== undefined;
    if ((axis !== 1 && !isOnlyOne) || isClearlyNotSame(evidence[axis]!.points)) return undefined;
  }
  return {
    factor: eachAxis((axis) => lines[axis]?.factor ?? 1),
    offset: eachAxis((axis) => lines[axis]?.offset ?? 0),
    unknownAxes: AXES.filter((axis) => !lines[axis]),
  };
}

/** Whether two coordinates are the same, as far as the 32-bit numbers of an instance's matrix can tell. */
export function isSameCoordinate(a: number, b: number): boolean {
  return Math.abs(a - b) <= 1e-6 * Math.max(1, Math.abs(a), Math.abs(b));
}

/** The short number, such as 8, 0.25 or 1/3, that a measured factor stands for. Others are taken for chance. */
export function neatFactor(factor: number): number | undefined {
  if (factor === 0 || !Number.isFinite(factor)) return undefined;
  const candidates = [Number(factor.toPrecision(3)), 1 / Number((1 / factor).toPrecision(3))];
  return candidates.find((neat) => Math.abs(neat / factor - 1) < 1e-5);
}

function evidenceOf(samples: readonly PositionSample[], axis: 0 | 1 | 2): Evidence {
  const points = samples.map(({ stored, live }) => ({ stored: stored[axis], live: live[axis] }));
  const telling = points.filter(({ stored }) => stored !== 0);
  if (telling.length === 0) return { points };
  const isMoved = ({ stored, live, sizes }: PositionSample): boolean =>
    [0, ...sizes].some((size) =>
      [size, size / 2].some((by) => isSameCoordinate(Math.abs(live[axis] - stored[axis]), by)),
    );
  if (2 * countOn(SAME, telling) > telling.length || samples.every(isMoved)) return { points, line: SAME };

  const distinct = [...new Map(points.map((point) => [point.stored, point])).values()];
  const guesses: Line[] = [];
  for (const line of linesThrough(distinct)) {
    if (2 * countOn(line, points) <= points.length) continue;
    // Any two points lie on a line, so two count only if it is one that games use: a shift, a flip, or plain cells.
    const isCells =
      (line.offset === 0 || line.offset === line.factor / 2) && distinct.every(({ stored }) => stored !== 0);
    const isCertain = distinct.length > 1 && (countOn(line, distinct) > 2 || Math.abs(line.factor) === 1 || isCells);
    if (isCertain || (line.factor === -1 && line.offset === 0)) return { points, line };
    guesses.push(line);
  }
  // Objects that have strayed a little, as by physics or a random jitter, still stand for their entities.
  const slope = regressionOf(points)?.slope;
  const isNear = telling.every(({ stored, live }) => Math.abs(live - stored) <= Math.abs(stored) / 10);
  const hasStrayed = isNear || (slope !== undefined && distinct.length > 2 && Math.abs(slope - 1) < 0.25);
  return hasStrayed ? { points, line: SAME } : { points, guesses };
}

// One point gives the lines of cells measured from their corner and from their centre. More give those through pairs.
function linesThrough(points: readonly Point[]): Line[] {
  const [first] = points;
  const lineOf = (measured: number, { stored, live }: Point): Line[] => {
    const factor = neatFactor(measured) ?? (points.length > 2 && measured !== 0 ? measured : undefined);
    if (factor === undefined) return [];
    const offset = [0, factor / 2].find((neat) => isSameCoordinate(live, stored * factor + neat));
    return [{ factor, offset: offset ?? Number((live - stored * factor).toFixed(5)) }];
  };
  if (points.length === 1) return [0, 0.5].flatMap((half) => lineOf(first!.live / (first!.stored + half), first!));
  const sorted = points.toSorted((a, b) => a.stored - b.stored);
  const pairs = sorted.slice(0, 3).flatMap((low) => sorted.slice(-3).map((high) => [low, high] as const));
  return pairs
    .filter(([low, high]) => high.stored > low.stored)
    .flatMap(([low, high]) => lineOf((high.live - low.live) / (high.stored - low.stored), low));
}

function countOn({ factor, offset }: Line, points: readonly Point[]): number {
  const tolerance = (live: number): number => 2e-5 + 1e-6 * Math.abs(live);
  return points.filter(({ stored, live }) => Math.abs(stored * factor + offset - live) <= tolerance(live)).length;
}

// An axis that holds the very same numbers confirms nothing.
function isConfirmed(guess: Line, own: Evidence, all: readonly Evidence[]): boolean {
  const agrees = ({ factor }: Line): boolean => Math.abs(factor) === Math.abs(guess.factor);
  return all.some(({ points, line, guesses = [] }) => {
    const isOther = points.some(({ stored }, index) => Math.abs(stored) !== Math.abs(own.points[index]!.stored));
    return line ? agrees(line) : isOther && guesses.some(agrees);
  });
}

// True if the objects take this axis from another of the entity's, as when a file has Z up and the game Y.
function isSwapped(samples: readonly PositionSample[], axis: 0 | 1 | 2): boolean {
  const takesFrom = (other: 0 | 1 | 2): boolean =>
    samples.some(
      ({ stored, live }) => stored[other] !== 0 && !isSameCoordinate(Math.abs(live[other]), Math.abs(stored[other])),
    ) && samples.every(({ stored, live }) => isSameCoordinate(Math.abs(live[axis]), Math.abs(stored[other])));
  return AXES.some((other) => other !== axis && takesFrom(other));
}

function isClearlyNotSame(points: readonly Point[]): boolean {
  const fit = new Set(points.map(({ stored }) => stored)).size > 3 ? regressionOf(points) : undefined;
  return fit !== undefined && fit.explained > 0.95 && Math.abs(fit.slope - 1) > 0.5;
}

// The least-squares slope, and the share of the variation that it explains.
function regressionOf(points: readonly Point[]): { slope: number; explained: number } | undefined {
  const mean = (of: (point: Point) => number): number =>
    points.reduce((sum, point) => sum + of(point), 0) / points.length;
  const [x, y] = [mean(({ stored }) => stored), mean(({ live }) => live)];
  const [xx, yy] = [mean(({ stored }) => (stored - x) ** 2), mean(({ live }) => (live - y) ** 2)];
  const xy = mean(({ stored, live }) => (stored - x) * (live - y));
  return xx > 0 && yy > 0 ? { slope: xy / xx, explained: (xy * xy) / (xx * yy) } : undefined;
}
