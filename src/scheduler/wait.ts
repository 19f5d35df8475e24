import { abortError } from '../support/abort.js';
import { checkObject, describe } from '../support/check.js';
import { disposalError } from '../support/disposal.js';
import { warnOfUnknownOptions } from '../support/unknown-options.js';
import { GATE_OPTIONS } from './scopes/gates.js';
import type { Scope, WaitOptions } from './types.js';

const WAIT_OPTIONS = [...GATE_OPTIONS, 'name'];

/** A promise over a delay. */
export function wait(scope: Scope, ms: number, options: WaitOptions): Promise<void> {
  checkObject('options', options);
  const { name = '', signal, holdIn, pauseIn } = options;
  let resolve: () => void;
  let reject: (reason: unknown) => void;
  // Made apart from the delay, so that a bad argument throws rather than rejects.
  const promise = new Promise<void>((...settle) => ([resolve, reject] = settle));
  const onCancel = (): void => reject(signal?.aborted ? signal.reason : cancelled(scope, name));
  scope.delay(name, ms, () => resolve(), { signal, holdIn, pauseIn, onCancel, transient: true });
  warnOfUnknownOptions('wait()', options, WAIT_OPTIONS);
  return promise;
}

function cancelled({ label, disposed }: Scope, name: string): Error {
  const which = name && ` ${describe(name)}`;
  const where = label ? ` in the scope ${describe(label)}` : '';
  return (disposed ? disposalError : abortError)(`The wait${which}${where} was cancelled`);
}
