import { type Object3D, Ray } from 'three';
import { isSeenFromInside } from '../scene/picking/bounds.js';
import type { Cast } from '../scene/picking/raycast.js';
import type { Target } from '../scene/targets/target.js';
import type { Workspace } from './workspace.js';

/** Finds the ground under things that are being moved, which are no ground themselves. */
export class Ground {
  private readonly cast: Cast;

  constructor(
    private readonly work: Workspace,
    moved: readonly Target[],
  ) {
    const { targets, view, options } = work;
    const skipped = new Set(moved.map(({ object, instance }) => (instance === undefined ? object : undefined)));
    const members = new Set(moved);
    this.cast = {
      ray: new Ray(),
      camera: view.camera,
      accepts(object, instance) {
        if (instance !== undefined) return !members.has(targets.of(object, instance));
        // With the ground given, what clicks pass through is grass or sky. Without, it may be the ground itself.
        if (options.groundHeight && !work.isPickable(object)) return false;
        for (let above: Object3D | null = object; above; above = above.parent) if (skipped.has(above)) return false;
        return !isSeenFromInside(object);
      },
    };
  }

  /** The height of the ground: the game's answer, or the first surface under `y`, or else the first above it. */
  heightAt(x: number, y: number, z: number): number | undefined {
    const { groundHeight } = this.work.options;
    const height = groundHeight ? groundHeight(x, z) : (this.surface(x, y, z, -1) ?? this.surface(x, y, z, 1));
    return Number.isFinite(height) ? height : undefined;
  }

  /** What something that falls from a point lands on: a mesh or the game's ground, whichever is higher. */
  landingAt(x: number, y: number, z: number): number | undefined {
    const below = this.surface(x, y, z, -1);
    const ground = below === undefined || this.work.options.groundHeight ? this.heightAt(x, y, z) : undefined;
    if (below === undefined || ground === undefined) return below ?? ground;
    return ground > y ? below : Math.max(below, ground);
  }

  private surface(x: number, y: number, z: number, sign: number): number | undefined {
    const { ray } = this.cast;
    ray.origin.set(x, y, z);
    ray.direction.set(0, sign, 0);
    const [hit] = this.work.rays.cast(this.work.view.scene, this.cast);
    return hit && y + sign * hit.distance;
  }
}
