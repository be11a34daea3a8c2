import type * as t from '@babel/types';
import { COMPUTED, type Key, SPREAD } from '../../../src/source/script-format.js';
import { type Context, quote } from './context.js';
import { traceFunction } from './functions.js';
import { handOver, lose } from './operands.js';
import { endOf, isDefinition, isSiteLiteral, keyOf, mayBeValue, startOf, unwrap } from './syntax.js';

/** Tags of the page's own, which put nothing in a scene. */
const HTML_TAG =
  /^(div|span|p|a|b|i|h[1-6]|button|input|label|select|option|ul|ol|li|img|br|table|t[rdh]|section|header|footer|main|nav|strong|small|kbd|svg|canvas|form)$/;

/** Instruments an array or object literal. One that is an item of an array literal is a row. */
export function traceData(cx: Context, node: t.ArrayExpression | t.ObjectExpression, slot: number, row = -1): void {
  if (node.type === 'ObjectExpression')
    return cx.wrap(node, 'object', () => `${slot},${quote(traceProperties(cx, node, slot))},${row}`);
  if (node.elements.includes(null))
    return cx.wrap(node, 'hold', () => {
      for (const item of node.elements) if (item) lose(cx, item, slot);
      return slot;
    });
  cx.wrap(node, 'array', () => {
    const spreads: number[] = [];
    (node.elements as t.Node[]).forEach((item, index) => {
      const inner = unwrap(item);
      if (inner.type === 'ArrayExpression' || inner.type === 'ObjectExpression')
        cx.table.within('row', item, (id) => traceData(cx, inner, slot + index, id));
      else if (item.type === 'SpreadElement') {
        spreads.push(index);
        cx.emit.value(cx, item.argument, slot + index);
      } else handOver(cx, item, slot + index);
    });
    return [slot, node.elements.length, row, ...(spreads.length > 0 ? [quote(spreads)] : [])].join();
  });
}

function traceProperties(cx: Context, node: t.ObjectExpression, first: number): Key[] {
  const keys: Key[] = [];
  let slot = first;
  for (const property of node.properties) {
    if (property.type === 'SpreadElement') {
      keys.push(SPREAD);
      cx.emit.value(cx, property.argument, slot++);
      continue;
    }
    const key = keyOf(property.key, property.computed);
    if (property.type === 'ObjectMethod') traceFunction(cx, property, key);
    else if (key === '__proto__' || !mayBeValue(property.value) || isDefinition(property.value))
      cx.emit.effect(cx, property.value, slot, key);
    else {
      keys.push(key ?? COMPUTED);
      if (key === undefined) cx.emit.value(cx, property.key, slot++);
      if (property.shorthand) cx.out.insert(startOf(property), `${cx.source(property.key)}:`);
      handOver(cx, property.value, slot++, key, property.shorthand);
    }
  }
  return keys;
}

/** Instruments a JSX element or fragment, and leaves it in a slot if `isHeld`. */
export function traceJsx(cx: Context, node: t.JSXElement | t.JSXFragment, slot: number, isHeld: boolean): void {
  const tag = node.type === 'JSXElement' ? cx.source(node.openingElement.name) : '';
  if (node.type === 'JSXElement' && !HTML_TAG.test(tag)) {
    const emit = (id: number): void =>
      cx.wrap(node, 'element', () => {
        const keys = traceAttributes(cx, node, slot, true);
        traceChildren(cx, node, slot + keys.length);
        return `${slot},${quote(keys)},${id}`;
      });
    return cx.table.within('element', node, emit, tag);
  }
  if (isHeld) return cx.wrap(node, 'hold', () => (traceJsx(cx, node, slot, false), slot));
  if (node.type === 'JSXElement') traceAttributes(cx, node, slot, false);
  traceChildren(cx, node, slot);
}

function traceAttributes(cx: Context, { openingElement }: t.JSXElement, first: number, isTraced: boolean): Key[] {
  const keys: Key[] = [];
  for (const attribute of openingElement.attributes) {
    const slot = first + keys.length;
    if (attribute.type === 'JSXSpreadAttribute') {
      keys.push(SPREAD);
      cx.emit.value(cx, attribute.argument, slot);
      continue;
    }
    const name = cx.source(attribute.name);
    const { value } = attribute;
    const expression = value?.type === 'JSXExpressionContainer' ? value.expression : undefined;
    // The compiled element evaluates its key last, so the key gets slots that no other attribute has.
    if (expression && name === 'key') cx.emit.effect(cx, expression, first + openingElement.attributes.length);
    else if (expression && (!isTraced || !mayBeValue(expression))) cx.emit.effect(cx, expression, slot);
    else if (expression) {
      keys.push(name);
      handOver(cx, expression, slot);
    } else if (isTraced && value && isSiteLiteral(value) && name !== 'key') {
      keys.push(name);
      inBraces(cx, value, () => cx.emit.value(cx, value, slot));
    }
  }
  return keys;
}

function traceChildren(cx: Context, { children }: t.JSXElement | t.JSXFragment, slot: number): void {
  for (const child of children) {
    if (child.type === 'JSXElement' || child.type === 'JSXFragment')
      inBraces(cx, child, () => traceJsx(cx, child, slot, false));
    else if (child.type !== 'JSXText' && child.expression.type !== 'JSXEmptyExpression')
      cx.emit.effect(cx, child.expression, slot);
  }
}

function inBraces(cx: Context, node: t.Node, emit: () => void): void {
  cx.out.insert(startOf(node), '{');
  emit();
  cx.out.insert(endOf(node), '}');
}
