import { parse, type ParserPlugin } from '@babel/parser';
import type { Span } from '../../../src/world/text/splices.js';
import { messageOf } from '../../../src/world/values.js';
import { inlineScripts, isHtml } from './html-scripts.js';

/**
 * A node of Babel's tree, without what a formatter changes: parentheses, quotes, the spelling of numbers and the space
 * between JSX tags. A number with its minus is one `Number`, and a property's name is a `Key`.
 */
export interface SyntaxNode extends Span {
  readonly type: string;
  /** Its name, operator or value. */
  readonly label: string;
  readonly children: SyntaxNode[];
  readonly parent: SyntaxNode | undefined;
  /** The property of the parent that holds it. */
  readonly field: string;
  /** Whether that property is a list. */
  readonly isListed: boolean;
  /** The span with the parentheses around it. */
  readonly outer: Span;
}

/** A file's text with its tree. The root's children are its scripts, of which only an HTML file has several. */
export interface Tree {
  readonly text: string;
  readonly root: SyntaxNode;
}

/** A node as Babel gives it. */
interface RawNode extends Span {
  readonly type: string;
  readonly [key: string]: unknown;
}

const SKIPPED = new Set(['type', 'start', 'end', 'loc', 'range', 'extra', 'shorthand', 'method', 'sourceType']);
const TRANSPARENT = new Set(['ParenthesizedExpression', 'JSXExpressionContainer']);

/** Parses a script or an HTML file. Throws an error that names the file and the line. */
export function parseTree(path: string, text: string): Tree {
  const whole = { start: 0, end: text.length };
  const root = { ...whole, type: 'File', label: '', field: '', isListed: false, parent: undefined, outer: whole };
  const tree: Tree = { text, root: { ...root, children: [] } };
  for (const { start, end } of isHtml(path) ? inlineScripts(text) : [whole]) {
    try {
      const { program } = parse(text.slice(start, end).replace(/^\ufeff#!/, ' //'), {
        sourceType: 'unambiguous',
        startIndex: start,
        startLine: text.slice(0, start).split('\n').length,
        startColumn: 0,
        attachComment: false,
        createParenthesizedExpressions: true,
        allowAwaitOutsideFunction: true,
        allowUndeclaredExports: true,
        plugins: pluginsFor(path),
      });
      add(tree.root, 'scripts', true, program as unknown as RawNode);
    } catch (cause) {
      throw new SyntaxError(`${path} does not parse: ${messageOf(cause)}`, { cause });
    }
  }
  return tree;
}

/** The innermost node with this span, which may take in parentheses around it or leave out a number's minus. */
export function nodeAt({ root, text }: Tree, { start, end }: Span): SyntaxNode | undefined {
  let found: SyntaxNode | undefined;
  for (let node: SyntaxNode | undefined = root; node;) {
    const isBare = node.type === 'Number' && /^-\s*$/.test(text.slice(node.start, start));
    if ((start <= node.start || isBare) && end >= node.end) found = node;
    node = node.children.find(({ outer, type }) => outer.start <= start && end <= outer.end && type !== 'Key');
  }
  return found;
}

/** The child in a field that is not a list. */
export function childOf(node: SyntaxNode | undefined, field: string): SyntaxNode | undefined {
  return node?.children.find((child) => child.field === field);
}

/** The nodes of the list that a node is in, itself included. */
export function siblingsOf(node: SyntaxNode): SyntaxNode[] {
  return node.parent?.children.filter(({ field }) => field === node.field) ?? [node];
}

/** A node and all that it lies in, innermost first. */
export function ancestry(node: SyntaxNode): SyntaxNode[] {
  const nodes = [];
  for (let at: SyntaxNode | undefined = node; at; at = at.parent) nodes.push(at);
  return nodes;
}

/** A node and all that lies in it. */
export function descendants(node: SyntaxNode): SyntaxNode[] {
  const nodes = [node];
  for (const { children } of nodes) for (const child of children) nodes.push(child);
  return nodes;
}

/** Whether `node` is `container` or lies in it. */
export function isWithin(node: SyntaxNode, container: SyntaxNode): boolean {
  return node.start >= container.start && node.end <= container.end && ancestry(node).includes(container);
}

