import { type Escape, type Loaded, Mark, type SourceFile } from '../types.js';
import { type Root, type Unit, Work } from './budget.js';
import { Escapes } from './escapes.js';
import { Holders } from './holders.js';
import { type Binding, Modules } from './modules.js';
import { Owners } from './owners.js';
import { isAddedField, isData, isObject, keysOf, type Kind, kindOf, peek } from './peek.js';
import type { Script, Spot, StepRecord } from './script.js';
import { constant, DERIVED, isValue, MAX_TRACE_DEPTH, type TraceNode } from './trace.js';

/** One traced run of a script, a function or a loop's body. */
export interface Run {
  readonly script: Script;
  readonly step: StepRecord;
  readonly unit: Unit | undefined;
  /** The callback that the run is under. Start-up code has none. */
  readonly root: Root | undefined;
  /** The run that led to it, for as long as its function has not ended. */
  readonly caller: Run | undefined;
  /** How many loops and functions are around its code. */
  readonly depth: number;
  /** {@link State.made} when it began. */
  readonly madeBefore: number;
  /** Gives `this`, if a loop in its code uses that. */
  readonly self?: (() => unknown) | undefined;
  binding(variable: number): Binding | undefined;
}

/** What a call gives, which an async function says only later. */
export interface Outcome {
  result: TraceNode | undefined;
  onResult?: () => void;
}

/** How a unit's budget ran out. */
export interface Spent {
  /** The run of the code around it. */
  readonly outer: Run;
  /** The run whose loop or array method it was the body of, if it was. */
  readonly looping: Run | undefined;
}

/** Where an object was made, as it is noted. */
export interface OriginRecord {
  readonly step: StepRecord;
  readonly returnedBy: StepRecord[];
}

/** The traces of a transform's nine parts: position, rotation and scale. An unknown part is missing. */
export interface Pose {
  parts: (TraceNode | undefined)[];
  order: string;
  /** For that of a quaternion or a matrix with no owner, the callback under which it was made. */
  root?: Root | undefined;
}

const MAX_ESCAPE_DEPTH = 3;
const MAX_ESCAPE_WIDTH = 5000;

const PARTS = new Set<Kind | undefined>(['vector', 'euler', 'quaternion', 'color']);
/** The kinds of object that own parts. */
export const OWNERS = new Set<Kind | undefined>(['object3d', 'material', 'fog', 'geometry']);

/** All that the runtime has seen. */
export class State {
  readonly holders = new Holders();
  readonly modules: Modules;
  readonly origins = new WeakMap<object, OriginRecord>();
  readonly owners = new Owners();
  /** What a matrix or a quaternion was made from. */
  readonly poses = new WeakMap<object, Pose>();
  readonly instances = new WeakMap<object, Map<number, object>>();
  /** For a body or a collider of a physics engine, the vector that holds the place that traced code gave it. */
  readonly bodyStarts = new WeakMap<object, object>();
  /** What a promise will give, once that is known. */
  readonly promises = new WeakMap<object, Outcome>();
  /** The items that an iterator of an array, a map or a set will give. */
  readonly iterators = new WeakMap<object, unknown[]>();
  /** The JSX element that each props object belongs to. */
  readonly elements = new WeakMap<object, { step: StepRecord; isTaken: boolean }>();
  readonly escapes = new Escapes();
  /** The functions whose gates are closed, by their names. */
  readonly gated = new Map<string, Spot[]>();
  /** The names of all functions whose gates have ever been closed. */
  readonly closedNames = new Set<string>();
  readonly spent = new Map<Unit, Spent>();
  /** The functions that have run with no traced call, each with the run of the code around it. */
  readonly calledBack = new Map<Unit, Run>();
  /** For the run of each script, those of its variables that untraced code reads. */
  readonly exposed = new Map<Run, readonly number[]>();
  /** The poses of the quaternions and matrices that the game may read again, which no live change reaches. */
  readonly keptPoses = new Set<Pose>();
  readonly files = new Map<string, SourceFile>();
  readonly loaded: Loaded[] = [];
  /** The last few texts that were fetched or stringified, for `JSON.parse` to recognise. */
  texts: { text: string; url?: string; source?: object }[] = [];
  revision = 0;
  readonly revisionListeners = new Set<() => void>();
  readonly work = new Work();
  /** Scene objects, instances and JSX elements made so far. */
  made = 0;
  /** Scene objects given a place for the first time so far. */
  placed = 0;
  /** The trace on its way into a setter. */
  assigned: TraceNode | undefined;
  /** The trace on its way out of a getter. */
  accessed: TraceNode | undefined;

  private readonly met = new WeakMap<object, Spot & { root: Root | undefined }>();

  constructor(readonly globalObject: object) {
    this.modules = new Modules(globalObject);
    this.holders.shadow(globalObject).lookup = (key) => this.modules.global(key).trace;
  }

  /** Notes that a file has been added or replaced, or that a loader has finished. */
  revise(): void {
    this.revision++;
    for (const listener of this.revisionListeners) listener();
  }

  /** Counts a scene object, an instance or a JSX element. */
  noteMade(run: Run | undefined): void {
    this.made++;
    this.work.earn('object');
    if (run?.root) run.root.made++;
  }

  /** Notes that a value is a part of a scene object, a material, a fog or a geometry, if it is one. */
  notePart(owner: unknown, part: unknown): void {
    if (PARTS.has(kindOf(part)) && OWNERS.has(kindOf(owner)) && !this.owners.has(part as object))
      this.owners.set(part as object, owner as object);
  }

