import { Vector3, type Object3D } from 'three';

/** A ledge this low is walked onto. */
const STEP_HEIGHT = 3;
const offset = new Vector3();

/** An upright figure that falls, and that solids push out of themselves. Its position is at its feet. */
export class Body {
  readonly position = new Vector3();
  readonly velocity = new Vector3();
  isGrounded = false;
  /** What it stands on, unless that is the terrain. */
  support: Object3D | undefined;
  /** The highest surface under it, for its shadow. */
  floorY = -Infinity;
  /** The surface of the water that it is over or in. */
  waterY = -Infinity;
  private previousY = 0;
  private readonly supportWas = new Vector3();

  constructor(
    readonly radius: number,
    readonly height: number,
  ) {}

  moveTo(position: Vector3): void {
    this.position.copy(position);
    this.velocity.set(0, 0, 0);
    this.support = undefined;
  }

  /** Goes wherever its support has gone, whether the game moved that or an editor did. */
  ride(): void {
    if (!this.support?.parent) return;
    this.support.getWorldPosition(offset);
    this.position.add(offset).sub(this.supportWas);
    this.supportWas.copy(offset);
  }

  /** Moves freely. Collisions follow. */
  advance(seconds: number): void {
    // Keeping to a slope on the way down stops a walk from becoming a row of small falls.
    const cling = this.isGrounded && this.velocity.y <= 0 ? Math.hypot(this.velocity.x, this.velocity.z) * seconds : 0;
    this.previousY = this.position.y;
    this.position.addScaledVector(this.velocity, seconds).y -= cling;
    this.isGrounded = false;
    this.support = undefined;
    this.floorY = this.waterY = -Infinity;
  }

  landOn(y: number, support?: Object3D): void {
    this.floorY = Math.max(this.floorY, y);
    if (this.position.y > y) return;
    this.position.y = y;
    if (this.velocity.y > 0) return;
    this.velocity.y = 0;
    this.isGrounded = true;
    this.support = support;
    support?.getWorldPosition(this.supportWas);
  }

  hitBox(center: Vector3, size: Vector3, support?: Object3D): void {
    const { position } = this;
    const [x, z] = [position.x - center.x, position.z - center.z];
    const [inX, inZ] = [size.x / 2 + this.radius - Math.abs(x), size.z / 2 + this.radius - Math.abs(z)];
    if (inX <= 0 || inZ <= 0) return;
    const [top, lowest] = [center.y + size.y / 2, center.y - size.y / 2 - this.height];
    if (this.previousY >= top - STEP_HEIGHT) return this.landOn(top, support);
    if (position.y <= lowest || position.y >= top) return;
    if (this.previousY <= lowest) {
      position.y = lowest;
      this.velocity.y = Math.min(0, this.velocity.y);
    } else if (inX < inZ) position.x += x < 0 ? -inX : inX;
    else position.z += z < 0 ? -inZ : inZ;
  }

  /** The top of a sphere carries, and the rest pushes sideways. */
  hitSphere(center: Vector3, radius: number, support?: Object3D): void {
    const across = Math.hypot(this.position.x - center.x, this.position.z - center.z);
    const top = across < radius ? center.y + Math.sqrt(radius ** 2 - across ** 2) : Infinity;
    if (this.previousY >= top - STEP_HEIGHT) return this.landOn(top, support);
    const gap = Math.max(0, this.position.y - center.y, center.y - this.position.y - this.height);
    if (gap < radius) this.hitColumn(center, Math.sqrt(radius ** 2 - gap ** 2) + (gap > 0 ? 0 : this.radius));
  }

  /** Stays out of an endless upright cylinder, or with `isSolid` false, inside it. */
  hitColumn(center: Vector3, radius: number, isSolid = true): void {
    offset.subVectors(this.position, center).setY(0);
    const across = offset.length();
    if (across < radius !== isSolid) return;
    if (across === 0) offset.x = 1;
    this.position.add(offset.setLength(radius - across));
  }

  /** Stays inside a rectangle. */
  keepWithin(center: Vector3, size: Vector3): void {
    for (const axis of ['x', 'z'] as const) {
      const half = Math.max(0, size[axis] / 2);
      this.position[axis] = Math.min(Math.max(this.position[axis], center[axis] - half), center[axis] + half);
    }
  }
}
