import { Color } from 'three';
import { formatHex, parseHex, type Rgba } from '../paint/color.js';
import type { DrawList } from '../paint/draw-list.js';
import { fromHsva, toHsva, type Hsva } from '../paint/hsv.js';
import { displayColor, intensityOf, scaleColor, setDisplayColor } from '../paint/intensity.js';
import type { Box, Graphic } from '../ui/box.js';
import type { Context } from '../ui/context.js';
import { fieldRow, keepControls, MIXED_TEXT, type MixedOptions, type RowView } from '../ui/field-row.js';
import { isActivated, isTypingIn, makeControl } from '../ui/interaction.js';
import { BEGAN, CANCELLED, CHANGED, COMMITTED } from '../ui/last-widget.js';
import { formatNumber } from '../ui/number-format.js';
import { colorPicker, paintChecker } from './color-picker.js';
import { number } from './number.js';
import { dropBelow, popup, togglePopup } from './popup.js';
import { editText } from './text-field.js';

/** `0xRRGGBB`, a string such as `'#f80'`, or a `THREE.Color`, which is changed in place. */
export type ColorValue = number | string | Color;

/** What `ui.color` takes. */
export interface ColorOptions extends MixedOptions {
  /** Adds opacity: a number is then `0xRRGGBBAA`, and a string `'#rrggbbaa'`. */
  alpha?: boolean;
}

interface PickerState {
  readonly hsva: Hsva;
  /** It is kept while the picker is open, so that darkening a bright colour does not rescale the picker. */
  intensity: number;
}

const ON_COMMIT = { live: false } as const;
const INTENSITY = { min: 1 } as const;
/** A colour that was stored with fewer digits may come back slightly brighter than the intensity that it was given. */
const INTENSITY_SLACK = 1.002;
const SWATCH: Graphic = { paint: paintSwatch };
const OPAQUE_VIEW: RowView<Rgba> = {};
const ALPHA_VIEW: RowView<Rgba> = {};
const BRIGHT_VIEW: RowView<string> = {};

/** A swatch that opens a picker, and a hex field. A `THREE.Color` that is brighter than white also has an intensity. */
export function color(cx: Context, label: string, value: ColorValue, options?: ColorOptions): ColorValue {
  const { last, popups } = cx;
  const row = fieldRow(cx, label, options);
  const hasAlpha = options?.alpha === true && typeof value !== 'object';
  const isMixed = options?.mixed === true;
  let intensity = intensityOf(value);
  let given = read(value, hasAlpha, intensity);
  const isKept =
    intensity > 1
      ? keepControls(row, BRIGHT_VIEW, textOf(given, false, intensity), options)
      : keepControls(row, hasAlpha ? ALPHA_VIEW : OPAQUE_VIEW, given, options);
  if (isKept) return value;

  const swatch = row.add('swatch');
  const hex = makeControl(row.add('text-field')).setVariant('mono');
  if (isActivated(cx, swatch)) togglePopup(cx, swatch);
  const picker = popups.isOpen(swatch) ? swatch.state(createPickerState) : undefined;
  if (picker && popups.isShowing(swatch) && picker.intensity > intensity / INTENSITY_SLACK) {
    intensity = picker.intensity;
    given = read(value, hasAlpha, intensity);
  } else if (picker) picker.intensity = intensity;

  let edited = picker ? pick(cx, swatch, picker, given, hasAlpha, typeof value === 'object') : given;
  const gain = picker ? picker.intensity / intensity : 1;
  const typed = editText(cx, hex, isMixed ? '' : formatHex(given, hasAlpha), ON_COMMIT);
  let isSet = edited !== given || gain !== 1;
  if (last.changed && !last.cancelled) {
    const parsed = parseTyped(cx, typed, hasAlpha);
    edited = parsed ?? edited;
    isSet = parsed !== undefined && (isMixed || edited !== given);
  }

  // The value from before is kept as it came, since a THREE.Color holds more than eight bits a channel.
  if (last.began) row.state(createState).before = typeof value === 'object' ? value.clone() : value;
  let result = value;
  if (last.cancelled) {
    const { before } = row.state(createState);
    isSet = typeof value === 'object' && typeof before === 'object' ? !value.equals(before) : value !== before;
    result = typeof value === 'object' && typeof before === 'object' ? value.copy(before) : before;
    if (picker) picker.intensity = intensityOf(result);
  } else if (isSet && typeof value === 'object') {
    if (isMixed || edited !== given) setDisplayColor(value, edited, intensity, !isMixed);
    if (gain !== 1) scaleColor(value, gain);
  } else if (isSet) result = typeof value === 'string' ? formatHex(edited, hasAlpha) : hasAlpha ? edited : edited >>> 8;
  last.events = isSet ? last.events | CHANGED : last.events & ~CHANGED;

  show(cx, swatch, hex, label, result, hasAlpha, isMixed, picker?.intensity ?? intensityOf(result));
  return result;
}

