import type { Color } from 'three';
import type { Box } from '../ui/box.js';
import type { Choice } from '../ui/choices.js';
import type { Context } from '../ui/context.js';
import { fieldRow } from '../ui/field-row.js';
import { angle } from './angle.js';
import { button } from './button.js';
import { checkbox } from './checkbox.js';
import { color, type ColorOptions, type ColorValue } from './color.js';
import { combo } from './combo.js';
import { number } from './number.js';
import { section } from './section.js';
import { slider, type SliderOptions } from './slider.js';
import { textField, type TextFieldOptions } from './text-field.js';
import { vector, type VectorOptions } from './vector.js';

/** Beside its own options, `ui.field` passes on those of the widget that it chooses. */
export interface FieldOptions extends Omit<SliderOptions & ColorOptions & TextFieldOptions, 'mixed'> {
  /** The default is the key in words: `jumpHeight` is "Jump height". */
  label?: string;
  /** Makes it a combo. */
  choices?: readonly Choice<unknown>[];
  /** Treats a number or a string as a colour, or a number as radians. */
  as?: 'color' | 'angle';
}

/** Hears of fields, so that their edits can be undone and kept. */
export interface FieldListener {
  shown(object: object, key: string): void;
  edited(object: object, key: string, before: unknown, after: unknown): void;
}

type Properties = Record<string, unknown>;
type Parts = Record<'x' | 'y' | 'z' | 'w', number> & { isEuler?: boolean };

const NO_OPTIONS: FieldOptions = {};
const PART_NAMES = ['x', 'y', 'z', 'w'] as const;
const HEX_COLOR = /^#(?:[\da-f]{3}){1,2}$/i;
const DEGREES = 180 / Math.PI;
const IN_DEGREES: VectorOptions = { unit: '°', speed: 1 };

/** Edits properties in place, with the widget that suits each, and reports every gesture once. */
export class Fields {
  private readonly known = new WeakMap<object, Map<string, string>>();
  private gesture:
    { object: Properties; key: string; before: unknown; box: Box | undefined; listener: FieldListener } | undefined;
  private readonly parts: number[] = [];

  constructor(private readonly cx: Context) {}

  /** Says whether the property changed in this frame. */
  field(object: Properties, key: string, listener: FieldListener, options = NO_OPTIONS): boolean {
    const { cx } = this;
    const { last } = cx;
    const name = this.nameOf(object, key, listener);
    const label = options.label ?? name;
    const value = object[key];
    if (typeof value === 'function') {
      if (button(cx, label, options)) value.call(object);
      return false;
    }
    if (options.choices === undefined && isGroup(value)) return this.group(value, label, listener, options);

    // Colours and vectors are changed in place, so copy the old value first. Only a frame with input needs the copy.
    const before =
      cx.focus.root !== undefined && (cx.focus.key || cx.focus.tabbedTo || cx.pointer.button >= 0)
        ? copyOf(value)
        : value;
    const result = this.widget(label, key, value, options);
    if (last.began) {
      this.finish();
      this.gesture = { object, key, before, box: last.box, listener };
    }
    if (last.changed && !Object.is(result, value)) object[key] = result;
    if (this.gesture && this.gesture.box === last.box) {
      if (last.cancelled) this.gesture = undefined;
      else if (last.committed) this.finish();
    }
    return last.changed;
  }

  /** Reports a gesture whose widget has vanished, since the property keeps the value that it was dragged to. */
  endFrame(): void {
    if (this.gesture && this.gesture.box?.frame !== this.cx.frame) this.finish();
  }

  private finish(): void {
    if (!this.gesture) return;
    const { object, key, before, listener } = this.gesture;
    const after = copyOf(object[key]);
    this.gesture = undefined;
    if (!isSame(before, after)) listener.edited(object, key, before, after);
  }

  private nameOf(object: object, key: string, listener: FieldListener): string {
    if (typeof object !== 'object' || object === null)
      throw new TypeError(`ui.field needs an object to read "${key}" from, but got ${String(object)}.`);
    let names = this.known.get(object);
    if (!names) this.known.set(object, (names = new Map()));
    let name = names.get(key);
    if (name === undefined) {
      names.set(key, (name = inWords(String(key))));
      listener.shown(object, key);
    }
    return name;
  }

