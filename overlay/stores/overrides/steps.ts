import { Color, SRGBColorSpace } from 'three';
import { COLOR, factOf, isTyped, KIND, NAME, PARTS, rounded, stepOf } from '../../../src/world/overrides/facts.js';
import { BUILT, INSTANCE, type GameNode } from '../../../src/world/overrides/nodes.js';
import { childrenOf, indexSteps, type Index } from '../../../src/world/overrides/survey.js';
import { isNumbers } from '../../../src/world/values.js';
import type { Bindings } from './bindings.js';
import { isStableName } from './names.js';
import { AXES, builtNameOf, builtParentOf, builtPlaceOf, isInstance } from './nodes.js';
import { slotOf } from './slots.js';
import type { Unsteady } from './unsteady.js';

/** What parts the steps of a path. */
export const STEP = ' > ';
const ALL_AXES = 7;
/** After this many searches among the children of one parent, an index of them is cheaper. */
const FEW_SEARCHES = 4;
const FEW_CHILDREN = 16;
/** How far into a group to look for a part that its twins lack. */
const MAX_PARTS_TRIED = 64;

/** The steps from a parent to one of its children. */
export interface Steps {
  readonly text: string;
  /** Whether chance placed the child among others like it, so that no steps can find it again. */
  readonly isLost: boolean;
}

/** A step before it is spelled: `*` where a fact is left open. */
type Pattern = (string | number)[];

/** Works out the steps that tell a child from its siblings. It keeps its answers, so it is for one moment only. */
export class StepWriter {
  readonly #children = new Map<GameNode, GameNode[]>();
  readonly #indexes = new Map<GameNode, Map<string, Index | number>>();
  readonly #names = new Map<GameNode, Map<string, number>>();
  readonly #steps = new Map<GameNode, Steps>();

  constructor(
    private readonly displaced: readonly GameNode[],
    private readonly unsteady: Unsteady,
    private readonly originals: Bindings['originals'],
  ) {}

