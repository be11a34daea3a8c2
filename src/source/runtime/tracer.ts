import { POSE_KEYS } from '../pose-keys.js';
import type { ScriptHeader } from '../script-format.js';
import {
  type Applied,
  type Dependent,
  type Escape,
  type Instance,
  type Loaded,
  type Origin,
  type Outline,
  type Site,
  type SiteInfo,
  type SourceFile,
  type Span,
  type Trace,
  type Tracer,
  TRACER_GLOBAL,
  type Value,
} from '../types.js';
import { isCurrent, readField } from './fields.js';
import { Frame } from './frame.js';
import { dependentsOf, isState, reloadReasons, setSites } from './live.js';
import { HEX } from './models/colors.js';
import { FiberLinks } from './models/fiber.js';
import { instanceOf, InstanceRecord } from './models/instances.js';
import { JsonFile } from './models/json.js';
import { Binding } from './modules.js';
import { isAddedField, kindOf } from './peek.js';
import { escapesOf } from './reach.js';
import { Script, ScriptSite, StepRecord } from './script.js';
import { isSharedByBudget } from './sharing.js';
import { OWNERS, State } from './state.js';
import { openGates, setLive } from './switches.js';
import { evaluate, type SiteRecord, type TraceNode } from './trace.js';
import { axisSiteAt } from './unset-axes.js';

/** The tracing runtime: instrumented scripts call `start`, and the overlay asks the rest. */
export class Runtime implements Tracer {
  private readonly seen: State;
  private readonly fibers: FiberLinks;
  /** Each file's scripts, by where they start in it. */
  private readonly scripts = new WeakMap<SourceFile, Map<number, Script>>();
  private assigned: { revision: number; paths: Set<string> } | undefined;

  constructor(globalObject: object) {
    this.seen = new State(globalObject);
    setLive(globalObject, false);
    this.fibers = new FiberLinks(this.seen);
  }

  /** The first thing that an instrumented script does. */
  start(header: ScriptHeader, table: string): Frame {
    const { seen: state } = this;
    const { path, hash, offset } = header;
    let file = state.files.get(path);
    if (file?.hash !== hash) state.files.set(path, (file = { kind: 'code', path, hash }));
    const scripts = this.scripts.get(file) ?? new Map<number, Script>();
    // A module that runs again unchanged, as an importer does in a hot update, keeps its sites.
    if (!scripts.has(offset)) openGates(state.globalObject, header.gates);
    const script = scripts.get(offset) ?? new Script(file, header, table);
    this.scripts.set(file, scripts.set(offset, script));
    const frame = new Frame(
      state,
      script,
      new StepRecord('module', script, -1),
      undefined,
      undefined,
      undefined,
      undefined,
    );
    state.modules.add(frame);
    state.revise();
    return frame;
  }

  /** The state, with React's trees caught up with. */
  private get state(): State {
    this.fibers.update();
    return this.seen;
  }

  get revision(): number {
    return this.seen.revision;
  }

  get revisionListeners(): Set<() => void> {
    return this.seen.revisionListeners;
  }

  files(): SourceFile[] {
    return [...this.seen.files.values()];
  }

  outline(file: SourceFile): Outline {
    const outlines = [...(this.scripts.get(file)?.values() ?? [])].map((script) => script.outline);
    if (outlines.length === 1) return outlines[0]!;
    return {
      sites: outlines.flatMap(({ sites }) => sites),
      constructs: outlines.flatMap(({ constructs }) => constructs),
    };
  }

  describe(site: Site): SiteInfo | undefined {
    return site instanceof ScriptSite ? site.info : undefined;
  }

  traceOf(holder: object, key: string, expected?: Value): Trace | undefined {
    const [owner, name, trace] = this.find(holder, key);
    return trace && isCurrent(this.seen, owner, name, trace, expected) ? trace : undefined;
  }

  lastTraceOf(holder: object, key: string): Trace | undefined {
    return this.find(holder, key)[2];
  }

  startTraceOf(holder: object, key: string): Trace | undefined {
    const [owner, name] = this.find(holder, key);
    return this.seen.holders.find(owner)?.start?.get(name);
  }

  ownerOf(holder: object): object | undefined {
    if (holder instanceof InstanceRecord) return holder.mesh;
    return OWNERS.has(kindOf(holder)) ? holder : this.state.owners.get(holder);
  }

  isAddedField(holder: object, key: string): boolean {
    return isAddedField(holder, key);
  }

  axisSiteAt({ file, start, end }: Omit<Span, 'line'>, key: string): Site | undefined {
    for (const script of this.scripts.get(file)?.values() ?? []) {
      const id = script.outline.all.findIndex((construct) => construct.start === start && construct.end === end);
      if (id >= 0) return axisSiteAt({ script, id }, POSE_KEYS.indexOf(key));
    }
    return undefined;
  }

  sitesIn(file: SourceFile): Site[] {
    return file instanceof JsonFile ? [...file.sites.values()] : this.outline(file).sites.map(({ site }) => site);
  }

  private find(holder: object, key: string): [holder: object, key: string, trace: TraceNode | undefined] {
    const { state } = this;
    const value = readField(state, holder, key);
    if (kindOf(value) === 'color') return this.find(value as object, HEX);
    const shadow = state.holders.find(holder);
    return [holder, key, shadow?.traces.get(key) ?? shadow?.lookup?.(key, value)];
  }

  instanceOf(mesh: object, index: number): Instance | undefined {
    return instanceOf(this.seen, mesh, index);
  }

  bodyStartOf(body: object): object | undefined {
    return this.seen.bodyStarts.get(body);
  }

  originOf(object: object): Origin | undefined {
    const origin = this.state.origins.get(object);
    return origin && { ...origin, name: origin.returnedBy.findLast((step) => step.construct?.name)?.construct?.name };
  }

  evaluate(trace: Trace, values: ReadonlyMap<Site, Value>): Value {
    return evaluate(trace, values);
  }

  sitesOf(trace: Trace): Site[] {
    return [...(trace as TraceNode).sites];
  }

  dependentsOf(site: Site): Dependent[] {
    return dependentsOf(this.state, site as SiteRecord).filter(({ holder }) => !(holder instanceof Binding));
  }

  escapesOf(site: Site): Escape[] {
    return escapesOf(this.state, site as SiteRecord);
  }

  isSharedByBudget(site: Site): boolean {
    return isSharedByBudget(this.seen, site as SiteRecord);
  }

  isState(site: Site): boolean {
    if (this.assigned?.revision !== this.revision) {
      const scripts = this.files().flatMap((file) => [...(this.scripts.get(file)?.values() ?? [])]);
      this.assigned = {
        revision: this.revision,
        paths: new Set(scripts.flatMap(({ outline }) => outline.table.assigned)),
      };
    }
    return isState(this.state, site as SiteRecord, this.assigned.paths);
  }

  reloadReasons(site: Site): string[] {
    return reloadReasons(this.state, site as SiteRecord);
  }

  set(values: ReadonlyMap<Site, Value>): Applied {
    return setSites(this.state, values as ReadonlyMap<SiteRecord, Value>);
  }

  loaded(): readonly Loaded[] {
    return this.seen.loaded;
  }
}

/** Puts a runtime in the global that instrumented code looks for, unless there is one, and gives that. */
export function installTracer(globalObject: object): Tracer {
  if (!Reflect.has(globalObject, TRACER_GLOBAL))
    Object.defineProperty(globalObject, TRACER_GLOBAL, { value: new Runtime(globalObject), configurable: true });
  return Reflect.get(globalObject, TRACER_GLOBAL) as Tracer;
}
