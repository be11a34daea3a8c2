import { FunctionFlag } from '../script-format.js';
import { SiteSet } from './trace.js';

/** How much work a loop may do with nothing placed, counted in traced calls and turns. */
const LOOP_WORK = 1000;
/** The same for a function that only plain code calls. */
export const CALLBACK_WORK = 200;
/** What a callback's run costs by itself. A frame's functions go plain one layer after another, so each must be quick to. */
export const CALLBACK_RUN_WORK = 4;
/** What a write to a buffer of fractions counts as. A loop that fills one places no objects, and may have millions of turns. */
export const BUFFER_WORK = 100;
/** The most of its budget that one run is charged, so that a single heavy turn does not end a level's loop. */
const MAX_SHARE = 1 / 4;
/** What a loop may do each time it starts, so that a short loop in a busy helper stays traced. */
const WORK_AT_START = 16;
/** How many turns of a loop, or calls of a function from traced code, are ever traced. */
const MAX_RUNS = 30_000;
/** How many runs that place something are traced of a function that only plain code calls, such as a spawner. */
const MAX_CALLBACK_RUNS = 500;

/** A callback that has run this often is taken to run in every frame. */
const FRAME_RUNS = 20;
/** A frame that makes this many objects is building a level, not spawning a few things. */
const LEVEL_OBJECTS = 30;

/** The most work that is in hand at once, and what each object that is made and each callback's run add. */
const CREDIT = { most: 30_000, object: 40, callback: 200 };
/** How many runs of a function or starts of a loop are traced even with no credit. */
const FREE_STARTS = 200;

/** Counts traced work, and bounds all of it by how much has been made. Each unit's own budget bounds only that unit. */
export class Work {
  /** Traced calls and turns so far. */
  done = 0;
  private limit = CREDIT.most;

  earn(by: 'object' | 'callback'): void {
    this.limit = Math.min(Math.max(this.limit, this.done) + CREDIT[by], this.done + CREDIT.most);
  }

  /** Whether a unit may start again. With no credit, only one that is new or that makes things may. */
  allows(unit: Unit): boolean {
    return unit.starts < MAX_RUNS && (this.done < this.limit || unit.starts < FREE_STARTS || unit.isMaker);
  }
}

/** One run of a callback, with all that it calls. */
export class Root {
  /** How many scene objects, instances and JSX elements it has made. */
  made = 0;

  constructor(readonly unit: Unit) {}

  /** Whether it is play, which happens again and sees new values, rather than building. */
  get isRecurring(): boolean {
    const { flags, callbackRuns } = this.unit;
    const isFrame =
      flags & FunctionFlag.tick || (callbackRuns >= FRAME_RUNS && this.unit.productiveRuns * 2 < callbackRuns);
    return isFrame ? this.made < LEVEL_OBJECTS : callbackRuns >= 2 && this.made === 0;
  }
}

/** The budget of one loop or function. */
export class Unit {
  flags = 0;
  /** The name that a call of the function would have. */
  name = '';
  /** How often its gate has been closed. */
  closings = 0;
  /** Runs that traced code led to, or starts of a loop. */
  starts = 0;
  /** Runs that no traced call led to. */
  callbackRuns = 0;
  productiveRuns = 0;
  /** Whether its last run made something. */
  isMaker = false;
  /** Whether some of its runs may have been plain. */
  isSpent = false;
  /** The sites that its runs have put into what they made. */
  readonly placed = new SiteSet();

  /** What is left of each budget is kept in one array for the script, which hot code tests. */
  constructor(
    readonly id: number,
    readonly isLoop: boolean,
    private readonly budgets: Int32Array,
  ) {}

  get hasBudget(): boolean {
    return this.budgets[this.id]! > 0;
  }

  startLoop(work: Work): void {
    if (this.starts === 0) this.budgets[this.id] = LOOP_WORK;
    if (work.allows(this) && this.productiveRuns < MAX_RUNS)
      this.budgets[this.id] = Math.max(this.budgets[this.id]!, WORK_AT_START);
    this.starts++;
  }

  /** Pays for a run. One that placed something fills the budget again, up to a limit. */
  charge(work: number, isProductive: boolean): void {
    const full = this.isLoop ? LOOP_WORK : CALLBACK_WORK;
    const limit = this.isLoop || this.flags & FunctionFlag.component ? MAX_RUNS : MAX_CALLBACK_RUNS;
    if (isProductive && this.productiveRuns++ < limit && !(this.flags & FunctionFlag.tick))
      this.budgets[this.id] = full;
    else this.budgets[this.id]! -= Math.min(work, full * MAX_SHARE);
  }
}
