import { type Object3D, Ray, type Vector3 } from 'three';
import type { GameView } from '../scene/game-view.js';
import { isSeenFromInside } from '../scene/picking/bounds.js';
import type { Cast, Rays } from '../scene/picking/raycast.js';
import type { Target } from '../scene/targets/target.js';
import type { Targets } from '../scene/targets/targets.js';
import type { Pickable } from './pickable.js';
import type { EditorOptions } from './types.js';
import { levelAxesOf, upAxisOf } from './up-axis.js';

/** Finds heights for things that are being moved, which do not count as ground themselves. Heights are along the up axis. */
export interface GroundProbe {
  /** The height of the ground: the game's answer, or the first surface under the point, or else the first above it. */
  heightAt(point: Vector3): number | undefined;
  /** What something that falls from a point lands on: a mesh or the game's ground, whichever is higher. */
  landingAt(point: Vector3): number | undefined;
}

/** The game's ground: what its `groundHeight` option says, or else the surfaces in its scene. */
export class Ground {
  constructor(
    private readonly view: Pick<GameView, 'scene' | 'camera' | 'up'>,
    private readonly rays: Rays,
    private readonly targets: Targets,
    private readonly pickable: Pickable,
    private readonly givenHeight: EditorOptions['groundHeight'],
  ) {}

  /** What the game's `groundHeight` option says of the ground under a point. */
  givenHeightAt(point: Vector3): number | undefined {
    const { up } = this.view;
    const [first, second] = levelAxesOf(up);
    const coordinate = this.givenHeight?.(point[first], point[second]);
    return Number.isFinite(coordinate) ? coordinate! * up[upAxisOf(up)] : undefined;
  }

  /** The ground under some things. */
  under(moved: readonly Target[]): GroundProbe {
    const { givenHeight, rays, view } = this;
    const { up } = view;
    const cast = this.castPast(moved);
    const surface = (point: Vector3, sign: number): number | undefined => {
      cast.ray.origin.copy(point);
      cast.ray.direction.copy(up).multiplyScalar(sign);
      const [hit] = rays.cast(view.scene, cast);
      return hit && point.dot(up) + sign * hit.distance;
    };
    const heightAt: GroundProbe['heightAt'] = (point) =>
      givenHeight ? this.givenHeightAt(point) : (surface(point, -1) ?? surface(point, 1));
    const landingAt: GroundProbe['landingAt'] = (point) => {
      const below = surface(point, -1);
      const ground = below === undefined || givenHeight ? heightAt(point) : undefined;
      if (below === undefined || ground === undefined) return below ?? ground;
      return ground > point.dot(up) ? below : Math.max(below, ground);
    };
    return { heightAt, landingAt };
  }

  private castPast(moved: readonly Target[]): Cast {
    const { targets, view, pickable, givenHeight } = this;
    const skipped = new Set(moved.map(({ object, instance }) => (instance === undefined ? object : undefined)));
    const members = new Set(moved);
    return {
      ray: new Ray(),
      camera: view.camera,
      accepts(object, instance) {
        if (instance !== undefined) return !members.has(targets.of(object, instance));
        // If the game gives the ground, objects that are not pickable are grass or sky. If not, one may be the ground.
        if (givenHeight && !pickable.has(object)) return false;
        for (let above: Object3D | null = object; above; above = above.parent) if (skipped.has(above)) return false;
        return !isSeenFromInside(object);
      },
    };
  }
}
