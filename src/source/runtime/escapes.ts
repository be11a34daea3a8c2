import { type Escape, Mark, type Site, type Value } from '../types.js';
import type { Root, Unit } from './budget.js';
import type { Script, Spot } from './script.js';
import { Tape } from './tape.js';
import { DERIVED, isSame, SiteSet, type SiteRecord, type TraceNode } from './trace.js';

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
  /** What went there, by where it is on the tape, each with its value at the time. */
  private readonly subjects = new Map<number, Value>();
  private readonly subjectsBySite = new Map<SiteRecord, [number, Value][]>();
  /** The sites of the subjects, but for those of the subjects that are still unsorted. */
  private readonly sites = new Set<SiteRecord>();
  private unsorted: number[] = [];
  /** The traces whose derived constants' sources have yet to become subjects. */
  private readonly hiding = new Set<number>();
  /** The sites of what came once there was no room for more subjects. */
  private readonly overflow = new SiteSet(true);

  constructor(
    readonly record: EscapeRecord,
    private readonly tape: Tape,
  ) {
    this.root = record.root;
  }

  /** Code that only a few frames reached, each of which made something, has built a level, however small. */
  get isRecurring(): boolean {
    const { root, fewRoots } = this;
    return root !== undefined && root.isRecurring && !fewRoots?.every(({ made }) => made > 0);
  }

  /** With `isFollowed`, only the sources of the trace's derived constants went here. */
  add(trace: TraceNode, root: Root | undefined, isFollowed: boolean): void {
    if (root && this.fewRoots?.includes(root) === false && this.fewRoots.push(root) > MAX_BUILDS)
      this.fewRoots = undefined;
    if (this.root && root!.made > this.root.made) this.root = root;
    if (this.record.kind === 'condition' && trace.marks & Mark.random) return this.byChance.add(trace);
    if (Math.max(this.subjects.size, this.hiding.size) >= MAX_SUBJECTS) return this.overflow.add(trace);
    const subject = this.tape.write(trace);
    if (trace.marks & DERIVED) this.hiding.add(subject);
    if (!isFollowed && trace.op !== 'constant') this.addSubject(subject, trace.value);
  }

  private addSubject(subject: number, value: Value): void {
    if (!this.subjects.has(subject)) this.unsorted.push(subject);
    this.subjects.set(subject, value);
    if (this.subjectsBySite.size > 0) this.subjectsBySite.clear();
  }

  has(site: SiteRecord): boolean {
    if (this.hiding.size > 0) {
      for (const [source, value] of this.tape.sourcesIn(this.hiding)) this.addSubject(source, value);
      this.hiding.clear();
    }
    if (this.unsorted.length > 0) {
      for (const found of this.tape.sitesIn(this.unsorted)) this.sites.add(found);
      this.unsorted = [];
    }
    return this.sites.has(site) || this.overflow.has(site) || this.byChance.has(site);
  }

  /** Whether all that went here from a site would be as it was. */
  isSame(site: SiteRecord, values: ReadonlyMap<Site, Value>): boolean {
    if (this.overflow.has(site)) return false;
    const own = entry(this.subjectsBySite, site, () => {
      const holds = this.tape.holding(site);
      return [...this.subjects].filter(([subject]) => holds(subject));
    });
    const valueOf = this.tape.evaluating(values);
    return own.every(([subject, value]) => isSame(valueOf(subject), value));
  }
}

/** Where the values of sites went unseen. */
export class Escapes {
  private readonly bySpot = new Map<Script, Map<Unit | undefined, Map<number, Outlet[]>>>();
  private readonly all: Outlet[] = [];
  private readonly tape = new Tape();

  add(record: EscapeRecord, trace: TraceNode, isFollowed = false): void {
    const { script, root, id, kind, hasResult } = record;
    const byRoot = entry(this.bySpot, script, () => new Map());
    const outlets = entry(
      entry(byRoot, root?.unit, () => new Map()),
      id,
      (): Outlet[] => [],
    );
    let outlet = outlets.find((known) => known.record.kind === kind && known.record.hasResult === hasResult);
    if (!outlet) {
      outlets.push((outlet = new Outlet(record, this.tape)));
      this.all.push(outlet);
    }
    outlet.add(trace, root, isFollowed);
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
