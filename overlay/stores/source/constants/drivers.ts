// The numbers behind an object that are worth a field of their own, since they place it only indirectly or place others too.
import type { Object3D } from 'three';
import { literalOf } from '../../../../src/source/solve/candidates.js';
import { chainOf } from '../../../../src/source/solve/origins.js';
import type { Construct, Site, SiteInfo, Trace, Tracer } from '../../../../src/source/types.js';
import type { Planner } from '../planner.js';
import { asInstance, AXES, partsOf } from '../traced-scene.js';

/** How much of the code around an unnamed number is its label. */
const [BEFORE, AFTER] = [12, 6];

/** The sites behind a thing's pose, size and colour, and the counts of the loops that made it, with what each drives. */
export function driversOf(
  tracer: Tracer,
  planner: Planner,
  root: Object3D,
  thing: object,
): Map<Site, readonly object[]> {
  const { usage, scene } = planner;
  const drivers = new Map<Site, readonly object[]>();
  for (const trace of tracesOf(tracer, planner, thing)) {
    for (const site of tracer.sitesOf(trace)) {
      if (site.kind === 'offset' || drivers.has(site) || tracer.isState(site)) continue;
      const things = [...usage.thingsOf(site)].filter((each) => scene.isInScene(each));
      const driven = [
        ...new Set(things.flatMap<object>((each) => asInstance(tracer, each) ?? scene.objectsWith([each]))),
      ];
      const naming = tracer.describe(site)?.naming;
      const isOwnField = driven.length <= 1 && (literalOf(trace) === site || naming === undefined || naming === 'cell');
      if (!isOwnField) drivers.set(site, driven);
    }
  }
  const loops = chainOf(tracer.originOf(thing)?.step).flatMap(
    ({ kind, construct }) => (kind === 'turn' && construct) || [],
  );
  for (const [site, loop] of loops.length > 0 ? countsOf(tracer, loops) : []) {
    if (!drivers.has(site)) drivers.set(site, madeIn(tracer, root, loop));
  }
  return drivers;
}

/** The code around a number, with a gap in its place: `i * _ + 1`. */
export function excerptOf(info: SiteInfo, textOf: (start: number, end: number) => string | undefined): string {
  const { construct, start, end } = info;
  const outer =
    construct?.sites.find((other) => other.site.kind === 'offset' && other.start <= start && end <= other.end) ??
    construct;
  const [from, to] = [Math.max(outer?.start ?? start, start - BEFORE), Math.min(outer?.end ?? end, end + AFTER)];
  const before = textOf(from, start)?.split('\n').at(-1) ?? '';
  const after = textOf(end, to)?.split(/[\n;{]/)[0] ?? '';
  return `${from > (outer?.start ?? from) ? '…' : ''}${before.trimStart()}_${after.trimEnd()}`;
}

function tracesOf(tracer: Tracer, { scene }: Planner, thing: object): Trace[] {
  const isInstance = asInstance(tracer, thing) !== undefined;
  const pose = (['rotation', 'scale'] as const).flatMap((part) =>
    AXES.map((axis) =>
      isInstance ? tracer.lastTraceOf(thing, `${part}.${axis}`) : tracer.startTraceOf((thing as Object3D)[part], axis),
    ),
  );
  const parts = isInstance ? [] : partsOf(thing as Object3D).flatMap((part) => scene.tracesOf(part));
  return [...scene.tracesOf(thing), ...pose, ...parts].filter((trace) => trace !== undefined);
}

function countsOf(tracer: Tracer, loops: readonly Construct[]): [Site, Construct][] {
  const sites = tracer.files().flatMap((file) => tracer.sitesIn(file));
  return sites.flatMap((site): [Site, Construct][] => {
    const escape =
      site.kind === 'offset'
        ? undefined
        : tracer.escapesOf(site).find(({ kind, construct }) => kind === 'loop' && loops.includes(construct!));
    // A counter's first value bears on the count too, but is seldom what anyone tunes.
    const isStart = site.value === 0 && tracer.describe(site)?.construct?.kind === 'loop';
    return escape && !isStart && !tracer.isState(site) ? [[site, escape.construct!]] : [];
  });
}

/** The outermost objects that a loop made. */
function madeIn(tracer: Tracer, root: Object3D, loop: Construct): Object3D[] {
  const isMade = chainOf(tracer.originOf(root)?.step).some(({ construct }) => construct === loop);
  return isMade ? [root] : root.children.flatMap((child) => madeIn(tracer, child, loop));
}
