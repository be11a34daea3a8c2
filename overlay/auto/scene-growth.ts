import type { Object3D } from 'three';

/** How many objects may be looked at in a frame, on average. */
const OBJECTS_PER_FRAME = 1000;
/** Applying overrides to a scene takes about this many times as long as looking at its objects. */
const APPLY_COST = 20;
/** With this share of its objects new, a scene has had a level built, and not a shot fired. */
const LEVEL_SHARE = 0.05;

/** Tells when a scene has gained objects. The larger the scene, the more frames it lets pass between answers. */
export class SceneGrowth {
  private readonly known = new WeakSet<Object3D>();
  private count = 0;
  private added = 0;
  private framesToLook = 0;
  private framesToTell = 0;

  constructor(readonly scene: Object3D) {}

  /** Whether objects have come since the last yes. Ask once in a frame, or with `isUrgent` at any time. */
  hasGrown(isUrgent = false): boolean {
    this.framesToTell--;
    if (--this.framesToLook > 0 && !isUrgent) return false;
    this.count = 0;
    this.look(this.scene);
    const { added, count } = this;
    this.framesToLook = count / OBJECTS_PER_FRAME;
    if (added === 0 || (this.framesToTell > 0 && added < count * LEVEL_SHARE && !isUrgent)) return false;
    this.framesToTell = this.framesToLook * APPLY_COST;
    this.added = 0;
    return true;
  }

  private look(object: Object3D): void {
    this.count++;
    if (!this.known.has(object)) {
      this.known.add(object);
      this.added++;
    }
    for (const child of object.children) this.look(child);
  }
}
