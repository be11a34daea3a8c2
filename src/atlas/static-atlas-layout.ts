import { Shelves, type Extent, type Region } from './shelves.js';
import { atlasSizes, checkExtent, type AtlasSizeOptions } from './sizes.js';

/** Packs a set that is known up front, largest first, into the smallest allowed size that holds it. */
export class StaticAtlasLayout {
  readonly width: number;
  readonly height: number;
  /** Where each item lies, in the order given. */
  readonly regions: readonly Region[];

  /** Throws if the items do not fit at the largest size. */
  constructor(items: readonly Extent[], options: Pick<AtlasSizeOptions, 'initialSize' | 'maxSize' | 'powerOfTwo'>) {
    items.forEach(checkExtent);
    const largestFirst = [...items.entries()].sort(([, a], [, b]) => b.height - a.height || b.width - a.width);
    let failure = '';

    for (const size of atlasSizes(options)) {
      const shelves = new Shelves(size);
      const regions = Array.from<Region>({ length: items.length });
      const misfit = largestFirst.find(([index, { width, height }]) => {
        const region = shelves.take(width, height);
        if (region) regions[index] = region;
        return !region;
      });
      if (!misfit) {
        this.width = size.width;
        this.height = size.height;
        this.regions = regions;
        return;
      }
      const [index, { width, height }] = misfit;
      failure = `Item ${index} (${width}×${height}) does not fit in an atlas of ${size.width}×${size.height}.`;
    }
    throw new RangeError(`${failure} Raise maxSize, or pack fewer items.`);
  }
}
