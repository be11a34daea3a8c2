import { pageClockOf, type ClockHost, type PageClock } from './page-clock.js';

/** Pause, step and slow motion. */
export interface Time {
  /**
   * The hook: pass each frame's delta through it, in any unit. It gives 0 while paused and less in slow motion, and
   * the game's loop keeps running. Without it, Scrim pauses by holding the page's animation frames back.
   */
  delta(realDelta: number): number;
  /** Closing the overlay ends a pause. */
  paused: boolean;
  /** 1 is normal. It must be above 0. */
  speed: number;
  /** Advances a paused game by one frame, or pauses a running one. */
  step(): void;
}

/** Applies pause and speed through the game's hook once that has been called, and until then through the page. */
export class GameTime implements Time {
  private isPaused = false;
  private factor = 1;
  private isHooked = false;
  private stepsLeft = 0;
  private isStepping = false;
  private isDisposed = false;
  /** Made on first need, so that the page is not patched unless the user changes time. */
  private clock: PageClock | undefined;

  constructor(private readonly host: ClockHost) {}

  get paused(): boolean {
    return this.isPaused;
  }

  set paused(paused: boolean) {
    this.isPaused = paused;
    this.stepsLeft = 0;
    this.driveClock();
  }

  get speed(): number {
    return this.factor;
  }

  set speed(speed: number) {
    if (!(speed > 0 && speed < Infinity)) {
      throw new RangeError(`time.speed must be a number above 0, not ${speed}. To stop the game, set time.paused.`);
    }
    this.factor = speed;
    this.driveClock();
  }

  /** Whether the game's loop is held, and so draws nothing. */
  get isHolding(): boolean {
    return this.isPaused && !this.isHooked;
  }

  readonly delta = (realDelta: number): number => {
    if (this.isDisposed) return realDelta;
    if (!this.isHooked) {
      this.isHooked = true;
      this.clock?.run(1);
    }
    if (this.stepsLeft > 0 && !this.isStepping) {
      this.stepsLeft--;
      // A step lasts to the end of the game's frame, which may ask once for physics and again for animation.
      this.isStepping = true;
      queueMicrotask(() => (this.isStepping = false));
    }
    return this.isPaused && !this.isStepping ? 0 : realDelta * this.factor;
  };

  step(): void {
    if (!this.isPaused) this.paused = true;
    else if (this.isHooked) this.stepsLeft++;
    else this.clock?.step();
  }

  dispose(): void {
    this.isDisposed = true;
    this.clock?.run(1);
    this.clock = undefined;
  }

  private driveClock(): void {
    if (this.isHooked || this.isDisposed) return;
    const speed = this.isPaused ? 0 : this.factor;
    if (speed !== 1) this.clock ??= pageClockOf(this.host);
    this.clock?.run(speed);
  }
}
