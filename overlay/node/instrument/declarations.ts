import type * as t from '@babel/types';
import { TAKEN_APART } from '../../../src/source/script-format.js';
import { type Context, IS_STILL } from './context.js';
import { traceData } from './literals.js';
import { handOver } from './operands.js';
import { isLasting, keepHooks, Retrace } from './patterns.js';
import type { Variable } from './scopes.js';
import {
  endOf,
  isDefinition,
  isMember,
  isSiteLiteral,
  keyOf,
  mayBeValue,
  nameOf,
  namesIn,
  startOf,
  unwrap,
} from './syntax.js';

/** Whether a `const` is written as `let`, to be set live. One that the game assigns to stays, so that this still throws. */
function isUnlocked(cx: Context, { kind, declarations }: t.VariableDeclaration): boolean {
  if (kind !== 'const' || cx.scopes.top.facts.usesEval) return false;
  let isWanted = false;
  for (const { id, init } of declarations)
    for (const name of namesIn(id)) {
      const variable = cx.variableOf(name)!;
      if (variable.isReassigned) return false;
      // Buffers and functions stay constant, since the engine optimises hot code less well around a variable.
      const mayBeNumber = !init || id.type !== 'Identifier' || mayBeValue(init);
      isWanted ||=
        isLasting(cx, variable) &&
        mayBeNumber &&
        (!variable.isObject || (init?.type !== 'Identifier' && isArithmetic(init)));
    }
  return isWanted;
}

/** Whether an expression is made only of literals, names, operators and `Math`, and so runs none of the game's code. */
function isArithmetic(expression: t.Node | null | undefined): boolean {
  const node = expression && unwrap(expression);
  if (node?.type === 'BinaryExpression') return isArithmetic(node.left) && isArithmetic(node.right);
  if (node?.type === 'UnaryExpression') return isArithmetic(node.argument);
  if (node?.type === 'CallExpression')
    return isArithmetic(node.callee) && isMember(node.callee) && node.arguments.every(isArithmetic);
  if (node?.type === 'MemberExpression') return nameOf(node)?.startsWith('Math.') === true;
  return node ? node.type === 'Identifier' || isSiteLiteral(node) : false;
}

/** The variables of a `const` that is written as `let`, for which it keeps a constant copy. Exports gain nothing by one. */
function copiedBy(cx: Context, node: t.VariableDeclaration): Variable[] {
  // A later declarator could call code that reads the copy of an earlier one before it is made.
  if (!node.declarations.slice(1).every(({ init }) => isArithmetic(init)) || !isUnlocked(cx, node)) return [];
  const variables = node.declarations.flatMap(({ id }) => namesIn(id).map((name) => cx.variableOf(name)!));
  return variables.filter(({ isCaptured, isExported }) => isCaptured && !isExported);
}

const copyOf = (cx: Context, { name }: Variable): string => `${cx.prefix}c${name}`;

/** Has plain code read those copies until a site is first set live, since an engine can compile them in. */
export function readConstantsFromCopies(cx: Context): void {
  const declarations = new Map<Variable, t.VariableDeclaration>();
  for (const node of cx.scopes.constants) for (const variable of copiedBy(cx, node)) declarations.set(variable, node);
  for (const id of cx.scopes.operands) {
    const variable = cx.variableOf(id)!;
    const declaration = declarations.get(variable);
    // The copy is made after the whole declaration, and only where that is traced.
    if (declaration && (startOf(id) < startOf(declaration) || startOf(id) >= endOf(declaration)))
      cx.oneLine.replace(id, `(${IS_STILL}?${copyOf(cx, variable)}:${id.name})`, startOf(declaration));
  }
}

/** The statement that makes a declaration's copies. */
export function copyConstants(cx: Context, node: t.VariableDeclaration): string {
  const copies = node.declare ? [] : copiedBy(cx, node).map((variable) => `${copyOf(cx, variable)}=${variable.name}`);
  return copies.length > 0 ? `const ${copies.join()};` : '';
}

