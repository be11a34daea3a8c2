import { defaultOf } from '../../../../src/source/pose-keys.js';
import { keyOf } from '../../../../src/source/text/edits.js';
import { sumOf } from '../../../../src/source/text/numbers.js';
import { finite, type TokenValue } from '../../../../src/source/text/tokens.js';
import { messageOf } from '../../../../src/world/values.js';
import type { SourceText, SourceUnit, UnitQuestion } from '../../../saving/source-protocol.js';
import type { StoreContext, StoreFile } from '../../../saving/store.js';
import { SourceFile } from './source-file.js';
import type { SourceListener, SourceSpan } from './types.js';
import { inOrder, Version } from './version.js';

export type { SourceChange, SourceListener, SourceSpan } from './types.js';

/** The files of the game's code, and the edits that wait in them. It knows spans and values, and nothing of scenes. */
export class SourceFiles {
  /** Resolves once the text of every version that has been opened is in. It never rejects. */
  ready: Promise<void> = Promise.resolve();
  readonly #files = new Map<string, SourceFile>();
  #unread: [SourceFile, Version][] = [];

  constructor(
    private readonly context: StoreContext,
    private readonly listener: SourceListener,
  ) {}

  get files(): StoreFile[] {
    return [...this.#files.values()];
  }

  /** The hash of each file as the page takes it to be on disk, by path. */
  get diskHashes(): Record<string, string> {
    return Object.fromEntries([...this.#files].map(([path, file]) => [path, file.diskHash]));
  }

  /** The paths of the files in which an export has copied or removed code, so that their lines have moved. */
  get shiftedPaths(): string[] {
    const isShifted = ({ saved }: Version): boolean =>
      [...saved.values()].some(({ op }) => op === 'copy' || op === 'remove');
    return [...this.#files].flatMap(([path, { versions }]) => (versions.some(isShifted) ? path : []));
  }

  /** Notes that the page runs this version of a file, which is then the newest one. */
  open(path: string, hash: string): void {
    const file = this.#files.get(path) ?? new SourceFile(path, this.context, this.listener);
    if (file.versions.at(-1)?.hash === hash) return;
    const known = file.versions.find((version) => version.isRunning && version.hash === hash);
    const version = known ?? new Version(hash, true);
    this.#files.set(path, file);
    file.run(version);
    if (known) file.edited();
    else if (this.#unread.push([file, version]) === 1) {
      // The versions that are opened in one go are read in one request. It waits for no other, since edits wait for it.
      const reading = Promise.resolve().then(() => this.#read());
      this.ready = this.context.inTurn(() => reading);
    }
  }

  /** The code in a span, as it was instrumented. */
  textOf(span: SourceSpan): string | undefined {
    return this.#find(span)?.[1].text?.slice(span.start, span.end);
  }

  /** The line that a span starts on, from 1. */
  lineOf(span: SourceSpan): number | undefined {
    return this.#find(span)?.[1].lineOf(span);
  }

  /** The value that a token has been given, if it is not the one in the text. */
  valueOf(span: SourceSpan): TokenValue | undefined {
    return this.#find(span)?.[1].wanted.get(keyOf({ ...span, op: 'set' }))?.value;
  }

  /** The number that has been added to an expression. */
  offsetOf(span: SourceSpan): number {
    return Number(this.#find(span)?.[1].wanted.get(keyOf({ ...span, op: 'offset' }))?.value ?? 0);
  }

  /** Why a span cannot be edited, if so. With a value: why its token cannot hold that. */
  whyNot(span: SourceSpan, value?: unknown): string | undefined {
    try {
      const [, version] = this.#editable(span);
      if (value !== undefined) version.tokenAt(span).spell(value);
      return undefined;
    } catch (error) {
      return messageOf(error);
    }
  }

  /**
   * Gives a literal or a constant angle a value. With none, or the one in the text, the edit is taken back. Throws,
   * changing nothing, on a value that the token cannot hold. `subject` is what Changes calls the edit.
   */
  set(span: SourceSpan, value: TokenValue | undefined, subject?: string): void {
    const [, version] = this.#editable(span);
    const later = successorOf(version, span, 'set');
    if (!later) return this.#edit(span, subject, () => version.set(span, value));
    const next = value ?? version.tokenAt(span).value;
    this.set(later, next, subject);
    this.listener.changed({ op: 'set', span: later, value: next });
  }

  /** Adds a number to an expression, in place of any that was added before. 0 takes it out. */
  setOffset(span: SourceSpan, total: number, subject?: string): void {
    const [[, version], value] = [this.#editable(span), finite(total)];
    const later = successorOf(version, span, 'offset');
    if (!later) return this.#edit(span, subject, () => version.put({ op: 'offset', value }, span, value !== 0));
    // The later version's text holds what was exported of this one's.
    const rest = sumOf(value, -this.offsetOf(span));
    this.setOffset(later, rest, subject);
    this.listener.changed({ op: 'offset', span: later, value: rest });
  }

  /** Sets an axis of what a statement names or an element makes, in a new line or prop. Its default takes that out. */
  assign(span: SourceSpan, axis: string, given: number, subject?: string): void {
    const value = finite(given);
    this.#edit(span, subject, (version) => version.put({ op: 'assign', axis, value }, span, value !== defaultOf(axis)));
  }

  /** Whether a line or a prop has been added for anything in a span, or is to be. */
  hasAssignmentIn(span: SourceSpan): boolean {
    const version = this.#find(span)?.[1];
    const edits = [...(version?.saved.values() ?? []), ...(version?.wanted.values() ?? [])];
    return edits.some(({ op, start, end }) => op === 'assign' && start >= span.start && end <= span.end);
  }

  /** Whether an export has added lines to a file for axes that were not set. */
  hasGrown(path: string): boolean {
    const versions = this.#files.get(path)?.versions ?? [];
    return versions.some(({ saved }) => [...saved.values()].some(({ op }) => op === 'assign'));
  }

  /** Asks the server for the statement, table row or JSX element around each span, and what may be done with it. */
  async unitsAt(files: readonly UnitQuestion[]): Promise<SourceUnit[]> {
    return (await this.context.host.ask!<{ units: SourceUnit[] }>('source/units', { files })).units;
  }

  /** Whether a unit is to be removed, or has been. */
  isRemoved(unit: SourceSpan): boolean {
    return this.#find(unit)?.[1].wanted.has(keyOf({ ...unit, op: 'remove' })) ?? false;
  }

  /** Removes a unit, or takes that back. */
  setRemoved(unit: SourceSpan, isRemoved: boolean, subject?: string): void {
    this.#edit(unit, subject, (version) => version.put({ op: 'remove' }, unit, isRemoved));
  }

  /**
   * Makes the copy of a unit that is named `id`, or takes it back. Spans with `copy: id` then lie in it, and keep their
   * edits while it is gone.
   */
  setCopy(unit: SourceSpan, id: string, exists: boolean, subject?: string): void {
    this.#edit(unit, subject, (version) => version.put({ op: 'copy', id }, unit, exists));
  }

  /** Whether the copy of a unit that is named `id` is wanted. */
  hasCopy(unit: SourceSpan, id: string): boolean {
    return this.#find(unit)?.[1].wanted.has(keyOf({ ...unit, op: 'copy', id })) ?? false;
  }

  /** Gives the copy `id` of a unit the edits that the original has now, or that its copy `from` has. */
  startCopy(unit: SourceSpan, id: string, from?: string): void {
    const [, version] = this.#editable(unit);
    const isInside = ({ start, end }: { start: number; end: number }): boolean =>
      start >= unit.start && end <= unit.end && end - start < unit.end - unit.start;
    const renamed = (name: string | undefined): string => (name === from ? id : `${id}/${name}`);
    for (const edit of inOrder(version.wanted, from).filter(isInside)) {
      const own = { ...edit, accept: undefined, copy: renamed(edit.copy), id: edit.id && renamed(edit.id) };
      version.wanted.set(keyOf(own), own);
    }
  }

  /** Shows a span in the user's text editor. */
  openInEditor({ path, hash, start, end }: SourceSpan): void {
    this.context.host.ask!('source/open', { path, hash, start, end }).catch((error: unknown) => {
      this.context.shell.toast(`${path} could not be opened`, { tone: 'error', detail: messageOf(error) });
    });
  }

  #edit(span: SourceSpan, subject: string | undefined, change: (version: Version) => string): void {
    const [file, version] = this.#editable(span);
    const key = change(version);
    if (subject !== undefined) version.subjects.set(key, subject);
    file.edited();
    this.context.changed();
  }

  #find({ path, hash }: SourceSpan): [SourceFile, Version] | undefined {
    const file = this.#files.get(path);
    const version = file?.versions.find((it) => it.isRunning && it.hash === hash);
    return version && [file!, version];
  }

  #editable(span: SourceSpan): [SourceFile, Version] {
    const found = this.#find(span);
    if (found?.[1].text === undefined)
      throw new Error(`${span.path} cannot be edited: ${found?.[1].whyMissing ?? 'it is not traced'}`);
    return found;
  }

  async #read(): Promise<void> {
    const unread = this.#unread;
    this.#unread = [];
    const files = unread.map(([{ label }, { hash }]) => ({ path: label, hash }));
    const refuse = (error: unknown): { texts: SourceText[] } => ({
      texts: files.map(() => ({ error: messageOf(error) })),
    });
    const { host } = this.context;
    const { texts } = await (host.ask?.<{ texts: SourceText[] }>('source/read', { files }).catch(refuse) ??
      refuse('there is no development server'));
    for (const [index, [file, version]] of unread.entries()) {
      const answer = texts[index]!;
      if ('text' in answer) version.text = answer.text;
      else version.whyMissing = answer.error;
      if (file.versions.length > 1) file.edited();
    }
    this.context.changed();
  }
}

// After a hot update, objects that were not made again still name the old version's spans.
function successorOf(version: Version, span: SourceSpan, op: 'set' | 'offset'): SourceSpan | undefined {
  const later = version.successors.get(keyOf({ ...span, op }));
  return later && { path: span.path, hash: later.version.hash, start: later.place.start, end: later.place.end };
}
