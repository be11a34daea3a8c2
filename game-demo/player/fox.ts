import { BoxGeometry, ConeGeometry, Group, IcosahedronGeometry, MathUtils, type Mesh } from 'three';
import { merge, paint, solidMesh } from '../look/painted.js';
import type { Body } from './body.js';

const FUR = 0xf07a2c;
const CREAM = 0xfff3e0;
const DARK = 0x3a2a2a;

/** The player's looks. It faces -Z. */
export class Fox {
  readonly object = new Group();
  private readonly trunk = solidMesh(
    merge(
      paint(new IcosahedronGeometry(1, 1).scale(2.7, 2.6, 5).translate(0, 5.6, 0), FUR),
      paint(new IcosahedronGeometry(2.1).translate(0, 5.6, -3.6), CREAM),
      paint(new IcosahedronGeometry(1, 1).scale(2.8, 2.4, 2.5).translate(0, 8.8, -4.8), FUR),
      paint(new ConeGeometry(1.5, 3.4, 5).rotateX(-Math.PI / 2).translate(0, 8.1, -7.9), CREAM),
      paint(new IcosahedronGeometry(0.55).translate(0, 8.2, -9.5), DARK),
      ...[-1, 1].flatMap((side) => [
        paint(new ConeGeometry(1.2, 3, 4).rotateZ(-side * 0.25).translate(side * 1.7, 11.7, -4.3), DARK),
        paint(new IcosahedronGeometry(0.42).translate(side * 1.35, 9.5, -6.75), DARK),
      ]),
    ),
  );
  private readonly tail = solidMesh(
    merge(
      paint(new IcosahedronGeometry(1, 1).scale(1.7, 1.7, 3.8).translate(0, 0, 3.2), FUR),
      paint(new ConeGeometry(1.4, 3, 6).rotateX(Math.PI / 2).translate(0, 0, 7.1), CREAM),
    ),
  );
  private readonly legs: Mesh[];
  private strideRad = 0;
  private wagRad = 0;

  constructor() {
    const leg = merge(
      paint(new BoxGeometry(1.3, 2.8, 1.4).translate(0, -1.2, 0), FUR),
      paint(new BoxGeometry(1.1, 2, 1.2).translate(0, -3.5, 0), DARK),
    );
    this.legs = [0, 1, 2, 3].map((index) => {
      const mesh = solidMesh(leg);
      mesh.name = 'Leg';
      mesh.position.set(index % 2 ? 1.5 : -1.5, 4.5, index < 2 ? -2.8 : 2.8);
      return mesh;
    });
    this.tail.position.set(0, 6.4, 4);
    [this.object.name, this.trunk.name, this.tail.name] = ['Fox', 'Body', 'Tail'];
    this.object.add(this.trunk, this.tail, ...this.legs);
    this.object.rotation.order = 'YXZ';
  }

  animate({ velocity, isGrounded }: Body, seconds: number): void {
    const { rotation } = this.object;
    const speed = Math.hypot(velocity.x, velocity.z);
    if (speed > 4) {
      const turn = Math.atan2(-velocity.x, -velocity.z) - rotation.y;
      rotation.y += MathUtils.damp(0, Math.atan2(Math.sin(turn), Math.cos(turn)), 14, seconds);
    }
    rotation.x = MathUtils.damp(rotation.x, MathUtils.clamp(velocity.y / 250, -0.4, 0.4), 12, seconds);

    this.strideRad += speed * seconds * 0.26;
    this.wagRad += seconds * 3;
    const swing = Math.sin(this.strideRad) * Math.min(1, speed / 50);
    const isLeaping = !isGrounded && Math.abs(velocity.y) > 8;
    this.legs.forEach((leg, index) => {
      const trot = index === 0 || index === 3 ? swing : -swing;
      leg.rotation.x = MathUtils.damp(leg.rotation.x, isLeaping ? (index < 2 ? 1 : -1) : trot, 30, seconds);
    });
    this.trunk.position.y = Math.abs(swing) * 0.5;
    this.tail.rotation.set(-0.55 + Math.min(0.4, speed / 200), Math.sin(this.wagRad) * 0.35 + swing * 0.15, 0);
  }
}
