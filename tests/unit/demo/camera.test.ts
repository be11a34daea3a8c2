import fc from 'fast-check';
import { Box3, Group, Ray, Vector3 } from 'three';
import { expect, test } from 'vitest';
import { Level } from '../../../game-demo/level.js';
import { ChaseCamera } from '../../../game-demo/player/chase-camera.js';
import type { Thing } from '../../../game-demo/thing.js';

const FEET = new Vector3();
const NO_INPUT = { look: [0, 0] as const, axis: () => 0 };

class Yard extends Level {
  readonly mood = { zenith: 0, horizon: 0, sunlight: 0, sight: 1 };
  spawnPoint = () => FEET;
  groundAt = () => 0;
  make = () => undefined;

  constructor(boxes: Box3[]) {
    super({ name: 'Yard', file: '', path: '', url: '', files: [] });
    boxes.forEach((box, index) => {
      const [center, size] = [box.getCenter(new Vector3()), box.getSize(new Vector3())];
      const thing: Thing = { object: new Group(), apply() {}, blockCamera: (ray) => ray.hitBox(center, size) };
      this.things.set(String(index), thing);
    });
  }
}

function follow(boxes: Box3[], seconds = 0.1, chase = new ChaseCamera()) {
  chase.update(NO_INPUT, FEET, new Yard(boxes), seconds);
  return chase.camera.position;
}

test('the camera stops in front of a wall at once, and eases back out when that is gone', () => {
  const chase = new ChaseCamera();
  const wall = new Box3(new Vector3(-50, 0, 20), new Vector3(50, 90, 22));
  expect(follow([wall], 0.1, chase).z).toBeCloseTo(17.4);
  expect(follow([], 0.1, chase).z).toBeCloseTo(30, 0);
  expect(follow([], 5, chase).z).toBeCloseTo(58 * Math.cos(chase.pitchRad));
});

test('among any boxes that leave the player room, the camera is in none and sees what it looks at', () => {
  const player = new Box3(new Vector3(-3, 0, -3), new Vector3(3, 12, 3)).expandByScalar(-1e-6);
  const triple = (min: number, max: number) =>
    fc.tuple(...[0, 1, 2].map(() => fc.noBias(fc.integer({ min, max })))).map((parts) => new Vector3(...parts));
  const anyBox = fc
    .tuple(triple(-30, 30), triple(1, 60))
    .map(([center, size]) => new Box3().setFromCenterAndSize(center.setY(center.y + 25), size))
    .filter((box) => !box.intersectsBox(player));
  let blocked = 0;
  fc.assert(
    fc.property(
      fc.array(anyBox, { minLength: 4 }),
      fc.nat(62),
      fc.integer({ min: -5, max: 13 }),
      (boxes, yaw, pitch) => {
        const chase = Object.assign(new ChaseCamera(), { yawRad: yaw / 10, pitchRad: pitch / 10 });
        chase.cutTo(FEET);
        const eye = follow(boxes, 0.1, chase);
        const sight = new Ray(eye, chase.camera.getWorldDirection(new Vector3()));
        const toPlayer = Math.hypot(eye.x, eye.z) / Math.hypot(sight.direction.x, sight.direction.z);
        for (const box of boxes) {
          expect(box.distanceToPoint(eye)).toBeGreaterThan(2.5);
          expect(sight.intersectBox(box, new Vector3())?.distanceTo(eye) ?? Infinity).toBeGreaterThan(toPlayer);
        }
        if (toPlayer < 40) blocked++;
      },
    ),
  );
  expect(blocked).toBeGreaterThan(20);
});
