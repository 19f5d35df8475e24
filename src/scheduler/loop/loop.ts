import { Clock, dueBy } from '../time/clock.js';
import { FRAME, realTime, type Driver } from '../drivers/driver.js';
import { Frames } from './frames.js';
import { Timeline, type Filed } from '../time/timeline.js';
import { WakeUp } from './wake-up.js';

/** Something that was kept out of a tick, and finds its place again after it. */
export interface Deferred {
  sync(now: number): void;
}

/** A scope's tasks, as the loop sees them: due when the first of them is, in scheduler time. */
export interface LoopEntry extends Filed<LoopEntry> {
  /** Brings `deadline` up to date. */
  refile(): { hasMissedATick(ticks: number): boolean } | undefined;
  /** Runs its tasks for as long as they are the next of all, which may be none. */
  runTurn(): void;
}

/**
 * Runs tasks when they are due.
 *
 *     scope.delay() -> ScheduledTask -> Lane: its scope's tasks, in the scope's time
 *                                         |  first task
 *                                       Loop: the lanes, in scheduler time
 *                                         |  first lane
 *     callback <- runTurn() <- tick() <- Driver <- arm()
 *
 * A timeline holds only what can fire. A paused or held task leaves its lane, and a paused or held
 * scope takes its whole lane out of the loop, so neither costs a tick or a host timer.
 */
export class Loop {
  readonly clock: Clock;
  readonly frames: Frames;
  readonly lanes = new Timeline<LoopEntry>();
  /** The live tasks of all scopes, paused and held ones too. */
  liveTasks = 0;
  /** Set by a lane when the first deadline or the need of frames may have changed. */
  isAlarmInDoubt = false;
  /** During a tick, the latest deadline that it runs. */
  horizon = -Infinity;
  /** The same in the time of the scope whose turn it is. A field, as an argument would allocate. */
  scopeHorizon = -Infinity;
  /** When the tick before began. Not kept on the manual driver, whose steps are taken as exact. */
  previousTickAt = -Infinity;
  readonly #hasUnevenTicks: boolean;
  readonly #budget: number;
  /** The real time at which this tick's budget is spent, and whether it is. */
  #stopAt = 0;
  #isSpent = false;
  #ticks = 0;
  readonly #wakeUp: WakeUp | undefined;
  /** The deadline and the frame that the driver's alarm is set for. */
  #armedFor = Infinity;
  #armedForFrame = Infinity;
  readonly #deferred: Deferred[] = [];
  readonly #driverCleanups: (() => void)[] = [];

  constructor(driver: Driver, timeScale: number, budget: number) {
    this.clock = new Clock(driver, timeScale);
    this.#budget = budget;
    this.#hasUnevenTicks = !driver.advance;
    const alarm = driver.connect(
      () => this.tick(),
      (cleanup) => void this.#driverCleanups.push(cleanup),
    );
    if (alarm) this.#wakeUp = new WakeUp(alarm, this.clock);
    this.frames = new Frames(this.clock, () => (alarm ? (driver.frameGap?.() ?? FRAME) : 0));
  }

  get isTicking(): boolean {
    return this.horizon > -Infinity;
  }

  /** What a callback makes due waits for the next tick. */
  defer(deferred: Deferred): void {
    this.#deferred.push(deferred);
  }

  /** Sets the driver's alarm for what comes first, unless it is set for that already. */
  arm(force?: boolean): void {
    const wakeUp = this.#wakeUp;
    if (!wakeUp || this.isTicking) return;
    if (!force && !this.isAlarmInDoubt && this.liveTasks > 0) return;
    const deadline = this.#firstDeadline();
    this.isAlarmInDoubt = false;
    const frame = this.frames.nextAt();
    if (this.liveTasks === 0) wakeUp.settle();
    else if (!force && deadline === this.#armedFor && frame === this.#armedForFrame) return;
    this.#armedFor = deadline;
    this.#armedForFrame = frame;
    const untilDeadline = this.clock.driverTimeUntil(deadline);
    wakeUp.request(Math.min(untilDeadline, this.clock.driverTimeUntilReading(frame)));
  }

  /**
   * Call after a pause or hold has begun or ended. One that recurs may cover each of the driver's
   * frames or beats, so a due task that is back after missing a tick does not wait for the next.
   */
  armAfterPause(force?: boolean): void {
    this.arm(force);
    if (!this.#wakeUp || this.isTicking) return;
    if (this.#firstDeadline() > dueBy(this.clock.now())) return;
    const task = this.lanes.first()!.refile()!;
    if (task.hasMissedATick(this.#ticks)) this.#wakeUp.hurry();
  }

  /** Whether the host's timer is too old to be trusted with a new deadline. */
  isAlarmOlderThan(ms: number): boolean {
    return this.#wakeUp !== undefined && this.#wakeUp.isOlderThan(ms);
  }

  tick(): void {
    if (this.isTicking) return;
    const now = this.clock.now();
    this.horizon = dueBy(now);
    this.#ticks++;
    const hasFrameTasks = this.frames.tasks.size > 0;
    try {
      if (hasFrameTasks) this.frames.begin();
      this.#runDueTasks();
      if (hasFrameTasks) this.frames.run(now);
    } finally {
      this.horizon = -Infinity;
      if (hasFrameTasks) this.frames.end();
      if (this.#hasUnevenTicks) this.previousTickAt = now;
      if (this.#deferred.length > 0) this.#syncDeferred();
      this.#wakeUp?.settle();
      this.arm(true);
    }
  }

  /** Call once no task is left, and none can come. */
  close(): void {
    for (const cleanup of this.#driverCleanups.splice(0)) cleanup();
  }

  /** Call after each run. */
  isOverBudget(): boolean {
    return this.#budget < Infinity && (this.#isSpent = realTime() >= this.#stopAt);
  }

  #runDueTasks(): void {
    if (this.#budget < Infinity) this.#stopAt = realTime() + this.#budget;
    this.#isSpent = false;
    for (
      let lane;
      !this.#isSpent && (lane = this.lanes.first()) && lane.deadline <= this.horizon;
    ) {
      lane.runTurn();
    }
  }

  #syncDeferred(): void {
    const now = this.clock.now();
    for (const deferred of this.#deferred.splice(0)) deferred.sync(now);
  }

  // A lane is never filed too late, but it may be filed too early, until it comes first.
  #firstDeadline(): number {
    for (let lane; (lane = this.lanes.first());) {
      lane.refile();
      if (lane === this.lanes.first()) return lane.deadline;
    }
    return Infinity;
  }
}
