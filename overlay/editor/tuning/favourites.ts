import { isList } from '../../../src/world/values.js';
import { computed, signal } from '../../scene/revision.js';
import type { Constant, Constants } from '../../scene/targets/constants.js';
import type { Shell } from '../../shell/types.js';

/** The constants that the user has starred. They are remembered by file and label, so they outlast edits of the code. */
export class Favourites {
  private readonly keys = signal<ReadonlySet<string>>(new Set());
  private readonly found = computed(() => {
    const keys = this.keys.value;
    return keys.size === 0 ? [] : this.constants.named.filter((constant) => keys.has(keyOf(constant)));
  });
  private readonly members = computed(() => new Set(this.found.value));
  private readonly store: (state: object) => void;

  constructor(
    shell: Pick<Shell, 'remember'>,
    private readonly constants: Constants,
  ) {
    this.store = shell.remember('favourites', 1, ({ constants: stored }) => {
      if (!isList(stored) || !stored.every((key) => typeof key === 'string'))
        throw new TypeError('it is no list of names');
      this.keys.value = new Set([...(stored as string[]), ...this.keys.value]);
    });
  }

  /** Those that the running code has. The others stay remembered. */
  get all(): readonly Constant[] {
    return this.found.value;
  }

  has(constant: Constant): boolean {
    return this.members.value.has(constant);
  }

  toggle(constant: Constant): void {
    const keys = new Set(this.keys.value);
    if (!keys.delete(keyOf(constant))) keys.add(keyOf(constant));
    this.keys.value = keys;
    this.store({ constants: [...keys] });
  }
}

function keyOf({ path, label }: Constant): string {
  return `${path}#${label}`;
}
