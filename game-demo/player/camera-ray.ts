import { Box3, Ray, Sphere, Vector3 } from 'three';

const box = new Box3();
const sphere = new Sphere();
const hit = new Vector3();

/** A thick line from the player towards the camera, which solids cut short. A solid that holds its start is ignored. */
export class CameraRay {
  /** How far it gets. */
  length = 0;
  private readonly ray = new Ray();
  private radius = 0;

  aim(from: Vector3, to: Vector3, radius: number): this {
    this.ray.origin.copy(from);
    this.length = this.ray.direction.subVectors(to, from).length();
    this.ray.direction.normalize();
    this.radius = radius;
    return this;
  }

  pointAt(distance: number, out: Vector3): Vector3 {
    return this.ray.at(distance, out);
  }

  hitBox(center: Vector3, size: Vector3): void {
    box.setFromCenterAndSize(center, size).expandByScalar(this.radius);
    if (!box.containsPoint(this.ray.origin)) this.endAt(this.ray.intersectBox(box, hit));
  }

  hitSphere(center: Vector3, radius: number): void {
    sphere.set(center, radius + this.radius);
    if (!sphere.containsPoint(this.ray.origin)) this.endAt(this.ray.intersectSphere(sphere, hit));
  }

  private endAt(point: Vector3 | null): void {
    if (point) this.length = Math.min(this.length, point.distanceTo(this.ray.origin));
  }
}
