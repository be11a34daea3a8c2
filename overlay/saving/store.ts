// What a place that keeps edits must offer. The editor, the Changes panel, the journal and the save know only this.
import type { Edit as EditOf } from '../../src/world/history.js';
import type { Maybe } from '../../src/world/values.js';
import type { Target } from '../scene/targets/target.js';
import type { Shell } from '../shell/types.js';
import type { Host, SavePart } from './hosts/host.js';
import type { FileName } from './protocol.js';

/**
 * One field of one target, before and after. A scene object's field is a property path, such as `'material.color'`.
 * A tuning value's field is the name of its property.
 */
export type Edit = EditOf<Target>;

/** Where a store keeps a field. */
export interface Home {
  /** For people: `level.json`, or `arena.js:38`. */
  readonly where: string;
  /** What else the user should know, such as a part of the field that would go elsewhere. */
  readonly note?: string | undefined;
  /** Shows that place in the user's text editor. */
  open?(): void;
}

/** Why a store cannot keep a field that it would otherwise be the place for. */
export interface Refusal {
  readonly whyNot: string;
  /** True if no later store could keep it either. */
  readonly isFinal?: boolean;
}

/** A store's answer about a field. It gives none about a field that is not its business. */
export type Answer = Home | Refusal | undefined;

/** A warning, with what the user can do about it by the labels of its buttons. */
export interface Notice {
  readonly text: string;
  readonly actions: Readonly<Record<string, () => void>>;
  /** True if it waits to be seen, and does not bring up the Changes panel. */
  readonly isQuiet?: boolean;
}

/** A place that keeps edits, such as the maps or the overrides file. */
export interface Store {
  /** Resolves once it can answer. Edits made before then wait for it. It never rejects. */
  readonly ready?: Promise<unknown>;
  /** Its files. They stay for as long as the page does, so that no waiting edit is dropped. */
  readonly files: readonly StoreFile[];
  /** What its files hold that could not be applied to the game, a sentence each. */
  readonly unapplied?: readonly string[];
  /** What the user should look at, in the Changes panel. */
  readonly notices?: readonly Notice[];
  /** Finds out what it must know before these are duplicated or deleted. Gives nothing if it knows. It never rejects. */
  prepare?(targets: readonly Target[]): Promise<unknown> | undefined;
  /** Says where it would keep an edit of this field, or why it would not. */
  homeOf(target: Target, field: string): Answer;
  /**
   * Makes an edit in the game, in each frame of a gesture, in place of the target's own `set`. False if it leaves
   * this edit to the target. Throws, changing nothing, on a value that it refuses.
   */
  apply?(edit: Edit): boolean;
  /**
   * Is offered the edits of a finished gesture, undo or redo, which the game shows already, and answers for each.
   * For an undo of an edit that it took, it goes back to what it held before that edit.
   */
  keep(edits: readonly Edit[]): readonly Answer[];
  /** Forgets what it holds of a field that an earlier store has taken. Gives what puts that back, for an undo. */
  drop?(edit: Edit): (() => void) | undefined;
  /** The value that the game's code gave a field, if this store has put another in its place. */
  codedValueOf?(target: Target, field: string): { readonly value: Maybe } | undefined;
  /** Hears that a save has written all that waited. */
  saved?(): void;
  /** Hears that a panel or a handle shows a property under a title, and puts in the value that it keeps for it. */
  restoreValue?(title: string, holder: object, key: string, isPanel: boolean): void;
}

/** A line of code before and after an edit. One that is added or removed lacks a side. */
export interface LineDiff {
  readonly line: number | undefined;
  readonly before: string | undefined;
  readonly after: string | undefined;
  /** Why the edit clashes, if it does. */
  readonly why: string | undefined;
}

/** One edit that waits for export, in words. */
export interface WaitingEdit {
  /** The thing and the field: `CollBox 3: Position`. */
  readonly subject: string;
  /** None for a thing that is added or deleted. */
  readonly before?: string;
  readonly after: string;
  /** For an edit of code: what it does to its line. */
  readonly diff?: LineDiff;
  /** Takes the edit back, in the game too. In a clash, that takes the side of the file on disk. */
  revert(): void;
  /** Present while the edit clashes with a change on disk. It ends the clash in favour of the edit. */
  readonly keepMine?: (() => void) | undefined;
}

/** Edits that an earlier visit left in a journal. */
export interface Recovery {
  /** What they touch, in words: `3 entities`. */
  readonly summary: string;
  /** Whether the file has changed since they were made. */
  readonly isStale: boolean;
  /** Makes them again. Gives the reason for each that is refused. */
  restore(): readonly string[];
}

/** One file that a store writes to. */
export interface StoreFile {
  readonly name: FileName;
  /** Its path, for people. */
  readonly label: string;
  /** Why the version on disk cannot be read, while that is so. */
  readonly error?: string | undefined;
  /** What the game would skip or misread in it. */
  readonly problems?: readonly { readonly line: number; readonly message: string }[];
  waiting(): readonly WaitingEdit[];
  /** The waiting edits as versioned JSON data, unless there are none. */
  journal(): object | undefined;
  /** Reads what `journal` gave in an earlier visit, unless it is not of a version that this release knows. */
  recover(journal: unknown): Recovery | undefined;
  /** The file with its waiting edits, if the page has all of its bytes. */
  toBytes?(): Uint8Array<ArrayBuffer>;
  prepareSave(): SavePart;
  /** Catches up with the disk, given the file's hash there if that is known. Null says that it is gone. */
  sync(hash?: string | null): Promise<void>;
}

/** What a store is given to work with. */
export interface StoreContext {
  readonly host: Host;
  readonly shell: Pick<Shell, 'toast' | 'on' | 'guard' | 'remember'>;
  /** Runs a read when no other read or save is under way, so that none sees another half done. */
  inTurn<Result>(work: () => Promise<Result>): Promise<Result>;
  /** Says that the store's files, or what waits in them, changed by other means than `keep`. */
  changed(): void;
}

/** Whether an answer says where a field is kept. */
export function isHome(answer: Answer): answer is Home {
  return answer !== undefined && 'where' in answer;
}
