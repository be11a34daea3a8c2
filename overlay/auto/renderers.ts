import type { WebGLRenderer } from 'three';
import { has } from '../scene/flags.js';
import { isWebGLRenderer } from '../scene/old-three.js';

/** three announces each renderer that it makes on this global, if it is there. Browser extensions use it too. */
const HOOK = '__THREE_DEVTOOLS__';

/** Calls `made` with each renderer that any copy of three makes from now on. Returns the function that stops that. */
export function watchRenderers(made: (renderer: WebGLRenderer) => void): () => void {
  const page = window as { [HOOK]?: EventTarget };
  const own = page[HOOK] ? undefined : (page[HOOK] = new EventTarget());
  const hook = page[HOOK]!;
  const listener = (event: Event): void => {
    const { detail } = event as CustomEvent<object | null>;
    if (detail && (isWebGLRenderer(detail) || has(detail, 'isWebGPURenderer'))) made(detail as WebGLRenderer);
  };
  hook.addEventListener('observe', listener);
  return () => {
    hook.removeEventListener('observe', listener);
    if (page[HOOK] === own) delete page[HOOK];
  };
}
