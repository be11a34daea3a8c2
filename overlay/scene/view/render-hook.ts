import { Vector2, Vector4, type Camera, type Object3D, type WebGLRenderer } from 'three';
import type { Rect } from '../../../src/paint/rect.js';
import type { GameRenderer } from '../game-view.js';
import { isWebGLRenderer } from '../old-three.js';
import { patch } from '../../page/patch.js';
import { RendererState, RenderStep } from './render-step.js';

/** A frame with more calls than this is baking something, and is not worth keeping. */
const MAX_STEPS = 256;

/** What the hook needs to know about the picture. */
export interface HookedView {
  readonly scene: Object3D;
  readonly gameCamera: Camera;
  /** The camera to draw with in place of the game's, if any. */
  overrideCamera(): Camera | undefined;
}

/**
 * Sits on the game's `render` calls. It swaps the editor's camera in, so that the game's own is never written to, and
 * it remembers the calls of the last frame, so that it can draw that frame again, effects and all, without the game.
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
  private depth = 0;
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
      patch(renderer, 'render', (render) => (subject, camera) => {
        const seenThrough = this.inspect(recorder, subject, camera);
        this.depth++;
        try {
          return render(subject, seenThrough);
        } finally {
          this.depth--;
        }
      }),
    );
    if (!recorder) return;
    this.undo.push(
      patch(recorder, 'clear', (clear) => (...buffers) => {
        this.nextStep()?.recordClear(recorder, buffers);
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

  /** Notes a call, and gives the camera to make it with. A fault here must not reach the game's loop. */
  private inspect(recorder: WebGLRenderer | undefined, subject: Object3D, camera: Camera): Camera {
    try {
      if (recorder) this.nextStep()?.recordRender(recorder, subject, camera);
      if (camera !== this.view.gameCamera) return camera;
      if (subject === this.view.scene && !this.isRedrawing) {
        this.frames++;
        this.measure();
      }
      const overrideCamera = this.view.overrideCamera();
      // The renderer would have done this, and the game's own ray casts count on it.
      if (overrideCamera && camera.parent === null && (camera.matrixWorldAutoUpdate ?? true))
        camera.updateMatrixWorld();
      return overrideCamera ?? camera;
    } catch {
      return camera;
    }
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

  /** Mirrors and the like render from inside a call, and will do so again by themselves. */
  private nextStep(): RenderStep | undefined {
    if (this.depth > 0 || this.isRedrawing) return undefined;
    if (this.recorded === 0) queueMicrotask(this.endFrame);
    const index = this.recorded++;
    return index < MAX_STEPS ? (this.next[index] ??= new RenderStep()) : undefined;
  }

  private readonly endFrame = (): void => {
    const { recorded, next } = this;
    this.recorded = 0;
    if (recorded > MAX_STEPS) return;
    next.length = recorded;
    if (!next.some((step) => step.subject && step.state.target === null)) return;
    this.next = this.last;
    this.last = next;
  };

  private repeatableSteps(): RenderStep[] | undefined {
    const { scene, gameCamera } = this.view;
    const views = this.last.filter((step) => step.subject === scene && step.camera === gameCamera);
    const [first] = views;
    // Effects that draw the scene a second time, such as outlines, hide or recolour its objects in between.
    if (!first || views.filter((step) => step.state.target !== null).length > 1) return undefined;
    // What went to other targets before the picture, such as a simulation on the GPU, is still there.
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