  private group(value: Properties, label: string, listener: FieldListener, options: FieldOptions): boolean {
    let changed = false;
    const draw = (): void => {
      for (const key of Object.keys(value)) changed = this.field(value, key, listener) || changed;
    };
    section(this.cx, 'tree', label, draw, options);
    return changed;
  }

  private widget(label: string, key: string, value: unknown, options: FieldOptions): unknown {
    const { cx } = this;
    if (options.choices) return combo(cx, label, value, options.choices, options);
    if (isColor(value) || options.as === 'color') return color(cx, label, value as ColorValue, options);
    if (typeof value === 'boolean') return checkbox(cx, label, value, options);
    if (typeof value === 'string') {
      // Text that comes to look like a colour as it is typed stays in its text field.
      const isHex = HEX_COLOR.test(cx.typing.box?.label === label ? cx.typing.original : value);
      return isHex ? color(cx, label, value, options) : textField(cx, label, value, options);
    }
    if (typeof value === 'number') {
      if (options.as === 'angle') return angle(cx, label, value, options);
      if (options.min !== undefined && options.max !== undefined) return slider(cx, label, value, options);
      return /colou?r$/i.test(key) && Number.isInteger(value)
        ? color(cx, label, value, options)
        : number(cx, label, value, options);
    }
    if (isNumbers(value)) {
      const result = vector(cx, label, value, options);
      if (cx.last.changed) value[cx.last.part] = result[cx.last.part]!;
    } else if (hasParts(value)) this.editParts(label, value, options);
    else fieldRow(cx, label, options).add('label').setVariant('muted').setText(String(value));
    return value;
  }

  private editParts(label: string, value: Parts, options: FieldOptions): void {
    const { cx, parts } = this;
    const scale = value.isEuler ? DEGREES : 1;
    parts.length = typeof value.w === 'number' ? 4 : typeof value.z === 'number' ? 3 : 2;
    for (let index = 0; index < parts.length; index++) parts[index] = value[PART_NAMES[index]!] * scale;
    const result = vector(cx, label, parts, value.isEuler ? { ...IN_DEGREES, ...options } : options);
    if (!cx.last.changed) return;
    const name = PART_NAMES[cx.last.part]!;
    // Degrees do not convert back to the very same radians.
    value[name] =
      cx.last.cancelled && hasParts(this.gesture?.before) ? this.gesture.before[name] : result[cx.last.part]! / scale;
  }
}

function inWords(key: string): string {
  const words = key.replace(
    /([a-z\d])([A-Z])([a-z]?)/g,
    (_, end: string, start: string, next: string) => `${end} ${next ? start.toLowerCase() : start}${next}`,
  );
  const spaced = words.replace(/[_-]+/g, ' ').trim() || key;
  return spaced.charAt(0).toUpperCase() + spaced.slice(1);
}

function isObject(value: unknown): value is Properties {
  return typeof value === 'object' && value !== null;
}

function isColor(value: unknown): value is Color {
  return isObject(value) && value.isColor === true;
}

function isNumbers(value: unknown): value is number[] {
  return (
    Array.isArray(value) && value.length >= 2 && value.length <= 4 && value.every((part) => typeof part === 'number')
  );
}

/** A vector, an Euler or a quaternion of three's, or a plain `{ x, y, z }`. */
function hasParts(value: unknown): value is Parts {
  if (!isObject(value) || typeof value.x !== 'number' || typeof value.y !== 'number') return false;
  return (
    typeof value.clone === 'function' || Object.keys(value).every((key) => PART_NAMES.some((name) => name === key))
  );
}

/** Whether `ui.field` shows a value as a tree of its own fields. */
export function isGroup(value: unknown): value is Properties {
  return isObject(value) && !isColor(value) && !isNumbers(value) && !hasParts(value);
}

function copyOf(value: unknown): unknown {
  if (!isColor(value) && !isNumbers(value) && !hasParts(value)) return value;
  return 'clone' in value && typeof value.clone === 'function' ? value.clone() : structuredClone(value);
}

function isSame(a: unknown, b: unknown): boolean {
  return (
    Object.is(a, b) ||
    ((isColor(a) || isNumbers(a) || hasParts(a)) &&
      JSON.stringify(Object.values(a)) === JSON.stringify(Object.values(b as object)))
  );
}
