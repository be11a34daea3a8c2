import { messageOf } from '../../src/world/values.js';

const MOST_REPORTED = 200;

/** Reports errors to the console and the user in place of the game. Each is reported once, though it may repeat. */
export class ErrorReporter {
  private readonly reported = new Set<string>();

  constructor(private readonly show: (message: string, detail: string) => void) {}

  /** Never throws, since it is called from inside the game's own calls. */
  report(where: string, error: unknown): void {
    try {
      const detail = messageOf(error);
      if (this.reported.has(where + detail) || this.reported.size >= MOST_REPORTED) return;
      this.reported.add(where + detail);
      console.error(`Scrim: an error in ${where}.`, error);
      // A panel shows its error in its own window.
      if (!where.startsWith('the panel')) this.show(`An error in ${where}`, detail);
    } catch (failure) {
      console.error(`Scrim: an error in ${where} could not be shown.`, failure);
    }
  }
}
