import type * as t from '@babel/types';
import { FunctionFlag } from '../../../src/source/script-format.js';
import { openSuperCall } from './calls.js';
import { type Context, quote, STAND_IN } from './context.js';
import { lacksSemicolon } from './one-line.js';
import { patternEnd, traceParams } from './parameters.js';
import type { Facts } from './scopes.js';
import { endOf, namesIn, startOf } from './syntax.js';

/** What the forms of a function's body are written from. */
interface Parts {
  readonly node: t.Function;
  /** The test that the traced body may run, and the code that gives its frame. */
  readonly guard: string;
  readonly enter: string;
  /** The statements that bind the parameters' traces, and those that note the parameters which are also properties. */
  readonly bind: string;
  readonly properties: string;
}

/** Gives a function a traced body before its plain one, which is repeated on one line at its end. */
export function traceFunction(cx: Context, node: t.Function, given?: string): void {
  const facts = cx.scopes.facts.get(node)!;
  const write = formOf(cx, node, facts);
  if (!write) return;
  const { inClass, out } = cx;
  const name = ('id' in node ? node.id?.name : undefined) ?? given;
  const keepsThis =
    node.type === 'ArrowFunctionExpression' || node.type === 'ClassMethod' || node.type === 'ClassPrivateMethod';
  const own = name?.split('.').at(-1) ?? '';
  if (keepsThis) cx.inClass = inClass && { ...inClass, isConstructing: isConstructor(node) };
  else {
    // Before classes, a constructor was a function with a capital.
    const isConstructing = facts.usesThis && node.type !== 'ObjectMethod' && /^[A-Z]/.test(own);
    cx.inClass = isConstructing ? { name: own, privateFields: new Set(), isConstructing } : undefined;
  }
  const emit = (id: number): void =>
    cx.inFrame(node, id, (outer) => {
      const { hooks, props } = traceParams(cx, node, facts);
      const directive = node.body.type === 'BlockStatement' ? node.body.directives.at(-1) : undefined;
      out.insert(bodyStart(node), directive && lacksSemicolon(cx.text, directive) ? ';' : '');
      if (node.body.type !== 'BlockStatement') out.write('{');
      if (props) {
        out.write('var ');
        cx.repeat(startOf(props), patternEnd(props), false);
        out.write(`=${cx.prefix}p;`);
      }
      const callee = isConstructor(node) ? inClass?.name : own;
      const parts = {
        node,
        guard: cx.guard(outer, id),
        enter: `${outer}.enter(${id},${flagsOf(cx, node, facts, own)},${quote(callee ?? '')})`,
        bind: hooks.map((hook) => `${hook};`).join(''),
        properties: propertiesOf(node)
          .map((param) => `${cx.hook('property', 'this', quote(param.name), cx.ref(cx.variableOf(param)!))};`)
          .join(''),
      };
      const names = [
        ...node.params.flatMap((param) => namesIn(param).map((bound) => bound.name)),
        ...(props ? [`${cx.prefix}p`] : []),
      ];
      write(
        cx,
        parts,
        [...new Set(names)].filter((param) => param !== 'this'),
      );
      if (node.body.type !== 'BlockStatement') out.write('}');
    });
  cx.table.within('function', node, emit, name);
  cx.inClass = inClass;
}

const isConstructor = (node: t.Node): boolean => node.type === 'ClassMethod' && node.kind === 'constructor';
const propertiesOf = ({ params }: t.Function): t.Identifier[] =>
  params.flatMap((param) => (param.type === 'TSParameterProperty' ? namesIn(param) : []));
const statementsOf = ({ body }: t.Function): t.Statement[] => (body.type === 'BlockStatement' ? body.body : []);
const isSuperCall = (node: t.Statement): boolean =>
  node.type === 'ExpressionStatement' &&
  node.expression.type === 'CallExpression' &&
  node.expression.callee.type === 'Super';

