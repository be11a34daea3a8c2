import type { Splice } from '../../format.js';
import { lineEndNear } from '../../text/splices.js';
import type { Container, Member } from './members.js';
import { commentEnd } from './parsed-json.js';

/** The splices that remove members from a container and append others, with their neighbours' spacing and commas. */
export function editMembers(
  text: string,
  container: Container,
  removed: ReadonlySet<Member>,
  added: readonly string[],
): Splice[] {
  const { members } = container;
  const [first, last] = [members[0], members.at(-1)];
  if (!first || !last) return added.length > 0 ? [fillEmpty(text, container, added)] : [];
  const kept = members.findLast((member) => !removed.has(member));
  if (!kept && added.length > 0) {
    const rest = editMembers(text, container, new Set(members.slice(1)), added.slice(1));
    return [{ start: first.start, end: first.end, text: added[0]! }, ...rest];
  }

  const splices: Splice[] = [];
  let reached = 0;
  for (const member of members) {
    if (!removed.has(member)) continue;
    for (const cut of cutsOf(text, member, !kept || member.start > kept.start)) {
      splices.push({ start: Math.max(reached, cut.start), end: cut.end, text: '' });
      reached = cut.end;
    }
  }
  if (!kept) return splices;

  const trailing = last.comma < 0 ? '' : ',';
  if (added.length === 0) {
    return kept === last || trailing ? splices : [...splices, { start: kept.comma, end: kept.comma + 1, text: '' }];
  }
  if (kept.comma < 0) splices.push({ start: kept.end, end: kept.end, text: ',' });
  const gap = gapBefore(text, container);
  const after = Math.max(kept.end, kept.comma + 1);
  // A comment at the end of the line stays with the member that it is about.
  const blanksEnd = blanksAfter(text, after);
  const lineEnd = commentEnd(text, blanksEnd);
  const at = /^[\r\n]/.test(gap) && lineEnd >= blanksEnd && /[\r\n]/.test(text.charAt(lineEnd)) ? lineEnd : after;
  return [...splices, { start: at, end: at, text: gap + added.join(`,${gap}`) + trailing }];
}

// The spans to delete for a member: whole lines, if nothing else is on them. Comments are never deleted.
function cutsOf(text: string, { start, end, comma }: Member, isAtEnd: boolean): { start: number; end: number }[] {
  const isCommaApart = comma >= 0 && blanksAfter(text, end) !== comma;
  const stop = comma < 0 || isCommaApart ? end : comma + 1;
  const [from, to] = [blanksBefore(text, start), blanksAfter(text, stop)];
  const eol = /^\r*\n|^\r/.exec(text.slice(to, to + 3))?.[0];
  const startsLine = /[\r\n]/.test(text.charAt(from - 1));
  const own =
    startsLine && eol
      ? { start: from, end: to + eol.length }
      : (isAtEnd || eol) && !startsLine
        ? { start: from, end: stop }
        : { start, end: to };
  return isCommaApart ? [own, { start: comma, end: comma + 1 }] : [own];
}

function gapBefore(text: string, { members }: Container): string {
  const last = members.at(-1)!;
  const from = blanksBefore(text, last.start);
  const blanks = text.slice(from, last.start);
  if (/[\r\n]/.test(text.charAt(from - 1))) return lineEndNear(text, from) + blanks;
  return members.length > 1 ? blanks : /[:,] /.test(text.slice(last.start, last.end + 1)) ? ' ' : '';
}

function fillEmpty(text: string, { start, end }: Container, added: readonly string[]): Splice {
  const unit = /[\r\n]([ \t]+)\S/.exec(text.slice(0, 4096))?.[1];
  if (unit === undefined) return { start: start + 1, end: start + 1, text: added.join(',') };
  const indent = /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', start) + 1, start))![0];
  const newLine = lineEndNear(text, start) + indent;
  const close = /[\r\n]/.test(text.slice(start, end)) ? '' : newLine;
  return { start: start + 1, end: start + 1, text: added.map((member) => newLine + unit + member).join(',') + close };
}

function blanksBefore(text: string, at: number): number {
  while (text[at - 1] === ' ' || text[at - 1] === '\t') at--;
  return at;
}

function blanksAfter(text: string, at: number): number {
  while (text[at] === ' ' || text[at] === '\t') at++;
  return at;
}
