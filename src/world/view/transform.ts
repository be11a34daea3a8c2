import type { TransformStyle } from '../format.js';
import { numberOf, formatLike } from '../formats/json/numbers.js';
import { valueAt } from '../formats/json/pointer.js';
import { channelValue, type Channel } from '../formats/json/fields.js';
import {
  basisOfEuler,
  basisOfQuaternion,
  eulerOfBasis,
  quaternionOfEuler,
  yawOf,
  type EulerOrder,
} from '../rotation.js';
import type { FieldDescription, Fields, FieldValue, Placement, Pose, Vec3 } from '../types.js';
import { asNumber, asVec3, eachAxis, furthest, isList, isNumbers, round, shorten, shortenFactor } from '../values.js';
import type { Maybe } from '../values.js';
import type { Accessor } from './accessor.js';
import { labelOf } from './label.js';
import type { FieldNames, Mapping } from './mapping.js';
import { pathOf, withValueAt } from './paths.js';

const IDENTITY: Pose = { position: [0, 0, 0], rotation: [0, 0, 0], scale: [1, 1, 1] };
const DECIMALS = 3;

/**
 * The accessors and placement of an entity with no schema, unless it has no position.
 * `rest` is the pose that the game gave the object, which stands for whatever the entity leaves out.
 */
export function transformOf(
  fields: Fields,
  mapping: Mapping,
  style: TransformStyle | undefined,
  rest: Pose = IDENTITY,
): { placing: Accessor[]; placement: Placement } | undefined {
  const position = channelAccessor('position', mapping.position ?? 'position', fields, undefined);
  if (position.get(fields) === undefined) return undefined;
  const unit = mapping.degrees ? Math.PI / 180 : 1;
  const order = (mapping.order ?? style?.order ?? 'XYZ') as EulerOrder;
  const reorder = (angles: Vec3, from: EulerOrder, to: EulerOrder, near = angles): Vec3 =>
    from === to ? angles : eulerOfBasis(basisOfEuler(angles, from), to, near);
  const turned = (angles: Vec3, like: Maybe): FieldValue => {
    const decimals = mapping.degrees ? DECIMALS : 6;
    if (!isList(like)) return shorten(yawOf(angles, asNumber(like) * unit) / unit, asNumber(like), decimals);
    const stored = reorder(
      angles,
      'XYZ',
      order,
      eachAxis((axis) => asVec3(like)[axis] * unit),
    );
    return eachAxis((axis) => shorten(stored[axis] / unit, asVec3(like)[axis], decimals));
  };
  const scaled = (factors: Vec3, like: Maybe): FieldValue =>
    isList(like)
      ? eachAxis((axis) => shortenFactor(factors[axis], asVec3(like)[axis]))
      : shortenFactor(furthest(factors, asNumber(like)), asNumber(like));

  function optional(
    channel: 'rotation' | 'scale',
    initialValue: (like: FieldValue) => FieldValue,
  ): Accessor | undefined {
    const names = mapping[channel] ?? channel;
    if (names === false) return undefined;
    if (channelAccessor(channel, names, fields, undefined).get(fields) === undefined) {
      const isTaken = typeof names === 'string' && valueAt(fields, pathOf(names, fields)) !== undefined;
      if (isTaken || (!mapping[channel] && (!style || style.isPoint || mapping.position))) return undefined;
    }
    const like =
      channelAccessor(channel, names, fields, undefined).get(fields) ??
      style?.neighbourValue(channel) ??
      IDENTITY[channel];
    return channelAccessor(channel, names, fields, initialValue(like));
  }
  const stored = optional('rotation', (like) =>
    isNumbers(like, 4) ? quaternionOfEuler(rest.rotation) : turned(rest.rotation, like),
  );
  const isQuaternion = isNumbers(stored?.get(fields), 4);
  const rotation = stored && (isQuaternion ? asAngles(stored, unit) : stored);
  const scale = optional('scale', (like) => scaled(rest.scale, like));
  const angles: Partial<FieldDescription> = { unit: mapping.degrees ? 'degrees' : 'radians' };
  const offset = mapping.offset ?? IDENTITY.position;

  return {
    placing: [position, rotation && described(rotation, angles), scale && described(scale, { step: 0.01 })].flatMap(
      (accessor) => accessor ?? [],
    ),
    placement: {
      turns: rotation !== undefined,
      scales: scale !== undefined,
      pose(shown) {
        const turn = isList(shown.rotation) ? asVec3(shown.rotation) : ([0, asNumber(shown.rotation), 0] as const);
        return {
          position: eachAxis((axis) => asVec3(shown.position)[axis] + offset[axis]),
          rotation: rotation
            ? reorder(
                eachAxis((axis) => turn[axis] * unit),
                isQuaternion ? 'XYZ' : order,
                'XYZ',
              )
            : rest.rotation,
          scale: scale ? asVec3(shown.scale, 1) : rest.scale,
        };
      },
      place(shown, pose) {
        const changes: Record<string, FieldValue> = {};
        const [from, to] = [asVec3(shown.position), pose.position];
        if (to) changes.position = eachAxis((axis) => shorten(to[axis] - offset[axis], from[axis], DECIMALS));
        if (rotation && pose.rotation) changes.rotation = turned(pose.rotation, shown.rotation);
        if (scale && pose.scale) changes.scale = scaled(pose.scale, shown.scale);
        return changes;
      },
      shape: () => ({ type: 'point', size: IDENTITY.position }),
    },
  };
}

