import { messageOf } from '../../../src/world/values.js';
import { META_NAME } from '../protocol.js';
import { browserHost } from './browser.js';
import type { Host } from './host.js';
import { serverHost } from './server.js';

/** The host for this page: the endpoint that the options or the plugin name, or else the browser alone. */
export function findHost(options: { readonly endpoint?: string; readonly overridesUrl?: string }): Host {
  const endpoint = options.endpoint ?? document.querySelector(`meta[name="${META_NAME}"]`)?.getAttribute('content');
  const browser = browserHost(options.overridesUrl);
  return endpoint ? withFallback(serverHost(endpoint), browser) : browser;
}

/**
 * An endpoint may refuse the page, as it does a phone on the network. The game must run all the same, so its files
 * are then fetched as the game fetches them. A save still goes to the endpoint, which says why it is refused.
 */
function withFallback(server: Host, browser: Host): Host {
  const description = server
    .describe()
    .catch(async (error: unknown) => ({ ...(await browser.describe()), whyReadOnly: messageOf(error) }));
  return {
    ...server,
    describe: () => description,
    read: async (name, url) => ((await description).whyReadOnly ? browser : server).read(name, url),
    watch: (changed, signal) =>
      void description.then(({ whyReadOnly }) => whyReadOnly ?? server.watch(changed, signal)),
  };
}
