import { describe, isObject } from '../../support/check.js';
import { RpcFault } from '../errors.js';
import { untyped } from '../typed.js';

/** The fault that a struct describes, if it does. */
export function faultFrom(struct: unknown): RpcFault | undefined {
  if (!isObject(struct) || !('faultCode' in struct && 'faultString' in struct)) return undefined;
  const asText = (value: unknown): string => (typeof value === 'string' ? value : describe(value));
  const code = asText(untyped(struct.faultCode));
  return new RpcFault(
    /^-?\d+$/.test(code) ? Number(code) : code,
    asText(untyped(struct.faultString)),
  );
}
