import type { RetryOptions } from '../jobs/options.js';
import { readRetry } from '../jobs/retry.js';
import type { Tuning } from '../jobs/tuning.js';
import { RpcFault, RpcTransportError } from './errors.js';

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
      const asked = error instanceof RpcTransportError ? error.retryAfter : undefined;
      const ms = Math.max(backoffAfter(attempt, error) as number, asked ?? 0);
      // A fault is about one call. Anything else would meet the calls behind it too.
      return { ms, holdsAll: !(error instanceof RpcFault) };
    },
  };
}
