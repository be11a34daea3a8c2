import { lastName } from './names.js';
import { ancestry, childOf, descendants, isFunction, type SyntaxNode } from './tree.js';

/** The methods that run their callback at once, for each item or part of their receiver. */
const EACH = /^(forEach|map|flatMap|filter|traverse)$/;

/** One run of some code, and which objects are its own, as far as its text shows. */
export class Run {
  /** The nodes that run with it. Those of a function that it only defines do not. */
  readonly nodes: readonly SyntaxNode[];
  /** The names of the objects that it makes. What it looks up is someone else's, and so may be what it is given. */
  readonly #made: Set<string>;
  readonly #locals: ReadonlySet<string>;
  /** All that each of its variables is given. */
  readonly #values = new Map<string, SyntaxNode[]>();

  /** `given` names those of its parameters, and `this`, which hold what the caller has made. */
  constructor(
    readonly scope: SyntaxNode,
    given: readonly string[],
  ) {
    const inside = descendants(scope).sort((a, b) => a.start - b.start);
    const isLater = (node: SyntaxNode): boolean => isFunction(node) && !receiverOfEach(node);
    this.nodes = inside.filter((node) => ancestry(node).find((at) => at === scope || isLater(at)) === scope);
    this.#locals = new Set(inside.filter(({ field }) => field === 'id' || field === 'params').flatMap(namesIn));
    this.#made = new Set(given);
    const declared: string[] = [];
    for (const node of inside) {
      const isDeclared =
        node.field === 'params'
          ? node.parent !== scope && !!receiverOfEach(node.parent!)
          : node.field === 'id' && node.parent!.type === 'VariableDeclarator';
      const isAssigned = node.field === 'left' && node.parent!.label === '=' && node.type === 'Identifier';
      const value = (isDeclared || isAssigned) && valueGivenTo(node);
      if (isDeclared) declared.push(...namesIn(node));
      if (value)
        for (const name of namesIn(node)) if (!this.#values.get(name)?.push(value)) this.#values.set(name, [value]);
    }
    for (const name of new Set(declared))
      if ((this.#values.get(name) ?? []).every((value) => this.isMade(value))) this.#made.add(name);
  }

  isMade(value: SyntaxNode): boolean {
    const callee = childOf(value, 'callee');
    if (value.type === 'CallExpression') {
      const receiver = childOf(callee, 'object');
      return !/^(get|find|use|at$)/.test(lastName(callee)!.label) || (receiver !== undefined && this.isMade(receiver));
    }
    if (value.type === 'Identifier') return this.#made.has(value.label);
    if (value.type === 'ThisExpression' || value.type === 'Super') return this.#made.has('this');
    if (childOf(value, 'object')) return this.isMade(rootOf(value));
    const isChoice = /^(TS(As|NonNull|Satisfies)|Await|Logical|Conditional)Expression$/.test(value.type);
    return !isChoice || value.children.every((child) => child.field === 'test' || this.isMade(child));
  }

  /** Whether a member is of a variable that holds what the run has made. */
  owns(member: SyntaxNode): boolean {
    const root = rootOf(member);
    return /^(Identifier|ThisExpression)$/.test(root.type) && this.isMade(root);
  }

  /** Whether a node puts something under a name that is not the run's own, as `player = mesh` and `next += 4` do. */
  setsOthers(node: SyntaxNode): boolean {
    if (node.type !== 'AssignmentExpression' && node.type !== 'UpdateExpression') return false;
    const target = targetOf(node);
    const isOwn = (part: SyntaxNode): boolean => {
      if (childOf(part, 'object')) return this.owns(part);
      return part.type === 'Identifier' ? this.#locals.has(part.label) : part.children.every(isOwn);
    };
    // A flag that is raised, or a scratch vector that is filled, ends up the same however often that is done.
    const isPlain =
      /^[xyz]$/.test(lastName(target)!.label) || /^(Number|Boolean|String)$/.test(childOf(node, 'right')?.type ?? '');
    return !isOwn(target) && (node.label !== '=' || !isPlain);
  }

  /** Whether an assignment keeps something that the function built for its later calls, as a cache of materials does. */
  isCaching(assignment: SyntaxNode): boolean {
    const { nodes, scope } = this;
    const holder = rootOf(targetOf(assignment));
    const looks = nodes.filter((node) => node !== holder && node.type === holder.type && node.label === holder.label);
    // `seed = mix(seed)` moves on with each call.
    if (looks.some(({ field }) => field === 'arguments')) return false;
    const isTested = looks.length > 0 && nodes.some(({ type }) => /^(If|Logical|Conditional)/.test(type));
    if (!/^(\?\?|\|\|)=$/.test(assignment.label) && !(assignment.label === '=' && isTested)) return false;
    const value = childOf(assignment, 'right')!;
    const returns =
      nodes.some(({ type }) => type === 'ReturnStatement') || childOf(scope, 'body')?.type !== 'BlockStatement';
    return returns && (value.type === 'Identifier' ? (this.#values.get(value.label) ?? []) : [value]).some(isBuilt);
  }
}

/** What a callback is run over, if it is run at once. */
export function receiverOfEach({ field, parent }: SyntaxNode): SyntaxNode | undefined {
  const callee = field === 'arguments' ? childOf(parent, 'callee') : undefined;
  return EACH.test(childOf(callee, 'property')?.label ?? '') ? childOf(callee, 'object') : undefined;
}

/** What a variable is declared with or assigned. A loop's or a callback's variable has what that runs over. */
function valueGivenTo({ field, parent }: SyntaxNode): SyntaxNode | undefined {
  if (field === 'params') return receiverOfEach(parent!);
  if (field === 'left') return childOf(parent, 'right');
  const declaration = parent!.parent!;
  return declaration.field === 'left' ? childOf(declaration.parent, 'right') : childOf(parent, 'init');
}

/** The names that a pattern binds. */
export function namesIn(pattern: SyntaxNode): string[] {
  if (pattern.type === 'Identifier') return [pattern.label];
  return pattern.children.filter(({ field }) => field !== 'right' && field !== 'typeAnnotation').flatMap(namesIn);
}

/** What an assignment or an update changes. */
export function targetOf(assignment: SyntaxNode): SyntaxNode {
  return childOf(assignment, 'left') ?? childOf(assignment, 'argument')!;
}

function rootOf(member: SyntaxNode): SyntaxNode {
  const inner = childOf(member, 'object') ?? (member.type.startsWith('TS') ? childOf(member, 'expression') : undefined);
  return inner ? rootOf(inner) : member;
}

/** Whether an expression gives a new thing, rather than a number or what a name holds. */
export function isBuilt(value: SyntaxNode): boolean {
  if (/^(Logical|Assignment)Expression$/.test(value.type)) return isBuilt(childOf(value, 'right')!);
  return /^(New|Call|Object)Expression$/.test(value.type);
}
