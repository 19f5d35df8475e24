import { Clock, dueBy } from './clock.js';
import { FRAME, realTime, type Driver } from './drivers/driver.js';
import { Frames } from './frames.js';
import { Timeline, type Filed } from './timeline.js';
import { WakeUp } from './wake-up.js';

/** Something that was kept out of a tick, and finds its place again after it. */
export interface Deferred {
  sync(now: number): void;
}

/** A scope's tasks, as the loop sees them: due when the first of them is, in scheduler time. */
export interface LoopEntry extends Filed<LoopEntry> {
  /** Brings `deadline` up to date. */
  refile(): unknown;
  /** Runs the first task, if it really is the next of all. Returns whether it did. */
  step(): boolean;
}

/**
 * Runs tasks when they are due.
 *
 *     scope.delay() -> ScheduledTask -> Lane: its scope's tasks, in the scope's time
 *                                         |  first task
 *                                       Loop: the lanes, in scheduler time
 *                                         |  first lane
 *     callback <- Lane.step() <- tick() <- Driver <- arm()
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
  /** During a tick, the latest deadline that it runs. */
  horizon = -Infinity;
  /** When the tick before began. Not kept on the manual driver, whose steps are taken as exact. */
  previousTickAt = -Infinity;
  readonly #hasUnevenTicks: boolean;
  readonly #budget: number;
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
    const deadline = this.#firstDeadline();
    const frame = this.frames.nextAt();
    if (this.liveTasks === 0) wakeUp.settle();
    else if (!force && deadline === this.#armedFor && frame === this.#armedForFrame) return;
    this.#armedFor = deadline;
    this.#armedForFrame = frame;
    const untilDeadline = this.clock.driverTimeUntil(deadline);
    wakeUp.request(Math.min(untilDeadline, this.clock.driverTimeUntilReading(frame)));
  }

  /** Whether the host's timer is too old to be trusted with a new deadline. */
  isAlarmOlderThan(ms: number): boolean {
    return this.#wakeUp !== undefined && this.#wakeUp.isOlderThan(ms);
  }

  tick(): void {
    if (this.isTicking) return;
    const now = this.clock.now();
    this.horizon = dueBy(now);
    const hasFrameTasks = this.frames.tasks.size > 0;
    try {
      if (hasFrameTasks) this.frames.begin();
      this.#runDueTasks();
      if (hasFrameTasks) this.frames.run(now);
    } finally {
      this.horizon = -Infinity;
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

  #runDueTasks(): void {
    const hasBudget = this.#budget < Infinity;
    const stopAt = hasBudget ? realTime() + this.#budget : 0;
    for (let lane; (lane = this.lanes.first()) && lane.deadline <= this.horizon;) {
      if (lane.step() && hasBudget && realTime() >= stopAt) break;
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
