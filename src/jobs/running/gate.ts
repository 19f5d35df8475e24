import type { Scheduler } from '../../scheduler/scheduler.js';
import type { Scope } from '../../scheduler/scope.js';
import type { QueuedJob } from '../life/queued-job.js';
import type { Settings } from '../settings.js';

const REST = 'rest';

/** The reasons for which no job may start: a pause, a held state, a backoff, the rest. */
export class Gate {
  /** Holds all of the queue's waits. */
  readonly scope: Scope;
  readonly #scheduler: Scheduler;
  readonly #holdIn: readonly string[];
  readonly #onOpen: () => void;
  readonly #unsubscribe: (() => void) | undefined;
  readonly #backingOff = new Set<QueuedJob>();
  /** Those of them during which no job starts. */
  #backoffsOfAll = 0;
  #paused = false;
  #isShut = false;
  #sleep: number;
  /** When the queue emptied, until its rest is over. */
  #restingSince: number | undefined;

  constructor({ scheduler, holdIn, sleep }: Settings, label: string, onOpen: () => void) {
    this.scope = scheduler.scope(label);
    this.#scheduler = scheduler;
    this.#holdIn = holdIn;
    this.#sleep = sleep;
    this.#onOpen = onOpen;
    if (holdIn.length > 0) this.#unsubscribe = scheduler.on('state', onOpen);
  }

  get sleep(): number {
    return this.#sleep;
  }

  set sleep(ms: number) {
    this.#sleep = ms;
    this.scope.cancel(REST);
  }

  setPaused(paused: boolean): void {
    this.#paused = paused;
    this.#onOpen();
  }

  /** For good: no `resume` undoes it. */
  shut(): void {
    this.#isShut = true;
  }

  isHeld(): boolean {
    for (const state of this.#holdIn) if (this.#scheduler.isIn(state)) return true;
    return false;
  }

  /** Asked only when a job is ready, so an empty queue keeps no timer for its rest. */
  isOpen(): boolean {
    if (this.#paused || this.#isShut || this.#backoffsOfAll > 0) return false;
    if (this.isHeld()) return false;
    if (this.#restingSince === undefined) return true;
    const left = this.#restingSince + this.#sleep - this.#scheduler.now;
    if (left <= 0) this.#restingSince = undefined;
    else if (!this.scope.has(REST)) this.#rest(left);
    return left <= 0;
  }

  startResting(): void {
    if (this.#sleep > 0) this.#restingSince = this.#scheduler.now;
  }

  backOff(job: QueuedJob, ms: number, holdsAll = true): void {
    // A wait that somebody cancelled, as `cancelAll` does, ends the backoff rather than the queue.
    const end = (): void => {
      this.#backingOff.delete(job);
      if (holdsAll) this.#backoffsOfAll--;
      this.#onOpen();
    };
    this.scope.wait(ms, { name: job.id }).then(end, end);
    this.#backingOff.add(job);
    if (holdsAll) this.#backoffsOfAll++;
  }

  get hasBackoffs(): boolean {
    return this.#backingOff.size > 0;
  }

  isBackingOff(job: QueuedJob): boolean {
    return this.#backingOff.has(job);
  }

  cancelBackoff(job: QueuedJob): void {
    if (this.isBackingOff(job)) this.scope.cancel(job.id);
  }

  cancelBackoffs(): void {
    for (const job of this.#backingOff) this.scope.cancel(job.id);
  }

  dispose(): void {
    this.#unsubscribe?.();
    this.scope.dispose();
  }

  #rest(ms: number): void {
    const wakeUp = (): void => {
      this.#restingSince = undefined;
      this.#onOpen();
    };
    this.scope.wait(ms, { name: REST }).then(wakeUp, this.#onOpen);
  }
}
