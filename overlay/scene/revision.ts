// Every cache in the overlay is a `computed` or a `watch`. Each notes by itself which revisions and signals it read.
import { computed, signal } from '@preact/signals-core';

export { computed, signal } from '@preact/signals-core';

/** Something that a cache can depend on. */
export interface Tracked {
  /** Makes the cache that is being computed depend on it. Gives a value that is another after each change. */
  track(): unknown;
}

/** Stands for state that changes in place, such as a set or the scene, so that caches can depend on it. */
export class Revision implements Tracked {
  private readonly count = signal(0);

  track(): number {
    return this.count.value;
  }

  /** Says that the state has changed. */
  bump(): void {
    this.count.value = this.count.peek() + 1;
  }
}

/** Changes whenever anything that `read` looks at does. */
export function derived(read: () => unknown): Tracked {
  const version = computed(() => [read()]);
  return { track: () => version.value };
}

/** Gives a function that says whether anything that `read` looks at has changed since the last call. */
export function watch(read: () => unknown): () => boolean {
  const version = derived(read);
  let seen: unknown;
  return () => seen !== (seen = version.track());
}
