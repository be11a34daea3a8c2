// Why a site may not be rewritten, in words for the inspector.
import { counted } from '../../world/values.js';
import { Mark, type Escape, type Site, type Trace, type Tracer, type Value } from '../types.js';
import { fileNameOf, placeOf } from './origins.js';
import type { Usage } from './usage.js';

const ESCAPES: Readonly<Record<Escape['kind'], string>> = {
  condition: 'also decides a condition or picks an item',
  loop: "also sets a loop's count",
  call: 'also goes into a call that cannot be followed',
  geometry: 'is also built into a geometry',
  'typed-array': 'is also stored in a typed array',
  operation: 'also goes into text, or a calculation that cannot be followed',
  hot: 'is in code that runs too often to be followed',
};

/** With no result, a call has placed nothing, and a geometry has the value in its `parameters`, which are checked. */
const HARMLESS = new Set<Escape['kind']>(['call', 'geometry']);

/** Why no number in the code can stand for this value, whichever sites it has. */
export function whyUnrepeatable({ marks }: Trace): string | undefined {
  if (marks & Mark.random) return 'It depends on chance, so it differs on every load';
  return marks & Mark.clock ? 'It depends on the clock' : undefined;
}

/** Why a site is not these things' own, if it is not. */
export function whyShared(usage: Usage, site: Site, own: ReadonlySet<object>, trace: Trace): string | undefined {
  const { tracer } = usage;
  const other = usage.usesOf(site).find(({ thing }) => !own.has(thing));
  if (!other && !tracer.isSharedByBudget(site)) return undefined;
  if (trace.marks & Mark.counter) return 'A loop placed it, so no number in the code is its own';
  if (!other) return `${nameOf(tracer, site)} ${ESCAPES.hot}`;
  const others = [...usage.thingsOf(site)].filter((thing) => !own.has(thing)).length;
  return `${nameOf(tracer, site)} is shared with ${counted(others, 'other object')}`;
}

/** Why these values could change something that traces do not show, through one of the sites. */
export function whyUnsafe(tracer: Tracer, site: Site, values: ReadonlyMap<Site, Value>): string | undefined {
  // Each line assigns to the axis, so a second one would undo the first and not add to it.
  for (const rival of tracer.describe(site)?.axis?.rivals ?? [])
    if ((values.get(rival) ?? rival.value) !== 0) return `${nameOf(tracer, rival)} sets it too`;
  // Code that runs again sees the new value live.
  const escape = tracer
    .escapesOf(site)
    .find((each) => !each.isRecurring && (each.hasResult || !HARMLESS.has(each.kind)) && !each.isSame(values));
  return escape && `${nameOf(tracer, site)} ${ESCAPES[escape.kind]}`;
}

/** A site as the subject of a sentence: `HALL (arena.js:3)`, or `The 0.5 at arena.js:12`. */
export function nameOf(tracer: Tracer, site: Site): string {
  const info = tracer.describe(site);
  if (!info) return `The ${String(site.value)} in ${fileNameOf(site.file.path)}`;
  if (info.axis) return `A new ${info.axis.key} at ${placeOf(info)}`;
  if (info.label && info.naming !== 'cell') return `${info.label} (${placeOf(info)})`;
  return `The ${info.token || 'expression'} at ${placeOf(info)}`;
}
