import type { Object3D } from 'three';
import { Revision } from '../revision.js';

/** What the sweep reads of each object. */
type Seen = Object3D & { isLight?: boolean; isCamera?: boolean; isPoints?: boolean };

/** Walks a scene a few objects in each frame, so that following it costs the same whatever its size. */
export class Sweep {
  /** The lights, cameras and particles of the last whole walk. */
  needingMarkers: Object3D[] = [];
  /** How many objects that walk met. */
  count = 0;
  /** Changes after each walk that met other objects than the one before. */
  readonly revision = new Revision();
  private found: Object3D[] = [];
  private foundCount = 0;
  private readonly parents: (Object3D | undefined)[] = [];
  private readonly cursors: number[] = [];
  private depth = -1;
  private met = 0;
  private hash = 0;
  private lastHash = 0;

  /** Walks the whole scene now. */
  redo(scene: Object3D): void {
    this.depth = -1;
    this.step(scene, Infinity);
  }

  /** Goes on for at most `budget` objects, or to the end of the walk. */
  step(scene: Object3D, budget: number): void {
    const { parents, cursors } = this;
    if (this.depth < 0 || parents[0] !== scene) {
      parents[0] = scene;
      this.depth = cursors[0] = this.met = this.hash = this.foundCount = 0;
    }
    while (this.depth >= 0) {
      if (budget-- <= 0) return;
      const object: Seen | undefined = parents[this.depth]!.children[cursors[this.depth]!++];
      if (!object) {
        parents[this.depth--] = undefined;
        continue;
      }
      this.met++;
      this.hash = (this.hash * 31 + object.id) & 0xffffff;
      if (object.isLight ?? object.isCamera ?? object.isPoints) this.found[this.foundCount++] = object;
      if (object.children.length > 0) {
        parents[++this.depth] = object;
        cursors[this.depth] = 0;
      }
    }
    const { found } = this;
    if (found.length !== this.foundCount) found.length = this.foundCount;
    this.found = this.needingMarkers;
    this.needingMarkers = found;
    if (this.hash !== this.lastHash || this.met !== this.count) this.revision.bump();
    this.lastHash = this.hash;
    this.count = this.met;
  }
}
