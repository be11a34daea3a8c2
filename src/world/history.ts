import type { Maybe } from './values.js';

/** One field of one thing, before and after. A field that is absent is `undefined`. */
export interface Edit<Target> {
  readonly target: Target;
  readonly field: string;
  readonly before: Maybe;
  readonly after: Maybe;
  /** The edit that this one takes back, if it comes from an undo. */
  readonly undoes?: Edit<Target>;
}

/** All that one gesture changed, in the order that it happened. */
export interface UndoStep<Target> {
  readonly label: string;
  readonly edits: readonly Edit<Target>[];
}

/** The list of undo steps. It says which edits to make, and leaves making them to its owner. */
export class History<Target> {
  private readonly list: UndoStep<Target>[] = [];
  private applied = 0;

  /** Beyond `limit` steps, the oldest are forgotten. */
  constructor(private readonly limit = 1000) {}

  /** Oldest first. Those from `position` on have been undone. */
  get steps(): readonly UndoStep<Target>[] {
    return this.list;
  }

  get position(): number {
    return this.applied;
  }

  /** Adds a step that has already happened, and drops any undone ones. One with no edits is ignored. */
  push(step: UndoStep<Target>): void {
    if (step.edits.length === 0) return;
    this.list.length = this.applied;
    this.list.push(step);
    if (this.list.length > this.limit) this.list.shift();
    this.applied = this.list.length;
  }

  /** Steps back, and gives the edits that take the last step back, if there is one. */
  undo(): readonly Edit<Target>[] | undefined {
    if (this.applied === 0) return undefined;
    const { edits } = this.list[--this.applied]!;
    return edits.toReversed().map((edit) => ({ ...edit, before: edit.after, after: edit.before, undoes: edit }));
  }

  /** Steps forward, and gives the edits of the last undone step, if there is one. */
  redo(): readonly Edit<Target>[] | undefined {
    return this.applied < this.list.length ? this.list[this.applied++]!.edits : undefined;
  }
}
