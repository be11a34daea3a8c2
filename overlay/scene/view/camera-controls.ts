import { clamp, contains, type Rect } from '../../../src/paint/rect.js';
import type { Surface, SurfacePointer } from '../../../src/ui/surface.js';
import { ZOOM_PER_WHEEL_PX } from '../../input/touch-gestures.js';
import { isOrthographic } from './camera-copy.js';
import type { CameraRig } from './camera-rig.js';

const RAD_PER_PX = 0.005;
const ZOOM_PER_DRAG_PX = 0.005;
const SHIFT_FACTOR = 4;
/** Wheel events closer together than this zoom towards the same surface. */
const WHEEL_BURST_SECONDS = 0.4;

type Gesture = 'fly' | 'pan' | 'orbit' | 'zoom';

/** What the controls need of the view. */
export interface ControlledView {
  readonly viewport: Rect;
  /** Returns the rig, for moving it. It takes over from the game's camera at the first call. */
  moveRig(): CameraRig;
  depthAt(x: number, y: number): number | undefined;
}

/** Turns the pointer and the keys into movements of the editor's camera. */
export class CameraControls {
  private gesture: Gesture | undefined;
  private panDepth: number | undefined;
  private flySpeed = 1;
  private secondsSinceWheel = Infinity;

  constructor(private readonly view: ControlledView) {}

  get isActive(): boolean {
    return this.gesture !== undefined;
  }

  stop(): void {
    this.gesture = undefined;
  }

  update(surface: Surface): void {
    const { pointer } = surface;
    const inside = (pointer.pressed || pointer.wheel !== 0) && contains(this.view.viewport, pointer.x, pointer.y);
    if (pointer.pressed) {
      this.gesture = inside ? gestureOf(pointer) : undefined;
      if (this.gesture === 'pan') this.panDepth = this.view.depthAt(...this.toClip(pointer));
    } else if (pointer.button < 0 || pointer.cancelled) this.stop();
    else if (this.gesture) this.drag(this.gesture, pointer);

    this.secondsSinceWheel += surface.deltaSeconds;
    if (this.gesture === 'fly') this.fly(surface);
    else if (pointer.wheel !== 0 && pointer.hovered && inside) this.zoomToPointer(pointer);

    if (pointer.released) this.stop();
    if (this.gesture) surface.setCursor(this.gesture === 'fly' ? 'crosshair' : 'grabbing');
  }

  private drag(gesture: Gesture, { deltaX, deltaY }: SurfacePointer): void {
    if (deltaX === 0 && deltaY === 0) return;
    const rig = this.view.moveRig();
    const { width, height } = this.view.viewport;
    if (gesture === 'pan') rig.pan((2 * deltaX) / width, (-2 * deltaY) / height, this.panDepth);
    else if (gesture === 'zoom') rig.zoomBy(Math.exp((deltaX - deltaY) * ZOOM_PER_DRAG_PX));
    else if (gesture === 'orbit' || isOrthographic(rig.gameCamera))
      rig.orbit(deltaX * RAD_PER_PX, -deltaY * RAD_PER_PX);
    else rig.look(deltaX * RAD_PER_PX, -deltaY * RAD_PER_PX);
  }

  private fly(surface: Surface): void {
    const { wheel, shift } = surface.pointer;
    this.flySpeed = clamp(this.flySpeed * Math.exp(-wheel * ZOOM_PER_WHEEL_PX), 0.01, 100);
    const axis = (plus: string, minus: string): number => +surface.isKeyDown(plus) - +surface.isKeyDown(minus);
    const [right, up, forward] = [axis('KeyD', 'KeyA'), axis('KeyE', 'KeyQ'), axis('KeyW', 'KeyS')];
    const length = Math.hypot(right, up, forward);
    if (length === 0) return;
    const stride = (Math.min(surface.deltaSeconds, 0.1) * this.flySpeed * (shift ? SHIFT_FACTOR : 1)) / length;
    this.view.moveRig().fly(right * stride, up * stride, forward * stride);
  }

  private zoomToPointer(pointer: SurfacePointer): void {
    const [x, y] = this.toClip(pointer);
    const rig = this.view.moveRig();
    if (this.secondsSinceWheel > WHEEL_BURST_SECONDS) rig.distance = this.view.depthAt(x, y) ?? rig.distance;
    this.secondsSinceWheel = 0;
    rig.zoomBy(Math.exp(-clamp(pointer.wheel, -600, 600) * ZOOM_PER_WHEEL_PX), x, y);
  }

  private toClip(pointer: SurfacePointer): [number, number] {
    const { x, y, width, height } = this.view.viewport;
    return [(2 * (pointer.x - x)) / width - 1, 1 - (2 * (pointer.y - y)) / height];
  }
}

function gestureOf({ button, alt, shift }: SurfacePointer): Gesture | undefined {
  if (button === 1) return 'pan';
  if (button === 2) return alt ? 'zoom' : 'fly';
  if (alt) return shift ? 'pan' : 'orbit';
  return undefined;
}
