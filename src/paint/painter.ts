import type { Rgba } from './color.js';
import type { Icon } from './icons.js';

/** Where text sits against the x that is given. */
export type TextAlign = 'left' | 'center' | 'right';

/**
 * Draws smooth shapes and text in CSS pixels. Colours are `0xRRGGBBAA`, and point lists are flat: `[x0, y0, x1, …]`.
 * A shape with a coordinate that is not finite is left out.
 */
export interface Painter {
  /** A filled rectangle. */
  rect(x: number, y: number, width: number, height: number, color: Rgba, radius?: number): void;
  /** The outline of a rectangle, drawn inside it. */
  strokeRect(x: number, y: number, width: number, height: number, color: Rgba, stroke?: number, radius?: number): void;
  /** A rectangle that blends between the colours of its corners, clockwise from the top left. */
  gradient(x: number, y: number, width: number, height: number, colors: readonly [Rgba, Rgba, Rgba, Rgba]): void;
  /** A disc, or a ring if `stroke` is given. */
  circle(x: number, y: number, radius: number, color: Rgba, stroke?: number): void;
  /** A line with round ends. */
  line(x0: number, y0: number, x1: number, y1: number, color: Rgba, width?: number): void;
  /** Joined lines. */
  polyline(points: ArrayLike<number>, color: Rgba, width?: number, closed?: boolean): void;
  /** A filled fan about the first point: any convex shape, or a pie slice. Its edge is hard, so outline it. */
  polygon(points: ArrayLike<number>, color: Rgba): void;
  /** A ribbon along the points that fades in from the first to the last. */
  ribbon(points: ArrayLike<number>, color: Rgba, width: number): void;
  /** One line of text, centred on `y`, in the font of the style sheet. */
  text(text: string, x: number, y: number, color: Rgba, align?: TextAlign): void;
  /** The width that `text` would take. */
  measure(text: string): number;
  /** An icon centred on the point. */
  icon(icon: Icon, x: number, y: number, color: Rgba, size?: number): void;
}
