import { childOf, descendants, type SyntaxNode } from './tree.js';
import { signed } from './values.js';

/** Numbers subtrees, so that two have the same number exactly if they differ in formatting at most. */
export class Identities {
  readonly #byContent = new Map<string, number>();
  readonly #byNode = new Map<SyntaxNode, number>();

  of(node: SyntaxNode): number {
    const known = this.#byNode.get(node);
    if (known !== undefined) return known;
    const content = `${leafKey(node)}\0${node.children.map((child) => child.field + this.of(child)).join()}`;
    const id = this.#byContent.get(content) ?? this.#byContent.size;
    this.#byContent.set(content, id);
    this.#byNode.set(node, id);
    return id;
  }
}

/** A node's type and label, in which `a - 5` and `a + -5` are the same. */
export function leafKey(node: SyntaxNode): string {
  const { type, label } = node;
  if (type === 'Number') return `Number ${signed(node, Number(label))}`;
  if (type === 'BinaryExpression' && label === '-' && childOf(node, 'right')!.type === 'Number') return `${type} +`;
  // A formatter wraps JSX text, and the HTML and CSS in templates.
  return `${type} ${type === 'Text' || type === 'Template' ? label.replace(/\s/g, '') : label}`;
}

/** What an item of a list declares or is the value of, if it has such a name. */
export function nameOf(node: SyntaxNode): string | undefined {
  const { type, label, children } = node;
  if (type === 'ExportDefaultDeclaration') return 'default';
  if (type === 'ExportNamedDeclaration') return children[0] && nameOf(childOf(node, 'declaration') ?? children[0]);
  if (type === 'VariableDeclaration') return nameOf(children[0]!);
  if (type === 'ReturnStatement') return 'return';
  if (type === 'ExpressionStatement') return isNamedByHead(children[0]!) ? headOf(node) : undefined;
  if (type === 'JSXAttribute') return childOf(node, 'name')!.label;
  const name = childOf(node, 'key') ?? childOf(node, 'id');
  if (name?.type !== 'Key' && name?.type !== 'Identifier') return undefined;
  return type.startsWith('Class') && name.type === 'Key' ? `${name.label} ${label}` : name.label;
}

// `this.speed = 5` and `ROWS.forEach(() => {…})` stay the same statement whatever they come to hold.
function isNamedByHead({ type, children }: SyntaxNode): boolean {
  return type === 'AssignmentExpression' || children.some((child) => child.type.endsWith('FunctionExpression'));
}

/** What kind of thing a node is, whatever it is given: `mesh.position.set()`, `<mesh>` or `this.x =`. */
export function headOf(node: SyntaxNode | undefined): string {
  if (!node) return '';
  const head = (field: string): string => headOf(childOf(node, field));
  const { type, label } = node;
  if (type.endsWith('Identifier')) return label;
  if (type.endsWith('MemberExpression')) return `${head('object')}.${head('property')}`;
  if (type.endsWith('CallExpression') || type === 'NewExpression') return `${head('callee')}()`;
  if (type === 'AssignmentExpression') return `${head('left')} ${label}`;
  if (type === 'ExpressionStatement') return `${head('expression')};`;
  if (type === 'JSXElement') return `<${headOf(childOf(childOf(node, 'openingElement'), 'name'))}>`;
  if (type === 'BinaryExpression') return `${type} ${label === '-' ? '+' : label}`;
  return type;
}

/** Whether `next` still has nearly all the names and values of `old`. What it has gained does not count. */
export function isNear(old: SyntaxNode, next: SyntaxNode): boolean {
  if (headOf(old) !== headOf(next)) return false;
  const leavesOf = (node: SyntaxNode): string[] =>
    descendants(node)
      .filter(({ children }) => children.length === 0)
      .map(leafKey);
  const left = new Map<string, number>();
  for (const key of leavesOf(next)) left.set(key, (left.get(key) ?? 0) + 1);
  const leaves = leavesOf(old);
  const lost = leaves.filter((key) => left.set(key, (left.get(key) ?? 0) - 1).get(key)! < 0);
  const isValue = (key: string): boolean => /^(Number|String|Boolean) /.test(key);
  return (
    lost.length < leaves.length && lost.length <= Math.max(1, leaves.filter(isValue).length / 4, leaves.length / 8)
  );
}
