import fc from 'fast-check';
import { Group, OrthographicCamera, PerspectiveCamera, Sphere, Vector3 } from 'three';
import { expect, test } from 'vitest';
import { CameraRig } from '../../../overlay/scene/view/camera-rig.js';

const Y = new Vector3(0, 1, 0);
const real = (min: number, max: number) => fc.double({ min, max, noNaN: true });
const vector = (size: number) =>
  fc.tuple(real(-size, size), real(-size, size), real(-size, size)).map((xyz) => new Vector3(...xyz));

/** A level camera of either kind, under a moved parent. */
const lens = fc
  .tuple(fc.boolean(), real(20, 100), real(0.5, 2), vector(100), real(-3, 3), real(-1.5, 1.5))
  .map(([flat, fov, aspect, position, yaw, pitch]) => {
    const camera = flat
      ? new OrthographicCamera(-fov * aspect, fov * aspect, fov, -fov, 0.1, 1e4)
      : new PerspectiveCamera(fov, aspect, 0.1, 1e4);
    camera.rotation.set(pitch, yaw, 0, 'YXZ');
    new Group().add(camera).position.copy(position);
    camera.updateWorldMatrix(true, false);
    return camera;
  });

function onScreen(rig: CameraRig, point: Vector3) {
  return point.clone().project(rig.pose());
}

function expectAt(point: Vector3, x: number, y: number) {
  expect(Math.hypot(point.x - x, point.y - y)).toBeLessThan(1e-6);
}

/** The point at the pivot's depth that shows at (x, y). */
function pointAt(rig: CameraRig, x: number, y: number) {
  return new Vector3(x, y, onScreen(rig, rig.pivot).z).unproject(rig.pose());
}

test('takes over with no change of picture', () => {
  fc.assert(
    fc.property(lens, real(-1, 1), real(-1, 1), (camera, x, y) => {
      expectAt(onScreen(new CameraRig(camera, 20, Y), new Vector3(x, y, 0.9).unproject(camera)), x, y);
    }),
  );
});

test("orbiting keeps the pivot centred, the horizon level and the game's camera as it was", () => {
  fc.assert(
    fc.property(lens, fc.array(fc.tuple(real(-4, 4), real(-4, 4))), (camera, turns) => {
      const before = JSON.stringify(camera);
      const rig = new CameraRig(camera, 20, Y);
      const { pivot } = rig;
      for (const [right, up] of turns) rig.orbit(right, up);
      expectAt(onScreen(rig, pivot), 0, 0);
      expect(rig.position.distanceTo(pivot)).toBeCloseTo(20, 6);
      expect(new Vector3(1, 0, 0).applyQuaternion(rig.quaternion).y).toBeCloseTo(0, 6);
      expect(new Vector3(0, 1, 0).applyQuaternion(rig.quaternion).y).toBeGreaterThan(0);
      expect(JSON.stringify(camera)).toBe(before);
    }),
  );
});

test('zooming and panning keep the grabbed point under the pointer', () => {
  fc.assert(
    fc.property(lens, real(-1, 1), real(-1, 1), real(0.2, 5), real(-1, 1), (camera, x, y, factor, slide) => {
      const rig = new CameraRig(camera, 20, Y);
      const [grabbed, beside] = [pointAt(rig, x, y), pointAt(rig, x + 0.1, y)];
      rig.zoomBy(factor, x, y);
      expectAt(onScreen(rig, grabbed), x, y);
      expectAt(onScreen(rig, beside), x + 0.1 * factor, y);
      rig.pan(slide, -slide);
      expectAt(onScreen(rig, grabbed), x + slide, y - slide);
    }),
  );
});

test('a framed volume is centred, whole and large', () => {
  fc.assert(
    fc.property(lens, vector(500), real(1, 200), (camera, center, radius) => {
      const rig = new CameraRig(camera, 20, Y);
      rig.frame(new Sphere(center, radius));
      expectAt(onScreen(rig, center), 0, 0);
      const edge = onScreen(rig, new Vector3(radius, radius, 0).applyQuaternion(rig.quaternion).add(center));
      expect(Math.max(edge.x, edge.y)).toBeGreaterThan(0.4);
      expect(Math.max(edge.x, edge.y)).toBeLessThan(1);
    }),
  );
});

test('turns about the up axis of a game that has Z up', () => {
  const camera = new PerspectiveCamera();
  camera.up.set(0, 0, 1);
  camera.position.set(0, -10, 3);
  camera.lookAt(0, 0, 0);
  camera.updateMatrixWorld();
  const rig = new CameraRig(camera, camera.position.length(), camera.up);
  rig.orbit(Math.PI, 0);
  expect(rig.position.distanceTo(new Vector3(0, 10, 3))).toBeLessThan(1e-9);
});

test('sees the whole of a framed volume that is larger than the game’s far plane', () => {
  fc.assert(
    fc.property(lens, vector(500), real(1e4, 1e6), (camera, center, radius) => {
      const rig = new CameraRig(camera, 20, Y);
      rig.frame(new Sphere(center, radius));
      for (const side of [-0.99, 1]) {
        const { z } = onScreen(rig, new Vector3(0, 0, side * radius).applyQuaternion(rig.quaternion).add(center));
        expect(Math.abs(z)).toBeLessThanOrEqual(1 + 1e-9);
      }
      expect(camera.far).toBe(1e4);
    }),
  );
});

test('a camera that looks straight down orbits about the world’s up axis, and not about its own', () => {
  const camera = new PerspectiveCamera();
  camera.up.set(0, 0, -1);
  camera.position.set(0, 10, 0);
  camera.lookAt(0, 0, 0);
  camera.updateMatrixWorld();
  const rig = new CameraRig(camera, 10, Y);
  rig.orbit(1, Math.PI / 3);
  expect(rig.position.y).toBeCloseTo(5);
});
