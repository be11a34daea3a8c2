import { solve } from '../layout/solver.js';
import { Bounds } from '../paint/bounds.js';
import { clamp, type Rect } from '../paint/rect.js';
import type { GroupOptions } from './box-options.js';
import type { Box } from './box.js';
import type { Look } from './look.js';
import { clampScroll } from './scrolling.js';

/** From back to front. */
export const LAYERS = { view: 0, docks: 1, bars: 2, windows: 3, popups: 4, toasts: 5, tooltip: 6 } as const;

/** How a root sits against its anchor. All but `at` keep it on the screen. */
export type Side = 'at' | 'below' | 'beside' | 'above';

/** A tree of boxes that is laid out on its own: a window, a bar, a popup or a tooltip. */
export class Root {
  frame = -1;
  layer = 0;
  isShown = false;
  /** The pointer goes through it, but for boxes that take presses. */
  isSeeThrough = false;
  /** How far to each side of its border a press is the root box's own, for resizing. */
  edgeReach = 0;

  declared = 0;
  isRestructured = true;
  needsLayout = true;
  needsPlacing = true;
  /** Its boxes have been placed since it was last painted. */
  hasMoved = true;
  /** The boxes that have changed since then. The array is reused, so it has a count. */
  readonly stale: Box[] = [];
  staleCount = 0;
  /** The frame in which its boxes were last put on the screen. */
  placement = 0;
  /** The boxes on screen, back to front. One that scrolls comes again after its children, for its bars. */
  readonly shown: Box[] = [];
  /** The path of each key that is used more than once. */
  readonly duplicates: string[] = [];

  private lastDeclared = 0;
  private laidOutIn = -1;
  private readonly anchor: Rect = { x: 0, y: 0, width: 0, height: 0 };
  private side: Side = 'at';
  private screenWidth = 0;
  private screenHeight = 0;

  constructor(
    readonly box: Box,
    readonly look: Look,
  ) {}

  begin(frame: number, layer: number, options: GroupOptions | undefined): void {
    this.frame = frame;
    this.layer = layer;
    this.declared = 0;
    this.box.declare(this, this.look.cascade.root, false, options);
  }

