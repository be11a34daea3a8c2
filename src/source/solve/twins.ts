// A twin is a statement or row near an object's own that repeats its place and draws nothing: its collider, typed twice.
import type { Construct, Site, SiteInfo, Trace, Value } from '../types.js';
import { candidatesOf, isUnset, Rank } from './candidates.js';
import { ancestorsOf } from './origins.js';
import type { Usage } from './usage.js';

/** How many statements away a twin may be. */
const REACH = 3;
/** The ways that a place is typed: which axis each number in a row of them is. -1 is any number. */
const PATTERNS = [
  [0, 1, 2],
  [0, 2],
  [0, -1, 2],
  [0, 1],
];
const COLLIDER = /colli|solid|body|bodies|physic|obstacle|block|aabb|hitbox|barrier|rigid/i;
/** Calls whose three numbers are no place. */
const NOT_A_PLACE =
  /veloc|gravity|force|impulse|lookAt|target|scale|rotat|euler|quat|colou?r|rgb|hsl|camera|cuboid|geometry|CANNON\.Box|console/i;

/** A collider that repeats an object's place. */
export interface Twin {
  readonly construct: Construct;
  /** Its sites, each with what it repeats: a site of the object's, or the object's position itself. */
  readonly links: readonly { readonly site: Site; readonly repeats: Site | Trace }[];
}

/** One number of an object's, as a twin may have typed it. */
type Spellings = readonly (Site | Trace)[];

/** Finds the twins of an object from the traces of its position, and of its size if it is a box. */
export function twinsOf(
  usage: Usage,
  position: readonly (Trace | undefined)[],
  size: readonly (Trace | undefined)[] = [],
): Twin[] {
  const { tracer } = usage;
  const spell = (trace: Trace | undefined): Spellings => {
    const best = trace && candidatesOf(tracer, trace)[0];
    return trace ? [...(best && best.rank <= Rank.factor ? [best.site] : []), trace] : [];
  };
  const [axes, sizes] = [position.map(spell), size.map(spell)];
  // The object is placed where the literal of its first axis that is set is typed, or failing that, its expression.
  const typed = position.filter((trace) => trace === undefined || !isUnset(tracer, trace));
  const lead = typed[0] && candidatesOf(tracer, typed[0]).find(({ site }) => usage.thingsOf(site).size > 0);
  const own = lead && tracer.describe(lead.site)?.construct;
  if (!own) return [];

  const matches = neighboursOf(usage, own).flatMap((near) => {
    const links = match(near.construct, axes);
    // The zeros of axes that were never set are repeated everywhere.
    const isTelling = links?.some(({ repeats }) => !('op' in repeats && isUnset(tracer, repeats)));
    return links && isTelling ? { ...near, links, isPlacing: links.some(({ site }) => isDrawn(usage, site)) } : [];
  });
  const rivals = matches.filter(({ isPlacing }) => isPlacing);
  const twins = matches.filter((each) => {
    // Of two objects in one place, a twin belongs to the one before it, or else to the nearer.
    const gapTo = (at: number): number => Math.abs(each.at - at) + (at > each.at ? 0.5 : 0);
    const isNearest = each.isRow || rivals.every((rival) => gapTo(rival.at) > gapTo(0));
    return !each.isPlacing && isNearest && isCollider(usage, own, each.construct, each.links);
  });
  // Where several rows or calls of one kind match, only the one in the object's own turn is sure.
  const sure = twins.filter((each) => {
    const alike = twins.filter(({ construct }) => construct.parent === each.construct.parent && each.isRow);
    if (each.isRow) return (alike.length === 1 && !rivals.some(({ isRow }) => isRow)) || each.at === 0;
    return !twins.some(
      ({ construct, at }) => construct.callee === each.construct.callee && Math.abs(at - 0.1) < Math.abs(each.at - 0.1),
    );
  });
  return sure.map(({ construct, links }) => {
    const taken = new Set(links.map(({ site }) => site));
    const sizeLinks = match(construct, sizes, taken) ?? [];
    return { construct, links: [...links, ...sizeLinks.filter(({ site }) => !isDrawn(usage, site))] };
  });
}

/** The values that keep a twin with its object, given the object's new ones. */
export function followWith({ tracer }: Usage, { links }: Twin, values: ReadonlyMap<Site, Value>): Map<Site, Value> {
  const followed = links.map(({ site, repeats }) => {
    const value = 'op' in repeats ? tracer.evaluate(repeats, values) : (values.get(repeats) ?? repeats.value);
    return [site, value] as const;
  });
  return new Map(followed.filter(([site, value]) => !isSame(site.value, value)));
}

