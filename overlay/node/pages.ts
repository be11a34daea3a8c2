/** A page that crashes never says that it has left, so the oldest ones are forgotten. */
const MAX_PAGES = 16;

/** Which files each page has open. A page counts while its tab is hidden too, since it merges when it is seen again. */
export class Pages {
  readonly #files = new Map<string, Set<string>>();

  /** Notes that a page follows the file at this real path. */
  open(page: string, path: string): void {
    const files = this.#files.get(page) ?? new Set();
    this.#files.delete(page);
    this.#files.set(page, files.add(path));
    if (this.#files.size > MAX_PAGES) this.#files.delete(this.#files.keys().next().value!);
  }

  /** Forgets a page that has closed, reloaded or disposed of its overlay. */
  leave(page: string): void {
    this.#files.delete(page);
  }

  /** Whether some page follows the file at this real path. */
  hasOpen(path: string): boolean {
    return [...this.#files.values()].some((files) => files.has(path));
  }
}
