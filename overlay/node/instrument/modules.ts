import type * as t from '@babel/types';
import { MAX_DEPTH, type ScriptHeader } from '../../../src/source/script-format.js';
import { type Context, quote } from './context.js';
import type { Variable } from './scopes.js';
import { namesIn } from './syntax.js';

const nameOf = (node: t.Identifier | t.StringLiteral): string => (node.type === 'Identifier' ? node.name : node.value);

/** Reads a module's imports and exports. It gives the header's part of them, and the hooks to run first. */
export function linkModule(
  cx: Context,
  program: t.Program,
): Pick<ScriptHeader, 'exports' | 'stars'> & { hooks: string[] } {
  const exports = new Map<string, ScriptHeader['exports'][string]>();
  const stars: string[] = [];
  const hooks: string[] = [];
  const indexOf = (variable: Variable): number => cx.ref(variable) / MAX_DEPTH;
  const addExport = (name: string, local: string): void => {
    const variable = cx.scopes.top.names?.get(local);
    if (!variable) return;
    variable.isExported = true;
    exports.set(name, indexOf(variable));
  };
  for (const node of program.body) {
    if (node.type === 'ImportDeclaration') {
      const from = node.source.value;
      for (const specifier of node.specifiers) {
        // Naming an import that only types use would keep the compiler from dropping it.
        const variable = cx.variableOf(specifier.local)!;
        if (
          !variable.isUsed ||
          node.importKind === 'type' ||
          (specifier.type === 'ImportSpecifier' && specifier.importKind === 'type')
        )
          continue;
        const name = specifier.type === 'ImportSpecifier' ? nameOf(specifier.imported) : 'default';
        if (specifier.type === 'ImportNamespaceSpecifier')
          hooks.push(cx.hook('namespace', variable.name, quote(from), cx.ref(variable)));
        else if (from.endsWith('.json'))
          hooks.push(
            cx.hook('json', variable.name, quote(from), cx.ref(variable), ...(name === 'default' ? [] : [quote(name)])),
          );
        else cx.links[indexOf(variable)] = [from, name];
      }
    } else if (node.type === 'ExportAllDeclaration') stars.push(node.source.value);
    else if (node.type === 'ExportDefaultDeclaration') {
      if (node.declaration.type === 'Identifier') addExport('default', node.declaration.name);
      else exports.set('default', indexOf(cx.defaultExport));
    } else if (node.type === 'ExportNamedDeclaration') {
      if (node.declaration?.type === 'VariableDeclaration')
        for (const { id } of node.declaration.declarations) for (const { name } of namesIn(id)) addExport(name, name);
      for (const specifier of node.specifiers) {
        if (specifier.type !== 'ExportSpecifier') continue;
        if (node.source) exports.set(nameOf(specifier.exported), [node.source.value, nameOf(specifier.local)]);
        else addExport(nameOf(specifier.exported), specifier.local.name);
      }
    }
  }
  return { exports: Object.fromEntries(exports), stars, hooks };
}
