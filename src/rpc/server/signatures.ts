import { checkChoice, isObject, refuse } from '../../support/check.js';
import type { Params } from '../codec.js';
import { INVALID_PARAMS, RpcFault } from '../errors.js';
import { isStruct } from '../limits.js';
import { untyped } from '../typed.js';

const isInt = (value: unknown): boolean => typeof value === 'number' && (value | 0) === value;

/** From the narrowest to the widest, so that the first match names a value best. */
const TYPES: Record<string, (value: unknown) => boolean> = {
  int: isInt,
  i4: isInt,
  i8: (value) => typeof value === 'bigint' || Number.isSafeInteger(value),
  double: (value) => typeof value === 'number',
  boolean: (value) => typeof value === 'boolean',
  string: (value) => typeof value === 'string',
  'dateTime.iso8601': (value) => value instanceof Date,
  base64: (value) => value instanceof Uint8Array,
  array: Array.isArray,
  struct: (value) => isObject(value) && isStruct(value),
  nil: (value) => value === null,
  any: () => true,
};

type Signature = readonly string[];

export function checkSignatures(signatures: readonly Signature[]): void {
  const isSignature = (signature: unknown): boolean =>
    Array.isArray(signature) && signature.length > 0;
  if (!Array.isArray(signatures) || !signatures.every(isSignature)) {
    refuse(
      'signatures',
      'an array of arrays, each a result type and then parameter types',
      signatures,
    );
  }
  for (const type of (signatures as string[][]).flat())
    checkChoice('a type in signatures', type, Object.keys(TYPES));
}

const asList = (params: Params): unknown[] => (Array.isArray(params) ? params : [params]);

export function matchSignature(
  signatures: readonly Signature[],
  params: Params,
): Signature | undefined {
  if (signatures.length === 0) return undefined;
  const values = asList(params);
  return signatures.find(
    (types) =>
      types.length === values.length + 1 &&
      values.every((value, index) => TYPES[types[index + 1]](untyped(value))),
  );
}

export function mismatch(
  method: string,
  signatures: readonly Signature[],
  params: Params,
): RpcFault {
  const typeOf = (value: unknown): string | undefined =>
    Object.keys(TYPES).find((type) => TYPES[type](untyped(value)));
  const wanted = signatures.map((types) => `(${types.slice(1).join(', ')})`).join(' or ');
  const got = asList(params).slice(0, 20).map(typeOf).join(', ');
  return new RpcFault(INVALID_PARAMS, `Invalid params: ${method} takes ${wanted}, got (${got})`);
}
