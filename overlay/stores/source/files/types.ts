import type { SourceEdit } from '../../../../src/source/text/edits.js';
import type { TokenValue } from '../../../../src/source/text/tokens.js';
import type { VersionName } from '../../../saving/source-protocol.js';
import type { Place } from './version.js';

/** A stretch of a text that was instrumented. With `copy`, it is that stretch in the copy of that name. */
export interface SourceSpan extends VersionName, Place {}

/** An edit that the game does not show yet, since it came from no gesture. */
export interface SourceChange {
  readonly op: SourceEdit['op'];
  readonly span: SourceSpan;
  /** A value or an offset, and true for a copy or a removal. Undefined says that all is as in the code again. */
  readonly value: TokenValue | undefined;
  /** The name of the copy that a `copy` makes. */
  readonly id?: string | undefined;
  /** The axis that an `assign` sets. */
  readonly axis?: string | undefined;
}

/** What the source files need of whatever keeps the running game in step with them. */
export interface SourceListener {
  /** Hears of an edit that was reverted, restored from a journal, or moved to a version that a hot update brought. */
  changed(change: SourceChange): void;
  /** Is given the literals that were changed in a text editor. It applies all and says true, or none. */
  applyLive(changes: readonly { readonly span: SourceSpan; readonly value: TokenValue }[]): boolean;
}
