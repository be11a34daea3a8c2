import { type Change, History, type Transaction } from '../../src/world/history.js';
import type { Fields, FieldValue } from '../../src/world/types.js';
import { EXISTS, same } from '../../src/world/values.js';
import type { Target } from '../scene/targets/target.js';

/** Who hears of edits. */
export interface EditListener {
  /** A field is about to be set. */
  writing(target: Target, field: string): void;
  /** A change has been committed, undone or redone. */
  kept(target: Target, change: Change, isUndo: boolean): void;
  /** A target has refused a value. */
  refused(target: Target, error: unknown): void;
}

interface Touch {
  readonly target: Target;
  readonly field: string;
  readonly before: FieldValue | undefined;
}

/** The one route that every edit takes: from a gesture to the live thing, the history and the keeper. */
export class Edits {
  readonly history = new History((change, isUndo) => this.replay(change, isUndo));
  /** Rises whenever a gesture ends or the history is walked. */
  revision = 0;
  /** What the open gesture belongs to, if one is open. */
  owner: object | undefined;
  private label = '';
  private touches: Touch[] = [];
  private touched = new Map<string, Set<Target>>();
  private readonly targets = new Map<string, Target>();
  /** What a transaction changed lives for as long as the history holds the transaction, and no longer. */
  private readonly subjects = new WeakMap<Transaction, readonly Target[]>();

  constructor(private readonly listener: EditListener) {}

  /** Opens a gesture, unless this owner's is open already. Another's is committed first. */
  begin(label: string, owner: object): void {
    if (this.owner === owner) return;
    this.commit();
    this.owner = owner;
    this.label = label;
  }

  /** Notes a field's value before the gesture changes it by other means than `set`. */
  watch(target: Target, field: string): void {
    let touched = this.touched.get(field);
    if (!touched) this.touched.set(field, (touched = new Set()));
    if (touched.has(target)) return;
    touched.add(target);
    this.touches.push({ target, field, before: field === EXISTS ? Boolean(target.get(field)) : target.get(field) });
  }

  /** Sets a field within the open gesture. False if the target refuses the value. */
  set(target: Target, field: string, value: FieldValue | undefined): boolean {
    this.watch(target, field);
    return this.write(target, field, value);
  }

  setAll(target: Target, fields: Fields): void {
    for (const field in fields) this.set(target, field, fields[field]);
  }

  /** Ends the gesture as one undo step, or as none if it changed nothing. */
  commit(): void {
    if (!this.owner) return;
    const made = this.close().flatMap(({ target, field, before }) => {
      const after = field === EXISTS ? Boolean(target.get(field)) : target.get(field);
      return same(before, after) ? [] : { target, field, before, after };
    });
    this.add(this.label, made);
  }

  /** Ends the gesture by putting back all that it changed. */
  cancel(): void {
    for (const { target, field, before } of this.close().reverse()) this.write(target, field, before);
  }

  /** Makes a whole gesture at once. If it throws, nothing is changed. */
  run(label: string, edit: () => void): void {
    this.begin(label, edit);
    try {
      edit();
    } catch (error) {
      this.cancel();
      throw error;
    }
    this.commit();
  }

  /** Adds changes that have already happened as one undo step. */
  add(label: string, made: readonly (Touch & Pick<Change, 'after'>)[]): void {
    const changes = made.map(({ target, field, before, after }) => ({ target: target.key, field, before, after }));
    const transaction = { label, changes };
    this.subjects.set(transaction, [...new Set(made.map(({ target }) => target))]);
    this.history.push(transaction);
    this.revision++;
    made.forEach(({ target }, index) => this.listener.kept(target, changes[index]!, false));
  }

  /** Undoes or redoes until so many steps are done. Gives the things that the last of those steps changed. */
  goTo(position: number): readonly Target[] {
    const { history } = this;
    let subjects: readonly Target[] = [];
    while (history.position !== position) {
      const isBack = position < history.position;
      const transaction = history.transactions[history.position - (isBack ? 1 : 0)];
      if (!transaction) break;
      subjects = this.subjects.get(transaction) ?? [];
      for (const target of subjects) this.targets.set(target.key, target);
      if (isBack) history.undo();
      else history.redo();
      this.targets.clear();
      this.revision++;
    }
    return subjects;
  }

  private close(): Touch[] {
    const { touches } = this;
    this.touches = [];
    this.touched = new Map();
    this.owner = undefined;
    this.revision++;
    return touches;
  }

  private replay(change: Change, isUndo: boolean): void {
    const target = this.targets.get(change.target);
    if (target && this.write(target, change.field, change.after)) this.listener.kept(target, change, isUndo);
  }

  private write(target: Target, field: string, value: FieldValue | undefined): boolean {
    try {
      this.listener.writing(target, field);
      target.set(field, value);
      return true;
    } catch (error) {
      this.listener.refused(target, error);
      return false;
    }
  }
}