/** Whether a node is a function or a method of any kind. */
export function isFunction({ type }: SyntaxNode): boolean {
  return /Function|Method$/.test(type);
}

function pluginsFor(path: string): ParserPlugin[] {
  const decorators: ParserPlugin[] = ['decorators-legacy', 'decoratorAutoAccessors', 'deprecatedImportAssert'];
  if (/\.[cm]?ts$/i.test(path)) return ['typescript', ...decorators];
  return /\.tsx$/i.test(path) ? ['typescript', 'jsx', ...decorators] : ['jsx', ...decorators];
}

function add(parent: SyntaxNode, field: string, isListed: boolean, given: RawNode, isKey = false): void {
  const wrapped = given.type === 'JSXExpressionContainer' ? (given.expression as RawNode) : given;
  const raw = unwrap(wrapped);
  const isSpace = (raw.type === 'JSXText' || raw.type === 'StringLiteral') && String(raw.value).trim() === '';
  if (raw.type === 'JSXEmptyExpression' || (isListed && raw.type === 'EmptyStatement')) return;
  if (isSpace && field === 'children') return;
  const leaf = isKey ? (['Key', keyName(raw)] as const) : leafOf(raw);
  const node: SyntaxNode = {
    type: leaf?.[0] ?? raw.type,
    label: leaf?.[1] ?? labelOf(raw),
    start: raw.start,
    end: raw.end,
    outer: { start: wrapped.start, end: wrapped.end },
    parent,
    field,
    isListed,
    children: [],
  };
  parent.children.push(node);
  if (leaf) return;
  for (const [name, value] of Object.entries(raw)) {
    if (isNode(value)) add(node, name, false, value, name === 'key' && !raw.computed);
    else if (Array.isArray(value)) {
      for (const item of value) add(node, name, true, isNode(item) ? item : { type: 'Hole', start: 0, end: 0 });
    }
  }
  // An attribute with no value is `true`.
  if (raw.type === 'JSXAttribute' && !raw.value) {
    node.children.unshift({
      ...node,
      type: 'Boolean',
      label: 'true',
      parent: node,
      field: 'value',
      isListed: false,
      children: [],
    });
  }
}

function leafOf(raw: RawNode): readonly [type: string, label: string] | undefined {
  if (raw.type === 'NumericLiteral') return ['Number', String(raw.value)];
  if (raw.type === 'BooleanLiteral') return ['Boolean', String(raw.value)];
  if (raw.type === 'StringLiteral' || raw.type === 'DirectiveLiteral') return ['String', String(raw.value)];
  if (raw.type === 'TemplateElement') return ['Text', (raw.value as { raw: string }).raw];
  if (raw.type === 'JSXText') return ['Text', String(raw.value)];
  if (raw.type === 'TemplateLiteral' && (raw.quasis as RawNode[]).length === 1) {
    return ['Template', leafOf((raw.quasis as RawNode[])[0]!)![1]];
  }
  const argument = raw.type === 'UnaryExpression' && raw.operator === '-' ? unwrap(raw.argument as RawNode) : undefined;
  return argument?.type === 'NumericLiteral' ? ['Number', String(-Number(argument.value))] : undefined;
}

// The name or operator comes first, and then whichever flags are set, such as `computed` and `static`.
function labelOf(raw: RawNode): string {
  let label = '';
  for (const [name, value] of Object.entries(raw)) {
    if (SKIPPED.has(name)) continue;
    if (typeof value === 'string') label = value + label;
    else if (value === true) label += ` ${name}`;
  }
  return label;
}

function keyName(raw: RawNode): string {
  return raw.type === 'PrivateName' ? `#${keyName(raw.id as RawNode)}` : String(raw.name ?? raw.value);
}

function unwrap(raw: RawNode): RawNode {
  return TRANSPARENT.has(raw.type) ? unwrap(raw.expression as RawNode) : raw;
}

function isNode(value: unknown): value is RawNode {
  return typeof value === 'object' && value !== null && 'type' in value && 'start' in value;
}
