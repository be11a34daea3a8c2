/** A place in CSS pixels, with y running down. */
export interface Point {
  x: number;
  y: number;
}

/** A rectangle from its top left corner. */
export interface Rect extends Point {
  width: number;
  height: number;
}

/** Whether the point is inside. The right and bottom edges are outside. */
export function contains(rect: Rect, x: number, y: number): boolean {
  return x >= rect.x && y >= rect.y && x < rect.x + rect.width && y < rect.y + rect.height;
}

/** The value within the limits. `min` wins if they cross. */
export function clamp(value: number, min: number, max: number): number {
  return Math.max(min, Math.min(max, value));
}
