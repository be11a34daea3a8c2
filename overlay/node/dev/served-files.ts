import { once } from 'node:events';
import { readFileSync, statSync } from 'node:fs';
import { get as getHttp, type IncomingMessage } from 'node:http';
import { get as getHttps } from 'node:https';
import { extname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { globSync } from 'tinyglobby';
import { isLevelName, pathOfUrl, type FileOfUrl } from '../loaded-files.js';

/** Folders that bundlers write. An edit there would be gone with the next build. */
const OUTPUT = /(^|\/)(dist|build|out)\//;
/** A game loads many files at once, and the folder is listed once for all of them. */
const LISTING_MS = 2000;

/**
 * Finds the file that another server answers a URL with. A bundler may move and rename files, so it goes by their
 * bytes. Among equal files it goes by the path, and where that leaves several it finds none.
 */
export function servedFiles(project: string, target: URL): FileOfUrl {
  const known = new Map<string, string>();
  let listing = { files: [] as string[], at: -Infinity };

  function levelFiles(): string[] {
    if (Date.now() - listing.at > LISTING_MS) {
      const files = globSync('**/*', { cwd: project, followSymbolicLinks: false, ignore: ['**/node_modules/**'] });
      listing = { files: files.filter(isLevelName), at: Date.now() };
    }
    return listing.files;
  }

  return async (url) => {
    const path = pathOfUrl(url);
    if (!path || !isLevelName(path)) return undefined;
    // After an export, the server may go on sending the copy that it made at its start.
    if (known.has(path)) return known.get(path);
    const candidates = levelFiles().filter((file) => extname(file) === extname(path));
    const bytes = candidates.length > 0 ? await download(target, url) : undefined;
    const equal = candidates.filter((file) => bytes && holds(join(project, file), bytes));
    const authored = equal.filter((file) => !OUTPUT.test(file));
    const file = nearest(authored.length > 0 ? authored : equal, path);
    if (file) known.set(path, join(project, file));
    return known.get(path);
  };
}

async function download(target: URL, path: string): Promise<Buffer | undefined> {
  const request = (target.protocol === 'https:' ? getHttps : getHttp)(target, { path, rejectUnauthorized: false });
  const [answer] = (await once(request, 'response')) as [IncomingMessage];
  const bytes = await buffer(answer);
  return answer.statusCode === 200 ? bytes : undefined;
}

function holds(file: string, bytes: Buffer): boolean {
  return statSync(file, { throwIfNoEntry: false })?.size === bytes.length && bytes.equals(readFileSync(file));
}

/** The one file whose path ends most like the URL's. */
function nearest(files: readonly string[], path: string): string | undefined {
  const wanted = path.split('/').reverse();
  const likeness = files.map((file) => {
    const parts = file.split('/').reverse();
    const differs = parts.findIndex((part, index) => part !== wanted[index]);
    return differs < 0 ? parts.length : differs;
  });
  const best = files.filter((_, index) => likeness[index] === Math.max(...likeness));
  return best.length === 1 ? best[0] : undefined;
}
