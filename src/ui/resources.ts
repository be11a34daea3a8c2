import { DrawList } from '../paint/draw-list.js';
import { Font } from '../paint/font.js';
import { GlyphAtlas } from '../paint/glyph-atlas.js';
import type { Graphics } from '../paint/graphics.js';
import { IconSheets } from '../paint/icon-sheet.js';
import { Cascade, type SheetSource } from '../style/cascade.js';
import type { Style } from '../style/style.js';

/** What all boxes are styled and painted with: the style sheets, the fonts, the icons and the pixel ratio. */
export class Resources {
  readonly atlas: GlyphAtlas;
  readonly icons: IconSheets;
  readonly painter: DrawList;
  cascade = new Cascade([]);
  pixelRatio = 1;
  /** Rises when every box has to be painted again. */
  paintVersion = 0;
  private sheets: readonly SheetSource[] = [];
  private readonly fonts = new Map<string, Font>();
  private fontByStyle = new WeakMap<Style, Font>();

  constructor(
    readonly graphics: Graphics,
    maxAtlasSize?: number,
  ) {
    this.atlas = new GlyphAtlas(maxAtlasSize);
    this.icons = new IconSheets(graphics, this.atlas);
    this.painter = new DrawList(graphics, this.icons);
  }

  setSheets(sheets: readonly SheetSource[]): void {
    this.sheets = sheets;
    this.cascade = new Cascade(sheets);
  }

  setPixelRatio(pixelRatio: number): void {
    if (pixelRatio === this.pixelRatio) return;
    this.pixelRatio = this.painter.pixelRatio = pixelRatio;
    this.forgetFonts();
  }

  /** Measures and draws all text afresh. A new cascade is what makes every box ask for its font again. */
  forgetFonts(): void {
    this.fonts.clear();
    this.fontByStyle = new WeakMap();
    this.setSheets(this.sheets);
  }

  font(style: Style): Font {
    let font = this.fontByStyle.get(style);
    if (!font) {
      const css = `${style.fontWeight} ${style.fontSize * this.pixelRatio}px ${style.fontFamily}`;
      font = this.fonts.get(css) ?? new Font(css, this.graphics, this.atlas);
      this.fonts.set(css, font);
      this.fontByStyle.set(style, font);
    }
    return font;
  }

  /** The nearest length that is a whole number of device pixels. */
  snap(cssPx: number): number {
    return Math.round(cssPx * this.pixelRatio) / this.pixelRatio;
  }
}
