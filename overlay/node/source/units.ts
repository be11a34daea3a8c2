import { headOf } from './identity.js';
import { layoutOf } from './lists.js';
import { declaredBy } from './render.js';
import { ancestry, childOf, descendants, isWithin, siblingsOf, type SyntaxNode, type Tree } from './tree.js';

const SEEDED = 'it draws random numbers that may be seeded, so what is made after it would change';
const FUNCTION = /Function|Method$/;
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
    !ancestry(node).some((at) => at.start >= unit.start && FUNCTION.test(at.type));
  if (inside.some((node) => /^(Assignment|Update|Yield)Expression$/.test(node.type) && isRunNow(node))) {
    return 'its code also changes a variable';
  }
  if (inside.some(isSeededChance)) return SEEDED;
  if (inside.some((node) => attributeName(node) === 'ref')) return 'it has a ref, through which other code uses it';
  const usesOf = (word: string, isShared: boolean): SyntaxNode[] =>
    nodesNamed([tree, ...(isShared ? othersWith(word) : [])], word).filter((node) => !isWithin(node, unit));

  const indexed = whyListIsIndexed(inside, (name) => usesOf(name, true));
  if (indexed) return indexed;
  for (const { label: name, parent } of namesIn(inside)) {
    const key = keyOf(parent!);
    if (op === 'copy' && IDENTITY_KEY.test(key) && unit.field === 'elements') return `a copy would repeat its ${key}`;
    const isLookedUp = usesOf(name, true).some((use) => use.type === 'String' && keyOf(use.parent!) !== key);
    if (op === 'remove' && isLookedUp) return `other code names "${name}"`;
  }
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

/**
 * Why one run more or less of a function or a loop could change other things, if so: it puts something under a name that
 * is not its own, as `player = mesh` and `next += 4` do. Adding to a list is harmless, unless that is read by index.
 */
export function whyRunMatters(
  tree: Tree,
  scope: SyntaxNode,
  othersWith: (word: string) => readonly Tree[],
): string | undefined {
  const inside = descendants(scope);
  const declared = inside.filter(({ field }) => field === 'id' || field === 'params').flatMap(descendants);
  const locals = new Set(declared.map(({ label }) => label));
  const made = madeIn(scope, inside);
  const own = inside.filter((node) => ancestry(node).find((at) => at === scope || FUNCTION.test(at.type)) === scope);
  const targetOf = (node: SyntaxNode): SyntaxNode | undefined => childOf(node, 'left') ?? childOf(node, 'argument');
  const assignment = own.find((node) => {
    if (node.type !== 'AssignmentExpression' && node.type !== 'UpdateExpression') return false;
    const root = rootOf(targetOf(node)!);
    if (root === targetOf(node) ? locals.has(root.label) : made.has(nameOf(root))) return false;
    // A flag that is raised, or a scratch vector that is filled, ends up the same however often that is done.
    const isPlain =
      /^[xyz]$/.test(lastName(targetOf(node))!.label) ||
      /^(Number|Boolean|String)$/.test(childOf(node, 'right')?.type ?? '');
    return node.label !== '=' || !isPlain;
  });
  const target = assignment && targetOf(assignment)!;
  if (target) return `the code that makes it also sets ${tree.text.slice(target.start, target.end)}`;
  const entry = own.find(
    (node) =>
      node.field === 'callee' &&
      childOf(node, 'property')?.label === 'set' &&
      childOf(node.parent, 'arguments')?.type === 'String' &&
      !made.has(nameOf(rootOf(node))) &&
      node.parent!.children.length > 2,
  );
  if (entry) return `the code that makes it also puts it in ${headOf(childOf(entry, 'object')!)}`;
  return own.some(isSeededChance)
    ? SEEDED
    : whyListIsIndexed(own, (name) => nodesNamed([tree, ...othersWith(name)], name));
}

/** The names of the objects that a function or a loop makes itself. What it is given or looks up is someone else's. */
function madeIn(scope: SyntaxNode, inside: readonly SyntaxNode[]): Set<string> {
  const made = new Set(scope.label.includes('constructor') ? ['this'] : []);
  const isMade = (value: SyntaxNode): boolean => {
    const callee = childOf(value, 'callee');
    if (value.type === 'CallExpression') return !/^(get|find|use|at$)/.test(lastName(callee)!.label);
    if (value.type === 'Identifier' || value.type === 'ThisExpression') return made.has(nameOf(value));
    if (childOf(value, 'object')) return isMade(rootOf(value));
    const isChoice = /^(TS(As|NonNull|Satisfies)|Await|Logical|Conditional)Expression$/.test(value.type);
    return !isChoice || value.children.every((child) => child.field === 'test' || isMade(child));
  };
  for (const node of inside) {
    if (node.type !== 'VariableDeclarator') continue;
    const names = descendants(childOf(node, 'id')!).map(({ label }) => label);
    const loop = node.parent!.field === 'left' ? node.parent!.parent : undefined;
    const assigned = inside.filter((at) => at.field === 'right' && names.includes(childOf(at.parent, 'left')!.label));
    const first = childOf(node, 'init') ?? childOf(loop, 'right');
    if ([...(first ? [first] : []), ...assigned.filter(({ parent }) => parent!.label === '=')].every(isMade))
      for (const name of names) made.add(name);
  }
  return made;
}

function rootOf(member: SyntaxNode): SyntaxNode {
  const inner = childOf(member, 'object') ?? (member.type.startsWith('TS') ? childOf(member, 'expression') : undefined);
  return inner ? rootOf(inner) : member;
}

function nameOf({ type, label }: SyntaxNode): string {
  return type === 'ThisExpression' ? 'this' : label;
}

function isSeededChance(node: SyntaxNode): boolean {
  const name = node.field === 'callee' ? headOf(node) : '';
  return /(^|\.)(p?rng|rnd|rand(om)?|seeded\w*)(\.\w+)?$/i.test(name) && !name.includes('Math');
}

// After `platforms.push(mesh)`, `platforms[3]` may be any object that is made later.
function whyListIsIndexed(
  nodes: readonly SyntaxNode[],
  usesOf: (name: string) => readonly SyntaxNode[],
): string | undefined {
  const pushes = nodes.filter((node) => node.field === 'callee' && childOf(node, 'property')?.label === 'push');
  const isIndexed = (use: SyntaxNode): boolean => {
    const list = use.field === 'property' ? use.parent! : use;
    return list.field === 'object' && childOf(list.parent, 'property')?.type === 'Number';
  };
  const names = pushes.map((push) => lastName(childOf(push, 'object'))!.label);
  const name = names.find((each) => each !== '' && usesOf(each).some(isIndexed));
  return name && `it goes into ${name}, whose items are used by their index`;
}

function nodesNamed(trees: readonly Tree[], name: string): SyntaxNode[] {
  return trees.flatMap(({ root }) => descendants(root).filter(({ label }) => label === name));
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

function lastName(node: SyntaxNode | undefined): SyntaxNode | undefined {
  return childOf(node, 'property') ?? node;
}

function isModule(program: SyntaxNode): boolean {
  return program.children.some(({ type }) => /^(Import|Export)/.test(type));
}
