import { Vector3, type Camera, type Object3D } from 'three';

/** The cosine of the largest angle at which a direction still counts as lying along an axis. */
const ALIGNED = 0.999;
const Y = new Vector3(0, 1, 0);
/** Negative X and Z are left out: games give them to `camera.up` only to turn a map that is seen from above. */
const UP_AXES = [Y, new Vector3(0, 0, 1), new Vector3(1, 0, 0), new Vector3(0, -1, 0)];

/** The world's up axis, as a shared unit vector. A game sets it through `Object3D.DEFAULT_UP` or `camera.up`. */
export function upAxis(scene: Object3D, camera: Camera): Readonly<Vector3> {
  // The default is read from the game's own class, since Scrim may be using another copy of three.
  const { DEFAULT_UP, DefaultUp } = scene.constructor as { DEFAULT_UP?: Vector3; DefaultUp?: Vector3 };
  const declared = axisAlong(DEFAULT_UP ?? DefaultUp ?? Y) ?? Y;
  if (declared !== Y) return declared;
  // A camera that looks straight down cannot have Y as its `up`, so there that only sets the top of the screen.
  const { elements } = camera.matrixWorld;
  const looksDown = elements[9] > ALIGNED * Math.hypot(elements[8], elements[9], elements[10]);
  return looksDown ? Y : (axisAlong(camera.up) ?? Y);
}

function axisAlong(direction: Vector3): Vector3 | undefined {
  const least = ALIGNED * direction.length();
  for (const axis of UP_AXES) if (axis.dot(direction) > least) return axis;
  return undefined;
}
