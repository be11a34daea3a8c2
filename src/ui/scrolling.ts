import type { Axis } from '../layout/node.js';
import type { DrawList } from '../paint/draw-list.js';
import { clamp } from '../paint/rect.js';
import type { Box } from './box.js';

/** The width of the strip along the edge in which a press takes the bar. */
const GUTTER = 9;
const MIN_THUMB_LENGTH = 24;
const THUMB_INSET = 2;

function range(axis: Axis): number {
  const excess = axis.extent - axis.size;
  return axis.scrolls && excess > 0.5 ? excess : 0;
}

/** Brings a box's scroll position within its content. */
export function clampScroll(box: Box): void {
  box.scrollX = clamp(box.scrollX, 0, range(box.horizontal));
  box.scrollY = clamp(box.scrollY, 0, range(box.vertical));
}

/** Says along which axes a box scrolls. */
export function setScrolls(box: Box, horizontal: boolean, vertical: boolean): void {
  if (box.horizontal.scrolls !== horizontal || box.vertical.scrolls !== vertical) box.root.needsLayout = true;
  box.scrollbars ??= [];
  box.horizontal.scrolls = horizontal;
  box.vertical.scrolls = vertical;
}

/** Says whether the box moved. */
function scrollBy(box: Box, x: number, y: number): boolean {
  const { scrollX, scrollY } = box;
  box.scrollX += x;
  box.scrollY += y;
  clampScroll(box);
  if (box.scrollX === scrollX && box.scrollY === scrollY) return false;
  box.root.needsPlacing = true;
  box.retain();
  return true;
}

/** Scrolls the innermost box at or above `from` that can still go that way. */
export function scrollAncestor(from: Box | undefined, x: number, y: number): void {
  for (let box = from; box; box = box.parent) if (scrollBy(box, x, y)) return;
}

/** Whether a box at or above `from` has more content than height. */
export function canScrollAncestor(from: Box | undefined): boolean {
  return from !== undefined && (range(from.vertical) > 0 || canScrollAncestor(from.parent));
}

/** Scrolls each ancestor just enough to show the box. */
export function scrollIntoView(target: Box): void {
  let { x, y } = target;
  for (let box = target.parent; box; box = box.parent) {
    const { scrollX, scrollY } = box;
    scrollBy(
      box,
      scrollToReveal(x - box.x, target.width, box.width),
      scrollToReveal(y - box.y, target.height, box.height),
    );
    x -= box.scrollX - scrollX;
    y -= box.scrollY - scrollY;
  }
}

/** How far to scroll to bring a span, given from the start of the visible room, into view. */
export function scrollToReveal(start: number, length: number, room: number): number {
  return Math.min(start, Math.max(0, start + length - room));
}

/** A scroll bar that the pointer holds. */
export class Thumb {
  private readonly grip: number;

  private constructor(
    private readonly box: Box,
    private readonly isHorizontal: boolean,
    x: number,
    y: number,
  ) {
    const axis = isHorizontal ? box.horizontal : box.vertical;
    const within = (isHorizontal ? x - box.x : y - box.y) - thumbStart(axis, isHorizontal ? box.scrollX : box.scrollY);
    // A press beside the thumb brings its middle there.
    this.grip = within >= 0 && within <= thumbLength(axis) ? within : thumbLength(axis) / 2;
  }

  static isAt(box: Box, x: number, y: number): boolean {
    return (
      (range(box.vertical) > 0 && x >= box.x + box.width - GUTTER) ||
      (range(box.horizontal) > 0 && y >= box.y + box.height - GUTTER)
    );
  }

  static take(box: Box, x: number, y: number): Thumb | undefined {
    if (!Thumb.isAt(box, x, y)) return undefined;
    return new Thumb(box, range(box.vertical) === 0 || x < box.x + box.width - GUTTER, x, y);
  }

  follow(x: number, y: number): void {
    const { box, isHorizontal } = this;
    const axis = isHorizontal ? box.horizontal : box.vertical;
    const scroll =
      (((isHorizontal ? x - box.x : y - box.y) - this.grip) / Math.max(1, axis.size - thumbLength(axis))) * range(axis);
    scrollBy(box, isHorizontal ? scroll - box.scrollX : 0, isHorizontal ? 0 : scroll - box.scrollY);
  }
}

function thumbLength(axis: Axis): number {
  return Math.min(axis.size, Math.max(MIN_THUMB_LENGTH, (axis.size * axis.size) / axis.extent));
}

function thumbStart(axis: Axis, scroll: number): number {
  return (scroll / range(axis)) * (axis.size - thumbLength(axis));
}

/** Paints a bar for each axis on which the content overflows. */
export function paintScrollbars(painter: DrawList, box: Box): void {
  const { horizontal, vertical } = box;
  const { background, borderRadius, minWidth: thickness } = box.part('scrollbar');
  if (range(vertical) > 0) {
    const top = thumbStart(vertical, box.scrollY) + THUMB_INSET;
    painter.rect(
      box.width - thickness - THUMB_INSET,
      top,
      thickness,
      thumbLength(vertical) - THUMB_INSET * 2,
      background,
      borderRadius,
    );
  }
  if (range(horizontal) > 0) {
    const left = thumbStart(horizontal, box.scrollX) + THUMB_INSET;
    painter.rect(
      left,
      box.height - thickness - THUMB_INSET,
      thumbLength(horizontal) - THUMB_INSET * 2,
      thickness,
      background,
      borderRadius,
    );
  }
}
