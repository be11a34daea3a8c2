import type { Splice } from '../../format.js';
import type { Report } from '../../text/problems.js';
import { quote } from '../../text/splices.js';
import type { FieldDescription, FieldValue } from '../../types.js';
import { isList, isNumbers, type Maybe } from '../../values.js';
import type { Line } from './chunks.js';

/** How one line, or one part of a row, holds one field. */
export interface Slot {
  readonly field: FieldDescription;
  /** The value of a new entity, and for an optional slot that of a file which leaves it out. */
  readonly initial: FieldValue;
  readonly optional?: boolean;
  read(line: Line, report: Report): FieldValue;
  /** Throws if the game could not read the value back. */
  check(value: Maybe): void;
  format(value: FieldValue): string;
  /** Changes only the numbers that differ. Without it, the whole line is spelled anew. */
  patch?(line: Line, before: FieldValue, after: FieldValue): Splice[];
}

type FieldOptions = Partial<FieldDescription>;

const NO_SOUND = 'no sound';
const LEADING_NUMBER = /^\s*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+|(e))?/i;
const MAX_FLOAT = 3.4e38;

/** Marks a slot as one that a file may leave out. */
export function optional(slot: Slot): Slot {
  return { ...slot, optional: true };
}

/** One number. */
export function numberSlot(name: string, label: string, initial: number, options: FieldOptions = {}): Slot {
  const field: FieldDescription = { name, label, type: 'number', ...options };
  return {
    field,
    initial,
    read(line, report) {
      const value = readNumber(line, label, report);
      return field.type === 'integer' ? Math.trunc(value) + 0 : value;
    },
    check(value) {
      checkNumber(value);
      if (field.type === 'integer' && !Number.isInteger(value)) throw new Error('it takes a whole number');
    },
    format: (value) => JSON.stringify(value),
    patch: (line, _, after) => [replaceValue(piecesOf(line)[0] ?? line, after)],
  };
}

/** Several numbers, cut at spaces and tabs. With a count that is not in `lengths`, the game reads them all as 0. */
export function vectorSlot(
  name: string,
  label: string,
  initial: number[],
  options: FieldOptions = {},
  lengths = [initial.length],
): Slot {
  const format = (value: FieldValue): string => (isNumbers(value) ? value.join(' ') : '');
  const wanted = lengths.join(' or ');
  return {
    field: { name, label, type: 'vector', ...options },
    initial,
    read(line, report) {
      const pieces = piecesOf(line);
      if (lengths.includes(pieces.length)) return pieces.map((piece) => readNumber(piece, label, report));
      const zero = Array.from({ length: Math.max(lengths[0]!, Math.min(3, lengths.at(-1)!)) }, () => 0);
      const found = `${quote(line.text)} has ${pieces.length}`;
      report(
        line.start,
        `${label} needs ${wanted} numbers with spaces between, but ${found}; the game reads ${format(zero)}`,
      );
      return zero;
    },
    check(value) {
      if (!isList(value) || !lengths.includes(value.length)) throw new Error(`it takes ${wanted} numbers`);
      value.forEach(checkNumber);
    },
    format,
    patch(line, before, after) {
      const pieces = piecesOf(line);
      if (!isList(before) || !isList(after) || pieces.length !== after.length || pieces.length !== before.length) {
        return [{ start: pieces[0]?.start ?? line.start, end: pieces.at(-1)?.end ?? line.end, text: format(after) }];
      }
      return pieces.flatMap((piece, index) =>
        before[index] === after[index] ? [] : replaceValue(piece, after[index]!),
      );
    },
  };
}

/** Red, green and blue, and perhaps alpha. */
export function colorSlot(name: string, label: string, initial: number[]): Slot {
  return vectorSlot(name, label, initial, { type: 'color' }, [3, 4]);
}

/** True if the line begins with `true`, `yes` or `1`. */
export function booleanSlot(name: string, label: string, initial: boolean): Slot {
  return {
    field: { name, label, type: 'boolean' },
    initial,
    read({ text, start }, report) {
      const value = /^(true|yes|1)/i.test(text);
      if (!/^((true|yes|1)|\s*(false|no|0))\s*$/i.test(text)) {
        report(start, `${label} is ${quote(text)}, which the game reads as ${value}; write true or false`);
      }
      return value;
    },
    check(value) {
      if (typeof value !== 'boolean') throw new Error('it takes true or false');
    },
    format: (value) => JSON.stringify(value),
    patch({ start, end, text }, _, after) {
      const [no, yes] = /^[01]/.test(text) ? ['0', '1'] : /^(yes|no)/i.test(text) ? ['no', 'yes'] : ['false', 'true'];
      return [{ start, end, text: after ? yes : no }];
    },
  };
}

