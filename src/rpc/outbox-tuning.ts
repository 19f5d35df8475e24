import type { RetryOptions } from '../jobs/options.js';
import { readRetry } from '../jobs/retry.js';
import type { Tuning } from '../jobs/tuning.js';
import { RpcFault, RpcTransportError } from './errors.js';

/** A server's mistake, such as a timestamp in place of seconds, must not stall an outbox for good. */
const LONGEST_RETRY_AFTER = 60 * 60 * 1000;

/** The backoff, or the wait that the server asked for if that is longer. */
export function waitAfter(error: unknown, backoff: number): number {
  const asked = error instanceof RpcTransportError ? error.retryAfter : undefined;
  return Math.max(backoff, Math.min(asked ?? 0, LONGEST_RETRY_AFTER));
}

/** An error crosses between tabs as a plain `Error` with its name and fields. */
function reviveError(error: unknown): unknown {
  if (!(error instanceof Error)) return error;
  const { name, message, cause, code, data, status, body, retryAfter } = error as Error &
    Omit<RpcFault, 'name'> &
    Omit<RpcTransportError, 'name'>;
  if (name === 'RpcFault') return new RpcFault(code, message, data);
  if (name !== 'RpcTransportError') return error;
  return new RpcTransportError(message, { status, body, retryAfter, cause });
}

/** How an outbox's queue differs from a plain one. */
export function tuneForCalls({ delay, factor, maxDelay }: RetryOptions): Tuning {
  const backoffAfter = readRetry({ attempts: Infinity, delay, factor, maxDelay });
  return {
    reviveError,
    requeueWait(attempt, error) {
      const ms = waitAfter(error, backoffAfter(attempt, error) as number);
      // A fault is about one call. Anything else would meet the calls behind it too.
      return { ms, holdsAll: !(error instanceof RpcFault) };
    },
  };
}
