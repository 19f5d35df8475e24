import { abortError } from '../../support/abort.js';
import { describe } from '../../support/check.js';
import { LazyPromise } from '../../support/lazy-promise.js';
import { decodeItem, encodeItem } from '../item-text.js';
import { QueuedJob } from '../life/queued-job.js';
import type { QueueParts } from '../queue-parts.js';
import type {
  JobStore,
  Outcome,
  StoreChange,
  StoredJob,
  StoreSession,
  StoreWatcher,
} from '../store.js';
import { StoreWriter } from '../storage/store-writer.js';

const toRecord = (job: QueuedJob, item: string): StoredJob => ({
  id: job.id,
  handler: job.handler as string,
  item,
  attempts: job.attempt,
});

/**
 * Keeps the roster and the store in step, in both directions. Every session lists all the stored
 * jobs, so `size`, `idle` and `done` work in a tab that is not the working one.
 */
export class Persistence implements StoreWatcher {
  /** Whether this session is the one that runs jobs. */
  isWorking = false;
  readonly opened: Promise<StoreSession>;
  readonly #parts: QueueParts;
  readonly #writer: StoreWriter;
  /** Until its removal is written, a job is known here, so that it is not restored again. */
  readonly #jobs = new Map<string, QueuedJob>();
  readonly #reportedUnrunnable = new Set<string>();
  #isRestored = false;
  #clearsRestored = false;
  #isClosed = false;

  constructor(store: JobStore, name: string, parts: QueueParts) {
    this.#parts = parts;
    this.#writer = new StoreWriter(parts.gate.scope, (error) => parts.reporter.error(error));
    // Opening waits a microtask, so that listeners added right after the constructor hear it all.
    this.opened = Promise.resolve().then(() => store.open(name, this));
    this.opened.then(
      (session) => this.#writer.start(session),
      (error) => this.lost(error),
    );
  }

