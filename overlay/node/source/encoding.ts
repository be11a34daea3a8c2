import { hashText } from '../../../src/world/hash.js';

const NOT_ASCII = /[^\0-\x7f]+/g;

/** A source file as it is on disk. */
export interface DiskText {
  readonly bytes: Buffer;
  /** As Node and Vite read it: a byte-order mark stays, and a byte that is not UTF-8 becomes U+FFFD. */
  readonly text: string;
  readonly hash: string;
}

/** Decodes a source file. */
export function diskTextOf(bytes: Buffer): DiskText {
  const text = bytes.toString('utf8');
  return { bytes, text, hash: hashText(text) };
}

/** The bytes of a file's new text. In a file that is not valid UTF-8, every byte outside ASCII is taken over as it is. */
export function encodeLike(old: DiskText, text: string, path: string): Buffer {
  if (Buffer.from(old.text).equals(old.bytes)) return Buffer.from(text);
  // The decoder never takes an ASCII byte into a bad sequence, so the runs between ASCII characters correspond.
  if (String(text.match(NOT_ASCII)) !== String(old.text.match(NOT_ASCII))) {
    throw new Error(`${path} is not valid UTF-8, and the edit would copy or remove such text; save it as UTF-8 first`);
  }
  const runs = old.bytes.toString('latin1').match(NOT_ASCII)!.values();
  return Buffer.from(
    text.replace(NOT_ASCII, () => runs.next().value!),
    'latin1',
  );
}
