import type { Site, Value } from '../types.js';
import { compute, type SiteRecord, sourcesOf, type TraceNode } from './trace.js';

/** All of a node but its operands. A constant that is not a number has its value here too. */
interface Shape extends Pick<TraceNode, 'op' | 'site' | 'run'> {
  readonly value?: Value;
}

/** Stands in place of a shape for a constant number. */
const NUMBER = -1;

/**
 * Traces that are kept only for later questions, written out flat in one buffer. A level leaves them by the hundred
 * thousand. As objects they would lie among the scene's own in the heap, and every frame would miss the cache more.
 */
export class Tape {
  /** A node is its shape's number, how many operands it has, and where those are. A number is NUMBER and itself. */
  private cells = new Float64Array(1024);
  private length = 0;
  private readonly shapes: Shape[] = [];
  private readonly shapeIds = new Map<unknown, number>();
  /** Where the sources of each derived constant are, and the value that each source had when it last was one. */
  private readonly links = new Map<number, readonly number[]>();
  private readonly sourceValues = new Map<number, Value>();
  /** The last list of sources of each length. A search of the same table in every frame repeats its list. */
  private readonly lastLinks = new Map<number, readonly number[]>();
  private readonly unlinked: TraceNode[] = [];

  /** Writes the nodes of a trace that are not here yet, and the sources of its derived constants. Gives where it is. */
  write(trace: TraceNode): number {
    const at = this.writeNode(trace);
    // A value that each frame derives from the last has a chain of sources that is too long for the stack.
    for (let node = this.unlinked.pop(); node; node = this.unlinked.pop()) this.link(node);
    return at;
  }

  private link(node: TraceNode): void {
    const sources = sourcesOf(node);
    for (const source of sources) this.sourceValues.set(this.writeNode(source), source.value);
    const last = this.lastLinks.get(sources.length);
    const list = last?.every((at, index) => at === sources[index]!.taped) ? last : sources.map(({ taped }) => taped);
    this.lastLinks.set(list.length, list);
    this.links.set(node.taped, list);
  }

  /** The traces behind the derived constants in some traces, each with the value that it had. */
  *sourcesIn(traces: Iterable<number>): Generator<[trace: number, value: Value]> {
    const nodes = new Set(traces);
    for (const at of nodes) {
      for (const operand of this.operandsAt(at)) nodes.add(operand);
      for (const source of this.links.get(at) ?? []) {
        nodes.add(source);
        yield [source, this.sourceValues.get(source)!];
      }
    }
  }

  private writeNode(node: TraceNode): number {
    if (node.taped >= 0) return node.taped;
    const { args } = node;
    for (let index = 0; index < args.length; index++) this.writeNode(args[index]!);
    if (sourcesOf(node).length > 0) this.unlinked.push(node);
    const at = this.length;
    this.length += 2 + args.length;
    if (this.length > this.cells.length) this.grow();
    const { cells } = this;
    const value = node.op === 'constant' ? node.value : undefined;
    cells[at] = typeof value === 'number' ? NUMBER : this.shapeIdOf(node, value);
    cells[at + 1] = typeof value === 'number' ? value : args.length;
    for (let index = 0; index < args.length; index++) cells[at + 2 + index] = args[index]!.taped;
    return (node.taped = at);
  }

  /** The sites in some traces. */
  *sitesIn(traces: Iterable<number>): Generator<SiteRecord> {
    const nodes = new Set(traces);
    for (const at of nodes) {
      const site = this.shapeAt(at)?.site;
      if (site) yield site;
      for (const operand of this.operandsAt(at)) nodes.add(operand);
    }
  }

  /** A test of whether a trace has a site in it. */
  holding(site: SiteRecord): (trace: number) => boolean {
    return memoized((at, holds) => this.shapeAt(at)?.site === site || this.operandsAt(at).some(holds));
  }

  /** Gives the value that a trace would have if some sites had other values. */
  evaluating(values: ReadonlyMap<Site, Value>): (trace: number) => Value {
    return memoized<Value>((at, valueOf) => {
      const shape = this.shapeAt(at);
      if (!shape) return this.cells[at + 1]!;
      const { site, value } = shape;
      return value ?? compute(shape, this.operandsAt(at).map(valueOf), site && (values.get(site) ?? site.value));
    });
  }

  private shapeAt(at: number): Shape | undefined {
    return this.cells[at] === NUMBER ? undefined : this.shapes[this.cells[at]!];
  }

  private operandsAt(at: number): number[] {
    const operands: number[] = [];
    const count = this.cells[at] === NUMBER ? 0 : this.cells[at + 1]!;
    for (let index = 0; index < count; index++) operands.push(this.cells[at + 2 + index]!);
    return operands;
  }

  private shapeIdOf({ op, site, run }: TraceNode, value: Value | undefined): number {
    const key = value ?? site ?? run;
    let id = this.shapeIds.get(key);
    if (id === undefined) this.shapeIds.set(key, (id = this.shapes.push({ op, site, run, value }) - 1));
    return id;
  }

  private grow(): void {
    const cells = new Float64Array(this.length * 2);
    cells.set(this.cells);
    this.cells = cells;
  }
}

/** A recursive function of a node that is worked out once for each, since traces share their nodes. */
function memoized<Result>(work: (at: number, recur: (at: number) => Result) => Result): (at: number) => Result {
  const known = new Map<number, Result>();
  const recur = (at: number): Result => {
    let result = known.get(at);
    if (result === undefined) known.set(at, (result = work(at, recur)));
    return result;
  };
  return recur;
}
