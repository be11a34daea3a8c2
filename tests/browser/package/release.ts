// The package as a user gets it, made once for all the test files that need it.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { scratchFolder } from '../support/server.js';
import { copyRepository, install, manifest, pack } from './project.js';

/** Vitest's global set-up: a folder outside the checkout that lasts for the run. */
export function setup() {
  const { path, remove } = scratchFolder();
  process.env.SCRIM_RELEASE = path;
  return remove;
}

/** A place in that folder. */
export const inRelease = (...names: string[]) => join(process.env.SCRIM_RELEASE!, ...names);

/** The git URL of the source as it is now. */
export async function gitUrl() {
  if (!existsSync(inRelease('source'))) await copyRepository(inRelease('source'));
  return `git+${pathToFileURL(inRelease('source')).href}`;
}

/** The path of the packed tarball. */
export async function tarball() {
  const path = inRelease('source', `${manifest.name}-${manifest.version}.tgz`);
  await gitUrl();
  return existsSync(path) ? path : pack(inRelease('source'));
}

/** The command line's script, installed from the tarball with no three or Vite beside it. */
export async function command() {
  const path = inRelease('tool/node_modules/three-scrim', manifest.bin['three-scrim']);
  if (!existsSync(path)) await install(inRelease('tool'), { 'package.json': '{}' }, await tarball());
  return path;
}
