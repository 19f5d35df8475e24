import { abortError } from '../../support/abort.js';
import { readFailure } from '../failed-record.js';
import { decodeItem } from '../item-text.js';
import type { Lifecycle } from '../life/lifecycle.js';
import type { QueuedJob } from '../life/queued-job.js';
import type { Runner } from '../running/runner.js';
import type { Settings } from '../settings.js';
import { nextOrder, type Adoption } from '../storage/adoption.js';
import { stateOf, unknownOutcome, type JobStorage } from '../storage/job-storage.js';
import type { RestoredJob } from '../store-extras.js';
import type { Outcome, StoreChange, StoredJob } from '../store.js';

/**
 * Brings the queue in line with what its store says. Every session lists all the stored jobs, so
 * `size`, `idle` and `done` work in a tab that is not the working one.
 */
export class Mirror {
  isRestored = false;
  readonly #settings: Settings;
  readonly #life: Lifecycle;
  readonly #storage: JobStorage;
  readonly #adoption: Adoption;
  readonly #runner: Runner;
  #clearsRestored = false;

  constructor(
    settings: Settings,
    life: Lifecycle,
    storage: JobStorage,
    adoption: Adoption,
    runner: Runner,
  ) {
    this.#settings = settings;
    this.#life = life;
    this.#storage = storage;
    this.#adoption = adoption;
    this.#runner = runner;
  }

  /** Makes a `clear` that comes before the store is open apply to the stored jobs as well. */
  clearUnrestored(): void {
    this.#clearsRestored = !this.isRestored;
  }

  restored(records: readonly StoredJob[], working: boolean): void {
    const storage = this.#storage;
    if (this.#clearsRestored) this.#clear(records);
    if (storage.isClosed) return;
    const ahead = storage.idsAhead();
    const ranks = new Map(records.map(({ id }, rank) => [id, rank]));
    const isGone = (id: string): boolean => !ranks.has(id) && !ahead.has(id);
    const addedEarly = this.isRestored ? [] : this.#life.all();

    for (const { job } of storage.failed.list()) if (isGone(job.id)) storage.failed.delete(job.id);
    for (const record of records) if (!ahead.has(record.id)) this.#take(record);
    for (const job of addedEarly) stateOf(job).order = nextOrder();
    this.#life.sortLine((job) => ranks.get(job.id) ?? records.length);
    this.isRestored = true;
    for (const job of this.#life.all()) if (isGone(job.id)) this.#end(job);
    storage.expireFailed();
    this.#adoption.announce();
    this.#runner.isWorking = working;
    this.#runner.wake();
  }

  changed(change: StoreChange): void {
    const { known, failed, isClosed } = this.#storage;
    if (isClosed) return;
    this.#runner.wake();
    if (change.type === 'clear') {
      const reason = abortError('The queue was destroyed in another tab');
      for (const { job } of failed.list()) failed.delete(job.id);
      for (const job of this.#life.all())
        if (job.saving?.isSettled !== false) this.#storage.forget(job, reason);
      return;
    }
    const job = known.get('job' in change ? change.job.id : change.id);
    if (change.type === 'remove') {
      failed.delete(change.id);
      if (job) this.#end(job, change.outcome);
    } else if (!job) {
      if (change.type !== 'attempt') this.#take(change.job);
      this.#adoption.announce();
    } else if (!this.#runner.isWorking && !job.isOver) {
      if (change.type === 'attempt') {
        job.attempt = change.attempts;
        this.#life.follow(job, 'elsewhere');
      } else if (change.type === 'requeue') {
        stateOf(job).text = change.job.item;
        job.item = decodeItem(change.job.item);
        this.#life.follow(job, 'waiting');
      }
    }
  }

  #clear(records: readonly StoredJob[]): void {
    this.#clearsRestored = false;
    for (const record of records) {
      const isWaiting = this.#settings.handlers.has(record.handler) && !readFailure(record);
      if (isWaiting) this.#storage.removeRecord(record.id);
    }
  }

  #take(record: RestoredJob): void {
    const { known, failed } = this.#storage;
    const job = known.get(record.id);
    const failure = readFailure(record);
    if (failure) {
      failed.put(failure);
      if (job) this.#end(job);
    } else if (job) {
      job.attempt = record.attempts;
      stateOf(job).sinceQueued = record.sinceQueued ?? 0;
    } else {
      this.#storage.adopt(record, failed.get(record.id));
      failed.delete(record.id);
    }
  }

  /** Ends a job that another tab has removed. */
  #end(job: QueuedJob, outcome?: Outcome): void {
    if (!outcome) return this.#storage.forget(job, unknownOutcome(job));
    if (!outcome.ok || job.isOver) return this.#storage.forget(job, outcome.value);
    this.#storage.known.delete(job.id);
    this.#life.settle(job, true, outcome.value);
  }
}
