import type * as t from '@babel/types';
import { type Link, LIVE_SWITCH, MAX_DEPTH, OF_THIS, type Read } from '../../../src/source/script-format.js';
import type { OneLine } from './one-line.js';
import type { Output } from './output.js';
import type { Scopes, Variable } from './scopes.js';
import { endOf, pathOf, startOf } from './syntax.js';
import type { Table } from './table.js';

const IS_LIVE = `typeof ${LIVE_SWITCH}=="boolean"`;
/** The code that tests that no site has been set live. It fails in a worker that was sent a function's text. */
export const IS_STILL = `typeof ${LIVE_SWITCH}=="number"`;

/** The code that stands in for a frame where there is none: each hook gives back its first argument, and no guard passes. */
export const STAND_IN = 'new Proxy(function(){},{get:function(){return function(v){return v}}})';

/** The frame of the program, function, field or loop that the transform is in. */
export interface FrameInfo {
  readonly outer: FrameInfo | undefined;
  readonly depth: number;
  /** The variable that holds the frame at run time. */
  readonly name: string;
  readonly indexes: Map<Variable, number>;
  /** What it reads from outside itself, by its text. */
  readonly reads: Map<string, Read>;
  /** Whether the function that it is, or is in, uses `this`. */
  readonly usesThis: boolean;
  hasCalls: boolean;
}

/** The class that the transform is in. */
export interface ClassInfo {
  readonly name: string;
  /** Its private fields, which unlike private accessors can be read with no effect. */
  readonly privateFields: ReadonlySet<string>;
  /** Whether the transform is directly in its constructor. */
  readonly isConstructing?: boolean;
}

/** The parts of the transform that call each other. */
export interface Emitters {
  /** Leaves an expression's value and trace in a slot. `name` is the variable or property that takes it. */
  value(cx: Context, node: t.Node, slot: number, name?: string): void;
  /** Traces what happens inside an expression whose value is not followed. */
  effect(cx: Context, node: t.Node, slot: number, name?: string): void;
  statement(cx: Context, node: t.Statement): void;
}

/** What the transform knows as it moves through one script. */
export class Context {
  readonly links: Record<number, Link> = {};
  /** The name of the plain copy of each function that has one. */
  readonly plainCopies = new Map<t.Node, string>();
  /** The callees that only calculate: functions of `Math`, and those that have a plain copy. */
  readonly calculations = new Set<t.Node>();
  /** For each hash: the name of its plain copy, and the code by which traced code calls that. */
  readonly hashes = new Map<Variable, { copy: string; callee: string }>();
  /** The variables that start as an object literal, to which the top level may go on to add members. */
  readonly namespaces = new Set<Variable>();
  readonly top: FrameInfo;
  /** Stands for the expression after `export default`. */
  readonly defaultExport: Variable;
  frame: FrameInfo;
  inClass: ClassInfo | undefined;
  /** The last expression that was instrumented only as the object of a property, and so is not read whole. */
  holder: t.Node | undefined;
  /** Whether the transform is in a loop's test. */
  isInLoopTest = false;
  private readonly frames = new Map<t.Node, FrameInfo>();

  constructor(
    readonly text: string,
    readonly out: Output,
    readonly table: Table,
    readonly scopes: Scopes,
    readonly oneLine: OneLine,
    readonly emit: Emitters,
    /** Starts every name that the transform adds. */
    readonly prefix: string,
    readonly isClassic: boolean,
    readonly path: string,
    /** Starts the name of each function's gate. */
    readonly gates: string,
  ) {
    const flags = { isCaptured: false, isReassigned: false, isExported: true, isUsed: true };
    this.defaultExport = { name: 'default', kind: 'const', scope: scopes.top, ...flags };
    this.top = this.frame = this.addFrame(scopes.top.owner, undefined);
  }

  private addFrame(owner: t.Node, outer: FrameInfo | undefined): FrameInfo {
    const depth = outer ? outer.depth + 1 : 0;
    const frame = {
      outer,
      depth,
      name: `${this.prefix}${depth}`,
      indexes: new Map(),
      reads: new Map(),
      usesThis: this.scopes.facts.get(owner)?.usesThis ?? outer?.usesThis ?? false,
      hasCalls: false,
    };
    this.frames.set(owner, frame);
    return frame;
  }

