import { LazyPromise } from '../../support/lazy-promise.js';
import type { ErrorHandler, Job, JobHandler } from '../types.js';

/**
 * A job is in the line when `waiting`, and when `elsewhere`: started by another tab. It holds a
 * slot when `claimed`, with its attempt being written, and when `running`.
 */
export type Phase = 'waiting' | 'claimed' | 'running' | 'elsewhere' | 'ended';

/** One job. Its id, signal and promises are made on request, as most jobs never need them all. */
export class QueuedJob extends LazyPromise<unknown> implements Job {
  readonly handler: string | undefined;
  readonly run: JobHandler;
  item: unknown;
  attempt = 0;
  phase: Phase = 'waiting';
  /** What the duplicate rule compares. */
  key: unknown = undefined;
  /** Its place in the line: retries return to the head in this order. */
  position = 0;
  /** Its index in `Slots`, while it is there. */
  slot = 0;
  onError: ErrorHandler | undefined = undefined;
  /** Stops watching the caller's signal. */
  unwatch: (() => void) | undefined = undefined;
  /** Present when the job is on its way to a store. */
  saving: LazyPromise<void> | undefined = undefined;
  readonly #idPrefix: string;
  readonly #serial: number | undefined;
  #controller: AbortController | undefined = undefined;

  constructor(
    handler: string | undefined,
    run: JobHandler,
    item: unknown,
    idPrefix: string,
    serial?: number,
  ) {
    super();
    this.handler = handler;
    this.run = run;
    this.item = item;
    this.#idPrefix = idPrefix;
    this.#serial = serial;
  }

  get id(): string {
    return this.#serial === undefined ? this.#idPrefix : `${this.#idPrefix}-${this.#serial}`;
  }

  get signal(): AbortSignal {
    return (this.#controller ??= new AbortController()).signal;
  }

  get saved(): Promise<void> {
    return this.saving?.promise ?? Promise.resolve();
  }

  get done(): Promise<unknown> {
    return this.promise;
  }

  startAttempt(): void {
    if (this.#controller?.signal.aborted) this.#controller = undefined;
    this.phase = 'running';
    this.attempt++;
  }

  /** Ends a job that was never queued. */
  rejectAtOnce(reason: unknown): this {
    this.phase = 'ended';
    this.saving = new LazyPromise();
    this.saving.settle(false, reason);
    this.settle(false, reason);
    this.abort(reason);
    return this;
  }

  abort(reason: unknown): void {
    (this.#controller ??= new AbortController()).abort(reason);
  }
}
