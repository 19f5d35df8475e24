// What an outbox makes of a failure: the call may yet succeed, or its batch is to blame, or neither.
import {
  DivertedRequest,
  isRejection,
  LimitFault,
  RequestTimeout,
  RpcFault,
  RpcTransportError,
  SERVER_ERROR,
  UnusableAnswer,
} from '../errors.js';

/** No login, or no login at a proxy: the calls would fare no better alone. */
const LOGIN_STATUSES = [401, 407];
const NOT_IMPLEMENTED = 501;
const GATEWAY_TIMEOUT = 504;

/** The error of an attempt that outlasted the outbox's own `timeout`. */
export const isTimeout = (error: unknown): boolean =>
  (error as Error | undefined)?.name === 'TimeoutError';

/** Whether the RPC server has yet to answer, so that the same call may well succeed later. */
export function mayPass(error: unknown): boolean {
  if (!(error instanceof RpcTransportError)) return isTimeout(error);
  if (error instanceof UnusableAnswer) return false;
  if (error instanceof DivertedRequest) return true;
  const { status } = error;
  return status < 400 || status >= 500 || status === 408 || status === 429;
}

export const asksForRest = (error: unknown): boolean =>
  error instanceof RpcTransportError && (error.status === 429 || error.retryAfter !== undefined);

/** Whether a batch took too long or had too large an answer, so that a smaller one may get through. */
export const needsSmallerBatch = (error: unknown): boolean =>
  error instanceof RpcTransportError
    ? error instanceof RequestTimeout ||
      error.status === GATEWAY_TIMEOUT ||
      error.cause instanceof LimitFault
    : isTimeout(error);

/** Whether a failed batch is too large, not supported, or was given up at one call's fault. */
export function refusesBatch(error: unknown): boolean {
  if (!(error instanceof RpcTransportError)) return !isTimeout(error);
  if (error instanceof UnusableAnswer) return error.cause instanceof LimitFault;
  return mayPass(error) ? error.status === NOT_IMPLEMENTED : !LOGIN_STATUSES.includes(error.status);
}

const blamesBatch = ({ code, message }: RpcFault): boolean =>
  Number(code) <= SERVER_ERROR && /batch|multicall/i.test(message);

/** For each call of a batch that was answered, whether the server passed over it. */
export function findPassedOver(outcomes: PromiseSettledResult<unknown>[]): boolean[] {
  const errors = outcomes.map(
    (outcome): unknown => outcome.status === 'rejected' && outcome.reason,
  );
  return errors.map((error) => {
    if (!(error instanceof RpcFault)) return mayPass(error);
    const isShared = errors.indexOf(error) !== errors.lastIndexOf(error);
    return isShared || isRejection(error) || blamesBatch(error);
  });
}
