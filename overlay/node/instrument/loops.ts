import type * as t from '@babel/types';
import type { Context } from './context.js';
import { traceDeclaration, unlock } from './declarations.js';
import { lacksSemicolon } from './one-line.js';
import { test } from './operands.js';
import { keepHooks, Retrace } from './patterns.js';
import { endOf, namesIn, startOf } from './syntax.js';

/**
 * Gives a loop's body, test and update each a traced and a plain form. A local variable chooses between them, and is 0
 * for good once the budget is spent. `whole` is the loop with its labels.
 */
export function traceLoop(cx: Context, node: t.Loop, whole: t.Statement): void {
  if (!cx.canNest) return;
  const { out } = cx;
  const loop = `${cx.prefix}k${cx.frame.depth}`;
  const both = (part: t.Node | null | undefined, isTest: boolean): void => {
    if (!part || part.type === 'BooleanLiteral') return;
    out.insert(startOf(part), `${loop}?(`);
    cx.isInLoopTest = isTest;
    if (isTest) test(cx, part, 0);
    else cx.emit.effect(cx, part, 0);
    cx.isInLoopTest = false;
    out.insert(endOf(part), '):(');
    cx.repeat(startOf(part), endOf(part), false);
    out.write(')');
  };
  cx.table.within('loop', whole, (id) => {
    out.insert(startOf(whole), `{let ${loop}=${cx.hook('loop', 0, id)};`);
    let isAssignable = false;
    if (node.type === 'ForStatement') {
      traceStart(cx, node.init);
      both(node.test, true);
      both(node.update, false);
    } else if (node.type === 'WhileStatement') both(node.test, true);
    else if (node.type === 'ForInStatement') cx.emit.effect(cx, node.right, 0);
    else if (node.type === 'ForOfStatement') {
      isAssignable = node.left.type === 'VariableDeclaration' && unlock(cx, node.left);
      cx.wrap(node.right, 'over', () => (cx.emit.value(cx, node.right, 0), loop));
    }
    cx.inFrame(node, id, (outer) => {
      const hooks = node.type === 'ForOfStatement' ? itemHooks(cx, node, isAssignable) : [];
      out.insert(
        startOf(node.body),
        `{if(${loop}&&(${loop}=${loop}.turn())){const ${cx.frame.name}=${outer}.turnOf(${loop});${hooks.join()};`,
      );
      cx.emit.statement(cx, node.body);
      out.insert(endOf(node.body), '}else ');
      cx.repeat(startOf(node.body), endOf(node.body), true);
      out.write('}');
    });
    if (node.type === 'DoWhileStatement') both(node.test, true);
    out.insert(endOf(node), lacksSemicolon(cx.text, node) ? ';}' : '}');
  });
}

function traceStart(cx: Context, init: t.ForStatement['init']): void {
  if (init?.type === 'VariableDeclaration') traceDeclaration(cx, init, true);
  else if (init?.type === 'AssignmentExpression' && init.left.type === 'Identifier')
    cx.wrap(init, 'first', () => (cx.emit.effect(cx, init, 0), cx.hook('counter', cx.ref(cx.variableOf(init.left)!))));
  else if (init) cx.emit.effect(cx, init, 0);
}

/** The hooks that bind a turn's item, which its frame starts with in slot 0. */
function itemHooks(cx: Context, { left }: t.ForOfStatement, isAssignable: boolean): string[] {
  const pattern = left.type === 'VariableDeclaration' ? left.declarations[0]!.id : left;
  const { hooks } = new Retrace(cx).bind(pattern, 0);
  return left.type === 'VariableDeclaration' ? [...hooks, ...keepHooks(cx, namesIn(pattern), isAssignable)] : hooks;
}
