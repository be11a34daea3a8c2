import { Camera, Object3D, type WebGLRenderer } from 'three';
import type { Rect } from '../../src/paint/rect.js';
import type { Ui } from '../../src/gui/ui.js';
import type { GameRenderer } from '../scene/game-view.js';
import type { RenderedView, ViewOptions } from '../scene/view/index.js';
import { Preference } from '../page/preference.js';
import { PassLog } from './pass-log.js';
import { likeliest, type Pass } from './pass.js';
import { watchRenderers } from './renderers.js';

/** How often the view is chosen again while the game draws the same passes. */
const REVIEW_MS = 500;
const STORED_VERSION = 1;
const NOT_DRAWN = 'The game has not drawn a 3D scene yet. Scrim opens as soon as it does.';
const NO_RENDERER = 'The game has not started three.js yet. Scrim opens as soon as it draws a 3D scene.';
const MADE_EARLIER =
  'Scrim has not seen three.js draw, since the game made its renderer before Scrim started. ' +
  'Call attach({ auto: true }) earlier, or pass the renderer as attach({ auto: true, renderer }).';
const MENU = { icon: 'layers', hideLabel: true, tooltip: 'Which of the game’s views to edit' } as const;

/** Finds the game's renderer, scene and camera, and stands in for the options that would have named them. */
export class ViewFinder implements ViewOptions {
  private readonly log = new PassLog({
    cameraOf: (camera) => (this.view?.isRedrawing ? undefined : camera === this.view?.camera ? this.camera : camera),
    drawn: (isNew) => this.scheduleReview(isNew),
    failed: (error) => this.failed(error),
  });
  private readonly preference = new Preference('view');
  private readonly empty = { scene: new Object3D(), camera: new Camera() };
  /** Until a view is found this is the latest renderer, so that the game's first frame is recorded too. */
  private latest: GameRenderer = { domElement: document.createElement('canvas'), render() {} };
  private choices = new Map<string, Pass>();
  private chosen: Pass | undefined;
  /** The label of the view that the user picked from the menu. */
  private picked: string | undefined;
  private view: RenderedView | undefined;
  private reviewed = (): void => {};
  private failed: (error: unknown) => void = () => {};
  private stopWatching = (): void => {};
  private timer: ReturnType<typeof setTimeout> | undefined;
  private isUrgent = false;

  get renderer(): GameRenderer {
    return this.chosen?.renderer ?? this.latest;
  }

  get scene(): Object3D {
    return (this.chosen ?? this.empty).scene;
  }

  get camera(): Camera {
    return (this.chosen ?? this.empty).camera;
  }

  get viewport(): Rect | undefined {
    if (!this.chosen) return undefined;
    const { x, y, width, height } = this.chosen.share;
    const { clientWidth, clientHeight } = this.chosen.renderer.domElement;
    return { x: x * clientWidth, y: y * clientHeight, width: width * clientWidth, height: height * clientHeight };
  }

  /** With no view found there is empty that could be drawn. */
  get redraw(): (() => void) | undefined {
    return this.chosen ? undefined : () => {};
  }

  /** `existing` is a renderer that was made earlier. `reviewed` is called when the game may have changed its scene. */
  start(
    view: RenderedView,
    existing: GameRenderer | undefined,
    reviewed: () => void,
    failed: (error: unknown) => void,
  ): void {
    this.failed = failed;
    this.view = view;
    this.reviewed = reviewed;
    this.preference.readFields(STORED_VERSION, ({ label }) => {
      if (typeof label === 'string') this.picked = label;
    });
    const watch = (renderer: WebGLRenderer): void => {
      this.log.watch(renderer);
      if (this.chosen || !(renderer.domElement instanceof HTMLCanvasElement)) return;
      this.latest = renderer;
      view.followRenderer();
    };
    this.stopWatching = watchRenderers((renderer) => this.guard(() => watch(renderer)));
    if (existing) watch(existing as WebGLRenderer);
  }

  /** The reason why no view has been found, if none has. */
  whyNotFound(): string | undefined {
    this.review();
    if (this.chosen) return undefined;
    if (this.log.hasRenderer) return NOT_DRAWN;
    // three marks each canvas that it draws to, so a marked one here belongs to a renderer that was missed.
    return document.querySelector('canvas[data-engine^="three.js"]') ? MADE_EARLIER : NO_RENDERER;
  }

  /** Chooses among the passes as they are now. */
  review(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.isUrgent = false;
    const passes = this.log.current();
    this.choices = new Map();
    for (const pass of passes) {
      let label = pass.label;
      for (let count = 2; this.choices.has(label); count++) label = `${pass.label} (${count})`;
      this.choices.set(label, pass);
    }
    this.chosen = this.choices.get(this.picked ?? '') ?? likeliest(passes) ?? this.chosen;
    if (!this.chosen) return;
    this.latest = this.chosen.renderer;
    this.view?.followRenderer();
    this.reviewed();
  }

  /** Draws the menu of views. */
  menu(ui: Ui): void {
    const items = (): void => {
      const isPicked = this.choices.has(this.picked ?? '');
      if (ui.menuItem('Choose automatically', { checked: !isPicked })) this.pick(undefined);
      ui.separator();
      for (const [label, pass] of this.choices) {
        const { width, height } = pass.share;
        const place = pass.isOnScreen ? `${Math.round(width * height * 100)}% of the canvas` : 'to a texture';
        if (ui.menuItem(label, { checked: pass === this.chosen, keys: place })) this.pick(label);
      }
    };
    ui.menu('View', items, MENU);
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.stopWatching();
    this.log.dispose();
  }

  private pick(label: string | undefined): void {
    this.picked = label;
    this.preference.writeFields(STORED_VERSION, { label });
    this.review();
    this.view?.invalidate();
  }

  private guard(run: () => void): void {
    try {
      run();
    } catch (error) {
      this.failed(error);
    }
  }

  /** Uses a timer, which runs after all the callbacks of the frame and does not ask the browser for another frame. */
  private scheduleReview(isUrgent: boolean): void {
    if (this.timer !== undefined && (this.isUrgent || !isUrgent)) return;
    clearTimeout(this.timer);
    this.isUrgent = isUrgent;
    this.timer = setTimeout(() => this.guard(() => this.review()), isUrgent ? 0 : REVIEW_MS);
  }
}
