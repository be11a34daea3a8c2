// An assembly is the several things that one call or one row places, such as a tower's base and roof.
import { Mark, type Construct, type Site, type Trace } from '../types.js';
import { candidatesOf, Rank } from './candidates.js';
import { ancestorsOf, chainOf } from './origins.js';
import type { Usage } from './usage.js';

/** More things than this are a part of a level, and not one thing. */
const MAX_MEMBERS = 64;

/** What finding an assembly must know of the things in the scene. */
export interface Layout {
  /** The traces of a thing's position, where it has them. */
  positionOf(thing: object): readonly (Trace | undefined)[];
  /** Whether some things lie so close together, for their sizes, that they look like one. */
  isCompact(things: readonly object[]): boolean;
}

/** The things that share their place in the code with this one, itself included. Undefined if it stands alone. */
export function assemblyOf(usage: Usage, layout: Layout, thing: object): object[] | undefined {
  const traces = layout.positionOf(thing).filter((trace) => trace !== undefined);
  const isLooped = traces.some(({ marks }) => marks & Mark.counter);
  const groups = [...placingSites(usage, traces)].flatMap(([placer, sites]) => {
    const members = membersOf(usage, layout, placer, sites);
    return members?.includes(thing) ? { members, hasLiteral: sites.some(({ kind }) => kind !== 'offset') } : [];
  });
  groups.sort((a, b) => a.members.length - b.members.length);
  // The largest group that looks like one thing wins. Failing that, it is the smallest that the code can move.
  const compact = groups.findLast(
    ({ members, hasLiteral }) => hasLiteral && members.length > 1 && layout.isCompact(members),
  );
  const members = (compact ?? groups[0])?.members;
  return members && members.length > 1 && (compact || !isLooped || layout.isCompact(members)) ? members : undefined;
}

/** The sites behind a position, by the call, element, row or JSON object that gives it two of its numbers or more. */
function placingSites(usage: Usage, traces: readonly Trace[]): Map<Construct | string, Site[]> {
  const { tracer } = usage;
  const found = new Map<Construct | string, Site[]>();
  for (const trace of traces) {
    const seen = new Set<Construct | string>();
    for (const { site, rank } of candidatesOf(tracer, trace)) {
      const placer = rank === Rank.count ? undefined : placerOf(usage, site);
      if (placer && seen.size < seen.add(placer).size) found.set(placer, [...(found.get(placer) ?? []), site]);
    }
  }
  return new Map([...found].filter(([, sites]) => sites.length >= 2));
}

function placerOf({ tracer }: Usage, site: Site): Construct | string | undefined {
  if (site.pointer !== undefined) return site.file.path + site.pointer.slice(0, site.pointer.lastIndexOf('/'));
  // In `tower(new Vector3(1, 0, 2))` it is the call of `tower` that places things.
  const around = ancestorsOf(tracer.describe(site)?.construct);
  const placer = around.find(({ callee }) => !/Vec(tor)?[23]$/.test(callee ?? ''));
  return placer?.kind === 'call' || placer?.kind === 'row' || placer?.kind === 'element' ? placer : undefined;
}

/** The things whose positions two of these sites place, unless they come from several runs of one call. */
function membersOf(
  usage: Usage,
  layout: Layout,
  placer: Construct | string,
  sites: readonly Site[],
): object[] | undefined {
  const { tracer, scene } = usage;
  const counts = new Map<object, number>();
  for (const site of sites) {
    const uses = usage.usesOf(site).filter(({ thing }) => scene.isInScene(thing));
    if (uses.length > MAX_MEMBERS * 3 || tracer.isSharedByBudget(site)) continue;
    const placed = uses.filter(({ thing, trace }) => layout.positionOf(thing).includes(trace));
    for (const thing of new Set(placed.map((use) => use.thing))) counts.set(thing, (counts.get(thing) ?? 0) + 1);
  }
  const members = [...counts].flatMap(([thing, count]) => (count >= 2 ? [thing] : []));
  if (members.length > MAX_MEMBERS) return undefined;
  if (members.length === 1 || typeof placer === 'string' || placer.kind === 'row') return members;
  const runs = members.map((thing) =>
    chainOf(tracer.originOf(thing)?.step).find(({ construct }) => construct === placer),
  );
  return runs.every((run) => run !== undefined && run === runs[0]) ? members : undefined;
}
