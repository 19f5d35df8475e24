import { FRAME, realTime, type Driver } from '../drivers/driver.js';
import { Clock, dueBy } from '../time/clock.js';
import { Timeline, type Filed } from '../time/timeline.js';
import type { TickGuest } from '../tool-access.js';
import { Changes } from './changes.js';
import { Frames } from './frames.js';
import { WakeUp } from './wake-up.js';

/** A task or lane that was kept out of a tick, and is filed again after it. */
export interface Deferred {
  release(): void;
}

/** A lane, as the loop sees it: due when its first task is, in scheduler time. */
export interface LoopEntry extends Filed<LoopEntry> {
  /** Brings `deadline` up to date. */
  refile(): void;
  /** As `deadline`, but not rounded. */
  exactDeadline(): number;
  runFirst(): void;
  /** Whether its first task, which must be due, was also due before the latest of `ticks`. */
  hasMissedATick(ticks: number): boolean;
}

/**
 * Runs tasks when they are due.
 *
 *     scope.delay() -> ScheduledTask -> Lane: its scope's tasks, in the scope's time
 *                                         |  first task
 *                                       Loop: the lanes, in scheduler time
 *                                         |  first lane
 *     callback <- runFirst() <- tick() <- Driver <- WakeUp <- arm()
 *
 * One rule holds for a task in its lane, a lane in the loop and the driver's alarm: each may be
 * set too early, never too late, and is put right when it comes up. So a cancel or an extension
 * seldom moves anything.
 *
 * Only what can fire is filed. A paused or held task leaves its lane, and a paused or held scope
 * takes its whole lane out of the loop, so neither costs a tick or a host timer.
 */
export class Loop {
  readonly clock: Clock;
  readonly frames: Frames;
  readonly isManual: boolean;
  readonly changes = new Changes();
  readonly lanes = new Timeline<LoopEntry>();
  /** When the latest tick began. */
  tickAt = 0;
  /** While a skip is under way: of which scope, and since when. */
  skip: { readonly scope: { readonly parent: unknown }; readonly start: number } | undefined;
  /** What the skips of the whole scheduler add up to. */
  #skipped = 0;
  /** During a tick, the latest deadline that it runs. */
  #horizon = -Infinity;
  /** When the tick before began. Not kept on the manual driver, whose steps are taken as exact. */
  #previousTickAt = -Infinity;
  #ticks = 0;
  /** Of all scopes, paused and held ones too. */
  #liveTasks = 0;
  /** The real time at which this tick's budget is spent. */
  #stopAt = Infinity;
  readonly #budget: number;
  readonly #wakeUp: WakeUp | undefined;
  /** With the time of the tick that did it, oldest first. */
  readonly #deferred = new Map<Deferred, number>();
  readonly #guests: TickGuest[] = [];
  readonly #driverCleanups: (() => void)[] = [];

  constructor(driver: Driver, timeScale: number, budget: number) {
    this.clock = new Clock(driver, timeScale);
    this.#budget = budget;
    this.isManual = !!driver.advance;
    const alarm = driver.connect(
      () => this.tick(),
      (cleanup) => void this.#driverCleanups.push(cleanup),
    );
    if (alarm) this.#wakeUp = new WakeUp(alarm, this.clock);
    this.frames = new Frames(this.clock, () => (alarm ? (driver.frameGap?.() ?? FRAME) : 0));
  }

  get horizon(): number {
    return this.#horizon;
  }

  get isTicking(): boolean {
    return this.#horizon > -Infinity;
  }

  get sincePreviousTick(): number {
    return this.#horizon - this.#previousTickAt;
  }

  /** Scheduler time, which no skip moves. */
  now(): number {
    return this.skip?.start ?? this.clock.now();
  }

  /** Scheduler time as users see it, with the skips of the whole scheduler. */
  age(): number {
    return (this.skip?.scope.parent ? this.now() : this.clock.now()) + this.#skipped;
  }

  addGuest(guest: TickGuest): void {
    this.#guests.push(guest);
  }

  countTasks(change: 1 | -1): void {
    this.#liveTasks += change;
  }

