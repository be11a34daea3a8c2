import type { Axis, Flow } from '../layout/node.js';
import type { Sides } from '../paint/graphics.js';
import type { Align, Size, Style } from '../style/style.js';

/** Pixels for all four sides, or for top, right, bottom and left. */
export type Spacing = number | Sides;

/** What every widget takes. A size or a spacing that is left out comes from the style sheets. */
export interface WidgetOptions {
  /** Tells it from others with the same label, and is its `#id` in style sheets. */
  id?: string | number;
  /** Class names for style sheets, with spaces between. */
  class?: string;
  /** Text that shows when the pointer rests on it. */
  tooltip?: string;
  /** Faded, and takes no input. */
  disabled?: boolean;
  /** Not shown, but keeps its room. */
  hidden?: boolean;
  /** Not shown, and takes no room. */
  inactive?: boolean;
  width?: Size;
  height?: Size;
  minWidth?: number;
  minHeight?: number;
  maxWidth?: number;
  maxHeight?: number;
  padding?: Spacing;
  margin?: Spacing;
  /** From the left of a parent made by `ui.free`. */
  x?: number;
  /** From the top of a parent made by `ui.free`. */
  y?: number;
}

/** What a widget that holds others takes. */
export interface GroupOptions extends WidgetOptions {
  /** Pixels between children. */
  gap?: number;
  /** Where children sit across the direction of flow. */
  align?: Align;
  /** Where children sit along the direction of flow. */
  justify?: Align;
}

const ALIGNMENT = { start: 0, center: 0.5, end: 1 } as const;
/** Room for a list of millions of rows, yet exact in the solver's sums. */
const MAX_LENGTH = 1e9;

/** The layout options that a box was last given. They are copied, since a caller may reuse and change its object. */
export class LayoutOptions {
  width: Size | undefined = undefined;
  height: Size | undefined = undefined;
  minWidth: number | undefined = undefined;
  minHeight: number | undefined = undefined;
  maxWidth: number | undefined = undefined;
  maxHeight: number | undefined = undefined;
  padding: Spacing | undefined = undefined;
  margin: Spacing | undefined = undefined;
  x: number | undefined = undefined;
  y: number | undefined = undefined;
  gap: number | undefined = undefined;
  align: Align | undefined = undefined;
  justify: Align | undefined = undefined;

  /** Returns this object if the options are the same, and a new one if not. All boxes without layout options share one. */
  update(options: GroupOptions): LayoutOptions {
    const { width, height, minWidth, minHeight, maxWidth, maxHeight, padding, margin, x, y, gap, align, justify } =
      options;
    const isSame =
      Object.is(width, this.width) &&
      Object.is(height, this.height) &&
      Object.is(minWidth, this.minWidth) &&
      Object.is(minHeight, this.minHeight) &&
      Object.is(maxWidth, this.maxWidth) &&
      Object.is(maxHeight, this.maxHeight) &&
      Object.is(x, this.x) &&
      Object.is(y, this.y) &&
      Object.is(gap, this.gap) &&
      align === this.align &&
      justify === this.justify &&
      isSameSpacing(padding, this.padding) &&
      isSameSpacing(margin, this.margin);
    if (isSame) return this;
    const copy = Object.assign(new LayoutOptions(), {
      width,
      height,
      minWidth,
      minHeight,
      maxWidth,
      maxHeight,
      x,
      y,
      gap,
      align,
      justify,
    });
    copy.padding = typeof padding === 'object' ? [...padding] : padding;
    copy.margin = typeof margin === 'object' ? [...margin] : margin;
    return copy;
  }

  /** Fills in what the solver reads of one axis. */
  configure(axis: Axis, isHorizontal: boolean, style: Style, flow: Flow): void {
    const start = isHorizontal ? 3 : 0;
    const end = isHorizontal ? 1 : 2;
    setSize(axis, (isHorizontal ? this.width : this.height) ?? (isHorizontal ? style.width : style.height));
    axis.min = length(isHorizontal ? this.minWidth : this.minHeight, isHorizontal ? style.minWidth : style.minHeight);
    axis.max = length(isHorizontal ? this.maxWidth : this.maxHeight, isHorizontal ? style.maxWidth : style.maxHeight);
    axis.paddingStart = length(sideOf(this.padding, start), style.padding[start]) + style.borderWidth[start];
    axis.paddingEnd = length(sideOf(this.padding, end), style.padding[end]) + style.borderWidth[end];
    axis.marginStart = length(sideOf(this.margin, start), style.margin[start], -MAX_LENGTH);
    axis.marginEnd = length(sideOf(this.margin, end), style.margin[end], -MAX_LENGTH);
    axis.offset = length(isHorizontal ? this.x : this.y, 0, -MAX_LENGTH);
    const isAlong = isHorizontal === (flow !== 'column');
    axis.align = ALIGNMENT[isAlong ? (this.justify ?? style.justify) : (this.align ?? style.align)] ?? 0;
  }

  gapIn(style: Style): number {
    return length(this.gap, style.gap);
  }
}

/** Whether the two styles give the same layout, fonts aside. */
export function hasSameLayout(a: Style, b: Style): boolean {
  return (
    a.width === b.width &&
    a.height === b.height &&
    a.minWidth === b.minWidth &&
    a.minHeight === b.minHeight &&
    a.maxWidth === b.maxWidth &&
    a.maxHeight === b.maxHeight &&
    a.gap === b.gap &&
    a.align === b.align &&
    a.justify === b.justify &&
    a.iconSize === b.iconSize &&
    a.lineHeight === b.lineHeight &&
    isSameSpacing(a.padding, b.padding) &&
    isSameSpacing(a.margin, b.margin) &&
    isSameSpacing(a.borderWidth, b.borderWidth)
  );
}

function isSameSpacing(a: Spacing | undefined, b: Spacing | undefined): boolean {
  if (typeof a !== 'object' || typeof b !== 'object') return Object.is(a, b);
  return a[0] === b[0] && a[1] === b[1] && a[2] === b[2] && a[3] === b[3];
}

function sideOf(spacing: Spacing | undefined, side: number): number | undefined {
  return typeof spacing === 'object' ? spacing[side] : spacing;
}

/** A length that is not finite would spread through the whole window, so it counts as left out. */
function length(given: number | undefined, fallback: number, least = 0): number {
  return given !== undefined && Number.isFinite(given) ? Math.max(least, Math.min(MAX_LENGTH, given)) : fallback;
}

function setSize(axis: Axis, size: Size): void {
  const amount = size === 'fit' ? NaN : size === 'grow' ? 1 : typeof size === 'number' ? size : Number.parseFloat(size);
  axis.value = length(amount, 0);
  if (!Number.isFinite(amount)) axis.sizing = 'fit';
  else if (typeof size === 'number') axis.sizing = 'fixed';
  else axis.sizing = size.endsWith('%') ? 'percent' : 'grow';
  if (axis.sizing === 'percent') axis.value /= 100;
}
