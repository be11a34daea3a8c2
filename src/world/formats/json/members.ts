import type { Span } from '../../text/splices.js';
import { commentEnd, stringEnd, type ParsedJson } from './parsed-json.js';

/** One item of a list, or one key and value of an object. The span covers both. */
export interface Member extends Span {
  readonly key: string | undefined;
  /** Where the key's closing quote ends; in a list, the same as `value`. */
  readonly keyEnd: number;
  readonly value: number;
  /** Where the comma after it is, or -1. */
  readonly comma: number;
}

/** An object or a list in the text. */
export interface Container extends Span {
  readonly members: readonly Member[];
  /** By key, or in a list by index. Of a repeated key the last counts, as in `JSON.parse`. */
  find(key: string): Member | undefined;
}

/** The first offset from `at` on that is neither blank nor in a comment. */
export function skipBlank(text: string, at: number): number {
  for (;;) {
    while (text.charCodeAt(at) <= 32) at++;
    if (text.charCodeAt(at) !== 47) return at;
    at = commentEnd(text, at);
  }
}

/** The container that opens at `start`. Only where its members start is noted, since a list may have 100,000. */
export function containerAt(json: ParsedJson, start: number): Container {
  const { text } = json;
  const isObject = text[start] === '{';
  const end = json.endOf(start);
  const valueAfter = (keyEnd: number): number => (isObject ? skipBlank(text, skipBlank(text, keyEnd) + 1) : keyEnd);
  const starts: number[] = [];
  for (let at = skipBlank(text, start + 1); at < end - 1;) {
    starts.push(at);
    at = skipBlank(text, endOfValue(json, valueAfter(isObject ? stringEnd(text, at) : at)));
    if (text.charCodeAt(at) === 44) at = skipBlank(text, at + 1);
  }

  const made = new Map<number, Member>();
  function memberAt(at: number): Member {
    if (made.has(at)) return made.get(at)!;
    const keyEnd = isObject ? stringEnd(text, at) : at;
    const key = isObject ? (JSON.parse(text.slice(at, keyEnd)) as string) : undefined;
    const value = valueAfter(keyEnd);
    const valueEnd = endOfValue(json, value);
    const next = skipBlank(text, valueEnd);
    const member = { key, start: at, keyEnd, value, end: valueEnd, comma: text.charCodeAt(next) === 44 ? next : -1 };
    made.set(at, member);
    return member;
  }
  let members: Member[] | undefined;
  const byKey = isObject ? new Map(starts.map(memberAt).map((member) => [member.key, member])) : undefined;
  return {
    start,
    end,
    get members() {
      return (members ??= starts.map(memberAt));
    },
    find: (key) => (byKey ? byKey.get(key) : Number(key) < starts.length ? memberAt(starts[Number(key)]!) : undefined),
  };
}

/** The offset just past the value that starts at `at`. */
export function endOfValue(json: ParsedJson, at: number): number {
  const { text } = json;
  const code = text.charCodeAt(at);
  if ((code | 32) === 123) return json.endOf(at);
  if (code === 34) return stringEnd(text, at);
  while (/[\w.+-]/.test(text.charAt(at))) at++;
  return at;
}
