import type { Camera, Object3D, Sphere, Vector3 } from 'three';
import type { Rect } from '../../src/paint/rect.js';
import type { Simulation } from './simulation.js';

/** What Scrim needs of a `WebGLRenderer` or a `WebGPURenderer`. */
export interface GameRenderer {
  readonly domElement: HTMLCanvasElement;
  render(scene: Object3D, camera: Camera): unknown;
}

/** The game's picture, as the user sees it now. */
export interface GameView {
  readonly renderer: GameRenderer;
  readonly scene: Object3D;
  /** The camera that the game gave. */
  readonly gameCamera: Camera;
  /** The camera that the picture is seen through, matrices up to date: the game's, or the editor's once it has moved. */
  readonly camera: Camera;
  /** The part of the canvas that the picture fills, in the overlay's pixels. */
  readonly viewport: Rect;
  /** The world's up axis, a unit vector along +Y, +Z, +X or -Y. It is shared, so copy it before changing it. */
  readonly up: Readonly<Vector3>;
  /** True while the user flies or orbits, when W, E and R steer and do not switch tools. */
  readonly isSteering: boolean;
  /** How many times the game itself has drawn this picture. */
  readonly gameFrames: number;
  /** The game's physics. Whatever moves an object tells it first. */
  simulation?: Simulation;
  /** Brings a volume into view with the editor's camera, and orbits about it from then on. */
  frame(volume: Sphere): void;
  /** Says that the scene changed, so that a game that is paused or renders on demand shows it. */
  invalidate(): void;
}
