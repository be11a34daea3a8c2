import { FunctionFlag } from '../script-format.js';
import type { Construct, Escape } from '../types.js';
import type { Unit } from './budget.js';
import { isArray, peek, peekPath } from './peek.js';
import { constructAt, type Script, ScriptSite } from './script.js';
import type { Run, Spent, State } from './state.js';
import type { SiteRecord, TraceNode } from './trace.js';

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

/** Whether a function has a plain copy that code with a spent budget calls. */
function isCopyInUse(script: Script, construct: Construct, seen = new Set<Construct>()): boolean {
  const { table, all } = script.outline;
  if (construct.kind !== 'function' || seen.has(construct) || !table.copied.includes(construct.start)) return false;
  seen.add(construct);
  const isHot = (at: Construct | undefined): boolean =>
    at !== undefined && (script.unitOf(at)?.isSpent === true || isCopyInUse(script, at, seen) || isHot(at.parent));
  return all.some((call) => call.kind === 'call' && call.callee === construct.callee && isHot(call.parent));
}

/** Whether a spent unit's plain runs may be building the level, rather than playing it. */
function mayBuild(unit: Unit, { outer, looping }: Spent): boolean {
  if (!looping)
    return !unit.placed.isEmpty && !(unit.flags & FunctionFlag.tick) && unit.productiveRuns * 2 >= unit.callbackRuns;
  return !looping.root?.isRecurring && (!unit.placed.isEmpty || unit.id in outer.script.outline.table.reads);
}

/** The traces of the variables and members that a unit's text reads from outside itself. */
function tracesRead(state: State, unit: Unit, run: Run): TraceNode[] {
  return (run.script.outline.table.reads[unit.id] ?? []).flatMap(([variable, ...keys]) => {
    const binding = run.binding(variable);
    const last = keys.pop();
    const holder = peekPath(binding?.data, keys);
    // The editor may have changed the value since, so the trace is not checked against it.
    const trace = last === undefined ? binding?.trace : state.holders.find(holder)?.traces.get(last);
    const value = last === undefined ? holder : peek(holder, last);
    // A vector or a row that is handed on whole takes its numbers along. What is read from a list shows in traced turns.
    return trace ?? (isArray(value) ? [] : state.tracesIn(value, [], 1));
  });
}

/** Whether plain code may have placed objects from a site. */
export function isSharedByBudget(state: State, site: SiteRecord): boolean {
  const around = spentAround(site).map(([unit]) => unit);
  for (const [unit, spent] of state.spent) {
    const [builds, hasPlaced] = [mayBuild(unit, spent), unit.placed.has(site)];
    // A frame that once called for a level has not used the level's numbers, unless its own text names them.
    if (builds && hasPlaced) return true;
    if (!builds && !hasPlaced) continue;
    if (around.includes(unit) || tracesRead(state, unit, spent.outer).some(({ sites }) => sites.includes(site)))
      return true;
  }
  return false;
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
  const hot = spentAround(site).map(([, construct]) => construct);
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
