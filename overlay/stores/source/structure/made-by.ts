import type { Object3D } from 'three';
import { ancestorsOf, chainOf } from '../../../../src/source/solve/origins.js';
import type { Construct, Span, Step, Tracer } from '../../../../src/source/types.js';
import { AXES } from '../traced-scene.js';

/** The rows of turns of loops that read their table by an index, which the tracer does not tie to a row. */
const indexedRows = new WeakMap<Step, Construct>();

/** Some objects by the calls, elements and rows that led to them. */
export class MadeBy {
  readonly #objects = new Map<Construct, Object3D[]>();

  constructor(tracer: Tracer, objects: readonly Object3D[]) {
    const chains = objects.map((object) => stepsOf(tracer, object));
    for (const [index, object] of objects.entries()) {
      for (const at of chains[index]!.flatMap((step) => [step.construct, rowOf(step)])) {
        if (at && !this.#objects.get(at)?.push(object)) this.#objects.set(at, [object]);
      }
    }
  }

  /** The objects that the code in a span made. */
  within(unit: Span): Object3D[] {
    return [...new Set([...this.#objects].flatMap(([at, objects]) => (contains(unit, at) ? objects : [])))];
  }
}

/** The steps that led to a thing, innermost first. A turn learns its row here if the thing's place shows which it is. */
export function stepsOf(tracer: Tracer, thing: object): Step[] {
  const steps = chainOf(tracer.originOf(thing)?.step);
  const { position } = thing as Partial<Object3D>;
  const turns = steps.filter(({ kind }) => kind === 'turn');
  if (!position || turns.length !== 1 || rowOf(turns[0]!)) return steps;
  const sites = AXES.flatMap((axis) => tracer.startTraceOf(position, axis) ?? []).flatMap((trace) =>
    tracer.sitesOf(trace),
  );
  const rows = sites.flatMap((site) =>
    ancestorsOf(tracer.describe(site)?.construct).filter(({ kind }) => kind === 'row'),
  );
  const [row, other] = new Set(rows);
  if (row && !other && row.parent?.children[turns[0]!.index] === row) indexedRows.set(turns[0]!, row);
  return steps;
}

/** The table row that a turn of a loop is about. */
export function rowOf(step: Step): Construct | undefined {
  return step.row ?? indexedRows.get(step);
}

/** Whether a step is a run of the code in a span. */
export function isIn(step: Step, unit: Span): boolean {
  return [step.construct, rowOf(step)].some((at) => at !== undefined && contains(unit, at));
}

/** Whether one span lies in another. */
export function contains(outer: Span, inner: Span): boolean {
  return inner.file === outer.file && inner.start >= outer.start && inner.end <= outer.end;
}

/** An object and all under it. */
export function treeOf(root: Object3D): Object3D[] {
  const objects: Object3D[] = [];
  root.traverse((object) => objects.push(object));
  return objects;
}
