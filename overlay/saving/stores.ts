import { same } from '../../src/world/values.js';
import { Revision } from '../scene/revision.js';
import type { Target } from '../scene/targets/target.js';
import { isHome, type Edit, type Home, type Store } from './store.js';

const NO_STORE = 'No file can keep it';

/** Where a field would be kept, if anywhere. */
export interface Route {
  readonly home: Home | undefined;
  /** Why the stores before that one would not keep it. With no home, there is at least one reason. */
  readonly reasons: readonly string[];
}

/** An edit that the game shows and no export will keep. */
export interface UnkeptEdit extends Edit {
  readonly why: string;
}

/** Which store took an edit, and what puts back the entries that later stores dropped for it. */
interface Receipt {
  readonly store: Store;
  readonly restores: readonly (() => void)[];
}

/** The stores in the order that they are asked. Each edit goes to the first that can keep it. */
export class Stores {
  /** Changes whenever an answer of a store, or what waits in one, may have. */
  readonly revision = new Revision();
  /** Resolves once every store can answer, and has been offered the edits that were made before that. */
  readonly ready: Promise<void>;
  private readonly unkeptByTarget = new Map<Target, Map<string, UnkeptEdit>>();
  private readonly receipts = new WeakMap<Edit, Receipt>();
  private early: (readonly Edit[])[] | undefined;

  /** `kept` is called after the stores have been offered some edits. */
  constructor(
    readonly all: readonly Store[],
    private readonly kept: () => void = () => {},
  ) {
    const loading = all.flatMap(({ ready }) => ready ?? []);
    if (loading.length > 0) this.early = [];
    this.ready = Promise.all(loading).then(() => {
      const { early = [] } = this;
      this.early = undefined;
      for (const edits of early) this.keep(edits);
      this.revision.bump();
    });
  }

  get unkept(): UnkeptEdit[] {
    return [...this.unkeptByTarget.values()].flatMap((byField) => [...byField.values()]);
  }

  /** The edit of a field that the game shows and no store keeps, if there is one. */
  unkeptOf(target: Target, field: string): UnkeptEdit | undefined {
    return this.unkeptByTarget.get(target)?.get(field);
  }

  routeOf(target: Target, field: string): Route {
    this.revision.track();
    const reasons: string[] = [];
    for (const store of this.all) {
      const answer = store.homeOf(target, field);
      if (isHome(answer)) return { home: answer, reasons };
      if (answer) reasons.push(answer.whyNot);
      if (answer?.isFinal) break;
    }
    return { home: undefined, reasons: reasons.length > 0 ? reasons : [NO_STORE] };
  }

  /** Has the stores get ready for these to be duplicated or deleted. Gives nothing if they are. */
  prepare(targets: readonly Target[]): Promise<unknown> | undefined {
    const pending = this.all.flatMap((store) => store.prepare?.(targets) ?? []);
    return pending.length > 0 ? Promise.all(pending) : undefined;
  }

  /** Makes an edit in the game. Throws, changing nothing, on a value that is refused. */
  apply(edit: Edit): void {
    for (const store of this.all) if (store.apply?.(edit)) return;
    const { target, field, after } = edit;
    if (!target.set) throw new Error(`${target.label} has no field ${field}`);
    target.set(field, after);
  }

  /** Hands the edits of a finished gesture, undo or redo to the stores. Gives those that none of them keeps. */
  keep(edits: readonly Edit[]): UnkeptEdit[] {
    if (this.early) return (this.early.push(edits), []);
    const reasons = new Map<Edit, string>();
    const taken = new Set<Edit>();
    const settled = new Set<Edit>();
    for (const [index, store] of this.all.entries()) {
      const offered = edits.filter((edit) => !settled.has(edit) && this.mayTake(index, edit));
      if (offered.length === 0) continue;
      for (const [at, answer] of store.keep(offered).entries()) {
        const edit = offered[at]!;
        if (isHome(answer) || answer?.isFinal) settled.add(edit);
        if (isHome(answer)) {
          taken.add(edit);
          this.noteTaken(index, edit);
        } else if (answer) reasons.set(edit, answer.whyNot);
      }
    }
    const unkept = edits.flatMap(
      (edit) => this.noteUnkept(edit, taken.has(edit) ? undefined : (reasons.get(edit) ?? NO_STORE)) ?? [],
    );
    this.revision.bump();
    this.kept();
    return unkept;
  }

  /** Puts the kept value into a property that a panel or a handle shows under a title. */
  restoreValue(title: string, holder: object, key: string, isPanel: boolean): void {
    for (const store of this.all) store.restoreValue?.(title, holder, key, isPanel);
  }

  // An undo goes to the store that took the edit, even if an earlier store could keep the old value.
  private mayTake(index: number, { undoes }: Edit): boolean {
    const receipt = undoes && this.receipts.get(undoes);
    return !receipt || index >= this.all.indexOf(receipt.store);
  }

  // A value has one home, so the later stores drop their entries for it. An undo gives those entries back.
  private noteTaken(index: number, edit: Edit): void {
    const store = this.all[index]!;
    const undone = edit.undoes && this.receipts.get(edit.undoes);
    if (undone?.store === store) return undone.restores.forEach((restore) => restore());
    const restores = this.all.slice(index + 1).flatMap((later) => later.drop?.(edit) ?? []);
    this.receipts.set(edit, { store, restores });
  }

  // A field that is back at the value from before its first unkept edit has nothing to lose.
  private noteUnkept(edit: Edit, why: string | undefined): UnkeptEdit | undefined {
    const { target, field, after } = edit;
    const byField = this.unkeptByTarget.get(target);
    const { before } = byField?.get(field) ?? edit;
    if (why === undefined || same(before, after)) {
      if (byField?.delete(field) && byField.size === 0) this.unkeptByTarget.delete(target);
      return undefined;
    }
    const unkept = { target, field, before, after, why };
    this.unkeptByTarget.set(target, (byField ?? new Map<string, UnkeptEdit>()).set(field, unkept));
    return unkept;
  }
}
