import { type Escape, Mark, type Value } from '../types.js';
import type { Root } from './budget.js';
import type { Spot } from './script.js';
import type { SiteRecord, TraceNode } from './trace.js';

/** An escape as it is noted. Whether it recurs is known only later. */
export interface EscapeRecord extends Spot {
  readonly kind: Escape['kind'];
  root: Root | undefined;
  readonly hasResult: boolean;
}

/** All the escapes of one site at one spot. */
export interface SiteEscape extends EscapeRecord {
  /** What went there, each with its value at the time. Undefined once there is too much to keep. */
  subjects: Map<TraceNode, Value> | undefined;
  /** Whether it was also compared with a random number. Nothing lasting depends on how that went, so it is no subject. */
  isChance: boolean;
}

const MAX_ESCAPES_A_SITE = 32;
const MAX_SUBJECTS = 2000;
const MAX_UNSORTED = 20_000;

/** Where each site's value went unseen. Escapes are sorted by site only for a question, or once many have gathered. */
export class Escapes {
  private readonly bySite = new WeakMap<SiteRecord, SiteEscape[]>();
  private unsorted: [EscapeRecord, TraceNode, Value][] = [];

  add(record: EscapeRecord, trace: TraceNode): void {
    if (this.unsorted.push([record, trace, trace.value]) >= MAX_UNSORTED) this.sort();
  }

  of(site: SiteRecord): readonly SiteEscape[] {
    this.sort();
    return this.bySite.get(site) ?? [];
  }

  private sort(): void {
    for (const [record, trace, value] of this.unsorted)
      for (const site of trace.sites) {
        const escape = this.find(site, record);
        if (record.kind === 'condition' && trace.marks & Mark.random) escape.isChance = true;
        else if (escape.subjects?.set(trace, value).size === MAX_SUBJECTS) escape.subjects = undefined;
      }
    this.unsorted = [];
  }

  private find(site: SiteRecord, record: EscapeRecord): SiteEscape {
    let escapes = this.bySite.get(site);
    if (!escapes) this.bySite.set(site, (escapes = []));
    // Past the limit, only a new kind of escape is worth its memory.
    const isFull = escapes.length >= MAX_ESCAPES_A_SITE;
    let escape = escapes.find(
      ({ kind, root, hasResult, id, script }) =>
        kind === record.kind &&
        root?.unit === record.root?.unit &&
        hasResult === record.hasResult &&
        (isFull || (id === record.id && script === record.script)),
    );
    if (!escape) escapes.push((escape = { ...record, subjects: new Map(), isChance: false }));
    // Of a callback's runs, the one that built the most decides whether the escape recurs.
    if (escape.root && record.root!.made > escape.root.made) escape.root = record.root;
    return escape;
  }
}
