import type * as t from '@babel/types';
import { type Context, quote } from './context.js';
import { handOver, holdObject } from './operands.js';
import { keyCode, propertyArgs, Retrace } from './patterns.js';
import { endOf, isDefinition, keyOf, mayBeValue, type Member, nameOf, pathOf, unwrap } from './syntax.js';

const MUTATORS = /^(set[A-Z]?\w*|copy|add\w*|sub\w*|multiply\w*|divide\w*|lerp\w*|normalize|apply\w+|negate|clamp\w*)$/;

/** Notes, as a label would name it, something that the game assigns to. */
function noteAssigned(cx: Context, target: t.Node, suffix = ''): void {
  const { root, keys } = pathOf(target);
  const path = keys.map((key) => (/^\d+$/.test(key) ? `[${key}]` : `.${key}`)).join('') + suffix;
  if (root.type === 'ThisExpression') {
    if (!cx.inClass?.isConstructing) cx.table.noteAssigned((cx.inClass?.name ?? '?') + path);
    return;
  }
  const variable = cx.variableOf(root);
  if (variable && (variable.scope === cx.scopes.top || variable.kind === 'global'))
    cx.table.noteAssigned(variable.name + path);
  // Any object may be an instance of a class with such a field, but an axis is far more often a vector's.
  if (!suffix && /^\w{2,}$/.test(keys.at(-1) ?? '')) cx.table.noteAssigned(`?.${keys.at(-1)}`);
}

/** Notes a call that may change a vector in place. */
export function noteMutation(cx: Context, callee: Member, method: string): void {
  if (MUTATORS.test(method)) noteAssigned(cx, callee.object, '.*');
}

/** Leaves a member's object in a slot, and notes that the member is read in a way that traces do not follow. */
function touch(cx: Context, target: t.Node, slot: number, isTest: boolean): void {
  if (target.type !== 'MemberExpression' || target.object.type === 'Super') return;
  cx.wrap(target.object, 'touch', () => {
    cx.emit.effect(cx, target.object, slot);
    return `${slot},${keyCode(cx, target.property, target.computed)},${Number(isTest)}`;
  });
}

/** Instruments `++` or `--`. */
export function traceUpdate(cx: Context, node: t.UpdateExpression, slot: number): void {
  const target = unwrap(node.argument);
  noteAssigned(cx, target);
  if (target.type !== 'Identifier') return cx.wrap(node, 'hold', () => (touch(cx, target, slot, false), slot));
  const change = node.prefix ? 0 : node.operator === '++' ? 1 : -1;
  cx.wrap(node, 'count', () => `${slot},${cx.ref(cx.variableOf(target)!)},${change}`);
}

/** Instruments an assignment. `isUsed` says that its value is, whose trace it then leaves in the slot. */
export function traceAssignment(cx: Context, node: t.AssignmentExpression, slot: number, isUsed = false): void {
  const target = unwrap(node.left);
  const op = node.operator.slice(0, -1);
  const isArithmetic = !['', '&&', '||', '??'].includes(op);
  // `??=` reads its target only to see that it is there, unless the assignment's value is used.
  const reads = op === '' || (!isUsed && (isArithmetic || op === '??')) ? undefined : isUsed ? 'value' : 'truth';
  if (target.type === 'Identifier') {
    const emit = (): void => assignVariable(cx, node, target, isArithmetic ? op : undefined, slot);
    const variable = cx.variableOf(target)!;
    if (!reads || isArithmetic || variable.kind === 'global') return emit();
    const read = cx.hook('read', target.name, slot, cx.ref(variable));
    return cx.wrap(node, 'first', () => {
      cx.out.write(`(${cx.hook(reads === 'value' ? 'lose' : 'test', read, slot, cx.table.current)},`);
      emit();
      cx.out.insert(endOf(node), ')');
      return '';
    });
  }
  if (target.type === 'MemberExpression')
    return assignMember(cx, node, target, isArithmetic ? op : undefined, slot, isArithmetic ? undefined : reads);
  if (target.type !== 'ArrayPattern' && target.type !== 'ObjectPattern') return;
  cx.wrap(node, 'first', () => {
    const { hooks } = new Retrace(cx).bind(target, slot).writeDefaults();
    cx.emit.value(cx, node.right, slot);
    return hooks.join();
  });
}

