import type * as t from '@babel/types';
import { isColor } from './colors.js';

/** A node's start. The parser always gives one. */
export const startOf = (node: t.Node | t.Comment): number => node.start!;
/** A node's end. */
export const endOf = (node: t.Node | t.Comment): number => node.end!;

/** A member expression, optional or not. */
export type Member = t.MemberExpression | t.OptionalMemberExpression;

/** Whether a node is a member expression. */
export const isMember = (node: t.Node): node is Member =>
  node.type === 'MemberExpression' || node.type === 'OptionalMemberExpression';

/** Whether a node is in parentheses, which its span leaves out. */
export const isParenthesized = (node: t.Node): boolean => node.extra?.parenthesized === true;

/** An expression without the TypeScript around it. */
export function unwrap(node: t.Node): t.Node {
  switch (node.type) {
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'TSNonNullExpression':
    case 'TSTypeAssertion':
    case 'TSInstantiationExpression':
      return unwrap(node.expression);
    default:
      return node;
  }
}

/** Whether a node is the inner part of an optional chain, which a wrapper would cut off from the rest. */
export function isOpenChain(node: t.Node): boolean {
  if (isParenthesized(node)) return false;
  if (node.type === 'TSNonNullExpression') return isOpenChain(node.expression);
  return node.type === 'OptionalMemberExpression' || node.type === 'OptionalCallExpression';
}

/** Whether a node is a number with its sign, a boolean or a colour string. */
export function isSiteLiteral(node: t.Node): boolean {
  switch (node.type) {
    case 'NumericLiteral':
      return !/^0\d/.test(node.extra!.raw as string) && Number.isFinite(node.value);
    case 'BooleanLiteral':
      return true;
    case 'StringLiteral':
      return isColor(node.value) && (node.extra!.raw as string).length === node.value.length + 2;
    case 'UnaryExpression':
      return (
        (node.operator === '-' || node.operator === '+') &&
        node.argument.type === 'NumericLiteral' &&
        startOf(node.argument) === startOf(node) + 1 &&
        isSiteLiteral(node.argument)
      );
    default:
      return false;
  }
}

/** Whether a node is a function or a class, which takes its name from where it stands unless it is wrapped. */
export function isDefinition(node: t.Node): boolean {
  const { type } = unwrap(node);
  return type === 'FunctionExpression' || type === 'ArrowFunctionExpression' || type === 'ClassExpression';
}

/** Whether an expression's form leaves open that it is a number, a boolean, a colour or text made from those. */
export function mayBeValue(expression: t.Node): boolean {
  const node = unwrap(expression);
  switch (node.type) {
    case 'ObjectExpression':
    case 'ArrayExpression':
    case 'NewExpression':
    case 'JSXElement':
    case 'JSXFragment':
    case 'NullLiteral':
    case 'RegExpLiteral':
    case 'BigIntLiteral':
    case 'ThisExpression':
      return false;
    case 'TemplateLiteral':
      return node.expressions.length > 0;
    case 'StringLiteral':
      return isSiteLiteral(node);
    default:
      return !isDefinition(node);
  }
}

const COMPARISONS = new Set(['<', '>', '<=', '>=', '==', '===', '!=', '!==', 'in', 'instanceof']);

/** Whether a node compares two values. */
export const isComparison = (node: t.Node): boolean =>
  node.type === 'BinaryExpression' && COMPARISONS.has(node.operator);

/** Whether a term could be added to an expression: it may be a number, and is not a literal. */
export function takesOffset(expression: t.Node): boolean {
  const node = unwrap(expression);
  switch (node.type) {
    case 'Identifier':
      return node.name !== 'undefined';
    case 'BinaryExpression':
      return !isComparison(node) && mayBeValue(node.left) && mayBeValue(node.right);
    case 'UnaryExpression':
      return ['-', '+', '~'].includes(node.operator) && !isSiteLiteral(node);
    case 'MemberExpression':
    case 'OptionalMemberExpression':
    case 'CallExpression':
    case 'OptionalCallExpression':
    case 'ConditionalExpression':
    case 'LogicalExpression':
    case 'AwaitExpression':
      return true;
    default:
      return false;
  }
}

/** The name of a key or a property, unless it has to be computed. */
export function keyOf(key: t.Node, isComputed: boolean | null | undefined): string | undefined {
  if (key.type === 'StringLiteral' || key.type === 'NumericLiteral') return String(key.value);
  if (key.type === 'PrivateName') return `#${key.id.name}`;
  return key.type === 'Identifier' && !isComputed ? key.name : undefined;
}

/** The first object of a chain of plain keys, with those keys. */
export function pathOf(expression: t.Node): { root: t.Node; keys: string[] } {
  const keys: string[] = [];
  let root = unwrap(expression);
  while (root.type === 'MemberExpression') {
    const key = keyOf(root.property, root.computed);
    if (key === undefined) break;
    keys.unshift(key);
    root = unwrap(root.object);
  }
  return { root, keys };
}

/** A chain of names such as `THREE.Mesh`, or the last key where it starts with something else. */
export function nameOf(expression: t.Node): string | undefined {
  const { root, keys } = pathOf(expression);
  if (root.type === 'Identifier') return [root.name, ...keys].join('.');
  return root.type === 'ThisExpression' ? ['this', ...keys].join('.') : keys.at(-1);
}

/** The identifiers that a pattern binds or assigns. */
export function namesIn(pattern: t.Node | null, found: t.Identifier[] = []): t.Identifier[] {
  const node = pattern && unwrap(pattern);
  if (node?.type === 'Identifier') found.push(node);
  else if (node?.type === 'AssignmentPattern') namesIn(node.left, found);
  else if (node?.type === 'RestElement') namesIn(node.argument, found);
  else if (node?.type === 'TSParameterProperty') namesIn(node.parameter, found);
  else if (node?.type === 'ObjectProperty') namesIn(node.value, found);
  else if (node?.type === 'ArrayPattern') for (const element of node.elements) namesIn(element, found);
  else if (node?.type === 'ObjectPattern') for (const property of node.properties) namesIn(property, found);
  return found;
}

/** Calls back for each node directly inside a node. */
export function forEachChild(node: t.Node, visit: (child: t.Node) => void): void {
  for (const key in node) {
    const value: unknown = node[key as keyof t.Node];
    if (typeof value !== 'object' || value === null || key === 'loc' || key === 'extra') continue;
    if (!Array.isArray(value)) {
      if ('type' in value) visit(value as t.Node);
    } else for (const item of value as (t.Node | null)[]) if (item) visit(item);
  }
}

/** The index of the first item for which a test holds, in a list where it holds for all later ones. */
export function firstWhere<T>(items: readonly T[], holds: (item: T) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (holds(items[middle]!)) high = middle;
    else low = middle + 1;
  }
  return low;
}
