import { dueBy, GRACE } from './clock.js';
import type { Lane } from './lane.js';
import { ScheduledTask } from './scheduled-task.js';

/** A task that repeats on a grid. */
export class Timer extends ScheduledTask {
  missed = 0;
  runsLeft = this.rules.times;
  /** What rounding dropped from the deadline. Adding it back next time prevents drift. */
  #lost = 0;
  /** Whether it was gated at the last `sync`, and whether it came due while it was. */
  #wasGated = false;
  #wasHeld = false;
  /** With `overlap: false`: whether a run is under way, and the runs skipped for that. */
  #isBusy = false;
  #skipped = 0;

  get kind(): 'timer' {
    return 'timer';
  }

  start(ms: number, firstIn = ms): void {
    this.duration = ms;
    this.#wasGated = this.isGated();
    this.countFrom(this.now(), firstIn);
  }

  reset(ms: number): void {
    if (this.phase === 'live') this.start(ms);
  }

  setRunsLeft(runs: number): void {
    this.runsLeft = runs;
    if (runs === 0) this.end('done');
  }

  override moveTo(deadline: number): void {
    this.#wasHeld = false;
    super.moveTo(deadline);
  }

  override sync(now: number): void {
    const ownNow = this.isFrozen ? 0 : this.node.clock.at(now);
    if (this.#wasGated && this.deadline <= dueBy(ownNow)) this.#wasHeld = true;
    this.#wasGated = this.isGated();
    super.sync(now);
  }

  fire(lane: Lane): void {
    const { deadline } = this;
    const { horizon } = lane;
    const { releasedAt } = this.node;
    const wasHeld = this.#wasHeld || (releasedAt !== undefined && deadline <= dueBy(releasedAt));
    const late = this.lateness();
    const allowed = wasHeld ? 1 : this.rules.runsPerTick;
    let due = this.runsDue(horizon - deadline);
    // Skipping the second run would leave the next tick with none, so it is left for that tick.
    if (due > allowed && !wasHeld && lane.isJitter(this.duration, horizon - deadline)) due = 1;
    const missed = Math.max(0, due - allowed);
    this.stepGrid(missed + 1);
    // Only a replay may come up again in this tick, even if rounding left the deadline due.
    const replays = due > missed + 1 && this.deadline > deadline;
    if (!replays && this.deadline <= horizon) lane.file(this);
    this.runOnce(missed, late);
  }

  flush(): void {
    if (this.isRunning || this.#isBusy) return;
    const late = this.lateness();
    const behind = dueBy(this.now()) - this.deadline;
    const due = behind < 0 ? 0 : this.runsDue(behind);
    if (due > 0) this.stepGrid(due);
    this.runOnce(Math.max(0, due - 1), late);
  }

  private runsDue(late: number): number {
    const interval = Math.max(this.duration, GRACE);
    // Nearly every run is less than an interval late, and the division is slow.
    return late < interval ? 1 : Math.floor(late / interval) + 1;
  }

  private stepGrid(runs: number): void {
    const { deadline } = this;
    const step = runs * Math.max(this.duration, GRACE) + this.#lost;
    this.deadline += step;
    this.#lost = step - (this.deadline - deadline);
    this.span = this.duration;
    this.#wasHeld = false;
  }

  private runOnce(missed: number, late: number): void {
    if (this.#isBusy) return void (this.#skipped += missed + 1);
    this.missed = missed + this.#skipped;
    this.#skipped = 0;
    if (--this.runsLeft === 0) this.end('done');
    const promise = this.run(this.handle.data, late);
    if (promise && !this.rules.overlap) this.restUntil(promise);
  }

  private restUntil(promise: PromiseLike<unknown>): void {
    this.#isBusy = true;
    void promise.then(() => (this.#isBusy = false));
  }
}
