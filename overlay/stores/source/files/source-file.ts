import { defaultOf } from '../../../../src/source/pose-keys.js';
import { keyOf, type SourceEdit } from '../../../../src/source/text/edits.js';
import { readToken } from '../../../../src/source/text/tokens.js';
import { counted, messageOf } from '../../../../src/world/values.js';
import { baseName, type SavePart } from '../../../saving/hosts/host.js';
import type { FileName } from '../../../saving/protocol.js';
import type { SourceFileEdits, SourcePlan } from '../../../saving/source-protocol.js';
import type { Recovery, StoreContext, StoreFile, WaitingEdit } from '../../../saving/store.js';
import { journalOf, versionsOf } from './journal.js';
import type { SourceListener, SourceSpan } from './types.js';
import { inOrder, type Place, type Version } from './version.js';

/** One file of the game's code, with the edits that wait in each of its versions. */
export class SourceFile implements StoreFile {
  readonly name: FileName;
  /** Oldest first. The last one is running. */
  versions: Version[] = [];
  #disk = '';
  #failure: string | undefined;
  #isPlanDue = false;

  constructor(
    readonly label: string,
    private readonly context: StoreContext,
    private readonly listener: SourceListener,
  ) {
    this.name = { path: label, isSource: true };
  }

  get error(): string | undefined {
    return this.versions.some(({ waiting }) => waiting.length > 0) ? this.#failure : undefined;
  }

  /** The hash of the text that the page takes to be on disk. */
  get diskHash(): string {
    return this.#disk;
  }

  /** Notes that the page has begun to run a version, at its load or in a hot update. */
  run(version: Version): void {
    this.versions = [...this.versions.filter((other) => other !== version), version];
    this.#disk = version.hash;
  }

