export type { AddOptions, ErrorHandler, JobQueueOptions } from './job-queue.js';
export type { FailedJob, Job, JobHandler, JobLogEntry, JobQueueEvents } from './job.js';
export type { Refusal, RetryOptions, StopOptions } from './options.js';
