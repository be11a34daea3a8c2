// A node's facts are pinned at its first override, so that paths go on describing it as the game builds it.
import { COLOR, KEY_PART, NAME, pin } from '../../../src/world/overrides/facts.js';
import { BUILT, type GameNode } from '../../../src/world/overrides/nodes.js';
import { isNumbers } from '../../../src/world/values.js';
import type { Edit } from '../../saving/store.js';
import type { GameView } from '../../scene/game-view.js';
import { AXES, builtParentOf, nodeAt } from './nodes.js';

/** A node's facts and its parent. */
export type Pinned = NonNullable<GameNode[typeof BUILT]>;

/** A node's facts as they are now, whatever is pinned. */
export function liveFacts(node: GameNode): Pinned {
  const pinned = node[BUILT];
  node[BUILT] = undefined;
  const live = pin(node)[BUILT]!;
  node[BUILT] = pinned;
  return live;
}

/** Pins those above a node, so that its path holds wherever the game takes them. */
export function pinAncestors(node: GameNode): void {
  for (let at = builtParentOf(node); at?.parent && !at[BUILT]; at = builtParentOf(at)) pin(at);
}

/** Puts a field's value from before an edit into facts that were taken after it. */
export function unedit([facts]: Pinned, { field, before }: Edit): void {
  if (field === 'name') facts[NAME] = before as string;
  if (!isNumbers(before) || (field !== 'position' && field !== 'matrix')) return;
  AXES.forEach((axis, index) => (facts[axis] = before[field === 'matrix' ? 12 + index : index]!));
}

/** Pins a node anew, now that the game builds it differently. The facts of overridden fields stay as they were. */
export function repin(node: GameNode, isOverridden: (field: string) => boolean): void {
  const old = node[BUILT];
  if (!old) return;
  const [facts, parent] = liveFacts(node);
  const isMoved = isOverridden('position') || isOverridden('matrix');
  const kept = [
    ...(isMoved ? AXES : []),
    ...(isOverridden('name') ? [NAME] : []),
    ...(isMoved || isOverridden('name') ? [KEY_PART] : []),
    ...(isOverridden('material.color') ? [COLOR] : []),
  ];
  for (const index of kept) facts[index] = old[0][index]!;
  node[BUILT] = [facts, isOverridden('$parent') || isOverridden('$deleted') ? old[1] : (parent ?? old[1])];
}

/** Pins each thing that a dynamic body moves at the place where that starts, so that it is found wherever it has rolled. */
export function pinStarts({ simulation }: Pick<GameView, 'simulation'>): void {
  for (const { object, instance, isDynamic, start } of simulation?.pairs() ?? []) {
    if (!isDynamic) continue;
    const [facts] = pin(nodeAt(object, instance))[BUILT]!;
    AXES.forEach((axis, index) => (facts[axis] = start.getComponent(index)));
  }
}
