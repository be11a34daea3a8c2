import { CONSTRUCT_KINDS, type ScriptHeader, type ScriptTable, SHORTHAND } from '../script-format.js';
import type { Construct, Outline, SiteInfo, SourceFile, Step, Value } from '../types.js';
import { CALLBACK_WORK, Unit } from './budget.js';
import { SiteRecord } from './trace.js';

interface OpenConstruct extends Construct {
  children: Construct[];
  sites: SiteInfo[];
}

/** A script's table, read. */
export interface ScriptOutline extends Outline {
  readonly table: ScriptTable;
  /** Every construct, by its number. */
  readonly all: readonly Construct[];
  readonly ids: ReadonlyMap<Construct, number>;
  /** The functions that have a plain copy. */
  readonly copied: readonly Construct[];
}

/** A site in a script. */
export class ScriptSite extends SiteRecord {
  constructor(
    readonly script: Script,
    readonly id: number,
    kind: 'literal' | 'offset',
    original: Value,
  ) {
    super(kind, script.file, original);
  }

  get info(): SiteInfo {
    return this.script.outline.sites[this.id]!;
  }
}

/** One instrumented script: its sites, its budgets and its table. */
export class Script {
  readonly budgets: Int32Array;
  /** For each construct that is a call, whether it has been made from traced code. */
  readonly called: Uint8Array;
  /** For each statement and element, a bit for each axis that a new line there may not set. */
  readonly unsureAxes: Uint16Array;
  readonly sites: (ScriptSite | undefined)[] = [];
  private readonly units: (Unit | undefined)[] = [];
  private read: ScriptOutline | undefined;

  constructor(
    readonly file: SourceFile,
    readonly header: ScriptHeader,
    private readonly tableText: string,
  ) {
    this.budgets = new Int32Array(header.constructs).fill(CALLBACK_WORK);
    this.called = new Uint8Array(header.constructs);
    this.unsureAxes = new Uint16Array(header.constructs);
  }

  site(id: number, kind: 'literal' | 'offset', original: Value): ScriptSite {
    return (this.sites[id] ??= new ScriptSite(this, id, kind, original));
  }

  unit(id: number, isLoop: boolean): Unit {
    return (this.units[id] ??= new Unit(id, isLoop, this.budgets));
  }

  /** The unit of a construct, if that has run. */
  unitOf(construct: Construct): Unit | undefined {
    return this.units[this.outline.ids.get(construct)!];
  }

  hasRun(call: Construct): boolean {
    return this.called[this.outline.ids.get(call)!] === 1;
  }

  get outline(): ScriptOutline {
    return (this.read ??= this.readTable());
  }

  private readTable(): ScriptOutline {
    const table = JSON.parse(this.tableText) as ScriptTable;
    const { file } = this;
    const all: OpenConstruct[] = [];
    const constructs: Construct[] = [];
    for (const [kind, start, end, line, parentId, callee, name] of table.constructs) {
      const parent = all[parentId];
      const construct = { kind: CONSTRUCT_KINDS[kind]!, file, start, end, line, parent, children: [], sites: [] };
      all.push({ ...construct, callee: callee || undefined, name });
      (parent?.children ?? constructs).push(all.at(-1)!);
    }
    const sites = table.sites.map((row, id): SiteInfo => {
      const [start, end, line, constructId, text, label, naming, comment, formula] = row;
      const isShorthand = text === SHORTHAND;
      const token = isShorthand ? '' : text;
      const site = token ? this.site(id, 'literal', valueOf(token)) : this.site(id, 'offset', 0);
      const construct = all[constructId];
      const name = formula ? { partOf: { label: label!, naming: naming!, formula } } : { label, naming };
      const info = {
        site,
        file,
        start,
        end,
        line,
        token,
        ...name,
        comment: comment || undefined,
        isShorthand,
        construct,
      };
      construct?.sites.push(info);
      return info;
    });
    for (const construct of all) construct.sites.sort((a, b) => a.start - b.start);
    const copied = all.filter(({ kind, start }) => kind === 'function' && table.copied.includes(start));
    return { table, all, ids: new Map(all.map((construct, id) => [construct, id])), copied, constructs, sites };
  }
}

function valueOf(token: string): Value {
  if (token === 'true' || token === 'false') return token === 'true';
  if (/^["'`]/.test(token)) return token.slice(1, -1);
  const size = Number(token.replaceAll(/^[-+]\s*|_/g, ''));
  return token.startsWith('-') ? -size : size;
}

/** A construct that is named without reading its script's table. */
export interface Spot {
  readonly script: Script;
  readonly id: number;
}

/** The construct at a spot. The top level has none. */
export const constructAt = ({ script, id }: Spot): Construct | undefined => script.outline.all[id];

/** One invocation. It holds no value of the game's, so an origin keeps nothing alive. */
export class StepRecord implements Step, Spot {
  rowSpot: Spot | undefined;

  constructor(
    readonly kind: Step['kind'],
    readonly script: Script,
    readonly id: number,
    readonly parent?: StepRecord,
    readonly index = 0,
  ) {}

  get file(): SourceFile {
    return this.script.file;
  }

  get construct(): Construct | undefined {
    return constructAt(this);
  }

  get row(): Construct | undefined {
    return this.rowSpot && constructAt(this.rowSpot);
  }
}
