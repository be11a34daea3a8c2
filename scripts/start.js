// Serves the demo: `npm start`, or `npm start -- path/to/Some.world` to play and edit that map.
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { createServer } from 'vite';
import { bundlePageScripts, root } from './bundle.js';

const USAGE = `Usage: npm start -- [path/to/Some.world] [--overrides FILE] [--port NUMBER] [--open]

Serves the demo. Given a map, the demo plays that map and saves edits back to it.
Other edits go into the demo's own code, or else to the overrides file: game-demo/overrides.json by default.
With a map or --overrides, the code is left alone.`;

try {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      overrides: { type: 'string' },
      port: { type: 'string' },
      open: { type: 'boolean' },
      help: { type: 'boolean', short: 'h' },
    },
  });
  if (values.help) console.log(USAGE);
  else await start(positionals, values);
} catch (error) {
  console.error(`${error.message}\n\n${USAGE}`);
  process.exitCode = 1;
}

async function start(paths, { overrides, port, open }) {
  if (paths.length > 1) throw new Error(`Expected one map, got ${paths.length}. Put quotes around a path with spaces.`);
  if (port !== undefined && !/^\d+$/.test(port)) throw new Error(`--port takes a number, not "${port}".`);
  // npm runs scripts in the project's root, and notes where the user was.
  const here = process.env.INIT_CWD ?? '.';
  if (paths[0]) process.env.SCRIM_DEMO_MAP = resolve(here, paths[0]);
  if (overrides) process.env.SCRIM_DEMO_OVERRIDES = resolve(here, overrides);

  // The demo runs the overlay from its source, but the plugin's classic scripts exist only as bundles.
  const { NODE_ENV = 'development' } = process.env;
  process.env.SCRIM_BUNDLE = join(root, '.cache/start');
  await bundlePageScripts(process.env.SCRIM_BUNDLE, { wants: (name) => name !== 'auto' });
  // A build leaves NODE_ENV at "production", in which the demo would load no overlay.
  process.env.NODE_ENV = NODE_ENV;

  const server = await createServer({ root, server: { port: port && Number(port), open } });
  await server.listen();
  server.printUrls();
  server.bindCLIShortcuts({ print: true });
}
