/** The states that a selector can ask for, as bits. */
export const STATES = { hover: 1, active: 2, focus: 4, checked: 8, disabled: 16, 'focus-visible': 32 } as const;

/** The element above all windows, which `:root` selects. */
export const ROOT_TAG = ':root';

/** What a selector is matched against. */
export interface Element {
  readonly parent: Element | undefined;
  readonly tag: string;
  readonly classes: readonly string[];
  readonly id?: string | undefined;
  readonly states: number;
}

/** The conditions on one element, such as `button.primary:hover`. */
export interface Compound {
  tag: string | undefined;
  id: string | undefined;
  readonly classes: string[];
  states: number;
  /** The compound before it must match the parent itself, and not just any ancestor. */
  isChild: boolean;
}

/** Compounds from the outermost ancestor to the element. */
export interface Selector {
  readonly compounds: readonly Compound[];
  /** Ids, then classes and states, then tags, packed so that larger wins. */
  readonly specificity: number;
}

/** Whether the element meets all of the compound but its states. */
export function matchesName({ tag, id, classes }: Compound, element: Element): boolean {
  return (
    (tag === undefined ? element.tag !== ROOT_TAG : tag === element.tag) &&
    (id === undefined || id === element.id) &&
    classes.every((name) => element.classes.includes(name))
  );
}

/** Whether the selector applies to the element. */
export function matches({ compounds }: Selector, element: Element): boolean {
  // All the elements that the compound at hand may stand for, so that no selector makes this backtrack.
  let candidates = [element];
  for (let index = compounds.length - 1; index >= 0; index--) {
    const compound = compounds[index]!;
    const found = candidates.filter((each) => (compound.states & ~each.states) === 0 && matchesName(compound, each));
    if (found.length === 0) return false;
    candidates = compound.isChild ? found.flatMap(({ parent }) => parent ?? []) : ancestors(found[0]!);
  }
  return true;
}

function ancestors(element: Element): Element[] {
  const list: Element[] = [];
  for (let above = element.parent; above; above = above.parent) list.push(above);
  return list;
}
