import type { Locator } from '../../../src/world/overrides/apply-objects.js';
import { BUILT, type GameNode } from '../../../src/world/overrides/nodes.js';
import { fitOf, indexMarks, type Index } from '../../../src/world/overrides/survey.js';
import { once, type Bindings } from './bindings.js';
import { keyOf, locatorOf } from './entries.js';
import { isGlobal, levelOf, shareOf } from './levels.js';
import { isStableName } from './names.js';
import { ALL_AXES, builtNameOf, builtParentOf, isInstance } from './nodes.js';
import { Siblings } from './siblings.js';
import { isSameSlot, slotOf } from './slots.js';
import { computedAxesOf, STEP, StepWriter } from './steps.js';
import type { Unsteady } from './unsteady.js';

const GONE = 'It is no longer in the scene';
const BY_CHANCE = 'It is placed by chance or by the clock among others like it, so nothing would find it again';
const SPAWNED = 'The game spawns and removes things like it as it plays, so nothing would find it again';

/** The way from an entry's object, or from the scene, down to a node. */
interface Lineage {
  /** The key that the path starts with. */
  readonly root: string;
  /** The game's own nodes, outermost first. For the parts of a copy they are those of its source. */
  readonly nodes: readonly GameNode[];
}

/** Works out how the overrides file can find a node again. It keeps its answers, so it is for one moment only. */
export class PathWriter {
  readonly marks: () => Index;
  /** The level that the scene shows, as it is stored. */
  readonly level: () => string | undefined;
  readonly #steps: () => StepWriter;
  readonly #siblings: () => Siblings;

  /** `origins` gives the source's part for each part of a copy that was made on this page. */
  constructor(
    private readonly bindings: Bindings,
    readonly unsteady: Unsteady,
    private readonly origins: WeakMap<GameNode, GameNode>,
  ) {
    this.marks = once(() => indexMarks(bindings.scene, []));
    const displaced = once(() => bindings.displaced(this.marks));
    const level = once(() => {
      // At the next load, what has been deleted or given another parent is where the game puts it.
      const marks = displaced().length > 0 ? indexMarks(bindings.scene, displaced()) : this.marks();
      return [this.#knownLevel(marks) ?? levelOf(marks, unsteady)];
    });
    this.level = () => level()[0];
    this.#siblings = once(() => new Siblings(displaced()));
    this.#steps = once(() => new StepWriter(this.siblings, unsteady, bindings.originals));
  }

  get siblings(): Siblings {
    return this.#siblings();
  }

  get steps(): StepWriter {
    return this.#steps();
  }

  /** Why nothing could find a node again, if so. It costs little unless chance has been seen at work. */
  whyLost(node: GameNode): string | undefined {
    const lineage = this.#lineageOf(node);
    if (!lineage) return GONE;
    for (const each of lineage.nodes) {
      if (this.unsteady.isSpawned(each)) return SPAWNED;
      if (this.unsteady.chanceAxes(each) && this.steps.stepsTo(each).isLost) return BY_CHANCE;
    }
    return undefined;
  }

  /** Whether finding a node depends on a place that was computed, and that nothing shows to be the same in each run. */
  isUnsure(node: GameNode): boolean {
    const { unsteady } = this;
    return (this.#lineageOf(node)?.nodes ?? []).some((each) => {
      const isDoubtful = computedAxesOf(each) & ~unsteady.upAxis & ~unsteady.movingAxes(each);
      return isDoubtful !== 0 && !unsteady.isTraced(each) && this.siblings.hasKin(each);
    });
  }

  /** Throws, with the reason, if there is no path. */
  pathTo(node: GameNode): string {
    const why = this.whyLost(node);
    if (why) throw new Error(why);
    const { root, nodes } = this.#lineageOf(node)!;
    return nodes.reduce((path, each) => path + STEP + this.steps.stepsTo(each).text, root);
  }

  /** Throws, with the reason, if nothing can find the node. */
  locatorOf(node: GameNode): Locator {
    const path = this.pathTo(node);
    const name = this.#nameOf(node);
    const level = isGlobal(node) && path.startsWith('/') ? undefined : this.level();
    return { path, ...(name && { name }), ...(level && { level }) };
  }

  /** A locator for any of the objects like a node, if there are several and all share what a field leads to. */
  sharedLocatorOf(node: GameNode, field: string): Locator | undefined {
    const { root, nodes = [] } = this.#lineageOf(node) ?? {};
    if (root !== '/' || nodes.at(-1) !== node) return undefined;
    const { steps } = this;
    const slot = slotOf(node, field);
    const shares = (other: GameNode): boolean => isSameSlot(slotOf(other, field), slot);
    let kin = nodes.reduce(
      (parents, each) => parents.flatMap((parent) => this.siblings.alike(parent, each, ALL_AXES)),
      [this.bindings.scene],
    );
    const color = kin.every(shares) ? undefined : steps.builtColorOf(node);
    if (color) kin = kin.filter((other) => (steps.builtColorOf(other) ?? color) === color);
    if (kin.length < 2 || !kin.every(shares)) return undefined;
    const path = [root, ...nodes.map((each) => steps.kinStep(each, each === node ? color : undefined)), 1].join(STEP);
    const level = this.level();
    return { path, ...(level && { level }) };
  }

  /** A node's key of version 1, if it has a name and all names above it are to be trusted. */
  #nameOf(node: GameNode): string | undefined {
    const { root, nodes } = this.#lineageOf(node)!;
    if (root !== '/' || isInstance(node) || !isStableName(builtNameOf(node))) return undefined;
    const names = nodes.map(builtNameOf).filter(Boolean);
    return names.every(isStableName) && !this.siblings.hasNamesake(nodes) ? names.join('/') : undefined;
  }

  #lineageOf(node: GameNode): Lineage | undefined {
    const { bindings } = this;
    const nodes: GameNode[] = [];
    for (let at: GameNode | undefined = node; at; at = builtParentOf(at)) {
      if (at === bindings.scene) return { root: '/', nodes: nodes.reverse() };
      if (bindings.isMade(at)) {
        const entry = bindings.entryOf(at);
        return entry?.exists ? { root: keyOf(entry), nodes: nodes.reverse() } : undefined;
      }
      // The editor added it, and no entry makes it.
      if (at[BUILT]?.[1] === false) return undefined;
      nodes.push(this.origins.get(at) ?? at);
    }
    return undefined;
  }

  /** A level that the file has already, if all of its sample is here and little else. */
  #knownLevel(marks: Index): string | undefined {
    const levels = new Set([...this.bindings.all.keys()].map((entry) => locatorOf(entry).level));
    return [...levels].find(
      (level) =>
        level && shareOf(level, marks) === 1 && fitOf(level, marks) > 0 && marks.size <= parseInt(level) * 1.25,
    );
  }
}
