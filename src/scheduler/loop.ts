import { Events } from '../support/events.js';
import { Clock, dueBy } from './clock.js';
import { realTime, type Driver } from './drivers/driver.js';
import type { ScheduledTask } from './scheduled-task.js';
import { States } from './states.js';
import { Timeline } from './timeline.js';
import type { SchedulerEvents } from './types.js';
import { WakeUp } from './wake-up.js';

/**
 * Runs tasks when they are due.
 *
 *     Scope.delay() -> ScheduledTask.sync() -> Loop.file() -> Timeline
 *                                                                  | earliest deadline
 *     callback <- ScheduledTask.fire() <- Loop.tick() <- Driver <- Loop.arm()
 *
 * The timeline holds exactly the tasks that can fire. Paused tasks, and tasks whose `holdIn` state is
 * active, are kept out of it, so they cost no tick and no host timer.
 */
export class Loop {
  readonly clock: Clock;
  readonly states = new States<ScheduledTask>();
  readonly events = new Events<SchedulerEvents>(['error', 'state']);
  readonly timeline = new Timeline<ScheduledTask>();
  readonly #budget: number;
  readonly #wakeUp: WakeUp | undefined;
  liveTasks = 0;
  /** The deadline that the driver's alarm is set for. */
  #armedFor = Infinity;
  /** During a tick, the latest deadline that it runs. */
  horizon = -Infinity;
  /** Tasks that a callback made due. They are filed once the tick is over. */
  readonly #deferred: ScheduledTask[] = [];

  constructor(driver: Driver, timeScale: number, budget: number) {
    this.clock = new Clock(driver, timeScale);
    this.#budget = budget;
    const alarm = driver.connect(() => this.tick());
    if (alarm) this.#wakeUp = new WakeUp(alarm, this.clock);
  }

  get isTicking(): boolean {
    return this.horizon > -Infinity;
  }

  /** Files a task under its deadline. One that a callback made due waits for the next tick. */
  file(task: ScheduledTask): void {
    if (task.deadline > this.horizon) return this.timeline.file(task);
    this.timeline.remove(task);
    this.#deferred.push(task);
  }

  /** Brings tasks in line with a change, all at one instant so that they keep their order. */
  update(tasks: Iterable<ScheduledTask>, change?: (task: ScheduledTask) => void): void {
    const now = this.clock.now();
    for (const task of tasks) {
      change?.(task);
      task.sync(now);
    }
    this.arm();
  }

  /** Sets the driver's alarm for the earliest deadline, unless it is set for that already. */
  arm(force?: boolean): void {
    const wakeUp = this.#wakeUp;
    if (!wakeUp || this.isTicking) return;
    const first = this.timeline.first();
    const deadline = first ? first.deadline : Infinity;
    if (this.liveTasks === 0) wakeUp.settle();
    else if (deadline === this.#armedFor && !force) return;
    this.#armedFor = deadline;
    wakeUp.request(this.clock.driverTimeUntil(deadline));
  }

  /** Sets the alarm again if the host's timer is too old to trust with a new deadline. */
  armIfOlderThan(ms: number): void {
    if (this.#wakeUp?.isOlderThan(ms)) this.arm(true);
  }

  tick(): void {
    if (this.isTicking) return;
    this.horizon = dueBy(this.clock.now());
    this.timeline.wheel.keepUpWith(this);
    try {
      this.#runDueTasks();
    } finally {
      this.horizon = -Infinity;
      this.#wakeUp?.settle();
      if (this.#deferred.length > 0) this.update(this.#deferred.splice(0));
      this.arm(true);
    }
  }

  report(error: unknown, task: ScheduledTask): void {
    if (!this.events.emit('error', { error, task })) {
      // The name is an argument of its own, so a "%s" in it is not read as a format.
      console.error('tickwork: a task failed:', task.label, error);
    }
  }

  #runDueTasks(): void {
    const hasBudget = this.#budget < Infinity;
    const stopAt = hasBudget ? realTime() + this.#budget : 0;
    for (let task; (task = this.timeline.first()) && task.deadline <= this.horizon;) {
      task.fire();
      if (hasBudget && realTime() >= stopAt) break;
    }
  }
}
