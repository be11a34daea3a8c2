import type { Names } from './names.js';
import { namesIn, receiverOfEach } from './run.js';
import { ancestry, childOf, isFunction, type SyntaxNode } from './tree.js';

/**
 * The game's functions that the calls under one piece of code may run. A parameter that is called stands for what the
 * calls that have been followed so far pass for it, so an answer may grow as more are followed.
 */
export class CallGraph {
  /** Grows with each call that is found to lead to a function. */
  size = 0;
  readonly #calls = new Map<SyntaxNode, Set<SyntaxNode>>();

  constructor(private readonly names: Names) {}

  /** Follows a callee, or a callback that is named in a call such as `forEach`. */
  follow(callee: SyntaxNode): SyntaxNode[] {
    const helpers = this.#functionsOf(callee, new Set());
    for (const helper of callee.field === 'callee' ? helpers : []) {
      const calls = this.#calls.get(helper) ?? new Set();
      if (!calls.has(callee.parent!)) this.size++;
      this.#calls.set(helper, calls.add(callee.parent!));
    }
    return helpers;
  }

  #functionsOf(value: SyntaxNode, seen: Set<SyntaxNode>): SyntaxNode[] {
    if (seen.size === seen.add(value).size) return [];
    const passed = value.type === 'Identifier' ? this.#passedFor(value) : [];
    return [...this.names.functionsOf(value), ...passed.flatMap((each) => this.#functionsOf(each, seen))];
  }

  /** What a name may hold if it is a parameter. One that a pattern binds goes by its name, as a member does. */
  #passedFor(name: SyntaxNode): SyntaxNode[] {
    for (const owner of ancestry(name).filter(isFunction)) {
      const params = owner.children.filter(({ field }) => field === 'params');
      const index = params.findIndex((param) => namesIn(param).includes(name.label));
      if (index < 0) continue;
      const param = params[index]!;
      if ((childOf(param, 'left') ?? param).type !== 'Identifier') return this.names.valuesOf(name.label);
      const given = [...(this.#calls.get(owner) ?? [])].map(
        (call) => call.children.filter(({ field }) => field === 'arguments')[index] ?? childOf(param, 'right'),
      );
      return given.filter((value) => value !== undefined);
    }
    return [];
  }
}

/** Whether a node names a function that is run where it stands. */
export function isRunHere(node: SyntaxNode): boolean {
  return node.field === 'callee' || (!isFunction(node) && receiverOfEach(node) !== undefined);
}
