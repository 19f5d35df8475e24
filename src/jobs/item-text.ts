// Items are stored as JSON, where `{ "$": [kind, payload] }` stands for what JSON lacks. This is
// part of stored format 1: a kind of value may be added only together with a new format version.
import { fromBase64, toBase64 } from '../support/base64.js';
import { formatPath, isPlainObject, kindOf } from '../support/values.js';

/** Deep enough for any real item, and shallow enough that reading it back cannot overflow the stack. */
const MAX_DEPTH = 500;

const tagged = (...content: unknown[]): unknown => ({ $: content });

/** Throws a TypeError that gives the path of any value that would not come back as it is. */
export function encodeItem(item: unknown): string {
  const path: (string | number)[] = [];
  const ancestors = new Set<object>();

  function fail(reason: string): never {
    throw new TypeError(`${formatPath('item', path.slice(0, 20))} cannot be stored: ${reason}`);
  }

  function encodeAt(key: string | number, value: unknown): unknown {
    if (path.push(key) > MAX_DEPTH) fail(`it is nested more than ${MAX_DEPTH} deep`);
    const encoded = encode(value);
    path.pop();
    return encoded;
  }

  function encodeContainer(value: object): unknown {
    const keys = Object.keys(value);
    const isEnumerable = (key: symbol): boolean =>
      Object.prototype.propertyIsEnumerable.call(value, key);
    if (Object.getOwnPropertySymbols(value).some(isEnumerable)) fail('it has a symbol key');
    if (Array.isArray(value) && value.constructor.name === 'Array') {
      if (keys.length !== value.length || keys.some((key, index) => key !== String(index))) {
        fail('it is an array with holes or named properties');
      }
      return value.map((element, index) => encodeAt(index, element));
    }
    if (!isPlainObject(value)) fail(`it is ${kindOf(value)}`);
    const entries = keys.map((key) => [key, encodeAt(key, value[key])] as const);
    return keys.includes('$') ? tagged('object', entries) : Object.fromEntries(entries);
  }

  function encode(value: unknown): unknown {
    if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
    if (value === undefined) return tagged('undefined');
    if (typeof value === 'bigint') return tagged('bigint', String(value));
    if (typeof value === 'number') {
      if (Object.is(value, -0)) return tagged('number', '-0');
      return Number.isFinite(value) ? value : tagged('number', String(value));
    }
    if (typeof value !== 'object') fail(`it is ${kindOf(value)}`);
    const prototype: unknown = Object.getPrototypeOf(value);
    if (prototype === Date.prototype) return tagged('date', String((value as Date).getTime()));
    if (prototype === Uint8Array.prototype) return tagged('bytes', toBase64(value as Uint8Array));
    if (ancestors.has(value)) fail('it is cyclic');
    ancestors.add(value);
    const encoded = encodeContainer(value);
    ancestors.delete(value);
    return encoded;
  }

  return JSON.stringify(encode(item));
}

export const decodeItem = (text: string): unknown => decode(JSON.parse(text));

function decodeEntries(entries: [string, unknown][]): unknown {
  return Object.fromEntries(entries.map(([key, value]) => [key, decode(value)]));
}

function decode(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(decode);
  if (!('$' in value)) return decodeEntries(Object.entries(value));
  const [kind, payload] = value.$ as [string, never];
  switch (kind) {
    case 'undefined':
      return undefined;
    case 'number':
      return Number(payload);
    case 'bigint':
      return BigInt(payload);
    case 'date':
      return new Date(Number(payload));
    case 'bytes':
      return fromBase64(payload);
    case 'object':
      return decodeEntries(payload);
    default:
      throw new TypeError(`A stored item has a value of the unknown kind ${JSON.stringify(kind)}`);
  }
}
