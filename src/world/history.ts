import type { FieldValue } from './types.js';

/** One field of one target, before and after. A field that is absent is `undefined`. */
export interface Change {
  readonly target: string;
  readonly field: string;
  readonly before: FieldValue | undefined;
  readonly after: FieldValue | undefined;
}

/** All that one gesture changed, in the order that it happened. */
export interface Transaction {
  readonly label: string;
  readonly changes: readonly Change[];
}

/** Undo and redo over transactions. It holds plain data, and leaves making a change to its owner. */
export class History {
  private readonly list: Transaction[] = [];
  private applied = 0;

  /** `apply` sets a field to the change's `after`. Beyond `limit` steps, the oldest are forgotten. */
  constructor(
    private readonly apply: (change: Change, isUndo: boolean) => void,
    private readonly limit = 1000,
  ) {}

  /** Oldest first. Those from `position` on have been undone. */
  get transactions(): readonly Transaction[] {
    return this.list;
  }

  get position(): number {
    return this.applied;
  }

  /** Adds a transaction that has already happened, and drops any undone ones. One with no changes is ignored. */
  push(transaction: Transaction): void {
    if (transaction.changes.length === 0) return;
    this.list.length = this.applied;
    this.list.push(transaction);
    if (this.list.length > this.limit) this.list.shift();
    this.applied = this.list.length;
  }

  /** Takes back the last transaction and gives it, if there is one. */
  undo(): Transaction | undefined {
    const transaction = this.list[this.applied - 1];
    if (!transaction) return undefined;
    this.applied--;
    for (const change of transaction.changes.toReversed()) {
      this.apply({ ...change, before: change.after, after: change.before }, true);
    }
    return transaction;
  }

  /** Makes the last undone transaction again and gives it, if there is one. */
  redo(): Transaction | undefined {
    const transaction = this.list[this.applied];
    if (!transaction) return undefined;
    this.applied++;
    for (const change of transaction.changes) this.apply(change, false);
    return transaction;
  }
}
