import type { GameRenderer } from '../scene/game-view.js';
import type { RenderedView } from '../scene/view/index.js';
import type { PageShell } from '../shell/page-shell.js';
import type { ViewFinder } from './view-finder.js';

/** Starts a finder for an overlay. `follow` is called when the game may have changed its scene. */
export function startAuto(
  shell: PageShell,
  finder: ViewFinder,
  view: RenderedView,
  renderer: GameRenderer | undefined,
  follow: () => void,
): void {
  shell.on('disposed', () => finder.dispose());
  const where = 'following the scene';
  finder.start(
    view,
    renderer,
    () => shell.guard(where, follow),
    (error) => shell.report(where, error),
  );
  shell.whyNotReady = () => finder.whyNotFound();
}
