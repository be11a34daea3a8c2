import { parseArgs } from 'node:util';
import type { DevOptions } from './options.js';

/** The part of the help that is about `dev`. */
export const DEV_HELP = `Usage: three-scrim dev [DIR] [--port N] [--no-source] [--maps GLOB]... [--proxy URL]

Serves the game in DIR, or here, with Scrim in it. Nothing in the game changes until you press F9.
A Vite project runs on its own Vite and config. Any other folder is served as it is.

  --port N     listen on this port of 127.0.0.1, and not on the first free one
  --no-source  leave the game's code alone; edits go to maps and to scrim.overrides.json
  --maps GLOB  edit only these level files, and not all that the game loads
  --proxy URL  stand in front of the game's own development server, such as webpack's
`;

/** Reads the arguments that follow `dev`. It throws for wrong ones. */
export function parseDevArguments(args: string[]): DevOptions {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      port: { type: 'string' },
      'no-source': { type: 'boolean' },
      maps: { type: 'string', multiple: true },
      proxy: { type: 'string' },
    },
  });
  const { port, maps, proxy } = values;
  if (positionals.length > 1) throw new Error('name one folder, and put quotes around a glob or a path with spaces');
  if (port !== undefined && !(/^\d+$/.test(port) && Number(port) < 65_536)) {
    throw new Error(`--port takes a number up to 65535, not "${port}"`);
  }
  return {
    folder: positionals[0] ?? '.',
    port: port === undefined ? undefined : Number(port),
    source: !values['no-source'] && proxy === undefined,
    maps,
    proxy: proxy === undefined ? undefined : localUrl(proxy),
  };
}

/** Whatever the proxy serves may edit the project, so it must come from this machine. */
function localUrl(given: string): URL {
  const text = /^\d+$/.test(given) ? `http://localhost:${given}` : given.includes('://') ? given : `http://${given}`;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  // Servers that listen on every address print one of these.
  if (url?.hostname === '0.0.0.0' || url?.hostname === '[::]') url.hostname = 'localhost';
  if (!url || !/^https?:$/.test(url.protocol) || !/^(localhost|127(\.\d+){3}|\[::1\])$/.test(url.hostname)) {
    throw new Error(
      `--proxy takes the address of a server on this machine, such as http://localhost:8080, not "${given}"`,
    );
  }
  return url;
}
