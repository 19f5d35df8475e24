import { refuse } from '../../support/check.js';
import type { JobStore, StoreChange, StoreSession, StoreWatcher } from '../store.js';
import { openDatabase, Records, type Database } from './records.js';
import { requestLock } from './work-lock.js';

/**
 * Keeps jobs in the IndexedDB database `tickwork:<name>`. Any tab may add jobs; one tab at a time
 * runs them, and another takes over when it closes.
 */
export function indexedDbStore(name: string): JobStore {
  if (typeof name !== 'string' || !name) refuse('name', 'a non-empty string', name);
  return {
    async open(queue, watcher) {
      if (typeof indexedDB === 'undefined') {
        throw new Error(
          'indexedDbStore needs IndexedDB. In Node, use fileStore from tickwork/node',
        );
      }
      if (!globalThis.navigator?.locks) {
        throw new Error(
          'indexedDbStore needs Web Locks, so that two tabs cannot run the same job. Browsers offer them only on HTTPS and localhost',
        );
      }
      const database = await openDatabase(`tickwork:${name}`, (error) => watcher.lost(error));
      const session = new Session(database, queue, watcher);
      try {
        await session.start();
      } catch (error) {
        await session.close({ removeIfEmpty: false });
        throw error;
      }
      return session;
    },
  };
}

class Session implements StoreSession {
  readonly #database: Database;
  readonly #records: Records;
  readonly #watcher: StoreWatcher;
  /** Names both the lock and the channel. */
  readonly #topic: string;
  readonly #channel: BroadcastChannel;
  readonly #closed = new AbortController();
  #lastStep: Promise<unknown> = Promise.resolve();

  constructor(database: Database, queue: string, watcher: StoreWatcher) {
    this.#database = database;
    this.#records = new Records(database, queue);
    this.#watcher = watcher;
    this.#topic = JSON.stringify([database.name, queue]);
    this.#channel = new BroadcastChannel(this.#topic);
  }

  get [Symbol.toStringTag](): string {
    return 'StoreSession';
  }

  start(): Promise<void> {
    const lose = (error: unknown): void => this.#watcher.lost(error);
    const inBackground = (step: () => Promise<void>): void => {
      this.#inTurn(async () => this.#closed.signal.aborted || step()).catch(lose);
    };
    this.#channel.onmessage = ({ data }) => inBackground(() => this.#hear(data as StoreChange[]));
    const takeOver = (): void => inBackground(() => this.#restore(true));
    return this.#inTurn(async () =>
      this.#restore(await requestLock(this.#topic, this.#closed.signal, takeOver, lose)),
    );
  }

  write(changes: readonly StoreChange[]): Promise<string[]> {
    return this.#inTurn(async () => {
      const missing = await this.#records.apply(changes);
      this.#channel.postMessage(changes.map(cloneable));
      return missing;
    });
  }

  close({ removeIfEmpty }: { removeIfEmpty: boolean }): Promise<void> {
    return this.#inTurn(async () => {
      try {
        if (removeIfEmpty) await this.#records.removeIfEmpty();
      } finally {
        this.#closed.abort();
        this.#channel.close();
        this.#database.close();
      }
    });
  }

  async #restore(working: boolean): Promise<void> {
    this.#watcher.restored(await this.#records.all(), working);
  }

  async #hear(changes: StoreChange[]): Promise<void> {
    // News can be late: a job announced by one tab may have been run and removed by another.
    const added = changes.flatMap((change) => (change.type === 'add' ? [change.job.id] : []));
    const present = added.length > 0 ? await this.#records.present(added) : undefined;
    for (const change of changes) {
      if (change.type !== 'add' || present?.has(change.job.id)) this.#watcher.changed(change);
    }
  }

  /** One step at a time, so that the watcher hears of things in the order they happened. */
  #inTurn<T>(step: () => Promise<T>): Promise<T> {
    const result = this.#lastStep.then(step);
    this.#lastStep = result.catch(() => {});
    return result;
  }
}

/** A result that cannot cross to another tab arrives there as `undefined`, an error as a plain one. */
function cloneable(change: StoreChange): StoreChange {
  if (change.type !== 'remove' || !change.outcome) return change;
  const { ok, value } = change.outcome;
  try {
    structuredClone(value);
    return change;
  } catch {
    return {
      ...change,
      outcome: { ok, value: ok ? undefined : new Error('The job failed in another tab') },
    };
  }
}
