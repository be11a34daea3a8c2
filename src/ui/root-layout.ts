import type { Axis } from '../layout/node.js';
import { solve } from '../layout/solver.js';
import { Bounds } from '../paint/bounds.js';
import { clamp } from '../paint/rect.js';
import type { Box } from './box.js';
import type { Root } from './root.js';
import { clampScroll } from './scrolling.js';

/** Brings sizes and places up to date, doing only the steps that a change calls for. Says whether it was laid out. */
export function updateRoot(root: Root<Box>, screenWidth: number, screenHeight: number): boolean {
  layOutRoot(root, screenWidth, screenHeight);
  if (root.needsPlacing) placeRoot(root);
  root.needsPlacing = false;
  return root.laidOutIn === root.frame;
}

/** Solves the sizes, if anything changed. It is the first half of `updateRoot`, for a caller whose next step depends on the size. */
export function layOutRoot(root: Root<Box>, screenWidth: number, screenHeight: number): void {
  // The tree is the same as the last frame's if every box matched by position and their number is the same.
  if (root.isTreeChanged || root.declared !== root.lastDeclared) root.needsLayout = true;
  if (screenWidth !== root.screenWidth || screenHeight !== root.screenHeight) root.needsLayout = true;
  root.lastDeclared = root.declared;
  root.screenWidth = screenWidth;
  root.screenHeight = screenHeight;

  if (!root.needsLayout) return;
  root.duplicates.length = 0;
  prepare(root.box, false);
  solve(root.box, screenWidth, screenHeight);
  root.laidOutIn = root.frame;
  root.isTreeChanged = root.needsLayout = false;
  root.needsPlacing = true;
}

function placeRoot(root: Root<Box>): void {
  const { anchor, side, box, screenWidth, screenHeight } = root;
  const { pixelRatio } = root.resources;
  const width = box.horizontal.size;
  const height = box.vertical.size;
  let { x, y } = anchor;
  if (side === 'below') y = besideAnchor(y, anchor.height, height, screenHeight);
  if (side === 'beside') x = besideAnchor(x, anchor.width, width, screenWidth);
  if (side === 'above') {
    x += (anchor.width - width) / 2;
    y -= height;
  }
  if (side !== 'at') {
    x = clamp(x, 0, screenWidth - width);
    y = clamp(y, 0, screenHeight - height);
  }
  root.placedIn = root.frame;
  root.hasMoved = true;
  root.shown.length = 0;
  box.clip.set(0, 0, Math.ceil(screenWidth * pixelRatio), Math.ceil(screenHeight * pixelRatio));
  placeBox(root, box, 0, 0, Math.round(x * pixelRatio), Math.round(y * pixelRatio), true);
}

/** Rounds from the unmoved, unscrolled place and then shifts by whole pixels, so that moving never changes a size. */
function placeBox(
  root: Root<Box>,
  box: Box,
  x: number,
  y: number,
  shiftX: number,
  shiftY: number,
  isParentShown: boolean,
): void {
  const ratio = root.resources.pixelRatio;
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
    box.placedIn = root.placedIn;
    root.shown.push(box);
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
    if (scrolls || box.clipsChildren || box === root.box) child.clip.intersect(bounds);
    placeBox(root, child, x + child.horizontal.position, y + child.vertical.position, innerX, innerY, isShown);
  }
  if (scrolls && isOnScreen) root.shown.push(box);
}

const overlap = new Bounds();

/** Edges are rounded so that neighbours meet, but a hairline is equally thick wherever it falls. */
function toPixels(start: number, size: number, ratio: number): number {
  if (size > 0 && size <= 2) return Math.max(1, Math.floor(size * ratio + 0.25));
  return Math.round((start + size) * ratio) - Math.round(start * ratio);
}

/** Where a popup starts along one axis: after its anchor, or before it if only that side has room. */
function besideAnchor(start: number, length: number, size: number, room: number): number {
  return start + length + size > room && start >= size ? start - size : start + length;
}

function isFixed({ sizing, scrolls }: Axis): boolean {
  return sizing === 'fixed' && !scrolls;
}

/** Drops the children that were not declared, and hands style and options to the solver. */
function prepare(box: Box, parentFollowsText: boolean): void {
  const { children, laidOut, layoutOptions, style, horizontal } = box;
  layoutOptions.configure(horizontal, true, style, box.flow);
  layoutOptions.configure(box.vertical, false, style, box.flow);
  box.gap = layoutOptions.gapIn(style);
  box.textSetsWidth = horizontal.sizing === 'fit' || (parentFollowsText && horizontal.sizing !== 'fixed');
  box.hasFixedSize = isFixed(horizontal) && isFixed(box.vertical);

  const isDuplicate = box.key !== '' && box.ownerScope?.isRepeat(box) === true;
  if (isDuplicate !== box.isDuplicate) box.repaint();
  box.isDuplicate = isDuplicate;
  const path = isDuplicate ? box.ownerScope!.pathTo(box.key!) : undefined;
  if (path !== undefined && !box.root.duplicates.includes(path)) box.root.duplicates.push(path);

  children.length = box.count;
  box.childCount = box.count;
  box.descendantCount = 0;
  let laidOutCount = 0;
  for (const child of children) {
    if (!child.isInactive) laidOut[laidOutCount++] = child;
    prepare(child, box.textSetsWidth || horizontal.scrolls);
    box.descendantCount += 1 + child.descendantCount;
  }
  laidOut.length = laidOutCount;
}
