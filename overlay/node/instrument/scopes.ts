import type * as t from '@babel/types';
import type { OneLine } from './one-line.js';
import { endOf, forEachChild, isMember, keyOf, namesIn, startOf, unwrap } from './syntax.js';

/** A declared name, or a global. */
export interface Variable {
  readonly name: string;
  readonly kind: 'var' | 'let' | 'const' | 'param' | 'definition' | 'import' | 'enum' | 'global';
  readonly scope: Scope;
  /** Whether a function inside its own refers to it. */
  isCaptured: boolean;
  /** Whether it may be read after its own function has ended or paused. `markOutliving` sets it. */
  isOutliving?: boolean;
  isReassigned: boolean;
  isExported: boolean;
  isUsed: boolean;
  /** Whether it is called, or a member of it is read. */
  isObject?: boolean;
}

/** What a function's text does that decides how it can be instrumented. */
export interface Facts {
  readonly node: t.Node;
  readonly outer: Facts | undefined;
  usesThis: boolean;
  /** It uses `arguments`, `super` or `new.target`, which would mean something else in an inner function. */
  usesOwnCall: boolean;
  usesEval: boolean;
  hasJsx: boolean;
  /** It declares a name twice, which a block would not allow. */
  redeclares: boolean;
  /** Its parameters hold a function, or use a name that its body declares. */
  hasEntangledParams: boolean;
  /** It makes an object or a function, or assigns to a named property. */
  isImpure: boolean;
  callees: t.Node[];
  /** The names in its calls of `requestAnimationFrame`. */
  frameRequests: t.Node[];
}

/** A region in which names are declared. */
export interface Scope {
  readonly parent: Scope | undefined;
  /** The program, function, field or loop whose frame holds these variables' traces. */
  readonly owner: t.Node;
  readonly facts: Facts;
  readonly isFunction: boolean;
  names?: Map<string, Variable>;
}

/** The variable of each identifier. It is found by the identifier's offset, which is much quicker than a map of nodes. */
export class Variables {
  private readonly all: (Variable | undefined)[] = [undefined];
  private readonly byOffset: Int32Array;

  constructor(length: number) {
    this.byOffset = new Int32Array(length);
  }

  get(node: t.Node): Variable | undefined {
    return node.type === 'Identifier' ? this.all[this.byOffset[startOf(node)]!] : undefined;
  }

  set(id: t.Identifier, variable: Variable | undefined): void {
    this.byOffset[startOf(id)] = this.all.push(variable) - 1;
  }
}

/** The names of a script, resolved. */
export interface Scopes {
  readonly top: Scope;
  readonly variables: Variables;
  readonly facts: Map<t.Node, Facts>;
  /** Each name that is not a declaration, with the scope that it stands in. */
  readonly uses: [t.Identifier, Scope][];
  /** The functions that are declared, or are the one value of a `const`, in a list of statements. */
  readonly definitions: [t.Identifier, t.Function][];
  /** The `const` statements. */
  readonly constants: t.VariableDeclaration[];
  /** The names that stand as operands, where any expression could take their place. */
  readonly operands: t.Identifier[];
  /** The statements that are in no block, such as the body of an `if` with no braces. */
  readonly loneStatements: Set<t.Node>;
}

const NO_FACTS = {
  isImpure: false,
  usesThis: false,
  usesOwnCall: false,
  usesEval: false,
  hasJsx: false,
  redeclares: false,
  hasEntangledParams: false,
};

/** The TypeScript nodes that hold code. All others hold only types. */
const TS_WITH_CODE =
  /^TS(As|Satisfies|NonNull|Instantiation)Expression|^TS(TypeAssertion|ParameterProperty|Module|Enum|ExportAssignment)/;

function isUsedAsObject(node: t.Identifier, parent: t.Node): boolean {
  if ('callee' in parent) return parent.callee === node;
  return isMember(parent) && parent.object === node && keyOf(parent.property, parent.computed) !== 'toFixed';
}

function isOperand(node: t.Identifier, parent: t.Node): boolean {
  if (parent.type === 'CallExpression') return parent.callee !== node;
  if (parent.type === 'UnaryExpression') return parent.operator === '-';
  if (parent.type === 'AssignmentExpression') return parent.right === node;
  return /^(Binary|Member|Conditional)Expression$/.test(parent.type);
}

