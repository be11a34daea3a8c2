import type { Rect } from '../paint/rect.js';
import type { Resources } from './resources.js';

/** From back to front. */
export const LAYERS = { view: 0, docks: 1, bars: 2, windows: 3, popups: 4, toasts: 5, tooltip: 6 } as const;

/** How a root sits against its anchor. All but `at` keep it on the screen. */
export type AnchorSide = 'at' | 'below' | 'beside' | 'above';

/**
 * A tree of boxes that is laid out on its own: a window, a bar, a popup or a tooltip.
 * The type of its boxes is a parameter because `Box` imports this file.
 */
export class Root<Box> {
  frame = -1;
  layer = 0;
  isShown = false;
  /** The pointer goes through it, but for boxes that take presses. */
  isClickThrough = false;
  /** How far to each side of its border a press is the root box's own, for resizing. */
  resizeBorderPx = 0;

  /** How many boxes this frame has declared so far. */
  declared = 0;
  isTreeChanged = true;
  needsLayout = true;
  needsPlacing = true;
  /** Its boxes have been placed since it was last painted. */
  hasMoved = true;
  /** The boxes that have changed since then. The array is reused, so it has a count. */
  readonly dirtyBoxes: Box[] = [];
  dirtyCount = 0;
  /** The frame in which its boxes were last put on the screen. */
  placedIn = 0;
  /** The boxes on screen, back to front. One that scrolls comes again after its children, for its bars. */
  readonly shown: Box[] = [];
  /** The path of each key that is used more than once. */
  readonly duplicates: string[] = [];

  /** `declared` as of the last frame. */
  lastDeclared = 0;
  laidOutIn = -1;
  readonly anchor: Rect = { x: 0, y: 0, width: 0, height: 0 };
  side: AnchorSide = 'at';
  screenWidth = 0;
  screenHeight = 0;

  constructor(
    readonly box: Box,
    readonly resources: Resources,
  ) {}

  begin(frame: number, layer: number): void {
    this.frame = frame;
    this.layer = layer;
    this.declared = 0;
  }

  moveTo(side: AnchorSide, x: number, y: number, width = 0, height = 0): void {
    const { anchor } = this;
    if (side === this.side && x === anchor.x && y === anchor.y && width === anchor.width && height === anchor.height)
      return;
    this.side = side;
    anchor.x = x;
    anchor.y = y;
    anchor.width = width;
    anchor.height = height;
    this.needsPlacing = true;
  }
}
