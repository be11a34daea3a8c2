import type { Fields, Placement, Shape, Vec3 } from '../../types.js';
import { yawOf } from '../../rotation.js';
import { asNumber, asVec3, eachAxis, furthest, shorten, shortenFactor } from '../../values.js';

const DECIMALS = 3;
const NONE: Vec3 = [0, 0, 0];
const ONE: Vec3 = [1, 1, 1];
const RADIANS = Math.PI / 180;

/** How the fields of a kind with no rotation give its volume. */
export interface Volume {
  readonly type: Shape['type'];
  size(fields: Fields): Vec3;
  /** The fields for a size; absent if the size is fixed. */
  store?(size: Vec3, fields: Fields): Fields;
  /** The stored position is the centre of the bottom face. */
  readonly storesBase?: boolean;
}

/** Places a kind that has a position and perhaps a size, and never turns. */
export function volumePlacement(volume: Volume): Placement {
  const lift = (fields: Fields): Vec3 => [0, volume.storesBase ? volume.size(fields)[1] / 2 : 0, 0];
  const centerOf = (fields: Fields): Vec3 => eachAxis((axis) => asVec3(fields.position)[axis] + lift(fields)[axis]);
  const fit = (fields: Fields, size: Vec3 | undefined, center: Vec3): Fields => {
    const sized =
      size &&
      volume.store?.(
        eachAxis((axis) => Math.abs(size[axis])),
        fields,
      );
    const up = lift({ ...fields, ...sized });
    return {
      ...sized,
      position: movedTo(
        fields,
        eachAxis((axis) => center[axis] - up[axis]),
      ),
    };
  };
  return {
    turns: false,
    scales: 'store' in volume,
    pose: (fields) => ({ position: centerOf(fields), rotation: NONE, scale: ONE }),
    place(fields, { position, scale }) {
      const size = scale && eachAxis((axis) => volume.size(fields)[axis] * scale[axis]);
      return fit(fields, size, position ?? centerOf(fields));
    },
    shape: (fields) => ({ type: volume.type, size: volume.size(fields) }),
    ...('store' in volume && { resize: fit }),
  };
}

/** A kind with no size. */
export const POINT = volumePlacement({ type: 'point', size: () => NONE });

/** A sphere, or a column of endless height, with a `radius`. */
export function roundPlacement(type: 'sphere' | 'column'): Placement {
  const size = (fields: Fields): Vec3 =>
    eachAxis((axis) => (type === 'column' && axis === 1 ? 0 : 2 * asNumber(fields.radius)));
  return volumePlacement({
    type,
    size,
    store(next, fields) {
      const radius = asNumber(fields.radius);
      const diameter = furthest(type === 'column' ? [next[0], next[2]] : next, 2 * radius);
      return { radius: shorten(diameter / 2, radius, DECIMALS) };
    },
  });
}

/** A shape whose `size` field lists the extents along `axes`. */
export function sizedPlacement(type: Shape['type'], axes: readonly (0 | 1 | 2)[], storesBase = false): Placement {
  const size = (fields: Fields): Vec3 => eachAxis((axis) => asVec3(fields.size)[axes.indexOf(axis)] ?? 0);
  return volumePlacement({
    type,
    size,
    storesBase,
    store: (next, fields) => ({ size: axes.map((axis) => shorten(next[axis], size(fields)[axis], DECIMALS)) }),
  });
}

/** A mesh with three scale factors and three angles in degrees. */
export const MESH: Placement = {
  turns: true,
  scales: true,
  pose: (fields) => ({
    position: asVec3(fields.position),
    rotation: eachAxis((axis) => asVec3(fields.rotation)[axis] * RADIANS),
    scale: asVec3(fields.scale),
  }),
  place: (fields, { position, rotation, scale }) => ({
    ...(position && { position: movedTo(fields, position) }),
    ...(rotation && {
      rotation: eachAxis((axis) => shorten(rotation[axis] / RADIANS, asVec3(fields.rotation)[axis], DECIMALS)),
    }),
    ...(scale && { scale: eachAxis((axis) => shortenFactor(scale[axis], asVec3(fields.scale)[axis])) }),
  }),
  shape: () => ({ type: 'point', size: NONE }),
};

/** A mesh with one scale factor and a `yaw` in degrees. */
export function uprightPlacement(grounded: boolean): Placement {
  return {
    turns: true,
    scales: true,
    grounded,
    pose: (fields) => ({
      position: asVec3(fields.position),
      rotation: [0, asNumber(fields.yaw) * RADIANS, 0],
      scale: asVec3(fields.scale),
    }),
    place(fields, { position, rotation, scale }) {
      const [yaw, factor] = [asNumber(fields.yaw), asNumber(fields.scale)];
      return {
        ...(position && { position: movedTo(fields, [position[0], grounded ? 0 : position[1], position[2]]) }),
        ...(rotation && { yaw: shorten(yawOf(rotation, yaw * RADIANS) / RADIANS, yaw, DECIMALS) }),
        ...(scale && { scale: shortenFactor(furthest(scale, factor), factor) }),
      };
    },
    shape: () => ({ type: 'point', size: NONE }),
  };
}

function movedTo(fields: Fields, position: Vec3): Vec3 {
  return eachAxis((axis) => shorten(position[axis], asVec3(fields.position)[axis], DECIMALS));
}
