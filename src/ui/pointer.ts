import { STATES } from '../style/selector.js';
import type { Box } from './box.js';
import { pressTarget, type Layers } from './layers.js';
import { canScrollAncestor, scrollAncestor, Thumb } from './scrolling.js';

/** The modifier keys. `mod` is Ctrl or Cmd. */
export interface Modifiers {
  readonly shift: boolean;
  readonly mod: boolean;
  readonly alt: boolean;
}

/** A pointer event as data, in CSS pixels of the overlay. */
export interface PointerInput extends Modifiers {
  readonly x: number;
  readonly y: number;
  readonly type: 'mouse' | 'touch' | 'pen';
}

const DRAG_PX = { mouse: 4, pen: 6, touch: 8 } as const;
const DOUBLE_CLICK_MS = 400;
const LONG_PRESS_SECONDS = 0.55;

/** Where the pointer is, and which box owns its gesture. The flags of a press or a release hold for one frame. */
export class Pointer implements PointerInput {
  x = -1;
  y = -1;
  type: PointerInput['type'] = 'mouse';
  shift = false;
  mod = false;
  alt = false;
  /** False while it is off the game's canvas, locked, or lifted from a touch screen. */
  isPresent = false;
  deltaX = 0;
  deltaY = 0;
  /** Wheel pixels over the game's view. */
  wheel = 0;

  button = -1;
  pressed = false;
  released = false;
  cancelled = false;
  dragged = false;
  pressX = 0;
  pressY = 0;
  clicks = 0;

  /** The frontmost box under it. */
  over: Box | undefined = undefined;
  /** The frontmost box under the press. */
  pressedOn: Box | undefined = undefined;
  /** The box that owns the gesture of the main button. */
  active: Box | undefined = undefined;
  /** The gesture belongs to the game's view. */
  isOnView = false;
  /** A context menu was asked for on this box in this frame. */
  contextMenuTarget: Box | undefined = undefined;
  /** How long it has been over the same box with no press. */
  hoverSeconds = 0;

  private hovered: Box | undefined = undefined;
  /** The boxes that have `:hover`. They are listed because their parents may change before it is taken off. */
  private readonly hoverPath: Box[] = [];
  private thumb: Thumb | undefined = undefined;
  private isPanning = false;
  private isCancelPending = false;
  private heldSeconds = 0;
  private pressedAtMs = -Infinity;

  constructor(private readonly layers: Layers) {}

  get down(): boolean {
    return this.button >= 0 && !this.released && !this.cancelled;
  }

  move({ x, y, type, shift, mod, alt }: PointerInput): void {
    if (this.isPresent) {
      this.deltaX += x - this.x;
      this.deltaY += y - this.y;
    }
    this.x = x;
    this.y = y;
    this.type = type;
    this.shift = shift;
    this.mod = mod;
    this.alt = alt;
    this.isPresent = true;
    if (!this.down || this.dragged || Math.hypot(x - this.pressX, y - this.pressY) < DRAG_PX[type]) return;

    this.dragged = true;
    const isVertical = Math.abs(y - this.pressY) > Math.abs(x - this.pressX);
    const isFree = !this.active || (isVertical && !this.active.capturesTouch);
    this.isPanning = type !== 'mouse' && !this.thumb && isFree && canScrollAncestor(this.pressedOn);
    if (this.isPanning) this.cancelled = true;
  }

  /** `isConsumed` is true for a press that closed a popup, which neither a widget nor the view should get. */
  press(button: number, timeMs: number, isConsumed: boolean): void {
    const isNear = Math.hypot(this.x - this.pressX, this.y - this.pressY) < DRAG_PX[this.type] * 2;
    this.clicks = button === 0 && isNear && this.clicks === 1 && timeMs - this.pressedAtMs < DOUBLE_CLICK_MS ? 2 : 1;
    this.pressedAtMs = button === 0 ? timeMs : -Infinity;
    this.button = button;
    this.pressed = true;
    this.dragged = false;
    this.pressX = this.x;
    this.pressY = this.y;
    this.deltaX = this.deltaY = this.heldSeconds = 0;
    this.hoverSeconds = -Infinity;

    const box = isConsumed ? undefined : this.layers.boxAt(this.x, this.y);
    this.pressedOn = box;
    this.isOnView = !box && !isConsumed;
    this.thumb = box && button === 0 ? Thumb.take(box, this.x, this.y) : undefined;
    this.active = button === 0 && !this.thumb ? pressTarget(box) : undefined;
    this.active?.setStates(STATES.active, true);
  }

  release(): void {
    this.isPanning = false;
    if (this.button < 0 || this.cancelled) return;
    this.released = true;
    if (this.button === 2 && !this.dragged) this.contextMenuTarget = this.pressedOn;
  }

  cancel(): void {
    this.isPanning = false;
    if (this.button >= 0) this.cancelled = true;
  }

  /** Cancels a gesture in the next frame, in which every widget can see that. */
  cancelSoon(): void {
    this.isCancelPending = this.down;
  }

  /** Whether the box's gesture ended in this frame with a release over it. */
  clicked(box: Box): boolean {
    return this.active === box && this.released && this.over?.isWithin(box) === true;
  }

  beginFrame(seconds: number): void {
    if (this.isCancelPending) {
      this.isCancelPending = this.released = false;
      this.cancel();
    }
    const over = this.isPresent ? this.layers.boxAt(this.x, this.y) : undefined;
    this.hoverSeconds = over === this.over || this.down ? this.hoverSeconds + seconds : 0;
    this.over = over;
    this.thumb?.follow(this.x, this.y);
    if (this.isPanning) scrollAncestor(this.pressedOn, -this.deltaX, -this.deltaY);
    if (this.down && this.type !== 'mouse' && !this.dragged && this.pressedOn && this.heldSeconds >= 0) {
      this.heldSeconds += seconds;
      if (this.heldSeconds > LONG_PRESS_SECONDS) {
        this.contextMenuTarget = this.pressedOn;
        this.heldSeconds = -1;
      }
    }
    this.setHover(this.down ? (this.active ?? this.pressedOn) : over);
  }

  endFrame(): void {
    if (this.released || this.cancelled) {
      this.active?.setStates(STATES.active, false);
      if (!this.isPanning) this.pressedOn = undefined;
      if (this.type === 'touch' && !this.isPanning) this.isPresent = false;
      this.active = this.thumb = undefined;
      this.isOnView = this.dragged = false;
      this.button = -1;
    }
    this.pressed = this.released = this.cancelled = false;
    this.deltaX = this.deltaY = this.wheel = 0;
    this.contextMenuTarget = undefined;
  }

  /** Moves `:hover` to a box and its ancestors. */
  private setHover(target: Box | undefined): void {
    if (target === this.hovered) return;
    for (const box of this.hoverPath.splice(0)) box.setStates(STATES.hover, false);
    for (let box = target; box; box = box.parent) {
      box.setStates(STATES.hover, !box.isDisabled);
      this.hoverPath.push(box);
    }
    this.hovered = target;
  }
}
