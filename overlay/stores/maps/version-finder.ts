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
  /** Is called once the game has bound all that it made from a version. */
  completeVersion(version: Numbering): void;
}

/**
 * Finds which version of a file the game's ids come from, when entities have been added or removed since it was first
 * read. Each call of `bind` rules out the versions that lack its id, or that put that entity elsewhere than the object.
 * A call that could still mean several entities waits for later ones, at most until the game's loop ends.
 */
export class VersionFinder {
  #possible: readonly Numbering[] | undefined;
  #waiting: BindRequest[] = [];

  /** `current` is the version whose ids the map uses. It stands wherever the objects do not speak against it. */
  constructor(
    public current: Numbering,
    private readonly map: VersionUser,
  ) {}

  bind(request: BindRequest, versions: readonly Numbering[]): void {
    if (!this.#possible) {
      this.#possible = versions;
      queueMicrotask(() => this.#finish(versions));
    }
    const count = this.#possible.length;
    this.#ruleOut(request, versions);
    const ready = this.#possible.length === count ? [request] : [...this.#waiting.splice(0), request];
    for (const each of ready) {
      const meanings = new Set(this.#possible.map((version) => version.get(each.id)?.entity));
      if (meanings.size > 1) this.#waiting.push(each);
      else this.map.bindIn(this.current, each);
    }
  }

  #ruleOut(request: BindRequest, versions: readonly Numbering[]): void {
    const having = versions.filter((version) => version.get(request.id));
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

  // The game may have placed its objects only after it bound them.
  #finish(versions: readonly Numbering[]): void {
    for (const request of this.#waiting) this.#ruleOut(request, versions);
    this.#bindWaiting();
    this.#possible = undefined;
    this.map.completeVersion(this.current);
  }

  #bindWaiting(): void {
    for (const request of this.#waiting.splice(0)) this.map.bindIn(this.current, request);
  }
}
