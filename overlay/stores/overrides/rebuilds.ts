import type { Site, Tracer, Value } from '../../../src/source/types.js';
import { factOf, KEY_PART } from '../../../src/world/overrides/facts.js';
import { BUILT, type GameNode } from '../../../src/world/overrides/nodes.js';
import { fitOf, indexMarks } from '../../../src/world/overrides/survey.js';

import { isPoseField } from '../../scene/targets/object-target.js';
import { once, type Bindings } from './bindings.js';
import { DELETED, locatorOf, valueIn, type Entries } from './entries.js';
import type { EntryWriter } from './entry-writer.js';
import { shareOf } from './levels.js';
import { AXES, builtParentOf, isInstance } from './nodes.js';
import { repin } from './pins.js';
import { holdCopies, relocate } from './relocation.js';
import { slotOf } from './slots.js';

/** More than the rounding of a path's places, and of an instance's single precision. */
const TOLERANCE = 0.01;

/** Keeps the entries true while other stores change what the game builds. */
export class Rebuilds {
  /** The levels that the scene shows, and how much of each one's sample is there. */
  #shares: Map<string, number> | undefined;
  #changed = new Set<GameNode>();

  /** `mended` is called after entries may have been written. */
  constructor(
    private readonly entries: Entries,
    private readonly bindings: Bindings,
    private readonly tracer: Tracer | undefined,
    private readonly newWriter: () => EntryWriter,
    private readonly mended: () => void,
  ) {}

  /** Notes which levels the scene shows. Call it when the scene has changed by the game's doing, or entries have. */
  noteLevels(marks = once(() => indexMarks(this.bindings.scene, []))): Map<string, number> {
    const levels = new Set<string | undefined>();
    for (const entry of this.entries.objects.values()) levels.add(locatorOf(entry).level);
    const shares = (this.#shares = new Map<string, number>());
    for (const level of levels) if (level && fitOf(level, marks()) >= 0) shares.set(level, shareOf(level, marks()));
    return shares;
  }

  get knowsLevels(): boolean {
    return this.#shares !== undefined;
  }

  /** Says that the scene may show other levels now. It spares a game that is being played the cost of noting them. */
  forgetLevels(): void {
    this.#shares = undefined;
  }

  /** Says that the game will build a node as it now is, but for what entries set. Gives what takes that back. */
  rebuilt(node: GameNode): () => void {
    const pinned = node[BUILT];
    this.#repin(node);
    this.#plan(node);
    return () => {
      // The source store has the node pinned anew before its edit gets here, so `pinned` may be of after the edit.
      if (pinned) node[BUILT] = pinned;
      this.#repin(node);
      this.#plan(node);
    };
  }

  /** Says that the game's code has changed, which may reach what does not show it: deleted objects, and moved ones. */
  codeChanged(previous?: ReadonlyMap<Site, Value>): void {
    for (const node of this.bindings.all.values())
      if (previous && !this.bindings.isMade(node)) this.#followTraces(node, previous);
    this.#plan(this.bindings.scene);
  }

  /** Mends the entries now, if that is due. */
  flush(): void {
    const changed = this.#changed;
    if (changed.size === 0) return;
    this.#changed = new Set();
    if (this.entries.objects.size === 0) return;
    const writer = this.newWriter();
    for (const node of changed) holdCopies(writer, node);
    relocate(writer, this.#shares ?? this.noteLevels(writer.paths.marks));
    this.noteLevels(writer.paths.marks);
    this.mended();
  }

  #plan(node: GameNode): void {
    if (this.#changed.size === 0) queueMicrotask(() => this.flush());
    this.#changed.add(node);
  }

  #repin(node: GameNode): void {
    const { bindings } = this;
    if (bindings.isMade(node) || node[BUILT]?.[1] === false) return;
    const isOverridden = (field: string): boolean =>
      field.startsWith('$') || isPoseField(field)
        ? valueIn(bindings.entryOf(node), field) !== undefined
        : bindings.settersOf(node, field).length > 0;
    repin(node, isOverridden);
    for (const field of bindings.touched.get(node) ?? []) {
      if (!isOverridden(field)) bindings.originals.delete(slotOf(node, field));
    }
    // The parts of a copy are found where the source has them.
    for (const copy of bindings.copiesOf(node)) {
      if (bindings.isMade(copy)) continue;
      copy[BUILT] = [Array.from({ length: KEY_PART + 1 }, (_, index) => factOf(node, index)), builtParentOf(copy)];
    }
  }

  /** An object that is moved or deleted does not show a change of the code behind it, but its traces do. */
  #followTraces(node: GameNode, previous: ReadonlyMap<Site, Value>): void {
    const { tracer } = this;
    const pinned = node[BUILT];
    const entry = this.bindings.entryOf(node);
    if (!tracer || !pinned || !['position', 'matrix', DELETED].some((field) => valueIn(entry, field))) return;
    const holder = isInstance(node) ? tracer.instanceOf(node.parent!, node.id) : node.position;
    if (!holder) return;
    const facts = [...pinned[0]];
    ['x', 'y', 'z'].forEach((name, axis) => {
      const trace = isInstance(node)
        ? tracer.lastTraceOf(holder, `position.${name}`)
        : tracer.startTraceOf(holder, name);
      // A trace says nothing of a place that untraced code has set since.
      const miss = trace && Math.abs(Number(tracer.evaluate(trace, previous)) - Number(facts[AXES[axis]!]));
      if (miss !== undefined && miss < TOLERANCE) facts[AXES[axis]!] = trace!.value as number;
    });
    node[BUILT] = [facts, pinned[1]];
  }
}
