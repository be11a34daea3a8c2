// An axis that the code leaves at its default has no number to rewrite. It gets a site at the statement that names its
// object, or at its JSX element, where a line or a prop could be added. The trace says what that would change.
import { defaultOf, POSE_KEYS } from '../pose-keys.js';
import type { Site, SiteInfo } from '../types.js';
import type { Root } from './budget.js';
import { kindOf, peek } from './peek.js';
import { constructAt, type Script, ScriptSite, type Spot, type StepRecord } from './script.js';
import type { Run, State } from './state.js';
import { constant, TraceNode } from './trace.js';

const ALL_AXES = (1 << POSE_KEYS.length) - 1;

/** One axis of the objects that a statement or an element makes. Its value is added to the axis's default. */
export class AxisSite extends ScriptSite {
  /** The sites of the same axis in the helper that made the object, or in the caller that names it again. */
  readonly rivals = new Set<Site>();
  private described: SiteInfo | undefined;

  constructor(
    private readonly spot: Spot,
    private readonly index: number,
  ) {
    super(spot.script, -1, 'offset', 0);
  }

  /** Whether its line would also run for something whose traces do not show that. */
  get isUnsure(): boolean {
    return (this.script.unsureAxes[this.spot.id]! & (1 << this.index)) !== 0;
  }

  override get info(): SiteInfo {
    const construct = constructAt(this.spot)!;
    const { file, start, end, line } = construct;
    const axis = { key: POSE_KEYS[this.index]!, rivals: this.rivals };
    return (this.described ??= { site: this, file, start, end, line, token: '', isShorthand: false, construct, axis });
  }
}

const sitesByScript = new WeakMap<Script, Map<number, AxisSite>>();

/** The site of one axis at a statement or an element. */
export function axisSiteAt(spot: Spot, index: number): AxisSite {
  const sites = sitesByScript.get(spot.script) ?? new Map<number, AxisSite>();
  const key = spot.id * POSE_KEYS.length + index;
  if (!sites.has(key)) sitesByScript.set(spot.script, sites.set(key, new AxisSite(spot, index)));
  return sites.get(key)!;
}

/** Notes that the statement `id` has given a value a name. `isLoaded` says that the value is a loader's `scene`. */
export function noteNamed(state: State, run: Run, id: number, value: unknown, isLoaded: boolean): void {
  const spot = { script: run.script, id };
  const step = kindOf(value) === 'object3d' && state.origins.get(value as object)?.step;
  const isNew = step === undefined ? isLoaded : step && isMadeBy(step, run, id);
  if (isNew && !run.root?.isRecurring) traceUnsetAxes(state, spot, run.step, value as object, run.root);
  else spot.script.unsureAxes[id] = ALL_AXES;
}

// A statement's calls have higher numbers than it has, and those of the statements before it lower ones.
function isMadeBy(origin: StepRecord, run: Run, id: number): boolean {
  let step: StepRecord | undefined = origin;
  while (step && step.parent !== run.step) step = step.parent;
  return step?.script === run.script && step.id > id;
}

/** Traces the axes of a new object that nothing has set, but for those that `isSet` names. */
export function traceUnsetAxes(
  state: State,
  spot: Spot,
  step: StepRecord,
  object: object,
  root?: Root,
  isSet?: (key: string) => boolean,
): void {
  // Controls aim a camera, and one line could not tell apart what a loop makes.
  const isExcluded = peek(object, 'isCamera') === true || peek(object, 'isScene') === true || isInLoop(step);
  if (isExcluded) return void (spot.script.unsureAxes[spot.id] = ALL_AXES);
  for (const [index, key] of POSE_KEYS.entries()) {
    const [part, axis] = key.split('.') as [string, string];
    const vector = peek(object, part) as object;
    const shadow = state.holders.find(vector);
    const earlier = shadow?.traces.get(axis);
    const [start, rivals] = [earlier ?? constant(defaultOf(key), 0), axisSitesIn(earlier)];
    // What was measured from the object before this point, such as its collider, would not follow a line here.
    if (!rivals || shadow?.wasRead || isSet?.(key) || peek(vector, axis) !== start.value) {
      spot.script.unsureAxes[spot.id]! |= 1 << index;
      continue;
    }
    const site = axisSiteAt(spot, index);
    for (const rival of rivals) {
      rival.rivals.add(site);
      site.rivals.add(rival);
    }
    const trace = new TraceNode('offset', [start], 0, Number(start.value) + Number(site.value), site);
    // A level that is built again does not run the new line yet.
    if (site.value !== 0) Reflect.set(vector, axis, trace.value);
    state.notePart(object, vector);
    state.holders.set(vector, axis, trace, root);
  }
}

function isInLoop(step: StepRecord | undefined): boolean {
  while (step && step.kind !== 'turn') step = step.parent;
  return step !== undefined;
}

/** The sites that a trace consists of, unless the code has set the axis. */
function axisSitesIn(trace: TraceNode | undefined): AxisSite[] | undefined {
  if (!trace) return [];
  if (!(trace.site instanceof AxisSite)) return undefined;
  const [inner] = trace.args as [TraceNode];
  return [trace.site, ...(axisSitesIn(inner) ?? [])];
}
