import type { Report } from '../../text/problems.js';
import { quote } from '../../text/splices.js';
import type { Fields, FieldValue } from '../../types.js';
import { asVec3 } from '../../values.js';
import type { Chunk } from './chunks.js';
import { SECTIONS, type Section } from './sections.js';

/** The section that the game reads a chunk as, or `undefined` if the game skips it. */
export function identify(text: string, chunk: Chunk, report: Report): Section | undefined {
  const { header, values } = chunk;
  const section = SECTIONS.find(({ kind }) => header.text.startsWith(kind));
  const isBracketed = text[chunk.start] === '[';
  const isMidLine = isBracketed && /[^\s][ \t]*$/.test(lineBefore(text, chunk.start));
  if (isMidLine) report(chunk.start, 'the game starts a new section at this "[", in the middle of a line');
  if (!section) {
    if (isBracketed) reportUnknown(chunk, report);
    else if (header.text.trim() !== '') report(header.start, 'the game ignores text before the first "["', true);
    return undefined;
  }
  const most = section.slots.length;
  const least = section.extra === 'files' ? 1 : section.slots.filter((slot) => !slot.optional).length;
  for (const [index, line] of values.entries()) {
    if (line.text.trim() !== '') continue;
    const isHarmless = index >= most && section.extra !== 'skipped';
    report(line.start, `a line of only blanks counts as a value of [${section.kind}]; empty it`, isHarmless);
  }
  if (values.length < least || (values.length > most && section.extra === 'skipped')) {
    const needs = `${section.extra === 'skipped' ? '' : 'at least '}${least} ${least === 1 ? 'line' : 'lines'}`;
    const hint = values.length > most + 1 ? '; is a header missing?' : '';
    report(chunk.start, `[${section.kind}] needs ${needs}, found ${values.length}, so the game skips it${hint}`);
    return undefined;
  }
  const surplus = section.extra === 'ignored' ? values.slice(most).find((line) => line.text.trim() !== '') : undefined;
  if (surplus) {
    const message = `[${section.kind}] has at most ${most} lines, so the game ignores ${quote(surplus.text)}`;
    report(surplus.start, `${message}; is a header missing?`, values.length === most + 1);
  }
  return section;
}

/** A section's fields as the game reads them. */
export function readFields(section: Section, { values, start }: Chunk, report: Report): Fields {
  if (section.extra === 'files') return { files: values.map((line) => line.text) };
  const fields: Record<string, FieldValue> = {};
  section.slots.forEach((slot, index) => {
    const line = values[index];
    fields[slot.field.name] = line ? slot.read(line, report) : slot.initial;
  });
  if (asVec3(fields.size ?? fields.radius).some((extent) => extent < 0)) {
    report(start, `[${section.kind}] has a negative size, which the game does not allow for`);
  }
  return fields;
}

function reportUnknown({ header, start }: Chunk, report: Report): void {
  const spelled = header.text.trim().toLowerCase();
  const meant = SECTIONS.find(({ kind }) => spelled.startsWith(kind.toLowerCase()));
  const skipped = `the game does not know the section ${quote(`[${header.text}`)}, and skips it`;
  report(start, meant ? `${skipped}; spell it exactly [${meant.kind}]` : skipped, !meant);
}

function lineBefore(text: string, at: number): string {
  return text.slice(Math.max(0, at - 8), at);
}
