import {
  PAGE_HEADER,
  TOKEN_HEADER,
  type Hello,
  type LocateAnswer,
  type SaveAnswer,
  type StatusAnswer,
} from '../protocol.js';
import type { Host } from './host.js';

const FIRST_RETRY_MS = 1000;
const LAST_RETRY_MS = 30_000;

/** The Vite plugin or the middleware, at `endpoint`. */
export function serverHost(endpoint: string): Host {
  const base = endpoint.replace(/\/?$/, '/');
  const page = Date.now().toString(36) + Math.random().toString(36).slice(2);
  const located = new Set<string>();
  let lastToken = '';
  let greeting: Promise<Hello> | undefined;

  async function post(action: string, body: object, token = ''): Promise<Response> {
    const headers = { 'content-type': 'application/json', [TOKEN_HEADER]: token, [PAGE_HEADER]: page };
    lastToken = token || lastToken;
    // Under a page's own "no-referrer" policy, some browsers would send the origin as "null".
    const request: RequestInit = { method: 'POST', headers, body: JSON.stringify(body), referrerPolicy: 'same-origin' };
    const response = await fetch(base + action, { ...request, keepalive: action === 'leave' }).catch(
      (cause: unknown) => {
        throw new Error('the development server does not answer', { cause });
      },
    );
    if (response.ok) return response;
    const { error } = (await response.json().catch(() => ({}))) as { error?: string };
    throw new Error(error ?? `${base} answered ${response.status}; is Scrim's plugin or middleware installed?`);
  }

  function hello(): Promise<Hello> {
    if (!greeting) {
      greeting = post('hello', {}).then(async (response) => {
        const answer = (await response.json()) as Hello;
        // A server that has restarted no longer knows which files this page loaded.
        await Promise.all([...located].map((url) => post('locate', { url }, answer.token)));
        return answer;
      });
      greeting.catch(() => (greeting = undefined));
    }
    return greeting;
  }

  // A server that has restarted has a new token.
  async function ask(action: string, body: object): Promise<Response> {
    const { token } = await hello();
    return post(action, body, token).catch(async (error: unknown) => {
      greeting = undefined;
      const next = await hello();
      if (next.token === token) throw error;
      return post(action, body, next.token);
    });
  }

  return {
    describe: hello,
    ask: async <Answer>(action: string, body: object) => (await (await ask(action, body)).json()) as Answer,
    async locate(given) {
      const { origin, pathname, search } = new URL(given, document.baseURI);
      if (origin !== location.origin || !pathname.startsWith('/')) return undefined;
      const url = pathname + search;
      const { path } = (await (await ask('locate', { url })).json()) as LocateAnswer;
      if (path !== undefined) located.add(url);
      return path;
    },
    async read(name) {
      const response = await ask('read', name);
      return response.status === 204 ? undefined : new Uint8Array(await response.arrayBuffer());
    },
    hashes: async (files) => ((await (await ask('status', { files })).json()) as StatusAnswer).hashes,
    async save(parts) {
      const files = parts.map(({ request }) => request);
      return (await (await ask('save', { files })).json()) as SaveAnswer;
    },

    // A browser has six connections to a server, so a tab that is out of sight gives its own up. The server
    // holds back reloads until the page leaves, and the page catches up when it is seen again.
    watch(changed, signal) {
      let events: EventSource | undefined;
      let timer: ReturnType<typeof setTimeout> | undefined;
      let delay = FIRST_RETRY_MS;
      const stop = (): void => {
        clearTimeout(timer);
        events?.close();
      };
      const retry = (): void => {
        stop();
        greeting = undefined;
        timer = setTimeout(connect, delay);
        delay = Math.min(2 * delay, LAST_RETRY_MS);
      };
      const listen = ({ token }: Hello): void => {
        stop();
        if (signal.aborted || document.hidden) return;
        events = new EventSource(`${base}events?token=${token}`);
        events.addEventListener('error', retry);
        events.addEventListener('message', () => {
          delay = FIRST_RETRY_MS;
          changed();
        });
      };
      function connect(): void {
        stop();
        if (!signal.aborted && !document.hidden) hello().then(listen, retry);
      }
      document.addEventListener('visibilitychange', connect, { signal });
      const leave = (): void => void post('leave', {}, lastToken).catch(() => {});
      addEventListener('pagehide', leave, { signal });
      signal.addEventListener('abort', stop);
      signal.addEventListener('abort', leave);
      connect();
    },
  };
}