  /** Whether there is room for one more frame inside this one. */
  get canNest(): boolean {
    return this.frame.depth < MAX_DEPTH - 1;
  }

  /** Runs `emit` in a new frame for a function, field or loop, which is the construct `id`. */
  inFrame(owner: t.Node, id: number, emit: (outer: string) => void): void {
    const { frame: outer, isInLoopTest } = this;
    const frame = (this.frame = this.addFrame(owner, outer));
    this.isInLoopTest = false;
    emit(outer.name);
    this.frame = outer;
    this.isInLoopTest = isInLoopTest;
    outer.hasCalls ||= frame.hasCalls;
    const isReading = owner.type.endsWith('Method') || (owner.type.includes('Function') && frame.reads.size > 0);
    if (frame.hasCalls || isReading || this.plainCopies.has(owner)) this.table.reads[id] = [...frame.reads.values()];
  }

  variableOf(id: t.Node): Variable | undefined {
    return this.scopes.variables.get(id);
  }

  /** Whether a variable belongs to the page rather than to the script. */
  isGlobal({ kind, scope }: Variable): boolean {
    return kind === 'global' || (this.isClassic && scope === this.scopes.top);
  }

  /** The number that names a variable to the hooks. */
  ref(variable: Variable): number {
    const { indexes, depth } = this.frames.get(variable.scope.owner)!;
    let index = indexes.get(variable);
    if (index === undefined) {
      indexes.set(variable, (index = indexes.size));
      if (this.isGlobal(variable)) this.links[index] = ['', variable.name];
    }
    return index * MAX_DEPTH + depth;
  }

  /** Notes that the loops and functions around this place read a variable, or a member of it or of `this`. */
  noteRead(path: t.Node): void {
    const { root, keys } = pathOf(path);
    const variable = this.variableOf(root);
    const isField = root.type === 'ThisExpression' && keys.length > 0;
    if (!isField && (!variable || variable.kind === 'definition' || variable.kind === 'enum')) return;
    const ref = variable ? this.ref(variable) : OF_THIS;
    const text = `${ref} ${keys.join(' ')}`;
    const depth = variable ? ref % MAX_DEPTH : 0;
    for (let frame = this.frame; frame.depth > depth && !frame.reads.has(text); frame = frame.outer!)
      frame.reads.set(text, [ref, ...keys]);
  }

  /** The code of a call of one of the current frame's hooks. */
  hook(name: string, ...args: (string | number)[]): string {
    return `${this.frame.name}.${name}(${args.join(',')})`;
  }

  /** Passes an expression through a hook. `emit` instruments its inside and gives the hook's further arguments. */
  wrap(node: t.Node, hook: string, emit: () => string | number): void {
    this.out.insert(startOf(node), `${this.frame.name}.${hook}(`);
    const args = emit();
    this.out.insert(endOf(node), args === '' ? ')' : `,${args})`);
  }

  /** Writes a stretch of the text again as it is, on one line. */
  repeat(start: number, end: number, isStatement: boolean): void {
    this.out.repeat(start, end, this.oneLine.within(start, end, isStatement));
  }

  /**
   * The test that a function's traced body may run. It fails where the runtime is missing, as in a worker. The gate comes
   * first, since each closure has a frame of its own, which a hot function would have to fetch from memory.
   */
  guard(frame: string, id: number): string {
    return `typeof ${this.gates}${id}=="undefined"&&typeof ${frame}=="object"&&${frame}.on(${id})`;
  }

  /** Makes the plain copies of a literal read its site's value, and gives the code for that. */
  readLive(node: t.Node, site: number): string {
    const token = this.source(node);
    const code = `(${IS_LIVE}&&typeof ${this.top.name}=="object"?${this.top.name}.live(${token},${site}):${token})`;
    this.oneLine.replace(node, code);
    return code;
  }

  source(node: t.Node): string {
    return this.text.slice(startOf(node), endOf(node));
  }
}

/** A value as code that is safe on one line inside a script element, and in which no tool finds a directive. */
export const quote = (value: unknown): string =>
  typeof value === 'string' && /^[\w$#*+-]*$/.test(value)
    ? `"${value}"`
    : JSON.stringify(value).replaceAll(
        /[<@\u2028\u2029]|\/(?=[/*])/g,
        (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
      );
