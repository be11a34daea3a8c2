import { Vector2, Vector4, type Camera, type Object3D, type WebGLRenderer } from 'three';
import type { Rect } from '../../../src/paint/rect.js';
import type { GameRenderer } from '../game-view.js';
import { isWebGLRenderer } from '../old-three.js';
import { patch } from '../../page/patch.js';
import { thinFog } from './fog.js';
import { interceptRender } from './intercept-render.js';
import { RendererState, RenderStep } from './render-step.js';

/** A frame with more calls than this is baking something, and is not recorded. */
const MAX_STEPS = 256;

/** What the hook needs of the view. */
export interface HookedView {
  readonly scene: Object3D;
  readonly gameCamera: Camera;
  /** How far the override camera must see through fog, or 0 to leave the fog as it is. */
  readonly viewDistance: number;
  /** The camera to draw with in place of the game's, if any. */
  overrideCamera(): Camera | undefined;
  /** Reports an error that must not reach the game. */
  failed(error: unknown): void;
}

/**
 * Wraps the game's render calls. It swaps the editor's camera in, so that the game's own is never written to, and it
 * records the calls of the last frame, so that it can draw that frame again, with its effects, without the game.
 */
export class RenderHook {
  /** How many times the game has drawn the picture. */
  frames = 0;
  /** The part of the canvas that the picture last went to, from 0 to 1 and from the top left. */
  readonly share: Rect = { x: 0, y: 0, width: 1, height: 1 };
  isRedrawing = false;
  private last: RenderStep[] = [];
  private next: RenderStep[] = [];
  private recorded = 0;
  /** How many render calls are under way, since mirrors and effects make calls from inside others. */
  private depth = 0;
  private override: Camera | undefined;
  private restoreFog: (() => void) | undefined;
  private readonly undo: (() => void)[] = [];
  /** The same renderer, where it has the settings that `WebGLRenderer` and `WebGPURenderer` share. */
  private readonly full: WebGLRenderer | undefined;
  private readonly size = new Vector2();
  private readonly viewport = new Vector4();

  constructor(
    readonly renderer: GameRenderer,
    private readonly view: HookedView,
  ) {
    const full = (this.full = 'getRenderTarget' in renderer ? (renderer as WebGLRenderer) : undefined);
    const recorder = full && isWebGLRenderer(full) ? full : undefined;
    this.undo.push(
      interceptRender(renderer, {
        before: (subject, camera) => this.beforeRender(recorder, subject, camera),
        after: () => this.afterRender(),
        failed: (error) => view.failed(error),
      }),
    );
    if (!recorder) return;
    this.undo.push(
      patch(recorder, 'clear', (clear) => (...buffers) => {
        try {
          if (this.depth === 0) this.nextStep()?.recordClear(recorder, buffers);
        } catch (error) {
          view.failed(error);
        }
        clear(...buffers);
      }),
    );
  }

  /** Draws the picture as the game would: through `draw` if given, else as last time, else with no effects. */
  redraw(draw?: () => void): void {
    if (this.depth > 0) return;
    const { full } = this;
    const before = full && new RendererState().read(full);
    this.isRedrawing = true;
    try {
      const steps = draw ? undefined : this.repeatableSteps();
      if (draw) draw();
      else if (full && steps) for (const step of steps) step.repeat(full);
      else this.drawPlain();
    } finally {
      this.isRedrawing = false;
      if (full) before?.apply(full);
    }
  }

  dispose(): void {
    for (const undo of this.undo) undo();
    this.last = [];
  }

  /** Records a call, and returns the camera to make it with if that is not the game's. */
  private beforeRender(recorder: WebGLRenderer | undefined, subject: Object3D, camera: Camera): Camera | undefined {
    // Nested calls are not recorded, since repeating the outer call repeats them.
    if (this.depth++ === 0 && recorder) this.nextStep()?.recordRender(recorder, subject, camera);
    const { view } = this;
    if (camera === view.gameCamera) {
      if (subject === view.scene && !this.isRedrawing) {
        this.frames++;
        this.measure();
      }
      this.override = view.overrideCamera();
      // The renderer would have updated the game's camera, and the game's own ray casts count on that.
      if (this.override && camera.parent === null && (camera.matrixWorldAutoUpdate ?? true)) camera.updateMatrixWorld();
    }
    // The override itself arrives here when a newer `renderAsync` passes it on to `render`.
    if (!this.override || (camera !== view.gameCamera && camera !== this.override)) return undefined;
    if (subject === view.scene) this.restoreFog ??= thinFog(subject, view.viewDistance);
    return this.override;
  }

  private afterRender(): void {
    if (--this.depth > 0) return;
    this.restoreFog?.();
    this.restoreFog = undefined;
  }

  private measure(): void {
    const { full, size, viewport, share } = this;
    if (!full || full.getRenderTarget() !== null) return;
    full.getSize(size);
    full.getViewport(viewport);
    if (!(size.x > 0 && size.y > 0 && viewport.z > 0 && viewport.w > 0)) return;
    share.x = viewport.x / size.x;
    share.width = viewport.z / size.x;
    share.height = viewport.w / size.y;
    share.y = isWebGLRenderer(full) ? 1 - viewport.y / size.y - share.height : viewport.y / size.y;
  }

  /** The step to record the next call in. */
  private nextStep(): RenderStep | undefined {
    if (this.isRedrawing) return undefined;
    if (this.recorded === 0) queueMicrotask(this.endFrame);
    const index = this.recorded++;
    return index < MAX_STEPS ? (this.next[index] ??= new RenderStep()) : undefined;
  }

  private readonly endFrame = (): void => {
    const { recorded, next } = this;
    this.recorded = 0;
    if (recorded > MAX_STEPS) return;
    next.length = recorded;
    if (!next.some((step) => step.subject && !step.state.target)) return;
    this.next = this.last;
    this.last = next;
  };

  private repeatableSteps(): RenderStep[] | undefined {
    const { scene, gameCamera } = this.view;
    const views = this.last.filter((step) => step.subject === scene && step.camera === gameCamera);
    const [first] = views;
    // Effects that draw the scene a second time, such as outlines, hide or recolour its objects in between.
    if (!first || views.filter((step) => step.state.target !== null).length > 1) return undefined;
    // Earlier calls to other targets are skipped: their results are still there, and a GPU simulation must not advance.
    const start = this.last.indexOf(first);
    return this.last.filter(({ state: { target } }, i) => i >= start || !target || target === first.state.target);
  }

  private drawPlain(): void {
    if (this.full) {
      this.full.setRenderTarget(null);
      this.full.autoClear = true;
    }
    this.renderer.render(this.view.scene, this.view.gameCamera);
  }
}
