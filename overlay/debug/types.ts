import type { ColorRepresentation } from 'three';

/** A place or a size in the world: a `Vector3`, any `{ x, y, z }`, or `[x, y, z]`. It is copied at the call. */
export type DebugVector =
  { readonly x: number; readonly y: number; readonly z: number } | readonly [number, number, number];

/** How a debug shape looks. */
export interface DebugStyle {
  /** As three takes it: `0xff8800`, `'orange'` or a `Color`. */
  color?: ColorRepresentation;
  /** From 0 to 1. */
  opacity?: number;
  /** The width of its lines in CSS pixels. */
  width?: number;
  /** Keeps it for this much game time, for something that happens once. By default it lasts one frame. */
  seconds?: number;
}

/** How a debug box looks. */
export interface DebugBoxStyle extends DebugStyle {
  /** Turns the box about its centre. */
  quaternion?: { readonly x: number; readonly y: number; readonly z: number; readonly w: number };
}

/** How a motion trail looks. */
export interface DebugTrailStyle extends Omit<DebugStyle, 'seconds'> {
  /** How many positions it remembers. The default is 120. */
  length?: number;
}

/** Draws over the game, in world space, while the overlay is open. Call it in every frame that should show a shape. */
export interface DebugDraw {
  /** False while the overlay is closed, when calls do nothing: a way to skip work that only feeds them. */
  readonly enabled: boolean;
  /** A straight line between two points. */
  line(from: DebugVector, to: DebugVector, style?: DebugStyle): void;
  /** An arrow from `origin` to `origin + vector`. */
  arrow(origin: DebugVector, vector: DebugVector, style?: DebugStyle): void;
  /** A wire box of the given full size. */
  box(center: DebugVector, size: DebugVector, style?: DebugBoxStyle): void;
  /** A wire sphere. */
  sphere(center: DebugVector, radius: number, style?: DebugStyle): void;
  /** Text at a point, at the same size at any distance. */
  label(position: DebugVector, text: string, style?: DebugStyle): void;
  /** Extends the trail that `key` names, which may be any object or string. It ends when the calls do. */
  trail(key: unknown, position: DebugVector, style?: DebugTrailStyle): void;
}
