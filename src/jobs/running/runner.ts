import { Queue } from '../../queue/queue.js';
import type { Task } from '../../scheduler/types.js';
import { isThenable } from '../../support/thenable.js';
import type { Persistence } from '../tabs/mirror.js';
import type { QueueParts } from '../queue-parts.js';
import type { QueuedJob } from '../life/queued-job.js';
import { TimeSlice } from './time-slice.js';
import type { AnyJobQueue } from '../types.js';

/**
 * Takes jobs from the line and sees each attempt through.
 *
 *     line -> (claimed in the store) -> handler -> done
 *       ^                                  |
 *       +-- head: retry, tail: onError ----+-> failed
 */
export class Runner {
  readonly #queue: AnyJobQueue;
  readonly #parts: QueueParts;
  readonly #persistence: Persistence | undefined;
  readonly #slice: TimeSlice;
  /** Jobs whose attempt is written, and which start as soon as the gate is open. */
  readonly #claimed = new Queue<QueuedJob>();
  #isWoken = false;

  constructor(queue: AnyJobQueue, parts: QueueParts, persistence: Persistence | undefined) {
    this.#queue = queue;
    this.#parts = parts;
    this.#persistence = persistence;
    this.#slice = new TimeSlice(parts.settings.budget, () => this.#pump());
  }

  wake(): void {
    if (this.#isWoken) return;
    this.#isWoken = true;
    void Promise.resolve().then(this.#onWoken);
  }

  readonly #onWoken = (): void => {
    this.#isWoken = false;
    this.#pump();
  };

  #pump(): void {
    const { roster, gate, settings } = this.#parts;
    if (this.#persistence?.isWorking === false) return;
    try {
      for (;;) {
        const canTake = roster.active.size < settings.concurrency && roster.line.size > 0;
        if (!(canTake || this.#claimed.size > 0) || !gate.isOpen()) return;
        if (this.#persistence && this.#claimed.size === 0)
          this.#claim(this.#persistence, this.#take());
        else if (this.#slice.hasRoom()) this.#start(this.#claimed.get() ?? this.#take());
        else return;
      }
    } catch (error) {
      // Only a scheduler that was disposed of throws here, and without it no wait can end.
      this.#parts.halt(error);
    }
  }

  #take(): QueuedJob {
    const { line, active } = this.#parts.roster;
    const job = line.take();
    job.phase = 'claimed';
    active.add(job);
    return job;
  }

  #claim(persistence: Persistence, job: QueuedJob): void {
    persistence.claim(job, () => {
      this.#claimed.put(job);
      this.wake();
    });
  }

  #start(job: QueuedJob): void {
    if (job.phase === 'ended') return void this.#parts.roster.active.delete(job);
    job.startAttempt();
    this.#parts.reporter.log('started', job);
    let result: unknown;
    try {
      const { run } = job;
      result = run(job.item, job);
      if (isThenable(result)) result = Promise.resolve(result);
    } catch (error) {
      return void this.#fail(job, error);
    }
    if (result instanceof Promise) this.#await(job, result);
    else this.#finish(job, true, result);
  }

  #await(job: QueuedJob, result: Promise<unknown>): void {
    const { timeout } = this.#parts.settings;
    (timeout === undefined ? result : this.#limit(job, result, timeout)).then(
      (value) => {
        this.#finish(job, true, value);
        this.#pump();
      },
      (error) => this.#fail(job, error),
    );
  }

  #limit(job: QueuedJob, result: Promise<unknown>, timeout: number): Promise<unknown> {
    return new Promise((resolve, reject) => {
      let task: Task | undefined = undefined;
      void result.then(resolve, reject).then(() => task?.cancel());
      const expire = (): void => {
        const error = new DOMException(`The job took more than ${timeout} ms`, 'TimeoutError');
        reject(error);
        job.abort(error);
      };
      try {
        task = this.#parts.gate.scope.delay('timeout', timeout, expire);
      } catch (error) {
        this.#parts.halt(error);
      }
    });
  }

  async #fail(job: QueuedJob, error: unknown): Promise<void> {
    const { settings, reporter } = this.#parts;
    const onError = job.onError ?? settings.onError;
    try {
      if (job.phase !== 'ended' && onError) {
        if ((await onError({ queue: this.#queue, job, error })) === true) this.#requeue(job, error);
      } else if (job.phase !== 'ended') {
        const delay = settings.retry?.(job.attempt, error) ?? false;
        if (delay !== false) this.#retry(job, error, delay);
      }
    } catch (callbackError) {
      reporter.error(callbackError);
    }
    if (this.#parts.roster.active.has(job)) this.#finish(job, false, error);
    this.wake();
  }

  #requeue(job: QueuedJob, error: unknown): void {
    const { roster, reporter, keyOf } = this.#parts;
    if (job.phase === 'ended') return;
    job.key = keyOf(job.item);
    this.#persistence?.requeue(job);
    roster.active.delete(job);
    roster.line.putAtTail(job);
    // A job that is requeued for ever must let the host run, however little time it takes.
    this.#slice.end();
    reporter.retry(job, error, 0);
  }

  #retry(job: QueuedJob, error: unknown, delay: number): void {
    const { roster, reporter, gate, halt } = this.#parts;
    try {
      gate.backOff(job, delay);
    } catch (disposed) {
      return halt(disposed);
    }
    roster.active.delete(job);
    roster.line.putAtHead(job);
    reporter.retry(job, error, delay);
  }

  #finish(job: QueuedJob, ok: boolean, value: unknown): void {
    const { roster } = this.#parts;
    roster.active.delete(job);
    if (job.phase === 'ended') return;
    roster.retire(job);
    const event = ok ? 'done' : 'failed';
    // With a store, `done` waits for the removal, so that exiting right after it repeats nothing.
    if (this.#persistence)
      this.#persistence.remove(job, { ok, value }, () => roster.settle(job, ok, value, event));
    else roster.settle(job, ok, value, event);
  }
}
