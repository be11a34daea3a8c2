// An entity's fields are its own keys, except that its transform is always `position`, `rotation` and `scale`,
// in plain numbers, however the file names and spells them.
import type { Fields, FieldValue, Vec3 } from '../../types.js';
import {
  asVec3,
  differing,
  isList,
  isNumbers,
  isPlainObject,
  own,
  put,
  same,
  withField,
  type Maybe,
} from '../../values.js';
import { isTransform, matrixWithPose, poseOfMatrix } from './matrix.js';
import { axesOf, numberOf, numbersOf, formatLike } from './numbers.js';
import { keysOf, valueAt, withValueAt } from './pointer.js';

/** One of the three fields of a transform. */
export type Channel = 'position' | 'rotation' | 'scale';

/** How a channel is stored in some entity. */
export interface StoredChannel {
  readonly key: string;
  readonly value: FieldValue;
}

/** The keys that each channel goes by. */
export const KEYS: Readonly<Record<Channel, readonly string[]>> = {
  position: ['position', 'pos', 'translation', 'location', 'Position'],
  rotation: ['rotation', 'rot', 'quaternion', 'orientation', 'Rotation'],
  scale: ['scale', 'Scale'],
};

/** A field of a copy that is not written as such. It gives new ids for the entities nested in it, by relative pointer. */
export const NESTED_IDS = '$ids';

const CHANNELS = ['position', 'rotation', 'scale'] as const;

/** True for the name of a channel. */
export function isChannel(field: string): field is Channel {
  return field === 'position' || field === 'rotation' || field === 'scale';
}

/** A channel's value in plain numbers, if it is one. */
export function channelValue(channel: Channel, value: Maybe): FieldValue | undefined {
  if (typeof value !== 'object') return channel === 'position' ? undefined : numberOf(value);
  const numbers = numbersOf(value, channel === 'scale' ? 1 : 0);
  return numbers?.length === 3 || (numbers?.length === 4 && channel === 'rotation') ? numbers : undefined;
}

/** The key and value under which an entity, or its `transform` object, stores a channel. */
export function storedIn(raw: Maybe, channel: Channel): StoredChannel | undefined {
  if (!isPlainObject(raw)) return undefined;
  const home = innerOf(raw) ?? raw;
  const key = keyOf(home, channel);
  return key === undefined ? undefined : { key, value: home[key]! };
}

/** The key of an entity's matrix, if it has one and no separate position. */
export function matrixKeyOf(raw: Fields): string | undefined {
  const key = isList(raw.matrix) ? 'matrix' : isList(raw.transform) ? 'transform' : undefined;
  return key && isTransform(numbersOf(raw[key])) && !keyOf(raw, 'position') ? key : undefined;
}

/** The fields of a JSON object. An object that needs no conversion is returned itself, to save memory in large maps. */
export function decodeFields(raw: Fields): Fields {
  if (hasUsualKeys(raw)) {
    const position = channelValue('position', raw.position);
    const rotation = channelValue('rotation', raw.rotation) ?? raw.rotation;
    const scale = channelValue('scale', raw.scale) ?? raw.scale;
    if (position === raw.position && rotation === raw.rotation && scale === raw.scale) return raw;
    if (position) {
      const fields: Record<string, FieldValue> = { ...raw, position };
      if (rotation !== undefined) fields.rotation = rotation;
      if (scale !== undefined) fields.scale = scale;
      return fields;
    }
  }
  let named = raw;
  for (const channel of CHANNELS) {
    const key = keyOf(raw, channel);
    if (key === undefined) continue;
    const value = channelValue(channel, raw[key])!;
    if (key !== channel || value !== raw[key])
      named = { ...(key === channel ? named : without(named, [key])), [channel]: value };
  }
  if (keyOf(raw, 'position')) return named;

  const matrix = matrixKeyOf(raw);
  if (matrix) return { ...without(named, [matrix]), ...poseOfMatrix(numbersOf(raw[matrix])!, pivotOf(raw)) };
  const inner = innerOf(raw);
  if (inner) return { ...without(raw, ['transform']), ...decodeFields(inner) };
  const axes = flatAxesOf(raw);
  return axes ? { ...without(named, axes), position: axes.map((axis) => numberOf(raw[axis])!) } : named;
}

