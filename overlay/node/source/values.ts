import { sumOf } from '../../../src/source/text/numbers.js';
import { finite, flagToken, readToken, type Token, type TokenValue } from '../../../src/source/text/tokens.js';
import type { Splice } from '../../../src/world/format.js';
import { quote } from '../../../src/world/text/splices.js';
import { childOf, type SyntaxNode } from './tree.js';

/** A splice with the node whose text it becomes part of. */
export interface OwnedSplice extends Splice {
  readonly owner: SyntaxNode;
}

// How tightly an expression binds.
const [LOOSE, SUM, PRODUCT, UNARY, TIGHT] = [0, 1, 2, 3, 4];
const BINARY: Readonly<Record<string, number>> = {
  '+': SUM,
  '-': SUM,
  '*': PRODUCT,
  '/': PRODUCT,
  '%': PRODUCT,
  '**': PRODUCT,
};
const LOOSE_TYPES = /^(Conditional|Logical|Assignment|Sequence|Yield|TSAs|TSSatisfies)Expression$/;
const UNARY_TYPES = /^((Unary|Await|Update)Expression|TSTypeAssertion)$/;
const TIGHT_TYPES = /^(Identifier|Number|(Optional)?(Member|Call)Expression|TSNonNullExpression)$/;
const VALUE_FIELDS = new Set(
  'arguments elements init left right argument expression expressions consequent alternate value body initializer test object children'.split(
    ' ',
  ),
);

/** The token that a node is, if it can be given another value. */
export function tokenOf(text: string, node: SyntaxNode): Token | undefined {
  const own = text.slice(node.start, node.end);
  if (!isValue(node)) return undefined;
  return node.type === 'Boolean' && node.start === node.parent!.start && node.parent!.type === 'JSXAttribute'
    ? flagToken(own)
    : readToken(own);
}

/** A token's value with the sign that it has in its sum, which is the same for `a - 5` and `a + -5`. */
export function signed(node: SyntaxNode, value: TokenValue): TokenValue {
  return typeof value === 'number' && isTerm(node) && node.parent!.label === '-' ? 0 - value : value;
}

/** The splices that give a token another value. Throws on a node that is no token, or a value that it cannot hold. */
export function setValue(text: string, node: SyntaxNode, value: TokenValue): OwnedSplice[] {
  const token = tokenOf(text, node);
  if (!token) throw new Error(`${quote(text.slice(node.start, node.end))} is not a number, a colour or a boolean`);
  const spelled = token.spell(value);
  return value === token.value ? [] : replaceToken(text, node, spelled);
}

