import { describe, isObject } from '../../support/check.js';
import { RpcFault, UNKNOWN_CODE } from '../errors.js';
import { isStruct } from '../limits.js';
import { untyped } from '../typed.js';

/** The fault in a `<fault>`'s struct, whose members may be empty or missing. */
export function toFault(struct: unknown): RpcFault | undefined {
  if (!isObject(struct) || !isStruct(struct)) return undefined;
  const asText = (value: unknown): string => (typeof value === 'string' ? value : describe(value));
  const code = asText(untyped(struct.faultCode) ?? UNKNOWN_CODE);
  return new RpcFault(
    /^-?\d+$/.test(code) ? Number(code) : code,
    asText(untyped(struct.faultString) ?? ''),
  );
}

/** The fault that a result of a multicall describes, if it does. */
export const faultFrom = (entry: unknown): RpcFault | undefined =>
  isObject(entry) && 'faultCode' in entry && 'faultString' in entry ? toFault(entry) : undefined;
