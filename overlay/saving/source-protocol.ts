// What the page and the endpoint say to each other about the game's own code. Each request is named `source/…`.
import type { SourceEdit } from '../../src/source/text/edits.js';
import type { TokenValue } from '../../src/source/text/tokens.js';

/** Names a text that was instrumented. */
export interface VersionName {
  /** From the project's root, with forward slashes. */
  readonly path: string;
  readonly hash: string;
}

/** The answer to `source/read` for one version: its text, or why the page cannot edit it. */
export type SourceText = { readonly text: string } | { readonly error: string };

/** An edit as the page asks for it. */
export interface WantedEdit extends SourceEdit {
  /** The `guess` of a clash that the user has decided in favour of this edit. */
  readonly accept?: string | undefined;
}

/** The edits of one version of a file. Both lists start from the text that was instrumented. */
export interface VersionEdits {
  readonly hash: string;
  /** The version's text, for a server that no longer has it. It serves to find places, and none of it is written. */
  readonly text?: string | undefined;
  /** The edits that the file on disk holds already. */
  readonly saved: readonly SourceEdit[];
  /** The edits that it is to hold. */
  readonly wanted: readonly WantedEdit[];
}

/** One source file's part of a `save`, and the request `source/plan`. */
export interface SourceFileEdits {
  readonly path: string;
  readonly isSource: true;
  /** The hash of the text that the page takes to be on disk. */
  readonly disk: string;
  /** Oldest first. */
  readonly versions: readonly VersionEdits[];
}

/** Why an edit cannot be written without asking. */
export interface SourceClash {
  readonly why: string;
  /** The value that the token now has on disk, if that is all that is in the way. */
  readonly theirs?: TokenValue | undefined;
  /** Names the place that the edit most likely belongs in, if there is one. */
  readonly guess?: string | undefined;
}

/** What saving would do with one edit. */
export interface EditPlan {
  /** Its line on disk, from 1, and that line's code before and after. */
  readonly line?: number | undefined;
  readonly before?: string | undefined;
  readonly after?: string | undefined;
  /** True if the file holds the edit already. */
  readonly isDone?: boolean | undefined;
  readonly clash?: SourceClash | undefined;
  /** The same edit on the text that is now on disk, if that is another than the version's. */
  readonly moved?: readonly SourceEdit[] | undefined;
}

/** The answer to `source/plan`. */
export interface SourcePlan {
  readonly disk: string;
  /** For each version, the plans of the edits that wait, by key. Null asks for the version's text. */
  readonly versions: readonly (Readonly<Record<string, EditPlan>> | null)[];
  /** The values that the disk has for literals of the last version, if it differs from that in nothing else. */
  readonly literals?: readonly SourceEdit[] | undefined;
}

/** One question of `source/units`: whether the statement, table row or JSX element around a span may be copied or removed. */
export interface UnitQuestion extends VersionName {
  readonly start: number;
  readonly end: number;
  /** Says that the span is instead a function or a loop that such a unit runs, which may hand out what it makes. */
  readonly isMaker?: boolean;
}

/** A statement, table row or JSX element, in the answer to `source/units`. */
export interface SourceUnit {
  readonly start: number;
  readonly end: number;
  readonly whyNotCopied?: string | undefined;
  readonly whyNotRemoved?: string | undefined;
}
