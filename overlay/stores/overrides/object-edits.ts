import { pin } from '../../../src/world/overrides/facts.js';
import { drawInstance, newInstance } from '../../../src/world/overrides/instances.js';
import { BUILT, isUnder, keptOn, type GameNode } from '../../../src/world/overrides/nodes.js';
import { EXISTS, isNumbers, same, type Maybe } from '../../../src/world/values.js';
import type { Edit } from '../../saving/store.js';
import { wasCopied } from '../../scene/targets/copies.js';
import type { InstanceTarget } from '../../scene/targets/instance-target.js';
import { isInstanceShown } from '../../scene/targets/instances.js';
import { isPoseField, PARENT, type ObjectTarget } from '../../scene/targets/object-target.js';
import { readProperty } from '../../scene/targets/properties.js';
import type { Target } from '../../scene/targets/target.js';
import type { Bindings } from './bindings.js';
import { COPY, DELETED, fieldsOf, NEW_PARENT, valueIn, type Entry } from './entries.js';
import type { EntryWriter } from './entry-writer.js';
import { poseFieldsOf, type MadeObjects } from './made-objects.js';
import { asNode, asObject, builtParentOf, isInstance, nodeAt } from './nodes.js';
import type { PathWriter } from './paths.js';
import { liveFacts, unedit, type Pinned } from './pins.js';
import { slotOf } from './slots.js';

const BY_CHANCE = 'Its place depends on chance or on the clock, so it differs on every load';
const STRAYED = 'Its change of parent is not kept, so its place under that parent cannot be';

/** Turns edits of scene objects and instances into fields of entries. */
export class ObjectEdits {
  /** Facts that were taken just before a gesture changed them. */
  #earlier = new WeakMap<GameNode, Pinned>();
  readonly #instances = new WeakMap<Target, GameNode>();
  /** Objects that were put under a parent that nothing would find again. */
  readonly #strays = new WeakSet<GameNode>();

  constructor(
    private readonly bindings: Bindings,
    private readonly made: MadeObjects,
  ) {}

