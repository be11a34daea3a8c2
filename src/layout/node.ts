/** How a node's size along an axis is found. */
export type Sizing = 'fit' | 'fixed' | 'percent' | 'grow';

/** How a node places its children. In `free`, each is at its own offset. */
export type Flow = 'row' | 'column' | 'grid' | 'free';

/** What a node asks for along one axis, and what it gets. */
export class Axis {
  sizing: Sizing = 'fit';
  /** Pixels, a fraction of the parent, or a weight, as `sizing` says. */
  value = 0;
  min = 0;
  max = Infinity;
  paddingStart = 0;
  paddingEnd = 0;
  marginStart = 0;
  marginEnd = 0;
  /** The share of spare room that goes before the children: 0, 0.5 or 1. */
  align = 0;
  /** From the parent's content edge, if the parent is free. */
  offset = 0;
  /** The content may be larger than the node. */
  scrolls = false;

  /** The size that it takes where there is room. */
  preferred = 0;
  /** The size that it can be squeezed to. */
  minContent = 0;
  /** The size of its content with the padding, which is what scrolls. */
  extent = 0;
  size = 0;
  /** From the parent's outer edge. */
  position = 0;
}

/** An element as the solver sees it. */
export interface LayoutNode {
  readonly horizontal: Axis;
  readonly vertical: Axis;
  readonly flow: Flow;
  readonly gap: number;
  /** For a grid: the weight of each column. */
  readonly columns: readonly number[];
  /** Those that take room. */
  readonly laidOut: readonly LayoutNode[];
  /** The width of what it shows besides children, such as text, if that is not wrapped. */
  ownWidth(): number;
  /** The height of the same, given the width inside the padding. */
  ownHeight(width: number): number;
}
