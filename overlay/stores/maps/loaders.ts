import type { DocumentFile } from '../document-file.js';
import { GLTF_LOADER } from './gltf-loader.js';
import type { Loader } from './loader.js';
import { OBJECT_LOADER } from './object-loader.js';

const BY_FLAVOR: Readonly<Record<string, Loader>> = { three: OBJECT_LOADER, gltf: GLTF_LOADER };

/** The loader of three's that a game reads this file with. There is none where the game's own code makes the objects. */
export function loaderOf({ draft }: DocumentFile): Loader | undefined {
  return BY_FLAVOR[draft.document.reading.flavor ?? ''];
}
