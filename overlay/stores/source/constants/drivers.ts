// The numbers behind an object that are worth a field of their own, since they place it only indirectly or place others too.
import type { Object3D } from 'three';
import { literalOf } from '../../../../src/source/solve/candidates.js';
import { chainOf } from '../../../../src/source/solve/origins.js';
import type { Construct, Site, SiteInfo, Trace, Tracer } from '../../../../src/source/types.js';
import type { Planner } from '../planner.js';
import { asInstance, AXES, partsOf } from '../traced-scene.js';

/** How many characters around an unnamed number are looked at for its label. */
const CONTEXT = 30;

/** A site behind a thing, with all that it drives. */
export interface FoundDriver {
  readonly things: readonly object[];
  /** The handed-over expressions that its value passes through, nearest first, and the property that it ends in. */
  readonly through: readonly Site[];
  readonly property: string;
}

/** The sites behind a thing's pose, size and colour, and the counts of the loops that made it. Named ones come first. */
export function driversOf(tracer: Tracer, planner: Planner, root: Object3D, thing: object): [Site, FoundDriver][] {
  const { usage, scene } = planner;
  const drivers = new Map<Site, FoundDriver>();
  for (const [property, trace] of propertiesOf(tracer, thing)) {
    for (const [site, { through, isDivisor }] of waysIn(trace)) {
      const info = tracer.describe(site);
      const isNamed = info?.naming !== undefined && info.naming !== 'cell';
      // The 2 of `height / 2` belongs to the formula, and is no one's choice.
      const isDirect = literalOf(trace) === site;
      if ((drivers.has(site) && !isDirect) || (isDivisor && !isNamed) || tracer.isState(site)) continue;
      const users = [...usage.thingsOf(site)].filter((each) => scene.isInScene(each));
      const things = [
        ...new Set(users.flatMap<object>((each) => asInstance(tracer, each) ?? scene.objectsWith([each]))),
      ];
      if (things.length > 1 || (isNamed && !isDirect)) drivers.set(site, { things, through, property });
    }
  }
  const loops = chainOf(tracer.originOf(thing)?.step).flatMap(
    ({ kind, construct }) => (kind === 'turn' && construct) || [],
  );
  for (const [site, loop] of loops.length > 0 ? countsOf(tracer, loops) : []) {
    if (!drivers.has(site)) drivers.set(site, { things: madeIn(tracer, root, loop), through: [], property: 'count' });
  }
  const isUnnamed = ([site]: [Site, FoundDriver]): number => Number(tracer.describe(site)?.label === undefined);
  return [...drivers].sort((a, b) => isUnnamed(a) - isUnnamed(b));
}

/** Names a number that the code does not: by the variable that takes it, and what it is combined with, as in `z: i * _`. */
export function labelOf(
  { start, end }: SiteInfo,
  { through, property }: FoundDriver,
  textOf: (span: Site | readonly [number, number]) => string,
): string {
  const name = through.map(textOf).find((text) => /^[\w$]+$/.test(text)) ?? property;
  const before = /([\w$]+|\))\s*[-+*/%]\s*$/
    .exec(textOf([Math.max(0, start - CONTEXT), start]))?.[0]
    .replace(/^\)/, '…');
  const after = /^\s*[-+*/%]\s*([\w$.]+|\()/
    .exec(textOf([end, end + CONTEXT]))?.[0]
    .replace(/\($|Math\.(?!PI)\w+$/, '…');
  return before || after ? `${name}: ${before ?? ''}_${after ?? ''}`.replaceAll(/\s+/g, ' ') : name;
}

function propertiesOf(tracer: Tracer, thing: object): [string, Trace][] {
  const isInstance = asInstance(tracer, thing) !== undefined;
  const pose = (['position', 'rotation', 'scale'] as const).flatMap((part) =>
    AXES.map((axis) => {
      const trace = isInstance
        ? tracer.lastTraceOf(thing, `${part}.${axis}`)
        : tracer.startTraceOf((thing as Object3D)[part], axis);
      return [part === 'position' ? axis : `${part}.${axis}`, trace] as const;
    }),
  );
  const looks = (isInstance ? [] : [thing, ...partsOf(thing as Object3D)]).flatMap((part) => {
    const { parameters = {} } = part as { parameters?: object };
    const sizes = Object.keys(parameters).filter((key) => !/segments/i.test(key));
    return [
      ['color', tracer.lastTraceOf(part, 'color')] as const,
      ...sizes.map((key) => [key, tracer.lastTraceOf(parameters, key)] as const),
    ];
  });
  return [...pose, ...looks].flatMap(([property, trace]) => (trace ? [[property, trace]] : []));
}

function waysIn(root: Trace): Map<Site, { through: Site[]; isDivisor: boolean }> {
  const ways = new Map<Site, { through: Site[]; isDivisor: boolean }>();
  const seen = new Set<Trace>();
  const visit = (trace: Trace, through: Site[], isDivisor: boolean): void => {
    if (seen.size === seen.add(trace).size) return;
    if (trace.op === 'site') ways.set(trace.site!, { through, isDivisor });
    const further = trace.op === 'offset' ? [trace.site!, ...through] : through;
    trace.args.forEach((arg, index) => visit(arg, further, trace.op === '/' && index === 1));
  };
  visit(root, [], false);
  return ways;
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
