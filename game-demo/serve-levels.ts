import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { normalizePath, type Plugin } from 'vite';
import type { LevelEntry } from './level-files.js';

const FIRST_LEVEL = fileURLToPath(new URL('levels/Meadow/Meadow.world', import.meta.url));
const LEVEL_FILE = /\.(world|json)$/i;
const SERVED_FILE = /\.(world|json|cfg|txt|png|jpe?g|bmp)$/i;

/** A level on disk. */
export interface LevelFolder {
  readonly name: string;
  readonly folder: string;
  readonly file: string;
}

/** A level, then those that its portals can lead to: each is `N/N.world` or `N/N.json` beside its own folder. */
export function findLevels(path = FIRST_LEVEL): LevelFolder[] {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) throw new Error(`There is no file at ${path}`);
  if (!LEVEL_FILE.test(path)) throw new Error(`${path} is not a .world file`);
  const folder = realpathSync(dirname(path));
  const first = { name: basename(path).replace(LEVEL_FILE, ''), folder, file: basename(path) };
  // A map that lies in some other folder, such as Downloads, has no neighbours.
  if (basename(folder).toLowerCase() !== first.name.toLowerCase()) return [first];

  const neighbours = namesIn(dirname(folder)).flatMap((name) => {
    const beside = join(dirname(folder), name);
    const isLevel = (file: string): boolean =>
      LEVEL_FILE.test(file) && file.replace(LEVEL_FILE, '').toLowerCase() === name.toLowerCase();
    const file = beside === folder ? undefined : namesIn(beside).find(isLevel);
    return file ? [{ name, folder: beside, file }] : [];
  });
  return [first, ...neighbours];
}

/** Gives the game its list of levels, and their files as `levels/INDEX/lower-case-name`, wherever they are on disk. */
export function serveLevels(levels: readonly LevelFolder[]): Plugin {
  const files = (): Map<string, string> =>
    new Map(
      levels.flatMap(({ folder }, index) =>
        namesIn(folder)
          .filter((name) => SERVED_FILE.test(name))
          .map((name) => [`levels/${index}/${name.toLowerCase()}`, join(folder, name)] as const),
      ),
    );

  return {
    name: 'demo-levels',
    config({ root = '.' }) {
      const entries = levels.map(({ name, folder, file }, index): LevelEntry => {
        const path = normalizePath(relative(root, join(folder, file)));
        const names = namesIn(folder).filter((other) => SERVED_FILE.test(other));
        return { name, file, path, url: `levels/${index}/`, files: names.map((other) => other.toLowerCase()) };
      });
      return { define: { LEVELS: JSON.stringify(entries) } };
    },
    configureServer({ middlewares }) {
      middlewares.use('/levels', (request, response, next) => {
        const path = files().get(`levels${decodeURIComponent(request.url ?? '')}`);
        if (!path) return next();
        response.setHeader('Cache-Control', 'no-store');
        response.setHeader('Content-Type', 'application/octet-stream');
        response.end(readFileSync(path));
      });
    },
    generateBundle() {
      for (const [fileName, path] of files()) this.emitFile({ type: 'asset', fileName, source: readFileSync(path) });
    },
  };
}

/** Nothing, for what is not a folder or may not be read. */
function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}
