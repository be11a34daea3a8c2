import { Plane, Vector3 } from 'three';
import type { Workspace } from './workspace.js';

/** The cosines of the angles to an axis within which a camera looks squarely, or roughly, along it. */
const SQUARELY = 0.999;
const ROUGHLY = 0.9;
/** Fewer things than this can share a plane by chance. */
const ENOUGH = 3;

/**
 * The upright plane in which a side-on game is played, if the camera faces one. A map shows that by having all its
 * things in one, and an orthographic camera by looking along X or Z, from where no depth can be seen or pointed at.
 */
export function sidePlane({ projection, keeper, places, selection }: Workspace): Plane | undefined {
  const { forward, isPerspective } = projection;
  const axis = Math.abs(forward.x) > Math.abs(forward.z) ? 'x' : 'z';
  const facing = Math.abs(forward[axis]);
  if (facing < ROUGHLY) return undefined;
  const planeAt = (depth: number): Plane => new Plane(new Vector3(+(axis === 'x'), 0, +(axis === 'z')), -depth);
  const placed = keeper.targets.filter((target) => target.exists && target.placement);
  const [first, at] = [placed[0] && places.origin(placed[0], new Vector3()), new Vector3()];
  const isFlat = first && placed.every((target) => Math.abs(places.origin(target, at)[axis] - first[axis]) < 1e-6);
  if (!isPerspective && facing > SQUARELY) {
    const { primary } = selection;
    return planeAt(isFlat ? first[axis] : primary?.placement ? places.origin(primary, at)[axis] : 0);
  }
  const rises = isFlat && placed.length >= ENOUGH && placed.some((target) => places.origin(target, at).y !== first.y);
  return rises ? planeAt(first[axis]) : undefined;
}
