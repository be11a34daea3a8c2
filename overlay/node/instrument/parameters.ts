import type * as t from '@babel/types';
import type { Context } from './context.js';
import { keepHooks, Retrace } from './patterns.js';
import type { Facts } from './scopes.js';
import { endOf, namesIn, startOf } from './syntax.js';

/** Where a pattern ends, before its type. */
export const patternEnd = (pattern: t.ObjectPattern): number =>
  pattern.typeAnnotation ? startOf(pattern.typeAnnotation) : endOf(pattern);

/**
 * The hooks that bind the parameters. A first argument may come from code that is not traced, as a component's props
 * do, so its pattern moves into the body, where the object itself can be seen.
 */
export function traceParams(cx: Context, node: t.Function, facts: Facts): { hooks: string[]; props?: t.ObjectPattern } {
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
    if (cx.inClass?.isConstructing) labelDefaults(cx, param);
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

/** Labels a constructor's defaults as fields, also those of its options. */
function labelDefaults(cx: Context, param: t.Node): void {
  const target = param.type === 'AssignmentPattern' ? param.left : param;
  if (param.type === 'AssignmentPattern' && target.type === 'Identifier')
    cx.table.label(param.right, `${cx.inClass!.name}.${target.name}`, 'field');
  for (const property of target.type === 'ObjectPattern' ? target.properties : [])
    if (property.type === 'ObjectProperty') labelDefaults(cx, property.value);
}
