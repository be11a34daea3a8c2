import type { PointerInput } from '../../src/ui/pointer.js';
import type { Gui } from '../../src/gui/gui.js';
import { ZOOM_PER_WHEEL_PX } from '../scene/view/steering.js';

const [MIDDLE, SECONDARY] = [1, 2];

/** Turns several fingers on the view into the mouse's gestures for the camera: two pan and pinch, three look around. */
export class Fingers {
  private readonly down = new Map<number, PointerInput>();
  /** Once several fingers have the view, they keep it until the last is lifted. */
  private isTaken = false;
  private spreadPx = 0;

  constructor(private readonly gui: Pick<Gui, 'cx' | 'events'>) {}

  /** Each of these says whether it used the event. */
  press(id: number, input: PointerInput, timeMs: number, isFirst: boolean): boolean {
    if (isFirst) this.down.clear();
    if (input.type !== 'touch') return false;
    this.isTaken = this.down.size > 0 && (this.isTaken || this.gui.cx.pointer.isOnView);
    this.down.set(id, input);
    if (this.isTaken) this.gui.events.press(this.middle(), this.down.size > 2 ? SECONDARY : MIDDLE, timeMs);
    return this.isTaken;
  }

  move(id: number, input: PointerInput): boolean {
    if (!this.down.has(id)) return false;
    this.down.set(id, input);
    if (!this.isTaken || !this.gui.cx.pointer.down) return this.isTaken;
    const [before, middle] = [this.spreadPx, this.middle()];
    // So much wheel makes the picture grow just as the fingers spread.
    const zoom = this.down.size === 2 ? Math.log(before / this.spreadPx) / ZOOM_PER_WHEEL_PX : 0;
    this.gui.events.wheel(middle, 0, zoom);
    return true;
  }

  release(id: number): boolean {
    if (!this.down.delete(id) || !this.isTaken) return false;
    this.gui.events.cancelGesture();
    return true;
  }

  private middle(): PointerInput {
    const [a, b] = [...this.down.values()] as [PointerInput, PointerInput];
    this.spreadPx = Math.max(1, Math.hypot(a.x - b.x, a.y - b.y));
    return { ...a, x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 };
  }
}
