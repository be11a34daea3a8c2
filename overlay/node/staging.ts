import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';

// On Windows, a virus scanner or an indexer holds a file for a moment after each write.
const PASSING_ERRORS = new Set(['EPERM', 'EBUSY', 'EACCES']);
const RETRY_DELAYS_MS = [10, 20, 40, 80, 150, 300, 400];

/** Where a file's new bytes wait. The name is fixed, so that a later save clears away what a killed server left. */
export function draftOf(path: string): string {
  return join(dirname(path), `.${basename(path)}.scrim-tmp`);
}

/** Where a file's old bytes are kept until every file of the export is in place. */
export function backupOf(path: string): string {
  return join(dirname(path), `.${basename(path)}.scrim-old`);
}

/** Writes `bytes` whole to `staged`, with the mode and owner of the file at `path` that they are to replace. */
export function stage(staged: string, path: string, bytes: Uint8Array): void {
  const old = fs.statSync(path, { throwIfNoEntry: false });
  // A rename would replace a read-only file without complaint.
  if (old && (old.mode & 0o222) === 0) throw new Error('it is read-only');
  if (old) fs.accessSync(path, fs.constants.W_OK);
  else fs.mkdirSync(dirname(path), { recursive: true });
  discard(staged);
  const handle = fs.openSync(staged, 'wx');
  try {
    fs.writeFileSync(handle, bytes);
    if (old) fs.fchmodSync(handle, old.mode);
    if (old && process.getuid?.() === 0) fs.fchownSync(handle, old.uid, old.gid);
    fs.fsyncSync(handle);
  } finally {
    fs.closeSync(handle);
  }
}

/** Renames `staged` to `path`, trying again for about a second. Before each try, `isUnchanged` must hold. */
export function moveIntoPlace(staged: string, path: string, isUnchanged: () => boolean): void {
  withRetries(() => {
    if (!isUnchanged()) throw new Error('another program changed it during the export');
    fs.renameSync(staged, path);
  });
}

/** Removes a file if it can. A file that stays is harmless, and the error that matters is the one from the write. */
export function discard(path: string): void {
  try {
    if (fs.lstatSync(path, { throwIfNoEntry: false })) withRetries(() => fs.rmSync(path));
  } catch {
    // See above.
  }
}

function withRetries(attempt: () => void): void {
  for (const delayMs of RETRY_DELAYS_MS) {
    try {
      return attempt();
    } catch (error) {
      if (!PASSING_ERRORS.has((error as NodeJS.ErrnoException).code ?? '')) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, delayMs);
    }
  }
  attempt();
}
