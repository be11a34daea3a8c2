// Chooses the numbers in the code that make the edited things, and nothing else, look as they do now.
import type { Site, Trace, Value } from '../types.js';
import { candidatesOf, literalOf, Rank, slopeOf, type Candidate } from './candidates.js';
import { solveLinear, type Equation } from './linear.js';
import { nameOf, whyShared, whyUnrepeatable, whyUnsafe } from './obstacles.js';
import type { Usage } from './usage.js';

/** How often a solution may be found wanting before the edits that are left are refused. */
const MAX_ROUNDS = 12;
const NO_NUMBER = 'No number in the code sets it';
const CONFLICT = 'The numbers behind it also set something that was not edited';

/** One property that should get another value. */
export interface Goal {
  readonly holder: object;
  readonly key: string;
  readonly trace: Trace;
  /** For a colour, a value of the type that its literal has. */
  readonly value: Value;
  /** How far off a number may be and still show the same picture. With none, only a literal of the value will do. */
  readonly tolerance?: number;
  /** Whether it is the size of a box. A gesture with no such goal keeps sizes. */
  readonly isSize?: boolean;
}

/** One edited field, whose goals are met together or not at all. */
export interface Request {
  /** The things whose numbers may change for it: the edited one, with its geometry and its materials. */
  readonly things: readonly object[];
  readonly goals: readonly Goal[];
}

/** What the files can hold. */
export interface Spelling {
  /** Why a site cannot be written, or cannot hold this value. */
  whyNot(site: Site, value?: Value): string | undefined;
  /** The value for a site that is shortest to write and within a tolerance of this one. */
  shorten(site: Site, value: number, tolerance: number): number;
}

/** The new values of sites, with the sites of each request that is met and the reason for each that is not. */
export interface Solution {
  readonly values: ReadonlyMap<Site, Value>;
  readonly sites: ReadonlyMap<Request, readonly Site[]>;
  readonly refusals: ReadonlyMap<Request, string>;
}

/** Finds the values that meet as many of the requests as can be shown to be right. It changes nothing. */
export function solve(usage: Usage, spelling: Spelling, requests: readonly Request[]): Solution {
  const isGoal = requests.some(({ goals }) => goals.some(({ isSize }) => isSize)) ? goalTest(requests) : undefined;
  const widened = requests.map((request) => (isGoal ? withPlaceHeld(usage, request, isGoal) : request));
  const { values, sites, refusals } = new Solver(usage, spelling, widened).run();
  const byRequest = <Item>(found: ReadonlyMap<Request, Item>): Map<Request, Item> =>
    new Map(widened.flatMap((each, index) => (found.has(each) ? [[requests[index]!, found.get(each)!]] : [])));
  return { values, sites: byRequest(sites), refusals: byRequest(refusals) };
}

/** A size often bears on the place too, as in `y + h / 2`. Making that a goal lets the `y` make up for the `h`. */
function withPlaceHeld(usage: Usage, { things, goals }: Request, isGoal: ReturnType<typeof goalTest>): Request {
  const sites = goals.flatMap(({ trace, isSize }) => (isSize ? usage.tracer.sitesOf(trace) : []));
  const places = sites
    .flatMap((site) => usage.drawnUsesOf(site))
    .filter((use) => use.isCurrent && use.thing === things[0] && !isGoal(use));
  const held = [...new Map(places.map((use) => [use.trace, use])).values()];
  return {
    things,
    goals: [
      ...goals,
      ...held.map(({ holder, key, trace }) => ({ holder, key, trace, value: trace.value, tolerance: 1e-6 })),
    ],
  };
}

class Solver {
  private readonly refusals = new Map<Request, string>();
  /** Sites that a solution has shown to be unusable, with the reason. */
  private readonly banned = new Map<Site, string>();
  private readonly candidates = new Map<Goal, readonly Candidate[]>();

  constructor(
    private readonly usage: Usage,
    private readonly spelling: Spelling,
    private readonly requests: readonly Request[],
  ) {}

