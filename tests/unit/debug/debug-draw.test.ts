import fc from 'fast-check';
import { OrthographicCamera, PerspectiveCamera, Vector3 } from 'three';
import { expect, test } from 'vitest';
import { createDebugDraw } from '../../../overlay/debug/index.js';
import { MAX_SHAPES } from '../../../overlay/debug/shape-buffer.js';

const viewport = { x: 100, y: 50, width: 200, height: 200 };

/** The camera stands at the origin and looks down -Z, so (1, 0, -2) is halfway to the right edge. */
function setUp(camera: any = new PerspectiveCamera(90, 1, 0.1, 100)) {
  camera.updateMatrixWorld();
  const hooks: Record<string, any> = {};
  const shell = {
    isOpen: true,
    errors: [] as string[],
    guard(where: string, run: () => void) {
      try {
        run();
      } catch (error) {
        shell.errors.push(`${where}: ${(error as Error).message}`);
      }
    },
    surface: (draw: any) => (hooks.surface = draw),
    dialogs: (draw: any) => (hooks.dialogs = draw),
    on: (name: string, listener: any) => (hooks[name] = listener),
  };
  const view = { camera, viewport, gameFrames: 0 };
  const time = { paused: false, speed: 1 };
  const debug = createDebugDraw(shell as any, view as any, time);
  const paint = ({ gameRan = true, panel = () => {} } = {}) => {
    if (gameRan) view.gameFrames++;
    const calls: any[][] = [];
    const record =
      (name: string | symbol) =>
      (...args: any[]) =>
        calls.push([name, ...args]);
    hooks.surface({ painter: new Proxy({}, { get: (_, name) => record(name) }), deltaSeconds: 0.25 });
    panel();
    hooks.dialogs();
    return calls;
  };
  return { debug, shell, time, hooks, paint };
}

const near = (values: number[]) => values.map((value) => expect.closeTo(value, 6));

test('a line lands on its pixels, in its colour, for one frame', () => {
  const { debug, paint } = setUp();
  const end = new Vector3(1, 1, -2);
  debug.line([0, 0, -2], end, { color: 'red', opacity: 0.2, width: 3 });
  end.set(9, 9, 9);
  expect(paint()).toEqual([['line', ...near([200, 150, 250, 100]), 0xff000033, 3]]);
  expect(paint()).toEqual([]);
});

test('a line that passes the camera ends at the edge, and what is behind is left out', () => {
  const { debug, paint } = setUp();
  debug.line([1, 0, -2], [1, 0, 5]);
  debug.label([0, 0, 3], 'behind');
  debug.sphere([0, 0, 9], 1);
  expect(paint().map((call) => call.slice(1, 5))).toEqual([near([250, 150, 300, 150])]);
});

test('no line leaves the viewport, whatever the numbers', () => {
  const vector = fc.tuple(...[0, 1, 2].map(() => fc.oneof(fc.integer({ min: -9, max: 9 }), fc.constant(NaN))));
  fc.assert(
    fc.property(fc.boolean(), vector, vector, (flat, center: any, size: any) => {
      const { debug, paint } = setUp(flat ? new OrthographicCamera(-5, 5, 5, -5) : undefined);
      debug.box(center, size);
      for (const [, x0, y0, x1, y1] of paint()) {
        for (const offset of [x0 - 200, x1 - 200, y0 - 150, y1 - 150]) expect(Math.abs(offset)).toBeLessThan(100.001);
      }
    }),
  );
});

test("a box has twelve edges, and a sphere's outline touches the lines of sight", () => {
  const { debug, paint } = setUp();
  debug.box([0, 0, -5], [1, 2, 3]);
  expect(paint()).toHaveLength(12);
  debug.sphere([0, 0, -5], 3);
  const [x, y] = paint().at(-1)![1];
  expect(Math.hypot(x - 200, y - 150)).toBeCloseTo(75);
});

test('shapes stay through a pause, and between the frames of a game that draws on demand', () => {
  const { debug, time, paint } = setUp();
  debug.line([0, 0, -2], [1, 0, -2]);
  expect([paint(), paint({ gameRan: false })].map((calls) => calls.length)).toEqual([1, 1]);
  time.paused = true;
  const panel = () => debug.line([0, 0, -2], [0, 1, -2]);
  expect([paint({ panel }), paint({ panel }), paint(), paint()].map((calls) => calls.length)).toEqual([1, 2, 2, 1]);
  time.paused = false;
  expect(paint()).toEqual([]);
});

test('a timed shape counts game time', () => {
  const { debug, time, paint } = setUp();
  time.speed = 0.5;
  debug.line([0, 0, -2], [1, 0, -2], { seconds: 0.5 });
  expect(Array.from({ length: 6 }, () => paint().length)).toEqual([1, 1, 1, 1, 0, 0]);
});

test('a trail keeps its last positions, and ends when the calls do', () => {
  const { debug, paint } = setUp();
  const extend = (x: number) => (debug.trail('ball', [x, 0, -2], { length: 3 }), paint());
  for (const x of [-1, 0, 0.5, 0.5]) extend(x);
  expect(extend(1)[0]!.slice(0, 2)).toEqual(['ribbon', near([200, 150, 225, 150, 250, 150])]);
  expect(paint()).toEqual([]);
  expect(extend(0)).toEqual([]);
});

test('nothing piles up while closed, or without frames', () => {
  const { debug, shell, hooks, paint } = setUp();
  debug.line([0, 0, -2], [1, 0, -2], { seconds: 99 });
  shell.isOpen = false;
  hooks.closed();
  debug.line([0, 0, -2], [1, 0, -2]);
  shell.isOpen = true;
  expect(paint()).toEqual([]);
  for (let i = 0; i < MAX_SHAPES + 10; i++) debug.line([0, 0, -2], [1, 0, -2]);
  expect(paint()).toHaveLength(MAX_SHAPES);
});

test('a call with a missing vector is reported, and the game and its other shapes go on', () => {
  const { debug, shell, paint } = setUp();
  debug.arrow([0, 0, -2], undefined as never);
  debug.line([0, 0, -2], [1, 0, -2]);
  expect(shell.errors).toEqual([expect.stringMatching(/^debug.arrow\(\): it needs a Vector3.*undefined/)]);
  expect(paint()).toHaveLength(1);
});
