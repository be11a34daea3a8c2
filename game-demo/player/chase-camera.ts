import { MathUtils, PerspectiveCamera, Vector3 } from 'three';
import type { Controls } from '../controls.js';
import type { Level } from '../level.js';
import { CameraRay } from './camera-ray.js';

const RAD_PER_PX = 0.0028;
const KEY_RAD_PER_SECOND = 2.2;
const EYE_HEIGHT = 17;
/** A height at which the player's own collisions keep a point clear of every solid. */
const CHEST_HEIGHT = 6;
/** How far the camera stays from solids: enough for its near plane, and less than the player's radius. */
const CLEARANCE = 2.6;

/** Follows the player from behind. The mouse, or the arrow keys, turn it. It comes closer where a solid is in the way. */
export class ChaseCamera {
  readonly camera = new PerspectiveCamera(58, 1, 2, 9000);
  readonly tuning = { distance: 58 };
  yawRad = 0;
  pitchRad = 0.24;
  private readonly focus = new Vector3();
  private readonly ray = new CameraRay();
  /** The part of its full distance that the camera is at. */
  private reach = 1;

  cutTo(feet: Vector3): void {
    this.focus.copy(feet).y += EYE_HEIGHT;
    this.reach = 1;
  }

  update(controls: Pick<Controls, 'look' | 'axis'>, feet: Vector3, level: Level, seconds: number): void {
    const { camera, focus, ray } = this;
    const [lookX, lookY] = controls.look;
    const keyRad = KEY_RAD_PER_SECOND * seconds;
    this.yawRad -= lookX * RAD_PER_PX + controls.axis('ArrowRight', 'ArrowLeft') * keyRad;
    const pitchRad = this.pitchRad + lookY * RAD_PER_PX + controls.axis('ArrowDown', 'ArrowUp') * keyRad;
    this.pitchRad = MathUtils.clamp(pitchRad, -0.5, 1.35);

    focus.set(feet.x, MathUtils.damp(focus.y, feet.y + EYE_HEIGHT, 7, seconds), feet.z);
    // Under a low roof the point that it looks at comes down too, or the camera would swing from inside the roof.
    level.blockCamera(ray.aim(feet.clone().setY(feet.y + CHEST_HEIGHT), focus, CLEARANCE + 0.1));
    const target = ray.pointAt(ray.length, new Vector3());

    const { position } = camera;
    position.setFromSphericalCoords(this.tuning.distance, Math.PI / 2 - this.pitchRad, this.yawRad).add(target);
    position.y = Math.max(position.y, level.groundAt(position.x, position.z) + 5);
    camera.lookAt(target);

    // It jumps in front of a solid at once, and eases back out.
    const distance = ray.aim(target, position, CLEARANCE).length;
    level.blockCamera(ray);
    this.reach = Math.min(ray.length / distance || 0, MathUtils.damp(this.reach, 1, 4, seconds));
    ray.pointAt(distance * this.reach, position);
  }
}
