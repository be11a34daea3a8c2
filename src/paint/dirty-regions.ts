import { Bounds } from './bounds.js';

/** Repainting this many needless pixels is taken to be cheaper than another round of draw calls. */
const FREE_AREA = 128 * 128;

/** The parts of the screen to paint again. Each costs a round of draw calls, so there are at most two. */
export class DirtyRegions {
  count = 0;
  readonly regions = [new Bounds(), new Bounds()] as const;

  get area(): number {
    return this.regions[0].area + this.regions[1].area;
  }

  clear(): void {
    this.count = 0;
    this.regions[0].set(0, 0, 0, 0);
    this.regions[1].set(0, 0, 0, 0);
  }

  add(bounds: Bounds): void {
    if (bounds.isEmpty) return;
    const first = this.regions[0];
    const second = this.regions[1];

    if (first.holds(bounds) || second.holds(bounds)) return;
    if (this.count === 0) {
      first.copy(bounds);
      this.count = 1;
    } else if (this.count === 1 && waste(first, bounds) <= FREE_AREA) {
      first.include(bounds);
    } else if (this.count === 1) {
      second.copy(bounds);
      this.count = 2;
    } else {
      const withFirst = waste(first, bounds);
      const withSecond = waste(second, bounds);
      if (waste(first, second) < Math.min(withFirst, withSecond)) {
        first.include(second);
        second.copy(bounds);
      } else {
        (withFirst <= withSecond ? first : second).include(bounds);
      }
    }
  }
}

/** The area that joining the two adds. It is negative where they overlap. */
function waste(a: Bounds, b: Bounds): number {
  const width = Math.max(a.right, b.right) - Math.min(a.left, b.left);
  const height = Math.max(a.bottom, b.bottom) - Math.min(a.top, b.top);
  return width * height - a.area - b.area;
}
