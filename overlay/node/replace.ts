import { existsSync, readFileSync } from 'node:fs';
import { basename, join, relative, resolve } from 'node:path';
import { hashBytes } from '../../src/world/hash.js';
import { isList, isPlainObject, messageOf } from '../../src/world/values.js';
import { backupOf, discard, draftOf, moveIntoPlace, stage } from './staging.js';

/** One file's new bytes, and the old ones if it exists. */
export interface Replacement {
  readonly path: string;
  readonly before: Uint8Array | undefined;
  readonly after: Uint8Array;
}

/** One file in the log of an export: the hashes of its two versions, with null for a file that did not exist. */
interface Step {
  readonly path: string;
  readonly before: string | null;
  readonly after: string;
}

/** The write-ahead log. It lies in the root only while an export is under way. */
const LOG_NAME = '.scrim-export';

const NO_BYTES = new Uint8Array();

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
export function replaceFiles(root: string, files: readonly Replacement[]): void {
  if (files.length === 0) return;
  const steps = files.map(({ path, before, after }): Step => {
    return { path, before: before ? hashBytes(before) : null, after: hashBytes(after) };
  });
  let current = files[0]!.path;
  try {
    writeLog(root, steps);
    for (const { path, after } of files) stage(draftOf((current = path)), path, after);
    // Once the last file is renamed the export is whole, so that one is never put back.
    for (const { path, before } of files.slice(0, -1)) stage(backupOf((current = path)), path, before ?? NO_BYTES);
    for (const { path, before } of files) moveIntoPlace(draftOf((current = path)), path, () => holds(path, before));
  } catch (cause) {
    const why = CAUSES[(cause as NodeJS.ErrnoException).code ?? ''] ?? messageOf(cause);
    const stuck = undo(steps);
    if (stuck.length === 0) tidy(root, steps);
    const rest = stuck.length === 0 ? '' : `. ${namesOf(stuck)} could not be put back, which the next export mends`;
    throw new Error(`${basename(current)} cannot be written: ${why}${rest}`, { cause });
  }
  tidy(root, steps);
}

/**
 * Finishes or undoes an export that a server left half done, and says what it did. A file that has changed since is
 * never overwritten.
 */
export function recoverExport(root: string): string | undefined {
  const steps = readLog(root);
  if (!steps) return undefined;
  const hasBegun = steps.some(isRenamed);
  const left = steps.filter(({ path, before }) => existsSync(draftOf(path)) || hashOf(path) === before);
  const isUntouched = ({ path, before }: Step): boolean => hashOf(path) === before;
  const isReady = (step: Step): boolean => isUntouched(step) && hashOf(draftOf(step.path)) === step.after;
  let outcome: string | undefined;
  if (hasBegun && left.length > 0 && left.every(isReady)) {
    for (const step of left) moveIntoPlace(draftOf(step.path), step.path, () => isUntouched(step));
    outcome = `An export was cut short, and is now finished: ${namesOf(steps)}.`;
  } else if (hasBegun && left.length > 0) {
    const stuck = undo(steps);
    if (stuck.length > 0) throw new Error(`${namesOf(stuck)} cannot be put back after an export that was cut short`);
    const changed = steps.filter((step) => !isUntouched(step));
    const kept = changed.length === 0 ? '' : ` ${namesOf(changed)} changed since, and was left alone.`;
    outcome = `An export was cut short, and is now undone.${kept}`;
  }
  tidy(root, steps);
  return outcome;
}

/** Puts back the files that hold the export's bytes, and gives those for which that failed. */
function undo(steps: readonly Step[]): Step[] {
  return steps.filter(isRenamed).filter(({ path, before, after }) => {
    const isOurs = (): boolean => hashOf(path) === after;
    if (!isOurs()) return false;
    try {
      if (before === null) discard(path);
      else if (hashOf(backupOf(path)) === before) moveIntoPlace(backupOf(path), path, isOurs);
      return before === null && existsSync(path);
    } catch {
      return true;
    }
  });
}

// Backups are written after every draft and removed before any, so a backup with no draft shows a rename.
function isRenamed({ path }: Step): boolean {
  return existsSync(backupOf(path)) && !existsSync(draftOf(path));
}

function tidy(root: string, steps: readonly Step[]): void {
  for (const { path } of steps) discard(backupOf(path));
  for (const { path } of steps) discard(draftOf(path));
  discard(join(root, LOG_NAME));
}

function writeLog(root: string, steps: readonly Step[]): void {
  const log = join(root, LOG_NAME);
  const files = steps.map((step) => ({ ...step, path: relative(root, step.path) }));
  try {
    stage(log, log, Buffer.from(JSON.stringify({ version: 1, files })));
  } catch (error) {
    // Maps may lie outside a root that is read-only, and can still be saved.
    if (!['EACCES', 'EPERM', 'EROFS'].includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
  }
}

function readLog(root: string): Step[] | undefined {
  const log = join(root, LOG_NAME);
  if (!existsSync(log)) return undefined;
  let data: unknown;
  try {
    data = JSON.parse(readFileSync(log, 'utf8'));
  } catch {
    // The server died while it wrote the log, before it touched anything else.
    return [];
  }
  if (!isPlainObject(data) || data.version !== 1 || !isList(data.files)) return [];
  return data.files.flatMap((file) => {
    if (!isPlainObject(file) || typeof file.path !== 'string' || typeof file.after !== 'string') return [];
    const path = resolve(root, file.path);
    return { path, before: typeof file.before === 'string' ? file.before : null, after: file.after };
  });
}

function holds(path: string, bytes: Uint8Array | undefined): boolean {
  return existsSync(path) ? bytes !== undefined && readFileSync(path).equals(bytes) : bytes === undefined;
}

function hashOf(path: string): string | null {
  return existsSync(path) ? hashBytes(readFileSync(path)) : null;
}

function namesOf(steps: readonly Step[]): string {
  return steps.map(({ path }) => basename(path)).join(', ');
}
