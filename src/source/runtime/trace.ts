import { Mark, type Site, type SourceFile, type Trace, type Value } from '../types.js';

/** A deeper trace is cut off, which bounds both memory and the recursion of everything that walks one. */
export const MAX_TRACE_DEPTH = 600;

/** Computes a value from its operands. */
export type Operation = (...operands: number[]) => Value;

const OPERATIONS = new Map<string, Operation>(
  Object.entries<Operation>({
    '+': (a, b) => a + b,
    '-': (a, b) => a - b,
    '*': (a, b) => a * b,
    '/': (a, b) => a / b,
    '%': (a, b) => a % b,
    '**': (a, b) => a ** b,
    '|': (a, b) => a | b,
    '&': (a, b) => a & b,
    '^': (a, b) => a ^ b,
    '<<': (a, b) => a << b,
    '>>': (a, b) => a >> b,
    '>>>': (a, b) => a >>> b,
    '<': (a, b) => a < b,
    '>': (a, b) => a > b,
    '<=': (a, b) => a <= b,
    '>=': (a, b) => a >= b,
    '===': (a, b) => a === b,
    '||': (a, b) => a || b,
    '~': (a) => ~a,
    '!': (a) => !a,
    neg: (a) => -a,
    same: (a) => a,
    degToRad: (degrees) => degrees * (Math.PI / 180),
    radToDeg: (radians) => radians * (180 / Math.PI),
    clamp: (value, min, max) => Math.max(min, Math.min(max, value)),
    lerp: (from, to, t) => (1 - t) * from + t * to,
  }),
);
for (const name of Object.getOwnPropertyNames(Math)) {
  const member: unknown = Reflect.get(Math, name);
  if (typeof member === 'function' && name !== 'random') OPERATIONS.set(name, member as Operation);
}

/** Whether traces can compute an operation of this name. */
export const isOperation = (name: string): boolean => OPERATIONS.has(name);

/** Whether a literal could hold this. */
export const isValue = (value: unknown): value is Value =>
  typeof value === 'number' || typeof value === 'boolean' || typeof value === 'string';

/** Equality that allows for the rounding of an angle that has been through a quaternion. */
export function isSame(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  return typeof a === 'number' && typeof b === 'number' && Math.abs(a - b) <= 1e-12 * Math.max(1, Math.abs(a));
}

/** Counts live changes, so that each node computes its value again only when it is next read. */
let epoch = 0;

/** A site, with what the runtime has seen of it. */
export class SiteRecord implements Site {
  value: Value;
  /** Whether traced code has assigned over the property that this literal started off. */
  isOverwritten = false;
  private node: TraceNode | undefined;

  constructor(
    readonly kind: Site['kind'],
    readonly file: SourceFile,
    readonly original: Value,
    readonly pointer?: string,
  ) {
    this.value = original;
  }

  get trace(): TraceNode {
    return (this.node ??= new TraceNode('site', NONE, 0, this.value, this));
  }

  change(value: Value): void {
    this.value = value;
    epoch++;
  }
}

const NONE: readonly never[] = [];

/** A node of a trace. */
export class TraceNode implements Trace {
  // Start-up makes these by the thousand in cold code. A field that is only declared is not first set to undefined.
  declare readonly op: string;
  declare readonly args: readonly TraceNode[];
  declare readonly marks: number;
  declare readonly site?: SiteRecord;
  declare readonly run?: Operation;
  declare readonly depth: number;
  /** Where it is on the tape of escapes, or -1. */
  declare taped: number;
  declare private known: Value;
  declare private epoch: number;
  declare private knownSites: readonly SiteRecord[] | undefined;

  constructor(op: string, args: readonly TraceNode[], marks: number, value: Value, site?: SiteRecord, run?: Operation) {
    let allMarks = marks;
    let depth = 0;
    for (let index = 0; index < args.length; index++) {
      const arg = args[index]!;
      allMarks |= arg.marks;
      if (arg.depth >= depth) depth = arg.depth + 1;
    }
    this.op = op;
    this.args = args;
    this.marks = allMarks;
    this.site = site;
    this.run = run;
    this.depth = depth;
    this.taped = -1;
    this.known = value;
    this.epoch = epoch;
    this.knownSites = undefined;
  }

  get value(): Value {
    if (this.epoch !== epoch) {
      this.epoch = epoch;
      if (this.op !== 'constant') {
        const operands = this.args.map((arg) => arg.value);
        this.known = compute(this, operands, this.site?.value);
      }
    }
    return this.known;
  }

