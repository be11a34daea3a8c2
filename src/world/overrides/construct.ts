import { baseClass } from './clone.js';
import type { GameNode } from './nodes.js';

/** A class of three and its arguments, which may be more of the same: `["Mesh", ["BoxGeometry"], ...]`. */
export type Recipe = readonly [string, ...(Recipe | number)[]];

type Traversable = GameNode & { traverse(visit: (node: GameNode) => void): void };

/** Makes an added object with the classes of `three` or of the scene's own objects, unless one of them is missing. */
export function construct(recipe: Recipe, scene: GameNode, three?: object): GameNode | undefined {
  const classes: Record<string, ReturnType<typeof baseClass>> = { Group: baseClass(scene, 'traverse'), ...three };
  (scene as Traversable).traverse((node) => {
    // Asking for a member of `Mesh` leads past the game's own subclasses, whose constructors may do anything.
    for (const part of [node, node.geometry, node.material] as (GameNode | undefined)[])
      if (part) classes[part.type] ??= baseClass(part, 'updateMorphTargets');
  });
  const make = ([name, ...args]: Recipe): GameNode =>
    new classes[name]!(...args.map((arg) => (Array.isArray(arg) ? make(arg as Recipe) : arg)));
  try {
    return make(recipe);
  } catch {
    return undefined;
  }
}
