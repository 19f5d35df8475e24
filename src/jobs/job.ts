/** One piece of work in a queue. */
export interface Job<Item = unknown, Result = unknown> {
  /** Unique, and the same after a reload: fit to be an idempotency key. */
  readonly id: string;
  /** The handler's name; `undefined` for a function. */
  readonly handler: string | undefined;
  /** An error callback may change this before it requeues the job. */
  item: Item;
  /** Attempts started, across reloads: 1 during the first. */
  readonly attempt: number;
  /** Aborts when this attempt times out, or the job is aborted, destroyed or stopped. */
  readonly signal: AbortSignal;
  /** Resolves once the job would survive a crash. Without a store, at once. */
  readonly saved: Promise<void>;
  /** The handler's result, or the error that ended the job. */
  readonly done: Promise<Result>;
  /** Discards the job, waiting or running: `done` rejects with an `AbortError`. Harmless once it has ended. */
  cancel(): void;
}

/** A job that has failed, and that its queue's store keeps aside. */
export interface FailedJob<Item = unknown> {
  /** The id that it had, and has again if it is retried. */
  readonly id: string;
  /** The handler's name. */
  readonly handler: string;
  /** A copy of the item as it was stored. */
  readonly item: Item;
  /** How many attempts were started. */
  readonly attempts: number;
  /** What is kept of the error that ended it. */
  readonly error: {
    /** Such as `TypeError` or `RpcFault`. */
    readonly name: string;
    /** The error's message, or a description of whatever else was thrown. */
    readonly message: string;
    /** The error's `code`, if that was a string or a number. */
    readonly code?: string | number;
  };
  /** When it failed, as from `Date.now()`. */
  readonly failedAt: number;
}

/** Does a job's work. It fails the attempt by throwing or rejecting. */
export type JobHandler<Item = unknown, Result = unknown> = (item: Item, job: Job<Item>) => Result;

/** What a queue's `log` function is told. */
export interface JobLogEntry {
  /** The queue's name, or its id if it has none. */
  name: string;
  /** What happened. */
  event: 'added' | 'restored' | 'started' | 'discarded' | keyof JobQueueEvents;
  /** Absent for `idle` and `error`. */
  job?: Job;
  /** Why the job failed or was discarded, or the queue's trouble. */
  error?: unknown;
}

/** A queue's events, and what their listeners get. */
export interface JobQueueEvents {
  /** The job's handler has given its result. */
  done: { job: Job; result: unknown };
  /** The job failed and will run again, after `delay` ms, from the head or the tail. */
  retry: { job: Job; error: unknown; delay: number };
  /** The job has failed for good. With a store, it is now in `failed()`. */
  failed: { job: Job; error: unknown };
  /** The last job has ended. */
  idle: undefined;
  /** Trouble outside a handler: the store, an unknown handler, a callback that threw. */
  error: { error: unknown };
}
