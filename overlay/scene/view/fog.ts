import type { Fog, FogExp2, Object3D, Scene } from 'three';

/** Both kinds of fog hide about a fifth of a surface this far in: by share of the range, or by density × distance. */
const CLEAR_SHARE = 0.3;
const CLEAR_OPTICAL_DEPTH = 0.5;

/**
 * Thins a scene's fog until things can be seen `distance` away, and returns the function that puts it back, if it had
 * to change. The fog is scaled and not removed, since removing it would recompile every material.
 */
export function thinFog(scene: Object3D, distance: number): (() => void) | undefined {
  const fog = (scene as Partial<Scene>).fog as Fog | FogExp2 | null | undefined;
  if (!fog || distance <= 0) return undefined;
  if ('density' in fog) {
    const { density } = fog;
    if (density * distance <= CLEAR_OPTICAL_DEPTH) return undefined;
    fog.density = CLEAR_OPTICAL_DEPTH / distance;
    return () => void (fog.density = density);
  }
  const { near, far } = fog;
  const start = Math.max(0, near);
  const scale = distance / (start + (far - start) * CLEAR_SHARE);
  if (!(scale > 1 && scale < Infinity)) return undefined;
  fog.near = start * scale;
  fog.far = far * scale;
  return () => void Object.assign(fog, { near, far });
}
