import type { Object3D } from 'three';
import { signal } from '../scene/revision.js';
import type { Target } from '../scene/targets/target.js';

/** A selection is checked for things that have gone at this many a frame. */
const CHECKS_PER_FRAME = 100;

/** No targets. */
export const NONE: readonly Target[] = [];

/** The selected targets, in the order that they were chosen. */
export class Selection {
  /** What a click would select, in the view or in the outliner. */
  hovered: readonly Target[] = NONE;
  private readonly list = signal<readonly Target[]>([]);
  private members = new Set<Target>();
  private cursor = 0;

  /** `changing` is called before each change, while `targets` is still the old selection. */
  constructor(private readonly changing: () => void) {}

  /** The same array until the selection changes. */
  get targets(): readonly Target[] {
    return this.list.value;
  }

  /** The one chosen last, whose axes local space follows. */
  get primary(): Target | undefined {
    return this.targets[this.targets.length - 1];
  }

  has(target: Target): boolean {
    return this.members.has(target);
  }

  set(targets: Iterable<Target>): void {
    const members = new Set(targets);
    const next = [...members];
    if (next.length === this.targets.length && next.every((target, index) => target === this.targets[index])) return;
    this.changing();
    this.members = members;
    this.list.value = next;
  }

  /** Adds some targets, or takes them away if all of them are selected. */
  toggle(targets: readonly Target[]): void {
    const others = this.targets.filter((other) => !targets.includes(other));
    this.set(targets.every((target) => this.has(target)) ? others : [...others, ...targets]);
  }

  /** Deselects things that have been deleted, or that the game has removed. */
  prune(): void {
    const { targets } = this;
    for (let left = Math.min(targets.length, CHECKS_PER_FRAME); left > 0; left--) {
      this.cursor = (this.cursor + 1) % targets.length;
      if (!targets[this.cursor]!.exists) return this.set(targets.filter(exists));
    }
  }
}

/** Those of some targets that lie under none of the others, so that a child of a moved parent moves once. */
export function topmost(targets: readonly Target[]): Target[] {
  const objects = new Set<Object3D | undefined>();
  for (const { object, instance } of targets) if (instance === undefined) objects.add(object);
  return targets.filter(({ object, instance }) => {
    let above = instance === undefined ? object?.parent : object;
    while (above && !objects.has(above)) above = above.parent;
    return !above;
  });
}

function exists(target: Target): boolean {
  return target.exists;
}
