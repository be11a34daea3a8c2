import { Mark, type Tracer } from '../../../src/source/types.js';
import { factOf, KIND } from '../../../src/world/overrides/facts.js';
import { childrenOf } from '../../../src/world/overrides/survey.js';
import type { GameNode } from '../../../src/world/overrides/nodes.js';
import type { GameView } from '../../scene/game-view.js';
import { asObject, isInstance, nodeAt, placeOf } from './nodes.js';

/** Only so many objects are watched at a time, since a selection may hold thousands. */
const MAX_WATCHED = 64;
/** The children of a larger parent are not counted by kind. */
const MAX_COUNTED = 5000;
const AXIS_NAMES = ['x', 'y', 'z'];

interface Sighting {
  place: number[];
  /** How many of its kind its parent holds. They are counted only for a node that travels. */
  kin?: number | undefined;
}

/**
 * Knows which coordinates of an object will be others at the next load. It watches what is selected, and asks the
 * tracer if there is one. Axes are bits: 1 for x, 2 for y and 4 for z.
 */
export class Unsteady {
  readonly #watched = new Map<GameNode, Sighting>();
  readonly #moving = new WeakMap<GameNode, number>();
  readonly #spawned = new WeakSet<GameNode>();
  #isEditing = false;
  #isEditFresh = false;

  constructor(
    private readonly view: Partial<Pick<GameView, 'up' | 'simulation'>>,
    readonly tracer: Tracer | undefined,
  ) {}

  /** The axis along which things bob and fall. */
  get upAxis(): number {
    const { up } = this.view;
    return up?.x ? 1 : up?.z ? 4 : 2;
  }

  /** Starts to watch a node and those above it. */
  watch(node: GameNode): void {
    for (let at: GameNode | null | undefined = node; at?.parent && !this.#watched.has(at); at = at.parent) {
      if (this.#watched.size >= MAX_WATCHED) return;
      this.#watched.set(at, { place: placeOf(at) });
    }
  }

  /** Compares the watched nodes with their last sighting. True if that taught it something. */
  #look(): boolean {
    let hasLearnt = false;
    for (const [node, last] of this.#watched) {
      if (isInstance(node)) nodeAt(asObject(node.parent!), node.id);
      const place = placeOf(node);
      const known = this.#moving.get(node) ?? 0;
      const differing = place.reduce((bits, part, axis) => (part === last.place[axis] ? bits : bits | (1 << axis)), 0);
      const moving = this.#isEditing ? known : known | differing;
      const kin = moving & ~this.upAxis ? countKin(node) : undefined;
      const hasOtherKin = !this.#isEditing && kin !== undefined && kin !== (last.kin ?? kin);
      hasLearnt ||= moving !== known || (hasOtherKin && !this.#spawned.has(node));
      if (moving !== known) this.#moving.set(node, moving);
      if (hasOtherKin) this.#spawned.add(node);
      Object.assign(last, { place, kin });
    }
    return hasLearnt;
  }

  /** Call before the editor changes the scene, so that this is not taken for the game's doing. */
  editing(): void {
    if (!this.#isEditing) this.#look();
    this.#isEditing = this.#isEditFresh = true;
  }

  /** Call once the editor has changed the scene. */
  edited(): void {
    this.#isEditing = true;
    this.#look();
    this.#isEditing = false;
  }

  /** Forgets that a node was seen to move, since another store moved it. */
  pardon(node: GameNode): void {
    this.#moving.delete(node);
  }

  /** Call a few times a second while the editor is open. True if that taught it something. */
  tick(): boolean {
    const hasLearnt = this.#look();
    // A gesture that is cancelled ends with no word.
    this.#isEditing &&= this.#isEditFresh;
    this.#isEditFresh = false;
    // Room is made for another selection. What was learnt stays.
    if (this.#watched.size > MAX_WATCHED / 2) this.#watched.clear();
    return hasLearnt;
  }

  /** Whether a dynamic body moves a node. */
  isDynamic(node: GameNode): boolean {
    const [holder, instance] = isInstance(node) ? [node.parent!, node.id] : [node];
    return this.view.simulation?.isDynamic({ object: asObject(holder), instance }) ?? false;
  }

  /** The axes along which the game moves a node. What a dynamic body moves is known by its start, and so has none. */
  movingAxes(node: GameNode): number {
    if (this.isDynamic(node)) return 0;
    return (this.#moving.get(node) ?? 0) | (this.#markedAxes(node, Mark.clock) & this.upAxis);
  }

  /** The axes on which a node was placed by chance or by the clock. Only the tracer can tell. */
  chanceAxes(node: GameNode): number {
    const byClock = this.#markedAxes(node, Mark.clock) & ~this.movingAxes(node);
    return this.#markedAxes(node, Mark.random) | byClock;
  }

  /** Whether the place of a node on the ground is another at each load. */
  isPlacedByChance(node: GameNode): boolean {
    return (this.chanceAxes(node) & ~this.upAxis) !== 0;
  }

  /** Whether the tracer has followed all of a node's coordinates to their sources. */
  isTraced(node: GameNode): boolean {
    return this.tracer?.originOf(node) !== undefined && this.#markedAxes(node, Mark.unknown) === 0;
  }

  /** Whether a node travels while others of its kind come and go. */
  isSpawned(node: GameNode): boolean {
    return this.#spawned.has(node);
  }

  #markedAxes(node: GameNode, mark: number): number {
    const { tracer } = this;
    const holder = tracer && (isInstance(node) ? tracer.instanceOf(node.parent!, node.id) : node.position);
    if (!holder) return 0;
    return AXIS_NAMES.reduce((bits, name, axis) => {
      const trace = tracer.lastTraceOf(holder, isInstance(node) ? `position.${name}` : name);
      return (trace?.marks ?? 0) & mark ? bits | (1 << axis) : bits;
    }, 0);
  }
}

function countKin(node: GameNode): number {
  const { parent } = node;
  if (!parent) return 0;
  if (isInstance(node)) return (parent.count as number | undefined) ?? 0;
  if (parent.children.length > MAX_COUNTED) return parent.children.length;
  const kind = factOf(node, KIND);
  return childrenOf(parent, []).filter((other) => factOf(other, KIND) === kind).length;
}
