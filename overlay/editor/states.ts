import type { Object3D } from 'three';
import { Revision } from '../scene/revision.js';
import type { Target } from '../scene/targets/target.js';

/** Which targets are locked, hidden or follow the ground. These are not edits, and reach none of the game's files. */
export class States {
  private readonly revision = new Revision();
  /** Each locked target, by its object if it stands for a whole one. */
  private readonly locked = new Map<Target | Object3D, Target>();
  private readonly following = new WeakSet<Target>();
  /** Each hidden target, and whether it was the editor that made its object invisible. */
  private readonly hidden = new Map<Target, boolean>();

  get anyHidden(): boolean {
    this.track();
    return this.hidden.size > 0;
  }

  get allLocked(): Iterable<Target> {
    return this.locked.values();
  }

  /** Makes the cache that is being computed depend on all locks and all that is hidden. */
  track(): number {
    return this.revision.track();
  }

  /** Whether it cannot be clicked or moved in the view, by its own lock or that of something above it. */
  isLocked(target: Target): boolean {
    this.track();
    let above: Object3D | null | undefined = target.object;
    while (above && !this.locked.has(above)) above = above.parent;
    return Boolean(above) || this.locked.has(target);
  }

  setLocked(target: Target, isLocked: boolean): void {
    const key = (target.instance === undefined && target.object) || target;
    // An entity may have been bound to another object since it was locked.
    if (!isLocked && !this.locked.has(key))
      for (const [old, each] of this.locked) if (each === target) this.locked.delete(old);
    if (isLocked) this.locked.set(key, target);
    else this.locked.delete(key);
    this.revision.bump();
  }

  /** Whether it keeps its height when dragged. If not, it follows the ground. */
  isYLocked(target: Target): boolean {
    this.track();
    return !this.following.has(target);
  }

  setYLocked(target: Target, isLocked: boolean): void {
    if (isLocked === this.isYLocked(target)) return;
    if (isLocked) this.following.delete(target);
    else this.following.add(target);
    this.revision.bump();
  }

  isHidden(target: Target): boolean {
    this.track();
    return this.hidden.has(target);
  }

  /** A map's settings have nothing to hide, and the map store alone may write the matrix of an instance that is bound. */
  canHide(target: Target): boolean {
    return (target.instance === undefined || target.setHidden !== undefined) && target.placement !== undefined;
  }

  setHidden(target: Target, isHidden: boolean): void {
    if (isHidden === this.isHidden(target) || !this.canHide(target)) return;
    this.show(target, !isHidden);
    if (!isHidden) this.hidden.delete(target);
    this.revision.bump();
  }

  unhideAll(): void {
    for (const target of this.hidden.keys()) this.setHidden(target, false);
  }

  /** Gives hidden objects back to the game while the overlay is closed, and takes them again when it opens. */
  showHidden(areShown: boolean): void {
    for (const target of this.hidden.keys()) this.show(target, areShown);
  }

  private show(target: Target, isShown: boolean): void {
    const { object } = target;
    const isOurs = this.hidden.get(target) ?? false;
    this.hidden.set(target, !isShown && (isOurs || object?.visible === true));
    if (target.setHidden) target.setHidden(!isShown);
    else if (object && (isOurs || !isShown)) object.visible = isShown;
  }
}
