import type { GameRenderer } from '../scene/game-view.js';
import type { RenderedView } from '../scene/view/index.js';
import type { PageShell } from '../shell/page-shell.js';
import type { ViewFinder } from './view-finder.js';

const NOT_FOUND =
  'Scrim has not seen three.js draw on this page yet. It finds only renderers that are made after it starts; ' +
  'give it any other as attach({ auto: true, renderer }).';

/** Sets a finder to work for an overlay. `follow` is called when the game may have changed its scene. */
export function startAuto(
  shell: PageShell,
  finder: ViewFinder,
  view: RenderedView,
  renderer: GameRenderer | undefined,
  follow: () => void,
): void {
  shell.on('disposed', () => finder.dispose());
  finder.start(view, renderer, () => shell.guard('following the scene', follow));
  shell.whyNotReady = () => {
    finder.review();
    return finder.isFound ? undefined : NOT_FOUND;
  };
}
