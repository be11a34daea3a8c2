import type { Span } from '../../text/splices.js';

/** Where each section of a `.world` lies in its text. The numbers are in typed arrays, which keeps large maps small. */
export class SectionIndex {
  readonly #bounds = new IntList();
  readonly #byKind = new Map<string, IntList>();

  get size(): number {
    return this.#bounds.length / 2;
  }

  add(kind: string, { start, end }: Span): void {
    if (!this.#byKind.has(kind)) this.#byKind.set(kind, new IntList());
    this.#byKind.get(kind)!.push(this.size);
    this.#bounds.push(start);
    this.#bounds.push(end);
  }

  countOf(kind: string): number {
    return this.#byKind.get(kind)?.length ?? 0;
  }

  /** The place in the file of a kind's section with this number, or -1. */
  indexOf(kind: string, number: number): number {
    return this.#byKind.get(kind)?.get(number) ?? -1;
  }

  spanAt(index: number): Span {
    return { start: this.#bounds.get(2 * index)!, end: this.#bounds.get(2 * index + 1)! };
  }

  /** One item for each section, in file order. */
  map<Item>(make: (kind: string, number: number) => Item): Item[] {
    const items = Array.from<Item>({ length: this.size });
    for (const [kind, indexes] of this.#byKind) {
      for (let number = 0; number < indexes.length; number++) items[indexes.get(number)!] = make(kind, number);
    }
    return items;
  }
}

class IntList {
  length = 0;
  #items = new Int32Array(16);

  get(index: number): number | undefined {
    return index < this.length ? this.#items[index] : undefined;
  }

  push(item: number): void {
    if (this.length === this.#items.length) {
      const larger = new Int32Array(2 * this.length);
      larger.set(this.#items);
      this.#items = larger;
    }
    this.#items[this.length++] = item;
  }
}
