import { readFileSync, realpathSync } from 'node:fs';
import { stampOf } from '../watch.js';
import { diskTextOf, type DiskText } from './encoding.js';
import { parseTree, type Tree } from './tree.js';

const KEPT_VERSIONS = 16;
/** The version, what the page expects, what is on disk and what a save makes of it. */
const KEPT_TREES = 4;

/** One file of the game's code that has been instrumented, with the versions of it that pages may be running. */
export class SourceFile {
  /** The last text that pages were given or that a save wrote. */
  lastServed = '';
  readonly #versions = new Map<string, string>();
  readonly #trees = new Map<string, Tree>();
  #read: { readonly stamp: string; readonly disk: DiskText | undefined } | undefined;

  /** `path` is from the root, with forward slashes. */
  constructor(
    readonly path: string,
    readonly real: string,
  ) {}

  /** The file as it is now, unless it is gone or has become a link. It is read again only after a change. */
  disk(isFresh = false): DiskText | undefined {
    const stamp = stampOf(this.real);
    if (isFresh || stamp !== this.#read?.stamp) {
      const isThere = stamp !== 'gone' && realpathSync.native(this.real) === this.real;
      this.#read = { stamp, disk: isThere ? diskTextOf(readFileSync(this.real)) : undefined };
    }
    return this.#read.disk;
  }

  /** The text with this hash, if it was instrumented. */
  version(hash: string): string | undefined {
    return this.#versions.get(hash);
  }

  remember({ hash, text }: DiskText): void {
    this.lastServed = text;
    keepNewest(this.#versions, hash, text, KEPT_VERSIONS);
  }

  /** The tree of a text of this file. The same text gives the same tree for as long as it is in use. */
  readonly treeOf = (text: string): Tree => {
    const tree = this.#trees.get(text) ?? parseTree(this.path, text);
    keepNewest(this.#trees, text, tree, KEPT_TREES);
    return tree;
  };
}

function keepNewest<Value>(map: Map<string, Value>, key: string, value: Value, count: number): void {
  map.delete(key);
  map.set(key, value);
  if (map.size > count) map.delete(map.keys().next().value!);
}
