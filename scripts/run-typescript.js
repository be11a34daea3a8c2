// Calls `main` of a TypeScript file with the remaining arguments. Vite's module runner loads it, since Node 20 cannot.
import { createServer, createServerModuleRunner } from 'vite';
import { root } from './bundle.js';

const server = await createServer({
  root,
  configFile: false,
  logLevel: 'error',
  server: { middlewareMode: true, ws: false, watch: null },
  optimizeDeps: { noDiscovery: true },
});
try {
  const { main } = await createServerModuleRunner(server.environments.ssr, { hmr: false }).import(
    `/${process.argv[2]}`,
  );
  await main(process.argv.slice(3));
} finally {
  await server.close();
}
