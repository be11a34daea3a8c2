/** A canvas that nothing is known to have moved is still measured once in so many frames. */
const QUIET_FRAMES = 15;
/** One that has moved is measured in each of so many frames, since it may be animated. */
const BUSY_FRAMES = 30;

/** Says in which frames to measure a canvas. Asking the page in each would cost more than all of an idle GUI. */
export class LayoutWatch {
  private readonly observer = new MutationObserver(() => this.wake());
  private abort: AbortController | undefined;
  private framesUntilDue = 0;
  private busyFrames = 0;

  /** Listens for what moves or resizes a canvas: the window, scrolling, and an attribute of it or of an ancestor. */
  start(canvas: Element): void {
    this.stop();
    const { signal } = (this.abort = new AbortController());
    for (const name of ['resize', 'scroll', 'fullscreenchange'])
      window.addEventListener(name, () => this.wake(), { signal, capture: true, passive: true });
    for (let at: Element | null = canvas; at; at = at.parentElement) this.observer.observe(at, { attributes: true });
  }

  stop(): void {
    this.abort?.abort();
    this.observer.disconnect();
  }

  /** Notes that the canvas has moved, or may have. */
  wake(): void {
    this.busyFrames = BUSY_FRAMES;
  }

  /** Call once in each frame. Gives how many frames a measurement now stands for, or 0 if none is due. */
  due(): number {
    if (this.busyFrames > 0) {
      this.busyFrames--;
      return 1;
    }
    if (--this.framesUntilDue > 0) return 0;
    return (this.framesUntilDue = QUIET_FRAMES);
  }
}
