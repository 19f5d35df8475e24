import { LazyPromise } from '../../support/lazy-promise.js';
import type { Job, JobHandler } from '../job.js';

/** `Lifecycle` draws the ways between these. */
export type Phase = 'waiting' | 'claimed' | 'running' | 'elsewhere' | 'finishing' | 'ended';

/** An error callback that is bound to its queue. */
export type OnError = (job: Job, error: unknown) => boolean | PromiseLike<boolean>;

/** What a job needs of its queue. */
export interface Owner {
  readonly idPrefix: string;
  cancel(job: QueuedJob): void;
}

/** What only a job in a store has. */
export interface StoredState {
  /** The item as it is stored. */
  text: string;
  /** Attempts that ended in a crash, since the last one that failed in the ordinary way. */
  crashes: number;
  /** When it was first seen, to sort it by should it fail. */
  order: number;
  /** The time of the failure that `retryFailed` brought it back from. */
  outlivedFailure: number | undefined;
}

class EarlyAbort {
  readonly reason: unknown;

  constructor(reason: unknown) {
    this.reason = reason;
  }
}

/** One job. Its id, signal and promises are made on request, as most jobs never need them all. */
export class QueuedJob extends LazyPromise<unknown> implements Job {
  readonly handler: string | undefined;
  readonly run: JobHandler;
  item: unknown;
  attempt = 0;
  readonly phase: Phase = 'waiting';
  /** What the duplicate rule compares. */
  key: unknown = undefined;
  /** Its place in the line: retries return to the head in this order. */
  position = 0;
  /** Its index in a `JobSet`, while it is in one. */
  slot = 0;
  onError: OnError | undefined = undefined;
  /** Stops watching the caller's signal. */
  unwatch: (() => void) | undefined = undefined;
  /** Present when the job is on its way to a store. */
  saving: LazyPromise<void> | undefined = undefined;
  stored: StoredState | undefined = undefined;
  readonly #owner: Owner;
  /** A restored job's id, or a new one's serial number. */
  readonly #id: string | number;
  /** Until the signal is asked for, an abort only leaves its reason here. */
  #abort: AbortController | EarlyAbort | undefined = undefined;

  constructor(
    handler: string | undefined,
    run: JobHandler,
    item: unknown,
    owner: Owner,
    id: string | number,
  ) {
    super();
    this.handler = handler;
    this.run = run;
    this.item = item;
    this.#owner = owner;
    this.#id = id;
  }

  get [Symbol.toStringTag](): string {
    return 'Job';
  }

  get id(): string {
    return typeof this.#id === 'string' ? this.#id : `${this.#owner.idPrefix}-${this.#id}`;
  }

  get signal(): AbortSignal {
    const abort = this.#abort;
    if (abort && !(abort instanceof EarlyAbort)) return abort.signal;
    const controller = (this.#abort = new AbortController());
    if (abort) controller.abort(abort.reason);
    return controller.signal;
  }

  get saved(): Promise<void> {
    return this.saving?.promise ?? Promise.resolve();
  }

  get done(): Promise<unknown> {
    return this.promise;
  }

  /** Whether this queue is running it, or writing that it will. */
  get isUnderWay(): boolean {
    return this.phase === 'claimed' || this.phase === 'running';
  }

  /** Whether it will never run again. */
  get isOver(): boolean {
    return this.phase === 'finishing' || this.phase === 'ended';
  }

  cancel(): void {
    this.#owner.cancel(this);
  }

  toJSON(): Pick<Job, 'id' | 'handler' | 'item' | 'attempt'> {
    return { id: this.id, handler: this.handler, item: this.item, attempt: this.attempt };
  }

  countAttempt(): void {
    this.attempt++;
    if (!this.#abort) return;
    if (this.#abort instanceof EarlyAbort || this.#abort.signal.aborted) this.#abort = undefined;
  }

  abort(reason: unknown): void {
    if (!this.#abort) this.#abort = new EarlyAbort(reason);
    else if (!(this.#abort instanceof EarlyAbort)) this.#abort.abort(reason);
  }
}