/** Writes `let` for `const` if need be, and says whether the declared variables can be assigned. */
export function unlock(cx: Context, node: t.VariableDeclaration): boolean {
  if (!isUnlocked(cx, node)) return node.kind === 'let' || node.kind === 'var';
  cx.out.replace(startOf(node), startOf(node) + 'const'.length, 'let  ');
  return true;
}

/** Instruments a declaration. It gives the hooks that are to follow it as a statement, where it stands in a list. */
export function traceDeclaration(cx: Context, node: t.VariableDeclaration, isLoopHead = false): string[] {
  if (node.declare || node.kind.endsWith('using')) return [];
  const isAssignable = !isLoopHead && unlock(cx, node);
  for (const declarator of node.declarations) {
    const hooks = traceDeclarator(cx, declarator, isAssignable, isLoopHead);
    if (declarator === node.declarations.at(-1) && node.kind !== 'var' && !isLoopHead) return hooks;
    // An empty pattern binds nothing, so its value can run hooks between two declarators.
    if (hooks.length > 0) cx.out.insert(endOf(declarator), `,{}=[${hooks.join()}]`);
  }
  return [];
}

/** Labels the literals of a value with the variables that take them, also as in `const [COUNT, RADIUS] = [3, 10]`. */
function label(cx: Context, pattern: t.Node | null, expression: t.Node | null | undefined): void {
  const value = expression && unwrap(expression);
  if (pattern?.type === 'Identifier') {
    const { scope, isCaptured, isReassigned } = cx.variableOf(pattern)!;
    const isTop = scope === cx.scopes.top;
    if (isTop || isCaptured) cx.table.label(value, pattern.name, isTop ? 'constant' : 'local', isReassigned);
  } else if (pattern?.type === 'ArrayPattern' && value?.type === 'ArrayExpression') {
    if (value.elements.some((item) => item?.type === 'SpreadElement')) return;
    pattern.elements.forEach((item, index) => label(cx, item, value.elements[index]));
  } else if (pattern?.type === 'ObjectPattern' && value?.type === 'ObjectExpression') {
    const membersOf = (nodes: t.Node[]): [string | undefined, t.Node][] =>
      nodes.flatMap((node) => (node.type === 'ObjectProperty' ? [[keyOf(node.key, node.computed), node.value]] : []));
    const values = new Map(membersOf(value.properties));
    for (const [key, target] of membersOf(pattern.properties))
      if (key !== undefined) label(cx, target, values.get(key));
  }
}

function traceDeclarator(
  cx: Context,
  { id, init }: t.VariableDeclarator,
  isAssignable: boolean,
  isLoopHead: boolean,
): string[] {
  const kept = (): string[] => (isLoopHead ? [] : keepHooks(cx, namesIn(id), isAssignable));
  if (!init) return kept();
  if (!isLoopHead) label(cx, id, init);
  if (id.type !== 'Identifier') {
    const { hooks } = new Retrace(cx).bind(id, 0).writeDefaults();
    const value = unwrap(init);
    if (id.type === 'ArrayPattern' && value.type === 'ArrayExpression') traceData(cx, value, 0, TAKEN_APART);
    else cx.emit.value(cx, init, 0);
    return [...hooks, ...kept()];
  }
  const variable = cx.variableOf(id)!;
  const start = init.type === 'LogicalExpression' ? init.right : init;
  if (cx.frame === cx.top && unwrap(start).type === 'ObjectExpression') cx.namespaces.add(variable);
  if (isDefinition(init)) {
    cx.emit.effect(cx, init, 0, id.name);
    return [];
  }
  cx.wrap(init, 'write', () => (handOver(cx, init, 0, id.name), `0,${cx.ref(variable)}`));
  if (isLoopHead && variable.isReassigned) return [cx.hook('counter', cx.ref(variable))];
  return mayBeValue(init) || variable.isReassigned ? kept() : [];
}
