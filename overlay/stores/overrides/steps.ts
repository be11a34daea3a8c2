import { Color, SRGBColorSpace } from 'three';
import { COLOR, factOf, isTyped, KIND, PARTS, rounded } from '../../../src/world/overrides/facts.js';
import type { GameNode } from '../../../src/world/overrides/nodes.js';
import { isNumbers } from '../../../src/world/values.js';
import type { Bindings } from './bindings.js';
import { isStableName } from './names.js';
import { ALL_AXES, builtNameOf, builtParentOf, builtPlaceOf } from './nodes.js';
import type { Siblings } from './siblings.js';
import { slotOf } from './slots.js';
import type { Unsteady } from './unsteady.js';

/** What parts the steps of a path. */
export const STEP = ' > ';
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
  readonly #steps = new Map<GameNode, Steps>();

  constructor(
    private readonly siblings: Siblings,
    private readonly unsteady: Unsteady,
    private readonly originals: Bindings['originals'],
  ) {}

  stepsTo(node: GameNode): Steps {
    if (!this.#steps.has(node)) this.#steps.set(node, this.#write(node));
    return this.#steps.get(node)!;
  }

  /** A step that takes all children of a node's kind and name, wherever they stand. */
  kinStep(node: GameNode, color?: string): string {
    const pattern = this.#patternOf(node, ALL_AXES);
    return spell(color ? withFact(pattern, COLOR, color) : pattern);
  }

  /** The colour that the game gave a node's material, unless there is none or an override has hidden it. */
  builtColorOf(node: GameNode): string | undefined {
    const original = this.originals.get(slotOf(node, 'material.color'));
    if (!original) return (factOf(node, COLOR) as string) || undefined;
    if (!isNumbers(original.value, 3)) return undefined;
    const [red, green, blue] = original.value;
    return new Color().setRGB(red!, green!, blue!, SRGBColorSpace).getHexString();
  }

  #write(node: GameNode): Steps {
    const { unsteady, siblings } = this;
    const parent = builtParentOf(node)!;
    const [moving, chance] = [unsteady.movingAxes(node), unsteady.chanceAxes(node)];
    const open = moving | chance;
    const computed = computedAxesOf(node) & ~open;
    // A computed coordinate may come from chance, the clock or physics. It is left open where the rest is enough.
    const tries = [open | (computed & unsteady.upAxis), open];
    if (computed & ~unsteady.upAxis && !siblings.hasKin(node)) tries.unshift(open | computed);
    let [left, twins] = [open, [] as GameNode[]];
    for (left of new Set(tries)) {
      twins = siblings.alike(parent, node, left);
      if (twins.length <= 1) break;
    }
    const pattern = this.#patternOf(node, left);
    // Where chance chose a lane, being alone in that lane now says nothing about the next run.
    const isLost = chance !== 0 && (twins.length > 1 || (unsteady.isPlacedByChance(node) && siblings.hasKin(node)));
    return { text: twins.length > 1 ? this.#tellApart(node, pattern, twins) : spell(pattern), isLost };
  }

  /** Twins are told apart by what they hold or by their looks, and last by their order, which loading may change. */
  #tellApart(node: GameNode, pattern: Pattern, twins: GameNode[]): string {
    const others = twins.filter((twin) => twin !== node);
    const part = this.#partOnlyIn(node, others);
    if (part) return spell(pattern) + STEP + part;
    let [facts, left] = [pattern, twins];
    const partsOf = (twin: GameNode): number => this.siblings.childrenOf(twin).length;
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
    const parts = this.siblings
      .childrenOf(group)
      .filter((part) => this.#isSteady(part))
      .slice(0, budget.left);
    budget.left -= parts.length;
    const inOthers = (part: GameNode): GameNode[] => others.flatMap((other) => this.siblings.alike(other, part, 0));
    const there = (part: GameNode, ...further: string[]): string => {
      const hasTwin = this.siblings.alike(group, part, 0).length > 1;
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
