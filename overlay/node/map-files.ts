import { existsSync, realpathSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { hashBytes } from '../../src/world/hash.js';
import { EMPTY_OVERRIDES } from '../../src/world/overrides-file.js';
import { openDocument } from '../../src/world/parse.js';
import type { FileEdits, FileName } from '../saving/protocol.js';
import { matchFiles, readMapFile, realFile, sideFileOf } from './files.js';
import { Refusal } from './guard.js';
import type { LoadedFiles } from './loaded-files.js';
import type { EndpointOptions } from './options.js';
import type { Replacement } from './replace.js';

const KEPT_VERSIONS = 4;

interface Located {
  readonly real: string;
  readonly section?: string;
}

/** What a save would do: the files' new bytes and hashes, unless the page must first read some of them again. */
export interface PreparedMaps {
  readonly replacements: readonly Replacement[];
  readonly hashes: readonly string[];
  readonly stale: readonly number[];
}

/** The configured maps on disk: the only way from a request to a map file. */
export class MapFiles {
  readonly overrides: string | undefined;
  readonly #root: string;
  readonly #options: EndpointOptions;
  readonly #loaded: LoadedFiles | undefined;
  // A page's edits start from the version that it read, through any number of saves, so undo gives back every byte.
  readonly #versions = new Map<string, Map<string, Uint8Array>>();

  constructor(root: string, options: EndpointOptions, loaded?: LoadedFiles) {
    this.#loaded = loaded;
    this.#root = root;
    this.#options = options;
    this.overrides = options.overrides === false ? undefined : (options.overrides ?? 'scrim.overrides.json');
  }

  /** The real paths of the files that pages have opened. */
  get opened(): string[] {
    return [...this.#versions.keys()];
  }

  /** A file's bytes, unless it is missing. `found` hears its real path. */
  read(name: FileName, found: (real: string) => void): Uint8Array | undefined {
    const file = this.#locate(name);
    if (!file) return undefined;
    found(file.real);
    const bytes = this.#bytesOf(file.real);
    this.#remember(file.real, bytes);
    return bytes;
  }

  /** The hash of a file as it is now, or null if it is gone. `found` hears its real path. */
  hash(name: FileName, found: (real: string) => void): string | null {
    const file = this.#locate(name);
    if (file) found(file.real);
    if (file && !this.#versions.has(file.real)) this.#versions.set(file.real, new Map());
    return file ? hashBytes(this.#bytesOf(file.real)) : null;
  }

  /** Works out the files with these edits, and writes nothing. */
  prepare(files: readonly FileEdits[]): PreparedMaps {
    const stale: number[] = [];
    const replacements: Replacement[] = [];
    const hashes = files.map((edits, index) => {
      const name = edits.side ?? edits.path;
      const file = this.#locate(edits);
      if (!file) throw new Refusal(404, `${name} is no longer on disk`);
      if (replacements.some(({ path }) => path === file.real)) throw new Refusal(400, `${name} is open twice`);
      const before = this.#bytesOf(file.real);
      const disk = hashBytes(before);
      if (disk === edits.base) this.#remember(file.real, before);
      const base = this.#versions.get(file.real)?.get(edits.base);
      if (!base || disk !== edits.disk) {
        stale.push(index);
        return disk;
      }
      const options = { formats: this.#options.formats, section: file.section, records: edits.records };
      const document = openDocument(base, name, options);
      document.apply(edits.edits);
      const after = document.toBytes();
      // What cannot be read again must never reach the disk.
      openDocument(after, name, options);
      replacements.push({ path: file.real, before: existsSync(file.real) ? before : undefined, after });
      return hashBytes(after);
    });
    return { replacements, hashes, stale };
  }

  /** The path by which a page opens this file, if it is a map. */
  pathOf(real: string): string | undefined {
    const isOverrides = this.overrides !== undefined && real === realFile(resolve(this.#root, this.overrides));
    return !isOverrides && this.#isMap(real) ? relative(this.#root, real).replaceAll('\\', '/') : undefined;
  }

  #isMap(real: string): boolean {
    return this.#loaded?.has(real) === true || matchFiles(this.#options.maps ?? [], this.#root).has(real);
  }

  #locate({ path, side }: FileName): Located | undefined {
    if (path === this.overrides && side === undefined) {
      const file = resolve(this.#root, path);
      return { real: existsSync(file) ? realpathSync.native(file) : file };
    }
    const real = path.includes('\0') ? undefined : realFile(resolve(this.#root, path));
    if (!real && this.#versions.has(resolve(this.#root, path))) return undefined;
    if (!real || !this.#isMap(real)) {
      throw new Refusal(403, `${path} is not a file that Scrim's \`maps\` option names; paths start at the root`);
    }
    if (side === undefined) return { real };
    const map = openDocument(readMapFile(real), path, { formats: this.#options.formats });
    const named = map.sideFiles.find(({ name }) => name === side);
    if (!named) throw new Refusal(403, `${side} is not a side file of ${path}`);
    const found = sideFileOf(real, side);
    // Edits can make a map name any file, and the map's folder may hold the game's code or secrets.
    if (found && named.section !== undefined && !/\.cfg$/i.test(side)) {
      throw new Refusal(403, `${side} is named by ${path}, but only side files that end in .cfg are edited`);
    }
    return found === undefined ? undefined : { real: found, section: named.section };
  }

  // Only the overrides file is located while it does not exist.
  #bytesOf(real: string): Uint8Array {
    return existsSync(real) ? readMapFile(real) : new TextEncoder().encode(EMPTY_OVERRIDES);
  }

  #remember(real: string, bytes: Uint8Array): void {
    const versions = this.#versions.get(real) ?? new Map<string, Uint8Array>();
    const hash = hashBytes(bytes);
    versions.delete(hash);
    versions.set(hash, bytes);
    if (versions.size > KEPT_VERSIONS) versions.delete(versions.keys().next().value!);
    this.#versions.set(real, versions);
  }
}
