import type { Root } from './budget.js';
import { isObject, prototypeOf } from './peek.js';
import type { Spot } from './script.js';
import { checked, type SiteRecord, type TraceNode } from './trace.js';

/** Reads and writes a private field, which only code inside its class can. */
export interface PrivateAccess {
  get(holder: object): unknown;
  set(holder: object, value: unknown): void;
}

/** A callback is known to recur only after a few runs, so a few versions are kept. */
const MAX_VERSIONS = 3;

/** The traces of one object's properties. */
export class Shadow {
  readonly traces = new Map<string, TraceNode>();
  /** Finds the traces of an object that keeps them elsewhere or makes them on demand: a module, or JSON. */
  lookup: ((key: string, value: unknown) => TraceNode | undefined) | undefined;
  privates: Map<string, PrivateAccess> | undefined;
  /** The row of a table that made the object. */
  row: Spot | undefined;
  /** The callback under which it was last written. Start-up code has none. */
  root: Root | undefined;
  /** Its traces as earlier runs left them, oldest first. Those of runs that recur are dropped. */
  earlier: { root: Root | undefined; traces: ReadonlyMap<string, TraceNode> }[] | undefined;
  /** Whether it only carries values on their way, as a JSX element's props do, and so is no dependent. */
  isCarrier = false;
  /** Whether its traces were copied from another object's. */
  isCopy = false;
  /** Whether it is a colour that was converted to linear by hand, as games did before three managed colours. */
  isLinearized = false;
  /** Whether any of its traces has been asked for. */
  wasRead = false;
  holder: WeakRef<object> | undefined;
  isIndexed = true;

  /** The traces as the last code that does not recur left them. */
  get start(): ReadonlyMap<string, TraceNode> | undefined {
    return this.root?.isRecurring ? this.earlier?.findLast(({ root }) => !root?.isRecurring)?.traces : this.traces;
  }

  /** Notes which run is about to write. */
  open(root: Root | undefined): void {
    if (root === this.root) return;
    if (this.traces.size > 0 && !this.root?.isRecurring) {
      const kept = this.earlier?.filter((version) => !version.root?.isRecurring).slice(-MAX_VERSIONS) ?? [];
      this.earlier = [...kept, { root: this.root, traces: new Map(this.traces) }];
    }
    this.root = root;
  }
}

const FIRST_SWEEP = 4096;

/** Keeps the shadow of each object, and finds those that depend on a site. It keeps no object alive. */
export class Holders {
  private readonly shadows = new WeakMap<object, Shadow>();
  // The lists name the holders and not their shadows, so that the traces of a temporary object go when it does.
  private readonly bySite = new Map<SiteRecord, Set<WeakRef<object>>>();
  private all: WeakRef<object>[] = [];
  private unindexed: WeakRef<object>[] = [];
  private nextSweep = FIRST_SWEEP;

  find(holder: unknown): Shadow | undefined {
    return isObject(holder) ? this.shadows.get(holder) : undefined;
  }

  shadow(holder: object): Shadow {
    let shadow = this.shadows.get(holder);
    if (!shadow) this.shadows.set(holder, (shadow = new Shadow()));
    return shadow;
  }

  /** The trace of a property, if it stands for this value. */
  get(holder: unknown, key: string, value: unknown): TraceNode | undefined {
    const shadow = this.find(holder);
    if (shadow) shadow.wasRead = true;
    return checked(shadow?.traces.get(key) ?? shadow?.lookup?.(key, value) ?? this.inherited(holder, key), value);
  }

  /** The traces of all of an object's properties, whatever their values are now. */
  getAll(holder: unknown): Iterable<TraceNode> {
    const shadow = this.find(holder);
    if (shadow) shadow.wasRead = true;
    return shadow?.traces.values() ?? [];
  }

  /** The trace of a property that a prototype has, as after `Bat.prototype.speed = 5` or `Object.create(DEFAULTS)`. */
  private inherited(holder: unknown, key: string): TraceNode | undefined {
    if (!isObject(holder)) return undefined;
    for (let at = prototypeOf(holder); at; at = prototypeOf(at)) {
      const trace = this.shadows.get(at)?.traces.get(key);
      if (trace) return Object.hasOwn(holder, key) ? undefined : trace;
    }
    return undefined;
  }

  set(holder: object, key: string, trace: TraceNode | undefined, root?: Root): void {
    const shadow = trace ? this.shadow(holder) : this.shadows.get(holder);
    if (!shadow || (!trace && !shadow.traces.has(key))) return;
    shadow.open(root);
    if (!trace) return void shadow.traces.delete(key);
    shadow.traces.set(key, trace);
    if (shadow.isCarrier) return;
    if (!shadow.holder) {
      if (this.all.length >= this.nextSweep) this.sweep();
      shadow.holder = new WeakRef(holder);
      this.all.push(shadow.holder);
    }
    if (shadow.isIndexed) this.unindexed.push(shadow.holder);
    shadow.isIndexed = false;
  }

  /** Each property whose last trace, or else whose trace at the start, has the site in it. */
  *dependents(site: SiteRecord): Generator<[holder: object, key: string, trace: TraceNode]> {
    this.index();
    for (const reference of this.bySite.get(site) ?? []) {
      const holder = reference.deref();
      const shadow = holder && this.shadows.get(holder);
      if (!shadow || shadow.isCarrier) continue;
      for (const [key, trace] of shadow.traces) if (trace.sites.includes(site)) yield [holder, key, trace];
      if (!shadow.root?.isRecurring) continue;
      for (const [key, trace] of shadow.start ?? [])
        if (trace.sites.includes(site) && !shadow.traces.get(key)?.sites.includes(site)) yield [holder, key, trace];
    }
  }

  /** The index is brought up to date only for a question, so a game that is not being edited pays nothing for it. */
  private index(): void {
    for (const reference of this.unindexed) {
      const shadow = this.find(reference.deref());
      if (!shadow) continue;
      shadow.isIndexed = true;
      this.indexTraces(reference, shadow.traces);
      for (const { traces } of shadow.earlier ?? []) this.indexTraces(reference, traces);
    }
    this.unindexed = [];
  }

  private indexTraces(holder: WeakRef<object>, traces: ReadonlyMap<string, TraceNode>): void {
    for (const { sites } of traces.values())
      for (const site of sites) {
        const holders = this.bySite.get(site);
        if (holders) holders.add(holder);
        else this.bySite.set(site, new Set([holder]));
      }
  }

  private sweep(): void {
    this.all = this.all.filter((holder) => holder.deref() !== undefined);
    this.nextSweep = Math.max(FIRST_SWEEP, this.all.length * 2);
    this.bySite.clear();
    this.unindexed = [...this.all];
    for (const holder of this.all) this.find(holder.deref())!.isIndexed = false;
  }
}
