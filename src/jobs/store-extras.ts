// What the two built-in stores and the queue tell each other beyond the public contract. Every part
// is optional: a user's store, or a wrapper around ours, knows none of it.
import type { StoredJob, StoreWatcher } from './store.js';

export interface RestoredJob extends StoredJob {
  /** How many of its attempts were started since it was added or requeued. */
  readonly sinceQueued?: number;
}

export interface FullWatcher extends StoreWatcher {
  /** Something went wrong that the store has outlived. */
  troubled?(error: unknown): void;
}
