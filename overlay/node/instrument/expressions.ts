import type * as t from '@babel/types';
import { traceAssignment, traceUpdate } from './assignments.js';
import { traceCall, traceChain } from './calls.js';
import { traceClass } from './classes.js';
import { type Context, quote } from './context.js';
import { traceFunction } from './functions.js';
import { traceData, traceJsx } from './literals.js';
import { decision, holdObject, isPlainPath, lose, test } from './operands.js';
import { endOf, isComparison, isSiteLiteral, keyOf, mayBeValue, pathOf, startOf, unwrap } from './syntax.js';

const UNARY: Partial<Record<string, string>> = { '-': 'neg', '+': 'same', '~': '~', '!': '!' };
const NOT_VARIABLES = new Set(['undefined', 'NaN', 'Infinity', 'arguments']);

/** Leaves an expression's value and trace in a slot. */
export function traceValue(cx: Context, expression: t.Node, slot: number, name?: string): void {
  const node = unwrap(expression);
  const hold = (): void => cx.wrap(node, 'hold', () => (traceEffect(cx, node, slot, name), slot));
  if (isSiteLiteral(node))
    return cx.wrap(node, 'literal', () => {
      const site = cx.table.literal(node);
      if (cx.table.isField(node)) cx.readLive(node, site);
      return `${slot},${site}`;
    });
  switch (node.type) {
    case 'Identifier': {
      const variable = cx.variableOf(node)!;
      if (
        variable.kind === 'definition' ||
        variable.kind === 'enum' ||
        (variable.kind === 'global' && NOT_VARIABLES.has(node.name))
      )
        return hold();
      cx.noteRead(node);
      return cx.wrap(node, 'read', () => `${slot},${cx.ref(variable)}`);
    }
    case 'MemberExpression':
      return traceMember(cx, node, slot, node !== cx.holder);
    case 'OptionalMemberExpression':
      if (cx.text.startsWith('import.meta', startOf(node))) return cx.wrap(node, 'hold', () => slot);
      return cx.wrap(node, 'chain', () => [slot, ...(traceChain(cx, node, slot) ?? ['null'])].join());
    case 'CallExpression':
    case 'OptionalCallExpression':
    case 'NewExpression':
      return traceCall(cx, node, slot, name);
    case 'ArrayExpression':
    case 'ObjectExpression':
      return traceData(cx, node, slot);
    case 'JSXElement':
    case 'JSXFragment':
      return traceJsx(cx, node, slot, true);
    case 'BinaryExpression':
      return traceBinary(cx, node, slot, true);
    case 'UnaryExpression': {
      const op = UNARY[node.operator];
      return op ? cx.wrap(node, 'unary', () => (traceValue(cx, node.argument, slot), `${slot},${quote(op)}`)) : hold();
    }
    case 'UpdateExpression':
      return traceUpdate(cx, node, slot);
    case 'AssignmentExpression':
      return cx.wrap(node, 'still', () => {
        traceAssignment(cx, node, slot, true);
        return `${slot},${Number(['&&=', '||=', '??='].includes(node.operator))}`;
      });
    case 'LogicalExpression':
      if (node.operator === '||' && node.right.type === 'NumericLiteral' && node.right.value === 0)
        return cx.wrap(node, 'orZero', () => {
          traceValue(cx, node.left, slot, name);
          traceValue(cx, node.right, slot + 1);
          return `${decision(cx, slot)},${cx.table.sites.length - 1}`;
        });
      if (node.operator === '??') traceValue(cx, node.left, slot, name);
      else cx.wrap(node.left, 'test', () => (traceValue(cx, node.left, slot, name), decision(cx, slot)));
      return traceValue(cx, node.right, slot, name);
    case 'ConditionalExpression':
      test(cx, node.test, slot);
      traceValue(cx, node.consequent, slot, name);
      return traceValue(cx, node.alternate, slot, name);
    case 'SequenceExpression':
      // Its own parentheses are outside its span, where a hook around it would take it for several arguments.
      cx.out.insert(startOf(node), '(');
      node.expressions.forEach((part, index) =>
        (index < node.expressions.length - 1 ? traceEffect : traceValue)(cx, part, slot),
      );
      return cx.out.insert(endOf(node), ')');
    case 'TemplateLiteral':
      return cx.wrap(node, 'text', () => {
        node.expressions.forEach((part, index) => traceValue(cx, part, slot + index));
        return `${slot},${node.expressions.length}`;
      });
    case 'AwaitExpression':
      return traceAwait(cx, node, slot, name);
    default:
      return hold();
  }
}

