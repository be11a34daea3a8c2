import { statSync } from 'node:fs';
import type { Plugin } from 'vite';
import { META_NAME } from '../saving/protocol.js';
import { createEndpoint, type Endpoint } from './endpoint.js';
import { realFile } from './files.js';
import type { PluginOptions } from './options.js';
import { pageScripts } from './page-scripts.js';

/** The Vite plugin that writes the overlay's edits to your map files. It exists only in the development server. */
export function scrim(options: PluginOptions = {}): Plugin {
  const scripts = pageScripts(options);
  const ownWrites = new Map<string, number>();
  let endpoint: Endpoint | undefined;
  let [base, url] = ['', ''];
  return {
    name: 'three-scrim',
    apply: (_, { command, isPreview }) => command === 'serve' && !isPreview,
    ...scripts.hooks,

    configureServer(server) {
      base = server.config.base;
      url = `${base}__scrim/`;
      endpoint = createEndpoint({ ...options, root: server.config.root, endpoint: url }, (path) => {
        ownWrites.set(path, statSync(path).ctimeMs);
        // With the watcher off or late, the next load would still get an imported map as it was.
        for (const { moduleGraph } of Object.values(server.environments)) {
          moduleGraph.onFileChange(path.replaceAll('\\', '/'));
        }
      });
      server.middlewares.use(endpoint.middleware);
      server.middlewares.use(base + scripts.first.path, (_, response) => {
        response.writeHead(200, { 'content-type': 'text/javascript' }).end(scripts.first.code);
      });
    },

    transformIndexHtml: () => [
      { tag: 'meta', attrs: { name: META_NAME, content: url }, injectTo: 'head-prepend' },
      ...scripts.tags(base),
    ],

    // A reload would end the game in progress, which already shows the change.
    hotUpdate({ file }) {
      const path = realFile(file);
      if (!path) return undefined;
      return endpoint?.isLive(path) || ownWrites.get(path) === statSync(path).ctimeMs ? [] : undefined;
    },
  };
}
