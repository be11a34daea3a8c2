import { MapError, type FullReading, type MapChanges, type Splice } from '../../format.js';
import { hashText } from '../../hash.js';
import { OVERRIDES_FORMAT } from '../../overrides-file.js';
import { lineEndNear } from '../../text/splices.js';
import type { Entity, Fields, FieldValue } from '../../types.js';
import { isPlainObject, own, same, withField } from '../../values.js';
import { without } from './fields.js';
import { endOfValue } from './members.js';
import type { ParsedJson } from './parsed-json.js';
import { JsonPatch } from './patch.js';
import { pointerTo } from './pointer.js';

/** The field in which an entity of the overrides file has its key. */
export const KEY = '$key';
/** The field in which an entity has its line of `find`, with the marks of its level in place of that level's key. */
export const FIND = '$find';

const KINDS = ['objects', 'values'];
/** The tables that version 2 adds. */
const TABLES = ['find', 'levels'] as const;
/** The fields that version 1 has no word for. */
const NEW_FIELDS = [FIND, '$parent', '$copy', '$add'];

type Tables = Record<(typeof TABLES)[number], Map<string, FieldValue>>;

/** True for the content of an overrides file. */
export function isOverrides(root: FieldValue): boolean {
  return isPlainObject(root) && root.format === OVERRIDES_FORMAT;
}

/** Reads an overrides file as a map, with one entity for each key of its `objects` and its `values`. */
export function readOverrides(json: ParsedJson, name: string): FullReading {
  const root = isPlainObject(json.root) ? json.root : {};
  const fail = (message: string): never => {
    throw new MapError(name, 1, message);
  };
  if (root.version !== 1 && root.version !== 2)
    fail(`this Scrim reads versions 1 and 2 of the overrides file, not ${JSON.stringify(root.version)}`);
  const tableOf = (table: string, fallback?: Fields): Map<string, FieldValue> => {
    const content = root[table] ?? fallback;
    return isPlainObject(content) ? new Map(Object.entries(content)) : fail(`"${table}" must be an object`);
  };
  const tables: Tables = { find: tableOf('find', {}), levels: tableOf('levels', {}) };
  const locatorOf = (key: string): Fields | undefined => {
    const line = tables.find.get(key);
    if (line === undefined) return undefined;
    if (!isPlainObject(line) || Object.values(line).some((part) => typeof part !== 'string'))
      return fail(`"${key}" in "find" must be an object of texts`);
    if (line.level === undefined) return line;
    const marks = tables.levels.get(line.level as string);
    return typeof marks === 'string' ? { ...line, level: marks } : fail(`the level of "${key}" is not in "levels"`);
  };
  const entities = KINDS.flatMap((kind) =>
    [...tableOf(kind)].map(([key, fields]): Entity => {
      if (!isPlainObject(fields)) return fail(`"${key}" in "${kind}" must be an object`);
      const locator = kind === 'objects' ? locatorOf(key) : undefined;
      return {
        id: pointerTo(`/${kind}`, key),
        kind,
        fields: { ...fields, [KEY]: key, ...(locator && { [FIND]: locator }) },
      };
    }),
  );
  const objectCount = Object.keys(root.objects!).length;
  return {
    flavor: 'overrides',
    entities,
    start(kind) {
      if (!KINDS.includes(kind)) throw new Error('the kinds are objects and values');
      return { entity: { id: '', kind, fields: {} } };
    },
    indexFor: ({ kind }) => (kind === 'objects' ? objectCount : entities.length + 0.5),
    write: (changes) => write(json, root, tables, changes),
  };
}

function write(json: ParsedJson, root: Fields, tables: Tables, changes: MapChanges): Splice[] {
  const patch = new JsonPatch(json);
  const stored = ({ fields }: Entity): Fields => without(fields, [KEY, FIND]);
  const added = changes.added.map(({ entity }) => entity);
  for (const { before, after } of changes.changed) patch.change(patch.locate(before.id), stored(before), stored(after));
  for (const { id } of changes.removed) patch.remove(id);
  for (const entity of added) patch.append(`/${entity.kind}`, stored(entity), keyOf(entity));

  // A file stays at version 1 for as long as that can say all that it holds.
  const written = [...changes.changed.map(({ after }) => after), ...added].filter(({ kind }) => kind === 'objects');
  if (written.some(({ fields }) => NEW_FIELDS.some((field) => field in fields)))
    patch.change(patch.locate('/version'), root.version!, 2);

  const next = tablesAfter(tables, changes.removed, written);
  let newTables = '';
  for (const table of TABLES) {
    const content = Object.fromEntries(next[table]);
    if (own(root, table) !== undefined) patch.change(patch.locate(`/${table}`), root[table]!, content);
    else if (next[table].size > 0) newTables += spellTable(json.text, table, next[table]);
  }
  const end = endOfValue(json, patch.locate('/values'));
  return newTables ? [{ start: end, end, text: newTables }, ...patch.splices()] : patch.splices();
}

/** `find` and `levels` once some entities are removed and others written. A level goes with its last entry. */
function tablesAfter(tables: Tables, removed: readonly Entity[], written: readonly Entity[]): Tables {
  const [find, levels] = [new Map(tables.find), new Map(tables.levels)];
  const keys = new Map([...levels].map(([key, marks]) => [marks, key]));
  for (const entity of removed) if (entity.kind === 'objects') find.delete(keyOf(entity));
  for (const entity of written) {
    const locator = entity.fields[FIND];
    if (!isPlainObject(locator)) {
      find.delete(keyOf(entity));
      continue;
    }
    const { level: marks } = locator;
    if (typeof marks === 'string' && !keys.has(marks)) {
      const hash = hashText(marks).split('-').slice(1).join('');
      const key = `level-${levels.has(`level-${hash.slice(0, 5)}`) ? hash : hash.slice(0, 5)}`;
      keys.set(marks, key);
      levels.set(key, marks);
    }
    find.set(keyOf(entity), withField(locator, 'level', marks === undefined ? undefined : keys.get(marks)));
  }
  if (same([...find], [...tables.find])) return { find, levels };
  const used = new Set([...find.values()].map((line) => isPlainObject(line) && line.level));
  return { find, levels: new Map([...levels].filter(([key]) => used.has(key))) };
}

/** A table with a line for each key, to follow another member of the root. */
function spellTable(text: string, name: string, table: Map<string, FieldValue>): string {
  const unit = /[\r\n]([ \t]+)"/.exec(text)?.[1];
  if (unit === undefined) return `,"${name}":${JSON.stringify(Object.fromEntries(table))}`;
  const newLine = lineEndNear(text, 0) + unit;
  const lines = [...table].map(([key, value]) => `${newLine}${unit}${JSON.stringify(key)}: ${spellLine(value)}`);
  return `,${newLine}"${name}": {${lines.join(',')}${newLine}}`;
}

function spellLine(value: FieldValue): string {
  if (!isPlainObject(value)) return JSON.stringify(value);
  const members = Object.entries(value).map(([key, part]) => `${JSON.stringify(key)}: ${JSON.stringify(part)}`);
  return `{ ${members.join(', ')} }`;
}

function keyOf({ fields }: Entity): string {
  const key = fields[KEY];
  if (typeof key !== 'string') throw new Error(`a new entry needs a ${KEY}`);
  return key;
}
