import type { TokenValue } from './tokens.js';

/** One edit of a source file, on the text that was instrumented. It holds no text that could be written. */
export interface SourceEdit {
  /**
   * `set` gives a token another value. `offset` adds a number to an expression. `copy` and `remove` work on the
   * statement, table row or JSX element that the span belongs to. `assign` sets an axis of the object that a statement
   * names, in a new statement after it, or of a JSX element, in a new prop.
   */
  readonly op: 'set' | 'offset' | 'copy' | 'remove' | 'assign';
  readonly start: number;
  readonly end: number;
  /** The text that the page expects in the span. */
  readonly token: string;
  readonly value?: TokenValue | undefined;
  /** The axis that an `assign` sets, from `position.x` to `scale.z`. */
  readonly axis?: string | undefined;
  /** The name of the copy that a `copy` makes. Copies named `a.0`, `a.1` and so on are made together, and stay so. */
  readonly id?: string | undefined;
  /** The name of the copy that this edit is made in, instead of the original. */
  readonly copy?: string | undefined;
}

/** What names an edit, whatever its value. */
export function keyOf({ op, start, end, axis, id, copy }: Omit<SourceEdit, 'token'>): string {
  return `${copy ?? ''}:${op}:${start}:${end}:${id ?? axis ?? ''}`;
}
