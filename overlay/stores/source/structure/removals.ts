import type { Object3D } from 'three';
import type { Span } from '../../../../src/source/types.js';
import { EXISTS } from '../../../../src/world/values.js';
import { isWithin } from '../../../scene/flags.js';
import type { Target } from '../../../scene/targets/target.js';
import type { Planner } from '../planner.js';
import { spanOf } from '../sites.js';
import type { CopyContext } from './code-copy.js';
import { MadeBy, treeOf } from './made-by.js';

/** A unit that is removed, or was, with the objects that it makes. */
export interface Removal {
  readonly unit: Span;
  readonly twins: readonly Span[];
  readonly roots: readonly Target[];
}

/** The units that this page has removed from the code, or whose removal a journal has restored. */
export class Removals {
  readonly #byPlace = new Map<string, Removal>();

  constructor(private readonly context: CopyContext) {}

  /** Removes a unit and its twins from the code, or takes that back. */
  set(removal: Removal, isRemoved: boolean): void {
    const { unit, twins, roots } = removal;
    const { label } = roots[0]!;
    this.#byPlace.set(keyOf(unit), removal);
    for (const span of [unit, ...twins]) {
      this.context.sites.source.setRemoved(spanOf(span), isRemoved, span === unit ? label : `Collider of ${label}`);
    }
  }

  /** Whether an object is gone because its code is. */
  has(object: Object3D): boolean {
    return [...this.#byPlace.values()].some(
      ({ unit, roots }) =>
        this.context.sites.source.isRemoved(spanOf(unit)) && roots.some((root) => isWithin(object, root.object!)),
    );
  }

  /** Makes a unit's objects and twins come or go with it, after a change that came from no gesture. Gives the objects. */
  follow(unit: Span, isRemoved: boolean, planner: Planner): Object3D[] {
    const removal = this.#byPlace.get(keyOf(unit)) ?? { unit, twins: [], roots: this.#rootsOf(unit, planner) };
    if (removal.roots.length > 0) this.set(removal, isRemoved);
    for (const root of removal.roots) if (root.get(EXISTS) === isRemoved) root.set!(EXISTS, !isRemoved);
    this.context.view.invalidate();
    return removal.roots.map(({ object }) => object!);
  }

  #rootsOf(unit: Span, planner: Planner): Target[] {
    const made = new MadeBy(this.context.tracer, treeOf(this.context.view.scene)).within(unit);
    return made.filter(({ parent }) => !made.includes(parent!)).map((object) => planner.targetFor(object));
  }
}

function keyOf({ file, start }: Span): string {
  return `${file.path} ${file.hash} ${start}`;
}
