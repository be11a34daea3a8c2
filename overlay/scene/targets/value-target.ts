import type { FieldValue } from '../../../src/world/types.js';
import { toFieldValue, writeKey } from './properties.js';
import type { Target } from './target.js';

/** An object of the game's whose properties a panel or a handle tunes. Its fields are their names. */
export class ValueTarget implements Target {
  readonly type = 'value';
  readonly kind = 'Value';
  readonly icon = 'sliders-horizontal';
  readonly exists = true;
  readonly object = undefined;
  readonly fields = [];
  readonly whyFixed = 'It is a value of the game';

  constructor(
    readonly label: string,
    readonly holder: object,
  ) {}

  get(field: string): FieldValue | undefined {
    return toFieldValue((this.holder as Record<string, unknown>)[field]);
  }

  set(field: string, value: FieldValue | undefined): void {
    writeKey(this.holder, field, value);
  }

  duplicate(): Target {
    throw new Error(this.whyFixed);
  }
}