  /** Says that what waits has changed, so that the server is asked what it comes to. */
  edited(): void {
    if (this.#isPlanDue) return;
    this.#isPlanDue = true;
    void this.context.inTurn(() => (this.#isPlanDue ? this.#plan() : Promise.resolve()));
  }

  waiting(): WaitingEdit[] {
    return this.versions.flatMap((version) => version.waiting.map((key) => this.#describe(version, key)));
  }

  journal(): object | undefined {
    return journalOf(this.versions);
  }

  recover(journal: unknown): Recovery | undefined {
    const versions = versionsOf(journal);
    if (!versions) return undefined;
    const count = versions.flatMap(({ waiting }) => waiting).length;
    const twinOf = ({ hash, saved }: Version): Version | undefined =>
      saved.size === 0 && hash === this.#disk
        ? this.versions.findLast((it) => it.hash === hash && it.saved.size === 0)
        : undefined;
    return {
      summary: counted(count, 'place'),
      isStale: versions.some(({ hash, saved }) => hash !== this.#disk && saved.size === 0),
      restore: () => {
        for (const version of versions) {
          const twin = twinOf(version);
          if (!twin) this.versions.unshift(version);
          else for (const edit of inOrder(version.wanted)) this.#adopt(twin, edit, version.subjects.get(keyOf(edit)));
        }
        this.edited();
        return [];
      },
    };
  }

  prepareSave(): SavePart {
    const sent = this.versions.map((version) => [version, new Map(version.wanted)] as const);
    return {
      request: this.#request(),
      commit: (hash) => {
        for (const [version, edits] of sent) [version.saved, version.plans] = [edits, {}];
        this.#disk = hash;
      },
    };
  }

  async sync(hash?: string | null): Promise<void> {
    if (hash !== this.#disk || this.#failure) await this.#plan();
  }

  #request(): SourceFileEdits {
    return {
      path: this.label,
      isSource: true,
      disk: this.#disk,
      versions: this.#active.map((version) => version.request()),
    };
  }

  get #active(): Version[] {
    return this.versions.filter((version) => version === this.versions.at(-1) || version.waiting.length > 0);
  }

  async #plan(): Promise<void> {
    this.#isPlanDue = false;
    const clashesBefore = this.#clashCount;
    try {
      while (await this.#planOnce());
      this.#failure = undefined;
    } catch (error) {
      this.#failure = messageOf(error);
    }
    if (this.#clashCount > clashesBefore) {
      const title = `${baseName(this.name)} changed on disk where you edited it`;
      this.context.shell.toast(title, { tone: 'warning', detail: 'Pick a side under Changes.' });
    }
    this.versions = this.versions.filter(({ isRunning, waiting }) => isRunning || waiting.length > 0);
    this.context.changed();
  }

  /** True if the answer changed what waits, so that the server must be asked again. */
  async #planOnce(): Promise<boolean> {
    const [versions, request] = [this.#active, this.#request()];
    const plan = await this.context.host.ask!<SourcePlan>('source/plan', request);
    // The user has edited on meanwhile, so the answer is about other values.
    if (JSON.stringify(request) !== JSON.stringify(this.#request())) return true;
    const isNew = plan.disk !== this.#disk;
    for (const [index, version] of versions.entries()) {
      const plans = plan.versions[index];
      if (plans) version.plans = plans;
      else if (version.text === undefined) version.plans = lost(version);
      else return (version.sendsText = true);
    }
    this.#disk = plan.disk;
    if (isNew && this.#follow(plan.literals)) return true;
    const settled = versions.flatMap((version) =>
      version.waiting.filter((key) => this.#settle(version, key, plan.disk)),
    );
    return settled.length > 0;
  }

  get #clashCount(): number {
    return this.versions.flatMap(({ waiting, plans }) => waiting.filter((key) => plans[key]?.clash)).length;
  }

  /** Takes up literals that were changed in a text editor, or lets the server reload the page. True if any was taken. */
  #follow(literals: readonly SourceEdit[] | undefined): boolean {
    const version = this.versions.at(-1)!;
    const waiting = new Set(version.waiting);
    // A literal that waits with another value is a clash, which the user decides.
    const free = literals?.filter((edit) => !waiting.has(keyOf(edit))) ?? [];
    const changes = free.map((edit) => ({ span: this.#spanOf(version, edit), value: edit.value! }));
    if (!literals || version.text === undefined || (changes.length > 0 && !this.listener.applyLive(changes))) {
      this.context.host.ask!('source/release', { path: this.label }).catch(() => {});
      return false;
    }
    for (const edit of free) version.markSaved(version.set(edit, edit.value));
    if (free.length > 0) this.context.shell.toast(`Took ${counted(free.length, 'value')} from ${baseName(this.name)}`);
    return free.length > 0;
  }

  /** Moves a waiting edit to the running version if that is newer, or ends it if the disk has it. True if it did. */
  #settle(version: Version, key: string, disk: string): boolean {
    const { moved, isDone } = version.plans[key] ?? {};
    const running = this.versions.at(-1)!;
    const isMovable = !version.isRunning || moved?.every(({ op }) => op === 'set' || op === 'offset');
    if (moved && isMovable && version !== running && running.hash === disk && running.text !== undefined) {
      for (const edit of moved) this.#adopt(running, edit, version.subjects.get(key));
      if (moved.length === 1) version.successors.set(key, { version: running, place: moved[0]! });
      version.revert(key);
      return true;
    }
    if (isDone) version.markSaved(key);
    return isDone === true;
  }

  #adopt(version: Version, edit: SourceEdit, subject: string | undefined): void {
    const key = keyOf(edit);
    if (edit.op === 'set' && version.text !== undefined) version.set(edit, edit.value);
    else version.wanted.set(key, edit);
    if (subject) version.subjects.set(key, subject);
    this.#announce(version, edit);
  }

  #announce(version: Version, edit: SourceEdit): void {
    if (!version.isRunning) return;
    const now = version.wanted.get(keyOf(edit));
    this.listener.changed({
      op: edit.op,
      span: this.#spanOf(version, edit),
      value: now && (now.value ?? true),
      id: edit.id,
      axis: edit.axis,
    });
  }

  #spanOf({ hash }: Version, { start, end, copy }: Place): SourceSpan {
    return { path: this.label, hash, start, end, ...(copy !== undefined && { copy }) };
  }

  #describe(version: Version, key: string): WaitingEdit {
    const [old, next] = [version.saved.get(key), version.wanted.get(key)];
    const edit = (next ?? old)!;
    const { clash, line = version.lineOf(edit), ...lines } = version.plans[key] ?? {};
    const act = (change: () => void) => (): void => {
      const shown = next?.value;
      if (clash?.theirs !== undefined) takeTheirs(version, edit, clash.theirs);
      change();
      version.plans = { ...version.plans, [key]: {} };
      if (version.wanted.get(key)?.value !== shown || edit.value === undefined) this.#announce(version, edit);
      this.edited();
    };
    const cannot = (): void =>
      this.context.shell.toast('This edit has no place in the file', {
        tone: 'error',
        detail: 'Take theirs to drop it, or undo your change in the text editor.',
      });
    const keep = (): void => {
      if (clash?.guess !== undefined && next) version.wanted.set(key, { ...next, accept: clash.guess });
    };
    const canKeep = clash?.theirs !== undefined || (clash?.guess !== undefined && next !== undefined);
    return {
      subject: version.subjects.get(key) ?? `Line ${line ?? '?'}`,
      ...wordsOf(old, next),
      diff: { line, before: lines.before, after: lines.after, why: clash?.why },
      revert: act(() => version.revert(key)),
      keepMine: clash && (canKeep ? act(keep) : cannot),
    };
  }
}

// The value on disk becomes the one that the edit starts from.
function takeTheirs(version: Version, edit: SourceEdit, theirs: SourceEdit['value']): void {
  if (version.text !== undefined) version.set(edit, theirs, version.saved);
  else version.saved.set(keyOf(edit), { ...edit, value: theirs });
}

function lost({ waiting }: Version): Version['plans'] {
  const clash = { why: 'the file has changed, and its earlier text was too long to keep' };
  return Object.fromEntries(waiting.map((key) => [key, { clash }]));
}

// What the edit is, for as long as the server has not given its lines.
function wordsOf(old: SourceEdit | undefined, next: SourceEdit | undefined): { before?: string; after: string } {
  const { op, token, axis } = (next ?? old)!;
  if (op === 'assign') {
    const [before, after] = [old, next].map((edit) => `${axis} = ${edit?.value ?? defaultOf(axis!)}`);
    return { before, after: after! };
  }
  if (op === 'copy' || op === 'remove')
    return { after: (op === 'copy') === (next !== undefined) ? 'added' : 'deleted' };
  const spell = (edit: SourceEdit | undefined): string => {
    if (!edit) return token;
    return op === 'set' ? (readToken(token)?.spell(edit.value) ?? String(edit.value)) : `${token} + ${edit.value}`;
  };
  return { before: spell(old), after: spell(next) };
}
