import { abortError } from '../../support/abort.js';
import { describe } from '../../support/check.js';
import { decodeItem } from '../item-text.js';
import type { Lifecycle } from '../life/lifecycle.js';
import { QueuedJob, type Owner } from '../life/queued-job.js';
import type { Reporter } from '../reporter.js';
import type { Runner } from '../running/runner.js';
import type { Settings } from '../settings.js';
import { unknownOutcome, type JobStorage } from '../storage/job-storage.js';
import type { Outcome, StoreChange, StoredJob } from '../store.js';

/**
 * Brings the queue in line with what its store says. Every session lists all the stored jobs, so
 * `size`, `idle` and `done` work in a tab that is not the working one.
 */
export class Mirror {
  readonly #settings: Settings;
  readonly #owner: Owner;
  readonly #life: Lifecycle;
  readonly #storage: JobStorage;
  readonly #runner: Runner;
  readonly #reporter: Reporter;
  readonly #reportedUnrunnable = new Set<string>();
  #isRestored = false;
  #clearsRestored = false;

  constructor(
    settings: Settings,
    owner: Owner,
    life: Lifecycle,
    storage: JobStorage,
    runner: Runner,
    reporter: Reporter,
  ) {
    this.#settings = settings;
    this.#owner = owner;
    this.#life = life;
    this.#storage = storage;
    this.#runner = runner;
    this.#reporter = reporter;
  }

  /** Makes a `clear` that comes before the store is open apply to the stored jobs as well. */
  clearUnrestored(): void {
    this.#clearsRestored = !this.#isRestored;
  }

  restored(records: readonly StoredJob[], working: boolean): void {
    const { handlers } = this.#settings;
    const { known } = this.#storage;
    if (this.#clearsRestored) {
      this.#clearsRestored = false;
      for (const { id, handler } of records)
        if (handlers.has(handler)) this.#storage.removeRecord(id);
      records = records.filter(({ handler }) => !handlers.has(handler));
    }
    this.#isRestored = true;
    if (this.#storage.isClosed) return;

    // The line is rebuilt in the store's order, and only then is anybody told: a listener may add.
    const unlisted = new Set(this.#life.takeLine());
    const unknown = records.filter((record) => !known.get(record.id));
    const adopted = new Map(unknown.map((record) => [record.id, this.#tryRevive(record)]));
    for (const record of records) {
      const job = known.get(record.id);
      const revived = adopted.get(record.id);
      if (job && unlisted.delete(job)) {
        job.attempt = record.attempts;
        this.#life.putBack(job, 'tail');
      } else if (revived instanceof QueuedJob) this.#admit(revived);
    }
    for (const job of unlisted) this.#life.putBack(job, 'tail');
    for (const job of unlisted) if (job.saving?.isSettled !== false) this.#end(job);
    for (const [id, revived] of adopted) this.#announce(id, revived);
    this.#runner.isWorking = working;
    this.#runner.wake();
  }

  changed(change: StoreChange): void {
    const { known, isClosed } = this.#storage;
    if (isClosed) return;
    this.#runner.wake();
    if (change.type === 'clear') {
      const reason = abortError('The queue was destroyed in another tab');
      for (const job of known.values())
        if (job.saving?.isSettled !== false) this.#storage.forget(job, reason);
      return;
    }
    const job = known.get('job' in change ? change.job.id : change.id);
    if (!job) {
      if (change.type === 'add') this.#adopt(change.job);
    } else if (change.type === 'remove') {
      this.#end(job, change.outcome);
    } else if (!this.#runner.isWorking && !job.isOver) {
      if (change.type === 'attempt') {
        job.attempt = change.attempts;
        this.#life.follow(job, 'elsewhere');
      } else if (change.type === 'requeue') {
        job.stored = { text: change.job.item };
        job.item = decodeItem(change.job.item);
        this.#life.follow(job, 'waiting');
      }
    }
  }

  #adopt(record: StoredJob): void {
    const revived = this.#tryRevive(record);
    if (revived instanceof QueuedJob) this.#admit(revived);
    this.#announce(record.id, revived);
  }

  /** Gives the error instead, for a job that this session cannot run. */
  #tryRevive({ id, handler, item, attempts }: StoredJob): QueuedJob | Error {
    const { handlers, keyOf } = this.#settings;
    const run = handlers.get(handler);
    if (!run)
      return new Error(
        `The stored job ${id} is kept, but its handler ${describe(handler)} is unknown`,
      );
    try {
      const job = new QueuedJob(handler, run, decodeItem(item), this.#owner, id);
      job.stored = { text: item };
      job.attempt = attempts;
      job.key = keyOf(job.item);
      return job;
    } catch (cause) {
      return new Error(`The stored job ${id} is kept, but its item or key cannot be read`, {
        cause,
      });
    }
  }

  #admit(job: QueuedJob): void {
    this.#storage.known.set(job.id, job);
    this.#life.admit(job);
  }

  #announce(id: string, revived: QueuedJob | Error): void {
    if (revived instanceof QueuedJob) return this.#reporter.log('restored', revived);
    if (!this.#reportedUnrunnable.has(id)) this.#reporter.error(revived);
    this.#reportedUnrunnable.add(id);
  }

  /** Ends a job that another tab has removed. */
  #end(job: QueuedJob, outcome?: Outcome): void {
    if (!outcome) return this.#storage.forget(job, unknownOutcome(job));
    if (!outcome.ok || job.isOver) return this.#storage.forget(job, outcome.value);
    this.#storage.known.delete(job.id);
    this.#life.settle(job, true, outcome.value);
  }
}
