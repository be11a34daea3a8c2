import { type Object3D, Ray } from 'three';
import type { GameView } from '../scene/game-view.js';
import { isSeenFromInside } from '../scene/picking/bounds.js';
import type { Cast, Rays } from '../scene/picking/raycast.js';
import type { Target } from '../scene/targets/target.js';
import type { Targets } from '../scene/targets/targets.js';
import type { Pickable } from './pickable.js';
import type { EditorOptions } from './types.js';

/** Finds heights for things that are being moved, which do not count as ground themselves. */
export interface GroundProbe {
  /** The height of the ground: the game's answer, or the first surface under `y`, or else the first above it. */
  heightAt(x: number, y: number, z: number): number | undefined;
  /** What something that falls from a point lands on: a mesh or the game's ground, whichever is higher. */
  landingAt(x: number, y: number, z: number): number | undefined;
}

/** The game's ground: what its `groundHeight` option says, or else the surfaces in its scene. */
export class Ground {
  constructor(
    private readonly view: Pick<GameView, 'scene' | 'camera'>,
    private readonly rays: Rays,
    private readonly targets: Targets,
    private readonly pickable: Pickable,
    readonly givenHeight: EditorOptions['groundHeight'],
  ) {}

  /** The ground under some things. */
  under(moved: readonly Target[]): GroundProbe {
    const { givenHeight, rays, view } = this;
    const cast = this.castPast(moved);
    const surface = (x: number, y: number, z: number, sign: number): number | undefined => {
      cast.ray.origin.set(x, y, z);
      cast.ray.direction.set(0, sign, 0);
      const [hit] = rays.cast(view.scene, cast);
      return hit && y + sign * hit.distance;
    };
    const heightAt: GroundProbe['heightAt'] = (x, y, z) => {
      const height = givenHeight ? givenHeight(x, z) : (surface(x, y, z, -1) ?? surface(x, y, z, 1));
      return Number.isFinite(height) ? height : undefined;
    };
    const landingAt: GroundProbe['landingAt'] = (x, y, z) => {
      const below = surface(x, y, z, -1);
      const ground = below === undefined || givenHeight ? heightAt(x, y, z) : undefined;
      if (below === undefined || ground === undefined) return below ?? ground;
      return ground > y ? below : Math.max(below, ground);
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
