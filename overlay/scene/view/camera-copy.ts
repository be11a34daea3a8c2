import type { Camera, OrthographicCamera, PerspectiveCamera } from 'three';
import { newLike } from '../game-classes.js';

/** A camera of Scrim's, which the renderer is given in place of the game's. */
export type OverrideCamera = PerspectiveCamera | OrthographicCamera;

/** Whether a camera of any copy of three is orthographic. */
export function isOrthographic(camera: Camera): camera is OrthographicCamera {
  return 'isOrthographicCamera' in camera;
}

function isPerspective(camera: Camera): camera is PerspectiveCamera {
  return 'isPerspectiveCamera' in camera;
}

/** A bare `Camera` has no range, so it gets the one that a `PerspectiveCamera` starts with. */
function cameraLike(camera: Camera): OverrideCamera {
  if (isOrthographic(camera)) return newLike(camera, 'isOrthographicCamera');
  if (isPerspective(camera)) return newLike(camera, 'isPerspectiveCamera');
  return Object.assign(newLike(camera, 'isCamera'), { near: 0.1, far: 2000 }) as PerspectiveCamera;
}

const overrides = new WeakMap<Camera, OverrideCamera>();

/** The camera that stands in for one of the game's. It is reused, since renderers keep buffers for each camera. */
export function overrideFor(gameCamera: Camera): OverrideCamera {
  let camera = overrides.get(gameCamera);
  if (!camera) {
    camera = cameraLike(gameCamera);
    camera.name = 'Scrim camera';
    camera.matrixAutoUpdate = false;
    overrides.set(gameCamera, camera);
  }
  return camera;
}

/** Copies all that decides how a camera sees, other than its place: projection, layers and depth conventions. */
export function copyProjection(camera: OverrideCamera, source: Camera): void {
  camera.layers.mask = source.layers.mask;
  // A renderer marks the cameras that it is given with its depth conventions, so a mark is never taken off.
  if (source.coordinateSystem > camera.coordinateSystem) camera.coordinateSystem = source.coordinateSystem;
  if (source.reversedDepth) Reflect.set(camera, '_reversedDepth', true);
  if (isOrthographic(source)) {
    const { left, right, top, bottom, near, far, view, zoom } = source;
    Object.assign(camera, { left, right, top, bottom, near, far, view, zoom });
  } else if (isPerspective(source)) {
    const { fov, aspect, near, far, zoom, view, filmGauge, filmOffset } = source;
    Object.assign(camera, { fov, aspect, near, far, zoom, view, filmGauge, filmOffset });
  }
  camera.projectionMatrix.copy(source.projectionMatrix);
  camera.projectionMatrixInverse.copy(source.projectionMatrixInverse);
}

/** Whether a camera's projection follows from its fields, so that it can be worked out again with other values. */
export function hasStandardProjection(camera: Camera): boolean {
  return isOrthographic(camera) || isPerspective(camera);
}
