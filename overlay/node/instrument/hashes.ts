import type * as t from '@babel/types';
import type { Context } from './context.js';
import { forEachChild, pathOf, unwrap } from './syntax.js';

/** What a function may be made of and still always end, throw nothing and touch nothing but its own variables. */
const CLOSED =
  /^((Binary|Unary|Logical|Conditional|Assignment|Sequence)Expression|(Block|Expression|If|Return)Statement|VariableDeclarat(ion|or)|NumericLiteral|AssignmentPattern)$/;

/** The name of the function of `Math` that a callee is, if its result follows from its arguments. */
export function mathNameOf(cx: Context, callee: t.Node): string | undefined {
  const { root, keys } = pathOf(callee);
  const [variable, name = ''] = [cx.variableOf(root), keys[0]];
  const isMath = variable?.kind === 'global' && variable.name === 'Math' && keys.length === 1;
  return isMath && name !== 'random' && Object.hasOwn(Math, name) && /^[a-z]/.test(name) ? name : undefined;
}

/**
 * Whether a function scrambles its arguments, and reads nothing else. No one tunes the numbers in such a function, and
 * noise calls it many times for each place, so a call of it is traced as one operation.
 */
export function isHash(cx: Context, node: t.Function): boolean {
  const facts = cx.scopes.facts.get(node);
  let isScrambling = false;
  const isClosed = (expression: t.Node): boolean => {
    const part = unwrap(expression);
    if (part.type === 'Identifier') return cx.variableOf(part)?.scope.facts === facts;
    if (part.type === 'CallExpression') {
      const name = mathNameOf(cx, part.callee);
      isScrambling ||= name === 'imul';
      return name !== undefined && part.arguments.every(isClosed);
    }
    if ('operator' in part && /^(in|instanceof|delete)$/.test(part.operator)) return false;
    isScrambling ||= 'operator' in part && part.operator.startsWith('^');
    let holds = CLOSED.test(part.type);
    forEachChild(part, (child) => (holds &&= isClosed(child)));
    return holds;
  };
  return node.params.every(isClosed) && isClosed(node.body) && isScrambling;
}
