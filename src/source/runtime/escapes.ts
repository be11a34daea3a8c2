import { type Escape, Mark, type Site, type Value } from '../types.js';
import type { Root, Unit } from './budget.js';
import type { Script, Spot } from './script.js';
import { evaluate, isSame, SiteSet, type SiteRecord, type TraceNode } from './trace.js';

/** How and where something escaped. Whether it recurs is known only later. */
export interface EscapeRecord extends Spot {
  readonly kind: Escape['kind'];
  readonly root: Root | undefined;
  readonly hasResult: boolean;
}

/** Past this many values, an outlet no longer keeps them to see whether they would be the same. */
const MAX_SUBJECTS = 20_000;
/** Code that makes something in more of the traced frames than this is a spawner, and builds no level. */
const MAX_BUILDS = 10;

/** All that has escaped in one way at one spot, under one callback. It is sorted by site only for a question. */
export class Outlet {
  /** Of its callback's runs, the one that built the most. */
  private root: Root | undefined;
  /** All of those runs, while they are few. */
  private fewRoots: Root[] | undefined = [];
  /** The sites that were compared with a random number. Nothing lasting depends on how that went. */
  readonly byChance = new SiteSet();
  private readonly sites = new SiteSet();
  /** What went there, each with its value at the time. */
  private subjects: Map<TraceNode, Value> | undefined = new Map();
  private readonly subjectsBySite = new Map<SiteRecord, [TraceNode, Value][]>();

  constructor(readonly record: EscapeRecord) {
    this.root = record.root;
  }

  /** Code that only a few frames reached, each of which made something, has built a level, however small. */
  get isRecurring(): boolean {
    const { root, fewRoots } = this;
    return root !== undefined && root.isRecurring && !fewRoots?.every(({ made }) => made > 0);
  }

  add(trace: TraceNode, root: Root | undefined): void {
    if (root && this.fewRoots?.includes(root) === false && this.fewRoots.push(root) > MAX_BUILDS)
      this.fewRoots = undefined;
    if (this.root && root!.made > this.root.made) this.root = root;
    if (this.record.kind === 'condition' && trace.marks & Mark.random) return this.byChance.add(trace);
    this.sites.add(trace);
    if (this.subjects?.set(trace, trace.value).size === MAX_SUBJECTS) this.subjects = undefined;
    if (this.subjectsBySite.size > 0) this.subjectsBySite.clear();
  }

  has(site: SiteRecord): boolean {
    return this.sites.has(site) || this.byChance.has(site);
  }

  /** Whether all that went here from a site would be as it was. */
  isSame(site: SiteRecord, values: ReadonlyMap<Site, Value>): boolean {
    if (!this.subjects) return !this.sites.has(site);
    let own = this.subjectsBySite.get(site);
    if (!own) {
      const known = new Map<TraceNode, boolean>();
      const holds = (node: TraceNode): boolean => {
        if (!known.has(node)) known.set(node, node.site === site || node.args.some(holds));
        return known.get(node)!;
      };
      this.subjectsBySite.set(site, (own = [...this.subjects].filter(([trace]) => holds(trace))));
    }
    return own.every(([trace, value]) => isSame(evaluate(trace, values), value));
  }
}

/** Where the values of sites went unseen. */
export class Escapes {
  private readonly bySpot = new Map<Script, Map<Unit | undefined, Map<number, Outlet[]>>>();
  private readonly all: Outlet[] = [];

  add(record: EscapeRecord, trace: TraceNode): void {
    const { script, root, id, kind, hasResult } = record;
    const byRoot = entry(this.bySpot, script, () => new Map());
    const outlets = entry(
      entry(byRoot, root?.unit, () => new Map()),
      id,
      (): Outlet[] => [],
    );
    let outlet = outlets.find((known) => known.record.kind === kind && known.record.hasResult === hasResult);
    if (!outlet) {
      outlets.push((outlet = new Outlet(record)));
      this.all.push(outlet);
    }
    outlet.add(trace, root);
  }

  of(site: SiteRecord): Outlet[] {
    return this.all.filter((outlet) => outlet.has(site));
  }
}

function entry<Key, Item>(map: Map<Key, Item>, key: Key, make: () => NoInfer<Item>): Item {
  let item = map.get(key);
  if (item === undefined) map.set(key, (item = make()));
  return item;
}
