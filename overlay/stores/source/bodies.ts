// A thing with a body is placed by the numbers behind its body as well as its own, and often by those alone.
import { Matrix3, type Object3D, Vector3 } from 'three';
import { isUnset } from '../../../src/source/solve/candidates.js';
import type { Goal, Request } from '../../../src/source/solve/solve.js';
import { Mark, type Site, type Trace, type Tracer } from '../../../src/source/types.js';
import { isNumbers } from '../../../src/world/values.js';
import type { Refusal } from '../../saving/store.js';
import { isWithin } from '../../scene/flags.js';
import type { BodyPair, Simulation } from '../../scene/simulation.js';
import { DRIVEN, UNSET, type FieldChange } from './goals.js';

const AXES = ['x', 'y', 'z'] as const;
/** A difference in place that no picture shows. An engine's 32-bit numbers are nearer than this. */
const TOLERANCE = 5e-4;
/** The calls through which an engine takes a rotation and a size. */
const TAKERS: Readonly<Record<string, RegExp>> = {
  rotation: /\b(setRotation|setFromEuler|setFromAxisAngle|copy)$/,
  scale: /\b(cuboid|ball|capsule|cylinder|cone|box|sphere)$/i,
};
const APART: Refusal = { whyNot: 'The code sets its body by other numbers, which would not follow' };

/** For each axis, the trace that stands for where something starts. */
type Traces = (Trace | undefined)[];

/** The game's bodies as the solver sees them. It keeps what it finds, so make a new one whenever the game may have changed. */
export class TracedBodies {
  #pairs: readonly BodyPair[] | undefined;
  #things: Map<object | undefined, object> | undefined;

  constructor(
    private readonly tracer: Tracer,
    private readonly simulation: Simulation | undefined,
  ) {}

  get #all(): readonly BodyPair[] {
    return (this.#pairs ??= this.simulation?.pairs() ?? []);
  }

  /** The thing that a body's place belongs to. A dynamic body with no known object stands for the one that it moves. */
  thingOf(holder: object): object | undefined {
    if (!this.#things) {
      const things = (this.#things = new Map<object | undefined, object>());
      for (const { handle, object, instance, isDynamic } of this.#all)
        if (instance === undefined || isDynamic) things.set(this.tracer.bodyStartOf(handle), object);
      for (const handle of this.simulation?.unpaired() ?? []) things.set(this.tracer.bodyStartOf(handle), handle);
    }
    return this.#things.get(holder);
  }

  /** For each body under an object that traced code made, the sites that place it. */
  sitesUnder(object: Object3D): Site[][] {
    const { tracer } = this;
    return this.#all.flatMap(({ object: own, handle, isPart }) => {
      const holder = isWithin(own, object) && (!isPart || own === object) && tracer.bodyStartOf(handle);
      if (!holder) return [];
      return [AXES.flatMap((key) => tracer.startTraceOf(holder, key) ?? []).flatMap((trace) => tracer.sitesOf(trace))];
    });
  }

