import fc from 'fast-check';
import { Euler, Vector3, type Camera } from 'three';
import { describe, expect, test } from 'vitest';
import { HandleSet } from '../../../src/handles/handle-set.js';
import { Projection } from '../../../src/handles/projection.js';
import { HandleSlider2D } from '../../../src/handles/slider-2d.js';
import { HandleSliderDisc } from '../../../src/handles/slider-disc.js';
import { HandleSliderLine } from '../../../src/handles/slider-line.js';
import { HandleSliderPlane } from '../../../src/handles/slider-plane.js';
import { HandleSliderSphere } from '../../../src/handles/slider-sphere.js';
import type { HandleSlider } from '../../../src/handles/slider.js';
import { contains } from '../../../src/paint/rect.js';
import { anyCamera, between, gap, orthographic, perspective, pixelOf, Stage, triple, VIEWPORT } from './stage.js';

function show(camera: Camera, slider: HandleSlider) {
  const handles = new HandleSet(new Projection());
  const stage = new Stage((surface) => {
    handles.view.set(camera, VIEWPORT);
    handles.begin(surface);
    handles.use(slider);
    handles.end(surface);
  });
  stage.frame();
  return stage;
}

/** Presses on a world point. A case in which that is out of view is skipped. */
function pressOn(stage: Stage, camera: Camera, point: Vector3) {
  const pixel = pixelOf(camera, point);
  fc.pre(contains(VIEWPORT, pixel.x, pixel.y));
  stage.press(pixel);
}

const label = 'Handle';
const anyPixel = fc.record({ x: between(-3000, 3000), y: between(-3000, 3000) });
const anyTurn = triple(-Math.PI, Math.PI).map((angles) => new Euler(...angles));
const onRing = (angle: number) => new Vector3(Math.sin(angle), 0, Math.cos(angle));

describe('with any camera', () => {
  // Handles that hid too readily would have most cases skipped, which must fail too.
  const FEW_SKIPS = { maxSkipsPerRun: 0.5 };

  test('a line keeps the grabbed point under the pointer', () => {
    fc.assert(
      fc.property(anyCamera, anyTurn, between(-2, 2), (camera, turn, distance) => {
        const slider = new HandleSliderLine({ label });
        slider.rotation.setFromEuler(turn);
        const stage = show(camera, slider);
        fc.pre(stage.find(label) !== undefined);
        const along = (length: number) => new Vector3(length, 0, 0).applyEuler(turn);
        pressOn(stage, camera, along(0.6));
        stage.move(pixelOf(camera, along(0.6 + distance)));
        expect(slider.distance).toBeCloseTo(distance, 6);
        expect(slider.delta.distanceTo(along(distance))).toBeLessThan(1e-6);
      }),
      FEW_SKIPS,
    );
  });

  test('a plane keeps the grabbed point under the pointer', () => {
    fc.assert(
      fc.property(anyCamera, anyTurn, triple(-2, 2), (camera, turn, [x, , z]) => {
        const slider = new HandleSliderPlane({ label });
        slider.rotation.setFromEuler(turn);
        const stage = show(camera, slider);
        fc.pre(stage.find(label) !== undefined);
        const grabbed = new Vector3(0.2, 0, -0.3).applyEuler(turn);
        const shift = new Vector3(x, 0, z).applyEuler(turn);
        pressOn(stage, camera, grabbed);
        stage.move(pixelOf(camera, grabbed.clone().add(shift)));
        expect(slider.delta.distanceTo(shift)).toBeLessThan(1e-6);
      }),
      FEW_SKIPS,
    );
  });

  test('a disc reports the angle through any number of turns', () => {
    fc.assert(
      fc.property(anyCamera, between(-3, 3), between(-20, 20), (camera, start, angle) => {
        const facing = 'fov' in camera ? camera.position.clone().normalize() : camera.getWorldDirection(new Vector3());
        fc.pre(Math.abs(facing.y) > 0.25);
        const slider = new HandleSliderDisc({ label });
        const stage = show(camera, slider);
        pressOn(stage, camera, onRing(start));
        for (let step = 1; step <= 20; step++) stage.move(pixelOf(camera, onRing(start + (angle * step) / 20)));
        expect(slider.startAngle).toBeCloseTo(start, 6);
        expect(slider.deltaAngle).toBeCloseTo(angle, 6);
      }),
      { numRuns: 40, maxSkipsPerRun: 2 },
    );
  });

  test('a screen-space knob follows the pointer', () => {
    fc.assert(
      fc.property(anyCamera, anyPixel, (camera, to) => {
        const slider = new HandleSlider2D({ label });
        const stage = show(camera, slider);
        const from = stage.grip(label);
        stage.press(from);
        stage.move(to);
        expect(gap(pixelOf(camera, slider.delta), to)).toBeLessThan(1e-4);
        expect(slider.deltaPx.toArray()).toEqual([to.x - from.x, to.y - from.y]);
      }),
      FEW_SKIPS,
    );
  });

  test('no pointer path gives a number that is not finite, and the delta is zero again afterwards', () => {
    const kinds = fc.constantFrom(
      HandleSliderLine,
      HandleSliderPlane,
      HandleSliderDisc,
      HandleSliderSphere,
      HandleSlider2D,
    );
    fc.assert(
      fc.property(anyCamera, kinds, fc.array(anyPixel, { maxLength: 6 }), (camera, Kind, path) => {
        const slider = new Kind({ label, sizePx: 60 });
        const stage = show(camera, slider);
        const item = stage.find(label);
        fc.pre(item !== undefined);
        stage.press(item!.point);
        expect(slider.state).toBe('active');
        for (const point of path) {
          stage.move(point);
          expect(Number.isFinite(slider.delta.length())).toBe(true);
        }
        stage.release();
        expect(slider.delta.length()).toBe(0);
      }),
      FEW_SKIPS,
    );
  });
});