/** The JSON value of an entity after its fields changed. `sample` says how others store a channel that it omits. */
export function encodeFields(
  raw: FieldValue,
  before: Fields,
  after: Fields,
  sample: (channel: Channel) => StoredChannel | undefined,
): FieldValue {
  if (before === after) return raw;
  if (!isPlainObject(raw)) return formatLike(after.position!, raw);
  const [matrix, inner, axes] = [matrixKeyOf(raw), innerOf(raw), flatAxesOf(raw)];
  let next = raw;
  for (const field of differing(before, after)) {
    const value = own(after, field);
    if (field === NESTED_IDS) next = withNestedIds(next, value);
    else if (matrix && isChannel(field)) {
      const pose = { position: asVec3(after.position), rotation: asVec3(after.rotation), scale: asVec3(after.scale) };
      next = withField(
        next,
        matrix,
        formatLike(matrixWithPose(numbersOf(raw[matrix])!, pose, pivotOf(raw)), raw[matrix]),
      );
    } else if (inner && (isChannel(field) || Object.hasOwn(inner, field))) {
      next = { ...next, transform: encodeFields(next.transform!, before, withField(before, field, value), sample) };
    } else if (axes && field === 'position') {
      next = {
        ...next,
        ...Object.fromEntries(axes.map((axis, at) => [axis, formatLike(asVec3(value)[at]!, raw[axis])])),
      };
    } else if (isChannel(field)) next = withChannel(next, field, value, sample);
    else next = withField(next, field, value);
  }
  return next;
}

/** A copy without some keys. It avoids `delete`, which makes an object slow and large. */
export function without(fields: Fields, keys: readonly string[]): Fields {
  const copy: Record<string, FieldValue> = {};
  for (const key of Object.keys(fields)) if (!keys.includes(key)) put(copy, key, fields[key]!);
  return copy;
}

function withNestedIds(raw: Fields, ids: Maybe): Fields {
  return Object.entries(isPlainObject(ids) ? ids : {}).reduce((next, [pointer, id]) => {
    const path = keysOf(pointer);
    return valueAt(next, path) === undefined ? next : withValueAt(next, path, id);
  }, raw);
}

function withChannel(
  raw: Fields,
  channel: Channel,
  value: Maybe,
  sample: (of: Channel) => StoredChannel | undefined,
): Fields {
  const omitted = channel === 'scale' ? 1 : 0;
  const key = keyOf(raw, channel);
  if (key !== undefined) return withField(raw, key, value === undefined ? value : formatLike(value, raw[key], omitted));
  if (value === undefined || channel in raw) return withField(raw, channel, value);
  const model = sample(channel);
  const shape = model?.value ?? storedIn(raw, 'position')?.value;
  // The new value copies the neighbour's form (list or object, numbers or strings), but not its digits or Euler order.
  const fresh = formatLike(value, zeroed(shape), Number.NaN);
  return withField(raw, model?.key ?? channel, same(channelValue(channel, fresh), value) ? fresh : value);
}

function zeroed(shape: Maybe): Maybe {
  if (isList(shape)) return numbersOf(shape)?.map(() => zeroed(shape[0])!);
  if (!isPlainObject(shape)) return typeof shape === 'string' ? '0' : 0;
  const axes = axesOf(shape)!;
  const part = zeroed(axes.map((axis) => shape[axis]).find((value) => value !== undefined))!;
  return Object.fromEntries(axes.slice(0, 3).map((axis) => [axis, part]));
}

// This runs for every entity of a map, and reading properties by name is much faster than looping over `KEYS`.
function hasUsualKeys({ position, rot, quaternion, orientation, Rotation, Scale }: Fields): boolean {
  return position !== undefined && (rot ?? quaternion ?? orientation ?? Rotation ?? Scale) === undefined;
}

// Only the objects of three.js JSON, which have a uuid, mean by `pivot` what three.js does.
function pivotOf({ pivot, uuid }: Fields): Vec3 | undefined {
  return typeof uuid === 'string' && isNumbers(pivot, 3) ? asVec3(pivot) : undefined;
}

function keyOf(raw: Fields, channel: Channel): string | undefined {
  return KEYS[channel].find((key) => channelValue(channel, raw[key]) !== undefined);
}

function innerOf(raw: Fields): Fields | undefined {
  const inner = raw.transform;
  return isPlainObject(inner) && !keyOf(raw, 'position') && keyOf(inner, 'position') ? inner : undefined;
}

function flatAxesOf(raw: Fields): string[] | undefined {
  const axes = axesOf(raw)?.slice(0, 3);
  if (!axes || axes.some((axis) => numberOf(raw[axis]) === undefined)) return undefined;
  return keyOf(raw, 'position') || matrixKeyOf(raw) || innerOf(raw) ? undefined : axes;
}
