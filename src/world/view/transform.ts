import type { TransformStyle } from '../format.js';
import { numberOf, formatLike } from '../formats/json/numbers.js';
import { valueAt } from '../formats/json/pointer.js';
import { channelValue, type Channel } from '../formats/json/record.js';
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
import { labelOf, type Lens } from './lens.js';
import type { FieldNames, Mapping } from './mapping.js';
import { pathOf, withValueAt } from './paths.js';

const IDENTITY: Pose = { position: [0, 0, 0], rotation: [0, 0, 0], scale: [1, 1, 1] };
const DECIMALS = 3;

/**
 * The lenses and placement of an entity with no schema, unless it has no position.
 * `rest` is the pose that the game gave the object, which stands for whatever the entity leaves out.
 */
export function transformOf(
  fields: Fields,
  mapping: Mapping,
  style: TransformStyle | undefined,
  rest: Pose = IDENTITY,
): { placing: Lens[]; placement: Placement } | undefined {
  const position = channelLens('position', mapping.position ?? 'position', fields, undefined);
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

  function optional(channel: 'rotation' | 'scale', initialValue: (like: FieldValue) => FieldValue): Lens | undefined {
    const names = mapping[channel] ?? channel;
    if (names === false) return undefined;
    if (channelLens(channel, names, fields, undefined).get(fields) === undefined) {
      const isTaken = typeof names === 'string' && valueAt(fields, pathOf(names, fields)) !== undefined;
      if (isTaken || (!mapping[channel] && (!style || style.isPoint || mapping.position))) return undefined;
    }
    const like =
      channelLens(channel, names, fields, undefined).get(fields) ?? style?.neighbourValue(channel) ?? IDENTITY[channel];
    return channelLens(channel, names, fields, initialValue(like));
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
      (lens) => lens ?? [],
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

function channelLens(channel: Channel, names: FieldNames, fields: Fields, omitted: Maybe): Lens {
  const lens =
    typeof names === 'string' ? wholeLens(channel, names, fields, omitted) : axesLens(channel, names, fields, omitted);
  const type = isList(lens.get(fields)) ? 'vector' : 'number';
  return { ...lens, description: { name: channel, label: labelOf(channel), type } };
}

function wholeLens(channel: Channel, name: string, fields: Fields, omitted: Maybe): Omit<Lens, 'description'> {
  const path = pathOf(name, fields);
  return {
    paths: [path],
    get: (now) => channelValue(channel, valueAt(now, path)) ?? omitted,
    put: (now, value) => withValueAt(now, path, formatLike(value, valueAt(now, path), Number(channel === 'scale'))),
  };
}

function axesLens(
  channel: Channel,
  names: readonly (string | null)[],
  fields: Fields,
  omitted: Maybe,
): Omit<Lens, 'description'> {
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
function asAngles(lens: Lens, unit: number): Lens {
  const quaternionOf = (fields: Fields): readonly number[] => lens.get(fields) as readonly number[];
  return {
    ...lens,
    get: (fields) => eulerOfBasis(basisOfQuaternion(quaternionOf(fields))).map((angle) => round(angle / unit, 6)),
    put(fields, value) {
      const old = quaternionOf(fields);
      const next = quaternionOfEuler(
        eachAxis((axis) => asVec3(value)[axis] * unit),
        old,
      );
      return lens.put(
        fields,
        next.map((part, index) => (Math.abs(part - old[index]!) < 5e-7 ? old[index]! : round(part, 7))),
      );
    },
  };
}

function described(lens: Lens, more: Partial<FieldDescription>): Lens {
  return { ...lens, description: { ...lens.description, ...more } };
}
