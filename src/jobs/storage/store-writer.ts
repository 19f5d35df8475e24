import type { Scope } from '../../scheduler/scope.js';
import { LazyPromise } from '../../support/lazy-promise.js';
import type { StoreChange, StoreSession } from '../store.js';

export interface Write {
  readonly change: StoreChange;
  /** `found` is false for an attempt on a job that is no longer stored. */
  written?(found: boolean): void;
  /** Called at each failure. An `add` is then given up; any other change is tried again. */
  failed?(error: unknown): void;
}

const FIRST_RETRY = 1000;
const LONGEST_RETRY = 30_000;

/** Sends changes to a store in order. Those that gather while it is busy go as one write. */
export class StoreWriter {
  readonly #scope: Scope;
  readonly #onError: (error: unknown) => void;
  #session: StoreSession | undefined;
  #pending: Write[] = [];
  #flushing: LazyPromise<void> | undefined;
  #retryDelay = FIRST_RETRY;

  constructor(scope: Scope, onError: (error: unknown) => void) {
    this.#scope = scope;
    this.#onError = onError;
  }

  start(session: StoreSession): void {
    this.#session = session;
    void this.flush();
  }

  /** Fails everything that waits, since there is no store to write to. */
  abandon(error: unknown): void {
    this.#session = undefined;
    for (const write of this.#pending.splice(0)) write.failed?.(error);
  }

  write(write: Write): void {
    this.#pending.push(write);
    if (!this.#flushing) void this.flush();
  }

  /** Resolves when nothing waits, and rejects if a change is left for a later retry. */
  flush(): Promise<void> {
    if (!this.#flushing) {
      const flushing = (this.#flushing = new LazyPromise());
      void Promise.resolve().then(() => this.#drain(flushing));
    }
    return this.#flushing.promise;
  }

  async #drain(flushing: LazyPromise<void>): Promise<void> {
    while (this.#session && this.#pending.length > 0 && !flushing.isSettled) {
      const batch = this.#pending.splice(0);
      let missing: Set<string>;
      try {
        missing = new Set(await this.#session.write(batch.map(({ change }) => change)));
      } catch (error) {
        if (!this.#recover(batch, error)) flushing.settle(false, error);
        continue;
      }
      this.#retryDelay = FIRST_RETRY;
      for (const write of batch) {
        write.written?.(!(write.change.type === 'attempt' && missing.has(write.change.id)));
      }
    }
    this.#flushing = undefined;
    flushing.settle(true);
  }

  /** Returns whether to go on at once. */
  #recover(batch: Write[], error: unknown): boolean {
    const kept = batch.filter(({ change }) => change.type !== 'add');
    this.#pending = kept.concat(this.#pending);
    // Without the new jobs the rest may well fit, and removals are what frees a full store.
    const goesOn = kept.length < batch.length;
    const failed = goesOn
      ? batch.filter(({ change }) => change.type === 'add')
      : [...this.#pending];
    if (!goesOn) this.#pending = this.#pending.filter(({ change }) => change.type !== 'add');
    for (const write of failed) write.failed?.(error);
    this.#onError(error);
    if (!goesOn) void this.#retryLater();
    return goesOn;
  }

  async #retryLater(): Promise<void> {
    if (this.#scope.has('write')) return;
    let wait: Promise<void>;
    try {
      wait = this.#scope.wait(this.#retryDelay, { name: 'write' });
    } catch {
      return; // The scope is disposed of: the queue has ended, and this was its last try.
    }
    this.#retryDelay = Math.min(this.#retryDelay * 2, LONGEST_RETRY);
    await Promise.allSettled([wait]);
    void this.flush();
  }
}
