import { checkSignal } from '../../support/abort.js';
import { checkFunction, checkObject } from '../../support/check.js';
import { warnOfUnknownOptions } from '../../support/unknown-options.js';
import { LIMIT_OPTIONS } from '../limits.js';
import type { CallOptions, RpcClientOptions } from './types.js';

const CALL_OPTIONS = [
  'url',
  'headers',
  'auth',
  'timeout',
  'signal',
  'encoding',
  'onFault',
  'onError',
];

export function checkCallOptions(caller: string, options: CallOptions, known = CALL_OPTIONS): void {
  checkObject('options', options);
  warnOfUnknownOptions(caller, options, known);
  checkSignal(options.signal);
  if (options.onFault !== undefined) checkFunction('onFault', options.onFault);
  if (options.onError !== undefined) checkFunction('onError', options.onError);
}

export function checkClientOptions(options: RpcClientOptions): void {
  const known = [
    ...CALL_OPTIONS,
    ...LIMIT_OPTIONS,
    'codec',
    'transport',
    'batch',
    'userAgent',
    'compress',
  ];
  checkCallOptions('RpcClient', options, [...known, 'compressThreshold', 'cookies']);
  const { transport, cookies, compress, compressThreshold } = options;
  if (transport) warnOfUnknownOptions('RpcClient with a transport', { cookies }, known);
  if (compress === undefined)
    warnOfUnknownOptions('RpcClient without compress', { compressThreshold }, known);
}
