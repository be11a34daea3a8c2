import type { Region } from '../atlas/shelves.js';
import { StaticAtlasLayout } from '../atlas/static-atlas-layout.js';
import type { GlyphAtlas, Sprite } from './glyph-atlas.js';
import type { Graphics } from './graphics.js';
import { ICONS, type Icon, type IconShape } from './icons.js';

/** Larger icons are rare, so they are drawn one at a time and not as a whole sheet. */
const LARGEST_IN_SHEET = 48;
const LARGEST = 256;

/** A part of a sprite. */
export interface IconImage {
  readonly sprite: Sprite;
  readonly part: Region;
}

/** A part of a sheet, which stays blank until its icon is first shown. */
interface Cell extends IconImage {
  isDrawn: boolean;
}

/** Icons by size. The built-in set is packed into one sheet, which sits in the glyph atlas so as to share its batch. */
export class IconSheets {
  private readonly bySize = new Map<number, WeakMap<IconShape, Cell>>();

  constructor(
    private readonly graphics: Graphics,
    private readonly atlas: GlyphAtlas,
  ) {}

  /** The icon sizes in use, in device pixels. */
  get sheetSizes(): string[] {
    return [...this.bySize.keys()].toSorted((a, b) => a - b).map((size) => `${size} px`);
  }

  /** A name that is not known gives the question mark. */
  image(icon: Icon, wantedSize: number): IconImage {
    const size = Math.max(1, Math.min(LARGEST, wantedSize));
    const shape = typeof icon === 'string' ? (ICONS.get(icon) ?? ICONS.get('help')!) : icon;
    let images = this.bySize.get(size);
    if (!images) this.bySize.set(size, (images = new WeakMap()));

    if (images.get(shape)?.sprite.evicted !== false) {
      this.pack(typeof icon === 'string' && size <= LARGEST_IN_SHEET ? [...ICONS.values()] : [shape], size, images);
    }
    const image = images.get(shape)!;
    image.sprite.usedIn = this.atlas.frame;
    if (!image.isDrawn && !image.sprite.evicted)
      this.atlas.draw(image.sprite, image.part, this.graphics.drawIcon(shape, size).pixels);
    image.isDrawn = true;
    return image;
  }

  private pack(shapes: readonly IconShape[], size: number, images: WeakMap<IconShape, Cell>): void {
    const cells = shapes.map(() => ({ width: size, height: size }));
    const { width, height, regions } = new StaticAtlasLayout(cells, { initialSize: size, maxSize: 1024 });
    const pixels = new Uint8Array(width * height * 4);
    const sprite = this.atlas.add({ width, height, pixels, left: 0, top: 0, colored: false });
    shapes.forEach((shape, index) => images.set(shape, { sprite, part: regions[index]!, isDrawn: false }));
  }
}
