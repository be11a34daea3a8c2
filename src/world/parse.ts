import { EditableDocument, type MapDocument } from './document.js';
import { checkSize, MapError, type ParseOptions } from './format.js';
import { readWorld } from './formats/title/world.js';
import { decodeText } from './text/encoding.js';

/** Reads a map file. Its name chooses the format. Throws a `MapError` on a file that is too broken to edit. */
export function parseMap(bytes: Uint8Array | ArrayBuffer, name: string, options?: ParseOptions): MapDocument {
  return openDocument(bytes instanceof Uint8Array ? bytes : new Uint8Array(bytes), name, options);
}

/** `parseMap`, with the parts of the document that only Scrim uses. */
export function openDocument(bytes: Uint8Array, name: string, _options: ParseOptions = {}): EditableDocument {
  checkSize(name, bytes.length);
  if (!/\.(world|txt)$/i.test(name)) throw new MapError(name, 1, 'no format reads files with this ending');
  const source = decodeText(bytes, name);
  return new EditableDocument(name, source, readWorld(source, name, /\.txt$/i.test(name)));
}
