import type { EulerOrder } from '../rotation.js';
import type { Pose, Vec3 } from '../types.js';

/** A field by name, with dots to reach inside (`'body.at'`), or one for each axis with `null` for an axis not stored. */
export type FieldNames = string | readonly [x: string | null, y: string | null, z: string | null];

/** How an entity holds what Scrim does not recognise unaided. */
export interface Mapping {
  /** One field that holds all three numbers, or a field for each axis. */
  readonly position?: FieldNames;
  /** One number is a turn about Y, three are Euler angles, and four a quaternion. `false`: the game reads none. */
  readonly rotation?: FieldNames | false;
  /** One number or three. `false`: the game reads none. */
  readonly scale?: FieldNames | false;
  /** The field that gives the object its colour. */
  readonly color?: string;
  /** Angles are stored in degrees, not radians. */
  readonly degrees?: boolean;
  /** The order of the Euler angles. The default is `'XYZ'`. */
  readonly order?: EulerOrder;
  /** What the game multiplies the stored position by: `8` for cells of 8 units, `[1, -1, 1]` where Y points down. */
  readonly factor?: number | Vec3;
  /** What the game adds to the stored position, after `factor`, when it loads the entity. */
  readonly offset?: Vec3;
}

/** A mapping, with what only the bound objects can tell. */
export interface BoundMapping extends Mapping {
  /** The game negates the stored angles. */
  readonly negatesAngles?: boolean;
  /** The Euler order of the object, which counts where neither `order` nor the file gives one. */
  readonly objectOrder?: EulerOrder;
  /** Axes whose factor is unknown, along which the entity therefore does not move. */
  readonly lockedAxes?: readonly number[];
  /** The pose that the game gave the object, which stands for whatever the entity leaves out. */
  readonly initialPose?: Pose;
  /** How many world units one unit of the object's parent is. */
  readonly parentScale?: () => number;
}
