import { whyCallsMatter } from './effects.js';
import { layoutOf } from './lists.js';
import { lastName, Names } from './names.js';
import { declaredBy } from './render.js';
import {
  ancestry,
  childOf,
  descendants,
  isFunction,
  isWithin,
  siblingsOf,
  type SyntaxNode,
  type Tree,
} from './tree.js';

const ROW = /^((Object|Array|Call|New)Expression|JSXElement)$/;
const IDENTITY_KEY = /^(id|uid|uuid|key)$/;
/** What a placing call may lie in, on the way up to its statement. */
const CHAIN =
  /^((Optional)?(Call|Member)Expression|(New|Await|TSAs|TSNonNull|Object)Expression|ObjectProperty|VariableDeclarator|JSXOpeningElement)$/;

/** The statement, table row or JSX element that a node belongs to, or why there is none. */
export function unitOf(node: SyntaxNode): SyntaxNode | string {
  for (const at of ancestry(node)) {
    const { type, field, isListed } = at;
    if (type === 'JSXElement' && field === 'children' && at.parent!.type.startsWith('JSX')) return at;
    if (field === 'elements' && at.parent!.type === 'ArrayExpression' && ROW.test(type)) return at;
    if (type === 'ExpressionStatement' || type === 'VariableDeclaration') {
      if (at.parent!.type === 'ExportNamedDeclaration') return 'it is exported, so other files may use it';
      return isListed && field === 'body' ? at : 'its statement is not in a block of its own';
    }
    if (type === 'AssignmentExpression') return 'it is assigned to a name that other code may use';
    if (type === 'JSXElement') return 'its element is the only one that its place can hold';
    if (!CHAIN.test(type) && field !== 'callee') break;
  }
  return 'no one statement, table row or JSX element makes it';
}

/**
 * Why a unit cannot be copied or removed with certainty, if so. `othersWith` gives the trees of the game's other files
 * that hold a word.
 */
export function whyNotChanged(
  tree: Tree,
  unit: SyntaxNode,
  op: 'copy' | 'remove',
  othersWith: (word: string) => readonly Tree[],
): string | undefined {
  const inside = descendants(unit);
  const isRunNow = (node: SyntaxNode): boolean =>
    !ancestry(node).some((at) => at.start >= unit.start && isFunction(at));
  if (inside.some((node) => /^(Assignment|Update|Yield)Expression$/.test(node.type) && isRunNow(node))) {
    return 'its code also changes a variable';
  }
  if (inside.some((node) => attributeName(node) === 'ref')) return 'it has a ref, through which other code uses it';
  const names = new Names(tree, othersWith);
  const usesOf = (word: string, isShared: boolean): SyntaxNode[] =>
    names.uses(word, isShared).filter((node) => !isWithin(node, unit));

  const effect = whyCallsMatter(names, unit);
  if (effect) return effect;
  for (const { label: name, parent } of namesIn(inside)) {
    const key = keyOf(parent!);
    if (op === 'copy' && IDENTITY_KEY.test(key) && unit.field === 'elements') return `a copy would repeat its ${key}`;
    const isLookedUp = usesOf(name, true).some((use) => use.type === 'String' && keyOf(use.parent!) !== key);
    if (op === 'remove' && isLookedUp) return `other code names "${name}"`;
  }
  const found = inside.find(({ type, label }) => type === 'String' && names.isLookedUp(label));
  if (found) return `other code names "${found.label}"`;
  if (unit.type === 'VariableDeclaration') {
    const name = declaredBy(unit)?.label;
    if (name === undefined) return 'its statement declares several names';
    const isUsed = usesOf(name, unit.parent!.type === 'Program' && !isModule(unit.parent!)).some(isReference);
    return isUsed ? `${name} is used by other code` : undefined;
  }
  if (unit.field !== 'elements') return undefined;
  const rows = siblingsOf(unit);
  const isPlain = (row: SyntaxNode): boolean =>
    row.type !== 'Hole' && layoutOf(tree.text, row).commaEnd > row.outer.end;
  if (!rows.slice(0, -1).every(isPlain)) return 'the commas of its table are set out in an unusual way';
  if (rows.some(({ type }) => /^(Number|String|Boolean)$/.test(type))) return 'it is part of a row, and not a row';
  return whyOrderMatters(unit.parent!, (name) => usesOf(name, true));
}

