import { History } from '../../src/world/history.js';
import type { Fields } from '../../src/world/types.js';
import { EXISTS, same, type Maybe } from '../../src/world/values.js';
import type { Edit } from '../saving/store.js';
import type { Stores, UnkeptEdit } from '../saving/stores.js';
import { Revision } from '../scene/revision.js';
import type { Target } from '../scene/targets/target.js';

/** Who hears of edits. */
export interface EditListener {
  /** A field is about to be set. */
  writing(target: Target, field: string): void;
  /** A value was refused, and nothing changed. */
  refused(target: Target, error: unknown): void;
  /** An edit shows in the game, and no store keeps it. */
  unkept(edit: UnkeptEdit): void;
}

/** The one route that every edit takes: from a gesture to the game, the history and the stores. */
export class Edits {
  readonly history = new History<Target>();
  /** Changes whenever a gesture ends or the history is walked. */
  readonly revision = new Revision();
  /** What the open gesture belongs to, if one is open. */
  owner: object | undefined;
  private label = '';
  /** The fields that the open gesture has touched, in order, with their values at its start. */
  private touched: Omit<Edit, 'after'>[] = [];
  private befores = new Map<string, Map<Target, Maybe>>();

  constructor(
    private readonly stores: Pick<Stores, 'apply' | 'keep'>,
    private readonly listener: EditListener,
  ) {}

  /** Opens a gesture, unless this owner's is open already. Another's is committed first. */
  begin(label: string, owner: object): void {
    if (this.owner === owner) return;
    this.commit();
    this.owner = owner;
    this.label = label;
  }

  /** Notes a field's value before the gesture changes it by other means than `set`. Gives its value at the start. */
  watch(target: Target, field: string): Maybe {
    let befores = this.befores.get(field);
    if (!befores) this.befores.set(field, (befores = new Map()));
    if (befores.has(target)) return befores.get(target);
    const before = valueOf(target, field);
    befores.set(target, before);
    this.touched.push({ target, field, before });
    return before;
  }

  /** Sets a field within the open gesture. False if the value is refused. */
  set(target: Target, field: string, after: Maybe): boolean {
    return this.apply({ target, field, before: this.watch(target, field), after });
  }

  setAll(target: Target, fields: Fields): void {
    for (const field in fields) this.set(target, field, fields[field]);
  }

  /** Ends the gesture as one undo step, or as none if it changed nothing. */
  commit(): void {
    if (!this.owner) return;
    const edits = this.close().map(({ target, field, before }) => ({
      target,
      field,
      before,
      after: valueOf(target, field),
    }));
    this.add(
      this.label,
      edits.filter(({ before, after }) => !same(before, after)),
    );
  }

  /** Ends the gesture by putting back all that it changed. */
  cancel(): void {
    for (const touch of this.close().reverse()) this.apply({ ...touch, after: touch.before });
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

  /** Adds edits that the game already shows as one undo step. */
  add(label: string, edits: readonly Edit[]): void {
    this.history.push({ label, edits });
    this.keep(edits);
  }

  /** Undoes or redoes until so many steps are done. Gives the things that the last of those steps changed. */
  goTo(position: number): readonly Target[] {
    const { history } = this;
    let last: readonly Edit[] = [];
    while (history.position !== position) {
      const isUndo = position < history.position;
      const edits = isUndo ? history.undo() : history.redo();
      if (!edits) break;
      this.keep(edits.filter((edit) => this.apply(edit)));
      last = isUndo ? edits.toReversed() : edits;
    }
    return [...new Set(last.map(({ target }) => target))];
  }

  private close(): Omit<Edit, 'after'>[] {
    const { touched } = this;
    this.touched = [];
    this.befores = new Map();
    this.owner = undefined;
    this.revision.bump();
    return touched;
  }

  private apply(edit: Edit): boolean {
    try {
      this.listener.writing(edit.target, edit.field);
      this.stores.apply(edit);
      return true;
    } catch (error) {
      this.listener.refused(edit.target, error);
      return false;
    }
  }

  private keep(edits: readonly Edit[]): void {
    if (edits.length > 0) for (const edit of this.stores.keep(edits)) this.listener.unkept(edit);
    this.revision.bump();
  }
}

/** Names some targets in the history: one by its label, more by their number. */
export function nameOf(targets: readonly Target[]): string {
  return targets.length === 1 ? targets[0]!.label : `${targets.length.toLocaleString('en')} things`;
}

function valueOf(target: Target, field: string): Maybe {
  return field === EXISTS ? Boolean(target.get(field)) : target.get(field);
}