  /** What a callback makes due waits for the next tick. */
  defer(deferred: Deferred): void {
    if (!this.#deferred.has(deferred)) this.#deferred.set(deferred, this.tickAt);
  }

  undefer(deferred: Deferred): void {
    if (this.#deferred.size > 0) this.#deferred.delete(deferred);
  }

  isDeferred(deferred: Deferred): boolean {
    return this.#deferred.has(deferred);
  }

  /** Makes sure of a tick by the first deadline, and of no host timer if there is none. */
  arm(): void {
    const wakeUp = this.#wakeUp;
    if (!wakeUp || this.isTicking) return;
    if (this.#liveTasks === 0) wakeUp.forget();
    if (wakeUp.isGoodFor(this.#timeToTick())) return;
    this.clock.now();
    wakeUp.request(this.#timeToTick());
  }

  /** For a change that needs no earlier tick, but must not be left to a host timer that may be lost. */
  armIfOlderThan(ms: number): void {
    if (this.#wakeUp?.isOlderThan(ms)) this.arm();
  }

  /**
   * Call after a pause or hold has begun or ended. One that recurs may cover each of the driver's
   * frames or beats, so a due task that is back after missing a tick does not wait for the next.
   */
  armAfterPause(): void {
    if (!this.#wakeUp || this.isTicking) return;
    const lane = this.#firstLane();
    const isDue = lane && this.clock.driverTimeUntil(lane.deadline) === 0;
    if (isDue && lane.hasMissedATick(this.#ticks)) this.#wakeUp.request(0, true);
    else this.arm();
  }

  /** Sets the alarm anew, whatever it was set for. */
  rearm(): void {
    this.#wakeUp?.forget();
    this.arm();
  }

  tick(): void {
    if (this.isTicking) return;
    const now = this.clock.now();
    this.#ticks++;
    this.#begin(now, Infinity, this.#budget < Infinity ? realTime() + this.#budget : Infinity);
    try {
      const frameTasks = this.frames.begin();
      this.#runDueTasks();
      if (frameTasks) this.frames.run(frameTasks, now);
      this.changes.flush();
      for (const guest of this.#guests) guest.onTick();
    } finally {
      this.#horizon = -Infinity;
      if (!this.isManual) this.#previousTickAt = now;
      this.#release(Infinity);
      this.rearm();
    }
    this.changes.flush();
  }

  /**
   * Ticks from deadline to deadline, with the clock pinned to each, until `ms` or the budget of
   * real time is spent. Returns the time still to go. `setScopes` is called before and after, to
   * stop all other scopes and then to bring the skipped ones back to the clock's own time.
   */
  runSkip(
    scope: { readonly parent: unknown },
    ms: number,
    budget: number,
    setScopes: (now: number, skippedTo?: number) => void,
  ): number {
    const start = this.clock.now();
    const end = start + ms;
    const stopAt = realTime() + budget;
    let now = start;
    this.skip = { scope, start };
    setScopes(start);
    try {
      do {
        const [deferredAt = Infinity] = this.#deferred.values();
        const deadline = this.#firstLane()?.exactDeadline() ?? Infinity;
        now = Math.max(now, Math.min(deadline, deferredAt + FRAME, end));
        // The last tick is not cut short, as the result would say that nothing is left.
        this.#begin(now, dueBy(now) - FRAME, now < end ? stopAt : Infinity);
        this.clock.pin(now, () => this.#runDueTasks());
      } while (now < end && !this.#isPastBudget());
    } finally {
      this.#horizon = -Infinity;
      this.skip = undefined;
      if (!scope.parent) this.#skipped += now - start;
      // They wait out the rest of their frame in the next slice.
      this.#deferred.forEach((at, deferred) => this.#deferred.set(deferred, at - now + start));
      setScopes(start, now);
    }
    return end - now;
  }

  /** For tools. In a skip they go on, so that its slices give what the whole does. */
  isBudgetSpent(): boolean {
    return this.isTicking && !this.skip && this.#isPastBudget();
  }

  /** Call once no task is left, and none can come. */
  close(): void {
    for (const cleanup of this.#driverCleanups.splice(0)) cleanup();
  }

  #begin(now: number, releaseUpTo: number, stopAt: number): void {
    this.#horizon = -Infinity;
    this.#release(releaseUpTo);
    this.tickAt = now;
    this.#horizon = dueBy(now);
    this.#stopAt = stopAt;
  }

  #release(upTo: number): void {
    if (this.#deferred.size === 0) return;
    for (const [deferred, at] of this.#deferred) {
      if (at > upTo) break;
      this.#deferred.delete(deferred);
      deferred.release();
    }
  }

  #isPastBudget(): boolean {
    return this.#stopAt < Infinity && realTime() >= this.#stopAt;
  }

  #runDueTasks(): void {
    for (let lane; (lane = this.#firstLane(this.#horizon));) {
      this.lanes.keepUpWith(lane);
      lane.runFirst();
      this.changes.flush();
      if (this.#isPastBudget()) break;
    }
  }

  /** In the driver's time, from the clock's latest reading. */
  #timeToTick(): number {
    if (this.#deferred.size > 0 && this.#liveTasks > 0) return 0;
    let deadline = this.#firstLane()?.deadline ?? Infinity;
    for (const guest of this.#guests) deadline = Math.min(deadline, guest.deadline);
    return Math.min(this.clock.driverTimeUntil(deadline), this.frames.timeToNext());
  }

  #firstLane(latest = Infinity): LoopEntry | undefined {
    for (let lane = this.lanes.first(); lane && lane.deadline <= latest;) {
      lane.refile();
      const first = this.lanes.first();
      if (first === lane && lane.deadline <= latest) return lane;
      lane = first;
    }
    return undefined;
  }
}
