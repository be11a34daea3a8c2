import { FIND } from '../../../src/world/formats/json/overrides.js';
import { factOf, KEY_PART } from '../../../src/world/overrides/facts.js';
import { BUILT, keptOn, type GameNode } from '../../../src/world/overrides/nodes.js';
import type { Fields, FieldValue } from '../../../src/world/types.js';
import { same, type Maybe } from '../../../src/world/values.js';
import { sourceOf } from '../../scene/targets/copies.js';
import { hasInstance, isInstanceShown } from '../../scene/targets/instances.js';
import { isPlacedByMatrix } from '../../scene/targets/matrix-pose.js';
import { describeObject } from '../../scene/targets/object-fields.js';
import { isPoseField } from '../../scene/targets/object-target.js';
import { readProperty } from '../../scene/targets/properties.js';
import { ADD, COPY, DELETED, keyOf, NEW_PARENT, type Entry } from './entries.js';
import type { EntryWriter } from './entry-writer.js';
import { labelOf } from './names.js';
import { asNode, asObject, builtParentOf, editedInstancesOf, isInstance, nodeAt } from './nodes.js';
import { liveFacts } from './pins.js';
import { PRIMITIVE_FIELDS, recipeOf } from './recipes.js';
import { isSameSlot, slotOf } from './slots.js';
import { STEP } from './steps.js';

const AT_REST: Fields = { rotation: [0, 0, 0], scale: [1, 1, 1] };

/**
 * Writes the entries for what the editor adds. At the next load a copy is made of its source as the game builds it, so
 * whatever the source had been given by then is written again for the copy.
 */
export class MadeObjects {
  /** The source's part for each part of a copy. */
  readonly origins = new WeakMap<GameNode, GameNode>();
  /** Copies that another store keeps. The game will build those itself. */
  readonly #built = new WeakSet<GameNode>();

  /** Says that another store keeps a new object. */
  noteBuilt(node: GameNode): void {
    asObject(node).traverse((part) => this.#built.add(asNode(part)));
  }

  /** Writes the entries of a copy or a primitive that has just been put into the scene. Throws if it cannot be kept. */
  keepObject(writer: EntryWriter, node: GameNode): void {
    const origin = this.#sourcesOf(node).at(-1);
    const recipe = origin ? undefined : recipeOf(asObject(node), asObject(writer.bindings.scene));
    if (!origin && !recipe) throw new Error('Only a copy, or a box, sphere, point light or group can be added');
    const parent = writer.paths.pathTo(node.parent!);
    const entry = this.#entryFor(writer, node, origin);
    writer.entries.write(entry, origin ? COPY : ADD, origin ? true : (recipe as FieldValue));
    writer.entries.write(entry, NEW_PARENT, parent);
    for (const field of [...poseFieldsOf(node), ...(origin ? [] : PRIMITIVE_FIELDS)]) {
      const value = readProperty(node, field);
      if (value === undefined) continue;
      // The source's pose may yet change in the game's code, so a copy always has its own.
      if (origin || !same(value, AT_REST[field])) writer.write(entry, node, field, value);
    }
    if (origin) this.#keepDifferences(writer, node, origin);
  }

  /** The same for a copy of an instance. `matrix` is its own. */
  keepInstance(writer: EntryWriter, node: GameNode, source: GameNode, matrix: Maybe): void {
    const entry = this.#entryFor(writer, node, originalInstance(writer, source));
    writer.entries.write(entry, COPY, true);
    writer.write(entry, node, 'matrix', matrix);
  }

  #entryFor(writer: EntryWriter, node: GameNode, origin: GameNode | undefined): Entry {
    const { entries, bindings, paths } = writer;
    const level = paths.level();
    const locator = { ...(origin ? paths.locatorOf(origin) : { path: '/' }), ...(level && { level }) };
    const known = bindings.entryOf(node);
    if (known) entries.write(known, FIND, locator);
    const entry = known ?? writer.create(origin ? `Copy of ${writer.keyOf(origin)}` : labelOf(node), locator);
    node[BUILT] = [liveFacts(node)[0], origin ?? false, true];
    keptOn(origin ?? bindings.scene)[`+${keyOf(entry)}`] = node;
    bindings.bind(entry, node, true);
    return entry;
  }

