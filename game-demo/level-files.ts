/** A level that the game can load. */
export interface LevelEntry {
  readonly name: string;
  readonly file: string;
  /** The file's path from the Vite root. */
  readonly path: string;
  /** Where its folder is served. */
  readonly url: string;
  /** The names in that folder, in lower case. */
  readonly files: readonly string[];
}

declare const LEVELS: readonly [LevelEntry, ...LevelEntry[]];

/** The level that is built in code, and has no file to load. */
export const KEEP: LevelEntry = { name: 'Keep', file: 'keep.ts', path: '', url: '', files: [] };

/** Every level, starting with the one that the game opens. */
export const levels = [...LEVELS, KEEP] as const;

/** The level that a portal names, in any letter case. */
export function findLevel(name: string): LevelEntry | undefined {
  return levels.find((level) => level.name.toLowerCase() === name.trim().toLowerCase());
}

/** A file of a level's folder, in any letter case, or undefined if there is none. */
export async function readLevelFile(level: LevelEntry, name: string): Promise<Uint8Array<ArrayBuffer> | undefined> {
  const key = name.trim().toLowerCase();
  if (!level.files.includes(key)) return undefined;
  const response = await fetch(level.url + encodeURIComponent(key));
  if (!response.ok) throw new Error(`${name}: the server answered ${response.status}`);
  return new Uint8Array(await response.arrayBuffer());
}
