import { checkBoolean, checkObject } from '../../support/check.js';
import { warnOfUnknownOptions } from '../../support/unknown-options.js';
import { realTime, type Driver } from './driver.js';
import { hostTimeout } from './host-timeout.js';

/** Ticks at each deadline. With `unref`, pending tasks do not keep Node alive. */
export function timeoutDriver(options: { unref?: boolean } = {}): Driver {
  checkObject('options', options);
  warnOfUnknownOptions('timeoutDriver()', options, ['unref']);
  const { unref = false } = options;
  checkBoolean('unref', unref);
  return { now: realTime, connect: (tick) => hostTimeout(tick, unref) };
}
