import type { Object3D } from 'three';
import { chainOf } from '../../../src/source/solve/origins.js';
import type { Tracer } from '../../../src/source/types.js';

/** The calls that made an object, as text that outlasts an export: that moves code within its line, and seldom lines. */
export function originKeyOf(tracer: Tracer, object: Object3D): string | undefined {
  const steps = chainOf(tracer.originOf(object)?.step);
  const parts = steps.map(({ file, construct, index, row }) =>
    [file.path, construct?.line, construct?.callee, index, row?.line].join(':'),
  );
  return steps.length > 0 ? parts.join(' ') : undefined;
}

/** The objects of a scene by `originKeyOf`, in the scene's order. */
export function objectsByOrigin(tracer: Tracer, scene: Object3D): Map<string, Object3D[]> {
  const found = new Map<string, Object3D[]>();
  scene.traverse((object) => {
    const key = originKeyOf(tracer, object);
    if (key !== undefined && !found.get(key)?.push(object)) found.set(key, [object]);
  });
  return found;
}
