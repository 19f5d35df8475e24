import type { Scope } from '../../scheduler/scope.js';
import type { QueuedJob } from '../life/queued-job.js';

/** Some embedded game UIs have no `DOMException`. */
const timeoutError = (message: string): Error =>
  typeof DOMException === 'function'
    ? new DOMException(message, 'TimeoutError')
    : Object.assign(new Error(message), { name: 'TimeoutError' });

/** Rejects and aborts an attempt that takes more than `ms`. Throws if the scope is disposed of. */
export function limitTime(
  job: QueuedJob,
  result: Promise<unknown>,
  ms: number,
  scope: Scope,
): Promise<unknown> {
  const { attempt } = job;
  let reject: (error: unknown) => void;
  const task = scope.delay('timeout', ms, () => {
    const error = timeoutError(`The job took more than ${ms} ms`);
    reject(error);
    if (job.attempt === attempt) job.abort(error);
  });
  return new Promise((resolve, rejectLimited) => {
    reject = rejectLimited;
    void result.then(resolve, reject).then(() => task.cancel());
  });
}
