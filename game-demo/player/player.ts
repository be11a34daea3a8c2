import { CircleGeometry, MathUtils, Mesh, MeshBasicMaterial, Vector3 } from 'three';
import type { Controls } from '../controls.js';
import type { Level } from '../level.js';
import { Body } from './body.js';
import { Fox } from './fox.js';

const STEP_SECONDS = 1 / 90;
/** A jump still counts this long after leaving a ledge, or before landing. */
const GRACE_SECONDS = 0.12;
const SWIM_DEPTH = 6;
const UP = new Vector3(0, 1, 0);

/** The character: what the keys do to a body, and the fox that shows it. */
export class Player {
  readonly tuning = { speed: 62, runFactor: 1.6, jumpHeight: 24, gravity: 260 };
  readonly body = new Body(3, 12);
  readonly fox = new Fox();
  readonly object = this.fox.object;
  readonly shadow = new Mesh(
    new CircleGeometry(4.5, 16).rotateX(-Math.PI / 2),
    new MeshBasicMaterial({ color: 0x102030, transparent: true, opacity: 0.22, depthWrite: false }),
  );
  private airSeconds = 0;
  private jumpBufferSeconds = 0;

  constructor() {
    this.shadow.name = 'Fox shadow';
  }

  get isSwimming(): boolean {
    return this.body.position.y < this.body.waterY - SWIM_DEPTH + 1;
  }

  /** The upward speed that reaches a height. */
  launchSpeed(height = this.tuning.jumpHeight): number {
    return Math.sqrt(Math.max(0, 2 * this.tuning.gravity * height));
  }

  update(controls: Controls, yawRad: number, level: Level, seconds: number): void {
    const { body, tuning } = this;
    const isRunning = controls.keys.has('ShiftLeft') || controls.keys.has('ShiftRight');
    const targetVelocity = new Vector3(controls.axis('KeyD', 'KeyA'), 0, controls.axis('KeyS', 'KeyW'))
      .applyAxisAngle(UP, yawRad)
      .setLength(tuning.speed * (isRunning ? tuning.runFactor : 1) * (this.isSwimming ? 0.55 : 1));
    if (controls.wasPressed('Space')) this.jumpBufferSeconds = GRACE_SECONDS;

    body.ride();
    const steps = Math.ceil(seconds / STEP_SECONDS);
    for (let i = 0; i < steps; i++) this.step(targetVelocity, level, seconds / steps);

    this.object.position.copy(body.position);
    this.fox.animate(body, seconds);
    this.shadow.visible = Number.isFinite(body.floorY) && !this.isSwimming;
    if (this.shadow.visible) this.shadow.position.copy(body.position).setY(Math.max(body.floorY, body.waterY) + 0.6);
  }

  private step(targetVelocity: Vector3, level: Level, seconds: number): void {
    const { body, isSwimming } = this;
    const { velocity } = body;
    const grip = body.isGrounded ? 14 : 6;
    velocity.x = MathUtils.damp(velocity.x, targetVelocity.x, grip, seconds);
    velocity.z = MathUtils.damp(velocity.z, targetVelocity.z, grip, seconds);
    if (isSwimming) {
      const lift = Math.min((body.waterY - SWIM_DEPTH - body.position.y) * 6, 60);
      velocity.y = MathUtils.damp(velocity.y, lift, 7, seconds);
    } else velocity.y -= this.tuning.gravity * seconds;

    this.airSeconds = body.isGrounded || isSwimming ? 0 : this.airSeconds + seconds;
    if (this.jumpBufferSeconds > 0 && this.airSeconds < GRACE_SECONDS) {
      velocity.y = Math.max(velocity.y, this.launchSpeed());
      this.airSeconds = GRACE_SECONDS;
      this.jumpBufferSeconds = 0;
    }
    this.jumpBufferSeconds -= seconds;
    body.advance(seconds);
    level.collide(body);
  }
}
