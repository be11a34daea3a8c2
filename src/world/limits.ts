// The limits keep a file within the memory that Node and browsers give a program by default.
import { MapError } from './format.js';

const MAX_BYTES = 256 * 1024 * 1024;
/** The deepest nesting that is read or written. */
export const MAX_DEPTH = 512;
/** The most entities in one file, and the most lines in one of its sections. */
export const MAX_ENTITIES = 2_000_000;
/** The most keys of a terrain file, sections of a critter file, or side files of a map. */
export const MAX_SETTINGS = 100_000;
/** The most commas and opening brackets in a JSON file, which is about the number of its values. */
export const MAX_JSON_VALUES = 25_000_000;

/** Refuses a file by its size alone, so that it need not be loaded first. */
export function checkSize(name: string, bytes: number): void {
  if (bytes <= MAX_BYTES) return;
  throw new MapError(name, 1, `the file is ${Math.ceil(bytes / 2 ** 20)} MB, and the limit is 256 MB`);
}

/** Refuses a file that has more of something than the limit. Call it while counting, before memory runs out. */
export function checkCount(name: string, count: number, what = 'entities', limit = MAX_ENTITIES): void {
  if (count <= limit) return;
  throw new MapError(
    name,
    1,
    `the file has more than ${limit.toLocaleString('en')} ${what}, which is the limit; split it`,
  );
}
