// One solver for both axes. Widths are settled first, because the height of wrapped text depends on them.
import type { Axis, LayoutNode } from './node.js';

/** Sizes and places a tree. The root is given `width` and `height` as its room, and is never larger. */
export function solve(root: LayoutNode, width: number, height: number): void {
  for (const isHorizontal of [true, false]) {
    const axis = axisOf(root, isHorizontal);
    const room = isHorizontal ? width : height;
    measure(root, isHorizontal);
    axis.size = Math.min(room, sizeWithin(axis, room));
    arrange(root, isHorizontal);
  }
}

function axisOf(node: LayoutNode, isHorizontal: boolean): Axis {
  return isHorizontal ? node.horizontal : node.vertical;
}

/** A minimum wins over a maximum, as in CSS. */
function limit(axis: Axis, size: number): number {
  return Math.max(axis.min, Math.min(axis.max, size));
}

function margins(axis: Axis): number {
  return axis.marginStart + axis.marginEnd;
}

function isInLine(node: LayoutNode, isHorizontal: boolean): boolean {
  return node.flow === (isHorizontal ? 'row' : 'column');
}

/** From the leaves up: how large each node would like to be, and how small it can get. */
function measure(node: LayoutNode, isHorizontal: boolean): void {
  const axis = axisOf(node, isHorizontal);
  for (const child of node.laidOut) measure(child, isHorizontal);

  const padding = axis.paddingStart + axis.paddingEnd;
  const own = isHorizontal ? node.ownWidth() : node.ownHeight(innerSize(node.horizontal));
  const preferred = padding + Math.max(own, childrenSize(node, isHorizontal, 'preferred'));
  // Text gives way sideways, by wrapping or an ellipsis, but never in height.
  const minContent =
    padding + (axis.scrolls ? 0 : Math.max(isHorizontal ? 0 : own, childrenSize(node, isHorizontal, 'minContent')));
  axis.extent = preferred;
  axis.preferred = limit(axis, axis.sizing === 'fixed' ? axis.value : preferred);
  axis.minContent = limit(axis, axis.sizing === 'fixed' ? axis.value : minContent);
}

function childrenSize(node: LayoutNode, isHorizontal: boolean, which: 'preferred' | 'minContent'): number {
  if (node.laidOut.length === 0) return 0;
  return isInLine(node, isHorizontal) ? lineSize(node, isHorizontal, which) : stackSize(node, isHorizontal, which);
}

