import type { Object3D } from 'three';
import type { Spelling } from '../../../../src/source/solve/solve.js';
import { placeOf } from '../../../../src/source/solve/origins.js';
import type { Site, SiteInfo, Span, Tracer, Value } from '../../../../src/source/types.js';
import { EXISTS } from '../../../../src/world/values.js';
import type { GameView } from '../../../scene/game-view.js';
import { GEOMETRY_SIZE } from '../../../scene/targets/geometry-size.js';
import type { Target } from '../../../scene/targets/target.js';
import type { FieldChange } from '../goals.js';
import type { LiveValues } from '../live-values.js';
import { Planner, type Plan } from '../planner.js';
import { spanOf, type Sites } from '../sites.js';
import { Mirror } from './mirror.js';
import type { Units } from './units.js';

/** A distance that is no whole number of anything. */
const TRIAL_STEP = 0.137;

/** What a copy in the code works with. */
export interface CopyContext {
  readonly tracer: Tracer;
  readonly view: Pick<GameView, 'scene' | 'gameCamera' | 'up' | 'invalidate'>;
  readonly sites: Sites;
  readonly live: LiveValues;
  readonly units: Units;
}

/**
 * A copy of a unit and its twins, with the objects that stand for it until the page is loaded again. They have no traces,
 * so an edit of theirs is solved on the originals, which are given the copy's numbers for that moment.
 */
export class CodeCopy {
  /** In the order of the file. Each one's copy is named by its index here. */
  readonly spans: readonly Span[];
  /** The name of the copy that each site is in. */
  readonly #names = new Map<SiteInfo, string>();
  readonly #sites = new Set<Site>();
  #mirror: Mirror | undefined;

  /** `originals` gives the original of each of the `roots` and of all under them. */
  constructor(
    private readonly context: CopyContext,
    readonly id: string,
    readonly unit: Span,
    readonly twins: readonly Span[],
    readonly roots: readonly Target[],
    readonly originals: ReadonlyMap<Object3D, Object3D>,
  ) {
    this.spans = [unit, ...twins].sort((a, b) => a.start - b.start);
    for (const span of this.spans) {
      for (const info of context.units.sitesIn(span)) {
        this.#names.set(info, this.nameOf(span));
        this.#sites.add(info.site);
      }
    }
  }

  /** The numbers of the copy. */
  get values(): Map<Site, Value> {
    return new Map([...this.#names].map(([info, name]) => [info.site, this.context.sites.valueInCopy(info, name)]));
  }

  /** Whether the code makes the copy. */
  get exists(): boolean {
    return this.context.sites.source.hasCopy(spanOf(this.unit), this.nameOf(this.unit));
  }

  nameOf(span: Span): string {
    return `${this.id}.${this.spans.indexOf(span)}`;
  }

  /** Starts the copy with the numbers of the original, or those of another copy. */
  startFrom(other: CodeCopy | undefined): void {
    for (const span of this.spans)
      this.context.sites.source.startCopy(spanOf(span), this.nameOf(span), other?.nameOf(span));
  }

  /** Joins the objects to the code. They look as it makes them with `values`. */
  attach(values: ReadonlyMap<Site, Value>): void {
    const { tracer, units } = this.context;
    this.#mirror = new Mirror(tracer, this.originals, (part) => units.isMadeIn(part, this.unit), values);
  }

  /** Puts the copy into the code, or takes it out. */
  setExists(exists: boolean): void {
    const { label } = this.roots[0]!;
    for (const span of this.spans) {
      const subject = span === this.unit ? `Copy of ${label}` : `Collider of the copy of ${label}`;
      this.context.sites.source.setCopy(spanOf(span), this.nameOf(span), exists, subject);
    }
  }

  /** Changes numbers of the copy, and shows them. */
  set(values: ReadonlyMap<Site, Value>, subject?: string): void {
    for (const [{ site }, name] of this.#names) {
      if (values.has(site)) this.context.sites.writeSite(site, values.get(site)!, subject, name);
    }
    this.show();
  }

  /** Makes the objects look as the code now makes them. */
  show(): void {
    this.#mirror?.show(this.values);
    this.context.view.invalidate();
  }

  /** Makes the objects come or go as the code says, after a change that came from no gesture. */
  follow(): void {
    for (const root of this.roots) if (root.get(EXISTS) !== this.exists) root.set!(EXISTS, this.exists);
    this.show();
  }

  /** Whether a site lies outside the copied code and yet sets one of these things of the copy. */
  shares(site: Site, things: Iterable<object>): boolean {
    return !this.#sites.has(site) && [...things].some((thing) => this.#mirror?.things.has(thing));
  }

  /** Whether a field is that of a material which the copy shares with its original. */
  isShared({ object }: Target, field: string): boolean {
    const [, index] = /^material(?:\.(\d+))?\./.exec(field) ?? [];
    const material = field.startsWith('material.')
      ? [Reflect.get(object!, 'material')].flat()[Number(index ?? 0)]
      : undefined;
    return material !== undefined && this.#mirror?.isShared(material as object) === true;
  }

  /** Does some planning while the originals have the copy's numbers. `toOriginal` gives the target to plan on. */
  planning<Result>(
    work: (planner: Planner, toOriginal: (target: Target) => Target) => Result,
    withGeometry = false,
  ): Result {
    const { tracer, view, live, sites } = this.context;
    const values = new Map([...this.values].filter(([site, value]) => site.value !== value));
    const own = new Map([...values.keys()].map((site) => [site, site.value]));
    const set = (next: ReadonlyMap<Site, Value>): unknown => (withGeometry ? live.set(next) : tracer.set(next));
    const outside = `The copy of ${placeOf(this.unit)} has no number of its own for it`;
    const spelling: Spelling = {
      whyNot: (site, value) => (this.#sites.has(site) ? sites.whyNot(site, value) : outside),
      shorten: (site, value, tolerance) => sites.shorten(site, value, tolerance),
    };
    const planner = new Planner(tracer, view, spelling, false);
    set(values);
    try {
      return work(planner, ({ object }) => planner.targetFor(this.originals.get(object!)!));
    } finally {
      set(own);
    }
  }

  /** How the copy's code would take changes of its objects. */
  plan(changes: readonly FieldChange[]): Plan {
    const withGeometry = changes.some(({ field }) => field === GEOMETRY_SIZE);
    return this.planning(
      (planner, toOriginal) => planner.plan(changes.map((it) => ({ ...it, target: toOriginal(it.target) }))),
      withGeometry,
    );
  }

  /** Whether the copy's own numbers can put it elsewhere, along two axes at least. */
  isMovable(): boolean {
    return this.planning((planner, toOriginal) => {
      const canMove = (axis: number): boolean => {
        const moves = this.roots.map(toOriginal).map((target): FieldChange => {
          const before = target.object!.position.toArray();
          return { target, field: 'position', before, after: before.with(axis, before[axis]! + TRIAL_STEP) };
        });
        return planner.plan(moves).outcomes.every((outcome) => outcome && 'sites' in outcome);
      };
      return [0, 1, 2].filter(canMove).length >= 2;
    });
  }
}
