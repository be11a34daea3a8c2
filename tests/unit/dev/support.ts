import { request } from 'node:http';
import { onTestFinished } from 'vitest';
import { runCommand } from '../../../overlay/node/command.js';
import { startDev } from '../../../overlay/node/dev/index.js';
import { clientOf } from '../maps/support.js';

export const PAGE = '<!doctype html>\n<html>\n<head>\n<title>Game</title>\n</head>\n<body></body>\n</html>\n';
export const LEVEL = '{ "crates": [{ "position": [0, 0.5, 0] }] }\n';
export const moveCrate = [{ op: 'set', id: '/crates/0', field: 'position', value: [2, 0.5, 0] }];

/** Runs `three-scrim dev` in this process, on a free port, until the test ends. */
export async function dev(...args: string[]) {
  const lines: string[] = [];
  const { dev: options, stderr } = runCommand(['dev', '--port', '0', ...args]);
  if (!options) throw new Error(stderr);
  const cwd = process.cwd();
  const server = await startDev(options, (line) => lines.push(line)).finally(() => process.chdir(cwd));
  let closed: Promise<void> | undefined;
  const close = () => (closed ??= server.close());
  onTestFinished(close);
  const { port, pathname } = new URL(server.url);
  const { post } = await clientOf(Number(port), `${pathname.replace(/[^/]*$/, '')}__scrim/`);
  return {
    url: server.url,
    port: Number(port),
    post,
    close,
    printed: () => lines.join('\n'),
    get: (path: string, headers: Record<string, string> = {}, method = 'GET') => ask(port, path, headers, method),
    locate: async (url: string) => JSON.parse((await post('locate', { url })).text).path,
  };
}

/** Unlike `fetch`, this sends the path and the headers just as they are given. */
function ask(port: string, path: string, headers: Record<string, string>, method: string) {
  return new Promise<{ status: number; text: string; bytes: Buffer; headers: any }>((resolve, reject) => {
    const sent = request({ host: '127.0.0.1', port, path, headers, method, agent: false }, (response) => {
      const chunks: Buffer[] = [];
      response.on('data', (chunk) => chunks.push(chunk));
      response.on('end', () => {
        const bytes = Buffer.concat(chunks);
        resolve({ status: response.statusCode!, text: String(bytes), bytes, headers: response.headers });
      });
    });
    sent.on('error', reject).end();
  });
}

/** A page without the tags that Scrim put in. */
export function withoutScrim(page: string) {
  return page.replace(/<meta name="three-scrim"[^>]*>(<script src="\/@scrim[^>]*><\/script>)+/, '');
}
