import { isObject } from '../support/check.js';
import { warnOfUnknownOptions } from '../support/unknown-options.js';
import type { OptionsOf } from './options.js';

export const QUEUE_OPTIONS = [
  'name',
  'store',
  'handlers',
  'onError',
  'retry',
  'keepFailed',
  'maxFailedBytes',
  'scheduler',
  'holdIn',
  'sleep',
  'maxSize',
  'duplicates',
  'key',
  'concurrency',
  'timeout',
  'budget',
  'log',
];
export const BACKOFF_OPTIONS = ['delay', 'factor', 'maxDelay'];

/** Warns of options that `caller` takes, but that have no effect `when` the others are as they are. */
export function warnOfNoEffect(
  caller: string,
  when: string,
  options: object,
  known: readonly string[],
): void {
  warnOfUnknownOptions(
    `${caller} ${when}`,
    options,
    known.filter((key) => !(key in options)),
  );
}

/** What goes for an outbox as for a plain queue. */
export function warnOfQueueOptions<Queue>(
  caller: string,
  options: Pick<OptionsOf<Queue>, 'retry' | 'keepFailed' | 'maxFailedBytes' | 'duplicates' | 'key'>,
  known: readonly string[],
  hasStore: boolean,
): void {
  const { retry, keepFailed, maxFailedBytes, duplicates = 'allow', key } = options;
  warnOfUnknownOptions(caller, options, known);
  if (isObject(retry))
    warnOfUnknownOptions(`${caller}'s retry`, retry, ['attempts', ...BACKOFF_OPTIONS, 'decide']);
  if (!hasStore) warnOfNoEffect(caller, 'without a store', { keepFailed, maxFailedBytes }, known);
  if (duplicates === 'allow') warnOfNoEffect(caller, 'without a duplicate rule', { key }, known);
}
