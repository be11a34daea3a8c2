// The benchmarks are TypeScript, so Vite's module runner loads them.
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
    '/tests/bench/main.ts',
  );
  await main(process.argv.slice(2));
} finally {
  await server.close();
}
