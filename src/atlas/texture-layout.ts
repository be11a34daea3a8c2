import { Shelves, type Extent, type Region } from './shelves.js';
import { atlasSizes, checkExtent, type AtlasSizeOptions } from './sizes.js';

/** Lays out a texture whose contents come and go. It grows as needed, and what is in it never moves. */
export class TextureLayout {
  private readonly sizes: readonly Extent[];
  private readonly alignment: number;
  /** From what the caller holds to the aligned room that it takes. */
  private readonly taken = new Map<Region, Region>();
  private sizeIndex = 0;
  private shelves: Shelves;

  constructor(options: AtlasSizeOptions) {
    this.sizes = atlasSizes(options);
    this.alignment = options.alignByFour ? 4 : 1;
    this.shelves = new Shelves(this.size);
  }

  get size(): Extent {
    return this.sizes[this.sizeIndex]!;
  }

  get count(): number {
    return this.taken.size;
  }

  /** The share of the area that is in use, from 0 to 1. */
  get occupancy(): number {
    let area = 0;
    for (const room of this.taken.values()) area += room.width * room.height;
    return area / (this.size.width * this.size.height);
  }

  /** How many separate free rectangles there are: 1 when empty. */
  get fragments(): number {
    return this.shelves.fragments;
  }

  /** Finds room, or throws an error that says why there is none. */
  add(width: number, height: number): Region {
    const region = this.tryAdd(width, height);
    if (region) return region;
    const largest = this.sizes.at(-1)!;
    throw new RangeError(
      `${width}×${height} does not fit in a texture of at most ${largest.width}×${largest.height} ` +
        `that holds ${this.count} other items. Remove some, or raise maxSize.`,
    );
  }

  /** Finds room, or returns undefined. */
  tryAdd(width: number, height: number): Region | undefined {
    checkExtent({ width, height });
    const roomWidth = Math.ceil(width / this.alignment) * this.alignment;
    const roomHeight = Math.ceil(height / this.alignment) * this.alignment;
    const largest = this.sizes.at(-1)!;
    if (roomWidth > largest.width || roomHeight > largest.height) return undefined;

    let room = this.shelves.take(roomWidth, roomHeight);
    while (!room && this.size !== largest) {
      this.sizeIndex++;
      this.shelves.grow(this.size);
      room = this.shelves.take(roomWidth, roomHeight);
    }
    if (!room) return undefined;
    const region = { x: room.x, y: room.y, width, height };
    this.taken.set(region, room);
    return region;
  }

  /** Frees a region. Removing the last one brings back the initial size. */
  remove(region: Region): void {
    const room = this.taken.get(region);
    if (!room) throw new Error('That region is not in this layout: it was removed already, or belongs to another.');
    this.taken.delete(region);
    this.shelves.release(room);
    if (this.taken.size > 0 || this.sizeIndex === 0) return;
    this.sizeIndex = 0;
    this.shelves = new Shelves(this.size);
  }
}
