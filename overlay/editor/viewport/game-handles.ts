import type { HandleSet } from '../../../src/handles/handle-set.js';
import type { HandleSlider } from '../../../src/handles/slider.js';
import { messageOf } from '../../../src/world/values.js';
import { toFieldValue } from '../../scene/targets/properties.js';
import type { Target } from '../../scene/targets/target.js';
import type { Handles } from '../types.js';
import type { Workspace } from '../workspace.js';
import { carryOut } from './drags.js';

type Draw = (handles: Handles) => void;

/** Runs the game's own handles beside the editor's. */
export class GameHandles implements Handles {
  private draws: readonly Draw[] = [];
  private readonly restored = new WeakSet<HandleSlider>();
  private start: unknown;

  constructor(
    private readonly work: Workspace,
    private readonly set: HandleSet,
  ) {}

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
        this.dismiss(draws[index]!, error);
      }
    }
  }

  use(slider: HandleSlider): boolean {
    const isDragged = this.set.use(slider);
    if (isDragged) this.work.view.invalidate();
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
    if (!this.restored.has(slider)) this.work.keeper.restore?.(title, object, key);
    this.restored.add(slider);
    if (!this.use(slider)) return false;
    if (slider.phase === 'began') this.start = copyOf(object[key]);
    this.drag(slider, this.work.targets.value(title, object), key, value as (start: unknown) => unknown);
    return true;
  }

  private drag(slider: HandleSlider, target: Target, key: string, value: (start: unknown) => unknown): void {
    const { work } = this;
    carryOut(work, this.set, slider, `Set ${slider.label}`, () => {
      const next = toFieldValue(value(copyOf(this.start)));
      const isSound = next !== undefined && [next].flat().every((part) => typeof part !== 'number' || isFinite(part));
      if (isSound) work.edits.set(target, key, next);
    });
  }

  /** A function that throws would do so in every frame, so it is reported once and runs no more. */
  private dismiss(draw: Draw, error: unknown): void {
    this.draws = this.draws.filter((other) => other !== draw);
    const detail = messageOf(error);
    this.work.shell.toast("One of the game's handles threw an error and was removed", { tone: 'error', detail });
    console.error("Scrim: an error in one of the game's handles.", error);
  }
}

function copyOf(value: unknown): unknown {
  const { clone } = (value ?? {}) as { clone?: unknown };
  return typeof clone === 'function' ? clone.call(value) : structuredClone(value);
}