  /** The children that the game gave a parent, wherever they are now. */
  childrenOf(parent: GameNode): GameNode[] {
    if (!this.#children.has(parent)) this.#children.set(parent, childrenOf(parent, this.displaced));
    return this.#children.get(parent)!;
  }

  stepsTo(node: GameNode): Steps {
    if (!this.#steps.has(node)) this.#steps.set(node, this.#write(node));
    return this.#steps.get(node)!;
  }

  /** A step that takes all children of a node's kind and name, wherever they stand. */
  kinStep(node: GameNode, color?: string): string {
    const pattern = this.#patternOf(node, ALL_AXES);
    return spell(color ? withFact(pattern, COLOR, color) : pattern);
  }

  /** The children of a parent that are of a node's kind and name. */
  kinIn(parent: GameNode, node: GameNode): GameNode[] {
    return this.#matching(parent, node, this.#patternOf(node, ALL_AXES));
  }

  /** Whether a node has a sibling of its kind and name. */
  hasKin(node: GameNode): boolean {
    const parent = builtParentOf(node)!;
    if (isInstance(node)) return ((parent.instanceCount ?? parent.count) as number) > 1;
    const pattern = this.#patternOf(node, ALL_AXES);
    const step = pattern.join(', ');
    const isKin = (other: GameNode): boolean =>
      other !== node && (pattern.length <= NAME || other.name === pattern[NAME]) && stepOf(other, pattern) === step;
    // One is found at once as a rule, which spares listing the children of a large parent.
    const near = parent.children
      .slice(0, FEW_CHILDREN)
      .filter((other) => !other[BUILT]?.[2] && builtParentOf(other) === parent);
    return near.some(isKin) || this.kinIn(parent, node).length > 1;
  }

  /** Whether another object has the same key of version 1 as the last of a line of nodes. */
  hasNamesake(line: readonly GameNode[]): boolean {
    const named = line.filter(builtNameOf);
    return named.some((node, index) => {
      const above = named[index - 1] ?? builtParentOf(line[0]!)!;
      return this.#namesUnder(above).get(builtNameOf(node)) !== 1;
    });
  }

  /** The colour that the game gave a node's material, unless there is none or an override has hidden it. */
  builtColorOf(node: GameNode): string | undefined {
    const original = this.originals.get(slotOf(node, 'material.color'));
    if (!original) return (factOf(node, COLOR) as string) || undefined;
    if (!isNumbers(original.value, 3)) return undefined;
    const [red, green, blue] = original.value;
    return new Color().setRGB(red!, green!, blue!, SRGBColorSpace).getHexString();
  }

  /** How often each name is found under a node, looking through objects that have none. */
  #namesUnder(root: GameNode): Map<string, number> {
    if (this.#names.has(root)) return this.#names.get(root)!;
    const counts = new Map<string, number>();
    const visit = (parent: GameNode): void => {
      for (const node of childrenOf(parent, this.displaced)) {
        const name = builtNameOf(node);
        if (name) counts.set(name, (counts.get(name) ?? 0) + 1);
        else visit(node);
      }
    };
    visit(root);
    this.#names.set(root, counts);
    return counts;
  }

  #write(node: GameNode): Steps {
    const { unsteady } = this;
    const parent = builtParentOf(node)!;
    const [moving, chance] = [unsteady.movingAxes(node), unsteady.chanceAxes(node)];
    const open = moving | chance;
    const computed = computedAxesOf(node) & ~open;
    // A computed coordinate may come from chance, the clock or physics. It is left open where the rest is enough.
    const tries = [open | (computed & unsteady.upAxis), open];
    if (computed & ~unsteady.upAxis && !this.hasKin(node)) tries.unshift(open | computed);
    let [pattern, twins] = [[] as Pattern, [] as GameNode[]];
    for (const left of tries) {
      pattern = this.#patternOf(node, left);
      twins = this.#matching(parent, node, pattern);
      if (twins.length <= 1) break;
    }
    // Where chance chose a lane, being alone in that lane now says nothing about the next run.
    const isLost = chance !== 0 && (twins.length > 1 || (unsteady.isPlacedByChance(node) && this.hasKin(node)));
    return { text: twins.length > 1 ? this.#tellApart(node, pattern, twins) : spell(pattern), isLost };
  }

  /** Twins are told apart by what they hold or by their looks, and last by their order, which loading may change. */
  #tellApart(node: GameNode, pattern: Pattern, twins: GameNode[]): string {
    const others = twins.filter((twin) => twin !== node);
    const part = this.#partOnlyIn(node, others);
    if (part) return spell(pattern) + STEP + part;
    let [facts, left] = [pattern, twins];
    const partsOf = (twin: GameNode): number => this.childrenOf(twin).length;
    for (const [index, read] of [
      [PARTS, partsOf] as const,
      [COLOR, (twin: GameNode) => this.builtColorOf(twin)] as const,
    ]) {
      const fact = read(node);
      const alike = left.filter((twin) => read(twin) === fact);
      const isKnown = left.every((twin) => read(twin) !== undefined);
      if (isKnown && alike.length < left.length) [facts, left] = [withFact(facts, index, fact!), alike];
    }
    const rank = left.filter(({ id }) => id <= node.id).length;
    return spell(facts) + (left.length > 1 ? `${STEP}${rank}/${left.length}` : '');
  }

  /** Steps down to a part that none of the other groups has, and back up. */
  #partOnlyIn(group: GameNode, others: GameNode[], budget = { left: MAX_PARTS_TRIED }): string | undefined {
    const parts = this.childrenOf(group)
      .filter((part) => this.#isSteady(part))
      .slice(0, budget.left);
    budget.left -= parts.length;
    const inOthers = (part: GameNode): GameNode[] =>
      others.flatMap((other) => this.#matching(other, part, this.#patternOf(part, 0)));
    const there = (part: GameNode, ...further: string[]): string => {
      const hasTwin = this.#matching(group, part, this.#patternOf(part, 0)).length > 1;
      return [spell(this.#patternOf(part, 0)), ...further, ...(hasTwin ? ['1'] : []), '..'].join(STEP);
    };
    const own = parts.find((part) => inOthers(part).length === 0);
    if (own) return there(own);
    for (const part of parts) {
      const deeper = this.#partOnlyIn(part, inOthers(part), budget);
      if (deeper) return there(part, deeper);
    }
    return undefined;
  }

  #isSteady(node: GameNode): boolean {
    const { unsteady } = this;
    const isInPlace = node.parent === builtParentOf(node);
    return isInPlace && (computedAxesOf(node) | unsteady.movingAxes(node) | unsteady.chanceAxes(node)) === 0;
  }

  #patternOf(node: GameNode, openAxes: number): Pattern {
    const place = builtPlaceOf(node).map((part, axis) => (openAxes & (1 << axis) ? '*' : rounded(part)));
    const name = builtNameOf(node);
    return [factOf(node, KIND), ...place, ...(isStableName(name) ? [name] : [])];
  }

  /** The children of a parent that fit the pattern of a node. */
  #matching(parent: GameNode, node: GameNode, pattern: Pattern): GameNode[] {
    const step = pattern.join(', ');
    const shape = pattern.map((part) => part === '*' || part === INSTANCE).join();
    if (!this.#indexes.has(parent)) this.#indexes.set(parent, new Map());
    const indexes = this.#indexes.get(parent)!;
    let known = indexes.get(shape) ?? 0;
    known = known === FEW_SEARCHES ? indexSteps(parent, this.displaced, pattern.map(String)) : known;
    indexes.set(shape, typeof known === 'number' ? known + 1 : known);
    if (typeof known !== 'number') return known.get(step) ?? [];
    const nodes = isInstance(node) ? childrenOf(parent, [], Infinity) : this.childrenOf(parent);
    const isNear = (other: GameNode): boolean =>
      AXES.every((axis) => pattern[axis] === '*' || Math.abs(+factOf(other, axis) - +pattern[axis]!) < 1e-3);
    const isNamed = (other: GameNode): boolean => pattern.length <= NAME || factOf(other, NAME) === pattern[NAME];
    return nodes.filter((other) => isNear(other) && isNamed(other) && stepOf(other, pattern) === step);
  }
}

/** The axes on which a node's coordinate does not look typed, as bits. */
export function computedAxesOf(node: GameNode): number {
  return builtPlaceOf(node).reduce((bits, part, axis) => (isTyped(part) ? bits : bits | (1 << axis)), 0);
}

function withFact(pattern: Pattern, index: number, fact: string | number): Pattern {
  return Array.from({ length: Math.max(pattern.length, index + 1) }, (_, at) =>
    at === index ? fact : (pattern[at] ?? '*'),
  );
}

function spell(pattern: Pattern): string {
  return pattern.slice(0, pattern.findLastIndex((part) => part !== '*') + 1).join(', ');
}