  nodeOf(target: Target): GameNode {
    const { object, instance, source } = target as InstanceTarget;
    if (instance === undefined || !source) return nodeAt(object, instance);
    // A copy of an instance gives up its slot when it is deleted, and may come back in another.
    if (!this.#instances.has(target)) this.#instances.set(target, newInstance(asNode(object), instance));
    const node = Object.assign(this.#instances.get(target)!, { id: instance });
    if (target.get(EXISTS)) keptOn(asNode(object))[instance] = node;
    return node;
  }

  /** Call before an edit changes the game. */
  applying({ target, field }: Edit): void {
    const node = this.#subjectOf(target, field)[0];
    if (!node[BUILT] && !this.#earlier.has(node)) this.#earlier.set(node, liveFacts(node));
  }

  /** Says that the facts from before are no longer those of a gesture. */
  forgetEarlier(): void {
    this.#earlier = new WeakMap();
  }

  /** Pins the nodes of a finished gesture as they were before it. Each path depends on all of them, so this comes first. */
  prepare(edits: readonly Edit[]): void {
    const late = new Set<GameNode>();
    for (const edit of edits) {
      const [node, field] = this.#subjectOf(edit.target, edit.field);
      if (!node[BUILT]) {
        if (!this.#earlier.has(node)) late.add(node);
        const pinned = (node[BUILT] = this.#earlier.get(node) ?? liveFacts(node));
        if (field === EXISTS) pinned[1] = edit.after ? false : (pinned[1] ?? homeOf(edit.target));
      }
      if (field === EXISTS || field === PARENT) this.bindings.leaving.push(node);
      if (late.has(node)) unedit(node[BUILT], { ...edit, field });
      if (isInstance(node) && field === 'matrix' && isNumbers(edit.after)) asObject(node).matrix.fromArray(edit.after);
    }
    this.forgetEarlier();
  }

  whyNot(paths: PathWriter, target: Target, field: string): string | undefined {
    const node = this.nodeOf(target);
    const whyNoPlace = this.#whyNoPlace(paths, node, field);
    if (whyNoPlace) return whyNoPlace;
    if (this.bindings.entryOf(node)?.exists || this.bindings.settersOf(node, field).length > 0) return undefined;
    const why = paths.whyLost(node);
    return why && isShareable(field) && paths.sharedLocatorOf(node, field) ? undefined : why;
  }

  /** Writes an edit. Throws, with the reason, if it cannot be kept. */
  keep(writer: EntryWriter, edit: Edit): void {
    const [node, field] = this.#subjectOf(edit.target, edit.field);
    if (field === PARENT) this.#keepParent(writer, node);
    else if (field !== EXISTS) this.#keepField(writer, node, field, edit.before, edit.after);
    else if (edit.after) this.#keepPresent(writer, node, edit.target);
    else this.#keepDeleted(writer, node);
    const isShown = isInstance(node) && isInstanceShown(edit.target.object!, node.id);
    if (isShown && field !== EXISTS && (field === 'visible' || !node.visible))
      this.#keepShown(writer, node, edit.target);
  }

  /** Call once an edit has been written, refused or taken back. */
  settle({ target, field, undoes }: Edit, isKept: boolean): void {
    const node = this.nodeOf(target);
    if (field === PARENT && undoes && isKept) this.#strays.delete(node);
    if (!isInstance(node)) return;
    const entry = this.bindings.entryOf(node);
    node.visible = !valueIn(entry, DELETED) && valueIn(entry, 'visible') !== false;
  }

  #whyNoPlace(paths: PathWriter, node: GameNode, field: string): string | undefined {
    if (!isPoseField(field) && field !== 'matrix') return undefined;
    if (this.#strays.has(node)) return STRAYED;
    const isByChance = field !== 'rotation' && field !== 'scale' && paths.unsteady.isPlacedByChance(node);
    return isByChance && !this.bindings.entryOf(node)?.exists ? BY_CHANCE : undefined;
  }

  /** A light's target that is in the scene is an object of its own, and has the entry for its position. */
  #subjectOf(target: Target, field: string): [GameNode, string] {
    const node = this.nodeOf(target);
    const aim = field === 'target.position' ? (node.target as GameNode | undefined) : undefined;
    return aim && isUnder(aim, this.bindings.scene) ? [aim, 'position'] : [node, field];
  }

  #keepField(writer: EntryWriter, node: GameNode, field: string, before: Maybe, after: Maybe): void {
    const { bindings } = this;
    const slot = slotOf(node, field);
    const [setter, ...rivals] = bindings.settersOf(node, field);
    if (!setter && !bindings.originals.get(slot)) bindings.originals.set(slot, { value: before });
    const whyNoPlace = this.#whyNoPlace(writer.paths, node, field);
    if (whyNoPlace) throw new Error(whyNoPlace);
    if (field === 'matrix' || isPoseField(field)) this.#dropOtherPose(writer, node, field);
    const original = bindings.originals.get(slot)?.value;
    const value = original !== undefined && same(original, after) ? undefined : after;
    for (const rival of rivals) writer.entries.write(rival.entry, rival.field, undefined);
    if (setter) writer.write(setter.entry, bindings.all.get(setter.entry)!, setter.field, value);
    else if (value !== undefined) writer.write(this.#entryForField(writer, node, field), node, field, value);
  }

  /** An entry has a matrix or the three parts of a pose, since setting one of those would undo the matrix. */
  #dropOtherPose(writer: EntryWriter, node: GameNode, field: string): void {
    const entry = this.bindings.entryOf(node);
    const parts = ['position', 'rotation', 'scale'];
    const others = (field === 'matrix' ? parts : ['matrix']).filter((other) => valueIn(entry, other) !== undefined);
    if (others.length === 0) return;
    for (const each of field === 'matrix' ? [field] : parts) {
      // What the object showed before this edit was not the game's own.
      this.bindings.originals.set(slotOf(node, each), { value: undefined });
      writer.write(entry!, node, each, readProperty(node, each));
    }
    for (const other of others) writer.entries.write(entry!, other, undefined);
  }

  /** A material that many things share is found through any of them, if the one that was edited may not be found. */
  #entryForField(writer: EntryWriter, node: GameNode, field: string): Entry {
    const { paths } = writer;
    const isShaky = isShareable(field) && (paths.whyLost(node) ?? paths.isUnsure(node));
    const locator = isShaky ? paths.sharedLocatorOf(node, field) : undefined;
    if (!locator) return writer.entryFor(node);
    const [known] = [...this.bindings.all.keys()].filter((entry) => same(entry.fields.$find, { ...locator }));
    const entry = known ?? writer.create(`Material of ${locator.path!.split(/ > |, /).findLast(isKind)}`, locator);
    this.bindings.bind(entry, pin(node));
    return entry;
  }

  #keepParent(writer: EntryWriter, node: GameNode): void {
    const { bindings } = this;
    const wasStray = this.#strays.has(node);
    this.#strays.add(node);
    const isHome = !bindings.isMade(node) && node.parent === builtParentOf(node);
    const parent = isHome ? undefined : writer.paths.pathTo(node.parent!);
    const entry = writer.entryFor(node);
    writer.entries.write(entry, NEW_PARENT, parent);
    this.#strays.delete(node);
    for (const field of wasStray ? poseFieldsOf(node) : [])
      this.#keepField(writer, node, field, undefined, readProperty(node, field));
  }

  #keepPresent(writer: EntryWriter, node: GameNode, target: Target): void {
    const entry = this.bindings.entryOf(node);
    const { source } = target as InstanceTarget;
    if (valueIn(entry, DELETED)) writer.entries.write(entry!, DELETED, undefined);
    else if (node[BUILT]![1] !== false && !this.bindings.isMade(node)) return;
    else if (source) this.made.keepInstance(writer, node, this.nodeOf(source), target.get('matrix'));
    else this.made.keepObject(writer, node);
  }

