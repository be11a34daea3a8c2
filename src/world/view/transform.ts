import type { TransformStyle } from '../format.js';
import { numberOf, formatLike } from '../formats/json/numbers.js';
import { valueAt, withValueAt } from '../formats/json/pointer.js';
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
import type { BoundMapping, FieldNames } from './mapping.js';
import { pathOf } from './paths.js';

const IDENTITY: Pose = { position: [0, 0, 0], rotation: [0, 0, 0], scale: [1, 1, 1] };
const DECIMALS = 3;

/** The accessors and placement of an entity with no schema, unless it has no position. */
export function transformOf(
  fields: Fields,
  mapping: BoundMapping,
  style: TransformStyle | undefined,
): { placing: Accessor[]; placement: Placement } | undefined {
  const { initialPose: rest = IDENTITY, lockedAxes = [] } = mapping;
  const free = channelAccessor('position', mapping.position ?? 'position', fields, undefined);
  if (free.get(fields) === undefined) return undefined;
  const position = lockedAxes.length > 0 ? withLockedAxes(free, lockedAxes) : free;
  const isMatrix = style?.isMatrix && mapping.rotation === undefined;
  const isDegrees = mapping.degrees && !isMatrix;
  const unit = (isDegrees ? Math.PI / 180 : 1) * (mapping.negatesAngles ? -1 : 1);
  const order = (isMatrix ? 'XYZ' : (mapping.order ?? style?.order ?? mapping.objectOrder ?? 'XYZ')) as EulerOrder;
  const reorder = (angles: Vec3, from: EulerOrder, to: EulerOrder, near = angles): Vec3 =>
    from === to ? angles : eulerOfBasis(basisOfEuler(angles, from), to, near);
  const turned = (angles: Vec3, like: Maybe, to = order): FieldValue => {
    const decimals = isDegrees ? DECIMALS : 6;
    if (!isList(like)) return shorten(yawOf(angles, asNumber(like) * unit) / unit, asNumber(like), decimals);
    const stored = reorder(
      angles,
      'XYZ',
      to,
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
    const accessor = channelAccessor(channel, names, fields, initialValue(like));
    const isFirst = !mapping[channel] && like === IDENTITY[channel];
    return isFirst
      ? described(accessor, { hint: `No entity in the file has a ${channel} yet, so the game may not read it` })
      : accessor;
  }
  const stored = optional('rotation', (like) =>
    isNumbers(like, 4) ? quaternionOfEuler(rest.rotation) : turned(rest.rotation, like),
  );
  const isQuaternion = isNumbers(stored?.get(fields), 4);
  const rotation = stored && (isQuaternion ? asAngles(stored, unit) : stored);
  const shownOrder = isQuaternion ? 'XYZ' : order;
  const scale = optional('scale', (like) => scaled(rest.scale, like));
  const angles: Partial<FieldDescription> = { unit: isDegrees ? 'degrees' : 'radians' };
  const offset = mapping.offset ?? IDENTITY.position;
  const factor = asVec3(mapping.factor, 1);
  // A position is rounded to a thousandth of a world unit, or finer.
  const decimalsFor = (axis: 0 | 1 | 2): number => {
    const worldUnits = Math.abs(factor[axis]) * (mapping.parentScale?.() ?? 1);
    return DECIMALS + Math.min(9, Math.max(0, Math.ceil(Math.log10(worldUnits) - 0.01) || 0));
  };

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
          position: eachAxis((axis) => asVec3(shown.position)[axis] * factor[axis] + offset[axis]),
          rotation: rotation
            ? reorder(
                eachAxis((axis) => turn[axis] * unit),
                shownOrder,
                'XYZ',
              )
            : rest.rotation,
          scale: scale ? asVec3(shown.scale, 1) : rest.scale,
        };
      },
      place(shown, pose) {
        const changes: Record<string, FieldValue> = {};
        const [from, to] = [asVec3(shown.position), pose.position];
        if (to)
          changes.position = eachAxis((axis) =>
            shorten((to[axis] - offset[axis]) / factor[axis], from[axis], decimalsFor(axis)),
          );
        if (rotation && pose.rotation) changes.rotation = turned(pose.rotation, shown.rotation, shownOrder);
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

function withLockedAxes(accessor: Accessor, axes: readonly number[]): Accessor {
  const names = axes.map((axis) => 'XYZ'[axis]).join(' and ');
  return {
    ...described(accessor, {
      hint: `No object shows the size of one step in ${names}. Give bind a factor to move it there`,
    }),
    put: (fields, value) =>
      accessor.put(
        fields,
        eachAxis((axis) => asVec3(axes.includes(axis) ? accessor.get(fields) : value)[axis]),
      ),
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
