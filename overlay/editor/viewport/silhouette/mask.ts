import type { Rect } from '../../../../src/paint/rect.js';
import type { ScreenTriangles } from './screen-triangles.js';

/** A cell is never smaller than this. */
const FINEST_CELL_PX = 0.5;
/** An outline may stray this many cells from the mask's edge, which turns steps into straight lines. */
const TOLERANCE = 1.05;
/** A hole or a speck with a shorter edge is left out. */
const SHORTEST_LOOP_PX = 10;
/** More rows of triangles than this take too long to fill, and more points too long to paint. */
const MAX_ROWS = 500_000;
const MAX_POINTS = 4000;
const [FILLED, WALKED] = [1, 2];
/** Steps to the right, down, left and up. */
const STEP_X = [1, 0, -1, 0];
const STEP_Y = [0, 1, 0, -1];

/** Fills triangles into a grid of cells, and walks round what is filled. The grid has an empty border. */
export class Mask {
  private cells = new Uint8Array(0);
  private columns = 0;
  private rows = 0;
  private cellPx = 1;
  /** The grid's corner, in pixels from the centre of the viewport. */
  private left = 0;
  private top = 0;
  /** The middle of each cell edge of the loop that is being walked. */
  private readonly walk: number[] = [];

  /**
   * The closed outlines of some triangles as lists of pixels, cut to the viewport. `resolution` is about how many cells
   * the grid has each way. Undefined if that is too much work, as for the leaves of a tree.
   */
  trace(triangles: ScreenTriangles, viewport: Rect, resolution: number): number[][] | undefined {
    const loops: number[][] = [];
    if (!this.fit(triangles, viewport, resolution)) return loops;
    let work = 0;
    for (let at = 0; at < triangles.length; at += 6)
      if ((work += this.fill(triangles.corners, at)) > MAX_ROWS) return undefined;

    const { cells, columns, rows } = this;
    let points = 0;
    for (let cell = columns; cell < columns * (rows - 1); cell++) {
      if (cells[cell] !== FILLED || cells[cell - columns]) continue;
      const count = this.walkFrom(cell);
      if (count * this.cellPx < SHORTEST_LOOP_PX) continue;
      const loop: number[] = [];
      this.simplify(0, count >> 1, loop, viewport);
      this.simplify(count >> 1, count, loop, viewport);
      loops.push(loop);
      if ((points += loop.length / 2) > MAX_POINTS) return undefined;
    }
    return loops;
  }

  /** Lays an empty grid over the triangles. False if none of them is in view. */
  private fit({ corners, length }: ScreenTriangles, viewport: Rect, resolution: number): boolean {
    let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
    for (let at = 0; at < length; at += 2) {
      if (corners[at]! < left) left = corners[at]!;
      if (corners[at]! > right) right = corners[at]!;
      if (corners[at + 1]! < top) top = corners[at + 1]!;
      if (corners[at + 1]! > bottom) bottom = corners[at + 1]!;
    }
    [left, top] = [Math.max(left, 1 - viewport.width / 2), Math.max(top, 1 - viewport.height / 2)];
    const width = Math.min(right, viewport.width / 2 - 1) - left;
    const height = Math.min(bottom, viewport.height / 2 - 1) - top;
    if (!(width > 0 && height > 0)) return false;
    const cellPx = (this.cellPx = Math.max(FINEST_CELL_PX, Math.sqrt(width * height) / resolution));
    [this.left, this.top] = [left - cellPx, top - cellPx];
    [this.columns, this.rows] = [Math.round(width / cellPx) + 2, Math.round(height / cellPx) + 2];
    if (this.cells.length < this.columns * this.rows) this.cells = new Uint8Array(this.columns * this.rows * 2);
    this.cells.fill(0, 0, this.columns * this.rows);
    return true;
  }

  /** Fills the cells whose centres lie in one triangle, and gives the number of rows that it spans. */
  private fill(corners: Float64Array, at: number): number {
    const { cells, columns, cellPx, left, top } = this;
    const low = Math.min(corners[at + 1]!, corners[at + 3]!, corners[at + 5]!);
    const high = Math.max(corners[at + 1]!, corners[at + 3]!, corners[at + 5]!);
    const first = Math.max(1, Math.ceil((low - top) / cellPx - 0.5));
    const last = Math.min(this.rows - 2, Math.floor((high - top) / cellPx - 0.5));
    for (let row = first; row <= last; row++) {
      const y = top + (row + 0.5) * cellPx;
      let from = Infinity;
      let to = -Infinity;
      for (let side = 0; side < 6; side += 2) {
        const a = at + side;
        const b = at + ((side + 2) % 6);
        if (corners[a + 1]! <= y === corners[b + 1]! <= y) continue;
        const x =
          corners[a]! + ((y - corners[a + 1]!) / (corners[b + 1]! - corners[a + 1]!)) * (corners[b]! - corners[a]!);
        if (x < from) from = x;
        if (x > to) to = x;
      }
      const start = Math.max(1, Math.ceil((from - left) / cellPx - 0.501));
      const end = Math.min(columns - 1, Math.floor((to - left) / cellPx + 0.501));
      if (start < end) cells.fill(FILLED, row * columns + start, row * columns + end);
    }
    return first <= last ? last - first + 1 : 0;
  }

  /** Walks a loop from the top edge of a cell, with the filled cells on the right hand. Gives its number of edges. */
  private walkFrom(start: number): number {
    const { cells, columns, walk } = this;
    let cell = start;
    let heading = 0;
    let count = 0;
    do {
      const outward = (heading + 3) & 3;
      if (heading === 0) cells[cell] = WALKED;
      walk[count * 2] = (cell % columns) + 0.5 + STEP_X[outward]! / 2;
      walk[count++ * 2 + 1] = Math.floor(cell / columns) + 0.5 + STEP_Y[outward]! / 2;
      const ahead = cell + STEP_X[heading]! + STEP_Y[heading]! * columns;
      const diagonal = ahead + STEP_X[outward]! + STEP_Y[outward]! * columns;
      if (cells[diagonal]) heading = outward;
      else if (!cells[ahead]) heading = (heading + 1) & 3;
      cell = cells[diagonal] ? diagonal : cells[ahead] ? ahead : cell;
    } while (cell !== start || heading !== 0);
    walk[count * 2] = walk[0]!;
    walk[count * 2 + 1] = walk[1]!;
    return count;
  }

  /** Adds the points of a stretch of the walk that a line needs to follow it, by the Douglas-Peucker method. */
  private simplify(first: number, last: number, out: number[], viewport: Rect): void {
    const { walk, cellPx } = this;
    const [x, y] = [walk[first * 2]!, walk[first * 2 + 1]!];
    const [dx, dy] = [walk[last * 2]! - x, walk[last * 2 + 1]! - y];
    let furthest = 0;
    let gap = TOLERANCE * Math.hypot(dx, dy);
    for (let at = first + 1; at < last; at++) {
      const away = Math.abs((walk[at * 2]! - x) * dy - (walk[at * 2 + 1]! - y) * dx);
      if (away <= gap) continue;
      furthest = at;
      gap = away;
    }
    if (furthest) {
      this.simplify(first, furthest, out, viewport);
      return this.simplify(furthest, last, out, viewport);
    }
    out.push(
      viewport.x + viewport.width / 2 + this.left + x * cellPx,
      viewport.y + viewport.height / 2 + this.top + y * cellPx,
    );
  }
}
