import { realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Plugin, ResolvedConfig, UserConfig, ViteDevServer } from 'vite';
import { createEndpoint, type Endpoint } from './endpoint.js';
import { realFile } from './files.js';
import { LoadedFiles, pathOfUrl } from './loaded-files.js';
import type { PluginOptions } from './options.js';
import { findPackage } from './packages.js';
import { autoOptionsText, endpointAt, pageScripts, type PageScripts } from './page-scripts.js';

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

/** The Vite plugin that writes the overlay's edits to your map files. It exists only in the development server. */
export function scrim(options: PluginOptions = {}): Plugin {
  return createPlugin(options);
}

/** The plugin, for Vite 4 and later. */
export function createPlugin(given: PluginOptions, dev?: DevSettings): Plugin {
  autoOptionsText(given);
  const ownWrites = new Map<string, number>();
  let options = given;
  let isHandedOver = false;
  let endpoint: Endpoint | undefined;
  let scripts: PageScripts | undefined;

  // A reload would end the game in progress, which already shows the change.
  function hotUpdate({ file }: { file: string }): never[] | undefined {
    const path = realFile(file);
    if (!path) return undefined;
    return endpoint?.isLive(path) || ownWrites.get(path) === statSync(path).ctimeMs ? [] : undefined;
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
    apply: (_, { command, isPreview }) => command === 'serve' && !isPreview,
    config: (config) => (dev ? undefined : optimizing(config)),

    configResolved({ plugins }) {
      const other = dev && plugins.find((plugin) => plugin.name === NAME && plugin.api !== api);
      if (!other) return;
      const theirs = (other.api as PluginApi | undefined)?.handOver();
      // The plugin of an early release cannot hand over, and two endpoints would get in each other's way.
      if (!theirs) isHandedOver = true;
      else options = { ...theirs, ...given, auto: theirs.auto || true, allowRemote: false };
    },

    configureServer(server) {
      if (isHandedOver) return;
      const { base, root } = server.config;
      const loaded = new LoadedFiles(
        dev?.project ?? realpathSync.native(root),
        (url) => fileOfUrl(server.config, url),
        () => dev?.admitsLoaded ?? false,
      );
      const written = (path: string): void => {
        ownWrites.set(path, statSync(path).ctimeMs);
        invalidate(server, path);
      };
      endpoint = createEndpoint({ ...options, root, endpoint: endpointAt(base) }, written, loaded);
      scripts = pageScripts(options, base, dev?.unseen);
      for (const { middleware } of [endpoint, scripts, loaded]) server.middlewares.use(middleware);
    },

    transformIndexHtml: () => scripts?.tags.map((tag) => ({ ...tag, injectTo: 'head-prepend' })),

    hotUpdate,
    // Vite 4 and 5 know only this name, and later versions prefer the other.
    handleHotUpdate: hotUpdate,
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
