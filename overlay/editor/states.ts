import type { Object3D } from 'three';
import type { Target } from '../scene/targets/target.js';

/** What the editor notes about targets for its own use. None of it is an edit, and none of it reaches a file. */
export class States {
  /** Rises at each change. */
  revision = 0;
  private readonly locked = new WeakSet<Target | Object3D>();
  private readonly following = new WeakSet<Target>();
  /** Each hidden target, and whether it was the editor that made its object invisible. */
  private readonly hidden = new Map<Target, boolean>();

  get anyHidden(): boolean {
    return this.hidden.size > 0;
  }

  /** Whether it cannot be clicked or moved in the view, by its own lock or that of something above it. */
  isLocked(target: Target): boolean {
    let above: Object3D | null | undefined = target.object;
    while (above && !this.locked.has(above)) above = above.parent;
    return Boolean(above) || this.locked.has(target);
  }

  setLocked(target: Target, isLocked: boolean): void {
    const key = (target.instance === undefined && target.object) || target;
    if (isLocked) this.locked.add(key);
    else this.locked.delete(key);
    this.revision++;
  }

  /** Whether it keeps its height when dragged. If not, it follows the ground. */
  isYLocked(target: Target): boolean {
    return !this.following.has(target);
  }

  setYLocked(target: Target, isLocked: boolean): void {
    if (isLocked === this.isYLocked(target)) return;
    if (isLocked) this.following.delete(target);
    else this.following.add(target);
    this.revision++;
  }

  isHidden(target: Target): boolean {
    return this.hidden.has(target);
  }

  /** An instance cannot be hidden without changing its matrix, nor a map's settings at all. */
  canHide(target: Target): boolean {
    return target.instance === undefined && target.placement !== undefined;
  }

  setHidden(target: Target, isHidden: boolean): void {
    if (isHidden === this.isHidden(target) || !this.canHide(target)) return;
    this.show(target, !isHidden);
    if (!isHidden) this.hidden.delete(target);
    this.revision++;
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
    if (object && (isOurs || !isShown)) object.visible = isShown;
  }
}
