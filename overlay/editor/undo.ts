import type { Shell } from '../shell/types.js';
import type { Edits } from './edits.js';
import type { Ownership } from './ownership.js';
import type { Selection } from './selection.js';

/** Makes, undoes and redoes whole steps for commands. Typing ends before each, and the game's hooks hear of it at once. */
export class Undo {
  /** With `selects`, things that come back from a delete are selected again. */
  constructor(
    private readonly shell: Pick<Shell, 'commitTyping'>,
    private readonly edits: Edits,
    private readonly selection: Selection,
    private readonly ownership: Ownership,
    private readonly selects: boolean,
  ) {}

  /** Makes one undo step of all that `edit` sets. */
  step(label: string, edit: () => void): void {
    this.shell.commitTyping();
    this.edits.run(label, edit);
    this.ownership.flush(false);
  }

  /** Undoes or redoes some steps. During a drag, it cancels the drag and no more. */
  travel(steps: number): void {
    const { edits, selection } = this;
    this.shell.commitTyping();
    if (edits.owner) edits.cancel();
    else {
      const changed = edits.goTo(edits.history.position + steps).filter((target) => target.placement && target.exists);
      const remaining = selection.targets.filter((target) => target.exists);
      selection.set(remaining.length > 0 || !this.selects ? remaining : changed);
    }
    this.ownership.flush(false);
  }
}
