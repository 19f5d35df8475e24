import { checkSignal } from '../support/abort.js';
import {
  checkFunction,
  checkObject,
  checkString,
  describe,
  isObject,
  refuse,
} from '../support/check.js';
import { warnOfUnknownOptions } from '../support/unknown-options.js';
import { isPlainObject } from '../support/values.js';
import type { JobHandler } from './job.js';
import type { StopOptions } from './options.js';
import type { Settings } from './settings.js';

const ADD_OPTIONS = ['onError', 'signal'];

export function findHandler(
  handler: string | JobHandler,
  { store, handlers }: Settings,
): JobHandler {
  if (typeof handler === 'function') {
    if (!store) return handler;
    throw new TypeError('A function cannot be stored: pass the name of one of the handlers');
  }
  const run = handlers.get(handler);
  if (run) return run;
  const names = [...handlers.keys()].map(describe).join(', ') || 'none';
  refuse('handler', `a function or the name of a handler (${names})`, handler, 'string');
}

export function checkAddOptions(
  options: { onError?: unknown; signal?: AbortSignal },
  { store }: Settings,
): void {
  checkObject('options', options);
  warnOfUnknownOptions('add', options, ADD_OPTIONS);
  checkSignal(options.signal);
  if (options.onError === undefined) return;
  checkFunction('onError', options.onError);
  if (store) throw new TypeError("A job's own onError cannot be stored: give the queue one");
}

/** A copy, as the ids may be used later. */
export function readIds(ids: readonly string[] | undefined): string[] | undefined {
  if (ids === undefined) return undefined;
  if (!Array.isArray(ids)) refuse('ids', 'an array of job ids', ids);
  const copy = [...(ids as string[])];
  copy.forEach((id, index) => checkString(`ids[${index}]`, id));
  return copy;
}

/** Never throws: `stop` is often a listener, and is then passed an event or a signal's name. */
export function asksToFinish(options: StopOptions | undefined): boolean {
  if (isObject(options) && isPlainObject(options))
    warnOfUnknownOptions('stop', options, ['finish']);
  return options?.finish === true;
}
