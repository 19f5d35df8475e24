export { JobQueue } from './job-queue.js';
export { indexedDbStore } from './indexed-db/indexed-db-store.js';
export type {
  JobStore,
  Outcome,
  StoreChange,
  StoredJob,
  StoreSession,
  StoreWatcher,
} from './store.js';
export type {
  AddOptions,
  ErrorHandler,
  FailedJob,
  Job,
  JobHandler,
  JobLogEntry,
  JobQueueEvents,
  JobQueueOptions,
  Refusal,
  RetryOptions,
  StopOptions,
} from './types.js';