  #keepDifferences(writer: EntryWriter, part: GameNode, origin: GameNode): void {
    const { bindings, paths } = writer;
    const sources = this.#sourcesOf(part);
    bindings.noteCopy(origin, part);
    const touched = sources.flatMap((source) => [...(bindings.touched.get(source) ?? [])]);
    const [pose] = poseFieldsOf(part);
    const isOtherPose = (field: string): boolean => (pose === 'matrix' ? isPoseField(field) : field === 'matrix');
    for (const field of new Set(touched.flatMap((each) => (isOtherPose(each) ? poseFieldsOf(part) : each)))) {
      if (isSameSlot(slotOf(part, field), slotOf(origin, field))) continue;
      writer.write(writer.entryFor(part), part, field, readProperty(part, field));
    }
    this.#keepOwnTarget(writer, part, origin);
    this.#keepInstances(writer, part, sources);

    const missing = new Set(paths.siblings.childrenOf(origin));
    const added = part.children.filter((child) => {
      const from = this.#sourcesOf(child).at(-1);
      if (!from || !missing.delete(from)) return true;
      this.origins.set(child, from);
      child[BUILT] = [Array.from({ length: KEY_PART + 1 }, (_, index) => factOf(from, index)), part];
      this.#keepDifferences(writer, child, from);
      return false;
    });
    for (const child of added) this.keepObject(writer, child);
    for (const gone of missing) {
      const level = paths.level();
      const path = paths.pathTo(part) + STEP + paths.steps.stepsTo(gone).text;
      const entry = writer.create(`${writer.keyOf(part)}/${labelOf(gone)}`, { path, ...(level && { level }) });
      writer.entries.write(entry, DELETED, true);
      bindings.excused.add(entry);
    }
  }

  /** A light's copy has a target of its own, while the source's may be an object of the scene that has been moved. */
  #keepOwnTarget(writer: EntryWriter, part: GameNode, origin: GameNode): void {
    const [own, theirs] = [part.target, origin.target] as (GameNode | undefined)[];
    if (part.isLight && own && own !== theirs && !own.parent && theirs?.parent)
      writer.write(writer.entryFor(part), part, 'target.position', readProperty(part, 'target.position'));
  }

  #keepInstances(writer: EntryWriter, mesh: GameNode, sources: readonly GameNode[]): void {
    const { bindings } = writer;
    const object = asObject(mesh);
    const edited = new Map<number, GameNode>();
    for (const node of sources.toReversed().flatMap(editedInstancesOf))
      if (bindings.entryOf(node)) edited.set(node.id, node);
    // All are pinned first, since each is told from the others by where the game put them.
    const nodes = [...edited].flatMap(([id, from]) => {
      if (!hasInstance(object, id)) return [];
      const node = nodeAt(object, id);
      const isMade = bindings.isMade(from);
      node[BUILT] = [[...from[BUILT]![0]], isMade ? false : mesh];
      return { node, from, isMade };
    });
    for (const { node, from, isMade } of nodes) {
      node.visible = isInstanceShown(object, node.id);
      const matrix = [...node.matrix.elements];
      const source = nodeAt(object, originalInstance(writer, from).id);
      if (isMade && node.visible) this.keepInstance(writer, node, source, matrix);
      else if (node.visible) writer.write(writer.entryFor(node), node, 'matrix', matrix);
      else if (!isMade) writer.entries.write(writer.entryFor(node), DELETED, true);
    }
  }

  /** What a node was copied from, what that was copied from, and so on to one that no editor of this page copied. */
  #sourcesOf(node: GameNode): GameNode[] {
    const source = this.#built.has(node) ? undefined : sourceOf(asObject(node));
    return source ? [asNode(source), ...this.#sourcesOf(asNode(source))] : [];
  }
}

/** The fields that hold a node's pose. */
export function poseFieldsOf(node: GameNode): string[] {
  return isInstance(node) || isPlacedByMatrix(asObject(node)) ? ['matrix'] : ['position', 'rotation', 'scale'];
}

/** The fields of an object that the inspector shows and that are its alone. */
export function ownFieldsOf(node: GameNode): string[] {
  const names = describeObject(asObject(node)).map(({ name }) => name);
  return [
    ...poseFieldsOf(node),
    ...names.filter((name) => !/^(material|geometry|position$|rotation$|scale$)/.test(name)),
  ];
}

function originalInstance(writer: EntryWriter, node: GameNode): GameNode {
  return writer.bindings.isMade(node) ? originalInstance(writer, builtParentOf(node)!) : node;
}
