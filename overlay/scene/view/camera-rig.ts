import { Quaternion, Vector3, type Camera, type OrthographicCamera, type PerspectiveCamera, type Sphere } from 'three';
import { clamp } from '../../../src/paint/rect.js';
import { newLike } from '../game-classes.js';

const POLE_MARGIN_RAD = 0.01;
/** How much of the view's shorter side a framed volume fills. */
const FRAMED_SHARE = 0.6;
const X_AXIS = new Vector3(1, 0, 0);

export function isOrthographic(camera: Camera): camera is OrthographicCamera {
  return 'isOrthographicCamera' in camera;
}

function isPerspective(camera: Camera): camera is PerspectiveCamera {
  return 'isPerspectiveCamera' in camera;
}

/** A bare `Camera` has no range, so it gets the one that a `PerspectiveCamera` starts with. */
function cameraLike(lens: Camera): PerspectiveCamera | OrthographicCamera {
  if (isOrthographic(lens)) return newLike(lens, 'isOrthographicCamera');
  if (isPerspective(lens)) return newLike(lens, 'isPerspectiveCamera');
  return Object.assign(newLike(lens, 'isCamera'), { near: 0.1, far: 2000 }) as PerspectiveCamera;
}

/**
 * The editor's point of view: a place of its own, seen through the lens of the game's camera, which it only reads.
 * Screen positions and movements are in clip space, from -1 to 1 with y up.
 */
export class CameraRig {
  readonly position = new Vector3();
  readonly quaternion = new Quaternion();
  /** How far ahead the point is that it orbits about. It also sets the pace of flying. */
  distance: number;
  /** Multiplies the zoom of an orthographic lens. */
  zoom = 1;
  /** What the game's renderer is given in place of the game's camera. It follows the rig at each `pose()`. */
  readonly camera: PerspectiveCamera | OrthographicCamera;
  private readonly up: Vector3;

  /** Starts out exactly where `lens` is. */
  constructor(
    readonly lens: Camera,
    distance: number,
  ) {
    lens.matrixWorld.decompose(this.position, this.quaternion, new Vector3());
    this.quaternion.normalize();
    this.up = lens.up.clone().normalize();
    this.distance = distance;
    this.camera = cameraLike(lens);
    this.camera.name = 'Scrim camera';
    this.pose();
  }

  get pivot(): Vector3 {
    return this.toWorld(0, 0, -this.distance).add(this.position);
  }

  /** Turns on the spot, to the right and upwards, and stops short of the poles. */
  look(rightRad: number, upRad: number): void {
    const forward = this.toWorld(0, 0, -1);
    const pitch = Math.atan2(forward.dot(this.up), this.toWorld(0, 1, 0).dot(this.up));
    const limit = Math.max(Math.PI / 2 - POLE_MARGIN_RAD, Math.abs(pitch));
    const turn = new Quaternion();
    this.quaternion.multiply(turn.setFromAxisAngle(X_AXIS, clamp(pitch + upRad, -limit, limit) - pitch));
    this.quaternion.premultiply(turn.setFromAxisAngle(this.up, -rightRad)).normalize();
  }

  /** Turns about the pivot. */
  orbit(rightRad: number, upRad: number): void {
    const { pivot } = this;
    this.look(rightRad, upRad);
    this.position.copy(pivot).add(this.toWorld(0, 0, this.distance));
  }

  /** Slides sideways so that whatever is `depth` ahead moves across the screen by this much. */
  pan(x: number, y: number, depth = this.distance): void {
    const [halfWidth, halfHeight] = this.halfExtents(depth);
    this.position.sub(this.toWorld(x * halfWidth, y * halfHeight, 0));
  }

  /** Makes what is at the pivot's depth `factor` times as large, keeping the given point of the screen in place. */
  magnify(factor: number, x = 0, y = 0): void {
    const [halfWidth, halfHeight] = this.halfExtents(this.distance);
    if (isOrthographic(this.lens)) factor = clamp(this.zoom * factor, 1e-4, 1e4) / this.zoom;
    else factor = Math.max(factor, Math.min(1, this.distance / this.range[1]));
    const share = 1 - 1 / factor;
    this.position.add(this.toWorld(x * halfWidth * share, y * halfHeight * share, 0));
    if (isOrthographic(this.lens)) this.zoom *= factor;
    else {
      this.position.add(this.toWorld(0, 0, -this.distance * share));
      // Pushing the pivot ahead, once it is this close, lets the wheel carry on through things.
      this.distance = Math.max(this.distance / factor, this.range[0] * 4);
    }
  }

  /** Moves by multiples of the distance to the pivot. An orthographic lens zooms where another would go forward. */
  fly(right: number, up: number, forward: number): void {
    const flat = isOrthographic(this.lens);
    const pace = flat ? this.halfExtents(0)[1] * 2 : this.distance;
    this.position.addScaledVector(this.toWorld(right, flat ? up : 0, flat ? 0 : -forward), pace);
    if (flat) this.magnify(Math.exp(forward));
    else this.position.addScaledVector(this.up, up * pace);
  }

  /** Centres a volume and makes it the pivot, without turning. A point keeps the present magnification. */
  frame({ center, radius }: Sphere): void {
    if (radius > 0) {
      const half = Math.min(...this.halfExtents(1)) * FRAMED_SHARE;
      const [near, far] = this.range;
      if (isOrthographic(this.lens)) {
        this.zoom *= half / radius;
        this.distance = Math.max(this.distance, near + radius);
      } else this.distance = clamp(radius / Math.sin(Math.atan(half)), near + radius, far * 0.9);
    }
    this.position.copy(center).add(this.toWorld(0, 0, this.distance));
  }

  /** Brings `camera` up to date with the rig and with the lens, which the game may have changed. */
  pose(): Camera {
    const { camera, lens } = this;
    camera.position.copy(this.position);
    camera.quaternion.copy(this.quaternion);
    camera.up.copy(this.up);
    camera.layers.mask = lens.layers.mask;
    // Each renderer marks a camera with its own depth conventions, and the game's is no longer passed to it.
    if (lens.coordinateSystem > camera.coordinateSystem) camera.coordinateSystem = lens.coordinateSystem;
    if (lens.reversedDepth) Reflect.set(camera, '_reversedDepth', true);

    if (isOrthographic(lens)) {
      const { left, right, top, bottom, near, far, view } = lens;
      Object.assign(camera, { left, right, top, bottom, near, far, view, zoom: lens.zoom * this.zoom });
      camera.updateProjectionMatrix();
    } else {
      if (isPerspective(lens)) {
        const { fov, aspect, near, far, zoom, view, filmGauge, filmOffset } = lens;
        Object.assign(camera, { fov, aspect, near, far, zoom, view, filmGauge, filmOffset });
      }
      camera.projectionMatrix.copy(lens.projectionMatrix);
      camera.projectionMatrixInverse.copy(lens.projectionMatrixInverse);
    }
    camera.updateMatrixWorld();
    return camera;
  }

  private get range(): [near: number, far: number] {
    return [this.camera.near, this.camera.far];
  }

  private halfExtents(depth: number): [number, number] {
    const { elements } = this.lens.projectionMatrix;
    const scale = isOrthographic(this.lens) ? 1 / this.zoom : depth;
    return [scale / elements[0], scale / elements[5]];
  }

  private toWorld(x: number, y: number, z: number): Vector3 {
    return new Vector3(x, y, z).applyQuaternion(this.quaternion);
  }
}