/** A whole line of text. It may be empty only if its initial value is. */
export function textSlot(name: string, label: string, initial: string, options: FieldOptions = {}): Slot {
  return {
    field: { name, label, type: 'text', ...options },
    initial,
    read({ text, start }, report) {
      if (text.trim() !== text && text.trim() !== '') {
        report(start, `${label} ${quote(text)} has a blank at one end, which the game takes as part of the name`, true);
      }
      return text;
    },
    check(value) {
      if (value !== '' || initial !== '') checkTextValue(value);
    },
    format: (value) => (typeof value === 'string' ? value : ''),
  };
}

/** A looping sound, where `''` is none. */
export function soundSlot(): Slot {
  const slot = textSlot('sound', 'Sound', '', { hint: 'A sound file that loops here' });
  return {
    ...slot,
    optional: true,
    read(line, report) {
      if (line.text === NO_SOUND) return '';
      if (!/\.(mp3|ogg|wav|flac|mod|it|s3d|xm)\s*$/i.test(line.text)) {
        const advice = `put "${NO_SOUND}" before a material, and a header before a new section`;
        report(line.start, `${quote(line.text)} stands where the game expects a sound file; ${advice}`);
      }
      return slot.read(line, report);
    },
    check(value) {
      if (value === NO_SOUND) throw new Error('leave it empty for no sound');
      slot.check(value);
    },
    format: (value) => slot.format(value) || NO_SOUND,
  };
}

/** Throws on text that would not stay one value. */
export function checkTextValue(value: Maybe): void {
  if (typeof value !== 'string') throw new Error('it takes text');
  if (value.trim() === '') throw new Error('it cannot be empty, since the game skips empty lines');
  const bad = /[[#\r\n\0]|\p{Cs}/u.exec(value)?.[0];
  if (bad) throw new Error(`the format has no way to write ${quote(bad)} inside a value`);
}

/** The splices that take a line from one value to another. */
export function patchSlot(slot: Slot, line: Line, before: FieldValue, after: FieldValue): Splice[] {
  return slot.patch?.(line, before, after) ?? [{ start: line.start, end: line.end, text: slot.format(after) }];
}

function checkNumber(value: Maybe): void {
  if (typeof value !== 'number') throw new Error(`it takes numbers, not ${JSON.stringify(value)}`);
  if (Math.abs(value) > MAX_FLOAT) throw new Error(`${value} is too large for the game's 32-bit numbers`);
}

function piecesOf({ text, start }: Line): Line[] {
  const pieces: Line[] = [];
  for (let at = 0, from = 0; at <= text.length; at++) {
    const code = at < text.length ? text.charCodeAt(at) : 32;
    if (code !== 32 && code !== 9) continue;
    if (at > from) pieces.push({ start: start + from, end: start + at, text: text.slice(from, at) });
    from = at + 1;
  }
  return pieces;
}

// Reads as the game's C++ stream does: the leading number, or else 0.
function readNumber({ text, start }: Line, label: string, report: Report): number {
  const match = LEADING_NUMBER.exec(text);
  const parsed = match && !match[1] ? Number(match[0]) : 0;
  const value = Math.max(-MAX_FLOAT, Math.min(MAX_FLOAT, parsed)) + 0;
  if (match?.[0].length === text.length && !match[1] && value === parsed) return value;
  const rest = text.slice(match?.[0].length).trim();
  if (!match || match[1] || value !== parsed || (rest !== '' && rest !== ',')) {
    const advice = /^,\d/.test(rest)
      ? '; the decimal mark is a dot'
      : /^\s+\S/.test(text.slice(match?.[0].length))
        ? '; one number belongs here'
        : '';
    report(start, `${label}: the game reads ${quote(text)} as ${value}${advice}`);
  }
  return value;
}

function replaceValue({ start, end, text }: Line, value: FieldValue): Splice {
  return { start, end: text.endsWith(',') ? end - 1 : end, text: JSON.stringify(value) };
}
