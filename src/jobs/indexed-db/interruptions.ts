// A page that reloads, closes or freezes has not crashed, but it cannot say so in IndexedDB: WebKit
// drops a write that starts in `pagehide`. So it notes its running attempts in `localStorage`,
// which is synchronous. Where that is blocked or full, they count as crashes.
import type { Attempt, RestoredJob } from '../store-extras.js';

export function noteInterrupted(key: string, attempts: Attempt[] = []): void {
  try {
    if (attempts.length > 0) localStorage.setItem(key, JSON.stringify(attempts));
  } catch {
    // See above.
  }
}

/** Takes back the crashes that the note accounts for. A note that matches no job is removed. */
export function excuseInterrupted(key: string, jobs: RestoredJob[]): RestoredJob[] {
  try {
    const noted = new Map(JSON.parse(localStorage.getItem(key) ?? '[]') as Attempt[]);
    const isNoted = (job: RestoredJob): boolean =>
      !!job.isRunning && noted.get(job.id) === job.attempts;
    if (!jobs.some(isNoted)) localStorage.removeItem(key);
    return jobs.map((job) => (isNoted(job) ? { ...job, crashes: (job.crashes ?? 1) - 1 } : job));
  } catch {
    return jobs;
  }
}