/** The constructs with numbers near one. `at` counts statements from it, or rows from its own place in its table. */
function neighboursOf({ tracer }: Usage, own: Construct): { construct: Construct; at: number; isRow: boolean }[] {
  const around = ancestorsOf(own);
  const row = around.find(({ kind }) => kind === 'row');
  const unit = around.find(
    ({ kind, parent }) => kind === 'statement' || (kind === 'element' && parent?.kind === 'element'),
  );
  if (!unit) return [];
  const siblings = unit.parent?.children ?? tracer.outline(own.file).constructs;
  const index = siblings.indexOf(unit);
  const within = (construct: Construct): Construct[] =>
    construct.kind === 'function' || construct.kind === 'loop'
      ? []
      : [construct, ...construct.children.flatMap(within)];
  const turnOf = (construct: Construct): number => construct.parent?.children.indexOf(construct) ?? 0;
  return siblings.flatMap((sibling, at) => {
    const isNear = Math.abs(at - index) <= REACH;
    const constructs = isNear || row ? within(sibling).filter((each) => !around.includes(each)) : [];
    return constructs.flatMap((construct) => {
      const theirRow = ancestorsOf(construct).find(({ kind }) => kind === 'row');
      if (row && theirRow) return { construct, at: turnOf(theirRow) - turnOf(row), isRow: true };
      return isNear ? { construct, at: at - index, isRow: false } : [];
    });
  });
}

/** Pairs a construct's literals with an object's numbers, if there is exactly one best way to. */
function match(construct: Construct, axes: readonly Spellings[], taken?: ReadonlySet<Site>): Twin['links'] | undefined {
  const isOperand = (info: SiteInfo): boolean =>
    construct.sites.some(
      (other) => other !== info && other.site.kind === 'offset' && other.start <= info.start && info.end <= other.end,
    );
  if (construct.sites.length > 32) return undefined;
  const sites = construct.sites.filter((info) => !isOperand(info)).map(({ site }) => site);
  const found = PATTERNS.flatMap((pattern) =>
    sites.flatMap((_, start) => {
      const links = pattern.flatMap((axis, step) => {
        const site = sites[start + step];
        const repeats =
          site?.kind === 'literal' && !taken?.has(site) ? axes[axis]?.find((each) => isRepeat(site, each)) : undefined;
        return repeats ? { site: site!, repeats, axis } : [];
      });
      return links.length === pattern.filter((axis) => axis >= 0).length ? [links] : [];
    }),
  );
  const best = found.filter(({ length }) => length === found[0]!.length);
  return best.length === 1 ? best[0] : undefined;
}

// It must have been the same number in the file too, or an object that is dragged onto a collider would take it along.
function isRepeat(site: Site, repeated: Site | Trace): boolean {
  return (
    site !== repeated &&
    isSame(site.value, repeated.value) &&
    ('op' in repeated || isSame(site.original, repeated.original))
  );
}

function isDrawn(usage: Usage, site: Site): boolean {
  const { tracer, scene } = usage;
  const isBaked = tracer.escapesOf(site).some(({ kind }) => kind === 'geometry' || kind === 'typed-array');
  return isBaked || tracer.dependentsOf(site).some(({ holder }) => scene.thingOf(holder) !== undefined);
}

/** Numbers repeat by chance, and another level's table looks just like this one's, so a twin needs more than a match. */
function isCollider({ tracer }: Usage, own: Construct, construct: Construct, links: Twin['links']): boolean {
  const namesOf = (of: Construct): string[] => {
    const around = ancestorsOf(of);
    const upToStatement = around.slice(
      0,
      around.findIndex(({ kind }) => kind === 'statement' || kind === 'element') + 1,
    );
    const table = of.sites[0]?.label?.replace(/\[\d+\]/g, '').replace(/\.[^.]$/, '');
    return [...upToStatement.flatMap(({ callee, name }) => [callee, name]), table].flatMap((name) => name ?? []);
  };
  const names = namesOf(construct);
  if (names.join() === namesOf(own).join() || names.some((name) => NOT_A_PLACE.test(name))) return false;
  const isNamed = names.some((name) => COLLIDER.test(name));
  const telling = new Set(links.map(({ site }) => site.original).filter((value) => value !== 0 && value !== 1));
  // A table always holds its own cells, so only a further use shows that the game has read the row.
  const held = ancestorsOf(construct).some(({ kind }) => kind === 'row') ? 1 : 0;
  const hasRun = links.every(
    ({ site }) => tracer.escapesOf(site).length > 0 || tracer.dependentsOf(site).length > held,
  );
  return isNamed ? hasRun || held > 0 : hasRun && telling.size >= 2;
}

function isSame(a: Value, b: Value): boolean {
  return typeof a === 'number' && typeof b === 'number' && Math.abs(a - b) < 1e-9;
}
