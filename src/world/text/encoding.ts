import { MapError, type Splice } from '../format.js';
import type { Problem } from '../types.js';
import { lineFinder, quote } from './splices.js';

/** How a file's characters are stored. */
export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252';

/** A file's text, and the way back to its bytes. */
export interface DecodedText {
  readonly text: string;
  readonly encoding: Encoding;
  /** A warning, if the text suggests that the encoding was guessed wrongly. */
  readonly warnings: readonly Problem[];
  /** The file with these splices, which are in order. Bytes outside them are copied, never encoded again. */
  patch(splices: readonly Splice[]): Uint8Array<ArrayBuffer>;
}

// What Windows-1252 has at 0x80 to 0x9f. Some releases of Node decode this label as Latin-1.
const HIGH_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Decodes by the byte-order mark; without one, as UTF-8 if it is valid, and else as Windows-1252. */
export function decodeText(bytes: Uint8Array, name: string): DecodedText {
  const [marked, skip] = detectEncoding(bytes, name);
  const body = bytes.subarray(skip);
  let encoding = marked;
  let text: string;
  try {
    text = new TextDecoder(marked, { ignoreBOM: true }).decode(body);
    // The strict decoder is several times slower in Node, so it only tells a real U+FFFD from a bad byte.
    if (marked === 'utf-8' && text.includes('\ufffd')) new TextDecoder(marked, { fatal: true }).decode(body);
  } catch {
    encoding = 'windows-1252';
    text = decode1252(body);
  }
  const unitBytes = encoding.startsWith('utf-16') ? 2 : text.length === body.length ? 1 : 0;
  if (unitBytes === 2 && body.length % 2) throw new MapError(name, 1, 'the UTF-16 text is cut off in mid-character');
  const width = (from: number, to: number): number => (unitBytes ? (to - from) * unitBytes : utf8Width(text, from, to));

  return {
    text,
    encoding,
    warnings: encoding === 'windows-1252' ? warningsOf1252(text) : [],
    patch(splices) {
      const parts: Uint8Array[] = [];
      let [char, byte, kept] = [0, skip, 0];
      for (const splice of splices) {
        byte += width(char, splice.start);
        parts.push(bytes.subarray(kept, byte), encodeText(splice.text, encoding));
        kept = byte += width(splice.start, splice.end);
        char = splice.end;
      }
      parts.push(bytes.subarray(kept));
      return joinBytes(parts);
    },
  };
}

// Other code pages give runs of accented letters, and UTF-8 with one bad byte gives pairs like "Ã©".
function warningsOf1252(text: string): Problem[] {
  const odd = /[\x80-\uffff]{3}|[ÂÃ][\x80-\xbf]/.exec(text);
  if (!odd) return [];
  const message = `the file is not valid UTF-8, and read as Windows-1252 it has ${quote(odd[0])}; save it as UTF-8`;
  return [{ line: lineFinder(text)(odd.index), message, warning: true }];
}

/** The same text, where a character that the encoding lacks is written as a JSON escape. */
export function escapingUnencodable(source: DecodedText): DecodedText {
  if (source.encoding !== 'windows-1252') return source;
  const escape = (unit: string): string =>
    HIGH_1252.includes(unit) ? unit : `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const escaped = (splice: Splice): Splice => ({
    ...splice,
    text: splice.text.replace(/[\x80-\x9f\u0100-\uffff]/g, escape),
  });
  return { ...source, patch: (splices) => source.patch(splices.map(escaped)) };
}

/** Throws, naming the character, on text that the encoding cannot hold. */
export function encodeText(text: string, encoding: Encoding): Uint8Array {
  if (encoding === 'utf-8') return new TextEncoder().encode(text);
  if (encoding === 'windows-1252') return Uint8Array.from(text, byteOf1252);
  const view = new DataView(new ArrayBuffer(text.length * 2));
  for (let at = 0; at < text.length; at++) view.setUint16(at * 2, text.charCodeAt(at), encoding === 'utf-16le');
  return new Uint8Array(view.buffer);
}

/** One array of all the parts. */
export function joinBytes(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

function detectEncoding(bytes: Uint8Array, name: string): [Encoding, markBytes: number] {
  const [a, b, c, d] = bytes;
  if (a === 0xef && b === 0xbb && c === 0xbf) return ['utf-8', 3];
  if ((a === 0xff && b === 0xfe && c === 0 && d === 0) || (a === 0 && b === 0 && c === 0xfe && d === 0xff)) {
    throw new MapError(name, 1, 'the file is UTF-32; save it as UTF-8');
  }
  if (a === 0xff && b === 0xfe) return ['utf-16le', 2];
  if (a === 0xfe && b === 0xff) return ['utf-16be', 2];
  if (a && b === 0 && c && d === 0) return ['utf-16le', 0];
  if (a === 0 && b && c === 0 && d) return ['utf-16be', 0];
  return ['utf-8', 0];
}

function decode1252(bytes: Uint8Array): string {
  const units = new DataView(new ArrayBuffer(bytes.length * 2));
  bytes.forEach((byte, at) => {
    units.setUint16(at * 2, byte >= 0x80 && byte < 0xa0 ? HIGH_1252.charCodeAt(byte - 0x80) : byte, true);
  });
  return new TextDecoder('utf-16le').decode(units);
}

function byteOf1252(character: string): number {
  const code = character.charCodeAt(0);
  if (code < 0x80 || (code >= 0xa0 && code <= 0xff)) return code;
  if (HIGH_1252.includes(character)) return 0x80 + HIGH_1252.indexOf(character);
  throw new Error(`the file is Windows-1252, which has no "${character}"; save it as UTF-8 first`);
}

function utf8Width(text: string, from: number, to: number): number {
  let bytes = 0;
  for (let at = from; at < to; at++) {
    const code = text.charCodeAt(at);
    bytes += code < 0x80 ? 1 : code < 0x800 || (code >= 0xd800 && code < 0xe000) ? 2 : 3;
  }
  return bytes;
}
