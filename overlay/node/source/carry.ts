import { keyOf } from '../../../src/source/text/edits.js';
import { sumOf } from '../../../src/source/text/numbers.js';
import type { TokenValue } from '../../../src/source/text/tokens.js';
import { hashText } from '../../../src/world/hash.js';
import type { WantedEdit } from '../../saving/source-protocol.js';
import type { Carried, Versions } from './carried.js';
import { carrySetters, type Locate } from './carry-setters.js';
import { layoutOf } from './lists.js';
import { Matcher, type Match } from './match.js';
import { render, type Rewrite } from './render.js';
import { nodeIn, type Resolved } from './resolve.js';
import { isWithin, siblingsOf, type SyntaxNode, type Tree } from './tree.js';
import { signed, takesOffset, tokenOf } from './values.js';

/** Which copy each side of a comparison is in. Undefined is the original. */
interface Scopes {
  readonly saved?: string | undefined;
  readonly wanted?: string | undefined;
  readonly disk?: string | undefined;
}

/** One site or unit, with its edit on disk and the edit that is wanted. At least one of them is there. */
interface Change {
  readonly node: SyntaxNode;
  readonly old: Rewrite | undefined;
  readonly next: Rewrite | undefined;
  readonly accept: string | undefined;
  readonly scopes: Scopes;
  readonly result: Carried;
}

const GONE = 'its code is no longer in the file';

/** Turns what differs between the saved edits and the wanted ones into rewrites of a file that has changed. */
export class Carrier {
  /** By the key of each waiting edit. What is edited in a new copy counts as part of that copy. */
  readonly results = new Map<string, Carried>();
  readonly #matcher: Matcher;
  #diskHash: string | undefined;

  constructor(
    private readonly versions: Versions,
    private readonly saved: readonly Resolved[],
    private readonly wanted: readonly Resolved<WantedEdit>[],
  ) {
    this.#matcher = new Matcher(versions.expectedTree, versions.disk);
    this.#compare({}, versions.base.root);
    const locate: Locate = (result, accept, ...rest) => this.#locate({ result, accept }, ...rest);
    for (const [key, result] of carrySetters(versions, saved, wanted, locate)) this.results.set(key, result);
  }

