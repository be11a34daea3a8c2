// The real endpoint on a temporary folder, and the page's side of source files joined to it.
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { createEndpoint } from '../../../overlay/node/endpoint.js';
import { Sources } from '../../../overlay/node/source/index.js';
import { Changes } from '../../../overlay/saving/changes.js';
import type { Host } from '../../../overlay/saving/hosts/host.js';
import { SourceFiles } from '../../../overlay/stores/source/files/index.js';
import { hashText } from '../../../src/world/hash.js';
import { clientOf, folderWith, listen } from '../maps/support.js';
import { stubStorage } from '../saving/page.js';

type Folder = ReturnType<typeof folderWith>;

/** Starts a server on a folder. Its transform only marks the text, since tracing is not what these tests are about. */
export async function startServer(folder: Folder) {
  const [notify, reload] = [vi.fn(), vi.fn()];
  const instrument = vi.fn((text: string, { path }: { path: string }) => {
    if (text.includes('@@')) throw new Error(`${path} does not parse`);
    return { code: `/* traced */${text}`, map: {} as never };
  });
  const sources = new Sources({ root: folder.root, project: folder.root, instrument, notify, reload });
  const endpoint = createEndpoint({ root: folder.root, maps: ['*.world'] }, () => {}, undefined, sources);
  const { post, hello } = await clientOf(await listen(endpoint.middleware));
  const serve = (name: string) => {
    const [path, text] = [join(folder.root, name), folder.read(name)];
    return name.endsWith('.html') ? sources.registry.page(path, text) : sources.registry.script(path, text)?.code;
  };
  return { ...folder, endpoint, post, hello, serve, instrument, notify, reload };
}

/** Loads a page that runs one file. */
export async function loadPage(server: Awaited<ReturnType<typeof startServer>>, name = 'game.js') {
  stubStorage();
  const ask = async (action: string, body: object) => {
    const { status, text } = await server.post(action, body);
    if (status !== 200) throw new Error(JSON.parse(text).error);
    return JSON.parse(text);
  };
  let notice = () => {};
  const host: Host = {
    ask,
    describe: async () => ({ project: 'test' }),
    read: async () => undefined,
    hashes: async (files) => (await ask('status', { files })).hashes,
    save: (parts) => ask('save', { files: parts.map(({ request }) => request) }),
    watch: (changed) => (notice = changed),
  };
  const listener = { changed: vi.fn(), applyLive: vi.fn(() => true) };
  const shell = { toast: vi.fn(), on: (_: string, dispose: () => void) => onTestFinished(dispose) };
  let [files, context]: [SourceFiles, any] = [] as never;
  const createStores = (given: any) => {
    [files, context] = [new SourceFiles(given, listener), given];
    return [
      {
        get files() {
          return files.files;
        },
        homeOf: () => undefined,
        keep: () => [],
      },
    ];
  };
  const changes = new Changes(shell as never, host, createStores, () => {});
  const settle = async () => {
    for (let turn = 0; turn < 3; turn++) await context.inTurn(() => new Promise((resolve) => setImmediate(resolve)));
  };
  /** Runs the file as it is now, and gives what finds a span in that version by its text and what comes before it. */
  const run = async () => {
    const text = server.read(name);
    server.serve(name);
    files.open(name, hashText(text));
    await settle();
    return (token: string, before = '') => {
      const start = text.indexOf(before + token) + before.length;
      return { path: name, hash: hashText(text), start, end: start + token.length };
    };
  };
  const at = await run();
  return {
    files,
    changes,
    listener,
    shell,
    at,
    run,
    settle,
    save: () => changes.save(),
    waiting: async () => (await settle(), [...changes.waiting.values()].flat()),
    /** Changes the file as a text editor does, and lets the page notice. */
    edit: async (text: string) => {
      server.write(name, text);
      const isHeld = server.endpoint.isLive(join(server.root, name));
      notice();
      await settle();
      return isHeld;
    },
  };
}
