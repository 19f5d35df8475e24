import { unwrap, type IDBPObjectStore } from 'idb';
import { isFailedRecord } from '../failed-record.js';
import type { FullChange } from '../store-extras.js';
import type { StoredJob } from '../store.js';
import { rangeOf, type Row, type Schema, type Transaction } from './database.js';

export interface Written {
  /** The ids of attempts on jobs that are not stored. */
  readonly missing: string[];
  /** The changes that had something to apply to. */
  readonly applied: FullChange[];
}

/** Turns one write's changes into requests of one transaction. Without room, it only deletes. */
export class RowWriter {
  readonly #transaction: Transaction<'readwrite'>;
  readonly #jobs: IDBPObjectStore<Schema, ['jobs', 'queues'], 'jobs', 'readwrite'>;
  /** Unwrapped: the transaction reports a write's failure, so they need no promise each. */
  readonly #writes: IDBObjectStore;
  readonly #queue: string;
  readonly #hasRoom: boolean;
  readonly #runFromFailedRow: Set<string>;
  #position: number | undefined;

  constructor(
    transaction: Transaction<'readwrite'>,
    queue: string,
    hasRoom: boolean,
    runFromFailedRow: Set<string>,
  ) {
    this.#runFromFailedRow = runFromFailedRow;
    this.#transaction = transaction;
    this.#jobs = transaction.objectStore('jobs');
    this.#writes = unwrap(this.#jobs);
    this.#queue = queue;
    this.#hasRoom = hasRoom;
  }

  async apply(changes: readonly FullChange[]): Promise<Written> {
    const queues = this.#transaction.objectStore('queues');
    const written: Written = { missing: [], applied: [] };
    if (this.#hasRoom && changes.some((change) => 'job' in change))
      this.#position = (await queues.get(this.#queue)) ?? 0;

    for (let index = 0; index < changes.length; index++) {
      const change = changes[index];
      // A job that another tab has ended meanwhile does not come back as a failed one.
      if (isFailing(change, changes[index + 1]) && !(await this.#isStored(change.id))) index++;
      else if (await this.#applyOne(change)) written.applied.push(change);
      else if (change.type === 'attempt') written.missing.push(change.id);
    }
    if (this.#position !== undefined) await queues.put(this.#position, this.#queue);
    return written;
  }

  #applyOne(change: FullChange): boolean | Promise<boolean> {
    switch (change.type) {
      case 'add':
        return isFailedRecord(change.job) ? this.#addFailed(change.job) : this.#append(change.job);
      case 'attempt':
        return this.#attempt(change);
      case 'requeue':
        return this.#requeue(change.job);
      case 'remove':
        this.#writes.delete([this.#queue, change.id]);
        // Nearly every removal is of a job that is done, and spared this second request.
        if (!change.outcome?.ok || this.#runFromFailedRow.has(change.id))
          this.#writes.delete([this.#queue, [change.id]]);
        return true;
      case 'clear':
        this.#writes.delete(rangeOf(this.#queue));
        return true;
    }
  }

  async #addFailed(job: StoredJob): Promise<boolean> {
    return !(await this.#has(job.id)) && this.#append(job, [job.id]);
  }

  async #attempt({
    id,
    attempts,
    crashes,
    waits,
  }: FullChange & { type: 'attempt' }): Promise<boolean> {
    const row = await this.#jobs.get([this.#queue, id]);
    // At the quota, a job that `retryFailed` has brought back keeps its failed row.
    if (!row) {
      const isFailed = await this.#has([id]);
      if (isFailed) this.#runFromFailedRow.add(id);
      return isFailed;
    }
    if (this.#hasRoom) this.#writes.put({ ...row, attempts, crashes, isRunning: !waits });
    return true;
  }

  async #requeue(job: StoredJob): Promise<boolean> {
    // No attempts means `retryFailed`, which several tabs may well call at the same moment.
    const applies = (await this.#has(job.id)) ? job.attempts > 0 : await this.#has([job.id]);
    if (!applies || !this.#hasRoom) return applies;
    this.#writes.delete([this.#queue, [job.id]]);
    return this.#append(job);
  }

  #append(job: StoredJob, id: Row['id'] = job.id): true {
    this.#writes.put({ ...job, id, queue: this.#queue, position: (this.#position as number)++ });
    return true;
  }

  async #has(id: Row['id']): Promise<boolean> {
    return (await this.#jobs.getKey([this.#queue, id])) !== undefined;
  }

  async #isStored(id: string): Promise<boolean> {
    return (await this.#has(id)) || this.#has([id]);
  }
}

/** Whether these two changes swap a job's record for a failed one. */
function isFailing(
  change: FullChange,
  next?: FullChange,
): change is FullChange & { type: 'remove' } {
  if (change.type !== 'remove' || next?.type !== 'add') return false;
  return next.job.id === change.id && isFailedRecord(next.job);
}
