// Works out how a game reads stored angles, from entities and objects that belong together.
import { basisOfEuler, eachColumn, multiply, type Basis, type EulerOrder } from '../rotation.js';
import type { Vec3 } from '../types.js';
import { eachAxis } from '../values.js';

/** An entity's one or three angles, and the rotation of its object. */
export interface RotationSample {
  readonly stored: number | Vec3;
  /** The object's angles, in `liveOrder`. */
  readonly live: Vec3;
  readonly liveOrder: EulerOrder;
  /** The order that the file or the game has stated for this entity. */
  readonly statedOrder?: EulerOrder | undefined;
}

/** One way to read stored angles. */
export interface RotationFit {
  readonly degrees: boolean;
  readonly negatesAngles: boolean;
  /** Absent where each entity has the order that is stated for it, or else that of its object. */
  readonly order?: EulerOrder | undefined;
  /** What a single angle turns about. */
  readonly axis: 0 | 1 | 2;
}

const ORDERS = [undefined, 'XYZ', 'YXZ', 'ZYX', 'YZX', 'ZXY', 'XZY'] as const;
const TOLERANCE = 1e-4;

/** The first reading that most samples agree with. Where they agree with none, it is the usual one. Angles of 0 give no answer. */
export function inferRotation(all: readonly RotationSample[], degrees: boolean): RotationFit | undefined {
  const samples = all.filter(isTurned);
  if (samples.length === 0) return undefined;
  const readings = [degrees, !degrees].flatMap((unit) =>
    [false, true].flatMap((negatesAngles) => [
      ...ORDERS.map((order): RotationFit => ({ degrees: unit, negatesAngles, order, axis: 1 })),
      ...([2, 0] as const).map((axis): RotationFit => ({ degrees: unit, negatesAngles, axis })),
    ]),
  );
  const isShown = (fit: RotationFit): boolean =>
    2 * samples.filter((sample) => agrees(sample, fit)).length > samples.length;
  // A model that faces the wrong way gets one more turn, the same for all its entities.
  const isShownButForOneTurn = (fit: RotationFit): boolean => {
    const extras = all.map((sample) => multiply(transposed(storedBasis(sample, fit)), liveBasis(sample)));
    return extras.every((extra) => isSameBasis(extra, extras[0]!));
  };
  return readings.find(isShown) ?? readings.find(isShownButForOneTurn) ?? readings[0]!;
}

/** Whether a sample has an angle other than 0. */
export function isTurned({ stored }: RotationSample): boolean {
  return [stored].flat().some((angle) => angle !== 0);
}

function agrees(sample: RotationSample, fit: RotationFit): boolean {
  if (isSameBasis(storedBasis(sample, fit), liveBasis(sample))) return true;
  // With one stored angle, the game may have set the other two itself.
  const gap = anglesOf(sample, fit)[fit.axis] - sample.live[fit.axis];
  return typeof sample.stored === 'number' && sample.live[fit.axis] !== 0 && Math.abs(gap) < TOLERANCE;
}

function anglesOf({ stored }: RotationSample, { degrees, negatesAngles, axis }: RotationFit): Vec3 {
  const unit = (degrees ? Math.PI / 180 : 1) * (negatesAngles ? -1 : 1);
  return eachAxis((each) => (typeof stored === 'number' ? stored * Number(each === axis) : stored[each]) * unit);
}

function storedBasis(sample: RotationSample, fit: RotationFit): Basis {
  return basisOfEuler(anglesOf(sample, fit), fit.order ?? sample.statedOrder ?? sample.liveOrder);
}

function liveBasis({ live, liveOrder }: RotationSample): Basis {
  return basisOfEuler(live, liveOrder);
}

function transposed(basis: Basis): Basis {
  return eachColumn((column) => eachAxis((row) => basis[row][column]));
}

function isSameBasis(a: Basis, b: Basis): boolean {
  return a.every((column, at) => column.every((part, row) => Math.abs(part - b[at]![row]!) < TOLERANCE));
}
