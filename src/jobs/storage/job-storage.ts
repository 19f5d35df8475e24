import type { Scope } from '../../scheduler/scope.js';
import { abortError } from '../../support/abort.js';
import { ChurnMap } from '../../support/churn-map.js';
import { LazyPromise } from '../../support/lazy-promise.js';
import { encodeItem } from '../item-text.js';
import type { Lifecycle } from '../life/lifecycle.js';
import type { QueuedJob, StoredState } from '../life/queued-job.js';
import type { Reporter } from '../reporter.js';
import type { Outcome, StoredJob, StoreSession } from '../store.js';
import { StoreWriter } from './store-writer.js';

type JobInStore = QueuedJob & { stored: StoredState };

const toRecord = (job: QueuedJob): StoredJob => ({
  id: job.id,
  handler: job.handler as string,
  item: (job as JobInStore).stored.text,
  attempts: job.attempt,
});

export const unknownOutcome = (job: QueuedJob): Error =>
  new Error(`The job ${job.id} ended in another tab, and its outcome is unknown`);

/** Writes what happens to this queue's jobs to its store. */
export class JobStorage {
  /** Until its removal is written, a job is known here, so that it is not restored again. */
  readonly known = new ChurnMap<string, QueuedJob>();
  readonly opened: Promise<StoreSession>;
  isClosed = false;
  readonly #life: Lifecycle;
  readonly #writer: StoreWriter;

  constructor(
    open: () => Promise<StoreSession>,
    life: Lifecycle,
    scope: Scope,
    reporter: Reporter,
  ) {
    this.#life = life;
    this.#writer = new StoreWriter(scope, (error) => reporter.error(error));
    // Opening waits a microtask, so that listeners added right after the constructor hear it all.
    this.opened = Promise.resolve().then(open);
    this.opened.then(
      (session) => this.#writer.start(session),
      (error) => this.abandon(error),
    );
  }

  add(job: QueuedJob, text: string): void {
    job.stored = { text };
    const saving = (job.saving = new LazyPromise());
    this.known.set(job.id, job);
    this.#writer.write({
      change: { type: 'add', job: toRecord(job) },
      written: () => saving.settle(true),
      failed: (error) => {
        saving.settle(false, error);
        this.forget(job, error);
      },
    });
  }

  /**
   * Writes that an attempt is starting. Writes keep their order, so by then the job is saved and
   * every earlier removal is written. It also proves that no other session has ended the job.
   */
  claim(job: QueuedJob, then: () => void): void {
    this.#writer.write({
      change: { type: 'attempt', id: job.id, attempts: job.attempt + 1 },
      written: (found) => {
        if (!found) this.forget(job, unknownOutcome(job));
        then();
      },
    });
  }

  /** Writes that no attempt is running, with the count of those that really started. */
  markWaiting(job: QueuedJob): void {
    this.#writer.write({ change: { type: 'attempt', id: job.id, attempts: job.attempt } });
  }

  /** Throws if the job's item has become one that cannot be stored. */
  requeue(job: QueuedJob): void {
    (job as JobInStore).stored.text = encodeItem(job.item);
    this.#writer.write({ change: { type: 'requeue', job: toRecord(job) } });
  }

  /** Calls `then` once, when the removal is written or has failed for the first time. */
  remove(job: QueuedJob, outcome: Outcome, then?: () => void): void {
    const finish = (): void => {
      then?.();
      then = undefined;
    };
    this.#writer.write({
      change: { type: 'remove', id: job.id, outcome },
      written: () => {
        this.known.delete(job.id);
        finish();
      },
      failed: finish,
    });
  }

  /** Removes a record that is no job of this queue. */
  removeRecord(id: string): void {
    this.#writer.write({ change: { type: 'remove', id } });
  }

  /** Ends a job that the store does not have. */
  forget(job: QueuedJob, reason: unknown): void {
    this.known.delete(job.id);
    this.#life.dismiss(job, reason);
  }

  /** Fails every write that waits. */
  abandon(error: unknown): void {
    this.#writer.abandon(error);
  }

  async flush(): Promise<void> {
    await this.opened;
    await this.#writer.flush();
  }

  async close(how: 'keep' | 'removeIfEmpty' | 'discard'): Promise<void> {
    this.isClosed = true;
    if (how === 'discard') this.#writer.write({ change: { type: 'clear' } });
    else for (const job of this.#life.all()) if (job.phase === 'claimed') this.markWaiting(job);
    const session = await this.opened;
    try {
      await this.#writer.flush();
    } finally {
      this.abandon(abortError('The store was released'));
      await session.close({ removeIfEmpty: how !== 'keep' });
    }
  }
}
