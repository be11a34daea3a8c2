import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

/** The folder of a package that is installed for a folder's code, looked up as Node does. */
export function findPackage(name: string, from: string): string | undefined {
  const folder = resolve(from);
  const found = join(folder, 'node_modules', name);
  if (existsSync(join(found, 'package.json'))) return found;
  return dirname(folder) === folder ? undefined : findPackage(name, dirname(folder));
}
