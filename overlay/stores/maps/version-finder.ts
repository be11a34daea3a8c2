import type { Object3D } from 'three';
import type { Numbering } from '../../../src/world/merge/numbering.js';
import type { BindOptions } from './types.js';

/** One call of `bind`. */
export interface BindRequest {
  readonly object: Object3D;
  readonly id: string;
  readonly options: BindOptions;
}

/** What the finder needs of an open map. */
export interface VersionUser {
  /** Whether the object stands where its id's entity does in a version. */
  standsAsIn(version: Numbering, request: BindRequest): boolean;
  /** Goes over to the ids of a version. */
  useVersion(version: Numbering): void;
  bindIn(version: Numbering, request: BindRequest): void;
}

/**
 * Finds which version of a file the game's ids come from, when entities have been added or removed since it was first
 * read. Each call of `bind` rules out the versions that lack its id, or that put that entity elsewhere than the object.
 * A call that could still mean several entities waits for later ones, at most until the game's loop ends.
 */
export class VersionFinder {
  #all: readonly Numbering[] = [];
  #possible: readonly Numbering[] | undefined;
  readonly #boundIds = new Set<string>();
  #waiting: BindRequest[] = [];

  /** `current` is the version whose ids the map uses. It stands wherever the objects do not speak against it. */
  constructor(
    public current: Numbering,
    private readonly map: VersionUser,
  ) {}

  bind(request: BindRequest, versions: readonly Numbering[]): void {
    this.#all = versions;
    this.#boundIds.add(request.id);
    this.#possible ??= versions;
    const count = this.#possible.length;
    this.#ruleOut(request);
    const ready = this.#possible.length === count ? [request] : [...this.#waiting.splice(0), request];
    for (const each of ready) {
      const meanings = new Set(this.#possible.map((version) => version.get(each.id)?.entity));
      if (meanings.size > 1) this.#waiting.push(each);
      else this.map.bindIn(this.current, each);
    }
  }

  #ruleOut(request: BindRequest): void {
    const having = this.#all.filter((version) => version.get(request.id));
    const fitting = having.filter((version) => this.map.standsAsIn(version, request));
    const supported = fitting.length > 0 ? fitting : having;
    const isAmong = (list: readonly Numbering[], { hash }: Numbering): boolean =>
      list.some((each) => each.hash === hash);
    const left = supported.filter((version) => isAmong(this.#possible!, version));
    // A game may take one list from an import and another from the open map.
    if (left.length === 0) this.#bindWaiting();
    this.#possible = left.length > 0 ? left : supported;
    if (!isAmong(this.#possible, this.current)) this.map.useVersion((this.current = this.#possible[0]!));
  }

  /** Binds what still waits. Call it once the game's loop has ended. */
  finish(): void {
    // The game may have placed its objects only after it bound them.
    for (const request of this.#waiting) this.#ruleOut(request);
    // A loop that ended where a list of one version ends, and not where that of another does, went by the first.
    const exhausted = this.#possible?.filter((version) => this.#hasBoundWholeLists(version)) ?? [];
    if (exhausted.length > 0 && !exhausted.some(({ hash }) => hash === this.current.hash)) {
      this.map.useVersion((this.current = exhausted[0]!));
    }
    this.#bindWaiting();
    this.#possible = undefined;
    this.#boundIds.clear();
  }

  #hasBoundWholeLists(version: Numbering): boolean {
    const isLeftOut = (id: string): boolean => !this.#boundIds.has(id) && version.get(id) !== undefined;
    const neighbour = (id: string, step: number): string => id.replace(/\d+$/, (index) => String(Number(index) + step));
    return [...this.#boundIds].every((id) => !isLeftOut(neighbour(id, 1)) && !isLeftOut(neighbour(id, -1)));
  }

  #bindWaiting(): void {
    for (const request of this.#waiting.splice(0)) this.map.bindIn(this.current, request);
  }
}
