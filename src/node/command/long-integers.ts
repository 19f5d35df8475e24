// `JSON.parse` rounds integers past 2^53, and Node 20 shows a reviver no source text. So the
// command carries them through JSON as marked strings.
import type { Codec } from '../../rpc/codec.js';
import { jsonRpc } from '../../rpc/json/json-rpc.js';
import { readLimits } from '../../rpc/limits.js';
import { readText, roughText, toUtf8 } from '../../rpc/wire/text.js';
import { fitsBits } from '../../rpc/xml/numbers.js';
import { randomId } from '../../support/random-id.js';

const MARK = randomId();
const MARKED = new RegExp(`"?${MARK}(-?\\d+)"?`, 'g');
/** An escape, a quote, or a number. A pattern for whole strings would overflow on a long one. */
const TOKEN = /\\.|"|-?\d[\d.eE+-]*/g;

export function markLongIntegers(json: string): string {
  let isInString = false;
  return json.replace(TOKEN, (token) => {
    if (token === '"') isInString = !isInString;
    const isLong = !isInString && /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token));
    return isLong ? `"${MARK}${token}"` : token;
  });
}

export const unmarkLongIntegers = (json: string): string => json.replace(MARKED, '$1');

/** A reviver for XML-RPC: an `i8`, or past that a `double` if it keeps the digits. Others are refused. */
export function reviveLongInteger(_key: string, value: unknown): unknown {
  if (typeof value !== 'string' || !value.startsWith(MARK)) return value;
  const digits = value.slice(MARK.length);
  const needsDouble = !fitsBits(64, BigInt(digits)) && String(Number(digits)) === digits;
  return needsDouble ? Number(digits) : BigInt(digits);
}

/** JSON-RPC that sends marked integers as numbers, and marks those that it receives. */
export function exactJsonRpc(): Codec {
  const json = jsonRpc();
  return {
    ...json,
    isAnswer: (body) => json.isAnswer?.(body),
    encodeCall: (...call) => toUtf8(unmarkLongIntegers(roughText(json.encodeCall(...call)))),
    decode(input, options) {
      const text = readText(input, readLimits(options).maxBodySize, () => options?.charset);
      return json.decode(markLongIntegers(text), { ...options, maxBodySize: Infinity });
    },
  };
}
