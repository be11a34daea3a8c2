// Which sites of a trace could be rewritten to change its value, in the order that an author would reach for them.
import type { Site, SiteInfo, Trace, Tracer } from '../types.js';

/** How well a site stands for a value. Lower is better. */
export const Rank = {
  /** A whole argument, cell or property that is the value, or is added to it: the `x` of `x + w / 2`. */
  term: 0,
  /** The same where it is multiplied: the `col` of `col * TILE`. */
  factor: 1,
  /** A number that is added in an expression: the `0.7` of `HALL / 2 + 0.7`. */
  inlineTerm: 2,
  /** A named constant that is the value, is added to it, or is named like a coordinate. */
  constant: 3,
  /** A whole number of units in an expression, which stays whole: the `3` of `3 * TILE`. */
  count: 4,
  /** An expression that a term can be added to. */
  offset: 5,
  /** An axis that the code leaves at its default, for which a line or a prop can be added. */
  unset: 6,
} as const;

/** A site that changes a value in proportion. */
export interface Candidate {
  readonly site: Site;
  readonly rank: number;
  /** How much the value changes when the site's grows by 1. */
  readonly slope: number;
}

const TRANSPARENT = new Set(['offset', 'same', '||', 'neg', 'degToRad', 'radToDeg']);
const POSITION_NAME = /(^|[._])(col|column|row|[a-z]?[xyz])$|[a-z][XYZ]$|_(COL|ROW|[XYZ])$/;
const DEGREE = Math.PI / 180;

/** The sites that could be rewritten to change a number, best first. */
export function candidatesOf(tracer: Tracer, trace: Trace): Candidate[] {
  const uses = usesIn(trace);
  const offsets = [...uses.keys()].flatMap((site) => {
    const info = site.kind === 'offset' ? tracer.describe(site) : undefined;
    return info && !info.axis ? info : [];
  });
  const found = [...uses].flatMap(([site, { operator, depth }]) => {
    const slope = slopeOf(tracer, trace, site);
    const rank = slope ? rankOf(site, tracer.describe(site), operator, slope, offsets) : undefined;
    // Of several offsets, the one nearest to the caller is best, since whatever else the callee does with it follows.
    const order =
      site.kind === 'offset' ? (Math.abs(slope!) < 1 - 1e-9 ? depth : -depth) : Math.abs(Math.log(Math.abs(slope!)));
    return rank === undefined ? [] : { site, rank, slope: slope!, order };
  });
  return found.sort((a, b) => a.rank - b.rank || a.order - b.order);
}

/** The literal that a value is, unchanged, if there is one. */
export function literalOf(trace: Trace): Site | undefined {
  while (trace.op === 'same' || (trace.op === 'offset' && !trace.site!.value)) trace = trace.args[0]!;
  return trace.op === 'site' ? trace.site : undefined;
}

/** Whether a trace is only that of an axis which the code leaves at its default. */
export function isUnset(tracer: Tracer, { site }: Trace): boolean {
  return site !== undefined && tracer.describe(site)?.axis !== undefined;
}

/** How much a trace changes when a site grows by 1. Undefined unless it changes in proportion. */
export function slopeOf(tracer: Tracer, trace: Trace, site: Site): number | undefined {
  if (typeof site.value !== 'number' || typeof trace.value !== 'number') return undefined;
  const [from, start] = [site.value, trace.value];
  const over = (step: number): number =>
    ((tracer.evaluate(trace, new Map([[site, from + step]])) as number) - start) / step;
  // The steps are not whole, so that rounding and bit operations show. Both are exact in binary.
  const [near, far] = [over(0.3125), over(-0.171875)];
  if (!(Math.abs(near - far) <= 1e-7 * Math.max(1, Math.abs(near)))) return undefined;
  return Math.abs(near) < 1e-9 ? 0 : Number(near.toPrecision(12));
}

/** For each site, the nearest operator that combines it with something else, and how far from the result it is. */
function usesIn(root: Trace): Map<Site, { operator: string; depth: number }> {
  const uses = new Map<Site, { operator: string; depth: number }>();
  const seen = new Set<Trace>();
  const visit = (trace: Trace, operator: string, depth: number): void => {
    if (seen.size === seen.add(trace).size) return;
    if (trace.site && !uses.has(trace.site)) uses.set(trace.site, { operator, depth });
    for (const arg of trace.args) visit(arg, TRANSPARENT.has(trace.op) ? operator : trace.op, depth + 1);
  };
  visit(root, '+', 0);
  return uses;
}

function rankOf(
  site: Site,
  info: SiteInfo | undefined,
  operator: string,
  slope: number,
  offsets: readonly SiteInfo[],
): number | undefined {
  if (site.kind === 'offset') return info?.axis ? Rank.unset : Rank.offset;
  const isTerm = operator === '+' || operator === '-';
  if (!info || isWhole(info, offsets)) return isTerm ? Rank.term : Rank.factor;
  if (isTerm) return info.naming ? Rank.constant : Rank.inlineTerm;
  if (POSITION_NAME.test(info.label ?? '')) return Rank.constant;
  if (operator !== '*' || info.naming) return undefined;
  if (Math.abs(Math.abs(slope) - DEGREE) < 1e-9) return Rank.factor;
  return Number.isInteger(site.value) ? Rank.count : undefined;
}

/** Whether a literal is a whole argument, cell or prop, as against an operand or a variable's value. */
function isWhole({ construct, naming, start, end }: SiteInfo, offsets: readonly SiteInfo[]): boolean {
  const isOperand = offsets.some(
    (offset) => offset.construct === construct && offset.start <= start && end <= offset.end,
  );
  const isHandedOver = construct?.kind === 'call' || construct?.kind === 'row' || construct?.kind === 'element';
  return !isOperand && (isHandedOver || naming === 'cell');
}
