import { readFileSync, realpathSync } from 'node:fs';
import type { DevEnvironment, Plugin, ViteDevServer } from 'vite';
import { realFile } from '../files.js';
import { checkCaller } from '../guard.js';
import { instrument } from '../instrument/index.js';
import type { EndpointOptions, Middleware } from '../options.js';
import { isHtml } from './html-scripts.js';
import { Sources } from './index.js';
import { withInlineMap, type SourceRegistry } from './registry.js';

/** The part of a module of Vite's graph that decides how far a hot update spreads. */
export interface GraphModule {
  id: string | null;
  type: string;
  isSelfAccepting?: boolean | undefined;
}

/** The part of Vite's module graph that is the same from version 4 on. */
export interface ModuleGraph<Module> {
  createFileOnlyEntry(file: string): Module;
}

/** Queries with which Vite serves a script as a script of the page. `?raw`, `?url` and workers are not among them. */
const PLAIN_QUERY = /^(t=\d+|v=\w+|import|used)?$/;

/** The game's code in a Vite server. */
export function createSources({ config, watcher }: ViteDevServer, project: string): Sources {
  return new Sources({
    root: realpathSync.native(config.root),
    project,
    instrument,
    notify: (message) => config.logger.warn(`Scrim: ${message}`),
    reload: (real) => watcher.emit('change', real),
  });
}

/**
 * The hook that instruments modules. It comes before every other, so that it sees the text on disk and not what
 * TypeScript or JSX is compiled to.
 */
export function transformHook(registry: () => SourceRegistry | undefined): Plugin['transform'] {
  return {
    order: 'pre',
    handler(code, id, options) {
      const [path = '', query = ''] = id.split('?');
      if (options?.ssr || path.includes('/node_modules/')) return undefined;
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

/** Whether the file at a real path is JSON that a traced module imports. */
export function isImportedJson(server: ViteDevServer, registry: SourceRegistry, real: string): boolean {
  const modules = /\.json$/i.test(real)
    ? clientOf(server).moduleGraph.getModulesByFile(real.replaceAll('\\', '/'))
    : undefined;
  const importers = [...(modules ?? [])].flatMap((module) => [...module.importers]);
  return importers.some(({ file }) => file && registry.at(realFile(file) ?? file));
}

/** The real path of the JSON file that a URL such as `/@/levels/a.json` names through one of the project's aliases. */
export async function aliasedJson(server: ViteDevServer, url: string): Promise<string | undefined> {
  const resolved = url.endsWith('.json')
    ? await clientOf(server).pluginContainer.resolveId(url.replace(/^\//, ''))
    : undefined;
  return resolved && !resolved.id.includes('\0') ? realFile(resolved.id) : undefined;
}

/**
 * The modules with which a hot update does nothing. For an HTML file, Vite reloads the page even if there are none,
 * but it stops at a module that it has not analysed yet.
 */
export function noUpdate<Module extends GraphModule>(file: string, graph: ModuleGraph<Module>): Module[] {
  if (!isHtml(file)) return [];
  const id = `${file}.scrim-idle.js`;
  return [Object.assign(graph.createFileOnlyEntry(id), { id, type: 'js', isSelfAccepting: undefined })];
}

// Vite 4 and 5 have no environments, and the server itself has the same parts.
function clientOf(server: ViteDevServer): Pick<DevEnvironment, 'moduleGraph' | 'pluginContainer'> {
  return (server as Partial<ViteDevServer>).environments?.client ?? (server as unknown as DevEnvironment);
}
