import type { Camera, Object3D } from 'three';
import { patch } from '../../page/patch.js';
import type { GameRenderer } from '../game-view.js';

/** Code of Scrim's that runs around each of the game's render calls. */
export interface RenderListener {
  /** Runs before the call, and may return another camera to draw with. */
  before(subject: Object3D, camera: Camera): Camera | undefined;
  /** Runs after the call, even if that or `before` has thrown. */
  after(): void;
  /** Is told of an error in the other two. It must not throw. */
  failed(error: unknown): void;
}

type Render = (subject: Object3D, camera: Camera, ...rest: unknown[]) => unknown;

/**
 * Wraps a renderer's `render`, and `renderAsync` where it has one, and returns the function that undoes that.
 * The game's call is always made and keeps its own result or error, whatever goes wrong in the listener.
 */
export function interceptRender(renderer: GameRenderer, listener: RenderListener): () => void {
  const wrap =
    (render: Render): Render =>
    (subject, camera, ...rest) => {
      try {
        camera = listener.before(subject, camera) ?? camera;
      } catch (error) {
        listener.failed(error);
      }
      try {
        return render(subject, camera, ...rest);
      } finally {
        try {
          listener.after();
        } catch (error) {
          listener.failed(error);
        }
      }
    };
  // Until r181, `WebGPURenderer.renderAsync` draws without going through `render`.
  const methods = renderer as unknown as Record<'render' | 'renderAsync', Render>;
  const undo = (['render', 'renderAsync'] as const)
    .filter((name) => typeof methods[name] === 'function')
    .map((name) => patch(methods, name, wrap));
  return () => undo.forEach((each) => each());
}
