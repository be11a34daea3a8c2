import type { Object3D } from 'three';
import type { Site, Tracer, Value } from '../../../src/source/types.js';
import { isUnder } from '../../../src/world/overrides/nodes.js';
import type { Fields } from '../../../src/world/types.js';
import { EXISTS, messageOf, same, type Maybe } from '../../../src/world/values.js';
import type { Edit, Notice } from '../../saving/store.js';
import type { GameView } from '../../scene/game-view.js';
import { isPoseField } from '../../scene/targets/object-target.js';
import { readProperty } from '../../scene/targets/properties.js';
import type { Target } from '../../scene/targets/target.js';
import { Bindings } from './bindings.js';
import { fieldsOf, type Entries, type Entry, type Write } from './entries.js';
import { EntryWriter } from './entry-writer.js';
import { SceneFollower } from './follower.js';
import { MadeObjects } from './made-objects.js';
import { asNode, editedInstancesOf, nodeAt } from './nodes.js';
import { ObjectEdits } from './object-edits.js';
import { PathWriter } from './paths.js';
import { pinStarts } from './pins.js';
import { Rebuilds } from './rebuilds.js';
import { slotOf } from './slots.js';
import { NO_REPORT, noticesOf, reportOn } from './unapplied.js';
import { Unsteady } from './unsteady.js';

/** What the overrides need of the game's view. */
export type OverridesView = Pick<GameView, 'scene' | 'invalidate' | 'simulation'> & Partial<Pick<GameView, 'up'>>;

/** The `objects` of the overrides file, joined to the running game. */
export class SceneOverrides {
  readonly #rebuilds: Rebuilds;
  readonly #bindings: Bindings;
  readonly #unsteady: Unsteady;
  readonly #follower: SceneFollower;
  readonly #made = new MadeObjects();
  readonly #edits: ObjectEdits;
  /** What each edit wrote, for its undo. */
  readonly #writes = new WeakMap<Edit, Write[]>();
  /** The last edit that a map took of each entity's object. A revert or a merge changes those with no word to this store. */
  readonly #mapped = new Map<Target, Edit>();
  #paths: PathWriter | undefined;
  #report = NO_REPORT;
  #isReportStale = true;
  #isMatchDue = false;
  #isOpen = false;
  #bodiesRevision: number | undefined;

  /** `changed` is called when entries or answers have changed by other means than `keep`. */
  constructor(
    private readonly entries: Entries,
    private readonly view: OverridesView,
    tracer: Tracer | undefined,
    private readonly changed: () => void,
  ) {
    this.#bindings = new Bindings(entries, view);
    this.#unsteady = new Unsteady(view, tracer);
    this.#follower = new SceneFollower(view);
    this.#edits = new ObjectEdits(this.#bindings, this.#made);
    this.#rebuilds = new Rebuilds(entries, this.#bindings, tracer, () => this.#newWriter(), changed);
  }

  get hasEntries(): boolean {
    return this.entries.objects.size > 0;
  }

  get unapplied(): readonly string[] {
    return this.#report.unapplied;
  }

  get notices(): Notice[] {
    return noticesOf(
      this.#report,
      this.entries,
      () => this.#newWriter().paths.level(),
      () => this.match(),
    );
  }