function assignVariable(
  cx: Context,
  node: t.AssignmentExpression,
  target: t.Identifier,
  op: string | undefined,
  slot: number,
): void {
  const { out, text } = cx;
  const ref = cx.ref(cx.variableOf(target)!);
  noteAssigned(cx, target);
  if (isDefinition(node.right)) return cx.emit.effect(cx, node.right, slot, target.name);
  if (op === undefined)
    return cx.wrap(node.right, 'write', () => (handOver(cx, node.right, slot, target.name), `${slot},${ref}`));
  // `x += y` is spelled out, so that `x` is read once, through its hook.
  const gap = /(?:\s|\)|\/\*[^]*?\*\/|\/\/.*)*/y;
  gap.lastIndex = endOf(node.left);
  gap.test(text);
  const frame = cx.frame.name;
  out.replace(
    gap.lastIndex,
    gap.lastIndex + node.operator.length,
    `=${frame}.write(${frame}.binary(${cx.hook('read', target.name, slot, ref)}${op}(`,
  );
  handOver(cx, node.right, slot + 1);
  out.insert(endOf(node), `),${slot},${quote(op)}),${slot},${ref})`);
}

/** Labels an assignment that starts off a field or a member of the top level, and says whether it is one. */
function labelMember(cx: Context, right: t.Node, root: t.Node, keys: string[]): boolean {
  if (keys.length === 0) return false;
  if (root.type === 'ThisExpression' && cx.inClass?.isConstructing) {
    if (keys.length === 1) cx.table.label(right, `${cx.inClass.name}.${keys[0]}`, 'field');
    return true;
  }
  const variable = cx.variableOf(root);
  if (!variable || cx.frame !== cx.top) return false;
  const path = [variable.name, ...keys.filter((key) => key !== 'prototype')].join('.');
  if (variable.name === 'window' && keys.length === 1) cx.table.label(right, keys[0]!, 'constant');
  else if (cx.table.isAtTop && variable.kind === 'definition') cx.table.label(right, path, 'field');
  else if (cx.table.isAtTop && cx.namespaces.has(variable)) cx.table.label(right, path, 'member');
  else return false;
  return true;
}

function assignMember(
  cx: Context,
  node: t.AssignmentExpression,
  target: t.MemberExpression,
  op: string | undefined,
  slot: number,
  reads: 'value' | 'truth' | undefined,
): void {
  const key = keyOf(target.property, target.computed);
  const { root, keys } = pathOf(target);
  const name = nameOf(target)?.replace(/^(this|window)\./, '');
  if (op !== undefined || !labelMember(cx, node.right, root, keys)) noteAssigned(cx, target);
  const isForeign =
    root.type === 'Super' || root.type === 'MetaProperty' || (root.type === 'Identifier' && root.name === 'process');
  if (isForeign || !mayBeValue(node.right)) {
    if (!isForeign) cx.emit.effect(cx, target.object, slot);
    return cx.emit.effect(cx, node.right, slot, name);
  }
  if (reads) touch(cx, target, slot, reads === 'truth');
  else holdObject(cx, target.object, slot);
  if (key === undefined) cx.emit.value(cx, target.property, slot + 1);
  cx.wrap(node.right, op ? 'update' : 'set', () => {
    handOver(cx, node.right, slot + 2, name);
    const property =
      key === undefined
        ? []
        : [
            propertyArgs(
              cx,
              key,
              !op && target.property.type === 'PrivateName' && cx.inClass?.privateFields.has(key) === true,
            ),
          ];
    return [slot, ...(op ? [quote(op)] : []), ...property].join();
  });
}
