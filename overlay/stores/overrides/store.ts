import type { Object3D } from 'three';
import type { Ui } from '../../../src/gui/ui.js';
import { TRACER_GLOBAL, type Site, type Tracer, type Value } from '../../../src/source/types.js';
import { messageOf, type Maybe } from '../../../src/world/values.js';
import type { Answer, Edit, Notice, Store, StoreContext } from '../../saving/store.js';
import { GEOMETRY_SIZE } from '../../scene/targets/geometry-size.js';
import type { Target } from '../../scene/targets/target.js';
import { Entries, type Write } from './entries.js';
import { OverridesFile } from './file.js';
import { TICK_MS } from './follower.js';
import { asNode } from './nodes.js';
import { SceneOverrides, type OverridesView } from './scene-overrides.js';
import { releaseRecord } from './scene-records.js';
import { TunedValues } from './tuned-values.js';

const UNSURE = 'It is found by its place, which was computed. If that is by chance, the edit will not apply again.';

/** Keeps the edits that no other store takes in the overrides file, and shows that file in the running game. */
export class OverridesStore implements Store {
  readonly ready: Promise<unknown>;
  readonly #values = new TunedValues(() => this.#open?.entries);
  readonly #tracer = (globalThis as { [TRACER_GLOBAL]?: Tracer })[TRACER_GLOBAL];
  /** What each edit of a tuning value wrote, for its undo. */
  readonly #writes = new WeakMap<Edit, Write[]>();
  /** Absent until the file is read. */
  #open: { readonly file: OverridesFile; readonly entries: Entries; readonly scene: SceneOverrides } | undefined;
  #whyOff: string | undefined;
  #timer: ReturnType<typeof setInterval> | undefined;
  #shellState: 'closed' | 'opened' | 'disposed' = 'closed';