  /** Each site once, outermost first. A node that adds none shares its operand's list. */
  get sites(): readonly SiteRecord[] {
    if (this.knownSites) return this.knownSites;
    let sites: readonly SiteRecord[] = this.site ? [this.site] : NONE;
    for (const { sites: more } of this.args) {
      if (sites.length === 0) sites = more;
      else if (more !== sites && more.length > 0) sites = union(sites, more);
    }
    return (this.knownSites = sites);
  }
}

/** A larger batch would keep megabytes of traces alive among the scene's objects. */
const MAX_UNSORTED = 256;

/** The sites of many traces. They are gathered in batches, in which a node that traces share is visited once. */
export class SiteSet {
  private sites: Set<SiteRecord> | undefined;
  private unsorted: TraceNode[] = [];

  /** `isDeep` takes in the sources of derived constants too. */
  constructor(private readonly isDeep = false) {}

  get isEmpty(): boolean {
    this.sort();
    return this.sites === undefined;
  }

  add(trace: TraceNode): void {
    if (this.unsorted.push(trace) >= MAX_UNSORTED) this.sort();
  }

  has(site: SiteRecord): boolean {
    this.sort();
    return this.sites?.has(site) === true;
  }

  private sort(): void {
    if (this.unsorted.length === 0) return;
    const nodes = new Set(this.unsorted);
    this.unsorted = [];
    for (const node of nodes) {
      if (node.site) (this.sites ??= new Set()).add(node.site);
      for (const next of this.isDeep && node.op === 'constant' ? sourcesOf(node) : node.args) nodes.add(next);
    }
  }
}

function union<T>(first: readonly T[], second: readonly T[]): readonly T[] {
  if (first.length * second.length > 2000) return [...new Set([...first, ...second])];
  const added = second.filter((item) => !first.includes(item));
  return added.length > 0 ? first.concat(added) : first;
}

/** The value of a node that is no constant, from those of its operands and its site. */
export function compute(
  { op, run }: Pick<TraceNode, 'op' | 'run'>,
  operands: Value[],
  ofSite: Value | undefined,
): Value {
  if (op === 'site') return ofSite!;
  if (op === 'offset') return ofSite === 0 ? operands[0]! : (operands[0] as number) + (ofSite as number);
  return run!(...(operands as number[]));
}

/** A value with no site behind it. */
export const constant = (value: Value, marks: number = Mark.unknown): TraceNode =>
  new TraceNode('constant', NONE, marks, value);

/** The mark of a trace with a {@link derived} constant in it. It is the runtime's own. */
export const DERIVED = 16;
const sources = new WeakMap<TraceNode, readonly TraceNode[]>();

/** A value that untraced code computed from these traces. They escape only if the value goes on to matter. */
export function derived(value: Value, from: readonly TraceNode[]): TraceNode {
  const node = constant(
    value,
    from.reduce((marks, trace) => marks | trace.marks, Mark.unknown | (from.length > 0 ? DERIVED : 0)),
  );
  sources.set(node, from);
  return node;
}

/** The traces that a node was derived from, if it was. */
export const sourcesOf = (node: TraceNode): readonly TraceNode[] =>
  (node.op === 'constant' && node.marks & DERIVED && sources.get(node)) || NONE;

/** An operation on traces, with the value that it gives. `run` is for one of the game's own. */
export function operation(op: string, args: readonly TraceNode[], marks = 0, run = OPERATIONS.get(op)!): TraceNode {
  // Nearly every operation is binary, and start-up runs these before the engine has optimised them.
  const value =
    args.length === 2
      ? run(args[0]!.value as number, args[1]!.value as number)
      : run(...args.map((arg) => arg.value as number));
  return new TraceNode(op, args, marks, value, undefined, run);
}

/** The trace if it stands for this value. */
export const checked = (trace: TraceNode | undefined, value: unknown): TraceNode | undefined =>
  trace !== undefined && isSame(trace.value, value) ? trace : undefined;

/** The value that a trace would have if some sites had other values. */
export function evaluate(trace: Trace, values: ReadonlyMap<Site, Value>): Value {
  const known = new Map<Trace, Value>();
  const visit = (node: Trace): Value => {
    if (node.op === 'constant') return node.value;
    let value = known.get(node);
    if (value === undefined) {
      value = compute(node as TraceNode, node.args.map(visit), node.site && (values.get(node.site) ?? node.site.value));
      known.set(node, value);
    }
    return value;
  };
  return visit(trace);
}
