/** Tells one version of a file from another. It is not cryptographic, and needs no secure context. */
export function hashBytes(bytes: Uint8Array): string {
  let [a, b] = [0x811c9dc5, 0x2545f491];
  for (let at = 0; at < bytes.length; at++) {
    a = Math.imul(a ^ bytes[at]!, 0x01000193);
    b = Math.imul((b << 13) | (b >>> 19), 0x5bd1e995) ^ bytes[at]!;
  }
  return [bytes.length, a >>> 0, b >>> 0].map((part) => part.toString(36)).join('-');
}

/** The same, for text. */
export function hashText(text: string): string {
  return hashBytes(new TextEncoder().encode(text));
}
