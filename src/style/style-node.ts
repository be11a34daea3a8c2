import type { Rgba } from '../paint/color.js';
import { StyleSheetLexer } from './lexer.js';
import { catchStyleErrors, StyleException, type Declaration } from './parser.js';
import { PROPERTIES } from './properties.js';
import { matches, matchesName, type Element, type Selector } from './selector.js';
import { Style } from './style.js';
import { ValueReader } from './value-reader.js';
import { substitute, type Variables } from './variables.js';

/** All sheets as one list, with the entry that wins last. */
export interface RuleSet {
  readonly entries: readonly { readonly selector: Selector; readonly declarations: readonly Declaration[] }[];
  /** The ids that some selector names. */
  readonly ids: ReadonlySet<string>;
}

/** Class names made from changing data would otherwise grow the tree without end. */
const MAX_CHILDREN = 512;
/** Shown for a colour variable that is missing or is no colour. */
const MAGENTA = 0xff00ffff;

/**
 * The style of every element that has a given path of tags, classes and states. The cascade runs once for each path,
 * and after that a look-up is a map access.
 */
export class StyleNode implements Element {
  readonly style: Style;
  readonly variables: Variables;
  private readonly children = new Map<string, StyleNode>();
  private readonly variants = new Map<number, StyleNode>();
  private readonly colors = new Map<string, Rgba>();
  /** The states that some selector asks of this element. Others share its node, so they cause no repaint. */
  private readonly watchedStates: number = 0;

  constructor(
    private readonly rules: RuleSet,
    readonly parent: StyleNode | undefined,
    readonly tag: string,
    readonly classes: readonly string[] = [],
    readonly id?: string,
    readonly states = 0,
  ) {
    const declarations: Declaration[] = [];
    for (const { selector, declarations: own } of rules.entries) {
      if (matches(selector, this)) for (const declaration of own) declarations.push(declaration);
      for (const compound of selector.compounds) if (matchesName(compound, this)) this.watchedStates |= compound.states;
    }

    const defined = declarations.filter(({ name }) => name.type === 'variable');
    const inherited: Variables = parent?.variables ?? new Map();
    this.variables =
      defined.length === 0
        ? inherited
        : new Map([...inherited, ...defined.map(({ name, value }) => [name.value, value] as const)]);

    // Mistakes were reported when the sheets were set. Here they only leave the earlier value standing.
    this.style = new Style(parent?.style);
    for (const declaration of declarations)
      catchStyleErrors('', [], () => applyDeclaration(declaration, this.variables, this.style));
    this.style.opacity = Math.min(this.style.opacity, parent?.style.opacity ?? 1);
  }

  /** The node of a child element. `classes` is a list with spaces between. */
  child(tag: string, classes = '', id?: string, states = 0): StyleNode {
    const styledId = id !== undefined && this.rules.ids.has(id) ? id : undefined;
    const key = classes === '' && styledId === undefined ? tag : `${tag}.${classes}#${styledId ?? ''}`;
    let node = this.children.get(key);
    if (!node) {
      if (this.children.size >= MAX_CHILDREN) this.children.clear();
      this.children.set(key, (node = new StyleNode(this.rules, this, tag, classes.split(' '), styledId)));
    }
    return node.inStates(states);
  }

  /** The value of a variable that holds a colour. */
  color(variable: string): Rgba {
    return this.colors.get(variable) ?? this.readColor(variable);
  }

  /** The node of the same element in other states. */
  inStates(given: number): StyleNode {
    const states = given & this.watchedStates;
    if (states === 0) return this;
    let node = this.variants.get(states);
    if (!node)
      this.variants.set(
        states,
        (node = new StyleNode(this.rules, this.parent, this.tag, this.classes, this.id, states)),
      );
    return node;
  }

  private readColor(variable: string): Rgba {
    const name = new StyleSheetLexer(variable).next();
    const value = this.variables.get(variable) ?? [];
    const color = catchStyleErrors('', [], () =>
      new ValueReader(name, substitute({ name, value }, this.variables)).color(),
    );
    this.colors.set(variable, color ?? MAGENTA);
    return color ?? MAGENTA;
  }
}

/** Sets the declaration's fields on the style, or throws a `StyleException` and sets none. */
export function applyDeclaration(declaration: Declaration, variables: Variables, style: Style): void {
  const { name } = declaration;
  if (name.type === 'variable') return;
  const property = PROPERTIES.get(name.value);
  if (!property) throw new StyleException(name, `unknown property "${name.value}"`);
  const reader = new ValueReader(name, substitute(declaration, variables));
  const fields = property(reader, style);
  reader.finish();
  Object.assign(style, fields);
}