function channelAccessor(channel: Channel, names: FieldNames, fields: Fields, omitted: Maybe): Accessor {
  const accessor =
    typeof names === 'string'
      ? wholeAccessor(channel, names, fields, omitted)
      : axesAccessor(channel, names, fields, omitted);
  const type = isList(accessor.get(fields)) ? 'vector' : 'number';
  return { ...accessor, description: { name: channel, label: labelOf(channel), type } };
}

function wholeAccessor(channel: Channel, name: string, fields: Fields, omitted: Maybe): Omit<Accessor, 'description'> {
  const path = pathOf(name, fields);
  return {
    paths: [path],
    get: (now) => channelValue(channel, valueAt(now, path)) ?? omitted,
    put: (now, value) => withValueAt(now, path, formatLike(value, valueAt(now, path), Number(channel === 'scale'))),
  };
}

function axesAccessor(
  channel: Channel,
  names: readonly (string | null)[],
  fields: Fields,
  omitted: Maybe,
): Omit<Accessor, 'description'> {
  const paths = names.map((name) => (name === null ? undefined : pathOf(name, fields)));
  const fallback = asVec3(omitted, Number(channel === 'scale'));
  const partsOf = (now: Fields): (number | undefined)[] => paths.map((path) => path && numberOf(valueAt(now, path)));
  return {
    paths: paths.flatMap((path) => (path ? [path] : [])),
    get(now) {
      const parts = partsOf(now);
      const isThere = omitted !== undefined || parts.some((part) => part !== undefined);
      return isThere ? eachAxis((axis) => parts[axis] ?? fallback[axis]) : undefined;
    },
    put: (now, value) =>
      paths.reduce((next, path, axis) => {
        const part = asVec3(value)[axis]!;
        if (!path || part === (partsOf(now)[axis] ?? fallback[axis])) return next;
        return withValueAt(next, path, formatLike(part, valueAt(now, path)));
      }, now),
  };
}

// Shows a stored quaternion as Euler angles, which are easier to read and type.
function asAngles(accessor: Accessor, unit: number): Accessor {
  const quaternionOf = (fields: Fields): readonly number[] => accessor.get(fields) as readonly number[];
  return {
    ...accessor,
    get: (fields) => eulerOfBasis(basisOfQuaternion(quaternionOf(fields))).map((angle) => round(angle / unit, 6)),
    put(fields, value) {
      const old = quaternionOf(fields);
      const next = quaternionOfEuler(
        eachAxis((axis) => asVec3(value)[axis] * unit),
        old,
      );
      return accessor.put(
        fields,
        next.map((part, index) => (Math.abs(part - old[index]!) < 5e-7 ? old[index]! : round(part, 7))),
      );
    },
  };
}

function described(accessor: Accessor, more: Partial<FieldDescription>): Accessor {
  return { ...accessor, description: { ...accessor.description, ...more } };
}
