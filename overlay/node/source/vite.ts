import { readFileSync } from 'node:fs';
import type { Plugin, ViteDevServer } from 'vite';
import type { Middleware } from '../options.js';
import { checkCaller } from '../guard.js';
import type { EndpointOptions } from '../options.js';
import { isHtml } from './html-scripts.js';
import { withInlineMap, type SourceRegistry } from './registry.js';

/** The part of a module of Vite's graph that decides how far a hot update spreads. */
interface GraphModule {
  id: string | null;
  type: string;
  isSelfAccepting?: boolean | undefined;
}

/** Queries with which Vite serves a script as a script of the page. `?raw`, `?url` and workers are not among them. */
const PLAIN_QUERY = /^(t=\d+|v=\w+|import|used)?$/;

/**
 * The hook that instruments modules. It comes before every other, so that it sees the text on disk and not what
 * TypeScript or JSX is compiled to.
 */
export function transformHook(registry: () => SourceRegistry | undefined): Plugin['transform'] {
  return {
    order: 'pre',
    handler(code, id, options) {
      const [path = '', query = ''] = id.split('?');
      if (options?.ssr) return undefined;
      if (isHtml(path)) {
        // Vite makes a module of each inline one. Its own map leads from there to the page.
        const inline = /^html-proxy&index=\d+\.js$/.test(query) ? registry()?.inlineScript(path, code) : undefined;
        return inline && { code: inline.code, map: { ...inline.map, sources: [id] } };
      }
      if (!query.split('&').every((part) => PLAIN_QUERY.test(part))) return undefined;
      const result = registry()?.script(path, code);
      return result && { code: result.code, map: { ...result.map, sources: [path] } };
    },
  };
}

/** Serves the classic scripts of the game's pages, which Vite takes for modules or, in its public folder, never sees. */
export function classicScripts(
  registry: SourceRegistry,
  fileOf: (url: string) => string | undefined,
  options: EndpointOptions,
): Middleware {
  return (request, response, next) => {
    const { method, url = '', headers } = request;
    const isClassic =
      method === 'GET' && headers['sec-fetch-dest'] === 'script' && headers['sec-fetch-mode'] === 'no-cors';
    if (!isClassic) return next?.();
    try {
      checkCaller(request, options);
    } catch {
      // Vite's own rules say what other callers may read.
      return next?.();
    }
    const path = fileOf(url);
    const result = path?.endsWith('.js') ? registry.script(path, readFileSync(path, 'utf8'), 'script') : undefined;
    if (!result) return next?.();
    response.writeHead(200, { 'content-type': 'text/javascript; charset=utf-8', 'cache-control': 'no-cache' });
    response.end(withInlineMap(result, url.split('?')[0]!));
  };
}

/**
 * Vite reloads the page for an HTML file that changes, even when a plugin leaves it no modules to update. Given a module
 * that it has not analysed yet, it does nothing.
 */
export function idleModules<Module extends GraphModule>(
  graph: { createFileOnlyEntry(file: string): Module },
  server: ViteDevServer,
): Module[] {
  const id = `${server.config.root}/@scrim/idle.js`;
  return [Object.assign(graph.createFileOnlyEntry(id), { id, type: 'js', isSelfAccepting: undefined })];
}
