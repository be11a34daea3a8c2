import type { Applied, Dependent, Escape, Value } from '../types.js';
import { isCurrent, isWritable, writeField } from './fields.js';
import { Binding } from './modules.js';
import { escapesOf } from './reach.js';
import { type Script, ScriptSite } from './script.js';
import { isSharedByBudget } from './sharing.js';
import type { State } from './state.js';
import { setLive } from './switches.js';
import type { SiteRecord, TraceNode } from './trace.js';

const REASONS: Record<Escape['kind'], string> = {
  condition: 'it decided a condition at start-up',
  loop: "it sets a loop's count",
  call: 'it was given to code that is not traced',
  geometry: 'it is built into a geometry',
  'typed-array': 'it is built into a typed array',
  operation: 'it went into text, or into too long a calculation',
  hot: 'it is in code that runs too often to be traced',
};

/** A dependent as the runtime knows it. */
export interface DependentRecord extends Dependent {
  readonly trace: TraceNode;
}

/** The properties and lasting variables that were computed from a site. */
export function dependentsOf(state: State, site: SiteRecord): DependentRecord[] {
  return [...state.holders.dependents(site)].map(([holder, key, trace]) => ({
    holder,
    key,
    trace,
    isCurrent: isCurrent(state, holder, key, trace),
  }));
}

/** Why a change of a site would apply, in part, only on reload. Once it is made, what came out the same is no reason. */
export function reloadReasons(
  state: State,
  site: SiteRecord,
  dependents = dependentsOf(state, site),
  isChanged = false,
): string[] {
  const reasons = new Set<string>();
  for (const escape of escapesOf(state, site)) {
    const { kind, construct, hasResult } = escape;
    // The editor builds a geometry again from its changed parameters.
    if (kind === 'geometry' && !hasResult) continue;
    if (escape.isRecurring || (isChanged && !escape.isChance && escape.isSame(new Map()))) continue;
    reasons.add(
      kind === 'call' && construct?.callee ? `it was given to ${construct.callee}, which is not traced` : REASONS[kind],
    );
  }
  for (const { root, parts } of state.keptPoses)
    if (!root?.isRecurring && parts.some((part) => part?.sites.includes(site)))
      reasons.add('it is built into a quaternion or a matrix');
  if (isSharedByBudget(state, site)) reasons.add('more was made from it than is traced');
  for (const { holder, key, trace, isCurrent: isKept } of dependents) {
    if (state.holders.shadow(holder).start?.get(key) !== trace) continue;
    if (!isKept) reasons.add('the game has since changed a value that started from it');
    else if (!isWritable(holder, key))
      reasons.add(
        holder instanceof Binding
          ? 'a constant that cannot be changed was computed from it'
          : 'it is in a frozen object',
      );
  }
  return [...reasons];
}

function asColor({ original }: SiteRecord, value: Value): Value {
  const isHex = typeof original === 'string' && typeof value === 'number' && value === (value & 0xffffff);
  return isHex ? `#${value.toString(16).padStart(6, '0')}` : value;
}

/** Gives sites new values, and writes all that was computed from them. */
export function setSites(state: State, given: ReadonlyMap<SiteRecord, Value>): Applied {
  const values = new Map([...given].map(([site, value]) => [site, asColor(site, value)]));
  for (const [{ original }, value] of values)
    if (typeof value !== typeof original || (typeof value === 'number' && !Number.isFinite(value)))
      throw new TypeError(`Scrim: the ${typeof original} ${String(original)} cannot be set to ${String(value)}.`);
  const sites = [...values.keys()];
  const before = sites.map((site) => dependentsOf(state, site));
  setLive(state.globalObject, true);
  for (const [site, value] of values) site.change(value);

  const changed: DependentRecord[] = [];
  const written = new Map<object, Set<string>>();
  for (const dependent of before.flat()) {
    const { holder, key, trace } = dependent;
    const keys = written.get(holder) ?? new Set();
    if (!dependent.isCurrent || keys.has(key) || !isWritable(holder, key)) continue;
    written.set(holder, keys.add(key));
    writeField(state, holder, key, trace);
    changed.push(dependent);
  }
  // The editor may have put the new value into a property already, which then is current again.
  const after = (dependent: DependentRecord): DependentRecord =>
    dependent.isCurrent
      ? dependent
      : { ...dependent, isCurrent: isCurrent(state, dependent.holder, dependent.key, dependent.trace) };
  return {
    changed,
    reasons: [...new Set(sites.flatMap((site, index) => reloadReasons(state, site, before[index]!.map(after), true)))],
  };
}

/** Whether the game assigns to the variable or property that a literal starts off. */
export function isState(state: State, site: SiteRecord, assigned: ReadonlySet<string>): boolean {
  if (!(site instanceof ScriptSite)) return false;
  if (site.isOverwritten || reassignedIn(site.script).has(site.id)) return true;
  const { label = '', naming } = site.info.partOf ?? site.info;
  const dot = label.lastIndexOf('.');
  if (naming !== 'local' && (assigned.has(label) || assigned.has(`${label.slice(0, dot)}.*`))) return true;
  if (naming === 'field' && assigned.has(`?${label.slice(label.indexOf('.'))}`)) return true;
  for (const [holder, key, trace] of state.holders.dependents(site))
    if (
      trace.op === 'site' &&
      !state.holders.shadow(holder).isCopy &&
      !(holder instanceof Binding) &&
      isWritable(holder, key) &&
      !isCurrent(state, holder, key, trace)
    )
      return true;
  return false;
}

const reassigned = new WeakMap<Script, Set<number>>();

function reassignedIn(script: Script): Set<number> {
  if (!reassigned.has(script)) reassigned.set(script, new Set(script.outline.table.reassigned));
  return reassigned.get(script)!;
}
