// Spells the statements and JSX props that set axes which the code left at their defaults.
import { POSE_KEYS, POSE_PARTS } from '../../../src/source/pose-keys.js';
import { spellAngle } from '../../../src/source/text/angles.js';
import { spellNumber } from '../../../src/source/text/numbers.js';
import { finite } from '../../../src/source/text/tokens.js';
import { ancestry, childOf, type SyntaxNode } from './tree.js';

/** A value for one axis of what a statement names, or of a JSX element. That statement or element is the anchor. */
export interface Assignment {
  readonly node: SyntaxNode;
  readonly axis: string;
  readonly value: number;
}

/** One statement or prop. It sets one axis, or all three of a part. An even scale has one value for them. */
export interface Setter {
  readonly node: SyntaxNode;
  readonly axes: readonly string[];
  readonly values: readonly number[];
}

/** The anchor that a node is, or is the whole of. */
export function anchorAt(node: SyntaxNode): SyntaxNode | undefined {
  if (node.type === 'JSXOpeningElement') return anchorAt(node.parent!);
  if (node.type === 'JSXElement') return /^[a-z]\w*$/.test(childOf(tagOf(node), 'name')!.label) ? node : undefined;
  const statement = ancestry(node).find(({ field, isListed }) => field === 'body' && isListed);
  return statement?.start === node.start && namingOf(statement) ? statement : undefined;
}

/** The name that a statement gives, and the value that it gives it to. */
export function namingOf(statement: SyntaxNode): { name: SyntaxNode; value: SyntaxNode } | undefined {
  const [inner, other] = (childOf(statement, 'declaration') ?? statement).children;
  const isAssignment = inner?.type === 'AssignmentExpression' && inner.label === '=';
  if (other || !(isAssignment || inner?.type === 'VariableDeclarator')) return undefined;
  const [name, value] = [
    childOf(inner, isAssignment ? 'left' : 'id')!,
    childOf(inner, isAssignment ? 'right' : 'init'),
  ];
  return value && isPath(name) ? { name, value } : undefined;
}

/** The statements or props that some assignments come to. */
export function settersOf(assignments: readonly Assignment[]): Setter[] {
  return [...new Set(assignments.map(({ node }) => node))].flatMap((node) =>
    POSE_PARTS.flatMap((part): Setter[] => {
      const own = POSE_KEYS.filter((key) => key.startsWith(part)).flatMap(
        (key) => assignments.find((each) => each.node === node && each.axis === key) ?? [],
      );
      if (own.length < 3) return own.map(({ axis, value }) => ({ node, axes: [axis], values: [value] }));
      const values = own.map(({ value }) => value);
      const isEven = part === 'scale' && new Set(values).size === 1;
      return [{ node, axes: own.map(({ axis }) => axis), values: isEven ? values.slice(0, 1) : values }];
    }),
  );
}

/** A setter's code. Only the name is taken from the text. */
export function spellSetter(text: string, { node, axes, values }: Setter): string {
  const [part] = axes[0]!.split('.');
  const numbers = values.map((value) => spell(finite(value), part === 'rotation')).join(', ');
  if (node.type === 'JSXElement')
    return `${axes.length === 1 ? axes[0]!.replace('.', '-') : part}={${values.length === 1 ? numbers : `[${numbers}]`}}`;
  const { name } = namingOf(node)!;
  const target = name.type === 'Identifier' ? name.label : text.slice(name.start, name.end);
  const call = `${part}.${values.length === 1 ? 'setScalar' : 'set'}(${numbers})`;
  return `${target}.${axes.length === 1 ? `${axes[0]} = ${numbers}` : call}${text[node.end - 1] === ';' ? ';' : ''}`;
}

/** The item that a setter goes beside. An element with no props has no list, and it goes after the tag's name. */
export function placeOfSetter({ node }: Setter): { beside: SyntaxNode; isListed: boolean; isBefore?: boolean } {
  if (node.type !== 'JSXElement') return { beside: node, isListed: true };
  const { children } = tagOf(node);
  const props = children.filter(({ field }) => field === 'attributes');
  // What a caller passes on should still win.
  const spread = props.find(({ type }) => type === 'JSXSpreadAttribute');
  const beside = spread ?? props.at(-1);
  if (beside) return { beside, isListed: true, isBefore: spread !== undefined };
  return { beside: children.toSorted((a, b) => a.end - b.end).at(-1)!, isListed: false };
}

/** The props of an element that set any of some axes of one part. */
export function propsSetting(element: SyntaxNode, axes: readonly string[]): SyntaxNode[] {
  const names = [axes[0]!.split('.')[0], ...axes.map((axis) => axis.replace('.', '-'))];
  return tagOf(element).children.filter((prop) => names.includes(childOf(prop, 'name')?.label));
}

/** The numbers in a statement or a prop that a setter was spelled as. */
export function numbersIn(setter: SyntaxNode): SyntaxNode[] {
  const inner = childOf(setter, setter.type === 'JSXAttribute' ? 'value' : 'expression');
  if (!inner || !/^(Assignment|Call|Array)Expression$/.test(inner.type)) return inner ? [inner] : [];
  return inner.children.filter(({ field }) => /^(right|arguments|elements)$/.test(field));
}

function spell(value: number, isAngle: boolean): string {
  const size = Math.abs(value);
  const angles = isAngle ? ['Math.PI / 2', 'Math.PI / 180'].map((like) => spellAngle(size, like)) : [];
  return (value < 0 ? '-' : '') + (angles.find((text) => text.includes('PI')) ?? spellNumber(size, '0'));
}

function tagOf(element: SyntaxNode): SyntaxNode {
  return childOf(element, 'openingElement')!;
}

// Reading a name and plain keys once more changes nothing, as reading `walls[count++]` would.
function isPath(node: SyntaxNode): boolean {
  if (node.type !== 'MemberExpression') return node.type === 'Identifier' || node.type === 'ThisExpression';
  const isPlain = !node.label.includes('computed') || /^(String|Number)$/.test(childOf(node, 'property')!.type);
  return isPlain && isPath(childOf(node, 'object')!);
}
