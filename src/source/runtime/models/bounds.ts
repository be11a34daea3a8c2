// What is measured from scene objects: bounds, rays and world matrices.
import { type Call, type Finish, itemOf } from '../call.js';
import { isArray, isObject, kindOf, peek, peekPath } from '../peek.js';
import type { Run, State } from '../state.js';
import { derived, type TraceNode } from '../trace.js';
import { poseOfObject } from './instances.js';

const XYZ = ['x', 'y', 'z'];

const lineOf = (object: unknown): object[] => (isObject(object) ? [object, ...lineOf(peek(object, 'parent'))] : []);

/** The traces behind where an object is in the world: its own pose and its ancestors'. */
export const worldTraces = (state: State, object: unknown): TraceNode[] =>
  lineOf(object).flatMap((at) => ['position', 'rotation', 'scale'].flatMap((key) => state.tracesIn(peek(at, key))));

/** The traces behind an object's shape: its geometry, and all of its descendants. */
function shapeTraces(state: State, object: unknown, found: TraceNode[] = []): TraceNode[] {
  state.tracesIn(peek(object, 'geometry'), found);
  for (const instance of state.instances.get(object as object)?.values() ?? []) state.tracesIn(instance, found);
  const children = peek(object, 'children');
  for (const child of isArray(children) ? children : []) {
    for (const key of ['position', 'rotation', 'scale']) state.tracesIn(peek(child, key), found);
    shapeTraces(state, child, found);
  }
  return found;
}

/** Gives a vector's components traces that follow no formula, but remember what they came from. */
function derive(call: Call, vector: unknown, sourcesOf: (axis: string) => readonly TraceNode[]): void {
  if (kindOf(vector) !== 'vector') return;
  for (const axis of XYZ) {
    const value = peek(vector, axis);
    if (typeof value === 'number')
      call.state.holders.set(vector as object, axis, derived(value, sourcesOf(axis)), call.run.root);
  }
}

/** The traces behind each axis of an object's bounds. A move along one axis leaves the others as they are. */
function boundsOf(state: State, object: unknown): (axis: string) => TraceNode[] {
  const line = lineOf(object);
  const isTurned = line.slice(1).some((at) => XYZ.some((axis) => peekPath(at, ['rotation', axis]) !== 0));
  const shape = [
    ...shapeTraces(state, object),
    ...line.flatMap((at) => ['rotation', 'scale'].flatMap((key) => state.tracesIn(peek(at, key)))),
  ];
  const places = (axis: string): TraceNode[] =>
    line.flatMap((at) => itemOf(state, peek(at, 'position'), axis).trace ?? []);
  return (axis) => [...shape, ...(isTurned ? XYZ : [axis]).flatMap(places)];
}

/** The vectors of a box, a sphere, a ray or a raycaster. */
function vectorsOf(holder: unknown): unknown[] {
  const ray = peek(holder, 'ray');
  return ['min', 'max', 'center', 'origin', 'direction']
    .map((key) => peek(isObject(ray) ? ray : holder, key))
    .filter((part) => kindOf(part) === 'vector');
}

/** Whether an object is one of three's boxes, spheres, rays or raycasters. */
export const isBounds = (value: unknown): boolean =>
  ['intersectsBox', 'intersectObject'].some((method) => typeof peek(value, method) === 'function') &&
  vectorsOf(value).length > 0;

/**
 * Models a method of such an object. Most games keep bounds only for collisions, so what goes in has placed nothing yet.
 * It has where a number that came out reaches the scene or decides something.
 */
export function modelBounds(call: Call, bounds: object): Finish | undefined {
  const { state, name } = call;
  // A frame asks these questions of many objects, and its answers hold no edit back.
  if (call.run.root?.isRecurring) return () => call.takeAll();
  const onAxis = (axis: string, vectors: unknown[]): TraceNode[] =>
    vectors.flatMap((vector) => itemOf(state, vector, axis).trace ?? []);
  const args = call.args.map(({ value }) => value);
  const isFresh = /^(set|copy|makeEmpty)/.test(name);
  const isQuery = name.startsWith('get');
  const vectors = [
    ...(isFresh ? [] : vectorsOf(bounds)),
    ...(isQuery ? [] : args.flatMap((arg) => (kindOf(arg) === 'vector' ? [arg] : vectorsOf(arg)))),
  ];
  const objects = args.flat().filter((arg) => kindOf(arg) === 'object3d' && peek(arg, 'isCamera') !== true);
  const measured = name.startsWith('intersectObject') ? [] : objects.map((object) => boundsOf(state, object));
  call.args.forEach(({ value }, index) => kindOf(value) === 'vector' && call.take(index));
  const others = call.untaken();
  const sources = new Map(
    XYZ.map((axis) => [axis, [...others, ...onAxis(axis, vectors), ...measured.flatMap((of) => of(axis))]]),
  );
  const all = [...sources.values()].flat();
  const isByAxis =
    /^(set|copy|clone|union|translate|expandBy|getCenter|getSize)/.test(name) && peek(bounds, 'max') !== undefined;
  const sourcesOf = (axis: string): TraceNode[] => (isByAxis ? sources.get(axis)! : all);
  return (result) => {
    call.takeAll();
    // What came out is not computed again for a live change.
    call.escape('call', [...new Set(all)], false);
    if (typeof result === 'number') return derived(result, all);
    if (name.startsWith('intersectObject')) {
      for (const object of objects)
        if (state.isNewAt(call, object as object))
          all.push(...worldTraces(state, object), ...shapeTraces(state, object));
      call.escape('call', all, true);
    } else if (typeof result === 'boolean' || result === null) call.escape('condition', [derived(0, all)], false);
    else for (const vector of [result, ...vectorsOf(result ?? bounds)]) derive(call, vector, sourcesOf);
    return undefined;
  };
}

/** Models `computeBoundingBox`, whose corners come from a geometry's parameters. */
export function modelGeometry(call: Call, geometry: object): Finish | undefined {
  if (call.name !== 'computeBoundingBox') return undefined;
  return () => {
    const sources = call.state.tracesIn(geometry);
    for (const corner of vectorsOf(peek(geometry, 'boundingBox'))) derive(call, corner, () => sources);
  };
}

/** Notes that traced code has read a part, a matrix or a buffer of one of three's objects. */
export function noteWatched(state: State, run: Run, holder: unknown, key: string, value: unknown): void {
  const kind = kindOf(holder);
  let lost: TraceNode[] = [];
  if (kind === 'object3d' && key === 'matrixWorld' && peek(holder, 'isCamera') !== true)
    lost = worldTraces(state, holder);
  else if ((kind === 'matrix' && key === 'elements') || (kind === 'geometry' && key === 'attributes'))
    lost = state.tracesIn(holder);
  else if (kind === 'object3d' && key === 'matrix' && isObject(value)) {
    state.owners.set(value, holder as object);
    if (!state.poses.has(value)) state.poses.set(value, poseOfObject(state, holder as object));
  } else state.notePart(holder, value);
  for (const trace of lost)
    state.escape(run, run.unit?.id ?? -1, kind === 'geometry' ? 'geometry' : 'operation', trace, true);
}