test('a sphere rolls the grabbed point to where the pointer is', () => {
  const camera = perspective([0, 0, 6]);
  const slider = new HandleSliderSphere({ label });
  const stage = show(camera, slider);
  const goal = new Vector3(0.5, 0.3, 1).normalize();
  stage.press(pixelOf(camera, new Vector3(0, 0, 1)));
  stage.move(pixelOf(camera, goal));
  expect(new Vector3(0, 0, 1).applyQuaternion(slider.deltaRotation).distanceTo(goal)).toBeLessThan(1e-6);
});

test('a handle goes from inactive to hover to active, and tells each phase of the drag', () => {
  const slider = new HandleSliderLine({ label });
  const stage = show(perspective(), slider);
  const grip = stage.grip(label);
  const seen = [`${slider.state} ${slider.phase}`];
  for (const act of [() => stage.move(grip), () => stage.press(grip), () => stage.move({ x: 700, y: 300 })]) {
    act();
    seen.push(`${slider.state} ${slider.phase}`);
  }
  stage.pointer.cancelled = true;
  stage.frame();
  expect(seen).toEqual(['inactive idle', 'hover idle', 'active began', 'active changed']);
  expect([slider.phase, slider.distance]).toEqual(['cancelled', 0]);
});

test('a disabled handle shows but takes no press, and one on another layer does not show', () => {
  const camera = perspective();
  const slider = new HandleSliderLine({ label, enabled: false });
  const stage = show(camera, slider);
  stage.press(stage.grip(label));
  expect(slider.state).toBe('inactive');
  slider.layers = 1 << 3;
  expect(stage.find(label)).toBeUndefined();
  camera.layers.enable(3);
  expect(stage.find(label)).toBeDefined();
});

test('a cut-off plane leaves only half of a disc live', () => {
  const camera = orthographic([0, 10, 0.01], undefined, 3);
  const slider = new HandleSliderDisc({ label, cutOff: new Vector3(1, 0, 0) });
  const stage = show(camera, slider);
  const live = [10, 90, 170, 190, 270, 350].filter((degrees) => {
    stage.move(pixelOf(camera, onRing((degrees * Math.PI) / 180)));
    return slider.state === 'hover';
  });
  expect(live).toEqual([10, 90, 170]);
});

test('a disc seen edge-on turns as its near side is pulled, with no end', () => {
  const slider = new HandleSliderDisc({ label, sizePx: 100 });
  const stage = show(perspective([0, 0, 10]), slider);
  stage.press({ x: 400, y: 300 });
  stage.move({ x: 1400, y: 320 });
  expect(slider.deltaAngle).toBeCloseTo(10, 3);
});

test('lines and planes fade out as they turn edge-on', () => {
  const opacityFrom = (height: number) => {
    const slider = new HandleSliderPlane({ label });
    const isListed = show(perspective([0, height, 10]), slider).find(label) !== undefined;
    return [Number(slider.screenShape.opacity.toFixed(1)), isListed];
  };
  expect([5, 1.5, 0.5].map(opacityFrom)).toEqual([
    [1, true],
    [0.5, true],
    [0, false],
  ]);
  expect(show(perspective([10, 0, 0.1]), new HandleSliderLine({ label })).find(label)).toBeUndefined();
});

test.each([
  ['line', new HandleSliderLine({ label, direction: new Vector3(0, 0, -1) })],
  ['plane', new HandleSliderPlane({ label })],
])('past the horizon a %s holds its last good place', (_, slider) => {
  const camera = perspective([0, 4, 10]);
  const stage = show(camera, slider);
  stage.press(pixelOf(camera, new Vector3(0, 0, -0.4)));
  stage.move(pixelOf(camera, new Vector3(0, 0, -30.4)));
  stage.move({ x: 400, y: pixelOf(camera, new Vector3(0, 0, -1e9)).y - 20 });
  expect(slider.delta.z).toBeCloseTo(-30, 6);
});
