// The two side files of `key=value` lines: the terrain's and the critters'.
import type { FullReading } from '../../format.js';
import { checkCount, MAX_SETTINGS } from '../../limits.js';
import type { DecodedText } from '../../text/encoding.js';
import { problemList, type ProblemList } from '../../text/problems.js';
import { quote } from '../../text/splices.js';
import type { Entity, FieldValue } from '../../types.js';
import { differing } from '../../values.js';
import { checkEncodable, checkIsText, chunksOf, openText, type Line } from './chunks.js';
import { POINT } from './placements.js';
import { section, type Section } from './sections.js';
import { patchSlot, numberSlot, vectorSlot, textSlot, type Slot } from './slots.js';

type Setting = readonly [Slot, Line];

const MARKER = ['settings', 0x9aa4b2] as const;
const TERRAIN_NUMBER = /^(PageSize|TileSize|PageWorld[XZ]|Max\w+|LODMorphStart|DetailTile|Heightmap\.raw\.\w+)$/;
const LIMIT = numberSlot('count', 'Count', 0, { type: 'integer', min: 0, max: 200 });
const CRITTER_KEYS: Readonly<Record<string, ReadonlyMap<string, Slot>>> = {
  Limit: new Map(),
  Critter: new Map([
    ['type', textSlot('type', 'Type', 'Hare')],
    ['rate', numberSlot('rate', 'Rate', 0, { min: 0, step: 0.01 })],
    ['roamareaindex', numberSlot('roamAreaIndex', 'Roam area', 0, { type: 'integer' })],
  ]),
  RoamArea: new Map([
    ['start', vectorSlot('position', 'Start', [0, 0, 0])],
    ['range', vectorSlot('range', 'Range', [0, 0, 0])],
  ]),
};

/** Reads a terrain file as one entity with its keys as fields. Here, unlike in a map, `#` starts a comment. */
export function readTerrain(source: DecodedText, name: string): FullReading {
  checkIsText(source.text, name);
  const problems = problemList(source.text);
  const settings = new Map<string, Setting>();
  for (const { 0: text, index } of source.text.matchAll(/[^\r\n]+/g)) {
    const pair = /^\s*[#@[]/.test(text) ? undefined : splitPair({ start: index, end: index + text.length, text });
    if (!pair || settings.has(pair[0]) || pair[0] === '__proto__') continue;
    const [key, line] = pair;
    checkCount(name, settings.size + 1, 'settings', MAX_SETTINGS);
    settings.set(key, [TERRAIN_NUMBER.test(key) ? numberSlot(key, key, 0) : textSlot(key, key, key), line]);
  }
  for (const key of ['PageSource', 'Heightmap.image', 'PageSize', 'TileSize']) {
    if (!settings.has(key)) problems.report(0, `the game needs a line ${key}=…`);
  }
  return readingOf([['Terrain', [...settings.values()]]], source, problems);
}

/** Reads a critter file: its `[Limit]`, and each `[Critter]` and `[RoamArea]`. */
export function readCritters(source: DecodedText, name: string): FullReading {
  const problems = openText(source, name);
  const groups: [string, Setting[]][] = [];
  for (const { header, values } of chunksOf(source.text, name)) {
    const kind = Object.keys(CRITTER_KEYS).find((known) => header.text.startsWith(known));
    if (!kind) {
      if (header.text.trim()) problems.report(header.start, `the game skips ${quote(`[${header.text}`)}`, true);
      continue;
    }
    const settings = new Map<Slot, Line>();
    for (const line of values) {
      const [key = '', value = line] = splitPair(line) ?? [];
      const slot = kind === 'Limit' && line === values[0] ? LIMIT : CRITTER_KEYS[kind]!.get(key.toLowerCase());
      if (slot) settings.set(slot, slot === LIMIT ? line : value);
      else problems.report(line.start, `the game ignores ${quote(line.text)} in [${kind}]`, true);
    }
    groups.push([kind, [...settings]]);
    checkCount(name, groups.length, 'settings', MAX_SETTINGS);
  }
  return readingOf(groups, source, problems);
}

function readingOf(
  groups: readonly (readonly [string, Setting[]])[],
  source: DecodedText,
  problems: ProblemList,
): FullReading {
  const counts = new Map<string, number>();
  const known = new Map<string, { settings: Setting[]; description: Section }>();
  const entities = groups.map(([kind, settings]): Entity => {
    counts.set(kind, (counts.get(kind) ?? -1) + 1);
    const id = `${kind}/${counts.get(kind)}`;
    const fields: Record<string, FieldValue> = {};
    for (const [slot, line] of settings) fields[slot.field.name] = slot.read(line, problems.report);
    const slots = settings.map(([slot]) => slot);
    const placement = kind === 'RoamArea' && fields.position ? POINT : undefined;
    known.set(id, { settings, description: section(kind, MARKER, slots, { placement }) });
    return { id, kind, fields };
  });
  const settingOf = (id: string, field: string): Setting => {
    const setting = known.get(id)!.settings.find(([slot]) => slot.field.name === field);
    if (!setting) throw new Error('the file has no line for it');
    return setting;
  };
  return {
    entities,
    problems: problems.all(),
    describe: ({ id }) => known.get(id)!.description,
    whyFixed: () => 'only the values of this file are edited',
    accept({ id }, field, value) {
      settingOf(id, field)[0].check(value);
      checkEncodable(value, source);
      if (typeof value === 'string' && /^[=:]/.test(value.trim())) throw new Error('it cannot start with "=" or ":"');
      return typeof value === 'string' ? value.trim() : value;
    },
    write: ({ changed }) =>
      changed.flatMap(({ before, after }) =>
        differing(before.fields, after.fields).flatMap((field) =>
          patchSlot(...settingOf(before.id, field), before.fields[field]!, after.fields[field]!),
        ),
      ),
  };
}

function splitPair({ text, start }: Line): [key: string, value: Line] | undefined {
  const indent = text.length - text.trimStart().length;
  const mark = text.slice(indent).search(/[=:\t]/) + indent;
  if (mark <= indent) return undefined;
  const rest = text.slice(mark).replace(/^[=:\s]+/, '');
  const [from, value] = [start + text.length - rest.length, rest.trimEnd()];
  return [text.slice(0, mark).trim(), { start: from, end: from + value.length, text: value }];
}
