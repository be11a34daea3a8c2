import type { FullReading, SideFile, Splice } from '../../format.js';
import { lazyEntity } from '../../lazy-entity.js';
import { checkCount, MAX_SETTINGS } from '../../limits.js';
import type { DecodedText } from '../../text/encoding.js';
import type { Report } from '../../text/problems.js';
import { lineEndNear, type Span } from '../../text/splices.js';
import type { Entity, Fields, Problem } from '../../types.js';
import { isList } from '../../values.js';
import { checkEncodable, chunkAt, chunksOf, endOfMap, openText, textToAppend, type Chunk } from './chunks.js';
import { SectionIndex } from './section-index.js';
import { SECTIONS, type Section } from './sections.js';
import { checkTextValue } from './slots.js';
import { identify, readFields } from './world-read.js';
import { copySection, patchSection, formatLines } from './world-write.js';

const BY_KIND = new Map(SECTIONS.map((section) => [section.kind, section]));

/** Reads a `.world` file, or with `isPortalsFile` the `CustomPortals.txt` that the game joins on to it. */
export function readWorld(source: DecodedText, name: string, isPortalsFile: boolean): FullReading {
  const { text } = source;
  const { report, lineAt, all } = openText(source, name);
  const sections = new SectionIndex();
  const sideFiles: SideFile[] = [];
  for (const chunk of chunksOf(text, name)) {
    const section = identify(text, chunk, report);
    if (!section) continue;
    const { kind } = section;
    const count = sections.countOf(kind);
    if (count > 0) checkRepeat(section, chunk, count, sections.spanAt(sections.indexOf(kind, count - 1)).start, report);
    if (isPortalsFile && section.onlyUses === 'first')
      report(chunk.start, `the game reads [${kind}] only from the .world file`);
    sections.add(kind, chunk);
    checkCount(name, sections.size);
    for (const line of chunk.values.slice(0, section.namesFiles ?? 0)) {
      sideFiles.push({ name: line.text, section: kind, line: lineAt(line.start) });
      checkCount(name, sideFiles.length, 'side files', MAX_SETTINGS);
    }
  }
  if (!isPortalsFile) {
    sideFiles.push({ name: 'CustomPortals.txt' });
    if (sections.countOf('Initialize') === 0)
      report(0, 'there is no usable [Initialize], so the game does not load this map');
  }

  // Entities are made after the scan. Objects that outlive the scan's garbage would make V8 enlarge its young heap.
  const entities = sections.map((kind, number) => lazyEntity(`${kind}/${number}`, kind, fieldsOf));

  function indexOf(id: string): number {
    const [kind = '', number] = id.split('/');
    const index = sections.indexOf(kind, Number(number));
    return entities[index]?.id === id ? index : -1;
  }
  const spanOf = (id: string): Span => sections.spanAt(indexOf(id));
  const chunkOf = ({ id }: Entity): Chunk => chunkAt(text, spanOf(id), name)!;

  const parsed: (Fields | undefined)[] = [];
  // Parsing an entity's fields reports their problems, which must happen once for each.
  const isChecked = new Uint8Array(entities.length);
  function parseFields(index: number): Fields {
    const chunk = chunkAt(text, sections.spanAt(index), name)!;
    const fields = readFields(sectionOf(entities[index]!.kind), chunk, isChecked[index] ? () => {} : report);
    isChecked[index] = 1;
    return fields;
  }
  function fieldsOf(id: string): Fields {
    const index = indexOf(id);
    return (parsed[index] ??= parseFields(index));
  }

  let problems: Problem[] | undefined;
  return {
    entities,
    get problems() {
      if (!problems) isChecked.forEach((isDone, index) => isDone || parseFields(index));
      return (problems ??= all());
    },
    sideFiles,
    indexOf,
    get destinations() {
      return entities.flatMap((entity) => {
        const index = sectionOf(entity.kind).slots.findIndex(({ field }) => field.name === 'destination');
        const line = index < 0 ? undefined : chunkOf(entity).values[index];
        return line ? { name: line.text, line: lineAt(line.start) } : [];
      });
    },
    describe: ({ kind }) => sectionOf(kind),
    addable: () => (isPortalsFile ? [] : SECTIONS.filter((section) => section.placement)),
    start: (kind, like) => ({ entity: like ?? { id: '', kind, fields: sectionOf(kind).defaults }, like }),
    whyFixed: ({ id, kind }) =>
      sectionOf(kind).onlyUses === 'first' && id.endsWith('/0') ? `a map needs exactly one [${kind}]` : undefined,
    accept({ kind }, field, value) {
      const { extra, slots, fields } = sectionOf(kind);
      const slot = slots.find((candidate) => candidate.field.name === field);
      const accepted = value === undefined && slot?.optional ? slot.initial : value;
      if (slot) slot.check(accepted);
      else if (extra !== 'files' || field !== 'files') {
        throw new Error(`a ${kind} has only ${fields.map((known) => known.name).join(', ')}`);
      } else if (isList(value) && value.length > 0) value.forEach(checkTextValue);
      else throw new Error('it takes a list of one or more file names');
      checkEncodable(accepted, source);
      return accepted;
    },
    write({ changed, removed, added }) {
      const splices: Splice[] = changed.flatMap(({ before, after }) =>
        patchSection(text, sectionOf(before.kind), chunkOf(before), before.fields, after.fields),
      );
      for (const { id } of removed) splices.push({ ...spanOf(id), text: '' });
      if (added.length === 0) return splices;
      const end = endOfMap(text);
      const eol = lineEndNear(text, end);
      const blocks = added.map(({ entity: { kind, fields }, like }) =>
        like
          ? copySection(text, sectionOf(kind), chunkOf(like), like.fields, fields)
          : [`[${kind}]`, ...formatLines(sectionOf(kind), fields)].join(eol),
      );
      return [...splices, { start: end, end, text: textToAppend(text, blocks) }];
    },
  };
}

function sectionOf(kind: string): Section {
  const section = BY_KIND.get(kind);
  if (!section) throw new Error(`the kinds are ${[...BY_KIND.keys()].join(', ')}`);
  return section;
}

function checkRepeat(
  { kind, onlyUses, limit }: Section,
  chunk: Chunk,
  count: number,
  previous: number,
  report: Report,
): void {
  if (onlyUses)
    report(
      onlyUses === 'first' ? chunk.start : previous,
      `[${kind}] is repeated, and the game uses only the ${onlyUses}`,
      true,
    );
  if (limit !== undefined && count >= limit) {
    report(chunk.start, `the game makes only the first ${limit} of [${kind}], and skips this one`, true);
  }
}