  #keepDeleted(writer: EntryWriter, node: GameNode): void {
    const { bindings } = this;
    // It was added by an edit that was not kept, so there is nothing to delete.
    if (node[BUILT]![1] === false && !bindings.entryOf(node)?.exists) return;
    const entry = writer.entryFor(node);
    const fields = fieldsOf(entry.fields);
    const holdsShared = entry.fields[COPY] !== undefined && fields.some(isShareable);
    const isNeeded =
      holdsShared || wasCopied(asObject(node)) || !bindings.isMade(node) || bindings.dependentsOf(entry).length > 0;
    if (isNeeded) writer.entries.write(entry, DELETED, true);
    else for (const field of fields) writer.entries.write(entry, field, undefined);
  }

  /** An instance that is not drawn has a scale of zero in its mesh, so the editor cannot know the one that it had. */
  #keepShown(writer: EntryWriter, node: GameNode, target: Target): void {
    const entry = this.bindings.entryOf(node);
    if (entry) writer.entries.write(entry, DELETED, undefined);
    if (valueIn(entry, 'visible') === false) writer.entries.write(entry!, 'visible', undefined);
    node.visible = true;
    const { matrix } = asObject(node);
    if (matrix.getMaxScaleOnAxis() > 0) return void drawInstance(node);
    matrix.fromArray(target.get('matrix') as number[]);
    writer.write(writer.entryFor(node), node, 'matrix', target.get('matrix'));
  }
}

function isShareable(field: string): boolean {
  return field.startsWith('material.');
}

function isKind(part: string): boolean {
  return /^[A-Z]/.test(part);
}

function homeOf(target: Target): GameNode | undefined {
  const parent = (target as ObjectTarget).home?.parent;
  return parent && asNode(parent);
}
