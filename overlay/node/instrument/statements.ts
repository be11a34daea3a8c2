import type * as t from '@babel/types';
import { traceClass } from './classes.js';
import type { Context } from './context.js';
import { copyConstants, traceDeclaration } from './declarations.js';
import { traceFunction } from './functions.js';
import { traceLoop } from './loops.js';
import { traceNaming } from './namings.js';
import { lacksSemicolon } from './one-line.js';
import { decision, lose, test } from './operands.js';
import { endOf, isDefinition, startOf } from './syntax.js';
import { writePlainCopy } from './plain-copies.js';

const LOOPS = new Set(['ForStatement', 'ForInStatement', 'ForOfStatement', 'WhileStatement', 'DoWhileStatement']);

/** Instruments a statement. `whole` is the statement with the labels or the `export` before it. */
export function traceStatement(cx: Context, node: t.Statement, whole: t.Statement = node): void {
  if (LOOPS.has(node.type)) return traceLoop(cx, node as t.Loop, whole);
  switch (node.type) {
    case 'BlockStatement':
      return node.body.forEach((statement) => traceStatement(cx, statement));
    case 'LabeledStatement':
      return traceStatement(cx, node.body, whole);
    case 'FunctionDeclaration':
      traceFunction(cx, node);
      return writePlainCopy(cx, node, node);
    case 'ExportNamedDeclaration':
      return node.declaration ? traceStatement(cx, node.declaration, node) : undefined;
    case 'ExportDefaultDeclaration':
      return traceDefaultExport(cx, node);
    case 'ClassDeclaration':
    case 'VariableDeclaration':
    case 'ExpressionStatement':
    case 'ReturnStatement':
    case 'ThrowStatement':
    case 'IfStatement':
    case 'SwitchStatement':
    case 'TryStatement':
      return cx.table.within('statement', whole, (id) => {
        traceInside(cx, node);
        traceNaming(cx, node, id);
      });
    default:
      close(cx, node);
  }
}

/** Hooks change how a statement starts and ends, so none is left to end by its line alone. */
function close(cx: Context, node: t.Node): void {
  if (lacksSemicolon(cx.text, node)) cx.out.insert(endOf(node), ';');
}

function traceInside(cx: Context, node: t.Statement): void {
  const { out } = cx;
  switch (node.type) {
    case 'ClassDeclaration':
      return node.declare ? undefined : traceClass(cx, node);
    case 'VariableDeclaration': {
      const hooks = traceDeclaration(cx, node);
      close(cx, node);
      writePlainCopy(cx, node.declarations[0]!.init, node);
      return out.insert(endOf(node), copyConstants(cx, node) + (hooks.length > 0 ? `${hooks.join()};` : ''));
    }
    case 'ExpressionStatement':
      cx.emit.effect(cx, node.expression, 0);
      return close(cx, node);
    case 'ThrowStatement':
      lose(cx, node.argument, 0);
      return close(cx, node);
    case 'ReturnStatement': {
      const { argument } = node;
      if (argument) cx.wrap(argument, 'exit', () => (cx.emit.value(cx, argument, 0), 0));
      else out.insert(startOf(node), `{${cx.hook('exit')};`);
      close(cx, node);
      return argument ? undefined : out.insert(endOf(node), '}');
    }
    case 'IfStatement':
      test(cx, node.test, 0);
      traceStatement(cx, node.consequent);
      return node.alternate ? traceStatement(cx, node.alternate) : undefined;
    case 'SwitchStatement':
      cx.wrap(node.discriminant, 'choose', () => (cx.emit.value(cx, node.discriminant, 0), decision(cx, 0)));
      for (const { test: label, consequent } of node.cases) {
        if (label && !label.type.endsWith('Literal'))
          cx.wrap(label, 'choose', () => (cx.emit.value(cx, label, 0), decision(cx, 0)));
        for (const statement of consequent) traceStatement(cx, statement);
      }
      return;
    case 'TryStatement':
      traceStatement(cx, node.block);
      if (node.handler) {
        // The call that threw is still open.
        out.insert(startOf(node.handler.body) + 1, `${cx.hook('resume', 0, 0)};`);
        traceStatement(cx, node.handler.body);
      }
      return node.finalizer ? traceStatement(cx, node.finalizer) : undefined;
  }
}

function traceDefaultExport(cx: Context, node: t.ExportDefaultDeclaration): void {
  const { declaration } = node;
  if (declaration.type === 'FunctionDeclaration') return traceFunction(cx, declaration);
  if (declaration.type === 'ClassDeclaration') return traceClass(cx, declaration);
  if (declaration.type === 'Identifier' || /^TS(Declare|Interface)/.test(declaration.type)) return;
  cx.table.within('statement', node, () => {
    const module = /([^/]+?)(\/index)?\.\w+$/.exec(cx.path)?.[1] ?? 'default';
    cx.table.label(declaration, module, 'constant');
    if (isDefinition(declaration)) cx.emit.effect(cx, declaration, 0);
    else cx.wrap(declaration, 'write', () => (cx.emit.value(cx, declaration, 0), `0,${cx.ref(cx.defaultExport)}`));
    if (cx.text[endOf(node) - 1] !== ';') cx.out.insert(endOf(node), ';');
  });
}
