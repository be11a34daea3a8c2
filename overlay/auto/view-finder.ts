import { Camera, Object3D, type WebGLRenderer } from 'three';
import type { Rect } from '../../src/paint/rect.js';
import type { Ui } from '../../src/gui/ui.js';
import type { GameRenderer } from '../scene/game-view.js';
import type { RenderedView, ViewOptions } from '../scene/view/index.js';
import { Preference } from '../page/preference.js';
import { PassLog } from './pass-log.js';
import { likeliest, type Pass } from './pass.js';
import { watchRenderers } from './renderers.js';

/** How often the choice is looked at again while the game draws the same passes. */
const REVIEW_MS = 500;
const STORED_VERSION = 1;
const MENU = { icon: 'layers', hideLabel: true, tooltip: 'Which of the game’s views to edit' } as const;

/** Finds the game's renderer, scene and camera, and stands in for the options that would have named them. */
export class ViewFinder implements ViewOptions {
  private readonly log = new PassLog({
    cameraOf: (camera) => (this.view?.isRedrawing ? undefined : camera === this.view?.camera ? this.camera : camera),
    drawn: (isNew) => this.plan(isNew),
  });
  private readonly preference = new Preference('view');
  private readonly nothing = { scene: new Object3D(), camera: new Camera() };
  /** Until a view is found this is the latest renderer, so that the game's first frame is recorded too. */
  private latest: GameRenderer = { domElement: document.createElement('canvas'), render() {} };
  private choices = new Map<string, Pass>();
  private chosen: Pass | undefined;
  /** The label of the view that the user picked from the menu. */
  private picked: string | undefined;
  private view: RenderedView | undefined;
  private reviewed = (): void => {};
  private stopWatching = (): void => {};
  private timer: ReturnType<typeof setTimeout> | undefined;
  private isUrgent = false;

  get isFound(): boolean {
    return this.chosen !== undefined;
  }

  get renderer(): GameRenderer {
    return this.chosen?.renderer ?? this.latest;
  }

  get scene(): Object3D {
    return (this.chosen ?? this.nothing).scene;
  }

  get camera(): Camera {
    return (this.chosen ?? this.nothing).camera;
  }

  get viewport(): Rect | undefined {
    if (!this.chosen) return undefined;
    const { x, y, width, height } = this.chosen.share;
    const { clientWidth, clientHeight } = this.chosen.renderer.domElement;
    return { x: x * clientWidth, y: y * clientHeight, width: width * clientWidth, height: height * clientHeight };
  }

  /** With no view found there is nothing that could be drawn. */
  get redraw(): (() => void) | undefined {
    return this.chosen ? undefined : () => {};
  }

  /** `made` is a renderer from before now. `reviewed` is called when the game may have changed its scene. */
  start(view: RenderedView, made: GameRenderer | undefined, reviewed: () => void): void {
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
    this.stopWatching = watchRenderers(watch);
    if (made) watch(made as WebGLRenderer);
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

  /** A timer, since it runs after all of a frame's callbacks and asks for no frame. */
  private plan(isUrgent: boolean): void {
    if (this.timer !== undefined && (this.isUrgent || !isUrgent)) return;
    clearTimeout(this.timer);
    this.isUrgent = isUrgent;
    this.timer = setTimeout(() => this.review(), isUrgent ? 0 : REVIEW_MS);
  }
}
