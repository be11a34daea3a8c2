import type { Construct, Escape } from '../types.js';
import { constructAt, type Script, ScriptSite } from './script.js';
import type { State } from './state.js';
import type { SiteRecord } from './trace.js';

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
  for (const construct of hot)
    escapes.push({
      kind: 'hot',
      construct,
      isRecurring: false,
      hasResult: false,
      isChance: false,
      isSame: () => false,
    });
  return escapes;
}
