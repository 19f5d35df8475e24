import { openDB, unwrap, type DBSchema, type IDBPDatabase } from 'idb';
import { describe } from '../../support/check.js';
import { optional } from '../../support/lazy-promise.js';
import type { RestoredJob } from '../store-extras.js';
import type { StoreChange } from '../store.js';

/** The stored format's version is the database's version. */
const FORMAT_VERSION = 1;

interface Row extends RestoredJob {
  readonly queue: string;
  readonly position: number;
}

interface Schema extends DBSchema {
  jobs: { key: [queue: string, id: string]; value: Row };
  /** The next position, by queue name. */
  queues: { key: string; value: number };
}

export type Database = IDBPDatabase<Schema>;

export async function openDatabase(
  name: string,
  onLost: (error: Error) => void,
): Promise<Database> {
  const lose = (why: string) => () => onLost(new Error(`The database ${describe(name)} ${why}`));
  try {
    return await openDB<Schema>(name, FORMAT_VERSION, {
      upgrade(database) {
        database.createObjectStore('jobs', { keyPath: ['queue', 'id'] });
        database.createObjectStore('queues');
      },
      blocking: lose('is being upgraded or deleted by another tab'),
      terminated: lose('was closed by the browser'),
    });
  } catch (cause) {
    if ((cause as Error).name !== 'VersionError') throw cause;
    throw new Error(
      `The database ${describe(name)} has a newer format than version ${FORMAT_VERSION}, which this tickwork reads. It was left untouched`,
      { cause },
    );
  }
}

const toJob = ({ id, handler, item, attempts, sinceQueued }: Row): RestoredJob => ({
  id,
  handler,
  item,
  attempts,
  ...(sinceQueued && { sinceQueued }),
});

const withAttempts = (row: Row, attempts: number): Row => ({
  ...row,
  attempts,
  sinceQueued: (row.sinceQueued ?? 0) + attempts - row.attempts,
});

/** One queue's rows in the database. */
export class Records {
  readonly #database: Database;
  readonly #queue: string;
  readonly #range: IDBKeyRange;

  constructor(database: Database, queue: string) {
    this.#database = database;
    this.#queue = queue;
    // An array sorts after every string, so this spans all ids.
    this.#range = IDBKeyRange.bound([queue], [queue, []]);
  }

  async all(): Promise<RestoredJob[]> {
    const rows = await this.#database.getAll('jobs', this.#range);
    return rows.sort((a, b) => a.position - b.position).map(toJob);
  }

  /** Which of these jobs are stored now. */
  async present(ids: string[]): Promise<Set<string>> {
    const { store, done } = this.#database.transaction('jobs');
    void optional(done);
    const keys = await Promise.all(ids.map((id) => store.getKey([this.#queue, id])));
    return new Set(ids.filter((_, index) => keys[index]));
  }

  async apply(changes: readonly StoreChange[]): Promise<string[]> {
    try {
      return await this.#transact(changes, true);
    } catch (error) {
      const addsJobs = changes.some(({ type }) => type === 'add');
      if (addsJobs || (error as Error).name !== 'QuotaExceededError') throw error;
      // At the quota even a count cannot be rewritten. Running jobs is what makes room, so go on.
      return this.#transact(changes, false);
    }
  }

  async removeIfEmpty(): Promise<void> {
    const transaction = this.#database.transaction(['jobs', 'queues'], 'readwrite');
    const done = optional(transaction.done);
    if (!(await transaction.objectStore('jobs').getKey(this.#range))) {
      await transaction.objectStore('queues').delete(this.#queue);
    }
    await done;
  }

  async #transact(changes: readonly StoreChange[], countsAttempts: boolean): Promise<string[]> {
    const queue = this.#queue;
    // Browsers default to 'relaxed', which reports success before the data is on disk.
    const transaction = this.#database.transaction(['jobs', 'queues'], 'readwrite', {
      durability: 'strict',
    });
    const done = optional(transaction.done);
    const jobs = transaction.objectStore('jobs');
    const queues = transaction.objectStore('queues');
    // Writes go unwrapped: the transaction reports their failure, so they need no promise each.
    const writes: IDBObjectStore = unwrap(jobs);
    const missing: string[] = [];
    let position: number | undefined;

    try {
      for (const change of changes) {
        if (change.type === 'clear') writes.delete(this.#range);
        else if (change.type === 'remove') writes.delete([queue, change.id]);
        else if (change.type === 'attempt') {
          const row = await jobs.get([queue, change.id]);
          if (!row) missing.push(change.id);
          else if (countsAttempts) writes.put(withAttempts(row, change.attempts));
        } else if (change.type === 'add' || (await jobs.getKey([queue, change.job.id]))) {
          position ??= (await queues.get(queue)) ?? 0;
          writes.put({ ...change.job, queue, position: position++ });
        }
      }
      if (position !== undefined) await queues.put(position, queue);
    } catch (error) {
      // A request fails with a bare AbortError when the transaction has the real cause.
      if (transaction.error) throw transaction.error;
      transaction.abort();
      throw error;
    }
    await done;
    return missing;
  }
}
