// The recipe for other bundlers from docs/adding-to-a-game.md. With --ship it builds the game and ends.
import { createServer, request } from 'node:http';
import * as esbuild from 'esbuild';
import { scrimMiddleware } from 'three-scrim/vite';

const DEV = !process.argv.includes('--ship');
const options = {
  entryPoints: ['src/bundled.js'],
  outdir: 'www',
  bundle: true,
  format: 'esm',
  define: { DEV: `${DEV}` },
};

if (DEV) {
  const { port } = await (await esbuild.context(options)).serve({ servedir: 'www', host: '127.0.0.1', port: 0 });
  const scrim = scrimMiddleware({ maps: ['www/levels/*.json'] });
  const server = createServer((req, res) =>
    scrim(req, res, () => {
      const onward = { host: '127.0.0.1', port, path: req.url, method: req.method };
      req.pipe(request(onward, (answer) => answer.pipe(res.writeHead(answer.statusCode, answer.headers))));
    }),
  ).listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}/`));
} else await esbuild.build({ ...options, minify: true });
