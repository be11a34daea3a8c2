/**
 * A piece of text that the browser keeps for this page. A store that is blocked or full costs only the remembering,
 * and is mentioned once.
 */
export class Preference {
  private readonly key: string;
  private hasWarned = false;

  constructor(private readonly name: string) {
    this.key = `three-scrim:${name}:${location.pathname.replace(/index\.html$/, '')}`;
  }

  /** Hands over the stored text, if any. Text that `use` refuses is set aside, so that storing anew loses nothing. */
  read(use: (text: string) => void): void {
    let text: string | null = null;
    try {
      text = localStorage.getItem(this.key);
      if (text !== null) use(text);
    } catch (error) {
      if (text === null) return;
      console.warn(
        `Scrim: the stored ${this.name} cannot be read (${(error as Error).message}). It is kept under "${this.key}:unread".`,
      );
      this.write(text, ':unread');
    }
  }

  write(text: string, suffix = ''): void {
    try {
      localStorage.setItem(this.key + suffix, text);
    } catch (error) {
      if (!this.hasWarned)
        console.warn(`Scrim: the ${this.name} will not survive a reload (${(error as Error).message}).`);
      this.hasWarned = true;
    }
  }
}
