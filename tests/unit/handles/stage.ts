// A surface with no window: the pointer is driven by hand, and what is painted is only checked to be finite.
import fc from 'fast-check';
import { Euler, OrthographicCamera, PerspectiveCamera, Vector3, type Camera } from 'three';
import type { Painter } from '../../../src/paint/painter.js';
import type { Point, Rect } from '../../../src/paint/rect.js';
import type { InspectedItem, Surface } from '../../../src/ui/surface.js';

export const VIEWPORT: Rect = { x: 0, y: 0, width: 800, height: 600 };

function check(...parts: unknown[]) {
  const numbers = parts.flatMap((part) => (typeof part === 'object' ? Array.from(part as number[]) : [part]));
  if (numbers.some((part) => typeof part === 'number' && !Number.isFinite(part))) throw new Error('Painted a NaN');
}

const SHAPES = ['rect', 'strokeRect', 'circle', 'line', 'polyline', 'polygon', 'text', 'icon'];
const painter = { measure: () => 10, ...Object.fromEntries(SHAPES.map((name) => [name, check])) } as unknown as Painter;

export class Stage {
  readonly pointer = {
    x: -1,
    y: -1,
    deltaX: 0,
    deltaY: 0,
    pressX: 0,
    pressY: 0,
    button: -1,
    clicks: 1,
    wheel: 0,
    hovered: true,
    pressed: false,
    released: false,
    cancelled: false,
    dragged: false,
    shift: false,
    mod: false,
    alt: false,
    type: 'mouse' as const,
  };
  /** Where panels would be. */
  readonly windows: Rect[] = [];
  private describers: (() => InspectedItem[])[] = [];
  private readonly surface: Surface = {
    width: 800,
    height: 600,
    deltaSeconds: 1 / 60,
    pointer: this.pointer,
    painter,
    isKeyDown: () => false,
    color: () => 0xffffffff,
    isCovered: ({ x, y }, margin) =>
      this.windows.some((w) => Math.max(w.x - x, x - w.x - w.width, w.y - y, y - w.y - w.height) < margin),
    setCursor() {},
    describe: (list) => this.describers.push(list),
  };

  constructor(private readonly draw: (surface: Surface) => void) {}

  frame(count = 1) {
    while (count-- > 0) {
      this.describers = [];
      this.draw(this.surface);
      if (this.pointer.released || this.pointer.cancelled) Object.assign(this.pointer, { button: -1, dragged: false });
      Object.assign(this.pointer, { pressed: false, released: false, cancelled: false });
    }
  }

  inspect() {
    return this.describers.flatMap((list) => list());
  }

  /** A handle or marker as it shows after one more frame, if it does. */
  find(label: string) {
    this.frame();
    return this.inspect().find((item) => item.label === label);
  }

  grip(label: string) {
    const item = this.find(label);
    if (!item)
      throw new Error(
        `No ${label} among: ${this.inspect()
          .map((each) => each.label)
          .join(', ')}`,
      );
    return item.point;
  }

  move({ x, y }: Point) {
    Object.assign(this.pointer, { x, y, dragged: this.pointer.button === 0 });
    this.frame();
  }

  press({ x, y }: Point, clicks = 1) {
    Object.assign(this.pointer, { x, y, pressX: x, pressY: y, button: 0, pressed: true, clicks });
    this.frame();
  }

  release() {
    this.pointer.released = true;
    this.frame(2);
  }

  cancel() {
    this.pointer.cancelled = true;
    this.frame(2);
  }

  click(at: Point, clicks = 1) {
    this.press(at, clicks);
    this.release();
  }

  drag(from: Point, ...through: Point[]) {
    this.press(from);
    for (const point of through) this.move(point);
    this.release();
  }
}

/** Where three itself puts a world point, as a check on the handles' own projection. */
export function pixelOf(camera: Camera, point: Vector3, { x, y, width, height } = VIEWPORT): Point {
  const clip = point.clone().project(camera);
  return { x: x + ((clip.x + 1) / 2) * width, y: y + ((1 - clip.y) / 2) * height };
}

export function gap(a: Point, b: Point) {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

export function looking<Kind extends Camera>(camera: Kind, from: number[], at = [0, 0, 0]) {
  camera.position.fromArray(from);
  camera.lookAt(new Vector3().fromArray(at));
  camera.updateMatrixWorld();
  return camera;
}

export function perspective(from = [5, 6, 10], at?: number[], fov = 50, far = 1000) {
  return looking(new PerspectiveCamera(fov, 4 / 3, 0.1, far), from, at);
}

export function orthographic(from = [5, 6, 10], at?: number[], zoom = 1) {
  const camera = Object.assign(new OrthographicCamera(-8, 8, 6, -6, -1000, 1000), { zoom });
  camera.updateProjectionMatrix();
  return looking(camera, from, at);
}

/** Evenly spread numbers; fast-check's doubles crowd around zero. */
export const between = (min: number, max: number) =>
  fc.integer({ min: 0, max: 10_000 }).map((step) => min + ((max - min) * step) / 10_000);
export const triple = (min: number, max: number) => fc.tuple(between(min, max), between(min, max), between(min, max));

/** Any camera that has the origin in view: either projection, either clip range, any roll, off centre or not. */
export const anyCamera = fc
  .record({
    angles: triple(-Math.PI, Math.PI),
    distance: between(5, 200),
    lens: between(20, 100),
    isOrthographic: fc.boolean(),
    isWebGpu: fc.boolean(),
    isReversed: fc.boolean(),
    shift: between(-100, 100),
  })
  .map(({ angles, distance, lens, isOrthographic, isWebGpu, isReversed, shift }) => {
    const camera = isOrthographic
      ? orthographic(undefined, undefined, lens / 40)
      : perspective(undefined, undefined, lens);
    Object.assign(camera, { coordinateSystem: isWebGpu ? 2001 : 2000, _reversedDepth: isReversed });
    camera.setViewOffset(800, 600, shift, -shift / 2, 800, 600);
    camera.rotation.copy(new Euler(...angles));
    camera.position.set(0, 0, distance).applyEuler(camera.rotation);
    camera.updateMatrixWorld();
    return camera;
  });
