import { MapError, type FullReading } from '../../format.js';
import { OVERRIDES_FORMAT } from '../../overrides-file.js';
import type { Entity, FieldValue } from '../../types.js';
import { isPlainObject } from '../../values.js';
import type { ParsedJson } from './parsed-json.js';
import { JsonPatch } from './patch.js';
import { pointerTo } from './pointer.js';
import { without } from './fields.js';

/** The field in which an entity of the overrides file has its key. */
export const KEY = '$key';

const KINDS = ['objects', 'values'];

/** True for the content of an overrides file. */
export function isOverrides(root: FieldValue): boolean {
  return isPlainObject(root) && root.format === OVERRIDES_FORMAT;
}

/** Reads an overrides file as a map, with one entity for each key of its `objects` and its `values`. */
export function readOverrides(json: ParsedJson, name: string): FullReading {
  const root = isPlainObject(json.root) ? json.root : {};
  if (root.version !== 1) {
    throw new MapError(
      name,
      1,
      `this Scrim reads version 1 of the overrides file, not ${JSON.stringify(root.version)}`,
    );
  }
  const entities = KINDS.flatMap((kind) => {
    const table = root[kind];
    if (!isPlainObject(table)) throw new MapError(name, 1, `"${kind}" must be an object`);
    return Object.entries(table).map(([key, fields]): Entity => {
      if (!isPlainObject(fields)) throw new MapError(name, 1, `"${key}" in "${kind}" must be an object`);
      return { id: pointerTo(`/${kind}`, key), kind, fields: { ...fields, [KEY]: key } };
    });
  });
  const objectCount = Object.keys(root.objects!).length;
  return {
    flavor: 'overrides',
    entities,
    start(kind) {
      if (!KINDS.includes(kind)) throw new Error('the kinds are objects and values');
      return { entity: { id: '', kind, fields: {} } };
    },
    indexFor: ({ kind }) => (kind === 'objects' ? objectCount : entities.length + 0.5),
    write({ changed, removed, added }) {
      const patch = new JsonPatch(json);
      for (const { before, after } of changed) {
        patch.change(patch.locate(before.id), without(before.fields, [KEY]), without(after.fields, [KEY]));
      }
      for (const { id } of removed) patch.remove(id);
      for (const { kind, fields } of added.map(({ entity }) => entity)) {
        const key = fields[KEY];
        if (typeof key !== 'string') throw new Error(`a new entry needs a ${KEY}`);
        patch.append(`/${kind}`, without(fields, [KEY]), key);
      }
      return patch.splices();
    },
  };
}