  /** Hears that the editor has opened or closed. */
  setOpen(isOpen: boolean): void {
    this.#isOpen = isOpen;
    if (!isOpen || !this.hasEntries) return;
    this.follow();
    if (!this.#rebuilds.knowsLevels) this.#rebuilds.noteLevels();
  }

  /** Applies the entries to the objects that the scene has now. */
  match(): void {
    this.#isMatchDue = false;
    if (!this.hasEntries) return;
    this.#rebuilds.flush();
    this.#unsteady.editing();
    const hasShown = this.#bindings.match();
    this.#unsteady.edited();
    if (this.#isOpen || hasShown) this.#rebuilds.noteLevels();
    else this.#rebuilds.forgetLevels();
    this.#isReportStale = true;
    this.#updateReport();
    if (hasShown) this.changed();
  }

  /** Matches again if the scene has changed. It is cheap enough to call while the game plays. */
  follow(): void {
    if (!this.hasEntries) return;
    const follower = this.#follower;
    // What a new body moves can be found only now, and should start in its place at once.
    const hasNewBodies = this.#bodiesRevision !== (this.#bodiesRevision = this.view.simulation?.revision);
    if (hasNewBodies && follower.isYoung && this.#bindings.failures.size > 0) return this.match();
    follower.throttle(() => {
      const isAwaited = follower.isYoung && this.#bindings.failures.size > 0;
      if (follower.hasChanged() || isAwaited) this.match();
      else this.#updateReport();
    });
  }

  /** Call a few times a second, while there are entries or the editor is open. */
  tick(): void {
    this.#follower.tick();
    this.catchUp();
    this.follow();
    if (this.#isOpen && this.#unsteady.tick()) this.changed();
  }

  /** Mends the entries for all that other stores have changed so far. */
  catchUp(): void {
    for (const [target, { field, after }] of this.#mapped) {
      if (same(target.get(field), after)) continue;
      this.#mapped.delete(target);
      if (target.object) this.#rebuilds.rebuilt(this.#edits.nodeOf(target));
    }
    this.#rebuilds.flush();
  }

  /** Makes the game show an entry that changed by other means than a gesture. */
  show(entry: Entry, previous: Fields | undefined): void {
    this.#unsteady.editing();
    const needsMatch = this.#bindings.show(entry, previous);
    this.#unsteady.edited();
    if (needsMatch && !this.#isMatchDue) queueMicrotask(() => this.#isMatchDue && this.match());
    this.#isMatchDue ||= needsMatch;
  }

  whyNot(target: Target, field: string): string | undefined {
    this.#unsteady.watch(this.#edits.nodeOf(target));
    return this.#edits.whyNot(this.#pathsNow(), target, field);
  }

  /** Whether a field would be kept by a place that may be another in the next run. */
  isUnsure(target: Target, field: string): boolean {
    const node = this.#edits.nodeOf(target);
    return !field.startsWith('material.') && !this.#bindings.entryOf(node)?.exists && this.#pathsNow().isUnsure(node);
  }

  applying(edit: Edit): void {
    this.#unsteady.editing();
    this.#edits.applying(edit);
  }

  /** Writes the edits of a gesture, and gives for each why it is not kept, if so. */
  keep(edits: readonly Edit[]): (string | undefined)[] {
    this.#unsteady.edited();
    this.#edits.prepare(edits);
    this.#rebuilds.flush();
    // An entry may be waiting for the very object that was edited.
    if (this.#isMatchDue) this.match();
    const writer = this.#newWriter();
    const count = this.entries.objects.size;
    const reasons = edits.map((edit) => {
      const why = this.#keep(writer, edit);
      this.#edits.settle(edit, why === undefined);
      return why;
    });
    this.#bindings.leaving = [];
    // The scene was not followed until now, and the first entries have their objects already.
    if (count === 0) this.#follower.hasChanged();
    if (this.entries.objects.size !== count) this.#rebuilds.noteLevels(writer.paths.marks);
    return reasons;
  }

  /** Hears of an edit that an earlier store has taken. Gives what puts all back, for its undo. */
  drop(edit: Edit): () => void {
    const { target, field } = edit;
    const node = this.#edits.nodeOf(target);
    const bindings = this.#bindings;
    const isEntity = target.type === 'entity';
    if (field === EXISTS && edit.after && target.instance === undefined) this.#made.noteBuilt(node);
    if (isEntity) this.#mapped.set(target, edit);
    this.#edits.forgetEarlier();
    this.#unsteady.edited();
    this.#unsteady.pardon(node);

    // A field of an entity is its object's property of that name only if it is the pose, or the object shows it.
    const isProperty = !isEntity || isPoseField(field) || same(target.get(field), readProperty(node, field));
    const fields = isProperty
      ? [field, ...(isPoseField(field) && target.instance !== undefined ? ['matrix'] : [])]
      : [];
    const setters = fields.flatMap((each) => bindings.settersOf(node, each));
    // What the game no longer builds needs no entries.
    for (const [entry, other] of field === EXISTS && !edit.after ? bindings.all : []) {
      if (isUnder(other, node)) setters.push(...fieldsOf(entry.fields).map((each) => ({ entry, field: each })));
    }
    const slot = slotOf(node, field);
    const original = bindings.originals.get(slot);
    const writes = this.entries.record(() =>
      setters.forEach((it) => this.entries.write(it.entry, it.field, undefined)),
    );
    bindings.originals.delete(slot);
    const takeBack = this.#rebuilds.rebuilt(node);
    return () => {
      this.#mapped.delete(target);
      this.#edits.forgetEarlier();
      this.#unsteady.edited();
      this.entries.takeBack(writes);
      // The entries that come back may be the only ones of their level.
      if (writes.length > 0) this.#rebuilds.noteLevels();
      if (original) bindings.originals.set(slot, original);
      takeBack();
    };
  }

  rebuilt(objects: readonly Object3D[], previous?: ReadonlyMap<Site, Value>): void {
    this.#rebuilds.codeChanged(previous);
    for (const object of objects) {
      this.#unsteady.pardon(asNode(object));
      this.#rebuilds.rebuilt(asNode(object));
      for (const { id } of editedInstancesOf(asNode(object))) this.#rebuilds.rebuilt(nodeAt(object, id));
    }
    this.#unsteady.edited();
  }

  /** Whether an entry makes a copy of an object, and so needs the game to go on building it. */
  isCopied(object: Object3D): boolean {
    return [...this.#bindings.copiesOf(asNode(object))].some((copy) => this.#bindings.entryOf(copy)?.exists);
  }

  /** What the game's code gave a field that an entry sets now. */
  codedValueOf(target: Target, field: string): { value: Maybe } | undefined {
    const node = this.#edits.nodeOf(target);
    if (this.#bindings.settersOf(node, field).length === 0) return undefined;
    return { value: this.#bindings.originals.get(slotOf(node, field))?.value };
  }

  originalOf(entry: Entry, field: string): Maybe {
    const node = this.#bindings.all.get(entry);
    return node && !field.startsWith('$') ? this.#bindings.originals.get(slotOf(node, field))?.value : undefined;
  }

  #keep(writer: EntryWriter, edit: Edit): string | undefined {
    // An undo puts back what the file held, since the value that it gives the object may be the game's doing.
    const undone = edit.undoes && this.#writes.get(edit.undoes);
    try {
      if (undone) this.entries.takeBack(undone);
      else if (edit.undoes) this.#edits.keep(writer, edit);
      else
        this.#writes.set(
          edit,
          this.entries.record(() => this.#edits.keep(writer, edit)),
        );
    } catch (error) {
      this.#writes.delete(edit);
      return messageOf(error);
    }
    // The level may have been built again since, and then the entry has another object than the edit.
    const node = this.#edits.nodeOf(edit.target);
    const entry = this.#bindings.entryOf(node);
    if (entry && this.#bindings.all.get(entry) !== node && !edit.field.startsWith('$'))
      this.#bindings.showField(entry, edit.field);
    return undefined;
  }

  #updateReport(): void {
    const isDue = this.#follower.isSettled && this.#bindings.failures.size > 0;
    if (isDue && !this.#isReportStale) return;
    const [old, report] = [this.#report, isDue ? reportOn(this.#bindings) : NO_REPORT];
    this.#report = report;
    this.#isReportStale = !isDue;
    if (!same(old.unapplied, report.unapplied) || old.elsewhere.size !== report.elsewhere.size) this.changed();
  }

  #newWriter(): EntryWriter {
    this.#paths = undefined;
    pinStarts(this.view);
    return new EntryWriter(
      this.entries,
      this.#bindings,
      new PathWriter(this.#bindings, this.#unsteady, this.#made.origins),
    );
  }

  /** The inspector asks about many fields in one go, so the answers are kept until the task ends. */
  #pathsNow(): PathWriter {
    if (this.#paths) return this.#paths;
    queueMicrotask(() => (this.#paths = undefined));
    pinStarts(this.view);
    return (this.#paths = new PathWriter(this.#bindings, this.#unsteady, this.#made.origins));
  }
}