  add(job: QueuedJob, item: string): void {
    const saving = (job.saving = new LazyPromise());
    this.#jobs.set(job.id, job);
    this.#writer.write({
      change: { type: 'add', job: toRecord(job, item) },
      written: () => saving.settle(true),
      failed: (error) => {
        saving.settle(false, error);
        this.#forget(job, error);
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
        if (!found) this.#endedUnseen(job);
        then();
      },
    });
  }

  /** Throws if the job's item has become one that cannot be stored. */
  requeue(job: QueuedJob): void {
    this.#writer.write({ change: { type: 'requeue', job: toRecord(job, encodeItem(job.item)) } });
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
        this.#jobs.delete(job.id);
        finish();
      },
      failed: finish,
    });
  }

  /** Makes a `clear` that comes before the store is open apply to the stored jobs as well. */
  clearUnrestored(): void {
    this.#clearsRestored = !this.#isRestored;
  }

  async flush(): Promise<void> {
    await this.opened;
    await this.#writer.flush();
  }

  async close(how: 'keep' | 'removeIfEmpty' | 'discard'): Promise<void> {
    this.#isClosed = true;
    if (how === 'discard') this.#writer.write({ change: { type: 'clear' } });
    const session = await this.opened;
    try {
      await this.#writer.flush();
    } finally {
      this.#writer.abandon(abortError('The store was released'));
      await session.close({ removeIfEmpty: how !== 'keep' });
    }
  }

  restored(records: readonly StoredJob[], working: boolean): void {
    const { roster, wake } = this.#parts;
    if (this.#clearsRestored) {
      this.#clearsRestored = false;
      const runnable = records.filter(({ handler }) => this.#parts.settings.handlers.has(handler));
      for (const { id } of runnable) this.#writer.write({ change: { type: 'remove', id } });
      records = records.filter(({ handler }) => !this.#parts.settings.handlers.has(handler));
    }
    this.#isRestored = true;
    if (this.#isClosed) return;

    // The line is rebuilt in the store's order, and only then is anybody told: a listener may add.
    const unlisted = new Set(roster.line.takeAll());
    const unknown = records.filter((record) => !this.#jobs.has(record.id));
    const adopted = new Map(unknown.map((record) => [record.id, this.#tryRevive(record)]));
    for (const record of records) {
      const known = this.#jobs.get(record.id);
      const revived = adopted.get(record.id);
      if (known && unlisted.delete(known)) {
        known.attempt = record.attempts;
        roster.line.putAtTail(known);
      } else if (revived instanceof QueuedJob) this.#enlist(revived);
    }
    for (const job of unlisted) roster.line.putAtTail(job);
    for (const job of unlisted) if (job.saving?.isSettled !== false) this.#endedUnseen(job);
    for (const [id, revived] of adopted) this.#announce(id, revived);
    this.isWorking = working;
    wake();
  }

  changed(change: StoreChange): void {
    if (this.#isClosed) return;
    if (change.type === 'clear') {
      const reason = abortError('The queue was destroyed in another tab');
      for (const job of this.#jobs.values())
        if (job.saving?.isSettled !== false) this.#forget(job, reason);
      return;
    }
    const job = this.#jobs.get('job' in change ? change.job.id : change.id);
    if (!job) {
      if (change.type === 'add') this.#adopt(change.job);
    } else if (change.type === 'remove') {
      this.#endedElsewhere(job, change.outcome);
    } else if (!this.isWorking && job.phase !== 'ended') {
      if (change.type === 'attempt')
        Object.assign(job, { phase: 'elsewhere', attempt: change.attempts });
      if (change.type === 'requeue')
        Object.assign(job, { phase: 'waiting', item: decodeItem(change.job.item) });
    }
  }

  lost(error: unknown): void {
    this.#writer.abandon(error);
    this.#parts.halt(error);
  }

  #adopt(record: StoredJob): void {
    const revived = this.#tryRevive(record);
    if (revived instanceof QueuedJob) this.#enlist(revived);
    this.#announce(record.id, revived);
    this.#parts.wake();
  }

  /** Gives the error instead, for a job that this session cannot run. */
  #tryRevive({ id, handler, item, attempts }: StoredJob): QueuedJob | Error {
    const { settings, keyOf } = this.#parts;
    const run = settings.handlers.get(handler);
    if (!run)
      return new Error(
        `The stored job ${id} is kept, but its handler ${describe(handler)} is unknown`,
      );
    try {
      const job = new QueuedJob(handler, run, decodeItem(item), id);
      job.attempt = attempts;
      job.key = keyOf(job.item);
      return job;
    } catch (cause) {
      return new Error(`The stored job ${id} is kept, but its item or key cannot be read`, {
        cause,
      });
    }
  }

  #enlist(job: QueuedJob): void {
    this.#jobs.set(job.id, job);
    this.#parts.roster.enlist(job);
  }

  #announce(id: string, revived: QueuedJob | Error): void {
    if (revived instanceof QueuedJob) return this.#parts.reporter.log('restored', revived);
    if (!this.#reportedUnrunnable.has(id)) this.#parts.reporter.error(revived);
    this.#reportedUnrunnable.add(id);
  }

  #endedElsewhere(job: QueuedJob, outcome: Outcome | undefined): void {
    if (!outcome) return this.#endedUnseen(job);
    if (!outcome.ok || job.phase === 'ended') return this.#forget(job, outcome.value);
    this.#jobs.delete(job.id);
    this.#parts.roster.retire(job);
    this.#parts.roster.settle(job, true, outcome.value);
  }

  #endedUnseen(job: QueuedJob): void {
    this.#forget(
      job,
      new Error(`The job ${job.id} ended in another tab, and its outcome is unknown`),
    );
  }

  #forget(job: QueuedJob, reason: unknown): void {
    this.#jobs.delete(job.id);
    this.#parts.roster.dismiss(job, reason);
  }
}