/** Resolves every name in a script, and shows each node to `oneLine` on the way. */
export function analyse(program: t.Program, oneLine: OneLine): Scopes {
  const variables = new Variables(endOf(program));
  const allFacts = new Map<t.Node, Facts>();
  const uses: Scopes['uses'] = [];
  const definitions: Scopes['definitions'] = [];
  const constants: t.VariableDeclaration[] = [];
  const operands: t.Identifier[] = [];
  const loneStatements = new Set<t.Node>();
  const objects: t.Identifier[] = [];
  const assigned: t.Identifier[] = [];
  const paramUses: [name: string, Scope][] = [];
  let inParams: Scope | undefined;

  const functionScope = (node: t.Node, parent?: Scope): Scope => {
    const facts = { ...NO_FACTS, node, outer: parent?.facts, callees: [], frameRequests: [] };
    allFacts.set(node, facts);
    return { parent, owner: node, facts, isFunction: true };
  };
  const blockScope = (parent: Scope, owner = parent.owner): Scope => ({
    parent,
    owner,
    facts: parent.facts,
    isFunction: false,
  });
  const top = functionScope(program);

  function declare(id: t.Identifier, kind: Variable['kind'], from: Scope): void {
    let scope = from;
    while (kind === 'var' && !scope.isFunction) scope = scope.parent!;
    let variable = scope.names?.get(id.name);
    if (!variable) {
      variable = {
        name: id.name,
        kind,
        scope,
        isCaptured: false,
        isReassigned: false,
        isExported: false,
        isUsed: false,
      };
      (scope.names ??= new Map()).set(id.name, variable);
    } else {
      variable.isReassigned = true;
      if (kind === 'definition' || variable.kind === 'definition' || variable.kind === 'param')
        scope.facts.redeclares = true;
    }
    variables.set(id, variable);
  }

  /** An arrow function shares `this` and `arguments` with the functions around it. */
  function noteUse(scope: Scope, fact: 'usesThis' | 'usesOwnCall'): void {
    for (let facts: Facts | undefined = scope.facts; facts; facts = facts.outer) {
      facts[fact] = true;
      if (facts.node.type !== 'ArrowFunctionExpression') break;
    }
  }

  function visitFunction(node: t.Function, outer: Scope): void {
    let around = outer;
    outer.facts.isImpure = true;
    if (node.type === 'FunctionDeclaration' && node.id) declare(node.id, 'definition', outer);
    if (node.type === 'FunctionExpression' && node.id) declare(node.id, 'definition', (around = blockScope(outer)));
    if ('key' in node && node.computed) visit(node.key, node, outer);
    else if ('key' in node) visitType(node.key, node);
    if (inParams) inParams.facts.hasEntangledParams = true;
    const scope = functionScope(node, around);
    const wasInParams = inParams;
    inParams = scope;
    for (const param of node.params) for (const id of namesIn(param)) declare(id, 'param', scope);
    for (const param of node.params) visit(param, node, scope);
    inParams = undefined;
    for (const part of [node.returnType, node.typeParameters]) if (part) visitType(part, node);
    if (node.body.type === 'BlockStatement') forEachChild(node.body, (child) => visit(child, node.body, scope));
    else visit(node.body, node, scope);
    inParams = wasInParams;
  }

  function visitType(node: t.Node, parent: t.Node): void {
    oneLine.note(node, parent, false);
    forEachChild(node, (child) => visitType(child, node));
  }

  function visit(node: t.Node, parent: t.Node, scope: Scope): void {
    let inner = scope;
    if (node.type.startsWith('TS') && !TS_WITH_CODE.test(node.type)) return visitType(node, parent);
    oneLine.note(node, parent, false);
    const isSimple = node.type === 'ExpressionStatement' || node.type === 'VariableDeclaration';
    if (isSimple && !/^(Program|Block|ExportNamed)/.test(parent.type)) loneStatements.add(node);
    switch (node.type) {
      case 'Identifier':
        if (node.name === 'arguments') noteUse(scope, 'usesOwnCall');
        if (node.name === 'eval') for (let at: Facts | undefined = scope.facts; at; at = at.outer) at.usesEval = true;
        if (!variables.get(node)) {
          uses.push([node, scope]);
          if (isUsedAsObject(node, parent)) objects.push(node);
          if (isOperand(node, parent)) operands.push(node);
          if (inParams) paramUses.push([node.name, inParams]);
        }
        if (node.typeAnnotation) visitType(node.typeAnnotation, node);
        return;
      case 'ThisExpression':
        return noteUse(scope, 'usesThis');
      case 'Super':
        return noteUse(scope, 'usesOwnCall');
      case 'MetaProperty':
        return node.meta.name === 'new' ? noteUse(scope, 'usesOwnCall') : undefined;
      case 'MemberExpression':
      case 'OptionalMemberExpression':
        visit(node.object, node, scope);
        return node.computed ? visit(node.property, node, scope) : undefined;
      case 'ObjectProperty':
        if (node.computed) visit(node.key, node, scope);
        else if (!node.shorthand) oneLine.note(node.key, node, false);
        return visit(node.value, node, scope);
      case 'ClassProperty':
      case 'ClassPrivateProperty':
      case 'ClassAccessorProperty':
        if (node.type !== 'ClassPrivateProperty' && node.computed) visit(node.key, node, scope);
        if (node.typeAnnotation) visitType(node.typeAnnotation, node);
        return node.value ? visit(node.value, node, functionScope(node, scope)) : undefined;
      case 'FunctionDeclaration':
      case 'FunctionExpression':
      case 'ArrowFunctionExpression':
      case 'ObjectMethod':
      case 'ClassMethod':
      case 'ClassPrivateMethod':
        if (
          node.type === 'FunctionDeclaration' &&
          node.id &&
          scope.isFunction &&
          /^(Program|Block|ExportNamed)/.test(parent.type)
        )
          definitions.push([node.id, node]);
        return visitFunction(node, scope);
      case 'TaggedTemplateExpression':
        scope.facts.isImpure = true;
        visit(node.tag, node, scope);
        for (const quasi of node.quasi.quasis) oneLine.note(quasi, node.quasi, true);
        for (const expression of node.quasi.expressions) visit(expression, node.quasi, scope);
        return;
      case 'LabeledStatement':
        return visit(node.body, node, scope);
      case 'BreakStatement':
      case 'ContinueStatement':
        return;
      case 'ImportDeclaration':
        for (const { local } of node.specifiers) declare(local, 'import', scope);
        return;
      case 'VariableDeclaration':
        if (node.kind === 'const' && !node.declare && !parent.type.startsWith('For')) {
          const { id, init } = node.declarations[0]!;
          constants.push(node);
          if (
            node.declarations.length === 1 &&
            id.type === 'Identifier' &&
            init?.type === 'ArrowFunctionExpression' &&
            init.extra?.parenthesized !== true
          )
            definitions.push([id, init]);
        }
        for (const { id } of node.declarations)
          for (const name of namesIn(id))
            declare(name, node.kind === 'var' || node.kind === 'let' ? node.kind : 'const', scope);
        break;
      case 'ClassDeclaration':
      case 'ClassExpression':
        if (node.type === 'ClassExpression') inner = blockScope(scope);
        if (node.id) declare(node.id, 'definition', inner);
        break;
      case 'TSEnumDeclaration':
      case 'TSModuleDeclaration':
        if (node.id.type === 'Identifier') declare(node.id, 'enum', scope);
        inner = functionScope(node, scope);
        break;
      case 'StaticBlock':
        inner = functionScope(node, scope);
        break;
      case 'CatchClause':
        inner = blockScope(scope);
        for (const id of namesIn(node.param ?? null)) declare(id, 'let', inner);
        break;
      case 'BlockStatement':
        inner = blockScope(scope);
        break;
      case 'SwitchStatement':
        visit(node.discriminant, node, scope);
        inner = blockScope(scope);
        for (const branch of node.cases) visit(branch, node, inner);
        return;
      case 'ForStatement':
      case 'WhileStatement':
      case 'DoWhileStatement': {
        const head = blockScope(scope);
        return forEachChild(node, (child) => visit(child, node, child === node.body ? blockScope(head, node) : head));
      }
      case 'ForInStatement':
      case 'ForOfStatement': {
        const turn = blockScope(scope, node);
        if (node.left.type !== 'VariableDeclaration') namesIn(node.left, assigned);
        return forEachChild(node, (child) => visit(child, node, child === node.right ? scope : turn));
      }
      case 'AssignmentExpression':
        namesIn(node.left, assigned);
        if (node.left.type === 'MemberExpression' && !node.left.computed) scope.facts.isImpure = true;
        break;
      case 'NewExpression':
      case 'OptionalCallExpression':
        scope.facts.isImpure = true;
        break;
      case 'UpdateExpression':
        namesIn(node.argument, assigned);
        break;
      case 'JSXElement':
        scope.facts.hasJsx = true;
        break;
      case 'CallExpression': {
        const callee = unwrap(node.callee);
        scope.facts.callees.push(node.callee);
        const name = callee.type === 'MemberExpression' ? callee.property : callee;
        if (name.type === 'Identifier' && name.name === 'requestAnimationFrame')
          scope.facts.frameRequests.push(...node.arguments);
      }
    }
    forEachChild(node, (child) => visit(child, node, inner));
  }

  forEachChild(program, (child) => visit(child, program, top));

  const globals: Scope = { parent: undefined, owner: program, facts: top.facts, isFunction: true };
  for (const [id, from] of uses) {
    let variable: Variable | undefined;
    for (let scope: Scope | undefined = from; scope && !variable; scope = scope.parent)
      variable = scope.names?.get(id.name);
    if (!variable && !(variable = globals.names?.get(id.name))) declare(id, 'global', globals);
    else variables.set(id, variable);
    variable ??= variables.get(id)!;
    variable.isUsed = true;
    if (variable.scope.facts !== from.facts) variable.isCaptured = true;
  }
  for (const id of objects) variables.get(id)!.isObject = true;
  for (const id of assigned) variables.get(id)!.isReassigned = true;
  for (const [name, scope] of paramUses) {
    const kind = scope.names?.get(name)?.kind;
    if (kind && kind !== 'param') scope.facts.hasEntangledParams = true;
  }
  return { top, variables, facts: allFacts, uses, definitions, constants, operands, loneStatements };
}
