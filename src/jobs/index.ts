export { JobQueue, type AddOptions, type ErrorHandler, type JobQueueOptions } from './job-queue.js';
export { indexedDbStore } from './indexed-db/indexed-db-store.js';
export type {
  JobStore,
  Outcome,
  StoreChange,
  StoredJob,
  StoreSession,
  StoreWatcher,
} from './store.js';
export type { FailedJob, Job, JobHandler, JobLogEntry, JobQueueEvents } from './job.js';
export type { Refusal, RetryOptions, StopOptions } from './options.js';
