import { ancestry, childOf, descendants, isFunction, isWithin, type SyntaxNode, type Tree } from './tree.js';

/** Methods that three and the language have too, so that a name alone does not show that a call is of the game's own. */
const COMMON_METHOD =
  /^(add|remove|attach|[gs]et|has|push|pop|clear|copy|clone|load|update|reset|start|play|lookAt|setPosition|random)$/;
const CALLABLE = /^((Class|Function)(Declaration|Expression)|ArrowFunctionExpression|(Class(Private)?|Object)Method)$/;

const indexes = new WeakMap<SyntaxNode, Map<string, SyntaxNode[]>>();

/** Finds where a name is used and defined, in one file and in the rest of the game. It goes by the text alone. */
export class Names {
  readonly #texts = new Map<SyntaxNode, string>();
  readonly #definitions = new Map<string, SyntaxNode[]>();
  readonly #indexed = new Map<string, boolean>();

  /** `othersWith` gives the trees of the game's other files that hold a word. */
  constructor(
    private readonly tree: Tree,
    private readonly othersWith: (word: string) => readonly Tree[],
  ) {
    this.#texts.set(tree.root, tree.text);
  }

  /** The nodes with a name or a value. */
  uses(word: string, isEverywhere = true): SyntaxNode[] {
    if (word === '') return [];
    return [this.tree, ...(isEverywhere ? this.othersWith(word) : [])].flatMap(({ root, text }) => {
      this.#texts.set(root, text);
      return indexOf(root).get(word) ?? [];
    });
  }

  /** All that a variable or a member of this name is defined as or assigned. */
  valuesOf(name: string): SyntaxNode[] {
    return this.#defining(name).map((node) => valueOf(node)!);
  }

  /** Whether any list of this name is read at a fixed place. With `owner`, only a member of something of that name counts. */
  isIndexed(name: string, owner?: string): boolean {
    const isRead = (use: SyntaxNode): boolean => {
      const list = use.field === 'property' ? use.parent! : use;
      return isReadAtPlace(list) && (owner === undefined || lastName(childOf(list, 'object'))?.label === owner);
    };
    const key = `${owner}.${name}`;
    if (!this.#indexed.has(key)) this.#indexed.set(key, this.uses(name).some(isRead));
    return this.#indexed.get(key)!;
  }

  /** Whether the game looks through its scene for an object of this name. */
  isLookedUp(name: string): boolean {
    return this.uses(name).some(({ type, field, parent }) => {
      const callee = type === 'String' && field === 'arguments' ? childOf(parent, 'callee') : undefined;
      const isLookup = lastName(callee)?.label === 'getObjectByName';
      return isLookup && /scene|world|level|root/i.test(lastName(childOf(callee, 'object'))?.label ?? '');
    });
  }

  textOf(node: SyntaxNode): string {
    return this.#texts.get(ancestry(node).at(-1)!)!.slice(node.start, node.end);
  }

  /** The game's functions that a call may run. For a class they are its constructor and its fields. */
  functionsOf(callee: SyntaxNode, seen = new Set<SyntaxNode>()): SyntaxNode[] {
    if (seen.has(callee)) return [];
    seen.add(callee);
    return this.#definitionsOf(callee)
      .filter(({ type }) => CALLABLE.test(type))
      .flatMap((definition) => {
        if (isFunction(definition)) return definition;
        const members = childOf(definition, 'body')!.children;
        const fields = members.filter(({ type, label }) => type.endsWith('Property') && !label.includes('static'));
        const constructor = members.find(({ label }) => label.includes('constructor'));
        const base = childOf(definition, 'superClass');
        return [...fields, ...(constructor ? [constructor] : base ? this.functionsOf(base, seen) : [])];
      });
  }

  #definitionsOf(callee: SyntaxNode): SyntaxNode[] {
    if (callee.type === 'Identifier') return this.#variable(callee);
    if (callee.type === 'Super') {
      const base = childOf(ownerOf(callee), 'superClass');
      return base ? this.#definitionsOf(base) : [];
    }
    const receiver = childOf(callee, 'object');
    if (!receiver) return [callee];
    const property = childOf(callee, 'property')!;
    const name = property.type === 'PrivateName' ? `#${childOf(property, 'id')!.label}` : property.label;
    const all = this.valuesOf(name);
    const own = receiver.type === 'ThisExpression' ? all.filter((it) => ownerOf(it) === ownerOf(callee)) : [];
    if (own.length > 0) return own;
    if (!COMMON_METHOD.test(name) || all.length === 0) return all;
    const owners = new Set(
      this.valuesOf(lastName(receiver)!.label).flatMap((value) =>
        value.type === 'NewExpression' ? this.#definitionsOf(childOf(value, 'callee')!) : value,
      ),
    );
    return all.filter((it) => owners.has(ownerOf(it)!));
  }

