import type { Splice } from '../../format.js';
import { lineEndNear, splicedCopy } from '../../text/splices.js';
import type { Fields } from '../../types.js';
import { isList, same } from '../../values.js';
import type { Chunk } from './chunks.js';
import type { Section } from './sections.js';
import { patchSlot } from './slots.js';

/** The splices that take one section from `before` to `after`. */
export function patchSection(text: string, section: Section, chunk: Chunk, before: Fields, after: Fields): Splice[] {
  const { values } = chunk;
  const wanted = formatLines(section, after);
  const splices: Splice[] = [];
  let count = Math.max(wanted.length, section.extra === 'files' ? 0 : values.length);
  // The game skips empty lines, so the next line would be read as an emptied last value. Both are therefore removed.
  const last = section.slots.at(-1);
  if (last && last.format(after[last.field.name]!) === '') count = Math.min(count, section.slots.length - 1);

  values.slice(0, count).forEach((line, index) => {
    const slot = section.slots[index];
    if (slot && !same(before[slot.field.name], after[slot.field.name])) {
      splices.push(...patchSlot(slot, line, before[slot.field.name]!, after[slot.field.name]!));
    } else if (section.extra === 'files' && line.text !== wanted[index]) {
      splices.push({ start: line.start, end: line.end, text: wanted[index]! });
    }
  });
  const end = values.at(-1)!.end;
  if (count < values.length) splices.push({ start: values[count - 1]!.end, end, text: '' });
  if (count > values.length) {
    const eol = lineEndNear(text, end);
    splices.push({ start: end, end, text: eol + wanted.slice(values.length).join(eol) });
  }
  return splices;
}

/** The text of a section that is a copy of another, with the other's spelling and extra lines. */
export function copySection(text: string, section: Section, chunk: Chunk, before: Fields, after: Fields): string {
  const span = { start: chunk.header.start, end: chunk.values.at(-1)!.end };
  return `[${splicedCopy(text, span, patchSection(text, section, chunk, before, after))}`;
}

/** The value lines of a section, without the optional ones at the end that have their default. */
export function formatLines({ extra, slots }: Section, fields: Fields): string[] {
  if (extra === 'files') return isList(fields.files) ? fields.files.filter((file) => typeof file === 'string') : [];
  const needed = slots.findLastIndex((slot) => !slot.optional || !same(fields[slot.field.name], slot.initial));
  return slots.slice(0, needed + 1).map((slot) => slot.format(fields[slot.field.name]!));
}
