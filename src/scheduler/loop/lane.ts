import { dueBy } from '../time/clock.js';
import type { Deferred, Loop, LoopEntry } from './loop.js';
import type { ScopeClock } from '../time/scope-clock.js';
import { NOT_FILED, Timeline, type Filed } from '../time/timeline.js';

export interface LaneTask extends Filed<LaneTask>, Deferred {
  /** Runs the task in a tick. Afterwards it has ended, or has a later deadline. */
  fire(lane: Lane, loop: Loop): void;
  hasMissedATick(ticks: number): boolean;
}

/** How unevenly a host that keeps its beat may still tick: half a frame, in the driver's time. */
const MOST_JITTER = 8;

/** `'reopened'` is open again during a tick, which the lane sits out. */
type Gate = 'open' | 'shut' | 'reopened';

/** One scope's tasks that can fire, by its own clock. The loop files it under the first of them. */
export class Lane implements LoopEntry {
  deadline = Infinity;
  order = 0;
  slot = NOT_FILED;
  previous: LoopEntry | undefined = undefined;
  next: LoopEntry | undefined = undefined;
  readonly #loop: Loop;
  readonly #clock: ScopeClock;
  readonly #tasks = new Timeline<LaneTask>();
  #gate: Gate;
  /** Its frame tasks that have no pause or hold of their own, and what it told the loop of them. */
  #frameTasks = 0;
  #framesWanted = 0;

  constructor(loop: Loop, clock: ScopeClock, isOpen: boolean) {
    this.#loop = loop;
    this.#clock = clock;
    this.#gate = isOpen ? 'open' : 'shut';
  }

  /** The tasks that have no pause or hold of their own. */
  get size(): number {
    return this.#tasks.size + this.#frameTasks;
  }

  /** During a tick, the latest deadline that it runs, in the scope's time. */
  get horizon(): number {
    const loop = this.#loop;
    return loop.isTicking ? dueBy(this.#clock.at(loop.horizon)) : -Infinity;
  }

  /**
   * Whether a timer is a whole interval `late` only because ticks of about that interval are uneven:
   * the last came just before its deadline, and this one just after the next.
   */
  isJitter(interval: number, late: number): boolean {
    const { horizon, previousTickAt, clock } = this.#loop;
    const { rate } = this.#clock;
    const limit = interval + Math.min(interval / 2, MOST_JITTER * rate * clock.scale);
    return late < limit && (horizon - previousTickAt) * rate < limit;
  }

  hasTaskDueAt(now: number): boolean {
    const first = this.#tasks.first();
    return first !== undefined && first.deadline <= dueBy(this.#clock.at(now));
  }

  /** Files a task under its deadline. One that a callback made due waits for the next tick. */
  file(task: LaneTask): void {
    if (task.deadline <= this.horizon) {
      this.#tasks.remove(task);
      return this.#loop.defer(task);
    }
    this.#tasks.file(task);
    if (this.#clock.reaches(task.deadline) <= this.deadline) this.refile();
  }

  remove(task: LaneTask): void {
    this.#tasks.remove(task);
    if (task.order === this.order) this.#loop.isAlarmInDoubt = true;
  }

  countFrameTasks(change: number): void {
    this.#frameTasks += change;
    const wanted = this.#gate !== 'shut' && this.#clock.rate > 0 ? this.#frameTasks : 0;
    this.#loop.frames.wanted += wanted - this.#framesWanted;
    this.#framesWanted = wanted;
    this.#loop.isAlarmInDoubt = true;
  }

  /** Call when the scope's pause, hold or rate has changed. */
  update(isOpen: boolean): void {
    if (!isOpen) this.#gate = 'shut';
    else if (this.#gate === 'shut') this.reopen();
    this.countFrameTasks(0);
    // Ends a turn that is under way, which must not go by the old gate or rate.
    this.#loop.scopeHorizon = -Infinity;
    this.refile();
  }

  sync(): void {
    if (this.#gate === 'reopened') this.#gate = 'open';
    this.refile();
  }

  /** Returns the first task. */
  refile(): LaneTask | undefined {
    const first = this.#gate === 'open' ? this.#tasks.first() : undefined;
    const deadline = first ? this.#clock.reaches(first.deadline) : Infinity;
    if (deadline === this.deadline && first?.order === this.order) return first;
    this.deadline = deadline;
    this.#loop.isAlarmInDoubt = true;
    if (first) this.order = first.order;
    if (deadline < Infinity) this.#loop.lanes.file(this);
    else this.#loop.lanes.remove(this);
    return first;
  }

  runTurn(): void {
    const loop = this.#loop;
    let task = this.beginTurn();
    if (!task) return;
    // No callback can bring another lane into this tick, so with none due the turn need not end.
    const rival = loop.lanes.first();
    const isAlone = !rival || rival.deadline > loop.horizon;
    try {
      while (task && task.deadline <= loop.scopeHorizon) {
        task.fire(this, loop);
        if (loop.isOverBudget() || !isAlone) break;
        task = this.#tasks.first();
      }
    } finally {
      this.refile();
    }
  }

  /** Takes the lane out of the loop and returns its first task, if that is the next of all. */
  private beginTurn(): LaneTask | undefined {
    const loop = this.#loop;
    const { lanes } = loop;
    const task = this.refile();
    if (!task || this.deadline > loop.horizon || lanes.first() !== this) return undefined;
    lanes.keepUpWith(this);
    this.#tasks.keepUpWith(task);
    lanes.remove(this);
    this.deadline = Infinity;
    loop.scopeHorizon = this.horizon;
    if (task.deadline <= loop.scopeHorizon) return task;
    // At the very edge of the tick, rounding can set the two clocks at odds.
    this.reopen();
    return undefined;
  }

  private reopen(): void {
    this.#gate = this.#loop.isTicking ? 'reopened' : 'open';
    if (this.#loop.isTicking) this.#loop.defer(this);
  }
}