  /** What a variable is given in the scopes around a use of it, or else at the top of any file. */
  #variable(use: SyntaxNode): SyntaxNode[] {
    const definitions = (name: string): SyntaxNode[] => this.#defining(name).filter(({ field }) => field !== 'key');
    const near = definitions(use.label).filter((node) => isWithin(use, scopeOf(node)));
    if (near.length > 0) return near.map((node) => valueOf(node)!);
    const specifier = indexOf(ancestry(use).at(-1)!)
      .get(use.label)!
      .find(({ parent }) => parent!.type === 'ImportSpecifier')?.parent;
    const name = childOf(specifier, 'imported')?.label ?? use.label;
    return definitions(name).flatMap((node) => (scopeOf(node).type === 'Program' ? valueOf(node)! : []));
  }

  #defining(name: string): SyntaxNode[] {
    if (!this.#definitions.has(name)) this.#definitions.set(name, this.uses(name).filter(valueOf));
    return this.#definitions.get(name)!;
  }
}

/** The last name of a path, such as the `c` of `a.b.c`. */
export function lastName(node: SyntaxNode | undefined): SyntaxNode | undefined {
  return childOf(node, 'property') ?? node;
}

/** As in `list[2]`, `list[list.length - 1]`, `list.at(-1)` and `[first] = list`. */
function isReadAtPlace({ field, parent }: SyntaxNode): boolean {
  if (field === 'init') return childOf(parent, 'id')?.type === 'ArrayPattern';
  const key = field === 'object' ? childOf(parent, 'property') : undefined;
  if (key?.type === 'BinaryExpression') return lastName(childOf(key, 'left'))?.label === 'length';
  return key?.type === 'Number' || (key?.label === 'at' && parent!.field === 'callee');
}

function indexOf(root: SyntaxNode): Map<string, SyntaxNode[]> {
  let index = indexes.get(root);
  if (index) return index;
  indexes.set(root, (index = new Map<string, SyntaxNode[]>()));
  for (const node of descendants(root)) if (!index.get(node.label)?.push(node)) index.set(node.label, [node]);
  return index;
}

/** What a name is defined as at this place, if it is defined here. */
function valueOf(name: SyntaxNode): SyntaxNode | undefined {
  const { field, parent } = name.field === 'property' ? name.parent! : name;
  if (field === 'left') return parent!.type === 'AssignmentExpression' ? childOf(parent, 'right') : undefined;
  if (field !== 'id' && field !== 'key') return undefined;
  return CALLABLE.test(parent!.type) ? parent : (childOf(parent, 'init') ?? childOf(parent, 'value'));
}

function scopeOf(name: SyntaxNode): SyntaxNode {
  return ancestry(name.parent!.parent!).find((node) => isFunction(node) || node.type === 'Program')!;
}

/** The class or the object literal that a member or a piece of code is in. */
function ownerOf(node: SyntaxNode): SyntaxNode | undefined {
  return ancestry(node.parent!).find(({ type }) => /^(Class(Declaration|Expression)|ObjectExpression)$/.test(type));
}
