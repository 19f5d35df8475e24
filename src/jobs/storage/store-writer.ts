import type { Scope } from '../../scheduler/scope.js';
import { LazyPromise } from '../../support/lazy-promise.js';
import type { StoreChange, StoreSession } from '../store.js';

export interface Write {
  readonly id: string;
  /** They reach the store together, or not at all. */
  readonly changes: readonly StoreChange[];
  /**
   * What becomes of it if the store fails. `drop`: it is given up. `defer`: it is tried again some
   * time later, and others pass it. By default nothing is written until it is.
   */
  readonly onFailure?: 'drop' | 'defer';
  /** Whether a deferred write has been overtaken by a later one. */
  isObsolete?(): boolean;
  /** `found` is false for an attempt on a job that is no longer stored. */
  written?(found: boolean): void;
  /** Called at each failure. */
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
  #underWay: Write[] = [];
  #deferred: Write[] = [];
  #deferredAt = 0;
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

  /** Every write that the store has not taken yet. */
  unwritten(): Write[] {
    return [...this.#deferred.filter(isWanted), ...this.#underWay, ...this.#pending];
  }

  retryDeferred(): void {
    for (const write of this.#deferred.splice(0)) if (isWanted(write)) this.write(write);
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
      const batch = (this.#underWay = this.#pending.splice(0));
      let missing: Set<string>;
      try {
        missing = new Set(await this.#session.write(batch.flatMap(({ changes }) => changes)));
      } catch (error) {
        if (!this.#recover(batch, error)) flushing.settle(false, error);
        continue;
      } finally {
        this.#underWay = [];
      }
      this.#retryDelay = FIRST_RETRY;
      for (const write of batch) write.written?.(!missing.has(write.id));
      if (this.#deferred.length > 0 && performance.now() - this.#deferredAt > FIRST_RETRY)
        this.retryDeferred();
    }
    this.#flushing = undefined;
    flushing.settle(true);
  }

  /**
   * Sheds what takes room, new jobs first: the rest may well fit, and removals are what frees a
   * full store. Returns whether to go on at once.
   */
  #recover(batch: Write[], error: unknown): boolean {
    const shed = (['drop', 'defer'] as const).find((kind) =>
      batch.some(({ onFailure }) => onFailure === kind),
    );
    const waiting = batch.concat(this.#pending);
    const failed = shed ? batch.filter(({ onFailure }) => onFailure === shed) : waiting;
    const leaving = new Set(failed.filter(({ onFailure }) => onFailure));
    this.#pending = waiting.filter((write) => !leaving.has(write));
    for (const write of leaving) if (write.onFailure === 'defer') this.#deferred.push(write);
    this.#deferredAt = performance.now();
    for (const write of failed) write.failed?.(error);
    this.#onError(error);
    if (!shed) void this.#retryLater();
    return shed !== undefined;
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

const isWanted = (write: Write): boolean => !write.isObsolete?.();
