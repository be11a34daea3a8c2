import type * as t from '@babel/types';
import type { Context } from './context.js';
import { handOver } from './operands.js';
import { isLasting, keepHooks, Retrace } from './patterns.js';
import { endOf, isDefinition, isMember, keyOf, mayBeValue, nameOf, namesIn, startOf, unwrap } from './syntax.js';

/**
 * Whether a constant is likely enough to be a number for it to become a variable that can be set live. The engine
 * optimises hot code less well around a variable, which matters for buffers and functions.
 */
function looksLikeNumber(expression: t.Node): boolean {
  const node = unwrap(expression);
  if (isMember(node))
    return !/^(array|buffer|length|count|attributes|position|children)$/.test(
      keyOf(node.property, node.computed) ?? '',
    );
  if (node.type === 'CallExpression') return /^(\w+\.)?Math(Utils)?\.\w+$|^degToRad$/.test(nameOf(node.callee) ?? '');
  return mayBeValue(node) && node.type !== 'AwaitExpression';
}

/** Whether a `const` is written as `let`. One that the game assigns to stays, so that this still throws. */
export function isUnlocked(cx: Context, { kind, declarations }: t.VariableDeclaration): boolean {
  if (kind !== 'const' || cx.scopes.facts.get(cx.scopes.top.owner)!.usesEval) return false;
  const variablesOf = ({ id }: t.VariableDeclarator): ReturnType<Context['variableOf']>[] =>
    namesIn(id).map((name) => cx.variableOf(name));
  if (declarations.flatMap(variablesOf).some((variable) => variable!.isReassigned)) return false;
  return declarations.some(
    (declarator) =>
      (!declarator.init || looksLikeNumber(declarator.init)) &&
      variablesOf(declarator).some((variable) => isLasting(cx, variable!)),
  );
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

function traceDeclarator(
  cx: Context,
  { id, init }: t.VariableDeclarator,
  isAssignable: boolean,
  isLoopHead: boolean,
): string[] {
  const kept = (): string[] => (isLoopHead ? [] : keepHooks(cx, namesIn(id), isAssignable));
  if (!init) return kept();
  if (id.type !== 'Identifier') {
    const { hooks } = new Retrace(cx).bind(id, 0).writeDefaults();
    cx.emit.value(cx, init, 0);
    return [...hooks, ...kept()];
  }
  const variable = cx.variableOf(id)!;
  const isTop = variable.scope === cx.scopes.top;
  if (isTop || (variable.isCaptured && !isLoopHead))
    cx.table.label(init, id.name, isTop ? 'constant' : 'local', variable.isReassigned);
  if (isDefinition(init) || (unwrap(init).type === 'NewExpression' && !variable.isReassigned)) {
    cx.emit.effect(cx, init, 0, id.name);
    return [];
  }
  cx.wrap(init, 'write', () => (handOver(cx, init, 0, id.name), `0,${cx.ref(variable)}`));
  if (isLoopHead && variable.isReassigned) return [cx.hook('counter', cx.ref(variable))];
  return mayBeValue(init) || variable.isReassigned ? kept() : [];
}
