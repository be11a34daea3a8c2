import type { PointerInput } from '../../src/ui/pointer.js';
import type { Gui } from '../../src/gui/gui.js';

/** Each pixel of wheel movement zooms the camera by e to this power. */
export const ZOOM_PER_WHEEL_PX = 0.0015;
const [MIDDLE, SECONDARY] = [1, 2];

/** Turns several fingers on the view into the mouse's gestures for the camera: two pan and pinch, three look around. */
export class TouchGestures {
  private readonly down = new Map<number, PointerInput>();
  /** Once several fingers have the view, they keep it until the last is lifted. */
  private isActive = false;
  private spreadPx = 0;

  constructor(private readonly gui: Pick<Gui, 'cx' | 'events'>) {}

  /** Returns whether the event was part of a gesture, as `move` and `release` do. */
  press(id: number, input: PointerInput, timeMs: number, isFirst: boolean): boolean {
    if (isFirst) this.down.clear();
    if (input.type !== 'touch') return false;
    this.isActive = this.down.size > 0 && (this.isActive || this.gui.cx.pointer.isOnView);
    this.down.set(id, input);
    if (this.isActive) this.gui.events.press(this.middle(), this.down.size > 2 ? SECONDARY : MIDDLE, timeMs);
    return this.isActive;
  }

  move(id: number, input: PointerInput): boolean {
    if (!this.down.has(id)) return false;
    this.down.set(id, input);
    if (!this.isActive || !this.gui.cx.pointer.down) return this.isActive;
    const [before, middle] = [this.spreadPx, this.middle()];
    // A pinch is sent as the wheel movement that scales the picture by as much as the fingers have spread.
    const zoom = this.down.size === 2 ? Math.log(before / this.spreadPx) / ZOOM_PER_WHEEL_PX : 0;
    this.gui.events.wheel(middle, 0, zoom);
    return true;
  }

  release(id: number): boolean {
    if (!this.down.delete(id) || !this.isActive) return false;
    this.gui.events.cancelGesture();
    return true;
  }

  private middle(): PointerInput {
    const [a, b] = [...this.down.values()] as [PointerInput, PointerInput];
    this.spreadPx = Math.max(1, Math.hypot(a.x - b.x, a.y - b.y));
    return { ...a, x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 };
  }
}
