import { patch } from '../../page/patch.js';
import { keepRealFrames, type FrameSource } from '../../page/real-frames.js';

/** Shared by every copy of this module, since a hot reload may make another. */
const CLOCK = Symbol.for('three-scrim.clock');
/** How much time a single step, or the first frame after a pause, takes. */
const STEP_MS = 1000 / 60;
/** Each reading of a stopped clock adds this, so that a loop that waits for a deadline still ends. */
const CREEP_MS = 0.0005;

/** The parts of a page through which a game learns the time. */
export interface ClockHost extends FrameSource {
  reportError(error: unknown): void;
  readonly performance: { now(): number };
  Date: DateConstructor;
}

/** The page's one clock. The first call patches the page. */
export function pageClockOf(host: ClockHost): PageClock {
  const page = host as ClockHost & { [CLOCK]?: PageClock };
  return (page[CLOCK] ??= new PageClock(host));
}

/**
 * Controls time for a game that has no hook. While stopped it holds the page's animation frames back, and it takes
 * the lost time out of their timestamps, `performance.now()` and `Date`, so that the game never sees a gap.
 * The patches stay until the page reloads: without them the game's time would jump to the real one.
 */
export class PageClock {
  private readonly frames: FrameSource;
  private readonly realNow: () => number;
  private readonly held = new Map<number, FrameRequestCallback>();
  /** The page's time was `pageMs` when the real time was `realMs`. */
  private pageMs: number;
  private realMs: number;
  private speed = 1;
  private latestStamp = 0;
  private isStopped = false;
  private wantsToRun = true;
  private stepsLeft = 0;
  private isReleaseDue = false;

  constructor(private readonly host: ClockHost) {
    this.frames = keepRealFrames(host);
    this.realNow = host.performance.now.bind(host.performance);
    this.pageMs = this.realMs = this.realNow();
    // `Date.now()` is rounded down, so half a millisecond is added to keep the next reading from being an earlier one.
    const epochMs = host.Date.now() + 0.5 - this.realMs;
    patch(host, 'requestAnimationFrame', (request) => (callback) => {
      const id = request((stamp) => (this.isStopped ? this.held.set(id, callback) : callback(this.stampAt(stamp))));
      return id;
    });
    patch(host, 'cancelAnimationFrame', (cancel) => (id) => {
      this.held.delete(id);
      cancel(id);
    });
    patch(host.performance, 'now', () => () => this.now());
    patchDate(host, () => Math.floor(epochMs + this.now()));
    // The game has already asked for its next frame, which therefore still comes with the real time.
    this.frames.requestAnimationFrame((stamp) => (this.latestStamp = Math.max(this.latestStamp, stamp)));
  }

  /** Sets how fast the page's time runs, where 0 stops it. */
  run(speed: number): void {
    this.rebase();
    this.wantsToRun = speed > 0;
    if (!this.wantsToRun) this.isStopped = true;
    else {
      this.speed = speed;
      this.stepsLeft = 0;
      if (this.isStopped) this.scheduleRelease();
    }
  }

  /** Lets one frame through while stopped. */
  step(): void {
    this.stepsLeft++;
    this.scheduleRelease();
  }

  private now(): number {
    return this.isStopped ? (this.pageMs += CREEP_MS) : this.pageTimeAt(this.realNow());
  }

  private pageTimeAt(realMs: number): number {
    return this.pageMs + (realMs - this.realMs) * this.speed;
  }

  private stampAt(realMs: number): number {
    return (this.latestStamp = Math.max(this.latestStamp, this.pageTimeAt(realMs)));
  }

  private rebase(): void {
    const realMs = this.realNow();
    if (!this.isStopped) this.pageMs = this.pageTimeAt(realMs);
    this.realMs = realMs;
  }

  private scheduleRelease(): void {
    if (this.isReleaseDue) return;
    this.isReleaseDue = true;
    this.frames.requestAnimationFrame((stamp) => this.release(stamp));
  }

  private release(realMs: number): void {
    this.isReleaseDue = false;
    if (!this.isStopped || (!this.wantsToRun && this.stepsLeft === 0)) return;
    this.latestStamp = this.pageMs = Math.max(this.pageMs, this.latestStamp) + STEP_MS * this.speed;
    this.realMs = realMs;
    if (this.wantsToRun) this.isStopped = false;
    else this.stepsLeft--;
    this.runHeld(this.pageMs);
    if (this.stepsLeft > 0) this.scheduleRelease();
  }

  private runHeld(stamp: number): void {
    for (const [id, callback] of this.held) {
      this.held.delete(id);
      try {
        callback(stamp);
      } catch (error) {
        this.host.reportError(error);
      }
    }
  }
}

/** Makes both `Date.now()` and `new Date()` read `now`, since games subtract one from the other. */
function patchDate(host: ClockHost, now: () => number): void {
  const RealDate = host.Date;
  patch(RealDate, 'now', () => now);
  host.Date = new Proxy(RealDate, {
    construct: (target, args, newTarget) =>
      Reflect.construct(target, args.length > 0 ? args : [now()], newTarget) as Date,
  });
  // Libraries recognise a date by `value.constructor === Date`.
  Reflect.set(RealDate.prototype, 'constructor', host.Date);
}
