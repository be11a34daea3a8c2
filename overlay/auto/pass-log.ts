import type { Camera, Object3D, WebGLRenderer } from 'three';
import { interceptRender } from '../scene/view/intercept-render.js';
import { isEffect, Pass } from './pass.js';

/** A pass is forgotten once its renderer has gone on for this long without it. */
const KEPT_MS = 1000;
const MOST_PASSES = 64;

/** What the log asks and tells its owner. */
export interface PassListener {
  /** The game's camera that a call stands for, or undefined if the call is Scrim's own. */
  cameraOf(camera: Camera): Camera | undefined;
  /** The game has drawn. `isNew` says that it drew something that is not in the log yet. */
  drawn(isNew: boolean): void;
  /** Reports an error that must not reach the game. */
  failed(error: unknown): void;
}

/** Watches the `render` calls of any number of renderers, and knows which passes the game still draws. */
export class PassLog {
  private passes: Pass[] = [];
  /** Weak, since a game may make a renderer for each level and drop the last. */
  private readonly renderers = new Set<WeakRef<WebGLRenderer>>();
  private readonly watched = new WeakMap<WebGLRenderer, { undo: () => void; shownMs: number }>();
  private order = 0;
  private viewsUnderWay = 0;

  constructor(private readonly listener: PassListener) {}

  watch(renderer: WebGLRenderer): void {
    if (this.watched.has(renderer) || !(renderer.domElement instanceof HTMLCanvasElement)) return;
    // For each call under way, whether it draws a scene.
    const calls: boolean[] = [];
    const undo = interceptRender(renderer, {
      before: (subject, camera) => {
        calls.push(false);
        if (!this.record(renderer, subject, camera)) return undefined;
        calls[calls.length - 1] = true;
        this.viewsUnderWay++;
        return undefined;
      },
      after: () => {
        if (calls.pop()) this.viewsUnderWay--;
      },
      failed: (error) => this.listener.failed(error),
    });
    this.renderers.add(new WeakRef(renderer));
    this.watched.set(renderer, { undo, shownMs: -Infinity });
  }

  get hasRenderer(): boolean {
    return this.renderers.size > 0;
  }

  /** The passes that are still drawn to a canvas in the page. Call it between frames. */
  current(): readonly Pass[] {
    const shownMs = ({ renderer }: Pass): number => this.watched.get(renderer)!.shownMs;
    // A pass that stops just as another starts was replaced, as by a new level. One that only skips frames was not.
    const replaces = (next: Pass, pass: Pass): boolean =>
      next.renderer.domElement === pass.renderer.domElement &&
      next.sinceMs > pass.lastMs &&
      next.sinceMs <= shownMs(next);
    this.passes = this.passes.filter(
      (pass, _, all) => pass.lastMs >= shownMs(pass) - KEPT_MS && !all.some((next) => replaces(next, pass)),
    );
    const shown = this.passes.filter((pass) => pass.renderer.domElement.isConnected && pass.sinceMs <= shownMs(pass));
    // A game may draw before it puts its canvas in the page, so a hidden pass is kept until a shown one has outlasted it.
    const nowMs = Math.max(...shown.map(({ lastMs }) => lastMs));
    this.passes = this.passes.filter((pass) => shown.includes(pass) || pass.lastMs >= nowMs - KEPT_MS);
    return shown;
  }

  dispose(): void {
    for (const reference of this.renderers) {
      const renderer = reference.deref();
      if (renderer) this.watched.get(renderer)?.undo();
    }
    this.passes = [];
  }

  /** Records a call, and returns whether it draws a scene. */
  private record(renderer: WebGLRenderer, scene: Object3D, given: Camera): boolean {
    const camera = this.listener.cameraOf(given);
    if (!camera) return false;
    // The timeline has one value through all the callbacks of a frame, so it tells which calls belong together.
    const frameMs = Number(document.timeline.currentTime);
    if (!renderer.getRenderTarget()) this.watched.get(renderer)!.shownMs = frameMs;
    if (isEffect(scene, camera)) return false;
    // Mirrors and shadow maps are drawn from inside the call for a view.
    if (this.viewsUnderWay > 0 || camera.parent?.type === 'CubeCamera') return true;

    let pass = this.passes.find((each) => each.scene === scene && each.camera === camera && each.renderer === renderer);
    this.listener.drawn(!pass);
    if (!pass) this.passes.push((pass = new Pass(renderer, scene, camera, frameMs)));
    // Baking can use thousands of cameras in one frame, so the log has a limit.
    if (this.passes.length > MOST_PASSES) this.passes.splice(Math.max(0, this.passes.findIndex(isOffScreen)), 1);
    pass.record(frameMs, this.order++);
    return true;
  }
}

function isOffScreen(pass: Pass): boolean {
  return !pass.isOnScreen;
}
