import { headOf, Identities, isNear, nameOf } from './identity.js';
import { ancestry, descendants, isWithin, siblingsOf, type SyntaxNode, type Tree } from './tree.js';

/** The node of another version that a node became. */
export interface Match {
  readonly node: SyntaxNode;
  /** False for a guess, which must not carry an edit over without asking. */
  readonly isSure: boolean;
}

/** The items of a list in both versions, with those that are paired by their name or by their whole content. */
interface Alignment {
  readonly olds: readonly SyntaxNode[];
  readonly news: readonly SyntaxNode[];
  readonly pairs: ReadonlyMap<SyntaxNode, SyntaxNode>;
}

/** Finds the nodes of one version of a file in another, by structure. */
export class Matcher {
  readonly #ids = new Identities();
  readonly #alignments = new Map<SyntaxNode, Alignment>();
  #everywhere: Map<number, SyntaxNode[]>[] | undefined;

  constructor(
    private readonly before: Tree,
    private readonly after: Tree,
  ) {}

  /** Whether two nodes, of any versions, differ in formatting at most. */
  isSame(a: SyntaxNode, b: SyntaxNode): boolean {
    return this.#ids.of(a) === this.#ids.of(b);
  }

  /** What a node has become, unless it is gone. The node itself may have another value or type there. */
  find(node: SyntaxNode): Match | undefined {
    if (this.before === this.after) return { node, isSure: true };
    const path = ancestry(node).reverse();
    const [inPlace, moved] = [
      this.#descend(path.slice(1), { node: this.after.root, isSure: true }),
      this.#findMoved(path),
    ];
    if (!inPlace || !moved) return inPlace ?? moved;
    if (inPlace.node === moved.node) return inPlace.isSure ? inPlace : moved;
    if (inPlace.isSure && moved.isSure) return { node: moved.node, isSure: false };
    return inPlace.isSure ? inPlace : moved;
  }

