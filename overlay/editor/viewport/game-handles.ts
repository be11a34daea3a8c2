import type { HandleSet } from '../../../src/handles/handle-set.js';
import type { HandleSlider } from '../../../src/handles/slider.js';
import { messageOf } from '../../../src/world/values.js';
import { toFieldValue } from '../../scene/targets/properties.js';
import type { Target } from '../../scene/targets/target.js';
import type { Handles } from '../types.js';
import type { Needs } from '../parts.js';
import { editByDrag } from './drags.js';

export type GameHandleNeeds = Needs<'shell' | 'view' | 'stores' | 'targets' | 'edits'>;

type Draw = (handles: Handles) => void;

/** Runs the game's own handles beside the editor's. */
export class GameHandles implements Handles {
  private draws: readonly Draw[] = [];
  private readonly restored = new WeakSet<HandleSlider>();
  private start: unknown;

  constructor(
    private readonly parts: GameHandleNeeds,
    private readonly set: HandleSet,
  ) {}

  get isEmpty(): boolean {
    return this.draws.length === 0;
  }

  add(draw: Draw): () => void {
    this.draws = [...this.draws, draw];
    return () => void (this.draws = this.draws.filter((other) => other !== draw));
  }

  update(): void {
    const { draws } = this;
    for (let index = 0; index < draws.length; index++) {
      try {
        draws[index]!(this);
      } catch (error) {
        this.remove(draws[index]!, error);
      }
    }
  }

  use(slider: HandleSlider): boolean {
    const isDragged = this.set.use(slider);
    if (isDragged) this.parts.view.invalidate();
    return isDragged;
  }

  edit<Holder extends object, Key extends keyof Holder & string>(
    slider: HandleSlider,
    object: Holder,
    key: Key,
    value: (start: Holder[Key]) => Holder[Key],
    options?: { panel?: string },
  ): boolean {
    const title = options?.panel ?? slider.label;
    if (!this.restored.has(slider)) this.parts.stores.restoreValue(title, object, key, false);
    this.restored.add(slider);
    if (!this.use(slider)) return false;
    if (slider.phase === 'began') this.start = copyOf(object[key]);
    this.drag(slider, this.parts.targets.value(title, object), key, value as (start: unknown) => unknown);
    return true;
  }

  private drag(slider: HandleSlider, target: Target, key: string, value: (start: unknown) => unknown): void {
    const { parts } = this;
    editByDrag(parts, this.set, slider, `Set ${slider.label}`, () => {
      const next = toFieldValue(value(copyOf(this.start)));
      const isUsable = next !== undefined && [next].flat().every((part) => typeof part !== 'number' || isFinite(part));
      if (isUsable) parts.edits.set(target, key, next);
    });
  }

  /** A function that throws would do so in every frame, so it is reported once and runs no more. */
  private remove(draw: Draw, error: unknown): void {
    this.draws = this.draws.filter((other) => other !== draw);
    const detail = messageOf(error);
    this.parts.shell.toast("One of the game's handles threw an error and was removed", { tone: 'error', detail });
    console.error("Scrim: an error in one of the game's handles.", error);
  }
}

function copyOf(value: unknown): unknown {
  const { clone } = (value ?? {}) as { clone?: unknown };
  return typeof clone === 'function' ? clone.call(value) : structuredClone(value);
}
