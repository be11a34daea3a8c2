import { Quaternion, Vector3, type Camera, type Sphere } from 'three';
import { clamp } from '../../../src/paint/rect.js';
import {
  copyProjection,
  hasStandardProjection,
  isOrthographic,
  overrideFor,
  type OverrideCamera,
} from './camera-copy.js';

const POLE_MARGIN_RAD = 0.01;
/** How much of the view's shorter side a framed volume fills. */
const FRAMED_SHARE = 0.6;
/** How far out the wheel goes, in multiples of the game's far plane. */
const FARTHEST = 100;
/** A camera is rolled when the sine of its roll is above this. */
const MOST_ROLL = 0.2;
const X_AXIS = new Vector3(1, 0, 0);
const UNIT_SCALE = new Vector3(1, 1, 1);

/**
 * The editor's point of view. It has its own place, and the projection of the game's camera, which it only reads.
 * Screen positions and movements are in clip space, from -1 to 1 with y up.
 */
export class CameraRig {
  readonly position = new Vector3();
  readonly quaternion = new Quaternion();
  /** How far ahead the point is that it orbits about. It also sets the pace of flying. */
  distance: number;
  /** Multiplies the zoom of an orthographic camera. */
  zoom = 1;
  /** How far it must see, through fog and past the game's far plane. It is 0 until the user frames or zooms out. */
  viewDistance = 0;
  /** What the game's renderer is given in place of the game's camera. It follows the rig at each `pose()`. */
  readonly camera: OverrideCamera;
  private readonly up: Vector3;

  /** Starts out exactly where `gameCamera` is. */
  constructor(
    readonly gameCamera: Camera,
    distance: number,
    worldUp: Readonly<Vector3>,
  ) {
    gameCamera.matrixWorld.decompose(this.position, this.quaternion, new Vector3());
    this.quaternion.normalize();
    // A rolled camera, as on the side of a planet, keeps its own horizon.
    const isRolled = Math.abs(this.toWorld(1, 0, 0).dot(worldUp)) > MOST_ROLL;
    this.up = new Vector3().copy(isRolled ? gameCamera.up : worldUp).normalize();
    this.distance = distance;
    this.camera = overrideFor(gameCamera);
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
  zoomBy(factor: number, x = 0, y = 0): void {
    const [halfWidth, halfHeight] = this.halfExtents(this.distance);
    if (isOrthographic(this.gameCamera)) factor = clamp(this.zoom * factor, 1e-4, 1e4) / this.zoom;
    else factor = Math.max(factor, Math.min(1, this.distance / (this.range[1] * FARTHEST)));
    const share = 1 - 1 / factor;
    this.position.add(this.toWorld(x * halfWidth * share, y * halfHeight * share, 0));
    if (isOrthographic(this.gameCamera)) this.zoom *= factor;
    else {
      this.position.add(this.toWorld(0, 0, -this.distance * share));
      this.viewDistance = Math.max(0, this.viewDistance - this.distance * share);
      // The pivot is kept a little ahead of the near plane, so that the wheel can carry on through things.
      this.distance = Math.max(this.distance / factor, this.range[0] * 4);
    }
  }

  /** Moves by multiples of the distance to the pivot. An orthographic camera zooms in place of going forward. */
  fly(right: number, up: number, forward: number): void {
    const flat = isOrthographic(this.gameCamera);
    const pace = flat ? this.halfExtents(0)[1] * 2 : this.distance;
    this.position.addScaledVector(this.toWorld(right, flat ? up : 0, flat ? 0 : -forward), pace);
    if (flat) this.zoomBy(Math.exp(forward));
    else this.position.addScaledVector(this.up, up * pace);
  }

  /** Centres a volume and makes it the pivot, without turning. A point keeps the present magnification. */
  frame({ center, radius }: Sphere): void {
    if (radius > 0) {
      const half = Math.min(...this.halfExtents(1)) * FRAMED_SHARE;
      const [near] = this.range;
      if (isOrthographic(this.gameCamera)) {
        this.zoom *= half / radius;
        this.distance = Math.max(this.distance, near + radius);
      } else this.distance = Math.max(radius / Math.sin(Math.atan(half)), near + radius);
    }
    this.viewDistance = this.distance + Math.max(0, radius);
    this.position.copy(center).add(this.toWorld(0, 0, this.distance));
  }

  /** Brings `camera` up to date with the rig and with the game's projection, which the game may have changed. */
  pose(): Camera {
    const { camera, gameCamera } = this;
    copyProjection(camera, gameCamera);
    // The margin leaves room for what lies behind the pivot.
    const far = this.viewDistance > 0 ? 2 * Math.max(this.viewDistance, this.distance) : 0;
    if (hasStandardProjection(gameCamera) && (far > camera.far || this.zoom !== 1)) {
      camera.far = Math.max(camera.far, far);
      camera.zoom *= this.zoom;
      camera.updateProjectionMatrix();
    }
    camera.up.copy(this.up);
    camera.position.copy(this.position);
    camera.quaternion.copy(this.quaternion);
    camera.scale.copy(UNIT_SCALE);
    camera.updateMatrix();
    camera.updateMatrixWorld(true);
    return camera;
  }

  /** The near and far planes of the game's camera. */
  private get range(): [near: number, far: number] {
    const { near = this.camera.near, far = this.camera.far } = this.gameCamera as Partial<OverrideCamera>;
    return [near, far];
  }

  private halfExtents(depth: number): [number, number] {
    const { elements } = this.gameCamera.projectionMatrix;
    const scale = isOrthographic(this.gameCamera) ? 1 / this.zoom : depth;
    return [scale / elements[0], scale / elements[5]];
  }

  private toWorld(x: number, y: number, z: number): Vector3 {
    return new Vector3(x, y, z).applyQuaternion(this.quaternion);
  }
}
