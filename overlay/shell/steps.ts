/** Runs long work as steps, each in a task of its own, so that the page's frames can come between them. */
export class Steps {
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly run: (step: () => void) => void) {}

  get isUnderWay(): boolean {
    return this.timer !== undefined;
  }

  start([step, ...rest]: readonly (() => void)[]): void {
    this.stop();
    if (!step) return;
    this.timer = setTimeout(() => {
      this.start(rest);
      this.run(step);
    });
  }

  /** Drops the steps that are left. */
  stop(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }
}
