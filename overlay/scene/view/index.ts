import type { Camera, Object3D, Sphere, Vector3 } from 'three';
import type { Rect } from '../../../src/paint/rect.js';
import type { Surface } from '../../../src/ui/surface.js';
import type { Shell } from '../../shell/types.js';
import type { GameRenderer, GameView } from '../game-view.js';
import { CameraRig } from './camera-rig.js';
import { probeDepth } from './depth-probe.js';
import { RenderHook } from './render-hook.js';
import { CameraControls } from './camera-controls.js';
import { upAxis } from './up-axis.js';

/** How long a game gets to show a change by itself while the overlay is closed, and so counts no frames. */
const CLOSED_GRACE_MS = 100;
/** The distance to the pivot where the middle of the view is empty. */
const FALLBACK_DISTANCE = 10;

/** The game's picture. */
export interface ViewOptions {
  /** A `WebGLRenderer` or a `WebGPURenderer`. */
  renderer: GameRenderer;
  /** The scene, or a function that gives the present one. */
  scene: Object3D | (() => Object3D);
  /** The camera, or a function that gives the present one. */
  camera: Camera | (() => Camera);
  /** The picture's part of the canvas, in CSS pixels from its top left. By default, the renderer's viewport. */
  viewport?: Rect | (() => Rect);
  /** Draws the picture without advancing the game. By default Scrim repeats the render calls of the last frame. */
  redraw?: () => void;
}

/** The view, with what it takes to share the renderer's calls with it. */
export interface RenderedView extends GameView {
  /** True while the calls are Scrim's own. */
  readonly isRedrawing: boolean;
  /** Moves over to `options.renderer`, if that is another one by now. */
  followRenderer(): void;
}

/** Follows the game's picture, and lets the user fly and orbit in it. */
export function createView(shell: Shell, options: ViewOptions): RenderedView {
  return new View(shell, options);
}

class View implements RenderedView {
  private hook: RenderHook;
  private readonly controls = new CameraControls(this);
  private rig: CameraRig | undefined;
  /** What `viewport` fills and gives, so that reading it allocates nothing. */
  private readonly shown: Rect = { x: 0, y: 0, width: 0, height: 0 };
  private surfaceSize: { width: number; height: number } | undefined;
  /** The game's frame count when the picture went out of date; undefined while it is current. */
  private staleAt: number | undefined;
  private framesSeen = 0;
  private isGameIdle = false;
  private wasEditing = false;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private isDisposed = false;

  constructor(
    private readonly shell: Shell,
    private readonly options: ViewOptions,
  ) {
    this.hook = new RenderHook(options.renderer, this);
    shell.surface((surface) => this.update(surface));
    shell.command({
      id: 'reset-camera',
      label: "Back to the game's camera",
      icon: 'camera',
      keys: ['home'],
      isEnabled: () => this.rig !== undefined,
      run: () => this.reset(),
    });
    shell.on('fieldEdited', () => this.invalidate());
    shell.on('closed', () => this.reset());
    shell.on('disposed', () => this.dispose());
  }

  get renderer(): GameRenderer {
    return this.hook.renderer;
  }

  get isRedrawing(): boolean {
    return this.hook.isRedrawing;
  }

  get scene(): Object3D {
    return resolve(this.options.scene);
  }

  get gameCamera(): Camera {
    return resolve(this.options.camera);
  }

  /** The rig's camera is posed when the picture is drawn, so handles never run ahead of what they sit on. */
  get camera(): Camera {
    return this.activeRig?.camera ?? this.gameCamera;
  }

  get viewport(): Rect {
    const canvas = this.renderer.domElement;
    const { width, height } = this.surfaceSize ?? { width: canvas.clientWidth, height: canvas.clientHeight };
    const given = this.options.viewport && resolve(this.options.viewport);
    const rect = given ?? this.hook.share;
    const scaleX = given ? width / (canvas.clientWidth || width) : width;
    const scaleY = given ? height / (canvas.clientHeight || height) : height;
    const { shown } = this;
    shown.x = rect.x * scaleX;
    shown.y = rect.y * scaleY;
    shown.width = rect.width * scaleX;
    shown.height = rect.height * scaleY;
    return shown;
  }

