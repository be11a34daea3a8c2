import type * as t from '@babel/types';
import { type Context, quote } from './context.js';
import type { Variable } from './scopes.js';
import {
  endOf,
  forEachChild,
  isComparison,
  isDefinition,
  isSiteLiteral,
  keyOf,
  pathOf,
  startOf,
  unwrap,
} from './syntax.js';

/** The hooks that retrace a pattern after it has run, and the literals in its defaults. */
export class Retrace {
  readonly hooks: string[] = [];
  private readonly literals: [t.Node, code: string][] = [];

  constructor(private readonly cx: Context) {}

  /** Adds the hooks for a pattern that has taken apart the value in a slot. */
  bind(pattern: t.Node, slot: number): this {
    const { cx, hooks } = this;
    const node = unwrap(pattern);
    if (node.type === 'Identifier') hooks.push(cx.hook('bind', node.name, slot, cx.ref(cx.variableOf(node)!)));
    else if (node.type === 'AssignmentPattern') {
      hooks.push(`${cx.hook('isMissing', slot)}&&(${this.recall(node.right, slot)})`);
      this.bind(node.left, slot);
    } else if (node.type === 'ArrayPattern') {
      hooks.push(cx.hook('items', slot));
      node.elements.forEach((element, index) => {
        if (!element) return;
        hooks.push(cx.hook(element.type === 'RestElement' ? 'rest' : 'pick', slot, slot + 1, index));
        this.bind(element.type === 'RestElement' ? element.argument : element, slot + 1);
      });
    } else if (node.type === 'ObjectPattern') {
      for (const property of node.properties) {
        const isRest = property.type === 'RestElement';
        hooks.push(
          isRest
            ? cx.hook('rest', slot, slot + 1)
            : cx.hook('pick', slot, slot + 1, keyCode(cx, property.key, property.computed)),
        );
        this.bind(isRest ? property.argument : property.value, slot + 1);
      }
    } else if (node.type === 'MemberExpression') {
      const { root, keys } = pathOf(node.object);
      if (root.type !== 'ThisExpression' && (root.type !== 'Identifier' || cx.variableOf(root)?.kind === 'global'))
        return this;
      hooks.push(
        cx.hook('hold', cx.source(root), slot + 1),
        ...keys.map((key) => cx.hook('pick', slot + 1, slot + 1, quote(key))),
      );
      hooks.push(cx.hook('bindMember', slot, keyCode(cx, node.property, node.computed)));
    }
    return this;
  }

  /** Makes the defaults' literals, which stay where they are, read their sites live. */
  writeDefaults(): this {
    for (const [node, code] of this.literals.splice(0)) this.cx.out.replace(startOf(node), endOf(node), code);
    return this;
  }

  /** Forgets the literals so far, for a pattern that is written only as a copy. */
  skipDefaults(): void {
    this.literals.length = 0;
  }

  /** Code that loads a default's trace from what the runtime knows, without evaluating the default again. */
  private recall(expression: t.Node, slot: number): string {
    const { cx } = this;
    const node = unwrap(expression);
    if (isSiteLiteral(node)) {
      const site = cx.table.literal(node);
      this.literals.push([node, cx.readLive(node, site)]);
      return cx.hook('literal', cx.source(node), slot, site);
    }
    const all = (items: t.Node[]): string[] => items.map((item, index) => this.recall(item, slot + index));
    if (node.type === 'Identifier') return cx.hook('recall', slot, cx.ref(cx.variableOf(node)!));
    if (node.type === 'MemberExpression') {
      if (cx.source(node) === 'Math.PI') return cx.hook('known', Math.PI, slot);
      const key = keyOf(node.property, node.computed);
      if (key !== undefined) return `${this.recall(node.object, slot)},${cx.hook('pick', slot, slot, quote(key))}`;
    } else if (node.type === 'BinaryExpression' && !isComparison(node))
      return [...all([node.left, node.right]), cx.hook('compute', slot, quote(node.operator))].join();
    else if (node.type === 'UnaryExpression' && node.operator === '-')
      return [...all([node.argument]), cx.hook('known', -1, slot + 1), cx.hook('compute', slot, '"*"')].join();
    else if (node.type === 'ArrayExpression' && node.elements.every((item) => item && item.type !== 'SpreadElement'))
      return [...all(node.elements as t.Node[]), cx.hook('pack', slot, node.elements.length)].join();
    else if (node.type === 'ObjectExpression') {
      const keys = node.properties.map((item) =>
        item.type === 'ObjectProperty' ? keyOf(item.key, item.computed) : undefined,
      );
      if (!keys.includes(undefined))
        return [
          ...all(node.properties.map((item) => (item as t.ObjectProperty).value)),
          cx.hook('pack', slot, quote(keys)),
        ].join();
    }
    const lost = this.namesReadIn(node).map((name) => `${this.recall(name, slot)},${cx.hook('loseAll', slot)}`);
    return [...lost, cx.hook('unseen', slot)].join();
  }

  /** The variables and their members that an expression reads at once. */
  private namesReadIn(node: t.Node): t.Node[] {
    const variable = this.cx.variableOf(pathOf(node).root);
    if (variable) return variable.kind === 'definition' || variable.kind === 'enum' ? [] : [node];
    const names: t.Node[] = [];
    if (!isDefinition(node) && !node.type.endsWith('Method'))
      forEachChild(node, (child) => names.push(...this.namesReadIn(child)));
    return names;
  }
}

/** Code for a key that can be evaluated a second time with no effect, or else for no key. */
export function keyCode(cx: Context, key: t.Node, isComputed: boolean): string {
  const name = keyOf(key, isComputed);
  if (name !== undefined) return quote(name);
  return key.type === 'Identifier' && cx.variableOf(key)?.kind !== 'global' ? key.name : 'null';
}

/** Whether code may read a variable after the run that declared it. */
export const isLasting = (cx: Context, variable: Variable): boolean =>
  variable.isOutliving === true || variable.isExported || cx.isGlobal(variable);

/** The hooks that let lasting variables be set live, if they can be assigned. */
export function keepHooks(cx: Context, ids: readonly t.Identifier[], isAssignable: boolean): string[] {
  const value = `${cx.prefix}v`;
  return ids.flatMap((id) => {
    const variable = cx.variableOf(id)!;
    if (!isLasting(cx, variable)) return [];
    return cx.hook(
      'keep',
      cx.ref(variable),
      ...(isAssignable ? [`()=>${id.name}`, `${value}=>{${id.name}=${value}}`] : []),
    );
  });
}

/** The hook arguments that name a property, with accessors if it is private. */
export function propertyArgs(cx: Context, key: string, isPrivate: boolean): string {
  const [object, value] = [`${cx.prefix}o`, `${cx.prefix}v`];
  return isPrivate
    ? `${quote(key)},${object}=>${object}.${key},(${object},${value})=>{${object}.${key}=${value}}`
    : quote(key);
}
