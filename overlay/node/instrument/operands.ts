import type * as t from '@babel/types';
import { WATCHED_KEYS } from '../../../src/source/script-format.js';
import type { Context } from './context.js';
import { isComparison, isSiteLiteral, mayBeValue, pathOf, takesOffset, unwrap } from './syntax.js';

/** An expression where it is handed over, which is a site of its own if a term could be added to it. */
export function handOver(cx: Context, node: t.Node, slot: number, name?: string, isShorthand = false): void {
  if (!takesOffset(node)) return cx.emit.value(cx, node, slot, name);
  cx.wrap(node, 'offset', () => {
    const site = cx.table.offset(node, isShorthand);
    cx.emit.value(cx, node, slot, name);
    return `${slot},${site}`;
  });
}

/** Whether an expression is a name followed by plain keys, so that nothing inside it needs tracing. */
export function isPlainPath(node: t.Node): boolean {
  const { type } = pathOf(node).root;
  return type === 'Identifier' || type === 'ThisExpression' || type === 'MetaProperty' || type === 'Super';
}

/** Leaves an object in a slot. Its own trace is not needed, so a plain path costs one hook. */
export function holdObject(cx: Context, node: t.Node, slot: number): void {
  if (isPlainPath(node) && !pathOf(node).keys.some((key) => WATCHED_KEYS.has(key))) cx.wrap(node, 'hold', () => slot);
  else {
    cx.holder = unwrap(node);
    cx.emit.value(cx, node, slot);
  }
}

/** An expression whose value goes into something that is not modelled. */
export function lose(cx: Context, node: t.Node, slot: number): void {
  if (node.type === 'SpreadElement') return lose(cx, node.argument, slot);
  if (!mayBeValue(node)) return cx.emit.effect(cx, node, slot);
  cx.wrap(node, 'lose', () => {
    cx.emit.value(cx, node, slot);
    return `${slot},${cx.table.current}`;
  });
}

/** The arguments with which a hook says where a value decided something. */
export const decision = (cx: Context, slot: number): string => `${slot},${cx.table.current},${Number(cx.isInLoopTest)}`;

/** An expression that is only tested for truth. */
export function test(cx: Context, expression: t.Node, slot: number): void {
  const node = unwrap(expression);
  if (node.type === 'LogicalExpression' && node.operator !== '??') {
    test(cx, node.left, slot);
    test(cx, node.right, slot);
  } else if (node.type === 'UnaryExpression' && node.operator === '!') test(cx, node.argument, slot);
  else if (isComparison(node) || isSiteLiteral(node) || !mayBeValue(node)) cx.emit.effect(cx, node, slot);
  else
    cx.wrap(node, 'test', () => {
      cx.emit.value(cx, node, slot);
      return decision(cx, slot);
    });
}