function show(
  cx: Context,
  swatch: Box,
  hex: Box,
  label: string,
  value: ColorValue,
  hasAlpha: boolean,
  isMixed: boolean,
  intensity: number,
): void {
  const shown = read(value, hasAlpha, intensity);
  const text = textOf(shown, hasAlpha, intensity);
  const isTyping = isTypingIn(cx, hex);
  swatch.describe('button', label, text).setGraphic(SWATCH, shown);
  hex
    .setChecked(isTyping)
    .describe('textbox', label, text)
    .setText(isTyping ? '' : isMixed ? MIXED_TEXT : text);
}

function textOf(shown: Rgba, hasAlpha: boolean, intensity: number): string {
  return formatHex(shown, hasAlpha) + (intensity > 1 ? ` ×${formatNumber(intensity, -2)}` : '');
}

function createState(): { before: ColorValue } {
  return { before: 0 };
}

function createPickerState(): PickerState {
  return { hsva: { hue: 0, saturation: 0, value: 0, alpha: 1 }, intensity: 1 };
}

/** Declares the picker's popup. Returns the colour that it holds, and changes `state.intensity`. */
function pick(
  cx: Context,
  swatch: Box,
  state: PickerState,
  given: Rgba,
  hasAlpha: boolean,
  hasIntensity: boolean,
): Rgba {
  const { hsva } = state;
  if (fromHsva(hsva) !== given) Object.assign(hsva, toHsva(given, hsva));
  let events = 0;
  const draw = (): void => {
    events = colorPicker(cx, hsva, hasAlpha);
    if (!hasIntensity) return;
    state.intensity = number(cx, 'Intensity', state.intensity, INTENSITY);
    events |= cx.last.events & (BEGAN | COMMITTED | CANCELLED);
  };
  dropBelow(popup(cx, swatch, 'picker', draw), swatch);
  cx.last.events |= events;
  return fromHsva(hsva);
}

/** Says so in a toast if the text is no colour. */
function parseTyped(cx: Context, text: string, hasAlpha: boolean): Rgba | undefined {
  const parsed = parse(text);
  if (parsed !== undefined) return hasAlpha ? parsed : (parsed | 0xff) >>> 0;
  cx.toasts.add(`“${text.slice(0, 40)}” is not a colour`, { tone: 'warning', detail: 'Type one such as #ff8800.' });
  return undefined;
}

function parse(text: string): Rgba | undefined {
  const name = text.trim().toLowerCase();
  return Object.hasOwn(Color.NAMES, name)
    ? Color.NAMES[name as keyof typeof Color.NAMES] * 256 + 255
    : parseHex(name.replace(/^0x/, ''));
}

function read(value: ColorValue, hasAlpha: boolean, intensity: number): Rgba {
  if (typeof value === 'object') return displayColor(value, intensity);
  const packed = typeof value === 'string' ? (parse(value) ?? 0xff) : hasAlpha ? Number(value) : value << 8;
  return (hasAlpha ? packed : packed | 0xff) >>> 0;
}

function paintSwatch(painter: DrawList, { width, height, style }: Box, color: Rgba): void {
  const { borderRadius, borderColor } = style;
  if ((color & 0xff) !== 0xff) paintChecker(painter, 1, 1, width - 2, height - 2);
  painter.rect(0, 0, width, height, color, borderRadius);
  painter.strokeRect(0, 0, width, height, borderColor, 1, borderRadius);
}
