import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { earlyListenersScript } from '../input/early-listeners.js';
import { META_NAME } from '../saving/protocol.js';
import type { Middleware, PluginOptions } from './options.js';

/** An element for the start of a page's head. */
export interface Tag {
  readonly tag: 'meta' | 'script';
  readonly attrs: Record<string, string>;
}

/** What gets Scrim into a page: the tags, and the handler that serves their scripts. */
export interface PageScripts {
  readonly tags: readonly Tag[];
  readonly middleware: Middleware;
}

/** A classic script that the build made: see `PAGE_SCRIPTS` in scripts/bundle.js. */
export function pageScript(name: 'auto' | 'trace' | 'physics' | 'apply'): string {
  // This code is in the bundle's folder or in its `chunks`. The tests run the source, and name a bundle.
  const bundle = process.env.SCRIM_BUNDLE ?? dirname(fileURLToPath(import.meta.url)).replace(/[/\\]chunks$/, '');
  return readFileSync(join(bundle, 'page', `${name}.js`), 'utf8');
}

/** The URL path of the endpoint of a server whose pages lie under `base`. */
export function endpointAt(base: string): string {
  return `${base}__scrim/`;
}

/** The `auto` option as the JSON that the page takes. It throws for what is no data. */
export function autoOptionsText({ auto = false }: PluginOptions): string | undefined {
  if (auto === null || (typeof auto !== 'boolean' && typeof auto !== 'object')) {
    throw new TypeError(`Scrim's \`auto\` option takes true, or options such as { keys: { toggle: 'f2' } }`);
  }
  if (!auto) return undefined;
  return JSON.stringify(auto === true ? {} : auto, (key, value: unknown) => {
    if (typeof value !== 'function') return value;
    throw new TypeError(`Scrim's \`auto.${key}\` is a function, which only the game's own attach() call can take`);
  });
}

/**
 * The scripts are files, since a page may forbid inline ones. `unseen` hears the path of a page that has made no
 * renderer some seconds after loading.
 */
export function pageScripts(options: PluginOptions, base: string, unseen?: (page: string) => void): PageScripts {
  const folder = `${base}@scrim/`;
  const scripts = new Map<string, () => string>();
  const tags: Tag[] = [{ tag: 'meta', attrs: { name: META_NAME, content: endpointAt(base) } }];
  const add = (name: string, code: () => string, attrs: Tag['attrs'] = {}): void => {
    scripts.set(folder + name, code);
    tags.push({ tag: 'script', attrs: { src: folder + name, ...attrs } });
  };

  add('first.js', earlyListenersScript);
  add('physics.js', () => pageScript('physics'));
  if (options.source) add('trace.js', () => pageScript('trace'));
  const auto = autoOptionsText(options);
  if (auto) {
    // Older versions of Vite do not escape the attributes that they write.
    const attrs = { 'data-options': encodeURIComponent(auto), ...(unseen && { 'data-unseen': `${folder}unseen` }) };
    add('auto.js', () => pageScript('auto'), attrs);
  }

  return {
    tags,
    middleware({ url = '', headers }, response, next) {
      const [path = '', query] = url.split('?');
      const code = scripts.get(path);
      if (code) {
        const text = code();
        response.writeHead(200, { 'content-type': 'text/javascript; charset=utf-8', 'cache-control': 'no-cache' });
        response.end(text);
      } else if (unseen && path === `${folder}unseen` && headers['sec-fetch-site'] === 'same-origin') {
        // The path goes to a terminal, so it keeps only what a URL's path can hold.
        unseen((new URLSearchParams(query).get('page') ?? '').replaceAll(/[^!-~]/g, '').slice(0, 200));
        response.writeHead(204).end();
      } else next?.();
    },
  };
}
