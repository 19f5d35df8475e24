import type { QueuedJob } from './queued-job.js';

/** A few jobs, none of which is in another such set. A `Set` would rehash at every job. */
export class JobSet {
  readonly jobs: QueuedJob[] = [];

  get size(): number {
    return this.jobs.length;
  }

  has(job: QueuedJob): boolean {
    return this.jobs[job.slot] === job;
  }

  add(job: QueuedJob): void {
    job.slot = this.jobs.push(job) - 1;
  }

  delete(job: QueuedJob): void {
    if (!this.has(job)) return;
    const last = this.jobs.pop() as QueuedJob;
    if (last === job) return;
    this.jobs[job.slot] = last;
    last.slot = job.slot;
  }
}