  get up(): Readonly<Vector3> {
    return upAxis(this.scene, this.gameCamera);
  }

  get isSteering(): boolean {
    return this.controls.isActive;
  }

  get gameFrames(): number {
    return this.hook.frames;
  }

  followRenderer(): void {
    const { hook, options } = this;
    if (options.renderer === hook.renderer || this.isDisposed) return;
    hook.dispose();
    this.hook = new RenderHook(options.renderer, this);
    this.hook.frames = hook.frames;
  }

  frame(volume: Sphere): void {
    if (!Number.isFinite(volume.center.lengthSq() + volume.radius)) return;
    this.takeRig().frame(volume);
    this.invalidate();
  }

  invalidate(): void {
    if (this.isDisposed) return;
    const wasStale = this.staleAt === this.hook.frames;
    this.staleAt = this.hook.frames;
    if (!this.shell.isOpen) {
      clearTimeout(this.timer);
      this.timer = setTimeout(() => this.refresh(), CLOSED_GRACE_MS);
    } else if (this.isGameIdle && !wasStale) queueMicrotask(() => this.refresh());
  }

  overrideCamera(): Camera | undefined {
    return this.activeRig?.pose();
  }

  takeRig(): CameraRig {
    const lens = this.gameCamera;
    if (this.rig?.lens !== lens) {
      lens.updateWorldMatrix(true, false);
      this.rig = new CameraRig(lens, probeDepth(this.scene, lens, 0, 0) ?? distanceToOrigin(lens));
    }
    return this.rig;
  }

  depthAt(x: number, y: number): number | undefined {
    return probeDepth(this.scene, this.camera, x, y);
  }

  /** In Play the player needs the game's camera. The rig waits where it was. */
  private get activeRig(): CameraRig | undefined {
    const { rig, shell } = this;
    return rig && shell.isOpen && shell.mode === 'edit' && rig.lens === this.gameCamera ? rig : undefined;
  }

  private update(surface: Surface): void {
    this.surfaceSize ??= { width: 0, height: 0 };
    this.surfaceSize.width = surface.width;
    this.surfaceSize.height = surface.height;
    if (surface.deltaSeconds > 0) {
      this.isGameIdle = this.framesSeen === this.hook.frames;
      this.framesSeen = this.hook.frames;
    }
    const isEditing = this.shell.mode === 'edit';
    if (this.rig && isEditing !== this.wasEditing) this.invalidate();
    this.wasEditing = isEditing;

    this.gameCamera.updateWorldMatrix(true, false);
    if (isEditing) this.controls.update(surface);
    else this.controls.stop();
    if (this.isGameIdle) this.refresh();
  }

  /** Draws the picture if it is out of date and the game has not drawn it since. */
  private refresh(): void {
    const isStale = this.staleAt === this.hook.frames;
    this.staleAt = undefined;
    if (isStale && !this.isDisposed) this.shell.guard('drawing the game', () => this.hook.redraw(this.options.redraw));
  }

  private reset(): void {
    this.controls.stop();
    this.isGameIdle = false;
    if (this.rig || this.staleAt === this.hook.frames) this.invalidate();
    this.rig = undefined;
  }

  private dispose(): void {
    this.reset();
    clearTimeout(this.timer);
    this.refresh();
    this.isDisposed = true;
    this.hook.dispose();
  }
}

function resolve<Value extends object>(source: Value | (() => Value)): Value {
  return typeof source === 'function' ? source() : source;
}

/** Most scenes are built around the origin, so how far ahead that is says what size they are. */
function distanceToOrigin(camera: Camera): number {
  const ahead = -camera.matrixWorldInverse.elements[14];
  return ahead > 0 ? ahead : FALLBACK_DISTANCE;
}
