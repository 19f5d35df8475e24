import { decodeItem } from '../item-text.js';
import type { Lifecycle } from '../life/lifecycle.js';
import type { QueuedJob } from '../life/queued-job.js';
import type { Reporter } from '../reporter.js';
import type { Settings } from '../settings.js';
import type { JobStorage } from '../storage/job-storage.js';
import type { Gate } from './gate.js';

/** An attempt may have used its item up. The next must run the same with or without a crash between. */
export function restoreItem(job: QueuedJob): void {
  if (job.stored) job.item = decodeItem(job.stored.text);
}

/** Carries out what follows an attempt: the job's end, a retry at the head, or a requeue at the tail. */
export class Aftermath {
  readonly #settings: Settings;
  readonly #life: Lifecycle;
  readonly #gate: Gate;
  readonly #storage: JobStorage | undefined;
  readonly #reporter: Reporter;

  constructor(
    settings: Settings,
    life: Lifecycle,
    gate: Gate,
    storage: JobStorage | undefined,
    reporter: Reporter,
  ) {
    this.#settings = settings;
    this.#life = life;
    this.#gate = gate;
    this.#storage = storage;
    this.#reporter = reporter;
  }

  end(job: QueuedJob, ok: boolean, value: unknown): void {
    const life = this.#life;
    const event = ok ? 'done' : 'failed';
    life.freeSlot(job);
    if (!this.#storage) return life.settle(job, ok, value, event);
    // With a store, `done` waits for the removal, so that exiting right after it repeats nothing.
    life.finish(job);
    const settle = (): void => life.settle(job, ok, value, event);
    if (ok) this.#storage.remove(job, { ok, value }, settle);
    else this.#storage.fail(job, value, settle);
  }

  /** Throws if the scheduler is disposed of. */
  retry(job: QueuedJob, error: unknown, delay: number): void {
    this.#gate.backOff(job, delay);
    restoreItem(job);
    if (job.stored) job.stored.crashes = 0;
    this.#storage?.markWaiting(job);
    this.#life.putBack(job, 'head');
    this.#reporter.retry(job, error, delay);
  }

  /** Throws if the item, which `onError` may have changed, has no key or cannot be stored. */
  requeue(job: QueuedJob, error: unknown): void {
    const { keyOf, tuning } = this.#settings;
    job.key = keyOf(job.item);
    this.#storage?.requeue(job);
    const wait = tuning.requeueWait?.(job.attempt, error);
    if (wait) this.#gate.backOff(job, wait.ms, wait.holdsAll);
    this.#life.putBack(job, 'tail');
    this.#reporter.retry(job, error, wait?.ms ?? 0);
  }
}