/** How a function's two bodies are written. One that has to stay as it is has no form. */
function formOf(cx: Context, node: t.Function, facts: Facts): typeof writeNested | undefined {
  const { body } = node;
  if (facts.usesEval || !cx.canNest) return undefined;
  if (body.type === 'BlockStatement') {
    if (body.body.length + propertiesOf(node).length === 0) return undefined;
    if (body.directives.some(({ value }) => value.value === 'use asm')) return undefined;
  }
  const isEarlyArrow = node.type === 'ArrowFunctionExpression' && facts.usesThis && isInDerivedConstructor(facts);
  if (!node.async && !node.generator && !facts.usesOwnCall && !facts.hasEntangledParams && !isEarlyArrow)
    return writeNested;
  if (facts.redeclares) return undefined;
  const call = propertiesOf(node).length > 0 ? statementsOf(node).find(isSuperCall) : undefined;
  if (!call) return writeInline;
  // What comes up to the call must not use what is declared after it, which goes into a block.
  const early = cx.text.slice(startOf(body), endOf(call));
  const declared = statementsOf(node).flatMap((statement) => {
    if (startOf(statement) < endOf(call)) return [];
    if (statement.type === 'VariableDeclaration') return statement.declarations.flatMap(({ id }) => namesIn(id));
    return statement.type === 'FunctionDeclaration' || statement.type === 'ClassDeclaration' ? [statement.id!] : [];
  });
  const words = new Set(early.split(/[^\p{ID_Continue}$]+/u));
  return declared.some(({ name }) => words.has(name)) ? undefined : writeAfterSuper;
}

/** The traced body is a function of its own, so that the engine still finds the plain one small enough to inline. */
function writeNested(cx: Context, { node, guard, enter, bind, properties }: Parts, params: string[]): void {
  const hasThis = cx.scopes.facts.get(node)!.usesThis || isConstructor(node);
  const { name, outer } = cx.frame;
  cx.out.write(
    `if(${guard})return ${outer!.name}.body(function(${params.join()}){const ${name}=${enter};${bind}${properties}`,
  );
  writeTraced(cx, node);
  cx.out.mark(startOf(node));
  cx.out.write(hasThis ? `}).call(${['this', ...params].join()});` : `})(${params.join()});`);
  writePlain(cx, node);
}

/** The bodies are two branches, where an inner function would change what `await`, `super` or `arguments` do. */
function writeInline(cx: Context, { node, guard, enter, bind }: Parts): void {
  cx.out.write(`if(${guard}){const ${cx.frame.name}=${enter};${bind}`);
  writeTraced(cx, node);
  cx.out.write('}else{');
  writePlain(cx, node);
  cx.out.write('}');
}

/** Compilers assign parameter properties after a `super(...)` that is a statement of the body, so that stays one. */
function writeAfterSuper(cx: Context, { node, guard, enter, bind, properties }: Parts): void {
  const { name } = cx.frame;
  const statements = statementsOf(node);
  const index = statements.findIndex(isSuperCall);
  const call = statements[index] as t.ExpressionStatement;
  cx.out.write(`const ${name}=${guard}?${enter}:${STAND_IN};${bind}`);
  for (const statement of statements.slice(0, index)) cx.emit.statement(cx, statement);
  openSuperCall(cx, call.expression as t.CallExpression);
  cx.out.insert(endOf(call), `;if(typeof ${name}=="object"){${cx.hook('result', 'this', 0)};${properties}`);
  writeTraced(cx, node, statements.slice(index + 1));
  cx.out.write('}else{');
  writePlain(cx, node, endOf(call));
  cx.out.write('}');
}

function writeTraced(cx: Context, node: t.Function, statements = statementsOf(node)): void {
  const { body } = node;
  if (body.type === 'BlockStatement') {
    for (const statement of statements) cx.emit.statement(cx, statement);
    return cx.out.insert(endOf(body) - 1, `;${cx.hook('exit')}`);
  }
  cx.out.write('return ');
  cx.wrap(body, 'exit', () => (cx.emit.value(cx, body, 0), 0));
  cx.out.insert(endOf(node), '');
}

function writePlain(cx: Context, node: t.Function, start = bodyStart(node)): void {
  if (node.body.type === 'BlockStatement') return cx.repeat(start, endOf(node.body) - 1, true);
  cx.out.write('return ');
  cx.repeat(start, endOf(node), false);
}

function isInDerivedConstructor(facts: Facts): boolean {
  let at = facts;
  while (at.node.type === 'ArrowFunctionExpression') at = at.outer!;
  return isConstructor(at.node) && at.usesOwnCall;
}

/** Where the stretch that is doubled starts: a block's statements after its directives, or an arrow's expression. */
function bodyStart({ body }: t.Function): number {
  if (body.type !== 'BlockStatement') return (body.extra?.parenStart as number | undefined) ?? startOf(body);
  const directive = body.directives.at(-1);
  return directive ? endOf(directive) : startOf(body) + 1;
}

function flagsOf(cx: Context, node: t.Function, facts: Facts, own: string): number {
  const kind = 'kind' in node ? node.kind : undefined;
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
