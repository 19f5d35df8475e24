import {
  checkFunction,
  checkLimit,
  checkNonNegative,
  checkObject,
  refuse,
} from '../support/check.js';
import type { RetryOptions } from './options.js';

/** The ms to wait after the given attempt failed, or `false` to give up. */
export type RetryPolicy = (attempt: number, error: unknown) => number | false;

export const DEFAULT_ATTEMPTS = 3;

export function readRetry(options: RetryOptions): RetryPolicy {
  checkObject('retry', options);
  const {
    attempts = DEFAULT_ATTEMPTS,
    delay = 500,
    factor = 2,
    maxDelay = 30_000,
    decide,
  } = options;
  checkLimit('retry.attempts', attempts);
  checkNonNegative('retry.delay', delay);
  checkNonNegative('retry.maxDelay', maxDelay);
  if (!(Number.isFinite(factor) && factor >= 1)) {
    refuse('retry.factor', 'a finite number of at least 1', factor, 'number');
  }
  if (decide !== undefined) checkFunction('retry.decide', decide);

  return (attempt, error) => {
    if (attempt >= attempts) return false;
    // The power reaches Infinity, and 0 times that would be NaN.
    const ceiling = delay === 0 ? 0 : Math.min(maxDelay, delay * factor ** (attempt - 1));
    // Jitter keeps clients that failed together from returning together.
    const backoff = ceiling * (1 - Math.random() / 2);
    const decision = decide ? decide(error, backoff) : backoff;
    if (decision !== false) checkNonNegative('the result of retry.decide', decision);
    return decision;
  };
}
