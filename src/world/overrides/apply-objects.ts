import { updateMatrices, type MatrixNode } from '../update-matrices.js';
import { cloneObject } from './clone.js';
import type { Recipe } from './construct.js';
import { pin } from './facts.js';
import { drawInstance, newInstance } from './instances.js';
import { BUILT, INSTANCE, isUnder, keptOn, type GameNode } from './nodes.js';
import { setProperty } from './set-property.js';
import { fitOf, followPath, indexKeys, indexMarks, type Index } from './survey.js';

/** How to find the object of an entry. */
export interface Locator {
  /** The key of an entry or `/`, and then steps down from that object. For a copy it leads to the source. */
  readonly path?: string;
  /** The object's key of version 1, which is tried if the path leads nowhere. */
  readonly name?: string;
  /** The key of its level in `levels`. Without one, the entry is for every level. */
  readonly level?: string;
}

/** One entry of `objects`: property paths and their values, and these. */
export interface EntryFields extends Readonly<Record<string, unknown>> {
  readonly $add?: Recipe;
  readonly $copy?: boolean;
  readonly $parent?: string;
  readonly $deleted?: boolean;
}

/** The tables of the overrides file that are about scene objects. */
export interface ObjectTables {
  readonly objects: Readonly<Record<string, EntryFields>>;
  readonly find?: Readonly<Record<string, Locator | undefined>>;
  readonly levels?: Readonly<Record<string, string>>;
}

/**
 * Finds or makes the object of each entry, and only then changes any, so that each is found as the game built it.
 * `isDue` says whether to set an object; it is new unless an earlier call has set it. `failed` hears of an entry that
 * matches no object or several, or of a field that its object lacks. `extra` are objects that have left their parents.
 */
export function applyObjects(
  { objects, find, levels }: ObjectTables,
  scene: GameNode,
  make: (recipe: Recipe) => GameNode | undefined,
  isDue: (isNew: unknown, key: string, node: GameNode) => unknown,
  failed: (key: string, count: number, field?: string) => void,
  extra: readonly GameNode[] = [],
): void {
  const kept = keptOn(scene);
  const indexes: Record<string, Index> = {};
  const found: Record<string, GameNode[]> = { '=/': [scene] };

  const locate = (key: string): GameNode[] => {
    const slot = `=${key}`;
    if (found[slot]) return found[slot];
    // A path that leads back to its own entry finds nothing.
    found[slot] = [];
    const { $add, $copy, $parent } = objects[key] ?? {};
    const { path, name = path ? '' : key, level } = find?.[key] ?? {};
    const old = kept[slot]!;
    const isHere = isUnder(old, scene);
    // An object keeps its entry wherever the game takes it, so that no other gets it by coming to its place.
    if (isHere && isUnder(old[BUILT]![1], scene)) return (found[slot] = [old]);
    const fit = level ? fitOf(levels?.[level] ?? '', (indexes.marks ??= indexMarks(scene, extra))) : 1;
    let nodes = fit > 0 && path ? followPath(path, locate, indexes, extra) : [];
    if (fit > 0 && name && nodes.length !== 1) nodes = (indexes.keys ??= indexKeys(scene, extra)).get(name) ?? [];
    if (nodes.length === 1 && ($add ?? $copy)) {
      const from = nodes[0]!;
      const made = (keptOn(from)[`+${key}`] ??= $add
        ? make($add)
        : from.type === INSTANCE
          ? newInstance(from.parent!, -1)
          : cloneObject(from));
      nodes = made ? [pin(made, !$add && from, true)] : [];
    }
    const isOver = nodes.length === 1 ? nodes[0] !== old : fit < 0;
    if (isHere && !isOver) nodes = [old];
    // What was added or given another parent may outlast its level. It goes, or goes back, when another takes over.
    else if (isOver && $parent && (isHere || nodes[0])) {
      if (isHere && !old[BUILT]![2]) (old[BUILT]![1] as GameNode).add!(old);
      else old?.parent?.remove!(old);
      kept[slot] = undefined;
    }
    return (found[slot] = nodes);
  };

  const plans = Object.entries(objects).map(([key, fields]) => {
    const { $add, $parent } = fields;
    const nodes = locate(key);
    const [node] = nodes;
    // A level that is built again brings no new primitive, so the old one and its copies are put back.
    const isNew =
      node !== kept[`=${key}`] || (!isUnder(node, scene) && ($add ?? objects[find?.[key]?.path as string]?.$add));
    const parents = $parent && isNew ? followPath($parent, locate, indexes, extra) : undefined;
    const count = (nodes.length === 1 && parents ? parents : nodes).length;
    return [
      (count === 1 && isDue(isNew, key, pin(node!)) && node) as GameNode | false,
      parents?.[0],
      key,
      fields,
      count,
    ] as const;
  });

  // All leave their parents before any joins another, since a parent may be going under its own child.
  for (const [node, parent] of plans) if (node && parent) node.parent?.remove!(node);
  for (const [node, parent, key, fields, count] of plans) {
    if (count !== 1) failed(key, count);
    if (!node) continue;
    kept[`=${key}`] = node;
    if (parent && !isUnder(parent, node)) {
      parent.add!(node);
      updateMatrices(node as unknown as MatrixNode);
    }
    for (const [field, value] of Object.entries(fields))
      if (field[0] !== '$' && !setProperty(node, field.split('.'), value)) failed(key, 0, field);
    if (node.type === INSTANCE) {
      if (fields.$deleted) node.visible = false;
      if (!drawInstance(node)) failed(key, 0);
    } else if (fields.$deleted) node.parent?.remove?.(node);
  }
}
