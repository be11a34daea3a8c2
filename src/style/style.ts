import { TRANSPARENT, WHITE, type Rgba } from '../paint/color.js';
import type { Sides } from '../paint/graphics.js';
import type { TextAlign } from '../paint/painter.js';

/** Pixels; the content's own size; a share of the room that is left (`'2fr'` is twice `'grow'`); or a percentage. */
export type Size = number | 'fit' | 'grow' | `${number}fr` | `${number}%`;

/** Where children sit in room that they do not fill. */
export type Align = 'start' | 'center' | 'end';

/** A `box-shadow`, in CSS pixels. */
export interface Shadow {
  readonly x: number;
  readonly y: number;
  readonly blur: number;
  readonly color: Rgba;
}

/** A `border-image`: a picture, and where it is cut into nine. */
export interface Skin {
  readonly url: string;
  readonly slices: Sides;
}

/** The look of one element in one state, as the sheets give it. Lengths are CSS pixels. */
export class Style {
  color: Rgba = WHITE;
  fontFamily = 'sans-serif';
  fontSize = 12;
  fontWeight = 400;
  /** A multiple of the font size. */
  lineHeight = 1.4;
  textAlign: TextAlign = 'left';
  iconSize = 14;
  cursor = 'default';
  opacity = 1;

  background: Rgba = TRANSPARENT;
  borderColor: Rgba = TRANSPARENT;
  borderWidth: Sides = NO_SIDES;
  borderRadius = 0;
  outlineColor: Rgba = TRANSPARENT;
  outlineWidth = 0;
  shadow: Shadow | undefined = undefined;
  skin: Skin | undefined = undefined;

  width: Size = 'fit';
  height: Size = 'fit';
  minWidth = 0;
  minHeight = 0;
  maxWidth = Infinity;
  maxHeight = Infinity;
  padding: Sides = NO_SIDES;
  margin: Sides = NO_SIDES;
  gap = 0;
  align: Align = 'start';
  justify: Align = 'start';

  /** Starts from what passes down from the parent. */
  constructor(parent?: Style) {
    if (!parent) return;
    const { color, fontFamily, fontSize, fontWeight, lineHeight, textAlign, iconSize, cursor, opacity } = parent;
    Object.assign(this, { color, fontFamily, fontSize, fontWeight, lineHeight, textAlign, iconSize, cursor, opacity });
  }
}

const NO_SIDES: Sides = [0, 0, 0, 0];
