// What code may have placed things from after it went plain. No trace shows that, so it is worked out from the text.
import { FunctionFlag, MAX_DEPTH, OF_THIS } from '../script-format.js';
import type { Construct } from '../types.js';
import type { Unit } from './budget.js';
import { itemsOf } from './call.js';
import type { Binding } from './modules.js';
import { isArray, isData, keysOf, kindOf, peek, peekPath, tagOf } from './peek.js';
import { spentAround } from './reach.js';
import { type Script, ScriptSite } from './script.js';
import type { Run, Spent, State } from './state.js';
import type { SiteRecord, TraceNode } from './trace.js';
import { AxisSite } from './unset-axes.js';

/** A loop or a function that has run plain, with the run of the code around it. */
interface PlainCode {
  readonly construct: Construct;
  readonly outer: Run;
  /** Whether a call that no traced turn made may have led to it. */
  readonly isUnseen?: boolean;
}

/** What some plain code may have read. */
interface Reach {
  readonly constructs: Set<Construct>;
  readonly sites: Set<SiteRecord>;
  /** The names of the members that it reads from `this`, which may be any object. */
  readonly fields: Set<string>;
}

/** Whether plain code may have placed objects from a site. */
export function isSharedByBudget(state: State, site: SiteRecord): boolean {
  if (site instanceof AxisSite && site.isUnsure) return true;
  const around = spentAround(site);
  const info = site instanceof ScriptSite ? site.info : undefined;
  const field = info?.naming === 'field' ? info.label!.split(/[.[]/)[1] : undefined;
  for (const [unit, spent] of state.spent) {
    const [builds, hasPlaced] = [mayBuild(unit, spent), unit.placed.has(site)];
    // A frame that once called for a level has not used the level's numbers, unless its own text names them.
    if (builds && hasPlaced) return true;
    if (!builds && !hasPlaced) continue;
    const { constructs, sites, fields } = reachOf(state, unit, spent, builds);
    if (sites.has(site) || around.some((at) => constructs.has(at)) || fields.has(field!)) return true;
    if (fields.size > 0 && isInField(state, site, fields)) return true;
  }
  return false;
}

/** Whether a site has gone into a field of one of these names, in an instance of any of the game's classes. */
function isInField(state: State, site: SiteRecord, fields: ReadonlySet<string>): boolean {
  for (const [holder, key] of state.holders.dependents(site))
    if (fields.has(key) && (kindOf(holder) === 'other' || kindOf(holder) === 'object3d')) return true;
  return false;
}

/** Whether a spent unit's plain runs may be building the level, rather than playing it. */
function mayBuild(unit: Unit, { outer, looping }: Spent): boolean {
  if (!looping)
    return !unit.placed.isEmpty && !(unit.flags & FunctionFlag.tick) && unit.productiveRuns * 2 >= unit.callbackRuns;
  return !looping.root?.isRecurring && (!unit.placed.isEmpty || unit.id in outer.script.outline.table.reads);
}

const reaches = new WeakMap<Unit, { stamp: string; reach: Reach }>();

/** A unit that builds is followed into its plain helpers and into whole tables. It is kept until traced code runs. */
function reachOf(state: State, unit: Unit, { outer }: Spent, builds: boolean): Reach {
  const stamp = `${state.revision} ${state.work.done} ${builds}`;
  const known = reaches.get(unit);
  if (known?.stamp === stamp) return known.reach;
  const reach: Reach = { constructs: new Set(), sites: new Set(), fields: new Set() };
  const queue: PlainCode[] = [codeOf(unit, outer)];
  const self = selfOf(outer);
  // A table's literal that the unit has placed shows that it places from that table. What it has put in a list does not.
  const isPlaced = ({ op, site }: TraceNode): boolean => op === 'site' && unit.placed.has(site!);
  for (const code of queue) {
    if (reach.constructs.has(code.construct)) continue;
    reach.constructs.add(code.construct);
    const { script } = code.outer;
    const calls = builds ? callsIn(code.construct) : [];
    // What was read in a traced turn and placed nothing then, such as the walls that grass keeps off, places nothing later.
    const isUnseen =
      code.isUnseen || calls.some((call) => !script.hasRun(call) && !/^(Math|console)\./.test(call.callee ?? ''));
    for (const [variable, ...keys] of script.outline.table.reads[script.outline.ids.get(code.construct)!] ?? []) {
      const isField = variable === OF_THIS;
      if (!isField && variable % MAX_DEPTH > code.outer.depth) continue;
      if (isField && isUnseen) reach.fields.add(keys[0]!);
      if (isUnseen) queue.push(...gettersNamed(state, keys));
      const root = isField ? { data: self, trace: undefined } : code.outer.binding(variable);
      const { named, within } = tracesRead(state, root, keys, builds);
      if (isUnseen) queue.push(...functionsIn(state, peekPath(root?.data, keys)));
      const traces = isUnseen || within.some(isPlaced) ? [...named, ...within] : isField ? [] : named;
      for (const { sites } of traces) for (const site of sites) reach.sites.add(site);
    }
    queue.push(...calls.flatMap((call) => plainCallees(state, script, code.outer, call)));
  }
  reaches.set(unit, { stamp, reach });
  return reach;
}

function codeOf(unit: Unit, outer: Run): PlainCode {
  return { construct: outer.script.outline.all[unit.id]!, outer };
}

function selfOf({ self }: Run): object | undefined {
  try {
    return self?.() as object | undefined;
  } catch {
    // The constructor never came to `super()`.
    return undefined;
  }
}

const callsIn = ({ children }: Construct): Construct[] =>
  children.flatMap((child) => (child.kind === 'call' ? [child, ...callsIn(child)] : callsIn(child)));

/** The functions that a call may mean, by its name, and whose results go to plain code. */
function plainCallees(state: State, script: Script, run: Run, call: Construct): PlainCode[] {
  const { callee } = call;
  const name = callee?.split('.').at(-1);
  const spent = [...state.spent].flatMap(([unit, { outer }]) =>
    !unit.isLoop && unit.name === name ? codeOf(unit, outer) : [],
  );
  const copied = script.outline.copied.filter((construct) => construct.callee === callee);
  const late = script.hasRun(call) ? [] : calledBack(state, (unit) => unit.name === name);
  return [...late, ...spent, ...copied.map((construct) => ({ construct, outer: run }))];
}

function gettersNamed(state: State, keys: readonly string[]): PlainCode[] {
  return calledBack(state, ({ flags, name }) => (flags & FunctionFlag.getter) !== 0 && keys.includes(name));
}

/** The functions that have run among a value or its members. A function's text has its gate's name in it. */
function functionsIn(state: State, value: unknown): PlainCode[] {
  const members = isData(value) ? keysOf(value).map((key) => peek(value, key)) : [value];
  const texts = members.flatMap((member) =>
    typeof member === 'function' ? Function.prototype.toString.call(member) : [],
  );
  if (texts.length === 0) return [];
  return calledBack(state, ({ id }, { script }) =>
    texts.some((text) => new RegExp(`${script.header.gates}${id}\\b`).test(text)),
  );
}

function calledBack(state: State, isWanted: (unit: Unit, outer: Run) => boolean): PlainCode[] {
  return [...state.calledBack].flatMap(([unit, outer]) =>
    isWanted(unit, outer) ? { ...codeOf(unit, outer), isUnseen: true } : [],
  );
}

/** The traces of a variable or of a member of it: those of the value, a vector or a row, and those deeper in a table. */
function tracesRead(
  state: State,
  root: Pick<Binding, 'data' | 'trace'> | undefined,
  keys: readonly string[],
  isDeep: boolean,
): { named: TraceNode[]; within: TraceNode[] } {
  const last = keys.at(-1);
  const holder = peekPath(root?.data, keys.slice(0, -1));
  // The editor may have changed the value since, so the trace is not checked against it.
  const trace = last === undefined ? root?.trace : state.holders.find(holder)?.traces.get(last);
  if (trace) return { named: [trace], within: [] };
  const value = last === undefined ? holder : peek(holder, last);
  const named = isArray(value) ? [] : state.tracesIn(value, [], 1);
  if (!isDeep) return { named, within: [] };
  const entries = tagOf(value) === 'Map' || tagOf(value) === 'Set' ? itemsOf(state, value) : undefined;
  return { named, within: entries ? state.tracesIn(entries, [], 4) : state.tracesIn(value) };
}
