import type { FullReading, Splice } from '../../format.js';
import { MAX_PROBLEMS, problemList } from '../../text/problems.js';
import type { Entity, Fields, FieldValue, Problem } from '../../types.js';
import { isList, isNumbers, isPlainObject, own, same, withField } from '../../values.js';
import type { Dialect } from './dialect.js';
import { formatLike, numbersOf, orderOf } from './numbers.js';
import type { ParsedJson } from './parsed-json.js';
import { JsonPatch } from './patch.js';
import { holderOf, keysOf, valueAt } from './pointer.js';
import { channelValue, decodeFields, encodeFields, isChannel, matrixKeyOf, storedIn, without } from './fields.js';
import type { Channel, StoredChannel } from './fields.js';
import { isSettingsId, settingsOf, WHOLE_VALUE } from './settings.js';

/** Reads and writes the entities that a dialect found in a JSON text. */
export function readJson(json: ParsedJson, dialect: Dialect): FullReading {
  const { entities } = dialect;
  const rawOf = (id: string): FieldValue | undefined =>
    id === '' || id[0] === '/' ? valueAt(json.root, keysOf(id)) : undefined;
  const samples = new Map<string, StoredChannel | undefined>();
  const ends = new Map<string, number>();
  const { report, all, lineAt } = problemList(json.text);
  const places = new JsonPatch(json);
  let settings: Entity[] | undefined;
  let problems: Problem[] | undefined;

  function findProblems(): Problem[] {
    let count = 0;
    dialect.findProblems((pointer, message, warning) => {
      if (count++ <= MAX_PROBLEMS) report(places.locate(pointer), message, warning);
    });
    return all();
  }

  function sampleOf(kind: string, channel: Channel): StoredChannel | undefined {
    const key = `${channel} ${kind}`;
    if (!samples.has(key)) {
      const has = ({ fields }: Entity): boolean => channel in fields;
      const entity = entities.find((other) => other.kind === kind && has(other)) ?? entities.find(has);
      samples.set(key, dialect.stored?.(channel) ?? (entity && storedIn(rawOf(entity.id), channel)));
    }
    return samples.get(key);
  }

  function encode({ id, kind, fields: before }: Entity, fields: Fields): FieldValue {
    if (isSettingsId(id)) return fields[WHOLE_VALUE] ?? without(fields, ['$key']);
    return encodeFields(rawOf(id)!, before, fields, (channel) => sampleOf(kind, channel));
  }

  function decode(fields: Fields, id: string, raw: FieldValue): Fields {
    if (WHOLE_VALUE in fields) return { ...fields, [WHOLE_VALUE]: raw };
    const decoded = !isPlainObject(raw)
      ? { position: numbersOf(raw) ?? raw }
      : isSettingsId(id)
        ? raw
        : decodeFields(raw);
    return Object.fromEntries(Object.entries(fields).map(([key, value]) => [key, own(decoded, key) ?? value]));
  }

  return {
    entities,
    json: {
      root: json.root,
      encode,
      decode,
      lineOf: (pointer) =>
        valueAt(json.root, keysOf(pointer)) === undefined ? undefined : lineAt(places.locate(pointer)),
    },
    get settings() {
      return (settings ??= settingsOf(dialect.holders ?? []));
    },
    flavor: dialect.flavor,
    whyTransformIgnored: (id) => dialect.whyTransformIgnored?.(id),
    ...(dialect.indexOf && { indexOf: (id) => dialect.indexOf!(id) }),
    get problems() {
      return (problems ??= findProblems());
    },
    parentOf: (id) => (id[0] === '/' ? holderOf(id) : undefined),
    whyFixed(entity) {
      if (isSettingsId(entity.id)) return "it holds the file's own values";
      return entity.id[0] === '+' ? undefined : dialect.whyFixed?.(entity);
    },
    styleOf({ id, kind }) {
      const raw = rawOf(id);
      const isPoint = isList(raw) || (isPlainObject(raw) && Object.keys(raw).length === 3 && 'x' in raw);
      const neighbourValue = (channel: Channel): FieldValue | undefined =>
        channelValue(channel, sampleOf(kind, channel)?.value);
      const isMatrix = isPlainObject(raw) && matrixKeyOf(raw) !== undefined;
      return { isPoint, isMatrix, order: orderOf(storedIn(raw, 'rotation')?.value), neighbourValue };
    },

    start(kind, model) {
      const like = model ?? entities.findLast((entity) => entity.kind === kind);
      if (like) dialect.checkCopy?.(rawOf(like.id)!);
      else if (!dialect.emptyLists?.has(kind)) throw new Error(`the file has no list of ${kind}`);
      return { entity: like ?? { id: '+', kind, fields: {} }, like };
    },

    indexFor(_, like) {
      if (!like) return entities.length;
      const prefix = `${holderOf(like.id)}/`;
      if (!ends.has(prefix)) ends.set(prefix, entities.findLastIndex(({ id }) => id.startsWith(prefix)) + 1);
      // When a list and a list nested in it end at the same entity, an addition to the nested one comes first.
      return ends.get(prefix)! + 1 / prefix.split('/').length;
    },

    accept(entity, field, given) {
      if (isSettingsId(entity.id)) {
        if (field === '$key' || !Object.hasOwn(entity.fields, field)) throw new Error('the file has no such value');
        return typeof given === 'number' ? formatLike(given, own(entity.fields, field)) : given;
      }
      const raw = rawOf(entity.id);
      const plain = isChannel(field) ? channelValue(field, given) : undefined;
      const value = plain ?? (typeof given === 'number' ? formatLike(given, own(entity.fields, field)) : given);
      dialect.check?.(entity, field, value);
      const isMatrix = isPlainObject(raw) && matrixKeyOf(raw) !== undefined;
      const isPlace = field === 'position' && isNumbers(entity.fields.position, 3);
      if ((isPlace || (isMatrix && isChannel(field))) && !isNumbers(value, 3)) throw new Error('it takes 3 numbers');
      if (isList(raw) && !isPlace) throw new Error('a bare point has only a position');
      if (!isPlainObject(raw) || isChannel(field) || Object.hasOwn(entity.fields, field)) return value;
      if (Object.hasOwn(raw, field) || !same(own(decodeFields(withField(raw, field, value)), field), value)) {
        throw new Error("that key belongs to the entity's position, rotation or scale, or holds other entities");
      }
      return value;
    },

    write({ changed, removed, added }): Splice[] {
      const patch = new JsonPatch(json);
      for (const { before, after } of changed) {
        const at = patch.locate(isSettingsId(before.id) ? before.id.slice(1) : before.id);
        patch.change(at, encode(before, before.fields), encode(before, after.fields));
      }
      for (const { id } of removed) patch.remove(id);
      for (const { entity, like } of added) {
        if (like) patch.appendCopy(like.id, rawOf(like.id)!, encode(like, entity.fields));
        else patch.append(dialect.emptyLists!.get(entity.kind)!, entity.fields);
      }
      return patch.splices();
    },
  };
}
