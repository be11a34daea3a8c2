import { fade, type Rgba } from '../paint/color.js';
import { clamp, contains, type Point } from '../paint/rect.js';
import type { InspectedItem, Surface } from '../ui/surface.js';
import type { Projection } from './projection.js';
import type { HandleSlider } from './slider.js';

const PICK_RADIUS_PX = { mouse: 8, pen: 10, touch: 18 };
/** A handle that has faded further than this takes no input. */
const MIN_PICKABLE_OPACITY = 0.25;

/**
 * The handles of one view. Each frame calls `begin`, then `use` for every handle that is there, then `end`.
 * A press is tested against the last frame's shapes, which are what the user saw.
 */
export class HandleSet {
  /** The handle that is being dragged, from the press to the frame that ends the drag. */
  active: HandleSlider | undefined;
  hovered: HandleSlider | undefined;
  /** A few words to show by the pointer in this frame, such as the distance moved. */
  readout = '';
  /** Whether the pointer has left the place of the press. A press that has not is a click. */
  hasMoved = false;
  private readonly sliders: HandleSlider[] = [];
  private count = 0;
  private pickRadiusPx = PICK_RADIUS_PX.mouse;
  private readonly solvedAt: Point = { x: 0, y: 0 };

  constructor(readonly view: Projection) {}

  /** Takes this frame's input. While `isInteractive` is false, nothing can be hovered or pressed. */
  begin({ pointer }: Surface, isInteractive = true): void {
    this.readout = '';
    this.pickRadiusPx = PICK_RADIUS_PX[pointer.type];
    if (this.active?.phase === 'committed' || this.active?.phase === 'cancelled') this.cancelDrag();
    const { active } = this;
    if (active) {
      const isLost = pointer.cancelled || pointer.pressed || pointer.button !== 0 || !isInteractive || !active.enabled;
      active.phase = isLost ? 'cancelled' : pointer.released ? 'committed' : 'changed';
      if (isLost) active.resetDrag();
      // Solve only when the pointer moves. Otherwise a camera that follows the dragged object would push it on and on.
      else if (pointer.dragged && (pointer.x !== this.solvedAt.x || pointer.y !== this.solvedAt.y)) {
        this.hasMoved = true;
        active.drag(this.view, (this.solvedAt.x = pointer.x), (this.solvedAt.y = pointer.y));
      }
    } else {
      const isPress = pointer.pressed && pointer.button === 0;
      const x = isPress ? pointer.pressX : pointer.x;
      const y = isPress ? pointer.pressY : pointer.y;
      const isFree = isInteractive && pointer.hovered && !pointer.alt && (isPress || pointer.button < 0);
      this.hover(isFree ? this.pick(x, y) : undefined);
      if (isPress && this.hovered) this.grab(this.hovered, x, y);
    }
    this.count = 0;
  }

  /** Shows a handle in this frame. True while it is dragged, including the frame that commits or cancels. */
  use(slider: HandleSlider): boolean {
    this.sliders[this.count++] = slider;
    return slider === this.active;
  }

  /** Paints the handles where they are now, after the drag has moved them. */
  end(surface: Surface): void {
    if (this.sliders.length !== this.count) this.sliders.length = this.count;
    if (this.active && !this.sliders.includes(this.active)) this.cancelDrag();
    const { active, view } = this;
    for (let index = 0; index < this.count; index++) {
      const slider = this.sliders[index]!;
      slider.layOut(view);
      if (slider.screenShape.isEmpty) continue;
      const isMuted = !slider.enabled || (active !== undefined && slider !== active);
      slider.paint(surface.painter, view, fade(colorOf(slider, surface), isMuted ? 0.25 : 1));
    }
    if (active || this.hovered) surface.setCursor(active ? 'grabbing' : 'grab');
    if (this.readout) paintReadout(surface, this.readout);
    if (this.count > 0) surface.describe(this.describe);
  }

  /** Ends any drag without a last frame. */
  cancelDrag(): void {
    if (!this.active) return;
    this.active.resetDrag();
    this.active.state = 'inactive';
    this.active.phase = 'idle';
    this.active = this.hovered = undefined;
  }

  private hover(slider: HandleSlider | undefined): void {
    if (this.hovered) this.hovered.state = 'inactive';
    if (slider) slider.state = 'hover';
    this.hovered = slider;
  }

  private grab(slider: HandleSlider, x: number, y: number): void {
    this.active = slider;
    this.hasMoved = false;
    this.solvedAt.x = x;
    this.solvedAt.y = y;
    slider.state = 'active';
    slider.phase = 'began';
    slider.startPosition.copy(slider.position);
    slider.grab(this.view, x, y);
  }

  private pick(x: number, y: number): HandleSlider | undefined {
    if (!contains(this.view.viewport, x, y)) return undefined;
    let best: HandleSlider | undefined;
    let nearest = this.pickRadiusPx;
    for (let index = 0; index < this.sliders.length; index++) {
      const slider = this.sliders[index]!;
      if (!slider.enabled || !isVisible(slider)) continue;
      const distance = slider.screenShape.distanceTo(x, y) + slider.pickBiasPx;
      if (distance > nearest) continue;
      best = slider;
      nearest = distance;
    }
    return best;
  }

  private readonly describe = (): InspectedItem[] =>
    this.sliders.filter(isVisible).flatMap((slider) => {
      const { screenShape, label, state, enabled } = slider;
      const rect = screenShape.bounds();
      const { x, y, width, height } = rect;
      const inside = [0.35, 0.65].flatMap((u) => [0.35, 0.65].map((v) => ({ x: x + width * u, y: y + height * v })));
      const point = enabled
        ? [screenShape.grip, ...inside, ...screenShape.vertices()].find((at) => this.pick(at.x, at.y) === slider)
        : screenShape.grip;
      if (!point) return [];
      return { role: 'handle', label, value: state, rect, point: { ...point }, ...(!enabled && { disabled: true }) };
    });
}

function isVisible({ screenShape }: HandleSlider): boolean {
  return !screenShape.isEmpty && screenShape.opacity >= MIN_PICKABLE_OPACITY;
}

function colorOf({ state, color }: HandleSlider, surface: Surface): Rgba {
  if (state !== 'inactive') return surface.color('--handle-hover');
  return typeof color === 'string' ? surface.color(color) : ((color << 8) | 0xff) >>> 0;
}

function paintReadout(surface: Surface, text: string): void {
  const { painter, pointer } = surface;
  const width = Math.ceil(painter.measure(text)) + 16;
  const x = Math.round(clamp(pointer.x + 18, 4, surface.width - width - 4));
  const y = Math.round(clamp(pointer.y + 18, 4, surface.height - 28));
  painter.rect(x, y, width, 24, surface.color('--panel'), 6);
  painter.text(text, x + 8, y + 12, surface.color('--text'));
  const item = { role: 'status', label: 'Readout', value: text, rect: { x, y, width, height: 24 }, point: { x, y } };
  surface.describe(() => [item]);
}
