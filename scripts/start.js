// Serves the demo: `npm start`, or `npm start -- path/to/Some.world` to play and edit that map.
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { createServer } from 'vite';

const USAGE = `Usage: npm start -- [path/to/Some.world] [--overrides FILE] [--port NUMBER] [--open]

Serves the demo. Given a map, the demo plays that map and saves edits back to it.
Tuning values, and edits to what is in no map, go to the overrides file: game-demo/overrides.json by default.`;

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

  const root = fileURLToPath(new URL('..', import.meta.url));
  const server = await createServer({ root, server: { port: port && Number(port), open } });
  await server.listen();
  server.printUrls();
  server.bindCLIShortcuts({ print: true });
}
