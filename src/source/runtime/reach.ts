import { FunctionFlag } from '../script-format.js';
import type { Construct, Escape } from '../types.js';
import type { Unit } from './budget.js';
import { itemOf } from './call.js';
import { peekPath } from './peek.js';
import { constructAt, ScriptSite } from './script.js';
import type { Run, Spent, State } from './state.js';
import { evaluate, isSame as isClose, type SiteRecord, type TraceNode } from './trace.js';

/** The loops and functions around a site whose budget has run out. */
function spentAround(site: SiteRecord): [Unit, Construct][] {
  const spent: [Unit, Construct][] = [];
  if (!(site instanceof ScriptSite)) return spent;
  for (let at = site.info.construct; at; at = at.parent) {
    const unit = site.script.unitOf(at);
    if (unit?.isSpent) spent.push([unit, at]);
  }
  return spent;
}

/** Whether a spent unit's plain runs may be building the level, rather than playing it. */
function mayBuild(unit: Unit, { outer, looping }: Spent): boolean {
  if (!looping) return unit.placed !== undefined && !(unit.flags & FunctionFlag.tick);
  return !looping.root?.isRecurring && (unit.placed !== undefined || unit.id in outer.script.outline.table.reads);
}

/** The traces of the variables and members that a unit's text reads from outside itself. */
function tracesRead(state: State, unit: Unit, run: Run): TraceNode[] {
  return (run.script.outline.table.reads[unit.id] ?? []).flatMap(([variable, ...keys]) => {
    const binding = run.binding(variable);
    const last = keys.pop();
    const trace = last === undefined ? binding?.trace : itemOf(state, peekPath(binding?.data, keys), last).trace;
    return trace ?? [];
  });
}

/** Whether plain code may have placed objects from a site. */
export function isSharedByBudget(state: State, site: SiteRecord): boolean {
  const around = spentAround(site).map(([unit]) => unit);
  for (const [unit, spent] of state.spent) {
    if (unit.placed?.has(site)) return true;
    if (!mayBuild(unit, spent)) continue;
    if (around.includes(unit) || tracesRead(state, unit, spent.outer).some(({ sites }) => sites.includes(site)))
      return true;
  }
  return false;
}

/** Where a site's value went that traces do not follow. */
export function escapesOf(state: State, site: SiteRecord): Escape[] {
  const escapes = (state.escapes.get(site) ?? []).map(({ kind, root, hasResult, subjects, ...spot }): Escape => {
    const isSame: Escape['isSame'] = (values) =>
      subjects !== undefined && [...subjects].every(([trace, value]) => isClose(evaluate(trace, values), value));
    return { kind, construct: constructAt(spot), isRecurring: root?.isRecurring ?? false, hasResult, isSame };
  });
  for (const [, construct] of spentAround(site))
    escapes.push({ kind: 'hot', construct, isRecurring: false, hasResult: false, isSame: () => false });
  return escapes;
}
