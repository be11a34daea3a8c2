import { TRANSPARENT, type Rgba } from '../paint/color.js';
import type { Sides } from '../paint/graphics.js';
import type { Style } from './style.js';
import type { ValueReader } from './value-reader.js';

/** Reads a value, and gives the fields of the style that it sets. */
type Property = (value: ValueReader, style: Style) => Partial<Style>;

const ALIGNMENTS = ['start', 'center', 'end'] as const;
const MIN_MARGIN = -1000;

const properties: Record<string, Property> = {
  color: (value) => ({ color: value.color() }),
  background: (value) => ({ background: value.color() }),
  'background-color': (value) => ({ background: value.color() }),
  opacity: (value) => ({ opacity: value.number(0, 1) }),
  cursor: (value) => ({ cursor: value.identifier() }),

  'font-family': (value) => ({ fontFamily: value.fontFamilies() }),
  'font-size': (value) => ({ fontSize: value.length(4, 128) }),
  'font-weight': (value) => ({
    fontWeight: value.skip('bold') ? 700 : value.skip('normal') ? 400 : value.number(1, 1000),
  }),
  'line-height': (value) => ({ lineHeight: value.number(0.5, 4) }),
  'text-align': (value) => ({ textAlign: value.keyword(['left', 'center', 'right']) }),
  'icon-size': (value) => ({ iconSize: value.length(4, 128) }),

  border: (value) => {
    const [width, borderColor] = readLine(value);
    return { borderWidth: [width, width, width, width], borderColor };
  },
  'border-width': (value) => ({ borderWidth: value.sides() }),
  'border-color': (value) => ({ borderColor: value.color() }),
  'border-radius': (value) => ({ borderRadius: value.length() }),
  'border-image': (value) => {
    if (value.skip('none')) return { skin: undefined };
    const skin = { url: value.url(), slices: value.sides() };
    value.skip('fill');
    return { skin };
  },
  outline: (value) => {
    const [outlineWidth, outlineColor] = readLine(value);
    return { outlineWidth, outlineColor };
  },
  'box-shadow': (value) => ({
    shadow: value.skip('none')
      ? undefined
      : {
          x: value.offset(),
          y: value.offset(),
          blur: value.isAtNumber ? value.length(0, 200) : 0,
          color: value.color(),
        },
  }),

  width: (value) => ({ width: value.size() }),
  height: (value) => ({ height: value.size() }),
  'min-width': (value) => ({ minWidth: value.length() }),
  'min-height': (value) => ({ minHeight: value.length() }),
  'max-width': (value) => ({ maxWidth: value.skip('none') ? Infinity : value.length() }),
  'max-height': (value) => ({ maxHeight: value.skip('none') ? Infinity : value.length() }),
  padding: (value) => ({ padding: value.sides() }),
  margin: (value) => ({ margin: value.sides(MIN_MARGIN) }),
  gap: (value) => ({ gap: value.length() }),
  'align-items': (value) => ({ align: value.keyword(ALIGNMENTS) }),
  'justify-content': (value) => ({ justify: value.keyword(ALIGNMENTS) }),
};

['top', 'right', 'bottom', 'left'].forEach((side, index) => {
  const replace = (sides: Sides, length: number): Sides => sides.with(index, length) as readonly number[] as Sides;
  properties[`padding-${side}`] = (value, style) => ({ padding: replace(style.padding, value.length()) });
  properties[`margin-${side}`] = (value, style) => ({ margin: replace(style.margin, value.length(MIN_MARGIN)) });
  properties[`border-${side}`] = (value, style) => {
    const [width, color] = readLine(value);
    return { borderWidth: replace(style.borderWidth, width), borderColor: width > 0 ? color : style.borderColor };
  };
});

/** Every property that a sheet can set, by name. */
export const PROPERTIES: ReadonlyMap<string, Property> = new Map(Object.entries(properties));

/** `none`, `0`, or a width, an optional `solid` and a colour. */
function readLine(value: ValueReader): [width: number, color: Rgba] {
  const width = value.skip('none') ? 0 : value.length();
  value.skip('solid');
  return [width, width === 0 && value.isDone ? TRANSPARENT : value.color()];
}
