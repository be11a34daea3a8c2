import { EXISTS, messageOf } from '../../src/world/values.js';
import type { UnkeptEdit } from '../saving/stores.js';
import { PARENT } from '../scene/targets/object-target.js';
import type { Target } from '../scene/targets/target.js';
import type { Shell } from '../shell/types.js';

/** Tells the user of edits that are refused or will be lost, without repeating itself. */
export class EditWarnings {
  private readonly toldReasons = new Set<string>();
  private lastRefusal: { gesture: number; target: Target } | undefined;

  constructor(private readonly shell: Pick<Shell, 'toast'>) {}

  /** A drag may be refused in each of its frames, so each gesture is told once for a target. */
  refused(target: Target, error: unknown, gesture: number): void {
    const last = this.lastRefusal;
    this.lastRefusal = { gesture, target };
    if (last?.gesture === gesture && last.target === target) return;
    this.shell.toast(`${target.label} was not changed`, { tone: 'error', detail: messageOf(error) });
  }

  /** The inspector marks the fields that no file keeps. A delete or a reparent has no field there, so it gets a toast. */
  unkept({ field, why }: UnkeptEdit): void {
    if ((field !== EXISTS && field !== PARENT) || this.toldReasons.has(why)) return;
    this.toldReasons.add(why);
    this.shell.toast('This change will not be exported', { tone: 'warning', detail: why });
  }

  overwritten({ label }: Target): void {
    this.shell.toast(`The game is overwriting the transform of ${label}`, {
      tone: 'warning',
      detail: 'Pause the game, or hand it the edit with overlay.onTransform(object, …).',
    });
  }
}