  constructor(
    private readonly context: StoreContext,
    private readonly view: OverridesView,
  ) {
    this.ready = context
      .inTurn(() => this.#read())
      .catch((error: unknown) => (this.#whyOff = `There is no overrides file: ${messageOf(error)}`));
    for (const state of ['opened', 'closed', 'disposed'] as const) {
      context.shell.on(state, () => {
        this.#shellState = state;
        this.#open?.scene.setOpen(state === 'opened');
        this.#planTicks();
      });
    }
    context.shell.on('disposed', () => releaseRecord(asNode(view.scene)));
  }

  get files(): OverridesFile[] {
    return this.#open ? [this.#open.file] : [];
  }

  get unapplied(): readonly string[] {
    return this.#open?.scene.unapplied ?? [];
  }

  get notices(): Notice[] {
    return this.#open?.scene.notices ?? [];
  }

  /** Applies the entries to objects that the game has made since the last look. */
  follow(): void {
    this.#open?.scene.follow();
  }

  /** Says that another store has changed how the game builds these objects. The game shows that already. */
  rebuilt(objects: readonly Object3D[], previous?: ReadonlyMap<Site, Value>): void {
    this.#open?.scene.rebuilt(objects, previous);
  }

  /** Whether an entry makes a copy of an object. */
  isCopied(object: Object3D): boolean {
    return this.#open?.scene.isCopied(object) ?? false;
  }

  /** For a field that an entry sets now: what the game's code gave it, if that is known. */
  codedValueOf(target: Target, field: string): { value: Maybe } | undefined {
    return target.object && this.#open?.scene.codedValueOf(target, field);
  }

  restoreValue(title: string, holder: object, key: string, isPanel: boolean): void {
    this.#values.restoreValue(title, holder, key, isPanel);
  }

  /** Gives a panel's kept values to the game once the file is read, so that it plays as tuned before that panel shows. */
  restorePanel(title: string, draw: (ui: Ui) => void): void {
    const restore = (): void => this.#values.restorePanel(title, draw);
    void this.ready.then(() => this.context.shell.guard(`restoring the values of "${title}"`, restore));
  }

  homeOf(target: Target, field: string): Answer {
    const answer = this.#answer(target, field);
    if (!answer || 'whyNot' in answer || !target.object) return answer;
    const { scene } = this.#open!;
    const whyNot = scene.whyNot(target, field);
    return whyNot ? { whyNot } : scene.isUnsure(target, field) ? { ...answer, note: UNSURE } : answer;
  }

  apply(edit: Edit): boolean {
    if (edit.target.object && edit.target.type !== 'entity') this.#open?.scene.applying(edit);
    return false;
  }

  keep(edits: readonly Edit[]): Answer[] {
    const answers = edits.map(({ target, field }) => this.#answer(target, field));
    const isTaken = (index: number): boolean => answers[index] !== undefined && 'where' in answers[index];
    const ofObjects = edits.filter(({ target }, index) => isTaken(index) && target.object);
    const reasons = ofObjects.length > 0 ? this.#open!.scene.keep(ofObjects) : [];
    this.#planTicks();
    let next = 0;
    return edits.map((edit, index) => {
      if (!isTaken(index)) return answers[index];
      const whyNot = edit.target.object ? reasons[next++] : this.#keepValue(edit);
      return whyNot === undefined ? answers[index] : { whyNot };
    });
  }

  drop(edit: Edit): (() => void) | undefined {
    const { target, field } = edit;
    if (!this.#open) return undefined;
    const { entries, scene } = this.#open;
    if (target.object) return scene.drop(edit);
    const entry = target.type === 'value' ? this.#values.entryOf(target, field) : undefined;
    const writes = entry && entries.record(() => entries.write(entry, field, undefined));
    return writes && (() => entries.takeBack(writes));
  }

  async #read(): Promise<void> {
    const { context } = this;
    const { overrides: path } = await context.host.describe();
    const bytes = path === undefined ? undefined : await context.host.read({ path });
    if (!bytes) throw new Error("the plugin's `overrides` option is false");
    const file = new OverridesFile(path!, bytes, context, {
      originalOf: (entry, field) => (entry.kind === 'objects' ? scene : this.#values).originalOf(entry, field),
      saving: () => scene.catchUp(),
    });
    const entries = new Entries(file.draft);
    const scene: SceneOverrides = new SceneOverrides(entries, this.view, this.#tracer, () => context.changed());
    this.#open = { file, entries, scene };
    file.listeners.add((entry, previous) => entries.changed(entry, previous));
    entries.onChange = (entry, previous) => {
      (entry.kind === 'objects' ? scene : this.#values).show(entry, previous);
      this.view.invalidate();
      this.#planTicks();
    };
    for (const entry of entries.values.values()) this.#values.show(entry);
    context.shell.guard('applying the overrides', () => scene.follow());
    scene.setOpen(this.#shellState === 'opened');
    context.changed();
    this.#planTicks();
  }

  /** The answer about a field, before its object is looked at. */
  #answer(target: Target, field: string): Answer {
    if (target.type === 'entity' || field === GEOMETRY_SIZE) return undefined;
    const file = this.#open?.file;
    const whyNot = this.#whyOff ?? file?.error ?? (target.object ? undefined : this.#values.whyNot(target, field));
    return whyNot ? { whyNot } : file?.home;
  }

  #keepValue(edit: Edit): string | undefined {
    const { entries } = this.#open!;
    // An undo puts back what the file held, since the value that it gives the object may be the game's doing.
    const undone = edit.undoes && this.#writes.get(edit.undoes);
    try {
      if (undone) entries.takeBack(undone);
      else
        this.#writes.set(
          edit,
          entries.record(() => this.#values.keep(edit)),
        );
      return undefined;
    } catch (error) {
      return messageOf(error);
    }
  }

  /** The scene is looked at only while there are entries for it or the editor is open. */
  #planTicks(): void {
    const scene = this.#open?.scene;
    const isNeeded = scene && this.#shellState !== 'disposed' && (this.#shellState === 'opened' || scene.hasEntries);
    if (isNeeded)
      this.#timer ??= setInterval(() => this.context.shell.guard('following the scene', () => scene.tick()), TICK_MS);
    else {
      clearInterval(this.#timer);
      this.#timer = undefined;
    }
  }
}
