import { realpathSync, statSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import type { HmrContext, Plugin, ResolvedConfig, UserConfig, ViteDevServer } from 'vite';
import { createEndpoint, type Endpoint } from './endpoint.js';
import { realFile } from './files.js';
import { LoadedFiles, pathOfUrl } from './loaded-files.js';
import type { PluginOptions } from './options.js';
import { findPackage } from './packages.js';
import { autoOptionsText, endpointAt, pageScripts, type PageScripts } from './page-scripts.js';
import { shipping } from './shipping.js';
import type { Sources } from './source/index.js';
import {
  aliasedJson,
  classicScripts,
  createSources,
  isImportedJson,
  noUpdate,
  transformHook,
  type GraphModule,
  type ModuleGraph,
} from './source/vite.js';

/** What `three-scrim dev` adds to the plugin's options. */
export interface DevSettings {
  /** The real path of the game's folder, which may lie above Vite's root. */
  readonly project: string;
  /** Whether every level file that a page loads may be edited. */
  readonly admitsLoaded: boolean;
  readonly unseen: (page: string) => void;
}

/** Through this, the plugin of `three-scrim dev` takes over from the one in the game's own config. */
interface PluginApi {
  handOver(): PluginOptions;
}

const NAME = 'three-scrim';

/**
 * The Vite plugin that writes the overlay's edits to your map files. Without `applyInBuild`, a build has none of it.
 *
 * @example
 * ```ts
 * import scrim from 'three-scrim/vite';
 *
 * export default { plugins: [scrim({ auto: true, source: true })] };
 * ```
 */
export function scrim(options: PluginOptions = {}): Plugin {
  return createPlugin(options);
}

/** The plugin, for Vite 4 and later. */
export function createPlugin(given: PluginOptions, dev?: DevSettings): Plugin {
  autoOptionsText(given);
  if (typeof (given.source ?? false) !== 'boolean') throw new TypeError("Scrim's `source` option takes true or false");
  const shipped = shipping(given);
  const ownWrites = new Map<string, number>();
  let options = given;
  let isHandedOver = false;
  let endpoint: Endpoint | undefined;
  let scripts: PageScripts | undefined;
  let sources: Sources | undefined;

  // A reload would end the game in progress, which already shows the change.
  async function hotUpdate<Module extends GraphModule>(
    { file, read }: Pick<HmrContext, 'file' | 'read'>,
    graph: ModuleGraph<Module>,
  ): Promise<Module[] | undefined> {
    const path = realFile(file);
    if (!path) return undefined;
    // Some editors empty a file before they fill it, and this waits for the rest.
    if (sources?.registry.at(path)) await read();
    const isShown = endpoint?.isLive(path) || ownWrites.get(path) === statSync(path).ctimeMs;
    return isShown ? noUpdate(file, graph) : undefined;
  }

  const api: PluginApi = {
    handOver() {
      isHandedOver = true;
      return given;
    },
  };

  return {
    name: NAME,
    api,
    apply: (_, { command, isPreview }) => (command === 'serve' ? !isPreview : shipped !== undefined),
    ...shipped?.hooks,
    config: (config) => (dev ? undefined : optimizing(config)),

    configResolved(config) {
      shipped?.configure(config);
      const other = dev && config.plugins.find((plugin) => plugin.name === NAME && plugin.api !== api);
      if (!other) return;
      const theirs = (other.api as PluginApi | undefined)?.handOver();
      // The plugin of an early release cannot hand over, and two endpoints would get in each other's way.
      if (!theirs) isHandedOver = true;
      else options = { ...theirs, ...given, auto: theirs.auto || true, allowRemote: false };
    },

    configureServer(server) {
      if (isHandedOver) return;
      const { base, root } = server.config;
      const project = dev?.project ?? projectOf(server.config);
      const fileOf = (url: string): string | undefined => fileOfUrl(server.config, url);
      const traced = (sources = options.source ? createSources(server, project) : undefined);
      const loaded = new LoadedFiles(
        project,
        async (url) => fileOf(url) ?? (traced && (await aliasedJson(server, url))),
        (real) => dev?.admitsLoaded ?? (traced !== undefined && isImportedJson(server, traced.registry, real)),
      );
      const written = (path: string): void => {
        ownWrites.set(path, statSync(path).ctimeMs);
        invalidate(server, path);
      };
      endpoint = createEndpoint({ ...options, root, endpoint: endpointAt(base) }, written, loaded, traced);
      scripts = pageScripts(options, base, dev?.unseen);
      for (const { middleware } of [endpoint, scripts, loaded]) server.middlewares.use(middleware);
      if (traced) server.middlewares.use(classicScripts(traced.registry, fileOf, options));
    },

    // Only with the option, since a hook that runs for every module has its cost.
    ...((given.source || dev) && { transform: transformHook(() => sources?.registry) }),

    transformIndexHtml(html, page) {
      const tags = scripts?.tags.map((tag) => ({ ...tag, injectTo: 'head-prepend' as const }));
      return tags ? { html: sources?.registry.page(page.filename, html) ?? html, tags } : shipped?.tags(page);
    },

    hotUpdate(update) {
      return hotUpdate(update, this.environment.moduleGraph);
    },
    // Vite 4 and 5 know only this name, and later versions prefer the other.
    handleHotUpdate: (update) => hotUpdate(update, update.server.moduleGraph),
  };
}

/**
 * Vite reloads the page when it comes upon a dependency late. Scrim is bundled already and needs no optimising, and
 * its one import is named up front, so that it shares the game's copy even where that is `three/webgpu`.
 */
function optimizing({ optimizeDeps, root = '.' }: UserConfig): UserConfig {
  const isLeftAlone =
    optimizeDeps?.exclude?.includes('three') || optimizeDeps?.noDiscovery || !findPackage('three', root);
  return { optimizeDeps: { exclude: ['three-scrim'], include: isLeftAlone ? [] : ['three'] } };
}

/** The folder of the config if the root lies in it, as with `root: 'src'`, and else the root. */
function projectOf({ root, configFile }: ResolvedConfig): string {
  const isInside = configFile !== undefined && !relative(dirname(configFile), root).startsWith('..');
  return realpathSync.native(isInside ? dirname(configFile) : root);
}

/** With the watcher off or late, the next load would still get an imported file as it was. */
function invalidate(server: ViteDevServer, path: string): void {
  // Vite 4 and 5 have one module graph, and no environments.
  const { environments } = server as Partial<ViteDevServer>;
  for (const { moduleGraph } of environments ? Object.values(environments) : [server]) {
    moduleGraph.onFileChange(path.replaceAll('\\', '/'));
  }
}

/** Looks where Vite does: in the public folder, and then in the root. */
function fileOfUrl({ base, root, publicDir }: ResolvedConfig, url: string): string | undefined {
  const path = pathOfUrl(url.startsWith(base) ? url.slice(base.length - 1) : url);
  if (!path) return undefined;
  if (path.startsWith('/@fs/')) return realFile(path.replace(/^\/@fs(\/(?=\w:))?/, ''));
  const isPublic = publicDir && !/[?&]import\b/.test(url);
  return (isPublic ? realFile(join(publicDir, path)) : undefined) ?? realFile(join(root, path));
}
