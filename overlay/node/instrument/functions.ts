import type * as t from '@babel/types';
import { FunctionFlag } from '../../../src/source/script-format.js';
import { type Context, quote } from './context.js';
import { lacksSemicolon } from './one-line.js';
import { handOver } from './operands.js';
import { keepHooks, propertyArgs, Retrace } from './patterns.js';
import type { Facts } from './scopes.js';
import { endOf, isDefinition, keyOf, namesIn, startOf, unwrap } from './syntax.js';

/**
 * Gives a function a traced body before its plain one, which is repeated on one line at its end. Where it can, the
 * traced body is a function of its own, so that the engine still finds the plain one small enough to inline.
 */
export function traceFunction(cx: Context, node: t.Function, given?: string): void {
  const facts = cx.scopes.facts.get(node)!;
  const { body } = node;
  const { inClass } = cx;
  const isConstructor = node.type === 'ClassMethod' && node.kind === 'constructor';
  const isInline =
    node.async ||
    node.generator ||
    facts.usesOwnCall ||
    facts.hasEntangledParams ||
    (node.type === 'ArrowFunctionExpression' && facts.usesThis && isInDerivedConstructor(facts));
  const isEmpty = body.type === 'BlockStatement' && body.body.length === 0 && !isConstructor;
  const isAsm = body.type === 'BlockStatement' && body.directives.some(({ value }) => value.value === 'use asm');
  if (isEmpty || isAsm || facts.usesEval || !cx.canNest || (isInline && facts.redeclares)) return;

  const name = ('id' in node ? node.id?.name : undefined) ?? given;
  const keepsThis =
    node.type === 'ArrowFunctionExpression' || node.type === 'ClassMethod' || node.type === 'ClassPrivateMethod';
  cx.inClass = keepsThis && inClass ? { name: inClass.name } : undefined;
  const emit = (id: number): void =>
    cx.inFrame(node, id, (outer) => {
      const flags = flagsOf(cx, node, facts, name);
      const { hooks, props } = traceParams(cx, node, facts);
      if (isConstructor && cx.inClass) hooks.push(...startConstructor(cx, node));
      const enter = `const ${cx.frame.name}=${outer}.enter(${id},${flags},${quote((isConstructor ? inClass?.name : name?.split('.').at(-1)) ?? '')});${hooks.length > 0 ? `${hooks.join()};` : ''}`;
      const names = node.params
        .flatMap((param) => namesIn(param).map((id) => id.name))
        .filter((param) => param !== 'this');
      if (props) names.push(`${cx.prefix}p`);
      const params = [...new Set(names)].join();
      const [start, end] = bodyRange(cx, node);
      const isBlock = body.type === 'BlockStatement';

      const directive = isBlock ? body.directives.at(-1) : undefined;
      cx.out.insert(start, isBlock ? (directive && lacksSemicolon(cx.text, directive) ? ';' : '') : '{');
      if (props) {
        cx.out.write('var ');
        cx.repeat(startOf(props), patternEnd(props), false);
        cx.out.write(`=${cx.prefix}p;`);
      }
      cx.out.write(`if(${cx.guard(outer, id)})${isInline ? '{' : `return ${outer}.body(function(${params}){`}${enter}`);
      if (isBlock) for (const statement of body.body) cx.emit.statement(cx, statement);
      else {
        cx.out.write('return ');
        cx.wrap(body, 'exit', () => (cx.emit.value(cx, body, 0), 0));
      }
      cx.out.insert(end, isBlock ? `;${cx.hook('exit')}}` : '}');
      cx.out.mark(startOf(node));
      cx.out.write(
        isInline
          ? 'else{'
          : facts.usesThis || isConstructor
            ? `).call(this${params && ','}${params});`
            : `)(${params});`,
      );
      cx.out.write(isBlock ? '' : 'return ');
      cx.repeat(start, end, isBlock);
      cx.out.write(`${isInline ? '}' : ''}${isBlock ? '' : '}'}`);
    });
  cx.table.within('function', node, emit, name);
  cx.inClass = inClass;
}

function isInDerivedConstructor(facts: Facts): boolean {
  let at = facts;
  while (at.node.type === 'ArrowFunctionExpression') at = at.outer!;
  return at.node.type === 'ClassMethod' && at.node.kind === 'constructor' && at.usesOwnCall;
}

/** The stretch that is doubled: a block's statements after its directives, or an arrow's expression. */
function bodyRange(cx: Context, { body, end }: t.Function): [start: number, end: number] {
  if (body.type !== 'BlockStatement') return [(body.extra?.parenStart as number | undefined) ?? startOf(body), end!];
  const directive = body.directives.at(-1);
  return [directive ? endOf(directive) : startOf(body) + 1, cx.text.lastIndexOf('}', endOf(body) - 1)];
}

function flagsOf(cx: Context, node: t.Function, facts: Facts, name: string | undefined): number {
  const kind = 'kind' in node ? node.kind : undefined;
  const own = name?.split('.').at(-1);
  const isTick = facts.frameRequests.some(
    (arg) =>
      own &&
      cx
        .source(arg)
        .split(/[^\w$#]+/)
        .includes(own),
  );
  return (
    (isTick ? FunctionFlag.tick : 0) |
    (kind === 'get' ? FunctionFlag.getter : 0) |
    (kind === 'set' ? FunctionFlag.setter : 0) |
    (facts.hasJsx ? FunctionFlag.component : 0)
  );
}

const patternEnd = (pattern: t.ObjectPattern): number =>
  pattern.typeAnnotation ? startOf(pattern.typeAnnotation) : endOf(pattern);

/**
 * The hooks that bind the parameters. A first argument may come from code that is not traced, as a component's props
 * do, so its pattern moves into the body, where the object itself can be seen.
 */
function traceParams(cx: Context, node: t.Function, facts: Facts): { hooks: string[]; props?: t.ObjectPattern } {
  const params = node.params
    .map((param) => (param.type === 'TSParameterProperty' ? param.parameter : param))
    .filter((param) => param.type !== 'Identifier' || param.name !== 'this');
  const first = params[0]?.type === 'AssignmentPattern' ? params[0].left : params[0];
  const canMove =
    !node.generator &&
    !facts.usesOwnCall &&
    !facts.hasEntangledParams &&
    !facts.redeclares &&
    params.slice(1).every(({ type }) => type === 'Identifier');
  const props = first?.type === 'ObjectPattern' && canMove ? first : undefined;
  const retrace = new Retrace(cx);
  params.forEach((param, index) => {
    if (
      param.type === 'AssignmentPattern' &&
      param.left.type === 'Identifier' &&
      'kind' in node &&
      node.kind === 'constructor'
    )
      cx.table.label(param.right, `${cx.inClass?.name}.${param.left.name}`, 'field');
    if (param.type === 'Identifier')
      retrace.hooks.push(cx.hook('param', param.name, index, cx.ref(cx.variableOf(param)!)));
    else if (props && index === 0) {
      retrace.hooks.push(cx.hook('props', `${cx.prefix}p`, 0));
      retrace.bind(props, 0).skipDefaults();
      cx.out.replace(startOf(props), patternEnd(props), `${cx.prefix}p`);
    } else {
      retrace.hooks.push(cx.hook(param.type === 'RestElement' ? 'restArgs' : 'arg', index, 0));
      retrace.bind(param.type === 'RestElement' ? param.argument : param, 0).writeDefaults();
    }
  });
  return {
    hooks: [
      ...retrace.hooks,
      ...keepHooks(
        cx,
        params.flatMap((param) => namesIn(param)),
        true,
      ),
    ],
    props,
  };
}

/** Notes that the transform is in a constructor, and gives the hooks for its parameters that are also properties. */
function startConstructor(cx: Context, node: t.Function): string[] {
  const ids = node.params.flatMap((param) => (param.type === 'TSParameterProperty' ? namesIn(param) : []));
  const frame = cx.frame.name;
  const notes = ids.map((id) => `,${quote(id.name)},${cx.ref(cx.variableOf(id)!)})`);
  const around: [string, string] = [`${frame}.property(`.repeat(notes.length), notes.join('')];
  cx.inClass!.constructing = { aroundSuper: around };
  return notes.length === 0 || cx.scopes.facts.get(node)!.usesOwnCall ? [] : [around.join('this')];
}

/** Instruments a class's methods and fields. */
export function traceClass(cx: Context, node: t.Class, given?: string): void {
  const { inClass } = cx;
  const name = node.id?.name ?? given ?? 'class';
  cx.inClass = { name };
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