// Adding or removing a row gives the rows after it other indexes.
function whyOrderMatters(table: SyntaxNode, usesOf: (name: string) => readonly SyntaxNode[]): string | undefined {
  const holder = ancestry(table).find((node) => node !== table && !node.type.startsWith('TS'))!;
  const name = (childOf(holder, 'id') ?? childOf(holder, 'key') ?? lastName(childOf(holder, 'left')))?.label;
  const named = name === undefined || name === '' ? [] : usesOf(name).filter(({ type }) => type === 'Identifier');
  const aliases = named.flatMap((use) => (use.field === 'imported' ? (childOf(use.parent, 'local')?.label ?? []) : []));
  const uses = [...named, ...aliases.filter((alias) => alias !== name).flatMap(usesOf)];
  const isIndexed = [table, ...uses.map((use) => (use.field === 'property' ? use.parent! : use))].some(isReadByIndex);
  return isIndexed ? `the rows of ${name || 'its table'} are used by their index` : undefined;
}

function isReadByIndex(table: SyntaxNode): boolean {
  const user = table.parent!;
  if (childOf(user, 'id')?.type === 'ArrayPattern' || childOf(user, 'left')?.type === 'ArrayPattern') return true;
  if (user.type === 'SpreadElement')
    return user.field === 'arguments' && lastName(childOf(user.parent, 'callee'))?.label !== 'push';
  if (table.field !== 'object') return false;
  const property = childOf(user, 'property')!;
  if (user.label.includes('computed')) {
    const loop = ancestry(user).find(({ type }) => type === 'ForStatement');
    if (!loop || property.type !== 'Identifier') return true;
    const isRow = ({ parent }: SyntaxNode): boolean =>
      lastName(childOf(parent, 'object'))?.label === lastName(table)?.label;
    const bound = childOf(childOf(loop, 'test'), 'right');
    return lastName(bound)?.label !== 'length' || !usesIn(childOf(loop, 'body')!, property.label).every(isRow);
  }
  if (/^(at|entries|keys|slice|splice|shift|pop)$/.test(property.label)) return true;
  const callback = user.field === 'callee' ? childOf(user.parent, 'arguments') : undefined;
  const index = callback?.children.filter(({ field }) => field === 'params')[1];
  if (!index || /^(sort|reduce)$/.test(property.label)) return false;
  // React's keys and the slots of an instanced mesh follow the rows, whatever their order.
  const isHarmless = (use: SyntaxNode): boolean =>
    ancestry(use).some((node) => attributeName(node) === 'key') ||
    /^set(Matrix|Color)At$/.test(lastName(childOf(use.parent, 'callee'))?.label ?? '');
  return !usesIn(childOf(callback, 'body')!, index.label).every(isHarmless);
}

function usesIn(scope: SyntaxNode, name: string): SyntaxNode[] {
  return descendants(scope).filter((node) => node.label === name && isReference(node));
}

function isReference({ type, field, parent }: SyntaxNode): boolean {
  return (
    type.endsWith('Identifier') &&
    (field !== 'property' ||
      parent!.label.includes('computed') ||
      /^(window|globalThis)$/.test(childOf(parent, 'object')?.label ?? ''))
  );
}

// The values by which other code could find what a unit makes.
function namesIn(nodes: readonly SyntaxNode[]): SyntaxNode[] {
  return nodes.filter(({ type, parent }) => {
    const key = keyOf(parent!);
    return (type === 'String' || type === 'Number') && (key === 'name' || IDENTITY_KEY.test(key));
  });
}

function keyOf(property: SyntaxNode): string {
  return attributeName(property) ?? childOf(property, 'key')?.label ?? '';
}

function attributeName(node: SyntaxNode): string | undefined {
  return node.type === 'JSXAttribute' ? childOf(node, 'name')?.label : undefined;
}

function isModule(program: SyntaxNode): boolean {
  return program.children.some(({ type }) => /^(Import|Export)/.test(type));
}
