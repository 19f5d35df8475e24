import { dueBy, GRACE } from '../time/clock.js';
import type { Lane } from '../loop/lane.js';
import type { Loop } from '../loop/loop.js';
import { createRules, PLAIN_RULES, type Rules, type TaskOptions } from './rules.js';
import { ScheduledTask } from './scheduled-task.js';

/** Rounding error is kept in whole units of this many ms: an integer field is no object to fetch. */
const LOST_UNIT = 2 ** -46;

/** A task that repeats on a grid. */
export class Timer extends ScheduledTask {
  missed = 0;
  /** What rounding dropped from the deadline. Adding it back next time prevents drift. */
  private lost = 0;

  get kind(): 'timer' {
    return 'timer';
  }

  get isHeldBack(): boolean {
    const { deadline, node } = this;
    const wasReleased = !this.isFrozen && deadline <= dueBy(node.releasedAt ?? -Infinity);
    const isHeld = this.remaining === 0 && (node.isHeld || this.isGated());
    return this.rules.wasHeld || wasReleased || isHeld;
  }

  markHeld(): void {
    if (this.rules !== PLAIN_RULES) this.rules.wasHeld = true;
  }

  start(ms: number, options?: TaskOptions): void {
    const firstIn = options?.firstIn;
    this.duration = ms;
    this.rules.wasGated = this.isGated();
    this.span = firstIn;
    this.moveTo(this.now() + (firstIn ?? ms));
  }

  reset(ms: number): void {
    if (this.phase === 'live') this.start(ms);
  }

  setRunsLeft(runs: number): void {
    if (this.rules === PLAIN_RULES) this.rules = createRules({});
    this.rules.runsLeft = runs;
    if (runs === 0) this.end('done');
  }

  override moveTo(deadline: number): void {
    this.rules.wasHeld = false;
    super.moveTo(deadline);
  }

  override sync(now: number): void {
    const ownNow = this.isFrozen ? 0 : this.node.clock.at(now);
    if (this.rules.wasGated && this.deadline <= dueBy(ownNow)) this.rules.wasHeld = true;
    this.rules.wasGated = this.isGated();
    super.sync(now);
  }

  fire(lane: Lane, loop: Loop): void {
    const late = this.lateness();
    // Nearly every run is less than an interval late, and needs none of the arithmetic.
    const isOnTime = loop.scopeHorizon - this.deadline < this.duration;
    let missed = 0;
    if (isOnTime) this.stepGrid(1);
    else missed = this.catchUp(lane, loop.scopeHorizon);
    if (isOnTime && this.deadline <= loop.scopeHorizon) lane.file(this);
    this.runOnce(missed, late);
  }

  flush(): void {
    if (this.isRunning || this.rules.isBusy) return;
    const late = this.lateness();
    const behind = dueBy(this.now()) - this.deadline;
    const due = behind < 0 ? 0 : this.runsDue(behind);
    if (due > 0) this.stepGrid(due);
    this.runOnce(Math.max(0, due - 1), late);
  }

  /** Steps past the oldest run that the timer may replay, and returns how many it skipped. */
  private catchUp(lane: Lane, horizon: number): number {
    const { deadline } = this;
    const { releasedAt } = this.node;
    const wasHeld =
      this.rules.wasHeld || (releasedAt !== undefined && deadline <= dueBy(releasedAt));
    const allowed = wasHeld ? 1 : this.rules.runsPerTick;
    let due = this.runsDue(horizon - deadline);
    // Skipping the second run would leave the next tick with none, so it is left for that tick.
    if (due > allowed && !wasHeld && lane.isJitter(this.duration, horizon - deadline)) due = 1;
    const missed = Math.max(0, due - allowed);
    this.stepGrid(missed + 1);
    // Only a replay may come up again in this tick, even if rounding left the deadline due.
    const replays = due > missed + 1 && this.deadline > deadline;
    if (!replays && this.deadline <= horizon) lane.file(this);
    return missed;
  }

  private runsDue(late: number): number {
    return Math.floor(late / Math.max(this.duration, GRACE)) + 1;
  }

  private stepGrid(runs: number): void {
    const { deadline } = this;
    const step = runs * Math.max(this.duration, GRACE) + this.lost * LOST_UNIT;
    this.deadline += step;
    this.lost = ((step - (this.deadline - deadline)) / LOST_UNIT) | 0;
    this.span = undefined;
    this.rules.wasHeld = false;
  }

  private runOnce(missed: number, late: number): void {
    const { rules } = this;
    if (rules.isBusy) return void (rules.skipped += missed + 1);
    this.missed = missed + rules.skipped;
    rules.skipped = 0;
    if (--rules.runsLeft === 0) this.end('done');
    const promise = this.run(this.data, late);
    if (promise && !rules.overlap) restUntil(promise, rules);
  }
}

function restUntil(promise: PromiseLike<unknown>, rules: Rules): void {
  rules.isBusy = true;
  void promise.then(() => (rules.isBusy = false));
}
