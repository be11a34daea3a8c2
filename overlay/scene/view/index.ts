import { Camera, Object3D, type Sphere, type Vector3 } from 'three';
import type { Rect } from '../../../src/paint/rect.js';
import type { Surface } from '../../../src/ui/surface.js';
import { messageOf } from '../../../src/world/values.js';
import type { Shell } from '../../shell/types.js';
import type { GameRenderer, GameView } from '../game-view.js';
import { CameraControls } from './camera-controls.js';
import type { CameraRig } from './camera-rig.js';
import { probeDepth } from './depth-probe.js';
import { EditorCamera } from './editor-camera.js';
import { RenderHook } from './render-hook.js';
import { upAxis } from './up-axis.js';

/** How long a game has to draw a change by itself while the overlay is closed, before Scrim draws it. */
const CLOSED_GRACE_MS = 100;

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

/** The view, with what the rest of the overlay needs to know of its rendering. */
export interface RenderedView extends GameView {
  /** True while the render calls are Scrim's own. */
  readonly isRedrawing: boolean;
  /** The reason why the game has no scene or camera at present, if it has none. */
  whyEmpty(): string | undefined;
  /** Switches to `options.renderer`, if that has changed. */
  followRenderer(): void;
}

/** Follows the game's picture, and lets the user fly and orbit in it. */
export function createView(shell: Shell, options: ViewOptions): RenderedView {
  return new View(shell, options);
}

class View implements RenderedView {
  private hook: RenderHook;
  private readonly controls = new CameraControls(this);
  private readonly editorCamera: EditorCamera;
  /** Used while the game's own function gives no scene or camera, as between two levels. */
  private readonly empty = { scene: new Object3D(), camera: new Camera() };
  private readonly failures: { scene?: unknown; camera?: unknown } = {};
  /** What `viewport` fills and gives, so that reading it allocates nothing. */
  private readonly shown: Rect = { x: 0, y: 0, width: 0, height: 0 };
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
    this.editorCamera = new EditorCamera(shell, this);
    this.hook = new RenderHook(options.renderer, this);
    shell.surface((surface) => this.update(surface));
    shell.command({
      id: 'reset-camera',
      label: "Back to the game's camera",
      icon: 'camera',
      keys: ['home'],
      isEnabled: () => this.editorCamera.hasMoved,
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
    return this.find('scene', this.options.scene);
  }

  get gameCamera(): Camera {
    return this.find('camera', this.options.camera) as Camera;
  }

  /** The editor's camera moves only when the picture is drawn, so that handles stay on their objects. */
  get camera(): Camera {
    return this.editorCamera.current ?? this.gameCamera;
  }

  get viewport(): Rect {
    const canvas = this.renderer.domElement;
    const { picture } = this.shell;
    const width = picture.width || canvas.clientWidth;
    const height = picture.height || canvas.clientHeight;
    const given = this.options.viewport && resolve(this.options.viewport);
    const rect = given ?? this.hook.share;
    const scaleX = given ? width / (canvas.clientWidth || width) : width;
    const scaleY = given ? height / (canvas.clientHeight || height) : height;
    const { shown } = this;
    shown.x = picture.x + rect.x * scaleX;
    shown.y = picture.y + rect.y * scaleY;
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

  get viewDistance(): number {
    return this.editorCamera.viewDistance;
  }

  whyEmpty(): string | undefined {
    const name =
      this.scene === this.empty.scene ? 'scene' : this.gameCamera === this.empty.camera ? 'camera' : undefined;
    if (!name) return undefined;
    const failure = this.failures[name];
    const cause = failure === undefined ? `gives no ${name} yet` : `throws "${messageOf(failure)}"`;
    return `The "${name}" function that was passed to attach() ${cause}. Scrim opens as soon as there is a ${name}.`;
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
    this.moveRig().frame(volume);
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
    return this.editorCamera.pose();
  }

  failed(error: unknown): void {
    this.shell.report('following the game’s render call', error);
  }

  moveRig(): CameraRig {
    return this.editorCamera.move();
  }

  depthAt(x: number, y: number): number | undefined {
    return probeDepth(this.scene, this.camera, x, y);
  }

  /** A function such as `() => level.scene` throws or gives nothing while there is no level, which is no error. */
  private find(name: 'scene' | 'camera', source: Object3D | (() => Object3D)): Object3D {
    try {
      this.failures[name] = undefined;
      return resolve(source) ?? this.empty[name];
    } catch (error) {
      this.failures[name] = error;
      return this.empty[name];
    }
  }

  private update(surface: Surface): void {
    if (surface.deltaSeconds > 0) {
      this.isGameIdle = this.framesSeen === this.hook.frames;
      this.framesSeen = this.hook.frames;
    }
    const isEditing = this.shell.mode === 'edit';
    if (this.editorCamera.hasMoved && isEditing !== this.wasEditing) this.invalidate();
    this.wasEditing = isEditing;

    this.gameCamera.updateWorldMatrix(true, false);
    if (isEditing) this.controls.update(surface);
    else this.controls.stop();
    this.editorCamera.update(surface.pointer, this.controls.isActive);
    if (this.isGameIdle) this.refresh();
  }

  /** Draws the picture if it is out of date and the game has not drawn it since. */
  private refresh(): void {
    const isStale = this.staleAt === this.hook.frames;
    this.staleAt = undefined;
    if (!isStale || this.isDisposed || this.whyEmpty()) return;
    this.shell.guard('drawing the game', () => this.hook.redraw(this.options.redraw));
  }

  private reset(): void {
    this.controls.stop();
    this.isGameIdle = false;
    if (this.staleAt === this.hook.frames) this.invalidate();
    this.editorCamera.reset();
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
