import type * as t from '@babel/types';
import { CallFlag } from '../../../src/source/script-format.js';
import { noteMutation } from './assignments.js';
import { type Context, quote } from './context.js';
import { mathNameOf } from './hashes.js';
import { handOver, isPlainPath, lose } from './operands.js';
import { keyCode } from './patterns.js';
import { endOf, isDefinition, isMember, isOpenChain, keyOf, nameOf, pathOf, startOf, unwrap } from './syntax.js';

type CallNode = t.CallExpression | t.OptionalCallExpression | t.NewExpression;

/** Reading these twice runs none of the game's code. */
const BUILT_INS = new Set([
  'Math',
  'Object',
  'Array',
  'JSON',
  'Promise',
  'Number',
  'Date',
  'console',
  'performance',
  'document',
  'window',
]);

/** These methods of a list or a map give none of its numbers out. */
const GIVES_NO_ITEM = /^(push|unshift|add|set|some|every|includes|has|indexOf|findIndex)$/;

/** Whether a call has to stay as written: it needs its own scope, or a bundler finds it by its text. */
function isVerbatim(cx: Context, node: CallNode): boolean {
  const { root, keys } = pathOf(node.callee);
  if (root.type === 'Import' || root.type === 'MetaProperty') return true;
  if (root.type === 'OptionalMemberExpression') return cx.text.startsWith('import.meta', startOf(root));
  if (root.type !== 'Identifier') return false;
  if (root.name === 'eval' || root.name === 'require') return true;
  return keys.length === 0 && /^(URL|Worker|SharedWorker)$/.test(root.name) && cx.source(node).includes('import.meta');
}

/**
 * Instruments the inside of an optional chain, no part of which may be wrapped. If it is all keys, its first object is
 * left in the slot and the code for those keys is given.
 */
export function traceChain(cx: Context, link: t.Node, slot: number, isFirst = true): string[] | undefined {
  if (!isFirst && !isOpenChain(link)) {
    cx.emit.value(cx, link, slot);
    return [];
  }
  const node = unwrap(link);
  if (isMember(node)) {
    const keys = node.object.type === 'Super' ? undefined : traceChain(cx, node.object, slot, false);
    const key = keyCode(cx, node.property, node.computed);
    if (key === 'null') lose(cx, node.property, slot + 1);
    return keys && [...keys, key];
  }
  const { callee, arguments: args } = node as t.OptionalCallExpression;
  traceChain(cx, callee, slot, isMember(unwrap(callee)) || isOpenChain(callee));
  for (const arg of args) lose(cx, arg, slot + 1);
  return undefined;
}

/** Instruments a call or a `new`. The callee is never wrapped, so it keeps its `this`. */
export function traceCall(cx: Context, node: CallNode, slot: number, name: string | undefined): void {
  if (isVerbatim(cx, node)) return cx.wrap(node, 'hold', () => slot);
  const callee = unwrap(node.callee);
  const emit = (id: number): void => {
    if (!traceCalculation(cx, node, id, slot)) cx.wrap(node, 'result', () => (openCall(cx, node, id, slot), slot));
  };
  cx.table.within('call', node, emit, callee.type === 'Super' ? 'super' : nameOf(callee), name ?? addedName(node));
}

/** Instruments a call of `Math` or of a hash as one operation, which costs far less than a call, if it is one. */
function traceCalculation(cx: Context, node: CallNode, id: number, slot: number): boolean {
  if (node.type !== 'CallExpression' || node.arguments.some(({ type }) => type === 'SpreadElement')) return false;
  const { callee } = node;
  const hash = cx.hashes.get(cx.variableOf(callee)!);
  const name = hash ? nameOf(callee) : mathNameOf(cx, callee);
  if (name === undefined) return false;
  cx.frame.hasCalls = true;
  cx.wrap(node, 'calculate', () => {
    if (hash) cx.out.replace(startOf(callee), endOf(callee), hash.callee);
    node.arguments.forEach((arg, index) => handOver(cx, arg, slot + index));
    return [slot, id, node.arguments.length, quote(name), ...(hash ? [hash.copy] : [])].join();
  });
  return true;
}

/** Instruments `super(...)` with no hook around it. The call is left open in slot 0. */
export function openSuperCall(cx: Context, node: t.CallExpression): void {
  cx.table.within('call', node, (id) => openCall(cx, node, id, 0), 'super');
}

