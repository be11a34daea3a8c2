import { Color } from 'three';
import { formatHex, parseHex, type Rgba } from '../paint/color.js';
import type { DrawList } from '../paint/draw-list.js';
import type { Box } from '../ui/box.js';
import type { Context } from '../ui/context.js';
import { CHANGED } from '../ui/last.js';
import { fieldRow, isActivated, makeControl, MIXED_TEXT, type MixedOptions } from './behaviours.js';
import { colorPicker, paintChecker } from './color-picker.js';
import { fromHsva, toHsva } from './hsv.js';
import { dropBelow, popup, togglePopup } from './popup.js';
import { editText } from './text-field.js';

/** `0xRRGGBB`, a string such as `'#f80'`, or a `THREE.Color`, which is changed in place. */
export type ColorValue = number | string | Color;

/** What `ui.color` takes. */
export interface ColorOptions extends MixedOptions {
  /** Adds opacity: a number is then `0xRRGGBBAA`, and a string `'#rrggbbaa'`. */
  alpha?: boolean;
}

const ON_COMMIT = { live: false } as const;

export function color(cx: Context, label: string, value: ColorValue, options?: ColorOptions): ColorValue {
  const { last } = cx;
  const row = fieldRow(cx, label, options);
  const swatch = row.add('swatch');
  const hex = makeControl(row.add('text-field')).setVariant('mono');
  const hasAlpha = options?.alpha === true && typeof value !== 'object';
  const isMixed = options?.mixed === true;
  const given = read(value, hasAlpha);
  let edited = given;

  if (isActivated(cx, swatch)) togglePopup(cx, swatch);
  if (cx.popups.isOpen(swatch)) edited = pick(cx, swatch, given, hasAlpha);
  const shown = swatch.a === given && swatch.b === hasAlpha ? String(swatch.value) : formatHex(given, hasAlpha);
  const typed = editText(cx, hex, isMixed ? '' : shown, ON_COMMIT);
  let isSet = edited !== given;
  if (last.changed && !last.cancelled) {
    const parsed = parse(typed);
    if (parsed === undefined)
      cx.toasts.add(`“${typed.slice(0, 40)}” is not a colour`, {
        tone: 'warning',
        detail: 'Type one such as #ff8800.',
      });
    else edited = hasAlpha ? parsed : (parsed | 0xff) >>> 0;
    isSet = parsed !== undefined && (isMixed || edited !== given);
  }

  // The value from before is kept as it came, since a THREE.Color holds more than eight bits a channel.
  if (last.began) row.state(createState).before = typeof value === 'object' ? value.clone() : value;
  let result = isSet ? write(value, edited, hasAlpha) : value;
  if (last.cancelled) {
    const { before } = row.state(createState);
    result = typeof value === 'object' && typeof before === 'object' ? value.copy(before) : before;
    edited = read(result, hasAlpha);
  }
  last.events = isSet || edited !== given ? last.events | CHANGED : last.events & ~CHANGED;

  const text = edited === given ? shown : formatHex(edited, hasAlpha);
  const isTyping = cx.typing.box === hex && cx.typing.outcome === undefined;
  swatch.describe('button', label, text).paint(paintSwatch, edited, hasAlpha);
  hex
    .setChecked(isTyping)
    .describe('textbox', label, text)
    .setText(isTyping ? '' : isMixed ? MIXED_TEXT : text);
  return result;
}

function createState(): { before: ColorValue } {
  return { before: 0 };
}

function pick(cx: Context, swatch: Box, given: Rgba, hasAlpha: boolean): Rgba {
  const hsva = swatch.state(() => ({ hue: 0, saturation: 0, value: 0, alpha: 1 }));
  if (fromHsva(hsva) !== given) Object.assign(hsva, toHsva(given, hsva));
  let events = 0;
  dropBelow(
    popup(cx, swatch, 'picker', () => (events = colorPicker(cx, hsva, hasAlpha))),
    swatch,
  );
  cx.last.events |= events;
  return fromHsva(hsva);
}

function parse(text: string): Rgba | undefined {
  const name = text.trim().toLowerCase();
  return Object.hasOwn(Color.NAMES, name)
    ? Color.NAMES[name as keyof typeof Color.NAMES] * 256 + 255
    : parseHex(name.replace(/^0x/, ''));
}

/** `getHex` and `setHex` convert between sRGB and the working colour space, as three's colour management says. */
function read(value: ColorValue, hasAlpha: boolean): Rgba {
  const color =
    typeof value === 'string'
      ? (parse(value) ?? 0xff)
      : hasAlpha
        ? Number(value)
        : (typeof value === 'object' ? value.getHex() : value) << 8;
  return (hasAlpha ? color : color | 0xff) >>> 0;
}

function write(value: ColorValue, color: Rgba, hasAlpha: boolean): ColorValue {
  if (typeof value === 'string') return formatHex(color, hasAlpha);
  return typeof value === 'object' ? value.setHex(color >>> 8) : hasAlpha ? color : color >>> 8;
}

function paintSwatch(painter: DrawList, { width, height, style }: Box, color: Rgba): void {
  const { borderRadius, borderColor } = style;
  if ((color & 0xff) !== 0xff) paintChecker(painter, 1, 1, width - 2, height - 2);
  painter.rect(0, 0, width, height, color, borderRadius);
  painter.strokeRect(0, 0, width, height, borderColor, 1, borderRadius);
}
