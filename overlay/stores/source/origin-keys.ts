import type { Object3D } from 'three';
import { chainOf } from '../../../src/source/solve/origins.js';
import type { Construct, Tracer } from '../../../src/source/types.js';

const ordinals = new WeakMap<Construct, string>();

/** Which of its file's constructs of the same kind and callee one is. An export that adds a line leaves that as it is. */
function ordinalOf(tracer: Tracer, construct: Construct): string {
  const counts = new Map<string, number>();
  const visit = (each: Construct): void => {
    const kind = `${each.kind} ${each.callee}`;
    ordinals.set(each, `#${counts.get(kind) ?? 0}`);
    counts.set(kind, (counts.get(kind) ?? 0) + 1);
    each.children.forEach(visit);
  };
  if (!ordinals.has(construct)) tracer.outline(construct.file).constructs.forEach(visit);
  return ordinals.get(construct)!;
}

function keyOf(
  tracer: Tracer,
  object: Object3D,
  placeOf: (construct: Construct) => string | number,
): string | undefined {
  const steps = chainOf(tracer.originOf(object)?.step);
  const parts = steps.map(({ file, construct, index, row }) =>
    [file.path, construct && placeOf(construct), construct?.callee, index, row && placeOf(row)].join(':'),
  );
  return steps.length > 0 ? parts.join(' ') : undefined;
}

/** The calls that made an object, as text that outlasts an export which neither copies nor removes code. */
export function originKeyOf(tracer: Tracer, object: Object3D): string | undefined {
  return keyOf(tracer, object, (construct) => ordinalOf(tracer, construct));
}

/** The objects of a scene by `originKeyOf`, in the scene's order. A stored key may name the calls by their lines instead. */
export function objectsByOrigin(tracer: Tracer, scene: Object3D): Map<string, Object3D[]> {
  const found = new Map<string, Object3D[]>();
  scene.traverse((object) => {
    for (const key of [originKeyOf(tracer, object), keyOf(tracer, object, ({ line }) => line)])
      if (key !== undefined && !found.get(key)?.push(object)) found.set(key, [object]);
  });
  return found;
}
