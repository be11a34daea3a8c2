import type { HtmlTagDescriptor, Plugin, UserConfig } from 'vite';
import { earlyListenersScript } from '../input/early-listeners.js';
import type { PluginOptions } from './options.js';

const FIRST = '@scrim/first.js';
const AUTO = '@scrim/auto.js';

/** The part of the plugin that gets Scrim into the page. The scripts are files, since a page may forbid inline ones. */
export function pageScripts({ auto = false }: PluginOptions): {
  hooks: Pick<Plugin, 'config' | 'resolveId' | 'load'>;
  first: { path: string; code: string };
  tags(base: string): HtmlTagDescriptor[];
} {
  if (auto === null || (typeof auto !== 'boolean' && typeof auto !== 'object')) {
    throw new TypeError(`Scrim's \`auto\` option takes true, or options such as { keys: { toggle: 'f2' } }`);
  }
  const options = JSON.stringify({ ...(auto === true ? {} : auto), auto: true }, (key, value: unknown) => {
    if (typeof value !== 'function') return value;
    throw new TypeError(`Scrim's \`auto.${key}\` is a function, which only the game's own attach() call can take`);
  });
  return {
    first: { path: FIRST, code: earlyListenersScript() },
    hooks: {
      config: optimizing,
      resolveId: (id) => (auto && id === `/${AUTO}` ? `\0${AUTO}` : undefined),
      load: (id) => (id === `\0${AUTO}` ? `import { attach } from 'three-scrim';\nattach(${options});\n` : undefined),
    },
    tags: (base) => [
      { tag: 'script', attrs: { src: base + FIRST }, injectTo: 'head-prepend' },
      // Modules run in the page's order, so this one has run before the game makes its renderer.
      ...(auto
        ? [{ tag: 'script', attrs: { type: 'module', src: base + AUTO }, injectTo: 'head-prepend' } as const]
        : []),
    ],
  };
}

/**
 * Vite reloads the page when it comes upon a dependency late. Scrim is bundled already and needs no optimising, and
 * its one import is named up front, so that it shares the game's copy even where that is `three/webgpu`.
 */
function optimizing({ optimizeDeps }: UserConfig): UserConfig {
  const isLeftAlone = optimizeDeps?.exclude?.includes('three') || optimizeDeps?.noDiscovery;
  return { optimizeDeps: { exclude: ['three-scrim'], include: isLeftAlone ? [] : ['three'] } };
}