/** For children that do not follow each other along the axis: across a line, in a grid, or at their own offsets. */
function stackSize(node: LayoutNode, isHorizontal: boolean, which: 'preferred' | 'minContent'): number {
  const children = node.laidOut;
  const outer = (child: LayoutNode): number => {
    const axis = axisOf(child, isHorizontal);
    return axis[which] + margins(axis) + (node.flow === 'free' ? axis.offset : 0);
  };
  if (node.flow !== 'grid') return largest(children, 0, children.length, outer);
  const { columns, gap } = node;
  if (isHorizontal) {
    const perWeight = children.reduce(
      (most, child, index) => Math.max(most, outer(child) / columns[index % columns.length]!),
      0,
    );
    return perWeight * sum(columns) + gap * (columns.length - 1);
  }
  let height = -gap;
  for (let start = 0; start < children.length; start += columns.length) {
    height += largest(children, start, start + columns.length, outer) + gap;
  }
  return height;
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

function lineSize(node: LayoutNode, isHorizontal: boolean, which: 'preferred' | 'minContent'): number {
  let total = node.gap * (node.laidOut.length - 1);
  // Growing children share by weight, so the one that needs most for its weight sets the size of all.
  let perWeight = 0;
  for (const child of node.laidOut) {
    const axis = axisOf(child, isHorizontal);
    if (which === 'preferred' && grows(axis)) perWeight = Math.max(perWeight, axis.preferred / axis.value);
  }
  for (const child of node.laidOut) {
    const axis = axisOf(child, isHorizontal);
    total += margins(axis) + (perWeight > 0 && grows(axis) ? limit(axis, perWeight * axis.value) : axis[which]);
  }
  return total;
}

function grows(axis: Axis): boolean {
  return axis.sizing === 'grow' && axis.value > 0;
}

function largest(nodes: readonly LayoutNode[], start: number, end: number, size: (node: LayoutNode) => number): number {
  let most = 0;
  for (let index = start; index < end && index < nodes.length; index++) most = Math.max(most, size(nodes[index]!));
  return most;
}

function innerSize(axis: Axis): number {
  return Math.max(0, axis.size - axis.paddingStart - axis.paddingEnd);
}

/** From the root down: the size and place of each child, given the node's own size. */
function arrange(node: LayoutNode, isHorizontal: boolean): void {
  const axis = axisOf(node, isHorizontal);
  const children = node.laidOut;
  if (children.length === 0) return;
  const room = axis.scrolls
    ? Math.max(innerSize(axis), childrenSize(node, isHorizontal, isHorizontal ? 'preferred' : 'minContent'))
    : innerSize(axis);

  if (isInLine(node, isHorizontal)) arrangeLine(node, isHorizontal, room);
  else if (node.flow === 'grid') arrangeGrid(node, isHorizontal, room);
  else {
    for (const child of children) {
      const own = axisOf(child, isHorizontal);
      if (node.flow === 'free')
        placeWithin(own, axis.paddingStart + own.offset, room - (grows(own) ? own.offset : 0), 0);
      else placeWithin(own, axis.paddingStart, room, axis.align);
    }
  }

  let end = 0;
  for (const child of children) {
    const own = axisOf(child, isHorizontal);
    end = Math.max(end, own.position + own.size + own.marginEnd);
    arrange(child, isHorizontal);
  }
  axis.extent = end + axis.paddingEnd;
}

/** The size of a node that has `room` to itself. */
function sizeWithin(axis: Axis, room: number): number {
  if (axis.sizing === 'fixed') return axis.preferred;
  if (axis.sizing === 'percent') return limit(axis, room * axis.value);
  // One child that is too wide overflows alone, and does not stretch the boxes around it past the window.
  const free = room - margins(axis);
  return grows(axis) ? limit(axis, free) : Math.min(axis.preferred, Math.max(axis.minContent, free));
}

function placeWithin(axis: Axis, start: number, room: number, align: number): void {
  axis.size = sizeWithin(axis, room);
  axis.position = start + axis.marginStart + Math.max(0, room - margins(axis) - axis.size) * align;
}

function arrangeGrid(node: LayoutNode, isHorizontal: boolean, room: number): void {
  const { laidOut: children, columns, gap } = node;
  const axis = axisOf(node, isHorizontal);
  const perWeight = Math.max(0, room - gap * (columns.length - 1)) / sum(columns);
  let top = axis.paddingStart;

  for (let start = 0; start < children.length; start += columns.length) {
    const row = children.slice(start, start + columns.length);
    const height = isHorizontal
      ? 0
      : largest(row, 0, row.length, ({ vertical }) => vertical.preferred + margins(vertical));
    let left = axis.paddingStart;
    row.forEach((child, column) => {
      const width = perWeight * columns[column]!;
      if (isHorizontal) placeWithin(child.horizontal, left, width, axis.align);
      else placeWithin(child.vertical, top, height, axis.align);
      left += width + gap;
    });
    top += height + gap;
  }
}

function arrangeLine(node: LayoutNode, isHorizontal: boolean, room: number): void {
  const parent = axisOf(node, isHorizontal);
  const axes = node.laidOut.map((child) => axisOf(child, isHorizontal));
  const shared = Math.max(0, room - node.gap * (axes.length - 1));
  const spare = (): number => axes.reduce((left, axis) => left - axis.size - margins(axis), shared);

  for (const axis of axes) {
    axis.size = grows(axis)
      ? axis.minContent
      : axis.sizing === 'percent'
        ? limit(axis, shared * axis.value)
        : axis.preferred;
  }
  if (spare() > 0) grow(axes.filter(grows), spare());
  else if (!parent.scrolls)
    shrink(
      axes.filter(({ sizing }) => sizing === 'fit'),
      -spare(),
    );

  let position = parent.paddingStart + Math.max(0, spare()) * parent.align;
  for (const axis of axes) {
    axis.position = position + axis.marginStart;
    position += axis.size + margins(axis) + node.gap;
  }
}

/** Shares room by weight. Those that a limit stops drop out, and the rest share again. */
function grow(growing: Axis[], spare: number): void {
  let room = growing.reduce((total, axis) => total + axis.size, spare);
  for (let open = growing; open.length > 0;) {
    const perWeight = room / open.reduce((total, axis) => total + axis.value, 0);
    let excess = 0;
    for (const axis of open) {
      axis.size = Math.max(axis.minContent, limit(axis, perWeight * axis.value));
      excess += axis.size - perWeight * axis.value;
    }
    if (excess === 0) return;
    const isStopped = (axis: Axis): boolean => (axis.size - perWeight * axis.value) * Math.sign(excess) > 0;
    for (const axis of open) if (isStopped(axis)) room -= axis.size;
    open = open.filter((axis) => !isStopped(axis));
  }
}

/** Takes from the largest first, so that a long label gives way before a short button does. */
function shrink(fitting: Axis[], lack: number): void {
  const saved = (cap: number): number => fitting.reduce((total, axis) => total + axis.size - capped(axis, cap), 0);
  if (lack <= 0 || saved(0) === 0) return;
  let low = 0;
  let high = fitting.reduce((most, axis) => Math.max(most, axis.size), 0);
  for (let step = 0; step < 40; step++) {
    const middle = (low + high) / 2;
    if (saved(middle) >= lack) low = middle;
    else high = middle;
  }
  for (const axis of fitting) axis.size = capped(axis, low);
}

function capped(axis: Axis, cap: number): number {
  return Math.min(axis.size, Math.max(axis.minContent, cap));
}
