import { statSync } from 'node:fs';
import type { ServerResponse } from 'node:http';

const POLL_MS = 100;

/**
 * Tells listening pages, as server-sent events, that one of `files()` changed. It polls, and only while a page
 * listens: that works with HMR off, outside the root, and on mounts that send no events.
 */
export function createWatch(files: () => readonly string[]): {
  listen(response: ServerResponse): void;
} {
  const listeners = new Set<ServerResponse>();
  let timer: NodeJS.Timeout | undefined;
  let [seen, told] = ['', ''];

  function poll(): void {
    const now = files().map(stampOf).join();
    // Waiting for one quiet turn keeps pages from reading a file that an editor has emptied and not yet filled.
    if (now === seen && now !== told) {
      told = now;
      for (const listener of listeners) listener.write('data: changed\n\n');
    }
    seen = now;
  }

  return {
    listen(response) {
      response.writeHead(200, { 'content-type': 'text/event-stream', 'cache-control': 'no-store, no-transform' });
      response.write('data: ready\n\n');
      listeners.add(response);
      timer ??= setInterval(poll, POLL_MS).unref();
      response.on('close', () => {
        listeners.delete(response);
        if (listeners.size > 0) return;
        clearInterval(timer);
        timer = undefined;
      });
    },
  };
}

function stampOf(path: string): string {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(path);
    return [ino, size, mtimeMs, ctimeMs].join(':');
  } catch {
    return 'gone';
  }
}
