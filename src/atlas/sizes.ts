import type { Extent } from './shelves.js';

/** The sizes that an atlas may take. */
export interface AtlasSizeOptions {
  /** The width that it starts from. */
  readonly initialSize: number;
  /** Neither side grows past this. */
  readonly maxSize: number;
  readonly powerOfTwo?: boolean;
  /** Holds the atlas to one shape. By default it grows wider and taller in turn. */
  readonly aspect?: 'square' | '2:1';
  /** Keeps every place and size a multiple of four, as block compression needs. */
  readonly alignByFour?: boolean;
}

/** Every size that the options allow, smallest first. */
export function atlasSizes({ initialSize, maxSize, powerOfTwo, aspect, alignByFour }: AtlasSizeOptions): Extent[] {
  if (!Number.isInteger(initialSize) || !Number.isInteger(maxSize) || initialSize < 1) {
    throw new RangeError(`An atlas needs whole sizes of at least 1, not ${initialSize} and ${maxSize}.`);
  }
  const unit = (alignByFour ? 4 : 1) * (aspect === '2:1' ? 2 : 1);
  const round = (side: number, toWhole: (value: number) => number): number =>
    powerOfTwo ? 2 ** toWhole(Math.log2(side)) : toWhole(side / unit) * unit;
  const smallest = Math.max(unit, round(initialSize, Math.ceil));
  const largest = round(maxSize, Math.floor);
  if (!(smallest <= largest)) {
    throw new RangeError(`No atlas size from ${initialSize} to ${maxSize} meets the options. Raise maxSize.`);
  }

  const sizes: Extent[] = [];
  for (let width = smallest, before = 0; before < largest;) {
    if (!aspect && before > 0) sizes.push({ width, height: before });
    sizes.push({ width, height: aspect === '2:1' ? width / 2 : width });
    before = width;
    width = Math.min(largest, round(width * 1.5, Math.ceil));
  }
  return sizes;
}

/** Throws unless the size is whole and positive. */
export function checkExtent({ width, height }: Extent): void {
  if (Number.isInteger(width) && Number.isInteger(height) && width > 0 && height > 0) return;
  throw new RangeError(`An atlas takes whole sizes of at least 1×1, not ${width}×${height}.`);
}
