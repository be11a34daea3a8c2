// A naming is a statement that gives a name to what may be a new scene object, so that a line after it could place that.
import type * as t from '@babel/types';
import type { Context } from './context.js';
import { endOf, isMember, keyOf, unwrap } from './syntax.js';

const PATH = /^(?!super\b)[\w$]+(\.#?[\w$]+)*$/;
// A comment is matched to the end of its line, since a ruler of slashes could otherwise be split in countless ways.
const TEST_AFTER = /(?:\s|\/\/.*$)*if\s*\(\s*!?\s*([\w$.#]+)/my;

/** The name and the value of a statement such as `const tower = new Mesh()` or `this.model = gltf.scene`. */
function partsOf(cx: Context, node: t.Statement): [name: t.Node, value: t.Node] | undefined {
  if (node.type === 'VariableDeclaration') {
    const [{ id, init }, other] = node.declarations as [t.VariableDeclarator, t.VariableDeclarator?];
    return id.type === 'Identifier' && init && !other && !node.kind.endsWith('using') ? [id, unwrap(init)] : undefined;
  }
  if (node.type !== 'ExpressionStatement' || node.expression.type !== 'AssignmentExpression') return undefined;
  const { operator, left, right } = node.expression;
  return operator === '=' && PATH.test(cx.source(left)) ? [left, unwrap(right)] : undefined;
}

/** Follows a naming, which is the construct `id`, with its hook. Its value is still in slot 0. */
export function traceNaming(cx: Context, node: t.Statement, id: number): void {
  const [name, value] = partsOf(cx, node) ?? [];
  if (!name || !value || cx.scopes.loneStatements.has(node)) return;
  const isLoaded = isMember(value) && keyOf(value.property, value.computed) === 'scene';
  const isCall = value.type === 'CallExpression' || value.type === 'AwaitExpression';
  if (!isLoaded && !isCall && value.type !== 'NewExpression') return;
  // A function that only calculates makes no object, and start-up would pay for a hook at each of its calls.
  if (value.type === 'CallExpression' && cx.calculations.has(value.callee)) return;
  // A result that the code tests may be missing on another run.
  TEST_AFTER.lastIndex = endOf(node);
  if (isCall && TEST_AFTER.exec(cx.text)?.[1] === (name.type === 'Identifier' ? name.name : cx.source(name))) return;
  cx.out.insert(endOf(node), `${cx.hook('named', id, ...(isLoaded ? [1] : []))};`);
}
