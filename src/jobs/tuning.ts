/** The option by which an outbox fits a queue to its calls. A symbol, so that it is no public one. */
export const TUNING = Symbol('tuning');

export interface Wait {
  readonly ms: number;
  /** Whether no other job may start meanwhile. */
  readonly holdsAll: boolean;
}

export interface Tuning {
  /** How long a job that `onError` requeues has to wait. A plain queue's does not. */
  requeueWait?(attempt: number, error: unknown): Wait;
  /** Lowers the concurrency for the time being. */
  maxRunning?(): number;
  /** Stops the queue when it aborts. */
  signal?: AbortSignal;
  /** Gives its class back to an error that has come from another tab. */
  reviveError?(error: unknown): unknown;
}
