import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { messageOf } from '../../src/world/values.js';

/** One file's new bytes, and the old ones if it exists. */
export interface Replacement {
  readonly path: string;
  readonly before: Uint8Array | undefined;
  readonly after: Uint8Array;
}

const CAUSES: Readonly<Record<string, string>> = {
  EACCES: 'it, or its folder, is read-only',
  EPERM: 'it is read-only, or another program holds it',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EBUSY: 'another program holds it',
};

/**
 * Replaces all the files or none. Each is first written whole beside its place, and only then are they renamed.
 * This is synchronous, so that no other save comes between.
 */
export function replaceFiles(files: readonly Replacement[]): void {
  const done: Replacement[] = [];
  let current = '';
  try {
    for (const { path, after } of files) stage((current = path), after);
    for (const file of files) {
      fs.renameSync(draftOf((current = file.path)), file.path);
      done.push(file);
    }
  } catch (cause) {
    for (const { path } of files) discard(draftOf(path));
    done.forEach(putBack);
    const why = CAUSES[(cause as NodeJS.ErrnoException).code ?? ''] ?? messageOf(cause);
    throw new Error(`${basename(current)} cannot be written: ${why}`, { cause });
  }
}

// The name is fixed, so that the next save clears away what a killed server left.
function draftOf(path: string): string {
  return join(dirname(path), `.${basename(path)}.scrim-tmp`);
}

function stage(path: string, bytes: Uint8Array): void {
  const old = fs.statSync(path, { throwIfNoEntry: false });
  // A rename would replace a read-only file without complaint.
  if (old && (old.mode & 0o222) === 0) throw new Error('it is read-only');
  if (old) fs.accessSync(path, fs.constants.W_OK);
  else fs.mkdirSync(dirname(path), { recursive: true });
  discard(draftOf(path));
  const handle = fs.openSync(draftOf(path), 'wx');
  try {
    fs.writeFileSync(handle, bytes);
    if (old) fs.fchmodSync(handle, old.mode);
    if (old && process.getuid?.() === 0) fs.fchownSync(handle, old.uid, old.gid);
    fs.fsyncSync(handle);
  } finally {
    fs.closeSync(handle);
  }
}

function putBack({ path, before }: Replacement): void {
  if (!before) return discard(path);
  stage(path, before);
  fs.renameSync(draftOf(path), path);
}

function discard(path: string): void {
  try {
    fs.rmSync(path, { force: true });
  } catch {
    // The error that matters is the one from the write.
  }
}
