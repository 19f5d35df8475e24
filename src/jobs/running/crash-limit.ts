import type { QueuedJob } from '../life/queued-job.js';
import type { Settings } from '../settings.js';

/** An attempt that fails in the ordinary way ends a job at its limit. Only crashes carry it past. */
const ATTEMPTS_PAST_LIMIT = 5;

/** How many more attempts a job may start before it is taken to be what kills its process. */
export function chancesLeft(job: QueuedJob, { onError, maxAttempts }: Settings): number {
  if (!job.stored) return Infinity;
  // Each `true` of onError allows one more attempt.
  const pastLimit = onError ? job.stored.sinceQueued - 1 : job.attempt - maxAttempts;
  return ATTEMPTS_PAST_LIMIT - pastLimit;
}

export const crashLimitError = ({ id, attempt }: QueuedJob): Error =>
  new Error(
    `The job ${id} is given up after ${attempt} attempts, ${ATTEMPTS_PAST_LIMIT} past its limit: each time its process or page ended before it did`,
  );
