import type { Tag } from '../page-scripts.js';

/** All that may come before the first thing in a page's head, where the page is read as Latin-1. */
const OPENING =
  /^(?:\xEF\xBB\xBF)?(?:\s*(?:<!--[^]*?-->|<[!?](?!--)[^>]*>|<(?:html|head)(?:\s(?:"[^"]*"|'[^']*'|[^'">])*)?>))*/i;

/** Puts tags first in a page's head. Every other byte stays, whatever the encoding, and so does each line's number. */
export function withTags(page: Buffer, tags: readonly Tag[]): Buffer {
  const text = page.toString('latin1');
  if (/^(\xFF\xFE|\xFE\xFF)/.test(text)) return withTags(fromUtf16(page), tags);
  // A page that allows scripts by a nonce would refuse ours without it.
  const nonce = /<script\s[^>]*\bnonce=["']?([\w+/=-]+)/i.exec(text)?.[1];
  const markup = tags.map((tag) => markupOf(tag, nonce)).join('');
  const at = OPENING.exec(text)![0].length;
  return Buffer.concat([page.subarray(0, at), Buffer.from(markup), page.subarray(at)]);
}

/** Text that is safe in an element or in a quoted attribute. */
export function escapeHtml(text: string): string {
  return text.replaceAll(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function markupOf({ tag, attrs }: Tag, nonce: string | undefined): string {
  const all = tag === 'script' && nonce ? { ...attrs, nonce } : attrs;
  const written = Object.entries(all).map(([name, value]) => ` ${name}="${escapeHtml(value)}"`);
  return `<${tag}${written.join('')}>${tag === 'script' ? '</script>' : ''}`;
}

// The byte order mark stays, and it overrules any encoding that the page or its server names.
function fromUtf16(page: Buffer): Buffer {
  return Buffer.from(new TextDecoder(page[0] === 0xff ? 'utf-16le' : 'utf-16be', { ignoreBOM: true }).decode(page));
}