  #compare(scopes: Scopes, within: SyntaxNode, owner?: Change): void {
    const inScope = <Item extends Resolved>(items: readonly Item[], copy: string | undefined): Map<string, Item> => {
      const own = items.filter(
        ({ edit, rewrite: { node } }) =>
          edit.op !== 'assign' && edit.copy === copy && node !== within && isWithin(node, within),
      );
      return new Map(own.map((item) => [keyOf({ ...item.edit, copy: scopes.wanted }), item]));
    };
    const [olds, news] = [inScope(this.saved, scopes.saved), inScope(this.wanted, scopes.wanted)];
    const removed = [...olds.values(), ...news.values()].filter(({ edit }) => edit.op === 'remove');
    // In the file's order, and an original before its copies, since that is the order in which they are put back.
    const rankOf = ({ rewrite }: Resolved): number => 2 * rewrite.node.start + Number(rewrite.op === 'copy');
    for (const [key] of [...new Map([...news, ...olds])].sort(([, a], [, b]) => rankOf(a) - rankOf(b))) {
      const [old, next] = [olds.get(key), news.get(key)];
      const { node, op } = (next ?? old)!.rewrite;
      if (removed.some(({ rewrite }) => rewrite.node !== node && isWithin(node, rewrite.node))) continue;
      if (old && next && op === 'copy')
        this.#compare({ ...scopes, saved: old.edit.id, wanted: old.edit.id }, node, owner);
      if (old && next && old.edit.value === next.edit.value) continue;
      const result = owner?.result ?? { rewrites: [] };
      if (!owner) this.results.set(key, result);
      const change = {
        node,
        old: old?.rewrite,
        next: next?.rewrite,
        accept: (owner ?? next?.edit)?.accept,
        scopes,
        result,
      };
      if (op === 'set') this.#set(change, owner !== undefined);
      else if (op === 'offset') this.#offset(change, owner !== undefined);
      else if (op === 'copy' && next) this.#copy(change);
      else if (op === 'copy' || next) this.#remove(change, old?.edit.id ?? scopes.saved);
      else this.#putBack(change, scopes.wanted);
    }
  }

  #set(change: Change, isInNewCopy: boolean): void {
    const { base, expectedTree, disk, isOwn } = this.versions;
    const { node, old, next, scopes, result } = change;
    const expected = this.#expected(node, scopes.saved);
    const found = isInNewCopy ? this.#inCopy(change, expected) : this.#locate(change, expected);
    if (!found || !expected) return;
    const valueOf = (rewrite: Rewrite | undefined): TokenValue =>
      signed(node, rewrite?.op === 'set' ? rewrite.value : tokenOf(base.text, node)!.value);
    const valueAt = (tree: Tree, at: SyntaxNode): TokenValue | undefined => {
      const token = tokenOf(tree.text, at);
      return token && signed(at, token.value);
    };
    const [was, theirs] = [valueAt(expectedTree, expected), valueAt(disk, found)];
    if (theirs === undefined || typeof theirs !== typeof was) {
      result.clash = { why: 'the value has been replaced by other code' };
      return;
    }
    // A term that took in an offset keeps it.
    const hasOffset = typeof was === 'number' && Math.abs(was - Number(valueOf(old))) > 1e-5;
    const mine = hasOffset ? sumOf(was, sumOf(Number(valueOf(next)), -Number(valueOf(old)))) : valueOf(next);
    const { start, end } = node;
    const isAsWritten =
      disk.text.slice(found.start, found.end) === expectedTree.text.slice(expected.start, expected.end);
    const canRestore =
      !next && isOwn && isAsWritten && !hasOffset && signed(found, 1) === signed(node, 1) && node.type !== 'Boolean';
    const original = canRestore ? base.text.slice(start, end) : undefined;
    result.rewrites.push({ op: 'set', node: found, value: signed(found, mine), original, copy: scopes.disk });
    if (isInNewCopy || result.clash) return;
    if (theirs === mine) result.isDone = true;
    else if (theirs !== was && change.accept !== this.#guessAt(found)) {
      const why = 'the value was changed on disk too';
      result.clash = hasOffset ? { why, guess: this.#guessAt(found) } : { why, theirs: signed(node, theirs) };
    }
  }

  #offset(change: Change, isInNewCopy: boolean): void {
    const { node, old, next, scopes, result } = change;
    const expected = this.#expected(node, scopes.saved);
    const found = isInNewCopy
      ? this.#inCopy(change, expected)
      : this.#locate(change, expected, 'the expression was changed on disk too');
    if (!found) return;
    const [from, to] = [old, next].map((rewrite) => (rewrite?.op === 'offset' ? rewrite.value : 0));
    if (takesOffset(found))
      result.rewrites.push({ op: 'offset', node: found, value: sumOf(to!, -from!), copy: scopes.disk });
    else result.clash = { why: 'the expression has been replaced by other code' };
  }

  // The copy is made from the original, or from an earlier copy if an export has removed that.
  #copy(change: Change): void {
    const { node, next, scopes, result } = change;
    if (next?.op !== 'copy') return;
    const [source] = this.#instancesOf(node, scopes.saved);
    if (!source) return this.#putBack(change, next.id);
    const found = this.#locate(change, source.node, 'the code to copy was changed on disk');
    if (!found) return;
    result.rewrites.push({ op: 'copy', node: found, id: next.id, copy: scopes.disk });
    if (!result.clash) this.#compare({ saved: source.copy, wanted: next.id, disk: next.id }, node, change);
  }

  #remove(change: Change, copy: string | undefined): void {
    const found = this.#locate(change, this.#expected(change.node, copy), 'the code to remove was changed on disk');
    if (found) change.result.rewrites.push({ op: 'remove', node: found, copy: change.scopes.disk });
  }

  // A unit that an export removed goes back beside a copy of it, or else the nearest of its old neighbours.
  #putBack(change: Change, copy: string | undefined): void {
    const { base, isOwn } = this.versions;
    const { node, scopes, result } = change;
    const siblings = siblingsOf(node);
    const index = siblings.indexOf(node);
    for (const sibling of isOwn ? [...siblings.slice(0, index + 1).reverse(), ...siblings.slice(index + 1)] : []) {
      const instances = this.#instancesOf(sibling, scopes.saved);
      const expected = (sibling.start < node.start ? instances.at(-1) : instances[0])?.node;
      const match = expected && this.#matcher.find(expected);
      if (!match?.isSure || match.node.field !== node.field) continue;
      const inner = this.wanted.map(({ rewrite }) => rewrite).filter((it) => it.node !== node);
      const { text } = render(base, inner, node, copy);
      const { comment } = layoutOf(base.text, node);
      result.node ??= match.node;
      result.rewrites.push({
        op: 'insert',
        node: match.node,
        text,
        comment,
        isBefore: sibling.start >= node.start,
        copy: scopes.disk,
      });
      return;
    }
    result.clash = { why: 'the place where it was is no longer known' };
  }

  /** The original of a unit and its copies, as far as the exported edits have left them. */
  #instancesOf(unit: SyntaxNode, scope: string | undefined): { copy: string | undefined; node: SyntaxNode }[] {
    const copies = this.saved.filter(
      ({ edit, rewrite }) => edit.op === 'copy' && rewrite.node === unit && edit.copy === scope,
    );
    return [scope, ...copies.map(({ edit }) => edit.id)].flatMap((copy) => {
      const node = this.#expected(unit, copy);
      return node ? { copy, node } : [];
    });
  }

  #expected(node: SyntaxNode, copy: string | undefined): SyntaxNode | undefined {
    const span = this.versions.expected.spanOf(node, copy);
    return span && nodeIn(this.versions.expectedTree, span);
  }

  /** The node on disk, with a clash if that is a guess. With `whyChanged`, it must also be the same code. */
  #locate(
    { result, accept }: Pick<Change, 'result' | 'accept'>,
    expected: SyntaxNode | undefined,
    whyChanged?: string,
  ): SyntaxNode | undefined {
    const match: Match | undefined = expected && this.#matcher.find(expected);
    result.node ??= match?.node;
    if (!match || !expected) {
      result.clash = { why: GONE };
      return undefined;
    }
    const isChanged = whyChanged !== undefined && !this.#matcher.isSame(expected, match.node);
    const guess = this.#guessAt(match.node);
    if ((match.isSure && !isChanged) || accept === guess) return match.node;
    result.clash = {
      why: match.isSure ? whyChanged! : 'the code around it has changed, and this may be another place',
      guess,
    };
    return match.node;
  }

  // A new copy is made of code that was found already, so its parts are looked for in there alone.
  #inCopy({ result }: Change, expected: SyntaxNode | undefined): SyntaxNode | undefined {
    const found = expected && this.#matcher.find(expected)?.node;
    if (found && result.rewrites.some(({ op, node }) => op === 'copy' && isWithin(found, node))) return found;
    result.clash = { why: GONE };
    return undefined;
  }

  #guessAt({ start }: SyntaxNode): string {
    return `${(this.#diskHash ??= hashText(this.versions.disk.text))}:${start}`;
  }
}