function openCall(cx: Context, node: CallNode, id: number, slot: number): void {
  cx.frame.hasCalls = true;
  const { method, flags, before, isPrefixed } = traceCallee(cx, node, unwrap(node.callee), slot);
  const spreads = traceArguments(cx, node, slot, method);
  const optional = spreads.length > 0 ? [flags, quote(spreads)] : flags ? [flags] : [];
  const open = cx.hook('call', '[]', slot, id, quote(method), node.arguments.length, ...optional);
  closeArguments(cx, node, before.length > 0 ? `...(${before.join()},${open})` : `...${open}`);
  if (isPrefixed) cx.out.insert(endOf(node), ')');
}

/** The name of what `scene.add(model)` adds, for an object that was made where traces do not go. */
function addedName({ callee, arguments: args }: CallNode): string | undefined {
  const isAdd = isMember(callee) && keyOf(callee.property, callee.computed) === 'add';
  return isAdd && args.length === 1 && isPlainPath(args[0]!) ? nameOf(args[0]!)?.replace(/^this\./, '') : undefined;
}

interface Callee {
  method: string;
  flags: number;
  /** Hooks that finish loading the receiver. */
  before: string[];
  /** Whether the receiver was noted in a parenthesis that is still open. */
  isPrefixed: boolean;
}

function traceCallee(cx: Context, node: CallNode, callee: t.Node, slot: number): Callee {
  const method = (isMember(callee) ? keyOf(callee.property, callee.computed) : nameOf(callee)) ?? '';
  const traced: Callee = { method, flags: 0, before: [], isPrefixed: false };
  if (node.type === 'NewExpression' || callee.type === 'Super') {
    if (isDefinition(callee)) cx.emit.effect(cx, callee, slot);
    return { ...traced, flags: CallFlag.new };
  }
  if (!isMember(callee)) {
    // Its name does not say which function a parameter is.
    if (cx.variableOf(callee)?.kind === 'param') cx.noteRead(callee);
    if (isOpenChain(node.callee)) traceChain(cx, node.callee, slot);
    else if (!isPlainPath(callee)) cx.emit.effect(cx, callee, slot);
    return traced;
  }
  noteMutation(cx, callee, method);
  const object = unwrap(callee.object);
  const variable = cx.variableOf(object);
  traced.flags = CallFlag.method;
  if (
    object.type === 'ThisExpression' ||
    object.type === 'Super' ||
    (variable && (variable.kind !== 'global' || BUILT_INS.has(variable.name)))
  ) {
    // A name is read once more beforehand, which leaves the call's text, and so the message of its error, as it was.
    const isTraced = variable && ['var', 'let', 'const', 'param'].includes(variable.kind);
    if (variable?.kind === 'enum') return { ...traced, flags: 0 };
    if (variable && variable.kind !== 'global' && !GIVES_NO_ITEM.test(method)) cx.noteRead(object);
    cx.out.write(
      `(${isTraced ? cx.hook('read', variable.name, slot, cx.ref(variable)) : cx.hook('hold', variable?.name ?? 'this', slot)},`,
    );
    traced.isPrefixed = true;
  } else if (isOpenChain(callee.object)) {
    const keys = traceChain(cx, callee.object, slot);
    traced.before = keys?.map((key) => cx.hook('pick', slot, slot, key)) ?? [cx.hook('unseen', slot)];
  } else cx.emit.value(cx, callee.object, slot);
  if (callee.computed) lose(cx, callee.property, slot + 1);
  return traced;
}

function traceArguments(cx: Context, node: CallNode, slot: number, method: string): number[] {
  const spreads: number[] = [];
  node.arguments.forEach((arg, index) => {
    if (arg.type === 'SpreadElement') {
      spreads.push(index);
      cx.emit.value(cx, arg.argument, slot + 1 + index);
    } else if (method === 'load' && index === 1 && isMember(unwrap(node.callee)))
      cx.wrap(arg, 'onLoad', () => (cx.emit.value(cx, arg, slot + 2), slot));
    else handOver(cx, arg, slot + 1 + index);
  });
  return spreads;
}

/** Adds a last argument. */
function closeArguments(cx: Context, node: CallNode, code: string): void {
  const last = node.arguments.at(-1);
  const end = endOf(node);
  const tail = cx.text
    .slice(endOf(last ?? node.typeParameters ?? node.callee), end)
    .replaceAll(/\/\*[^]*?\*\/|\/\/.*/g, '');
  // `new Map` has no parentheses.
  if (!last && !tail.includes('(')) cx.out.insert(end, `(${code})`);
  else cx.out.insert(end - 1, last && !tail.includes(',') ? `,${code}` : code);
}
