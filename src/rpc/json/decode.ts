import { isObject } from '../../support/check.js';
import type { Answer, CallMessage, Id, InvalidEntry, Limits, Message, Params } from '../codec.js';
import { invalidFault, messageOf, parseFault, RpcFault, UNKNOWN_CODE } from '../errors.js';
import { tooDeep, tooLong, tooMany } from '../limits.js';
import { checkWeight } from './weigh.js';

/** The levels around a value: a batch, a message, and its params or error. */
const ENVELOPE_DEPTH = 3;
const [QUOTE, BACKSLASH, COMMA] = [0x22, 0x5c, 0x2c];
const [OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];

/** Refuses a message past the limits before it is built in memory. Returns its greatest depth. */
function measure(text: string, { maxDepth, maxBatch, maxContainers }: Required<Limits>): number {
  let depth = 0;
  let deepest = 0;
  let isBatch = false;
  let entries = 1;
  let containers = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === QUOTE) {
      while (++index < text.length && text.charCodeAt(index) !== QUOTE) {
        if (text.charCodeAt(index) === BACKSLASH) index++;
      }
    } else if (code === OPEN_ARRAY || code === OPEN_OBJECT) {
      if (depth === 0) isBatch = code === OPEN_ARRAY;
      deepest = Math.max(deepest, ++depth);
      if (depth > maxDepth + ENVELOPE_DEPTH) throw tooDeep(maxDepth);
      if (++containers > maxContainers) throw tooMany(maxContainers);
    } else if (code === CLOSE_ARRAY || code === CLOSE_OBJECT) depth--;
    else if (code === COMMA && isBatch && depth === 1 && ++entries > maxBatch)
      throw tooLong(maxBatch);
  }
  return deepest;
}

const isDeeperThan = (levels: number, value: unknown): boolean =>
  typeof value === 'object' &&
  value !== null &&
  (levels === 0 ||
    (Array.isArray(value) ? value : Object.values(value)).some((member) =>
      isDeeperThan(levels - 1, member),
    ));

const isId = (id: unknown): id is Id =>
  id === null || typeof id === 'string' || Number.isFinite(id);

function readFault(error: unknown): RpcFault {
  const { code, message, data } = isObject(error)
    ? error
    : { code: UNKNOWN_CODE, message: error, data: undefined };
  return new RpcFault(
    typeof code === 'number' || typeof code === 'string' ? code : UNKNOWN_CODE,
    typeof message === 'string' ? message : JSON.stringify(error),
    data,
  );
}

function readEntry(entry: unknown): CallMessage | Answer | InvalidEntry {
  const invalid = (detail: string, id: Id = null): InvalidEntry => ({
    kind: 'invalid',
    fault: invalidFault(detail),
    id,
  });
  if (!isObject(entry)) return invalid('a message must be an object');
  const { jsonrpc, method, params = [], id, result, error } = entry;
  if (id !== undefined && !isId(id)) return invalid('id must be a string, a number or null');

  if (method === undefined) {
    // Some servers send `error: null` beside a result.
    if (error != null) return { kind: 'fault', fault: readFault(error), id: id ?? null };
    if (result !== undefined) return { kind: 'response', values: [result], id: id ?? null };
    return invalid('a message needs a method, a result or an error', id);
  }
  if (jsonrpc !== '2.0') return invalid('jsonrpc must be "2.0"', id);
  if (typeof method !== 'string') return invalid('method must be a string', id);
  if (typeof params !== 'object' || params === null)
    return invalid('params must be an array or an object', id);
  return { kind: 'call', method, values: params as Params, id };
}

export function decodeJson(text: string, limits: Required<Limits>): Message {
  const mayBeTooDeep = measure(text, limits) > limits.maxDepth;
  checkWeight(text, limits.maxContainers);
  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch (error) {
    throw parseFault(messageOf(error));
  }

  const messages = (Array.isArray(parsed) ? parsed : [parsed]).map(readEntry);
  const isTooDeep = (message: (typeof messages)[number]): boolean =>
    isDeeperThan(limits.maxDepth + 1, 'values' in message ? message.values : [message.fault.data]);
  if (mayBeTooDeep && messages.some(isTooDeep)) throw tooDeep(limits.maxDepth);

  const [first] = messages;
  if (!first) throw invalidFault('a batch must not be empty');
  if (Array.isArray(parsed)) return { kind: 'batch', messages };
  if (first.kind === 'invalid') throw Object.assign(first.fault, { id: first.id });
  return first;
}
