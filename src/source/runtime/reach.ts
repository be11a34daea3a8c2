import type { Construct, Escape } from '../types.js';
import { constructAt, type Script, ScriptSite } from './script.js';
import type { State } from './state.js';
import { type SiteRecord, SiteSet } from './trace.js';

/** The loops and functions around a site whose budget has run out. */
export function spentAround(site: SiteRecord): Construct[] {
  const spent: Construct[] = [];
  if (!(site instanceof ScriptSite)) return spent;
  for (let at = site.info.construct; at; at = at.parent) if (site.script.unitOf(at)?.isSpent) spent.push(at);
  return spent;
}

/** Whether a function has a plain copy that is called: by any code if it is a hash, or else once a budget is spent. */
function isCopyInUse(script: Script, construct: Construct, seen = new Set<Construct>()): boolean {
  const { table, all, copied } = script.outline;
  if (seen.has(construct) || !copied.includes(construct)) return false;
  if (table.hashes.includes(construct.start)) return true;
  seen.add(construct);
  const isHot = (at: Construct | undefined): boolean =>
    at !== undefined && (script.unitOf(at)?.isSpent === true || isCopyInUse(script, at, seen) || isHot(at.parent));
  return all.some((call) => call.kind === 'call' && call.callee === construct.callee && isHot(call.parent));
}

const exposedSites = new WeakMap<State, { stamp: string; sites: SiteSet }>();

/** Whether untraced code reads a variable that has a site in it. The answers are kept until traced code runs. */
function isExposed(state: State, site: SiteRecord): boolean {
  if (state.exposed.size === 0) return false;
  const stamp = `${state.revision} ${state.work.done}`;
  if (exposedSites.get(state)?.stamp !== stamp) {
    const sites = new SiteSet();
    for (const [run, variables] of state.exposed)
      for (const { trace, data } of variables.map((variable) => run.binding(variable)!))
        for (const each of trace ? [trace] : state.tracesIn(data)) sites.add(each);
    exposedSites.set(state, { stamp, sites });
  }
  return exposedSites.get(state)!.sites.has(site);
}

/** Where a site's value went that traces do not follow. */
export function escapesOf(state: State, site: SiteRecord): Escape[] {
  const escapes = state.escapes.of(site).map((outlet): Escape => ({
    kind: outlet.record.kind,
    construct: constructAt(outlet.record),
    isRecurring: outlet.isRecurring,
    hasResult: outlet.record.hasResult,
    isChance: outlet.byChance.has(site),
    isSame: (values) => outlet.isSame(site, values),
  }));
  const hot = spentAround(site);
  if (site instanceof ScriptSite)
    for (let at = site.info.construct; at; at = at.parent)
      if (!hot.includes(at) && isCopyInUse(site.script, at)) hot.push(at);
  const unseen = { isRecurring: false, isChance: false, isSame: () => false };
  for (const construct of hot) escapes.push({ ...unseen, kind: 'hot', construct, hasResult: false });
  if (isExposed(state, site)) escapes.push({ ...unseen, kind: 'call', hasResult: true });
  return escapes;
}