/** The splices that put a spelled token in a node's place, with the signs and parentheses that the place needs. */
export function replaceToken(text: string, node: SyntaxNode, spelled: string): OwnedSplice[] {
  const { start, end, outer } = node;
  const operator = outer.start === start ? operatorBefore(text, node) : undefined;
  if (operator !== undefined && spelled.startsWith('-') && !hasText(node.parent!)) {
    const flipped = (text[operator] === '-' ? '+' : '-') + text.slice(operator + 1, start);
    return [{ start: operator, end, text: flipped + spelled.slice(1), owner: node }];
  }
  const binding = /^[^'"`]*[*/]/.test(spelled) ? PRODUCT : spelled.startsWith('-') ? UNARY : TIGHT;
  const isMember = node.field === 'object' && /^\d/.test(spelled);
  const isBare = outer.start < start || (binding >= bindingNeeded(node) && !isMember);
  const next = isBare ? spelled : `(${spelled})`;
  checkLead(node, next[0] !== text[start] && /^[-(]/.test(next));
  // `return-5` and `a--5` need a space once the sign changes.
  const space = /^(\w[\w.]|--)$/.test(text.charAt(start - 1) + next.charAt(0)) ? ' ' : '';
  return [{ start, end, text: space + next, owner: node }];
}

/** Whether a number can be added to a node. */
export function takesOffset(node: SyntaxNode): boolean {
  const isNumeric =
    node.type === 'BinaryExpression' || [LOOSE_TYPES, UNARY_TYPES, TIGHT_TYPES].some((types) => types.test(node.type));
  return isNumeric && isValue(node);
}

/**
 * The splices that add a number to an expression. A term that ends it takes the number instead, and goes when that
 * leaves 0, unless `isEdited` says that the term has an edit of its own.
 */
export function addOffset(
  text: string,
  node: SyntaxNode,
  offset: number,
  isEdited: (term: SyntaxNode) => boolean,
): OwnedSplice[] {
  if (!takesOffset(node)) throw new Error(`no number can be added to ${quote(text.slice(node.start, node.end))}`);
  if (finite(offset) === 0) return [];
  const term = childOf(node, 'right');
  const isDecimal = term?.type === 'Number' && !/0[xob]/i.test(text.slice(term.start, term.end));
  if (term && isDecimal && operatorBefore(text, term) !== undefined && !isEdited(term)) {
    const sum = sumOf(Number(signed(term, Number(term.label))), offset);
    return sum === 0 ? dropTerm(text, node) : setValue(text, term, signed(term, sum));
  }
  const isWrapped = node.outer.start === node.start && bindingNeeded(node) > SUM;
  const isLoose = bindingOf(node) < SUM;
  const key = isShorthand(node) ? `${node.label}: ` : '';
  const before = key + (isWrapped ? '(' : '') + (isLoose ? '(' : '');
  const after = `${isLoose ? ')' : ''} ${offset < 0 ? '-' : '+'} ${Math.abs(finite(offset))}${isWrapped ? ')' : ''}`;
  checkLead(node, before !== '');
  return [
    { start: node.start, end: node.start, text: before, owner: node },
    { start: node.end, end: node.end, text: after, owner: node },
  ];
}

// Takes the last term out of a sum, with the parentheses and the key that only the sum needed.
function dropTerm(text: string, sum: SyntaxNode): OwnedSplice[] {
  const left = childOf(sum, 'left')!;
  const cut = (start: number, end: number): OwnedSplice => ({ start, end, text: '', owner: sum });
  const parenthesesOf = ({ start, end, outer }: SyntaxNode): OwnedSplice[] =>
    outer.start === start - 1 && outer.end === end + 1 && !/\w/.test(text.charAt(outer.start - 1))
      ? [cut(start - 1, start), cut(end, end + 1)]
      : [];
  const isHeld = sum.outer.start < sum.start;
  const isFree = bindingOf(left) >= bindingNeeded(sum) && left.type !== 'SequenceExpression' && left.type !== 'Number';
  const key = sum.parent!.type === 'ObjectProperty' ? childOf(sum.parent, 'key') : undefined;
  const isShort = key?.type === 'Key' && text.slice(key.start, left.outer.end) === `${left.label}: ${left.label}`;
  return [
    cut(left.outer.end, sum.end),
    ...(isShort ? [cut(key.start, left.start)] : []),
    ...(isFree && bindingOf(left) > SUM && bindingNeeded(sum) > SUM ? parenthesesOf(sum) : []),
    ...(bindingOf(left) < SUM && (isHeld || (isFree && bindingNeeded(sum) === LOOSE)) ? parenthesesOf(left) : []),
  ];
}

function bindingOf({ type, label }: SyntaxNode): number {
  if (type === 'BinaryExpression') return BINARY[label] ?? LOOSE;
  return LOOSE_TYPES.test(type) ? LOOSE : UNARY_TYPES.test(type) ? UNARY : TIGHT;
}

// How tightly an expression must bind to stand in a node's place with no parentheses.
function bindingNeeded({ parent, field }: SyntaxNode): number {
  const { type, label } = parent!;
  if (field === 'object' || type === 'TSNonNullExpression') return TIGHT;
  if (UNARY_TYPES.test(type)) return UNARY;
  if (type !== 'BinaryExpression') return LOOSE_TYPES.test(type) && type !== 'AssignmentExpression' ? SUM : LOOSE;
  if (label === '**') return field === 'left' ? TIGHT : UNARY;
  return (BINARY[label] ?? LOOSE) + Number(field === 'right') || SUM;
}

function isValue({ parent, field }: SyntaxNode): boolean {
  if (
    !parent ||
    !VALUE_FIELDS.has(field) ||
    /^(TSLiteralType|Directive|UpdateExpression|ArrayPattern|RestElement|SpreadElement)$/.test(parent.type)
  )
    return false;
  if (parent.parent?.type === 'ObjectPattern') return false;
  return field !== 'left' || parent.type === 'BinaryExpression' || parent.type === 'LogicalExpression';
}

function isTerm({ parent, field }: SyntaxNode): boolean {
  return field === 'right' && parent!.type === 'BinaryExpression' && BINARY[parent!.label] === SUM;
}

function isShorthand({ parent, start, field }: SyntaxNode): boolean {
  return parent!.type === 'ObjectProperty' && field === 'value' && parent!.start === start;
}

// The offset of the `+` or `-` before a term, unless a comment lies beside it.
function operatorBefore(text: string, term: SyntaxNode): number | undefined {
  if (!isTerm(term)) return undefined;
  const from = childOf(term.parent, 'left')!.outer.end;
  const space = /^(\s*)[+-]\s*$/.exec(text.slice(from, term.outer.start))?.[1];
  return space === undefined ? undefined : from + space.length;
}

// In a sum with a string, `+` joins text and must stay.
function hasText(node: SyntaxNode): boolean {
  if (node.type === 'BinaryExpression') return node.children.some(hasText);
  return node.type.startsWith('Template') || node.type === 'String';
}

// With no semicolons, a statement that starts with `(` or `-` would join the one before it.
function checkLead(node: SyntaxNode, isRisky: boolean): void {
  for (let at = node.parent; isRisky && at?.start === node.start; at = at.parent) {
    if (at.type === 'ExpressionStatement') throw new Error('a value that starts a statement cannot be changed so');
  }
}
