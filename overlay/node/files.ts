import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { globSync, isDynamicPattern } from 'tinyglobby';
import { checkSize } from '../../src/world/limits.js';

/** A file's bytes. One that is over the limit is refused before it is loaded. */
export function readMapFile(path: string, name = basename(path)): Uint8Array {
  checkSize(name, statSync(path).size);
  return readFileSync(path);
}

/** The path as the disk spells it. Maps made on Windows name files in any letter case. */
export function spelledOnDisk(path: string): string | undefined {
  if (existsSync(path)) return path;
  const folder = dirname(path) === path ? undefined : spelledOnDisk(dirname(path));
  if (!folder || !statSync(folder).isDirectory()) return undefined;
  const wanted = fold(basename(path));
  const names = readdirSync(folder).sort();
  const name = names.find((entry) => entry === basename(path)) ?? names.find((entry) => fold(entry) === wanted);
  return name !== undefined && existsSync(join(folder, name)) ? join(folder, name) : undefined;
}

/** The real path of the file that a path leads to, if it leads to one. */
export function realFile(path: string): string | undefined {
  const found = spelledOnDisk(path);
  return found && statSync(found).isFile() ? realpathSync.native(found) : undefined;
}

/** The side file of that name in a map's own folder. A path or a link that leads elsewhere is not one. */
export function sideFileOf(map: string, name: string): string | undefined {
  if (/[/\\\0]/.test(name)) return undefined;
  const real = realFile(join(dirname(map), name));
  return real && dirname(real) === dirname(map) && fold(basename(real)) === fold(name) ? real : undefined;
}

/** The real paths of the files that paths and globs name. A wildcard never follows a link, and `!` leaves files out. */
export function matchFiles(patterns: readonly string[], root: string): Set<string> {
  const files = new Set<string>();
  for (const pattern of patterns) {
    const named = realFile(resolve(root, pattern));
    if (named) files.add(named);
    else if (pattern.startsWith('!')) for (const file of matchFiles([pattern.slice(1)], root)) files.delete(file);
    else for (const file of expand(pattern, root)) files.add(file);
  }
  return files;
}

function expand(pattern: string, root: string): string[] {
  const parts = (process.platform === 'win32' ? pattern.replaceAll('\\', '/') : pattern).split('/');
  // Folders are taken by name for as long as they exist, since a name may hold glob characters: "Levels (old)".
  let folder = root;
  while (parts.length > 1) {
    const next = spelledOnDisk(parts[0] === '' ? '/' : resolve(folder, `${parts[0]}/`));
    if (!next) break;
    folder = next;
    parts.shift();
  }
  const rest = parts.join('/');
  if (!isDynamicPattern(rest)) return [];
  return globSync(rest, {
    cwd: realpathSync.native(folder),
    absolute: true,
    caseSensitiveMatch: false,
    expandDirectories: false,
    followSymbolicLinks: false,
    ignore: ['**/node_modules/**'],
  }).map((file) => resolve(file));
}

function fold(name: string): string {
  return name.normalize().toLowerCase();
}