  #descend(path: readonly SyntaxNode[], from: Match): Match | undefined {
    let { node, isSure } = from;
    for (const old of path) {
      const news = node.children.filter(({ field }) => field === old.field);
      const step = old.isListed ? this.#inList(old, news) : news[0] && { node: news[0], isSure: true };
      if (!step) return undefined;
      node = step.node;
      isSure &&= step.isSure && (old === path.at(-1) || headOf(old) === headOf(node));
    }
    return { node, isSure };
  }

  // A statement, row or element that is in each version once has moved, as into an `if` or a group.
  #findMoved(path: readonly SyntaxNode[]): Match | undefined {
    const [olds, news] = (this.#everywhere ??= [this.before, this.after].map(({ root }) =>
      groupBy(descendants(root).filter(isMovable), (node) => this.#ids.of(node)),
    ));
    for (let depth = path.length - 1; depth > 0; depth--) {
      const [old, id] = [path[depth]!, this.#ids.of(path[depth]!)];
      if (!isMovable(old) || olds!.get(id)?.length !== 1 || news!.get(id)?.length !== 1) continue;
      const node = news!.get(id)![0]!;
      // What it lay in must still be around it, or this may be a like part of something new.
      const container = path.slice(0, depth).findLast(isMovable);
      const around = container && this.find(container);
      const isHome = !container || (around?.isSure === true && isWithin(node, around.node));
      return this.#descend(path.slice(depth + 1), { node, isSure: isHome && scopeOf(old) === scopeOf(node) });
    }
    return undefined;
  }

  #inList(old: SyntaxNode, news: readonly SyntaxNode[]): Match | undefined {
    const olds = siblingsOf(old);
    const index = olds.indexOf(old);
    const isSameAt = (item: SyntaxNode, at: number): boolean => news[at] !== undefined && this.isSame(item, news[at]);
    if (olds.length === news.length && olds.every(isSameAt)) return { node: news[index]!, isSure: true };
    if (!isPositional(old)) return this.#inAlignment(old, this.#align(olds, news));
    const node = news[index];
    const hasMoved = old.children.length > 0 && !isSameAt(old, index) && news.some((item) => this.isSame(item, old));
    const isInStep = olds.length === news.length || olds.slice(0, news.length).every(isSameAt);
    return node && { node, isSure: isInStep && !hasMoved };
  }

  #align(olds: readonly SyntaxNode[], news: readonly SyntaxNode[]): Alignment {
    const known = this.#alignments.get(olds[0]!);
    if (known && known.news[0] === news[0]) return known;
    const pairs = new Map<SyntaxNode, SyntaxNode>();
    const taken = new Set<SyntaxNode>();
    for (const keyOf of [nameOf, (node: SyntaxNode) => this.#ids.of(node)]) {
      const byKey = groupBy<unknown>(news, keyOf);
      for (const [key, [old, rival]] of groupBy<unknown>(olds, keyOf)) {
        const [next, other] = byKey.get(key) ?? [];
        if (key === undefined || !next || rival || other || pairs.has(old!) || taken.has(next)) continue;
        pairs.set(old!, next);
        taken.add(next);
      }
    }
    const alignment = { olds, news, pairs };
    this.#alignments.set(olds[0]!, alignment);
    return alignment;
  }

  // An item that has changed, or that is there twice, is known by the neighbours between which it lies.
  #inAlignment(old: SyntaxNode, { olds, news, pairs }: Alignment): Match | undefined {
    const paired = pairs.get(old);
    if (paired) return { node: paired, isSure: true };
    const taken = new Set(pairs.values());
    const index = olds.indexOf(old);
    const from = olds.findLastIndex((item, at) => at < index && pairs.has(item));
    const to = [...olds, undefined].findIndex((item, at) => at > index && (!item || pairs.has(item)));
    const [newFrom, newTo] = [
      from < 0 ? -1 : news.indexOf(pairs.get(olds[from]!)!),
      olds[to] ? news.indexOf(pairs.get(olds[to])!) : news.length,
    ];
    const [oldGap, newGap] = [olds.slice(from + 1, to), news.slice(newFrom + 1, Math.max(newTo, 0))];
    const isBetween = newFrom < newTo && !newGap.some((item) => taken.has(item));
    const opposite = isBetween && oldGap.length === newGap.length ? newGap[index - from - 1] : undefined;
    const twinsIn = (items: readonly SyntaxNode[]): SyntaxNode[] => items.filter((item) => this.isSame(item, old));
    if (opposite && oldGap.every((item, at) => this.isSame(item, newGap[at]!))) {
      return { node: opposite, isSure: true };
    }
    const near = news.filter((item) => !taken.has(item) && isNear(old, item));
    const node = twinsIn(newGap)[0] ?? near.find((item) => newGap.includes(item)) ?? near[0];
    if (!node) return opposite && headOf(opposite) === headOf(old) ? { node: opposite, isSure: false } : undefined;
    const hasRival = near.length > 1 || olds.some((item) => item !== old && !pairs.has(item) && isNear(item, node));
    return { node, isSure: isBetween && newGap.includes(node) && !hasRival && nameOf(old) === nameOf(node) };
  }
}

// In `set(1, 2, 3)` and `[1, 2, 3]`, an item's meaning lies in its place and not in its value.
function isPositional(item: SyntaxNode): boolean {
  if (item.field !== 'elements') return /^(scripts|arguments|params|expressions|quasis)$/.test(item.field);
  return siblingsOf(item).some(
    ({ type }) => !/^((Object|Array|Call|New)Expression|JSXElement|SpreadElement)$/.test(type),
  );
}

function isMovable({ type, field, isListed, parent }: SyntaxNode): boolean {
  const isRow =
    field === 'elements' && parent!.field !== 'elements' && type.endsWith('Expression') && type !== 'BinaryExpression';
  return type === 'JSXElement' || (isListed && field === 'body') || isRow;
}

// The names of the functions, classes and variables that a node lies in.
function scopeOf(node: SyntaxNode): string {
  return [...new Set(ancestry(node.parent!).map(nameOf))].filter((name) => name !== undefined).join();
}

function groupBy<Key>(nodes: readonly SyntaxNode[], keyOf: (node: SyntaxNode) => Key): Map<Key, SyntaxNode[]> {
  const groups = new Map<Key, SyntaxNode[]>();
  for (const node of nodes) {
    const key = keyOf(node);
    if (!groups.get(key)?.push(node)) groups.set(key, [node]);
  }
  return groups;
}