  /** What a change of a pose asks of the code, given the goals of the object alone. Undefined if no body is concerned. */
  requestOf({ target, field, before, after }: FieldChange, plain: Goal[] | Refusal): Request | Refusal | undefined {
    if (target.type !== 'object' || !(field === 'position' || field in TAKERS)) return undefined;
    const object = target.object!;
    const within = this.#all.filter((pair) => isWithin(pair.object, object));
    // A collider goes along with its body.
    const pairs = within.filter(
      (pair) => !pair.isPart || !within.some((other) => !other.isPart && isWithin(pair.object.parent, other.object)),
    );
    const traced = pairs.filter(({ handle }) => this.tracer.bodyStartOf(handle));
    const own = pairs.find((pair) => pair.object === object && pair.instance === undefined);
    if (traced.length === 0 && !(own && field === 'position')) return undefined;
    if (field !== 'position') {
      if (!Array.isArray(plain)) return plain;
      return own && plain.every(({ trace }) => this.#reaches(trace, TAKERS[field]!)) ? undefined : APART;
    }
    if (!isNumbers(before, 3) || !isNumbers(after, 3)) return undefined;

    const shift = new Vector3().fromArray(after).sub(own?.start ?? new Vector3().fromArray(before));
    const tolerance = Math.min(TOLERANCE, shift.length() / 200);
    const goals = own ? this.#ownGoals(own, shift, tolerance) : plain;
    if (!Array.isArray(goals)) return goals;
    const sites = new Set(goals.flatMap(({ trace }) => this.tracer.sitesOf(trace)));
    const worldShift = shift.clone().applyMatrix3(axesOf(object));
    for (const pair of traced) {
      const holder = this.tracer.bodyStartOf(pair.handle)!;
      const isLocal = pair.isPart && pair.object === object && !this.#bodyTraces(pair, pair.bodyStart);
      const traces = this.#bodyTraces(pair, isLocal ? pair.start : pair.bodyStart);
      if (!traces) return DRIVEN;
      // A mesh that is copied from its body would be drawn twice as far if its parent moved too.
      if (pair.object !== object && (pair.isDynamic || pair.instance !== undefined || this.#isCopied(pair, traces)))
        return APART;
      for (const [axis, key] of AXES.entries()) {
        const [trace, by] = [traces[axis], (isLocal ? shift : worldShift)[key]];
        if (Math.abs(by) <= tolerance) continue;
        const hasOwn = goals.some((goal) => goal.holder === object.position && goal.key === key);
        // A number that was not followed has most likely been measured from the mesh. Zero was never given at all.
        const isMeasured = trace
          ? trace.marks & Mark.unknown && !this.tracer.sitesOf(trace).some((site) => sites.has(site))
          : Math.abs(pair.bodyStart[key]) > tolerance;
        if (isMeasured && hasOwn) continue;
        if (!trace) return UNSET;
        const goal = { holder, key, trace, value: (trace.value as number) + by, tolerance };
        // What the game has copied from the body to the mesh is meant to change with it.
        goals.push(goal, ...(hasOwn || !own ? [] : [{ ...goal, holder: object.position }]));
      }
    }
    return { goals, things: pairs.map((pair) => pair.object) };
  }

  /**
   * Call before sites change. The function that it gives then puts each thing whose start has changed at its new start,
   * which the tracer does not do for a place that an engine has written, and lists those things.
   */
  noteStarts(): () => Object3D[] {
    const noted = this.#all.flatMap((pair) => {
      if (pair.instance !== undefined) return [];
      return { pair, own: shiftOf(this.#ownTraces(pair)), body: shiftOf(this.#bodyTraces(pair, pair.bodyStart) ?? []) };
    });
    return () =>
      noted.flatMap(({ pair: { object, start, bodyStart, isDynamic }, own, body }) => {
        const bodyShift = body();
        bodyStart.add(bodyShift);
        const shift = isDynamic && bodyShift.length() > 0 ? bodyShift.applyMatrix3(axesOf(object).invert()) : own();
        if (shift.length() === 0) return [];
        object.position.copy(start.add(shift));
        return object;
      });
  }

  #ownGoals(pair: BodyPair, shift: Vector3, tolerance: number): Goal[] | Refusal {
    const traces = this.#ownTraces(pair);
    const goals: Goal[] = [];
    for (const [axis, key] of AXES.entries()) {
      const trace = traces[axis];
      if (Math.abs(shift[key]) <= tolerance) continue;
      if (trace)
        goals.push({ holder: pair.object.position, key, trace, value: pair.start[key] + shift[key], tolerance });
      // Only of a dynamic body is it sure that the game gives its place to the mesh.
      else if (!pair.isDynamic || !this.tracer.bodyStartOf(pair.handle)) return UNSET;
    }
    return goals;
  }

  #ownTraces({ object: { position }, start, handle }: BodyPair): Traces {
    const { tracer } = this;
    const body = tracer.bodyStartOf(handle);
    return AXES.map((key) => {
      const ofBody = body && tracer.startTraceOf(body, key);
      // A new line for the mesh is of use only if the body is made from the mesh's place.
      const isUseful = (trace: Trace): boolean =>
        isUnset(tracer, trace)
          ? ofBody !== undefined && tracer.sitesOf(ofBody).includes(trace.site!)
          : tracer.sitesOf(trace).length > 0;
      return [tracer.startTraceOf(position, key), tracer.lastTraceOf(position, key)].find(
        (trace) => trace && isNear(trace, start[key]) && isUseful(trace),
      );
    });
  }

  /** Undefined if the body did not start where the code that is known put it. */
  #bodyTraces({ handle }: BodyPair, start: Vector3): Traces | undefined {
    const holder = this.tracer.bodyStartOf(handle);
    const traces = AXES.map((key) => holder && this.tracer.startTraceOf(holder, key));
    return traces.every((trace, axis) => !trace || isNear(trace, start.getComponent(axis))) ? traces : undefined;
  }

  #isCopied(pair: BodyPair, traces: Traces): boolean {
    const literalsOf = (list: Traces): unknown[] =>
      list.flatMap((trace) => (trace ? this.tracer.sitesOf(trace).filter(({ kind }) => kind !== 'offset') : []));
    const own = literalsOf(this.#ownTraces(pair));
    return literalsOf(traces).every((site) => own.includes(site));
  }

  #reaches(trace: Trace, taker: RegExp): boolean {
    const escapes = this.tracer.sitesOf(trace).flatMap((site) => this.tracer.escapesOf(site));
    return escapes.some(({ construct }) => taker.test(construct?.callee ?? ''));
  }
}

/** Gives a function that says by how much some traces have changed since this call. */
function shiftOf(traces: Traces): () => Vector3 {
  const values = (): Vector3 => new Vector3(...AXES.map((_, axis) => Number(traces[axis]?.value ?? 0)));
  const before = values();
  return () => values().sub(before);
}

function isNear({ value }: Trace, other: number): boolean {
  return Math.abs((value as number) - other) <= 2 * TOLERANCE + Math.abs(other) * 1e-6;
}

/** What turns a direction under an object's parent into one in the world. */
function axesOf({ parent }: Object3D): Matrix3 {
  return parent ? new Matrix3().setFromMatrix4(parent.matrixWorld) : new Matrix3();
}
