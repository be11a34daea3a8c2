import type { Rgba } from '../paint/color.js';
import type { Painter } from '../paint/painter.js';
import type { Point, Rect } from '../paint/rect.js';

/** One thing on screen, as screen readers and tests see it. */
export interface InspectedItem {
  /** An ARIA role, or `'handle'`. */
  role: string;
  /** Its name, as a screen reader would say it. */
  label: string;
  /** What it shows, if it holds a value. */
  value: string | number | boolean | undefined;
  /** Its bounds. */
  rect: Rect;
  /** Where a press lands on the thing. */
  point: Point;
  /** Present, and true, while the thing takes no input. */
  disabled?: boolean;
  /** Present, and true, while the thing has the keyboard. */
  focused?: boolean;
}

/** A CSS cursor name. */
export type Cursor = string;

/** The pointer, as far as it concerns the game's view: a gesture that began on a window never shows here. */
export interface SurfacePointer {
  readonly x: number;
  readonly y: number;
  /** Movement since the last frame. */
  readonly deltaX: number;
  readonly deltaY: number;
  readonly type: 'mouse' | 'touch' | 'pen';
  /** Over the view with no window in between, or dragging from it. */
  readonly hovered: boolean;
  /** The button of the gesture (0 main, 1 middle, 2 secondary) from its `pressed` frame to its last; else -1. */
  readonly button: number;
  /** The gesture began in this frame. A press and its release never share a frame. */
  readonly pressed: boolean;
  /** The gesture ended in this frame by a release, wherever that was. */
  readonly released: boolean;
  /** The gesture ended in this frame by Escape, by the overlay closing, or because the browser took the pointer. */
  readonly cancelled: boolean;
  /** The pointer has gone more than a few pixels since the press. */
  readonly dragged: boolean;
  readonly pressX: number;
  readonly pressY: number;
  /** 1 for a single press, 2 for the second of a double click. */
  readonly clicks: number;
  /** Wheel pixels since the last frame; positive is down. */
  readonly wheel: number;
  readonly shift: boolean;
  /** Ctrl or Cmd. */
  readonly mod: boolean;
  readonly alt: boolean;
}

/** The game's view under all windows, where handles and markers are drawn. Its units are CSS pixels of the overlay. */
export interface Surface {
  readonly width: number;
  readonly height: number;
  /** Real seconds since the last frame; 0 in the extra frames that a press or a key causes. */
  readonly deltaSeconds: number;
  readonly pointer: SurfacePointer;
  readonly painter: Painter;
  /** Whether a key, by its `code`, is held and went to the overlay but not to a widget. */
  isKeyDown(code: string): boolean;
  /** A colour variable of the style sheets, such as `'--axis-x'`. */
  color(variable: string): Rgba;
  /** Whether a window or a bar lay over a point in the last frame, or within `margin` of it. */
  isCovered(point: Point, margin: number): boolean;
  setCursor(cursor: Cursor): void;
  /** Adds to this frame's `overlay.inspect()`. `list` is called only if somebody asks. */
  describe(list: () => InspectedItem[]): void;
}
