import type { FullReading, SideFile, Splice } from '../../format.js';
import type { DecodedText } from '../../text/encoding.js';
import { lineEndNear, type Span } from '../../text/splices.js';
import type { Entity } from '../../types.js';
import { isList } from '../../values.js';
import {
  textToAppend,
  checkEncodable,
  chunkAt,
  chunksOf,
  endOfMap,
  openText,
  type Chunk,
  type Report,
} from './chunks.js';
import { SECTIONS, type Section } from './sections.js';
import { checkTextValue } from './slots.js';
import { identify, readFields } from './world-read.js';
import { copySection, patchSection, formatLines } from './world-write.js';

const BY_KIND = new Map(SECTIONS.map((section) => [section.kind, section]));

/** Reads a `.world` file, or with `isPortalsFile` the `CustomPortals.txt` that the game joins on to it. */
export function readWorld(source: DecodedText, name: string, isPortalsFile: boolean): FullReading {
  const { text } = source;
  const { report, lineAt, all } = openText(source, name);
  const entities: Entity[] = [];
  // By kind, the index of each entity; and by index, where its section starts and ends.
  const indexes = new Map<string, number[]>();
  const bounds: number[] = [];
  const spanAt = (index: number): Span => ({ start: bounds[2 * index]!, end: bounds[2 * index + 1]! });
  const sideFiles: SideFile[] = [];
  for (const chunk of chunksOf(text)) {
    const section = identify(text, chunk, report);
    if (!section) continue;
    const { kind } = section;
    if (!indexes.has(kind)) indexes.set(kind, []);
    const earlier = indexes.get(kind)!;
    if (earlier.length > 0) checkRepeat(section, chunk, earlier.length, bounds[2 * earlier.at(-1)!]!, report);
    if (isPortalsFile && section.onlyUses === 'first')
      report(chunk.start, `the game reads [${kind}] only from the .world file`);
    entities.push({ id: `${kind}/${earlier.length}`, kind, fields: readFields(section, chunk, report) });
    earlier.push(entities.length - 1);
    bounds.push(chunk.start, chunk.end);
    for (const line of chunk.values.slice(0, section.namesFiles ?? 0)) {
      sideFiles.push({ name: line.text, section: kind, line: lineAt(line.start) });
    }
  }
  if (!isPortalsFile) {
    sideFiles.push({ name: 'CustomPortals.txt' });
    if (!indexes.has('Initialize')) report(0, 'there is no usable [Initialize], so the game does not load this map');
  }

  function indexOf(id: string): number {
    const [kind = '', number] = id.split('/');
    const index = indexes.get(kind)?.[Number(number)] ?? -1;
    return entities[index]?.id === id ? index : -1;
  }
  const spanOf = (id: string): Span => spanAt(indexOf(id));
  const chunkOf = ({ id }: Entity): Chunk => chunkAt(text, spanOf(id))!;
  return {
    entities,
    problems: all(),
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
