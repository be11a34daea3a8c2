// The classic script that the plugin's `auto` and `three-scrim dev` put first in a page. Unlike a module, it has run
// before any script of the game, and may come before an import map.
import { watchRenderers } from './auto/renderers.js';
import { attach, type AutoOptions } from './index.js';

/** How long after loading a page may go without a renderer before the server is told. */
const PATIENCE_MS = 5000;

const { options = '{}', unseen } = document.currentScript!.dataset;
// Only `three-scrim dev` asks to hear of pages with no renderer.
const bindsModels = unseen !== undefined;
attach({ ...(JSON.parse(decodeURIComponent(options)) as object), auto: true, bindsModels } satisfies AutoOptions);

if (unseen) {
  let isSeen = false;
  const stop = watchRenderers(() => (isSeen = true));
  const report = (): void => {
    stop();
    // The game may be in a frame, which has a script of its own.
    if (isSeen || window.length > 0 || window !== top) return;
    void fetch(`${unseen}?page=${encodeURIComponent(location.pathname)}`, { method: 'POST' }).catch(() => {});
  };
  addEventListener('load', () => setTimeout(report, PATIENCE_MS), { once: true });
}
