import type { Box } from './box.js';

/** How typing ends: by Enter, by leaving the field, or by Escape. */
export type Outcome = 'submit' | 'commit' | 'cancel';

/** The one field that is being typed in. The host lays a real text input over it and keeps `text` up to date. */
export class Typing {
  box: Box | undefined = undefined;
  text = '';
  /** The text that it began with. */
  original = '';
  placeholder = '';
  isMultiline = false;
  /** Rises with each start, so that the host knows to select the text. */
  session = 0;
  /** Set for the one frame in which the field's widget takes the result. */
  outcome: Outcome | undefined = undefined;
  private requested: Outcome | undefined = undefined;

  start(box: Box, text: string, isMultiline = false, placeholder = ''): void {
    this.box = box;
    this.text = this.original = text;
    this.isMultiline = isMultiline;
    this.placeholder = placeholder;
    this.outcome = this.requested = undefined;
    this.session++;
  }

  /** Ends the typing in the next frame. */
  finish(outcome: Outcome): void {
    if (this.box) this.requested ??= outcome;
  }

  beginFrame(): void {
    this.outcome = this.requested;
  }

  endFrame(frame: number): void {
    if (!this.box) return;
    if (this.outcome !== undefined || this.box.frame !== frame) this.box = this.outcome = this.requested = undefined;
    else if (!this.box.isShown || this.box.isDisabled) this.finish('commit');
  }
}
