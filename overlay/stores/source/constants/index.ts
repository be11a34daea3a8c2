import type { Object3D } from 'three';
import { keysOf } from '../../../../src/world/formats/json/pointer.js';
import type { Site, SourceFile, Tracer } from '../../../../src/source/types.js';
import { same } from '../../../../src/world/values.js';
import type { Answer, Edit } from '../../../saving/store.js';
import { computed, Revision } from '../../../scene/revision.js';
import type { Constants, Driver } from '../../../scene/targets/constants.js';
import type { Target } from '../../../scene/targets/target.js';
import type { Planner } from '../planner.js';
import { spanOf, type Sites } from '../sites.js';
import { ConstantTarget } from './constant-target.js';
import { driversOf, labelOf, type FoundDriver } from './drivers.js';
import { labelIn, namedIn } from './named.js';

/** Lists the constants of the game's code, and makes the edits of them: live in each frame, and in the files at the end. */
export class SourceConstants implements Constants {
  /** Changes when the game may have loaded more code, or assigned to more of it. */
  readonly revision = new Revision();
  readonly #targets = new WeakMap<Site, ConstantTarget>();
  readonly #made = new WeakSet<Target>();
  /** The constants whose change the running game does not show whole. */
  readonly #unshown = new Set<ConstantTarget>();
  readonly #named = computed(() => {
    this.revision.track();
    return this.tracer.files().flatMap((file) => (file.kind === 'code' ? this.#namedIn(file) : []));
  });

  constructor(
    private readonly tracer: Tracer,
    private readonly sites: Sites,
    private readonly scene: () => Object3D,
    private readonly planner: () => Planner,
  ) {}

  get named(): readonly ConstantTarget[] {
    return this.#named.value;
  }

  get needsReload(): boolean {
    for (const target of this.#unshown) if (target.sites.some(({ value, original }) => value !== original)) return true;
    return false;
  }

  driversOf(target: Target): Driver[] {
    const planner = this.planner();
    const thing = planner.thingOf(target);
    const found = thing ? driversOf(this.tracer, planner, this.scene(), thing) : [];
    return found.map(([site, driver]) => ({
      constant: this.#targetOf(this.#labelOf(site, driver), [site]),
      targets: driver.things.map((each) => planner.targetFor(each)),
    }));
  }

  /** Whether a target is one of these constants. */
  holds(target: Target): target is ConstantTarget {
    return this.#made.has(target);
  }

  homeOf({ sites }: ConstantTarget): Answer {
    const whyNot = sites.map((site) => this.sites.whyNot(site)).find(Boolean);
    return whyNot ? { whyNot, isFinal: true } : this.sites.homeOf(sites[0]!);
  }

  /** Shows a value in the game. Throws, changing nothing, on one that a token cannot hold. */
  apply(target: ConstantTarget, { after }: Edit): void {
    const values = new Map([...target.valuesFor(after)].filter(([site, value]) => !same(site.value, value)));
    const whyNot = [...values].map(([site, value]) => this.sites.whyNot(site, value)).find(Boolean);
    if (whyNot) throw new RangeError(whyNot);
    if (values.size > 0 && this.sites.preview(values).length > 0) this.#unshown.add(target);
  }

  keep(target: ConstantTarget): Answer {
    this.sites.write(new Map(target.sites.map((site) => [site, site.value])), () => target.label);
    return this.sites.homeOf(target.sites[0]!);
  }

  #namedIn(file: SourceFile): ConstantTarget[] {
    return namedIn(this.tracer, this.tracer.outline(file).sites).map(({ label, infos }) =>
      this.#targetOf(
        label,
        infos.map(({ site }) => site),
      ),
    );
  }

  #targetOf(label: string, sites: readonly Site[]): ConstantTarget {
    let target = this.#targets.get(sites[0]!);
    if (target?.label !== label || target.sites.length !== sites.length) {
      this.#targets.set(sites[0]!, (target = new ConstantTarget(this.tracer, label, sites)));
      this.#made.add(target);
    }
    return target;
  }

  #labelOf(site: Site, driver: FoundDriver): string {
    const info = this.tracer.describe(site);
    if (!info) return keysOf(site.pointer!).slice(-2).join('.');
    const textOf = (span: Site | readonly [number, number]): string => {
      const place = 'kind' in span ? this.tracer.describe(span)! : { file: info.file, start: span[0], end: span[1] };
      return this.sites.source.textOf(spanOf(place)) ?? '';
    };
    return labelIn(info) ?? labelOf(info, driver, textOf);
  }
}