  run(): Solution {
    const { refusals, banned } = this;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const progress = refusals.size + banned.size;
      const open = this.requests.filter((request) => !refusals.has(request));
      const usable = this.usableSites(open);
      if (refusals.size + banned.size > progress) continue;
      const exact = this.valuesFor(open, usable);
      if (refusals.size + banned.size > progress) continue;
      // Short numbers are tried first. Rounding each by itself may upset a size that two of them make together.
      const short = this.shortened(exact, usable);
      const values = this.faultsOf(open, usable, short).size === 0 ? short : exact;
      const faults = values === short ? [] : this.faultsOf(open, usable, values);
      for (const [site, why] of faults) banned.set(site, why);
      if (banned.size + refusals.size > progress) continue;
      const changedIn = (goal: Goal): Site[] => usable.get(goal)!.flatMap(({ site }) => (values.has(site) ? site : []));
      return {
        values,
        refusals,
        sites: new Map(open.map((request) => [request, [...new Set(request.goals.flatMap(changedIn))]])),
      };
    }
    for (const request of this.requests) if (!refusals.has(request)) refusals.set(request, CONFLICT);
    return { values: new Map(), sites: new Map(), refusals };
  }

  /** For each goal, the candidates that are the edited things' own. Refuses the requests with a goal that has none. */
  private usableSites(open: readonly Request[]): Map<Goal, Candidate[]> {
    const own = new Set(open.flatMap(({ things }) => things));
    const reasons = new Map<Site, string | undefined>(this.banned);
    const whyNot = (site: Site, trace: Trace): string | undefined => {
      if (!reasons.has(site)) reasons.set(site, whyShared(this.usage, site, own, trace) ?? this.spelling.whyNot(site));
      return reasons.get(site);
    };
    const usable = new Map<Goal, Candidate[]>();
    for (const request of open) {
      for (const goal of request.goals) {
        const all = this.candidatesFor(goal);
        const left = all.filter(({ site }) => whyNot(site, goal.trace) === undefined);
        const typed = all.find(({ rank }) => rank !== Rank.unset);
        const why =
          whyUnrepeatable(goal.trace) ??
          (left.length > 0 ? undefined : typed ? whyNot(typed.site, goal.trace) : NO_NUMBER);
        if (why && !this.refusals.has(request)) this.refusals.set(request, why);
        usable.set(goal, left);
      }
    }
    return usable;
  }

  private candidatesFor(goal: Goal): readonly Candidate[] {
    const { trace, value, tolerance } = goal;
    let found = this.candidates.get(goal);
    if (found) return found;
    if (tolerance === undefined) {
      const site = literalOf(trace);
      found = site ? [{ site, rank: Rank.term, slope: 1 }] : [];
    } else {
      const change = (value as number) - (trace.value as number);
      const staysWhole = (slope: number): boolean => Math.abs(Math.round(change / slope) * slope - change) <= tolerance;
      found = candidatesOf(this.usage.tracer, trace).filter(
        ({ rank, slope }) => rank !== Rank.count || staysWhole(slope),
      );
    }
    this.candidates.set(goal, found);
    return found;
  }

  private valuesFor(open: readonly Request[], usable: ReadonlyMap<Goal, Candidate[]>): Map<Site, Value> {
    const values = new Map<Site, Value>();
    const goals = open.flatMap((owner) => owner.goals.map((goal) => ({ goal, owner })));
    const numeric = goals.filter(({ goal }) => goal.tolerance !== undefined);
    for (const { goal } of goals) if (goal.tolerance === undefined) values.set(usable.get(goal)![0]!.site, goal.value);

    const ranked = numeric.flatMap(({ goal }) => usable.get(goal)!.map((each, order) => ({ ...each, order })));
    const unknowns = [...new Set(ranked.sort((a, b) => a.rank - b.rank || a.order - b.order).map(({ site }) => site))];
    const numbers = new Map(unknowns.map((site, index) => [site, index]));
    const equations = [
      ...this.keptProperties(unknowns, numbers, open),
      ...(numeric.some(({ goal }) => goal.isSize) ? [] : numeric.flatMap(({ goal }) => this.keptSpan(goal, numbers))),
      ...numeric.map(({ goal: { trace, value, tolerance }, owner }): Equation<Request> => {
        return {
          terms: this.termsOf(trace, numbers),
          total: (value as number) - (trace.value as number),
          tolerance: tolerance!,
          owner,
        };
      }),
    ];
    const solved = solveLinear(equations);
    for (const request of solved.unmet) this.refusals.set(request, this.whyUnmet(request));
    for (const [index, change] of solved.values)
      values.set(unknowns[index]!, (unknowns[index]!.value as number) + change);
    return values;
  }

  /** Says that each property of the edited things that is no goal stays as it is. */
  private keptProperties(
    unknowns: readonly Site[],
    numbers: ReadonlyMap<Site, number>,
    open: readonly Request[],
  ): Equation<Request>[] {
    const isGoal = goalTest(open);
    const traces = new Set(
      unknowns.flatMap((site) => this.usage.drawnUsesOf(site).flatMap((use) => (isGoal(use) ? [] : use.trace))),
    );
    return [...traces].map((trace) => ({ terms: this.termsOf(trace, numbers), total: 0, tolerance: 1e-9 }));
  }

  /** A place in the middle of two numbers, as in `(min + max) / 2`, moves both, even if nothing drawn has that size. */
  private keptSpan(goal: Goal, numbers: ReadonlyMap<Site, number>): Equation<Request>[] {
    const [low, high, third] = this.candidatesFor(goal).filter(
      ({ rank }) => rank <= Rank.constant && rank !== Rank.inlineTerm,
    );
    if (!low || !high || third || low.slope !== high.slope || Math.abs(low.slope) === 1) return [];
    const terms = [low, high].flatMap(({ site }, index) =>
      numbers.has(site) ? [[numbers.get(site)!, index ? 1 : -1] as const] : [],
    );
    return [{ terms: new Map(terms), total: 0, tolerance: 1e-9 }];
  }

  // A site that the trace does not follow in proportion gets no term. The check of the solution finds what that upsets.
  private termsOf(trace: Trace, numbers: ReadonlyMap<Site, number>): Map<number, number> {
    const { tracer } = this.usage;
    const sites = tracer.sitesOf(trace).filter((site) => numbers.has(site));
    return new Map(sites.map((site) => [numbers.get(site)!, slopeOf(tracer, trace, site) ?? 0]));
  }

  private whyUnmet({ goals }: Request): string {
    const best = goals.flatMap((goal) => this.candidatesFor(goal)[0]?.site ?? []);
    const banned = best.map((site) => this.banned.get(site)).find(Boolean);
    return (
      banned ?? (best[0] ? `${nameOf(this.usage.tracer, best[0])} also sets something that was not edited` : CONFLICT)
    );
  }

  private shortened(exact: ReadonlyMap<Site, Value>, usable: ReadonlyMap<Goal, Candidate[]>): Map<Site, Value> {
    const tolerances = new Map<Site, number>();
    for (const [{ tolerance }, candidates] of usable) {
      const changed = candidates.filter(({ site }) => exact.has(site));
      for (const { site, slope } of tolerance === undefined ? [] : changed) {
        const share = tolerance! / Math.abs(slope) / changed.length;
        tolerances.set(site, Math.min(tolerances.get(site) ?? Infinity, share));
      }
    }
    const short = new Map(exact);
    for (const [site, tolerance] of tolerances)
      short.set(site, this.spelling.shorten(site, exact.get(site) as number, tolerance));
    return short;
  }

  /** Evaluates all that depends on the changed sites. Gives each site that would do anything but meet the goals. */
  private faultsOf(
    open: readonly Request[],
    usable: ReadonlyMap<Goal, Candidate[]>,
    values: ReadonlyMap<Site, Value>,
  ): Map<Site, string> {
    const { tracer } = this.usage;
    const isGoal = goalTest(open);
    const faults = new Map<Site, string>();
    const upsets = (site: Site): string => `${nameOf(tracer, site)} also sets something that was not edited`;
    for (const [site, value] of values) {
      const isUpset = this.usage
        .drawnUsesOf(site)
        .some((use) => !isGoal(use) && !isClose(tracer.evaluate(use.trace, values), use.trace.value, 1e-9));
      const why = isUpset ? upsets(site) : (whyUnsafe(tracer, site, values) ?? this.spelling.whyNot(site, value));
      if (why) faults.set(site, why);
    }
    for (const [{ trace, value, tolerance = 0 }, candidates] of usable) {
      if (isClose(tracer.evaluate(trace, values), value, tolerance * 1.01)) continue;
      const blamed = tracer.sitesOf(trace).findLast((site) => values.has(site)) ?? candidates[0]!.site;
      faults.set(blamed, upsets(blamed));
    }
    return faults;
  }
}

function goalTest(requests: readonly Request[]): (property: { holder: object; key: string }) => boolean {
  const keys = new Map<object, string[]>();
  for (const { holder, key } of requests.flatMap(({ goals }) => goals))
    keys.set(holder, [...(keys.get(holder) ?? []), key]);
  return ({ holder, key }) => keys.get(holder)?.includes(key) ?? false;
}

function isClose(a: Value, b: Value, tolerance: number): boolean {
  if (typeof a !== 'number' || typeof b !== 'number') return a === b;
  return Object.is(a, b) || Math.abs(a - b) <= tolerance + Math.abs(b) * 1e-12;
}
