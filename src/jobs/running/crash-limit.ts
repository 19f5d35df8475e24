// An attempt is stored as a crash when it starts, and that is taken back when it ends in any other
// way. So `crashes` counts only the attempts that nothing accounts for.
import type { QueuedJob } from '../life/queued-job.js';
import type { Settings } from '../settings.js';

/** How many more crashes a job may have than it has attempts. */
const SPARE_CRASHES = 5;

/** How many more attempts a job may start before it is taken to be what kills its process. */
export function chancesLeft({ stored }: QueuedJob, { onError, maxAttempts }: Settings): number {
  return stored ? (onError ? 1 : maxAttempts) + SPARE_CRASHES - stored.crashes : Infinity;
}

export const crashLimitError = ({ id, stored }: QueuedJob): Error =>
  new Error(
    `The job ${id} is given up after ${stored?.crashes} attempts that its process or page did not survive`,
  );