/** Traces what happens inside an expression whose value is not followed. */
export function traceEffect(cx: Context, expression: t.Node, slot: number, name?: string): void {
  const node = unwrap(expression);
  switch (node.type) {
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
      return traceFunction(cx, node, name);
    case 'ClassExpression':
      return traceClass(cx, node, name);
    case 'AssignmentExpression':
      return traceAssignment(cx, node, slot);
    case 'BinaryExpression':
      return traceBinary(cx, node, slot, false);
    case 'LogicalExpression':
      test(cx, node.left, slot);
      return traceEffect(cx, node.right, slot, name);
    case 'ConditionalExpression':
      test(cx, node.test, slot);
      traceEffect(cx, node.consequent, slot, name);
      return traceEffect(cx, node.alternate, slot, name);
    case 'SequenceExpression':
      return node.expressions.forEach((part) => traceEffect(cx, part, slot));
    case 'UnaryExpression':
      if (node.operator !== 'delete') return traceEffect(cx, node.argument, slot);
      return node.argument.type === 'MemberExpression' && node.argument.computed
        ? lose(cx, node.argument.property, slot)
        : undefined;
    case 'TemplateLiteral':
      return node.expressions.forEach((part) => lose(cx, part, slot));
    case 'TaggedTemplateExpression':
      return traceEffect(cx, node.quasi, slot);
    case 'YieldExpression':
      return node.argument
        ? cx.wrap(node.argument, 'suspend', () => (traceYielded(cx, node.argument!, slot), ''))
        : undefined;
    case 'JSXElement':
    case 'JSXFragment':
      return traceJsx(cx, node, slot, false);
    case 'MemberExpression':
      return isPlainPath(node) ? undefined : traceValue(cx, node, slot);
    case 'OptionalMemberExpression':
    case 'CallExpression':
    case 'OptionalCallExpression':
    case 'NewExpression':
    case 'ArrayExpression':
    case 'ObjectExpression':
    case 'UpdateExpression':
    case 'AwaitExpression':
      return traceValue(cx, node, slot, name);
  }
}

function traceYielded(cx: Context, node: t.Node, slot: number): void {
  cx.wrap(node, 'lose', () => (traceValue(cx, node, slot), `${slot},${cx.table.current}`));
}

function traceMember(cx: Context, node: t.MemberExpression, slot: number, isRead: boolean): void {
  const { root, keys } = pathOf(node);
  const variable = cx.variableOf(root);
  const global = variable?.kind === 'global' ? variable.name : undefined;
  if (global === 'Math' && keys.length === 1 && /^[A-Z]/.test(keys[0]!)) return cx.wrap(node, 'known', () => slot);
  // Bundlers replace `import.meta.env.X` and `process.env.X` by their text, and a compiler may inline an enum.
  if (global === 'process' || root.type === 'MetaProperty' || variable?.kind === 'enum' || node.object.type === 'Super')
    return cx.wrap(node, 'hold', () => slot);
  if (isRead) cx.noteRead(node);
  cx.wrap(node, 'get', () => {
    const key = keyOf(node.property, node.computed);
    holdObject(cx, node.object, slot);
    if (key !== undefined) return `${slot},${quote(key)}`;
    cx.noteRead(node.object);
    traceValue(cx, node.property, slot + 1);
    return slot;
  });
}

function traceBinary(cx: Context, node: t.BinaryExpression, slot: number, isHeld: boolean): void {
  const { left, right, operator } = node;
  const isInert =
    operator === 'in' || operator === 'instanceof' || (isComparison(node) && !(mayBeValue(left) && mayBeValue(right)));
  if (isInert) {
    if (isHeld) return cx.wrap(node, 'hold', () => (traceBinary(cx, node, slot, false), slot));
    if (operator === 'in' && left.type !== 'PrivateName') lose(cx, left, slot);
    else traceEffect(cx, left, slot);
    return traceEffect(cx, right, slot);
  }
  cx.wrap(node, isComparison(node) ? 'compare' : 'binary', () => {
    [left, right].forEach((side, index) => {
      // A literal that is only compared with places nothing, so it is no site.
      if (isComparison(node) && isSiteLiteral(side)) cx.wrap(side, 'hold', () => slot + index);
      else traceValue(cx, side, slot + index);
    });
    return `${isComparison(node) ? decision(cx, slot) : slot},${quote(operator)}`;
  });
}

function traceAwait(cx: Context, node: t.AwaitExpression, slot: number, name: string | undefined): void {
  const { argument } = node;
  const emit = (): void =>
    cx.wrap(
      node,
      'resume',
      () => (cx.wrap(argument, 'suspend', () => (traceValue(cx, argument, slot, name), '')), slot),
    );
  const specifier =
    argument.type === 'CallExpression' && argument.callee.type === 'Import' ? argument.arguments[0] : undefined;
  if (specifier?.type === 'StringLiteral') cx.wrap(node, 'namespace', () => (emit(), quote(specifier.value)));
  else emit();
}
