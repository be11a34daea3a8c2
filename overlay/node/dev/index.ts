import { matchFiles } from '../files.js';
import { serveFolder } from './folder-server.js';
import type { DevOptions, DevServer, ServerSettings } from './options.js';
import { readProject } from './project.js';
import { serveProxy } from './proxy-server.js';
import { serveVite } from './vite-server.js';

/** Serves a game with Scrim in it, and prints its address. It throws a `DevError` where the user has to act. */
export async function startDev(options: DevOptions, print: (line: string) => void): Promise<DevServer> {
  const { port, source, maps, proxy } = options;
  const project = readProject(options.folder);
  const { folder, vite, bundler } = project;
  const said = new Set<string>();
  const say = (message: string): void => {
    if (!said.has(message)) print(message);
    said.add(message);
  };
  const withProxy = "start the game's own server, and give its address with --proxy";
  const unseen = (page: string): void =>
    say(
      `three.js has not been seen on ${page}. If the game has a start screen, go past it. Otherwise look for errors in ` +
        `the browser's console: Scrim needs three r113 or later, outside a worker.` +
        (proxy || vite ? '' : ` If the game needs a bundler, ${withProxy}.`),
    );

  const settings: ServerSettings = {
    project: folder,
    port,
    scrim: { auto: true, source, ...(maps && { maps }) },
    say,
    unseen,
  };
  const server = await (proxy
    ? serveProxy(settings, proxy)
    : vite
      ? serveVite(settings, project, vite)
      : serveFolder(settings, project));

  print(`Scrim serves ${folder} ${server.how}:\n\n  ${server.url}\n`);
  print('Press ` in the game to edit it, and F9 to write the edits to its files. Ctrl+C stops the server.');
  if (bundler && !proxy && !vite) say(`This project names ${bundler}. If the game needs that, ${withProxy}.`);
  if (maps && matchFiles(maps, folder).size === 0) say(`--maps matches no file. Its paths start at ${folder}.`);
  return server;
}
