import { statSync } from 'node:fs';
import type { ServerResponse } from 'node:http';

const POLL_MS = 100;
/** A game may have a thousand scripts, so they take turns. */
const FILES_PER_POLL = 64;

/**
 * Tells listening pages, as server-sent events, that one of `files()` changed. It polls, and only while a page
 * listens: that works with HMR off, outside the root, and on mounts that send no events.
 */
export function createWatch(files: () => readonly string[]): {
  listen(response: ServerResponse): void;
} {
  const listeners = new Set<ServerResponse>();
  let timer: NodeJS.Timeout | undefined;
  const stamps = new Map<string, string>();
  let [turn, changed] = [0, new Set<string>()];

  function poll(): void {
    const all = files();
    const due = Array.from({ length: Math.min(all.length, FILES_PER_POLL) }, () => all[turn++ % all.length]!);
    const earlier = changed;
    changed = new Set();
    for (const path of new Set([...earlier, ...due])) {
      const stamp = stampOf(path);
      if (stamp !== stamps.get(path)) changed.add(path);
      stamps.set(path, stamp);
    }
    // Waiting for one quiet turn keeps pages from reading a file that an editor has emptied and not yet filled.
    if (earlier.size > 0 && changed.size === 0) for (const listener of listeners) listener.write('data: changed\n\n');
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

/** A text that changes whenever the file does, and is `gone` without one. */
export function stampOf(path: string): string {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(path);
    return [ino, size, mtimeMs, ctimeMs].join(':');
  } catch {
    return 'gone';
  }
}
