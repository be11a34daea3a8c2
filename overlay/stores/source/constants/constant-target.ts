import { placeOf } from '../../../../src/source/solve/origins.js';
import { readColor } from '../../../../src/source/text/colors.js';
import type { Site, SiteInfo, Tracer, Value } from '../../../../src/source/types.js';
import type { FieldDescription, FieldValue } from '../../../../src/world/types.js';
import { isNumbers, type Maybe } from '../../../../src/world/values.js';
import { VALUE, type Constant } from '../../../scene/targets/constants.js';
import type { Target } from '../../../scene/targets/target.js';
import { colorLike } from '../color-goals.js';

const HEX_COLOR = /^0x[\da-f]{6}$/i;
const COLOR_NAME = /colou?r|tint/i;
const SHIFTS = [16, 8, 0];

/** One literal of the game's code, or the two to four of a vector. Only the source store changes it. */
export class ConstantTarget implements Constant {
  readonly type = 'constant';
  readonly kind = 'Constant';
  readonly icon = 'code';
  readonly exists = true;
  readonly object = undefined;
  readonly whyFixed = "It is a value in the game's code";
  #fields: readonly FieldDescription[] | undefined;
  #shown: { from: readonly Value[]; value: FieldValue } | undefined;

  constructor(
    private readonly tracer: Tracer,
    readonly label: string,
    readonly sites: readonly Site[],
  ) {}

  get path(): string {
    return this.sites[0]!.file.path;
  }

  get fields(): readonly FieldDescription[] {
    return (this.#fields ??= [this.#describe()]);
  }

  // A panel asks in every frame, and gets the very same value until a site changes.
  get(field: string): Maybe {
    if (field !== VALUE) return undefined;
    const { sites } = this;
    let isSame = this.#shown !== undefined;
    for (let index = 0; isSame && index < sites.length; index++)
      isSame = this.#shown!.from[index] === sites[index]!.value;
    if (!isSame) this.#shown = { from: sites.map(({ value }) => value), value: this.#read() };
    return this.#shown!.value;
  }

  /** The value of each site that shows this value of the field. Throws on one that is not of its type. */
  valuesFor(value: Maybe): Map<Site, Value> {
    const { sites } = this;
    const [{ type }] = this.fields as [FieldDescription];
    const parts = type === 'color' && isNumbers(value, 3) ? [this.#colorFor(value)] : [value].flat();
    const fits = (part: unknown, index: number): boolean =>
      typeof part === typeof sites[index]!.original && (typeof part !== 'number' || Number.isFinite(part));
    if (parts.length !== sites.length || !parts.every(fits))
      throw new TypeError(`${this.label} cannot be ${JSON.stringify(value)}`);
    return new Map(sites.map((site, index) => [site, parts[index] as Value]));
  }

  reloadReasons(): string[] {
    return [...new Set(this.sites.flatMap((site) => this.tracer.reloadReasons(site)))];
  }

  duplicate(): Target {
    throw new Error(this.whyFixed);
  }

  #read(): FieldValue {
    const values = this.sites.map(({ value }) => value);
    if (this.fields[0]!.type !== 'color') return values.length > 1 ? values : values[0]!;
    const hex = hexOf(values[0]!);
    return SHIFTS.map((shift) => ((hex >> shift) & 0xff) / 255);
  }

  #colorFor(channels: readonly number[]): Value {
    const { original } = this.sites[0]!;
    const hex = channels.reduce((sum, channel) => sum * 256 + Math.round(Math.min(Math.max(channel, 0), 1) * 255), 0);
    return hex === hexOf(original) ? original : colorLike(hex, original);
  }

  #describe(): FieldDescription {
    const [site] = this.sites as [Site];
    const info = this.tracer.describe(site);
    const hint = info?.comment ?? (info ? placeOf(info) : site.file.path);
    return { name: VALUE, label: this.label, type: this.#typeOf(site, info), hint };
  }

  #typeOf(site: Site, info: SiteInfo | undefined): FieldDescription['type'] {
    const { token = '', label = '' } = info ?? {};
    if (this.sites.length > 1) return 'vector';
    if (typeof site.original === 'boolean') return 'boolean';
    const isHex = /^0x/i.test(token);
    if (typeof site.original === 'string' || HEX_COLOR.test(token) || (isHex && COLOR_NAME.test(label))) return 'color';
    const isCount = Number.isInteger(site.original) && this.tracer.escapesOf(site).some(({ kind }) => kind === 'loop');
    return /^0[xob]/i.test(token) || isCount ? 'integer' : 'number';
  }
}

function hexOf(value: Value): number {
  return typeof value === 'string' ? (readColor(value) ?? 0) : Number(value);
}
