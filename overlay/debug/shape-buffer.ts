import type { Vector3 } from 'three';
import { trail, type DebugShape, type Pen } from './shapes.js';

/** The most shapes that are kept, so that they do not pile up while no frame is drawn, as in a hidden tab. */
export const MAX_SHAPES = 20_000;

/** The shapes of one frame, and the trails that were extended in it. */
class FrameShapes {
  readonly shapes: DebugShape[] = [];
  readonly trails = new Map<unknown, Pen>();

  get size(): number {
    return this.shapes.length + this.trails.size;
  }
}

/**
 * Keeps debug shapes for as long as they show. The game's shapes stay until its next frame, and so through a pause.
 * Panels keep running in a pause, so their shapes stay only until the overlay's next frame.
 */
export class ShapeBuffer {
  /** Set while the overlay's own frame runs. */
  isInPanels = false;
  private fromGame = new FrameShapes();
  private fromPanels = new FrameShapes();
  private shown = new FrameShapes();
  private timed: { shape: DebugShape; secondsLeft: number }[] = [];
  private readonly paths = new Map<unknown, Vector3[]>();

  /** True when there is nothing to paint or to forget, so that a game that draws nothing pays nothing. */
  get isEmpty(): boolean {
    return this.fromGame.size + this.fromPanels.size + this.shown.size + this.timed.length + this.paths.size === 0;
  }

  add(shape: DebugShape, seconds = 0): void {
    if (seconds > 0) {
      if (this.timed.length < MAX_SHAPES) this.timed.push({ shape, secondsLeft: seconds });
    } else if (this.current.size < MAX_SHAPES) this.current.shapes.push(shape);
  }

  extendTrail(key: unknown, position: Vector3, length: number, pen: Pen): void {
    if (this.current.size >= MAX_SHAPES || !Number.isFinite(position.lengthSq())) return;
    this.current.trails.set(key, pen);
    const path = this.paths.get(key) ?? [];
    this.paths.set(key, path);
    if (!path.at(-1)?.equals(position)) path.push(position);
    if (path.length > length) path.splice(0, path.length - length);
  }

  /** Returns the shapes to paint now. Once the game has advanced, its earlier shapes go even if it drew no new ones. */
  take(hasGameAdvanced: boolean, gameSeconds: number): DebugShape[] {
    if (hasGameAdvanced || this.fromGame.size > 0) [this.shown, this.fromGame] = [this.fromGame, new FrameShapes()];
    const { shown, fromPanels } = this;
    this.fromPanels = new FrameShapes();

    const shapes = shown.shapes.concat(fromPanels.shapes);
    for (const [key, path] of this.paths) {
      const pen = shown.trails.get(key) ?? fromPanels.trails.get(key);
      if (pen) shapes.push(trail(path, pen));
      else this.paths.delete(key);
    }
    for (const entry of this.timed) shapes.push(entry.shape);
    this.timed = this.timed.filter((entry) => (entry.secondsLeft -= gameSeconds) > 0);
    return shapes;
  }

  clear(): void {
    [this.fromGame, this.fromPanels, this.shown] = [new FrameShapes(), new FrameShapes(), new FrameShapes()];
    this.timed = [];
    this.paths.clear();
  }

  private get current(): FrameShapes {
    return this.isInPanels ? this.fromPanels : this.fromGame;
  }
}
