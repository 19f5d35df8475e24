export type { AddOptions, ErrorHandler, JobQueueOptions } from './job-queue.js';
export type { Job, JobHandler, JobLogEntry, JobQueueEvents } from './job.js';
export type { Refusal, RetryOptions } from './options.js';
