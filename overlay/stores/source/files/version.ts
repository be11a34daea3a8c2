import { keyOf, type SourceEdit } from '../../../../src/source/text/edits.js';
import { finite, flagToken, readToken, type Token, type TokenValue } from '../../../../src/source/text/tokens.js';
import { lineFinder, quote, type Span } from '../../../../src/world/text/splices.js';
import type { EditPlan, VersionEdits, WantedEdit } from '../../../saving/source-protocol.js';

/** A stretch of a version's text, in the original or in one of the copies that edits have made. */
export interface Place extends Span {
  readonly copy?: string | undefined;
}

/** One text of a source file that the page has run, with the edits that were made on it. */
export class Version {
  /** The edits that the file on disk holds, and those that it is to hold, by key. */
  saved = new Map<string, SourceEdit>();
  readonly wanted = new Map<string, WantedEdit>();
  /** What each edit is about, in the user's words. */
  readonly subjects = new Map<string, string>();
  /** What the server last said of the waiting edits. */
  plans: Readonly<Record<string, EditPlan>> = {};
  /** Why it cannot be edited, while its text is missing. */
  whyMissing = 'its text has not arrived yet';
  /** True once the server has said that it no longer has the text. */
  sendsText = false;
  /** The places of a later version that waiting edits have moved to, by key. */
  readonly successors = new Map<string, { readonly version: Version; readonly place: Place }>();
  #lineOf: ((offset: number) => number) | undefined;

  /** A version that is not running came from a journal, and lasts until its edits have found their places. */
  constructor(
    readonly hash: string,
    readonly isRunning: boolean,
    public text?: string,
  ) {}

  /** The keys of the edits that differ from what is on disk. Those in a new copy count as part of it. */
  get waiting(): string[] {
    return [...new Set([...this.wanted.keys(), ...this.saved.keys()])].filter((key) => {
      const [old, next] = [this.saved.get(key), this.wanted.get(key)];
      if (old && next && old.value === next.value) return false;
      const { copy } = (old ?? next)!;
      return copy === undefined || [this.saved, this.wanted].every((edits) => hasCopy(edits, copy));
    });
  }

  textOf({ start, end }: Span): string {
    if (this.text === undefined) throw new Error(this.whyMissing);
    return this.text.slice(start, end);
  }

  lineOf({ start }: Span): number | undefined {
    return this.text === undefined ? undefined : (this.#lineOf ??= lineFinder(this.text))(start);
  }

  /** The token at a place. Throws if there is none. */
  tokenAt(place: Span): Token {
    const text = this.textOf(place);
    const token = readToken(text) ?? (/^[a-z][\w-]*$/i.test(text) ? flagToken(text) : undefined);
    if (!token) throw new Error(`${quote(text)} is not a number, a colour or a boolean`);
    return token;
  }

  /** Gives a token a value. With none, or the one that it has in the text, the edit goes. Gives the edit's key. */
  set(place: Place, value: TokenValue | undefined, edits: Map<string, SourceEdit> = this.wanted): string {
    const token = this.tokenAt(place);
    if (value !== undefined) token.spell(value);
    const next = typeof value === 'number' ? finite(value) : value;
    return this.put({ op: 'set', value: next }, place, next !== undefined && next !== token.value, edits);
  }

  /** Makes an edit at a place, or takes it back. Gives its key. */
  put(
    what: Pick<SourceEdit, 'op' | 'value' | 'id' | 'axis'>,
    { start, end, copy }: Place,
    isMade: boolean,
    edits: Map<string, SourceEdit> = this.wanted,
  ): string {
    const key = keyOf({ ...what, start, end, copy });
    if (isMade) edits.set(key, { ...edits.get(key), ...what, start, end, copy, token: this.textOf({ start, end }) });
    else edits.delete(key);
    return key;
  }

  /** Makes the edit with this key what is on disk again, with all that is in it if it is a copy. */
  revert(key: string): void {
    copyEdit(this.saved, this.wanted, key);
  }

  /** Notes that the disk holds the edit with this key as it is wanted. */
  markSaved(key: string): void {
    copyEdit(this.wanted, this.saved, key);
  }

  /** What the server is told. */
  request(): VersionEdits {
    const { hash, sendsText, text } = this;
    return { hash, text: sendsText ? text : undefined, saved: inOrder(this.saved), wanted: inOrder(this.wanted) };
  }
}

/** The edits in the original, and then those in each copy after the edit that makes it. Those of no copy are left out. */
export function inOrder<Edit extends SourceEdit>(edits: ReadonlyMap<string, Edit>, copy?: string): Edit[] {
  const own = [...edits.values()].filter((edit) => edit.copy === copy);
  return own.flatMap((edit) => (edit.id === undefined ? [edit] : [edit, ...inOrder(edits, edit.id)]));
}

function hasCopy(edits: ReadonlyMap<string, SourceEdit>, id: string): boolean {
  return [...edits.values()].some((edit) => edit.id === id);
}

function copyEdit(from: ReadonlyMap<string, SourceEdit>, to: Map<string, SourceEdit>, key: string): void {
  const edit = from.get(key);
  if (!edit) return void to.delete(key);
  to.set(key, edit);
  if (edit.id === undefined) return;
  for (const inner of inOrder(to, edit.id)) to.delete(keyOf(inner));
  for (const inner of inOrder(from, edit.id)) to.set(keyOf(inner), inner);
}
