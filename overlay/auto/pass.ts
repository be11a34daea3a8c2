import { Vector2, Vector4, type Camera, type Object3D, type Scene, type WebGLRenderer } from 'three';
import type { Rect } from '../../src/paint/rect.js';
import { has } from '../scene/flags.js';
import { isWebGLRenderer } from '../scene/old-three.js';

/** Beyond this many objects, more of them do not make a scene any likelier to be the world. */
const MOST_COUNTED = 400;
const WHOLE: Readonly<Rect> = { x: 0, y: 0, width: 1, height: 1 };

const size = new Vector2();
const box = new Vector4();

/** A scene that the game draws through a camera: its world, or a HUD, a minimap or a reflection. */
export class Pass {
  /** The part of the canvas that it fills, from 0 to 1 and from the top left. */
  readonly share: Rect = { ...WHOLE };
  isOnScreen = false;
  /** The time of the last frame that drew it. */
  lastMs = -Infinity;
  /** Its place among the calls of that frame. */
  order = 0;
  /** An estimate of how much of the screen it ends up on, from 0 to 1. */
  private prominence = 0;

  constructor(
    readonly renderer: WebGLRenderer,
    readonly scene: Object3D,
    readonly camera: Camera,
    /** The time of the first frame that drew it. */
    readonly sinceMs: number,
  ) {}

  get label(): string {
    const { scene, camera } = this;
    const projection = has(camera, 'isOrthographicCamera') ? 'Orthographic camera' : 'Camera';
    return `${camera.name || projection} in ${scene.name || 'the scene'}`;
  }

  /** Records one render call of this pass. */
  record(frameMs: number, order: number): void {
    const { renderer, scene } = this;
    const target = renderer.getRenderTarget();
    renderer.getSize(size);
    renderer.getViewport(box);
    let prominence = (box.z * box.w) / (size.x * size.y);
    if (target) {
      // Effects draw the world into a texture of the canvas's shape, though pixel art makes it a small one.
      const fits = Math.abs(Math.log((target.width / target.height) * (size.y / size.x))) < 0.05;
      prominence = fits ? 0.8 + 0.1 * Math.min(1, target.width / size.x) : 0.03;
    }
    if ((scene as Scene).overrideMaterial) prominence *= 0.1;
    // Of several calls in one frame, such as a depth pass and the picture, the most prominent counts.
    if (frameMs === this.lastMs && !(prominence > this.prominence)) return;

    this.lastMs = frameMs;
    this.order = order;
    this.prominence = prominence || 0;
    this.isOnScreen = !target;
    const { share } = this;
    if (target || !(prominence > 0)) return void Object.assign(share, WHOLE);
    share.x = box.x / size.x;
    share.width = box.z / size.x;
    share.height = box.w / size.y;
    share.y = isWebGLRenderer(renderer) ? 1 - box.y / size.y - share.height : box.y / size.y;
  }

  /** How likely it is to be the game's world, which tends to be large, full of objects, lit and in perspective. */
  score(): number {
    const { clientWidth, clientHeight } = this.renderer.domElement;
    const { drawn, isLit } = countDrawn(this.scene, this.camera);
    const projection = has(this.camera, 'isOrthographicCamera') ? 0.25 : 1;
    return clientWidth * clientHeight * this.prominence * Math.cbrt(drawn + 0.1) * (isLit ? 2 : 1) * projection;
  }
}

/** Whether a call only spreads a texture over the screen, as the passes of an effect do. */
export function isEffect(subject: Object3D, camera: Camera): boolean {
  if (has(subject, 'isMesh')) return true;
  const [only] = subject.children;
  const isQuad = subject.children.length === 1 && has(only!, 'isMesh') && !only!.frustumCulled;
  return isQuad && !has(camera, 'isPerspectiveCamera');
}

/** The pass with the best score. A tie goes to the first on screen (player one), or to the last texture drawn. */
export function likeliest(passes: readonly Pass[]): Pass | undefined {
  if (passes.length < 2) return passes[0];
  const rank = ({ isOnScreen, order }: Pass): number => (isOnScreen ? order : -order);
  let best: Pass | undefined;
  let bestScore = -1;
  for (const pass of passes.toSorted((a, b) => rank(a) - rank(b))) {
    const score = pass.score();
    // The halves of a split screen may differ by a pixel.
    if (score > bestScore * 1.02) [best, bestScore] = [pass, score];
  }
  return best;
}

function countDrawn(scene: Object3D, camera: Camera): { drawn: number; isLit: boolean } {
  const queue = [scene];
  let [drawn, isLit] = [0, false];
  for (const object of queue) {
    if (!object.visible) continue;
    if (has(object, 'isLight')) isLit = true;
    else if ('material' in object && object.layers.test(camera.layers)) drawn++;
    queue.push(...object.children.slice(0, MOST_COUNTED - queue.length));
  }
  return { drawn, isLit };
}
