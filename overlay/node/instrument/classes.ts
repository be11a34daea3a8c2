import type * as t from '@babel/types';
import { FunctionFlag } from '../../../src/source/script-format.js';
import { type Context, quote } from './context.js';
import { traceFunction } from './functions.js';
import { lacksSemicolon } from './one-line.js';
import { handOver } from './operands.js';
import { propertyArgs } from './patterns.js';
import { endOf, isDefinition, keyOf, startOf, unwrap } from './syntax.js';

/** Instruments a class's methods and fields. */
export function traceClass(cx: Context, node: t.Class, given?: string): void {
  const { inClass } = cx;
  const name = node.id?.name ?? given ?? 'class';
  const fields = node.body.body.flatMap((member) =>
    member.type === 'ClassPrivateProperty' ? `#${member.key.id.name}` : [],
  );
  cx.inClass = { name, privateFields: new Set(fields) };
  for (const member of node.body.body) {
    if (member.type === 'ClassMethod' || member.type === 'ClassPrivateMethod')
      traceFunction(cx, member, `${name}.${keyOf(member.key, member.computed) ?? ''}`);
    else if (member.type === 'ClassProperty' || member.type === 'ClassPrivateProperty') {
      traceField(cx, member, name);
      if (lacksSemicolon(cx.text, member)) cx.out.insert(endOf(member), ';');
    }
  }
  cx.inClass = inClass;
}

/** A field's initialiser is a small function with a traced and a plain form of its own. */
function traceField(cx: Context, member: t.ClassProperty | t.ClassPrivateProperty, className: string): void {
  const { value } = member;
  const key = keyOf(member.key, member.type === 'ClassProperty' && member.computed);
  if (!value || key === undefined || !cx.canNest) return;
  const inner = unwrap(value);
  if (isDefinition(inner)) return cx.emit.effect(cx, inner, 0, `${className}.${key}`);
  // Most fields start empty, and then have nothing to trace.
  if (/^(null|undefined|\[\]|\{\}|''|"")$/.test(cx.source(inner)) || cx.scopes.facts.get(member)!.usesEval) return;
  cx.table.label(value, `${className}.${key}`, 'field');
  const emit = (id: number): void =>
    cx.inFrame(member, id, (outer) => {
      const frame = cx.frame.name;
      // An arrow would capture `this`, which costs every instance an allocation. Only `super` needs one.
      const [head, tail] = cx.scopes.facts.get(member)!.usesOwnCall
        ? [`${frame}=>`, ')(']
        : [`${outer}.body(function(${frame}){return `, '})).call(this,'];
      cx.out.insert(startOf(value), `${cx.guard(outer, id)}?(${head}${frame}.field(`);
      handOver(cx, value, 2, key);
      cx.out.insert(
        endOf(value),
        `,this,${propertyArgs(cx, key, member.type === 'ClassPrivateProperty')})${tail}${outer}.enter(${id},${FunctionFlag.field},${quote(className)})):(`,
      );
      cx.repeat(startOf(value), endOf(value), false);
      cx.out.write(')');
    });
  cx.table.within('function', member, emit, `${className}.${key}`);
}
