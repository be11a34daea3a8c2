import { stampOf } from '../watch.js';
import { changedLiterals } from './literals.js';
import type { SourceFile } from './source-file.js';

/** What was decided about one state of a file on disk. */
interface Verdict {
  readonly stamp: string;
  readonly isHeld: boolean;
}

/** Holds back the reload for a change of literals alone, which a page may be able to make in the running game. */
export class HeldReloads {
  readonly #verdicts = new WeakMap<SourceFile, Verdict>();

  /** `reload` has the server do what it always does when the file at a real path changes. */
  constructor(private readonly reload: (real: string) => void) {}

  /** Whether the latest change of a file is left to the pages. A server may ask several times about one change. */
  holds(file: SourceFile): boolean {
    const [stamp, last] = [stampOf(file.real), this.#verdicts.get(file)];
    if (last?.stamp === stamp) return last.isHeld;
    const text = file.disk()?.text;
    // Saving a file unchanged is a way to ask for a reload.
    const isHeld = text !== undefined && text !== file.lastServed && hasOnlyOtherLiterals(file, text);
    if (isHeld) file.lastServed = text;
    this.#verdicts.set(file, { stamp, isHeld });
    return isHeld;
  }

  /** Hears that a page cannot apply the latest change. The page may say so before the server has noticed that change. */
  release(file: SourceFile): void {
    const wasHeld = this.#verdicts.get(file)?.isHeld;
    this.#verdicts.set(file, { stamp: stampOf(file.real), isHeld: false });
    if (wasHeld) this.reload(file.real);
  }
}

function hasOnlyOtherLiterals(file: SourceFile, text: string): boolean {
  try {
    return (changedLiterals(file.treeOf(file.lastServed), file.treeOf(text), file.path)?.length ?? 0) > 0;
  } catch {
    // The server's own reload shows the syntax error.
    return false;
  }
}