  moveTo(side: Side, x: number, y: number, width = 0, height = 0): void {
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

  /** Brings sizes and places up to date, doing only the steps that a change calls for. Says whether it was laid out. */
  settle(screenWidth: number, screenHeight: number): boolean {
    this.layOut(screenWidth, screenHeight);
    if (this.needsPlacing) this.place();
    this.needsPlacing = false;
    return this.laidOutIn === this.frame;
  }

  /** The first half of `settle`, for a caller whose next step depends on the size. */
  layOut(screenWidth: number, screenHeight: number): void {
    // Boxes that all matched the last frame's by position, and are as many, are the same tree.
    if (this.isRestructured || this.declared !== this.lastDeclared) this.needsLayout = true;
    if (screenWidth !== this.screenWidth || screenHeight !== this.screenHeight) this.needsLayout = true;
    this.lastDeclared = this.declared;
    this.screenWidth = screenWidth;
    this.screenHeight = screenHeight;

    if (!this.needsLayout) return;
    this.duplicates.length = 0;
    prepare(this.box, false);
    solve(this.box, screenWidth, screenHeight);
    this.laidOutIn = this.frame;
    this.isRestructured = this.needsLayout = false;
    this.needsPlacing = true;
  }

  private place(): void {
    const { anchor, side, box, screenWidth, screenHeight } = this;
    const { pixelRatio } = this.look;
    const width = box.horizontal.size;
    const height = box.vertical.size;
    let { x, y } = anchor;
    if (side === 'below') y = beyond(y, anchor.height, height, screenHeight);
    if (side === 'beside') x = beyond(x, anchor.width, width, screenWidth);
    if (side === 'above') {
      x += (anchor.width - width) / 2;
      y -= height;
    }
    if (side !== 'at') {
      x = clamp(x, 0, screenWidth - width);
      y = clamp(y, 0, screenHeight - height);
    }
    this.placement = this.frame;
    this.hasMoved = true;
    this.shown.length = 0;
    box.clip.set(0, 0, Math.ceil(screenWidth * pixelRatio), Math.ceil(screenHeight * pixelRatio));
    this.placeBox(box, 0, 0, Math.round(x * pixelRatio), Math.round(y * pixelRatio), true);
  }

  /** Rounds from the unmoved, unscrolled place and then shifts by whole pixels, so that moving never changes a size. */
  private placeBox(box: Box, x: number, y: number, shiftX: number, shiftY: number, isParentShown: boolean): void {
    const ratio = this.look.pixelRatio;
    const { bounds, clip, horizontal, vertical } = box;
    const left = Math.round(x * ratio);
    const top = Math.round(y * ratio);
    const across = toPixels(x, horizontal.size, ratio);
    const down = toPixels(y, vertical.size, ratio);
    bounds.set(left + shiftX, top + shiftY, left + shiftX + across, top + shiftY + down);
    if (across / ratio !== box.width || down / ratio !== box.height) box.repaint();
    box.x = bounds.left / ratio;
    box.y = bounds.top / ratio;
    box.width = across / ratio;
    box.height = down / ratio;

    const isShown = isParentShown && !box.isHidden && !box.isInactive;
    const isOnScreen = isShown && !overlap.copy(bounds).intersect(clip).isEmpty;
    if (isOnScreen) {
      box.placement = this.placement;
      this.shown.push(box);
    }
    const scrolls = horizontal.scrolls || vertical.scrolls;
    if (scrolls) {
      clampScroll(box);
      box.repaint();
    }
    const innerX = shiftX - Math.round(box.scrollX * ratio);
    const innerY = shiftY - Math.round(box.scrollY * ratio);
    for (const child of box.laidOut) {
      child.clip.copy(clip);
      if (scrolls || box.clipsChildren || box === this.box) child.clip.intersect(bounds);
      this.placeBox(child, x + child.horizontal.position, y + child.vertical.position, innerX, innerY, isShown);
    }
    if (scrolls && isOnScreen) this.shown.push(box);
  }
}

const overlap = new Bounds();

/** Edges are rounded so that neighbours meet, but a hairline is equally thick wherever it falls. */
function toPixels(start: number, size: number, ratio: number): number {
  if (size > 0 && size <= 2) return Math.max(1, Math.floor(size * ratio + 0.25));
  return Math.round((start + size) * ratio) - Math.round(start * ratio);
}

/** After the anchor, or before it if only that has room. */
function beyond(start: number, length: number, size: number, room: number): number {
  return start + length + size > room && start >= size ? start - size : start + length;
}

/** Drops the children that were not declared, and hands style and options to the solver. */
function prepare(box: Box, parentFollowsText: boolean): void {
  const { children, laidOut, overrides, style, horizontal } = box;
  overrides.configure(horizontal, true, style, box.flow);
  overrides.configure(box.vertical, false, style, box.flow);
  box.gap = overrides.gapIn(style);
  box.textSetsWidth = horizontal.sizing === 'fit' || (parentFollowsText && horizontal.sizing !== 'fixed');

  const isDuplicate = box.key !== '' && box.keptIn?.isRepeat(box) === true;
  if (isDuplicate !== box.isDuplicate) box.repaint();
  box.isDuplicate = isDuplicate;
  const path = isDuplicate ? box.keptIn!.pathTo(box.key!) : undefined;
  if (path !== undefined && !box.root.duplicates.includes(path)) box.root.duplicates.push(path);

  children.length = box.count;
  let taking = 0;
  for (const child of children) {
    if (!child.isInactive) laidOut[taking++] = child;
    prepare(child, box.textSetsWidth || horizontal.scrolls);
  }
  laidOut.length = taking;
}
