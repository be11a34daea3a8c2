import { MathUtils, PerspectiveCamera, Vector3 } from 'three';
import type { Controls } from '../controls.js';
import type { Level } from '../level.js';

const RAD_PER_PX = 0.0028;
const KEY_RAD_PER_SECOND = 2.2;
const EYE_HEIGHT = 17;

/** Follows the player from behind. The mouse, or the arrow keys, turn it. */
export class ChaseCamera {
  readonly camera = new PerspectiveCamera(58, 1, 2, 9000);
  readonly tuning = { distance: 58 };
  yawRad = 0;
  pitchRad = 0.24;
  private readonly focus = new Vector3();

  cutTo(feet: Vector3): void {
    this.focus.copy(feet).y += EYE_HEIGHT;
  }

  update(controls: Controls, feet: Vector3, level: Level, seconds: number): void {
    const { camera, focus } = this;
    const [lookX, lookY] = controls.look;
    const keyRad = KEY_RAD_PER_SECOND * seconds;
    this.yawRad -= lookX * RAD_PER_PX + controls.axis('ArrowRight', 'ArrowLeft') * keyRad;
    const pitchRad = this.pitchRad + lookY * RAD_PER_PX + controls.axis('ArrowDown', 'ArrowUp') * keyRad;
    this.pitchRad = MathUtils.clamp(pitchRad, -0.5, 1.35);

    focus.set(feet.x, MathUtils.damp(focus.y, feet.y + EYE_HEIGHT, 7, seconds), feet.z);
    const { position } = camera;
    position.setFromSphericalCoords(this.tuning.distance, Math.PI / 2 - this.pitchRad, this.yawRad).add(focus);
    position.y = Math.max(position.y, level.groundAt(position.x, position.z) + 5);
    camera.lookAt(focus);
  }
}
