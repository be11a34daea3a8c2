/** A size in whole pixels. */
export interface Extent {
  readonly width: number;
  readonly height: number;
}

/** A place in an atlas, in whole pixels. */
export interface Region extends Extent {
  readonly x: number;
  readonly y: number;
}

interface Span {
  x: number;
  width: number;
}

interface Shelf {
  y: number;
  height: number;
  /** Left to right, and never touching. */
  free: Span[];
}

/** Packs rectangles into rows. Freed neighbours in a row join, and so do empty rows. */
export class Shelves {
  private readonly shelves: Shelf[];

  constructor(private size: Extent) {
    this.shelves = [this.emptyShelf(0, size.height)];
  }

  /** How many separate free rectangles there are. */
  get fragments(): number {
    return this.shelves.reduce((sum, shelf) => sum + shelf.free.length, 0);
  }

  /** Finds room, or returns undefined. */
  take(width: number, height: number): Region | undefined {
    const shelf = this.bestShelf(width, height);
    const span = shelf?.free.find((free) => free.width >= width);
    if (!shelf || !span) return undefined;

    if (this.isEmpty(shelf) && shelf.height > height) {
      this.shelves.splice(this.shelves.indexOf(shelf) + 1, 0, this.emptyShelf(shelf.y + height, shelf.height - height));
      shelf.height = height;
    }
    const region = { x: span.x, y: shelf.y, width, height };
    span.x += width;
    span.width -= width;
    if (span.width === 0) shelf.free.splice(shelf.free.indexOf(span), 1);
    return region;
  }

  /** Frees what `take` returned. */
  release(region: Region): void {
    const shelf = this.shelves.find(({ y }) => y === region.y);
    if (!shelf) return;
    freeSpan(shelf, region.x, region.width);
    this.joinEmptyShelves();
  }

  /** Makes more room to the right and below. Nothing moves. */
  grow(size: Extent): void {
    const before = this.size;
    this.size = size;
    if (size.width > before.width) {
      for (const shelf of this.shelves) freeSpan(shelf, before.width, size.width - before.width);
    }
    if (size.height > before.height) this.shelves.push(this.emptyShelf(before.height, size.height - before.height));
    this.joinEmptyShelves();
  }

  /** A row in use is taken before a new one only if it wastes less than half of the height. */
  private bestShelf(width: number, height: number): Shelf | undefined {
    let best: Shelf | undefined;
    let leastWaste = Infinity;
    for (const shelf of this.shelves) {
      if (shelf.height < height) continue;
      const waste = this.isEmpty(shelf) ? height / 2 : shelf.height - height;
      if (waste < leastWaste && shelf.free.some((span) => span.width >= width)) {
        best = shelf;
        leastWaste = waste;
      }
    }
    return best;
  }

  private joinEmptyShelves(): void {
    for (let index = this.shelves.length - 1; index > 0; index--) {
      const above = this.shelves[index - 1]!;
      const below = this.shelves[index]!;
      if (!this.isEmpty(above) || !this.isEmpty(below)) continue;
      above.height += below.height;
      this.shelves.splice(index, 1);
    }
  }

  private isEmpty(shelf: Shelf): boolean {
    return shelf.free[0]?.width === this.size.width;
  }

  private emptyShelf(y: number, height: number): Shelf {
    return { y, height, free: [{ x: 0, width: this.size.width }] };
  }
}

function freeSpan({ free }: Shelf, x: number, width: number): void {
  const after = free.findIndex((span) => span.x > x);
  const index = after < 0 ? free.length : after;
  free.splice(index, 0, { x, width });
  for (const right of [index + 1, index]) {
    const [first, second] = [free[right - 1], free[right]];
    if (!first || !second || first.x + first.width !== second.x) continue;
    first.width += second.width;
    free.splice(right, 1);
  }
}
