import type * as t from '@babel/types';
import type { Context } from './context.js';
import { isHash } from './hashes.js';
import type { Variable } from './scopes.js';
import { endOf, pathOf, startOf } from './syntax.js';

// A function that only calculates cannot reach a scene, so plain code has no reason to ask whether to trace it. It gets
// a copy with no traced body, which the engine inlines as it would the original. Only calls name the copy.

const copyOf = (cx: Context, { name }: Variable): string => `${cx.prefix}f${name}`;

/** Finds the functions that only calculate, and has plain code call their copies. It gives hooks to run first. */
export function callPlainCopies(cx: Context): string[] {
  const { facts, definitions } = cx.scopes;
  const pure = new Map<Variable, t.Function>();
  for (const [id, node] of definitions) {
    const { isImpure, usesEval, usesOwnCall, usesThis, hasJsx } = facts.get(node)!;
    const variable = cx.variableOf(id)!;
    const isLoose = node.async || node.generator || isImpure || usesEval || usesOwnCall || usesThis || hasJsx;
    if (!isLoose && !variable.isReassigned && !cx.scopes.top.facts.usesEval) pure.set(variable, node);
  }
  const isPure = (callee: t.Node): boolean => {
    const { root, keys } = pathOf(callee);
    const variable = cx.variableOf(root);
    return keys.length === 0 ? pure.has(variable!) : variable?.kind === 'global' && variable.name === 'Math';
  };
  for (let size = -1; size !== pure.size;) {
    size = pure.size;
    for (const [variable, node] of pure) if (!facts.get(node)!.callees.every(isPure)) pure.delete(variable);
  }

  const hooks = new Set<string>();
  for (const { callees } of facts.values())
    for (const callee of callees) {
      if (isPure(callee)) cx.calculations.add(callee);
      const variable = cx.variableOf(callee);
      const node = variable && pure.get(variable);
      if (!node) continue;
      const [name, copy] = [variable.name, copyOf(cx, variable)];
      // Another classic script may replace a global function.
      const isOpen = cx.isGlobal(variable) && node.type === 'FunctionDeclaration';
      if (isOpen) hooks.add(`${copy}.of=${name}`);
      // The copy is missing where a function's text has been sent to a worker. There the function is taken from an
      // array, since the engine leaves out a look-up that has never run, and so sees only one callee.
      const code = `(typeof ${copy}=="function"${isOpen ? `&&${copy}.of===${name}` : ''}?${copy}:[${name}][0])`;
      // It is made only where the code around the function is traced, so a copy of that code calls the function itself.
      cx.oneLine.replace(callee, code, startOf(node), isOpen ? code : copy);
      if (!cx.plainCopies.has(node) && isHash(cx, node)) {
        // The function's own name is still read, since that throws if it is used too early.
        cx.hashes.set(variable, {
          copy,
          callee: isOpen ? `(${copy}.of===${name}?${copy}:${name})` : `(${name},${copy})`,
        });
        cx.table.noteHash(node);
      }
      cx.plainCopies.set(node, copy);
    }
  return [...hooks];
}

/** Writes a function's plain copy, if it has one, as a statement after its own. */
export function writePlainCopy(cx: Context, node: t.Node | null | undefined, statement: t.Node): void {
  const copy = node && cx.plainCopies.get(node);
  if (!copy) return;
  const isDeclared = node.type === 'FunctionDeclaration';
  const start = isDeclared ? endOf(node.id!) : startOf(node);
  cx.table.notePlainCopy(node);
  cx.out.insert(endOf(statement), isDeclared ? `function ${copy}` : `const ${copy}=`);
  cx.out.repeat(start, endOf(node), cx.oneLine.within(start, endOf(node), false, true));
  cx.out.write(isDeclared ? '' : ';');
}
