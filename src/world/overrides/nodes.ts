/** What the runtime uses of a `Matrix4`. */
export interface Matrix {
  elements: number[];
  clone(): Matrix;
  scale(factors: { x: number; y: number; z: number }): Matrix;
}

/** Holds what is known of an object as the game built it. The overlay and a game's own copy of this code share it. */
export const BUILT = Symbol.for('three-scrim.facts');
/** Holds the nodes that the runtime keeps: `=key` for an entry's object, `+key` for one that it made, or an index. */
export const KEPT = Symbol.for('three-scrim.objects');

/** An `Object3D` of any version of three, or what stands for one instance of a mesh. */
export interface GameNode extends Record<string, unknown> {
  /** For an instance, its index. */
  id: number;
  type: string;
  name: string;
  parent?: GameNode | null;
  children: GameNode[];
  position: { x: number; y: number; z: number };
  matrix: Matrix;
  add?(child: GameNode): void;
  remove?(child: GameNode): void;
  /** Its facts and its parent from before any override. In place of a parent, a copy has its source and a primitive false. */
  [BUILT]?: [facts: (string | number)[], parent: GameNode | false | null | undefined, isMade?: boolean];
  [KEPT]?: Record<string, GameNode | undefined>;
}

/** The type of what stands for an instance. */
export const INSTANCE = 'Instance';

/** What the runtime keeps on an object. */
export function keptOn(node: GameNode): Record<string, GameNode | undefined> {
  return (node[KEPT] ??= {});
}

/** Whether a node is `root` or lies under it. */
export function isUnder(node: GameNode | false | null | undefined, root: GameNode): boolean {
  return node ? node === root || isUnder(node.parent, root) : false;
}
