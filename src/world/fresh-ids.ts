// A copy of an entity must not share the ids that tell entities apart, and must keep those that refer to other things.
import type { EditableDocument } from './document.js';
import { NESTED_IDS } from './formats/json/fields.js';
import { pointerTo, valueAt, withValueAt } from './formats/json/pointer.js';
import type { Entity, Fields, FieldValue } from './types.js';
import { isList, isPlainObject, type Maybe } from './values.js';
import type { Path } from './view/paths.js';

type Id = string | number;
type Content = Pick<Entity, 'kind' | 'fields'>;

const ID_KEY = /^_*((entity|instance|object|unique|node)_?)?(id|iid|uid|uuid|guid)$/i;
const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;
const LONG_HEX = /^(?=.*[a-f])[\da-f]{16,}$/i;

/** The fields for a new copy of the entity `likeId`, with each of its own ids replaced by one that the file lacks. */
export function withFreshIds(
  document: EditableDocument,
  { kind, fields }: Content,
  likeId: string | undefined,
): Fields {
  // A copy of a copy is written from the text of the first original.
  const originalId = likeId === undefined ? undefined : (document.likeOf(likeId)?.id ?? likeId);
  const nested = originalId === undefined ? [] : document.within(originalId);
  if ([{ kind, fields }, ...nested].every((entity) => idPathsOf(entity).length === 0)) return fields;
  const entities = document.everyEntity();
  const taken = new TakenIds();
  for (const value of [document.reading.json?.root ?? null, ...entities.map((entity) => entity.fields)])
    taken.addAllIn(value);

  // Where the entities of a kind repeat a value, it names a type of thing and not one thing.
  const verdicts = new Map<string, boolean>();
  function isIdentity(ofKind: string, path: Path): boolean {
    const key = JSON.stringify([ofKind, path]);
    if (!verdicts.has(key)) {
      const ids = entities.flatMap((other) => (other.kind === ofKind ? (valueAt(other.fields, path) ?? []) : []));
      verdicts.set(key, path.join() === 'uuid' || new Set(ids).size === ids.length);
    }
    return verdicts.get(key)!;
  }
  const freshIdsOf = (entity: Content): [Path, Id][] =>
    idPathsOf(entity)
      .filter((path) => isIdentity(entity.kind, path))
      .map((path) => [path, taken.takeLike(valueAt(entity.fields, path) as Id)]);

  const own = freshIdsOf({ kind, fields }).reduce((next, [path, id]) => withValueAt(next, path, id), fields);
  const inner = nested.flatMap((entity) =>
    freshIdsOf(entity).map(([path, id]) => [path.reduce(pointerTo, entity.id.slice(originalId!.length)), id] as const),
  );
  return inner.length > 0 ? { ...own, [NESTED_IDS]: Object.fromEntries(inner) } : own;
}

// Deeper down, `id` mostly refers to something else, as in `model: { id: 'oak' }`. Only a list item's UUID is its own.
function idPathsOf({ kind, fields }: Content): Path[] {
  const kindKey = `${kind.toLowerCase().replace(/s$/, '')}id`;
  const isOwnKey = (key: string): boolean => ID_KEY.test(key) || key.toLowerCase().replace('_', '') === kindKey;
  const visit = (value: FieldValue, path: Path, isInList: boolean): Path[] => {
    if (typeof value !== 'object' || value === null) return [];
    const isTop = path.length === 0 || path.join() === 'userData';
    return Object.entries(value).flatMap(([key, part]) => {
      if (!isId(part)) return key === NESTED_IDS ? [] : visit(part, [...path, key], isList(value));
      const isOwn = isTop ? isOwnKey(key) : isInList && ID_KEY.test(key) && UUID.test(String(part));
      return isOwn ? [[...path, key]] : [];
    });
  };
  return visit(fields, [], false);
}

function isId(value: Maybe): value is Id {
  return Number.isInteger(value) || (typeof value === 'string' && value !== '');
}

/** The ids in a file. A new one counts on from the highest, since a gap may be an id that something still refers to. */
class TakenIds {
  readonly #all = new Set<string>();
  /** By the text before the digits. */
  readonly #highest = new Map<string, number>();

  addAllIn(value: FieldValue): void {
    if (typeof value !== 'object' || value === null) return;
    if (isList(value)) return value.forEach((item) => this.addAllIn(item));
    for (const [key, part] of Object.entries(value)) {
      if (key === NESTED_IDS && isPlainObject(part)) Object.values(part).forEach((id) => this.#add(id as Id));
      else if (!isId(part)) this.addAllIn(part);
      else if (/(^|_)(id|iid|uid|uuid|guid)$/i.test(key) || /[a-z](Id|ID)$/.test(key)) this.#add(part);
    }
  }

  /** A new id of the same form. */
  takeLike(model: Id): Id {
    const id =
      typeof model === 'string' && (UUID.test(model) || LONG_HEX.test(model)) ? randomLike(model) : this.#next(model);
    this.#add(id);
    return id;
  }

  #next(model: Id): Id {
    const [stem, digits] = split(model);
    const format = (number: number): string =>
      stem + String(number).padStart(digits[0] === '0' ? digits.length : 0, '0');
    let number = Math.max(this.#highest.get(stem) ?? 0, digits === '' ? 1 : 0) + 1;
    while (this.#all.has(format(number))) number++;
    return typeof model === 'number' ? number : format(number);
  }

  #add(id: Id): void {
    const [stem, digits] = split(id);
    this.#all.add(String(id));
    if (digits !== '' && digits.length < 16)
      this.#highest.set(stem, Math.max(this.#highest.get(stem) ?? 0, Number(digits)));
  }
}

function split(id: Id): [stem: string, digits: string] {
  if (typeof id === 'number') return ['', id < 0 || id > 1e15 ? '0' : String(id)];
  let at = id.length;
  while (at > 0 && /\d/.test(id[at - 1]!)) at--;
  return [id.slice(0, at), id.slice(at)];
}

// A UUID keeps the digits that give its version and variant.
function randomLike(model: string): string {
  const kept = UUID.test(model) ? [14, 19] : [];
  const digits = crypto.getRandomValues(new Uint8Array(model.length));
  const id = model.replace(/[^-]/g, (old, at: number) => (kept.includes(at) ? old : (digits[at]! % 16).toString(16)));
  return /[A-F]/.test(model) ? id.toUpperCase() : id;
}
