import { existsSync, statSync } from 'node:fs';
import { basename, dirname, extname, join, relative } from 'node:path';
import { MapError } from '../../src/world/format.js';
import { openDocument } from '../../src/world/parse.js';
import type { Entity, Problem } from '../../src/world/types.js';
import { messageOf } from '../../src/world/values.js';
import { matchFiles, readMapFile, realFile, sideFileOf, spelledOnDisk } from './files.js';

/** What was found in one file. One that cannot be read has no entities and one problem. */
export interface Checked {
  readonly file: string;
  readonly entities: readonly Entity[];
  readonly problems: readonly Problem[];
}

/** Checks the files that paths or globs name, each with its side files, and none twice. */
export function checkFiles(patterns: readonly string[]): Checked[] {
  const files = patterns.flatMap((pattern) => {
    const matches = realFile(pattern) ? [] : [...matchFiles([pattern], process.cwd())].sort();
    return matches.length > 0 ? matches.map((path) => relative('', path)) : pattern;
  });
  const seen = new Set<string>();
  // Only the map that names a side file knows its layout, so maps go first.
  const rank = (file: string): number => Number(/\.(cfg|txt)$/i.test(file));
  return files.sort((a, b) => rank(a) - rank(b)).flatMap((file) => checkFile(file, undefined, seen));
}

function checkFile(file: string, section: string | undefined, seen: Set<string>): Checked[] {
  try {
    const real = realFile(file);
    if (!real)
      throw new Error(existsSync(file) && statSync(file).isDirectory() ? 'this is a folder' : 'there is no such file');
    if (seen.has(real)) return [];
    seen.add(real);
    const { entities, problems, sideFiles, reading } = openDocument(readMapFile(real, file), file, { section });
    const missing: Problem[] = [];
    const sides = sideFiles.flatMap(({ name, section: namedBy, line }) => {
      const found = sideFileOf(real, name);
      if (found) return checkFile(join(dirname(file), basename(found)), namedBy, seen);
      // The game looks for the terrain's file in all its resource folders.
      if (line !== undefined && namedBy !== 'Initialize') {
        missing.push({
          line,
          message: `"${name}" is not in the map's folder, so the game takes it as empty`,
          warning: true,
        });
      }
      return [];
    });
    for (const { name, line } of reading.destinations ?? []) {
      if (isMissingMap(real, name))
        missing.push({ line, message: `there is no map "${name}" beside this one`, warning: true });
    }
    return [{ file, entities, problems: [...problems, ...missing].sort((a, b) => a.line - b.line) }, ...sides];
  } catch (error) {
    const problem =
      error instanceof MapError ? { line: error.line, message: error.reason } : { line: 1, message: messageOf(error) };
    return [{ file, entities: [], problems: [problem] }];
  }
}

// The game keeps a map N at N/N.world. Where this file is not laid out so, its neighbours say nothing.
function isMissingMap(file: string, name: string): boolean {
  const worldIn = (folder: string): string | undefined => spelledOnDisk(join(folder, `${basename(folder)}.world`));
  const isLaidOut = extname(file).toLowerCase() === '.world' ? worldIn(dirname(file)) === file : worldIn(dirname(file));
  const other = join(dirname(file), '..', name);
  return Boolean(isLaidOut) && !worldIn(other) && !spelledOnDisk(join(other, `${basename(other)}.json`));
}
