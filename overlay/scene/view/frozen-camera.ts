import type { Camera } from 'three';
import { copyProjection, overrideFor, type OverrideCamera } from './camera-copy.js';

/**
 * The game's camera as it was when a drag began. A camera that follows the dragged object would otherwise move the
 * world under the pointer, and the object would run away.
 */
export class FrozenCamera {
  private readonly copy: OverrideCamera;
  private hasMoved = false;

  constructor(readonly gameCamera: Camera) {
    const copy = (this.copy = overrideFor(gameCamera));
    copyProjection(copy, gameCamera);
    copy.matrix.copy(gameCamera.matrixWorld).decompose(copy.position, copy.quaternion, copy.scale);
    copy.updateMatrixWorld(true);
  }

  /** The copy, once the game's camera has moved away from it. Until then the game's own camera will do. */
  get camera(): Camera | undefined {
    return this.hasMoved ? this.copy : undefined;
  }

  /** Looks at whether the game's camera has moved, and returns `camera`. */
  update(): Camera | undefined {
    const { gameCamera, copy } = this;
    gameCamera.updateWorldMatrix(true, false);
    this.hasMoved ||=
      !gameCamera.matrixWorld.equals(copy.matrix) || !gameCamera.projectionMatrix.equals(copy.projectionMatrix);
    return this.camera;
  }
}
