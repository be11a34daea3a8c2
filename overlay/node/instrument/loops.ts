import type * as t from '@babel/types';
import type { Context } from './context.js';
import { traceDeclaration, unlock } from './declarations.js';
import { lacksSemicolon } from './one-line.js';
import { test } from './operands.js';
import { keepHooks, Retrace } from './patterns.js';
import { endOf, namesIn, startOf } from './syntax.js';

/**
 * Gives a loop a traced and a plain form. A local variable chooses between them, and is 0 for good once the budget is
 * spent. `whole` is the loop with its labels.
 */
export function traceLoop(cx: Context, node: t.Loop, whole: t.Statement): void {
  if (!cx.canNest) return;
  const { out } = cx;
  const loop = `${cx.prefix}k${cx.frame.depth}`;
  // A label's `continue` has to reach the loop that it names, and an iterator cannot be taken up by another loop.
  const isHandedOver = whole === node && (node.type === 'WhileStatement' || node.type === 'ForStatement');
  const both = (part: t.Node | null | undefined, isTest: boolean): void => {
    if (!part || part.type === 'BooleanLiteral') return;
    if (!isHandedOver) out.insert(startOf(part), `${loop}?(`);
    cx.isInLoopTest = isTest;
    if (isTest) test(cx, part, 0);
    else cx.emit.effect(cx, part, 0);
    cx.isInLoopTest = false;
    if (isHandedOver) return;
    out.insert(endOf(part), '):(');
    cx.repeat(startOf(part), endOf(part), false);
    out.write(')');
  };
  cx.table.within('loop', whole, (id) => {
    // `this` goes as a function, since it throws before `super()`.
    const self = cx.frame.usesThis && /\bthis\b/.test(cx.source(node.body)) ? ['()=>this'] : [];
    out.insert(startOf(whole), `{let ${loop}=${cx.hook('loop', 0, id, ...self)};`);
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
      if (isHandedOver) writeRest(cx, node);
      else cx.repeat(startOf(node.body), endOf(node.body), true);
      out.write('}');
    });
    if (node.type === 'DoWhileStatement') both(node.test, true);
    out.insert(endOf(node), lacksSemicolon(cx.text, node) ? ';}' : '}');
  });
}

/** Writes a plain loop that takes over from the turn that is about to start, which leaves no traced code in a hot loop. */
function writeRest(cx: Context, node: t.WhileStatement | t.ForStatement): void {
  const { out, prefix } = cx;
  const { init, update } = node.type === 'ForStatement' ? node : {};
  // Each turn has its own copy of the head's variables, so the new loop declares them again.
  const names =
    init?.type === 'VariableDeclaration' && init.kind === 'let'
      ? init.declarations.flatMap(({ id }) => namesIn(id))
      : [];
  const part = (expression: t.Node | null | undefined, before: string): void => {
    if (!expression) return;
    out.write(`${before}(`);
    cx.repeat(startOf(expression), endOf(expression), false);
    out.write(')');
  };
  out.write(`{${names.map(({ name }) => `const ${prefix}r${name}=${name};`).join('')}`);
  out.write(`for(let ${names.map(({ name }) => `${name}=${prefix}r${name},`).join('')}${prefix}first=true;`);
  part(node.test, `${prefix}first||`);
  out.write(`;${prefix}first=false`);
  part(update, ',');
  out.write(')');
  cx.repeat(startOf(node.body), endOf(node.body), true);
  out.write('break}');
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
