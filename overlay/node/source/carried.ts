// What goes into carrying edits to a file that has changed, and what comes out.
import type { SourceClash } from '../../saving/source-protocol.js';
import type { Rendered, Rewrite } from './render.js';
import type { SyntaxNode, Tree } from './tree.js';

/** The texts between which edits are carried. */
export interface Versions {
  /** The text that the edits were made on. */
  readonly base: Tree;
  /** False if the page supplied that text, so that none of it may be written. */
  readonly isOwn: boolean;
  /** The base with the saved edits, which is what the page takes to be on disk. */
  readonly expected: Rendered;
  readonly expectedTree: Tree;
  /** What is on disk. */
  readonly disk: Tree;
}

/** What one waiting edit comes to in the file on disk. */
export interface Carried {
  readonly rewrites: Rewrite[];
  /** Where it belongs, or most likely does. */
  node?: SyntaxNode | undefined;
  isDone?: boolean;
  clash?: SourceClash;
}