  /** Notes what a variable now holds. */
  bind(run: Run, binding: Binding, value: unknown, trace: TraceNode | undefined): void {
    binding.trace = trace;
    binding.data = isObject(value) ? value : undefined;
    if (binding.isLasting) this.holders.set(binding, 'value', trace, run.root);
  }

  /** Notes the trace of a property. */
  put(run: Run, holder: object, key: string, trace: TraceNode | undefined): void {
    const kind = trace && kindOf(holder);
    if (trace && kind !== 'plain' && kind !== 'array' && kind !== 'other') {
      if (kind === 'vector' && this.owners.has(holder) && !this.holders.find(holder)) this.placed++;
      // A name or the like is text, which is not drawn unless it is a colour or a shader.
      const isDrawn = OWNERS.has(kind)
        ? (typeof trace.value !== 'string' || key.endsWith('Shader')) && !isAddedField(holder, key)
        : this.owners.has(holder);
      this.notePlaced(run, trace, isDrawn);
    }
    this.holders.set(holder, key, trace, run.root);
  }

  /** Each run that is making something remembers what it used, which counts as shared if its budget runs out. */
  notePlaced(run: Run, trace: TraceNode, isDrawn = true): void {
    if (isDrawn && trace.marks & DERIVED) {
      const { script, unit, root } = run;
      this.escapes.add({ kind: 'operation', script, id: unit?.id ?? -1, root, hasResult: true }, trace, true);
    }
    for (let at: Run | undefined = run; at; at = at.caller) if (at.madeBefore !== this.made) at.unit?.placed.add(trace);
  }

  /** Copies the traces of an object's properties to another that has the same values. */
  copy(run: Run, from: unknown, to: object, keys: Iterable<string> = keysOf(from)): void {
    if (!this.holders.find(from) && !this.holders.find(to)) return;
    for (const key of keys) {
      const value = peek(to, key);
      this.put(run, to, key, isValue(value) ? this.holders.get(from, key, value) : undefined);
    }
    const shadow = this.holders.find(to);
    if (shadow) shadow.isCopy = true;
  }

  escape(run: Run, id: number, kind: Escape['kind'], trace: TraceNode | undefined, hasResult = false): void {
    if (trace && (trace.op !== 'constant' || trace.marks & DERIVED))
      this.escapes.add({ kind, script: run.script, id, root: run.root, hasResult }, trace);
  }

  /** Notes that a scene object is placed by a matrix, which is not followed. The dummy that places instances shows nothing. */
  loseMatrix(run: Run, id: number, object: object, matrix: unknown): void {
    const isDummy = peek(object, 'type') === 'Object3D' && !peek(object, 'parent') && peek(object, 'matrixAutoUpdate');
    for (const trace of isDummy ? [] : this.tracesIn(matrix)) this.escape(run, id, 'call', trace, true);
  }

  /** Whether a call has not met this object in its run's callback before. It spares a loop from repeating itself. */
  isNewAt({ run, id }: { run: Run; id: number }, object: object): boolean {
    const last = this.met.get(object);
    this.met.set(object, { script: run.script, id, root: run.root });
    return last?.script !== run.script || last.id !== id || last.root !== run.root;
  }

  /** Notes that the number which a promise gives goes to code that is not followed, now or when it is known. */
  losePromised(run: Run, id: number, promise: unknown): void {
    const outcome = isObject(promise) ? this.promises.get(promise) : undefined;
    if (!outcome) return;
    outcome.onResult = () => this.escape(run, id, 'call', outcome.result, true);
    outcome.onResult();
  }

  /** Every trace in a value that is handed over whole: a vector, a colour, a matrix, or a table of them. */
  tracesIn(value: unknown, found: TraceNode[] = [], depth = MAX_ESCAPE_DEPTH): TraceNode[] {
    const kind = kindOf(value);
    if (!kind || kind === 'object3d' || kind === 'material' || value === this.globalObject) return found;
    if (kind === 'geometry') return this.tracesIn(peek(value, 'parameters'), found, 1);
    for (const part of this.poses.get(value as object)?.parts ?? []) if (part) found.push(part);
    if (kind === 'quaternion') this.tracesIn(peek(this.owners.get(value as object), 'rotation'), found);
    if (!isData(value)) {
      for (const trace of this.holders.getAll(value)) found.push(trace);
      return found;
    }
    const isLong = kind === 'array' && (value as unknown[]).length > MAX_ESCAPE_WIDTH;
    for (const key of isLong ? (this.holders.find(value)?.traces.keys() ?? []) : keysOf(value)) {
      const item = peek(value, key);
      const trace = isValue(item) ? this.holders.get(value, key, item) : undefined;
      if (trace) found.push(trace);
      else if (depth > 1 && found.length < MAX_ESCAPE_WIDTH) this.tracesIn(item, found, depth - 1);
    }
    return found;
  }

  /** Cuts off a trace that has grown too deep. */
  bounded(run: Run, trace: TraceNode): TraceNode {
    if (trace.depth < MAX_TRACE_DEPTH) return trace;
    this.escape(run, run.unit?.id ?? -1, 'operation', trace, true);
    return constant(trace.value, trace.marks | Mark.unknown);
  }

  /** Notes that a unit's later runs may be plain. */
  exhaust(unit: Unit, outer: Run, looping?: Run): void {
    unit.isSpent = true;
    // A loop that ran out at start-up matters more than the same loop in a frame.
    if (!this.spent.has(unit) || (looping && !looping.root?.isRecurring)) this.spent.set(unit, { outer, looping });
  }
}
