import { isObject } from '../../support/check.js';
import type { Answer, Message } from '../codec.js';
import { RpcFault } from '../errors.js';
import { faultFrom } from './faults.js';
import type { XmlSettings } from './options.js';

const isWrapped = (entry: unknown): entry is [unknown] =>
  Array.isArray(entry) && entry.length === 1;

/**
 * By convention each result comes wrapped in an array, and each fault as a struct. RPC::XML sends
 * results bare, and at the first fault gives up the whole batch.
 */
export function splitMulticall(
  answer: Message,
  count: number,
  style: XmlSettings['multicall'],
): (Answer | undefined)[] {
  if (answer.kind === 'fault') throw answer.fault;
  const [entries] = answer.kind === 'response' ? answer.values : [];
  if (isObject(entries) && entries.value instanceof RpcFault) throw entries.value;
  // Without ids, a wrong count leaves no way to tell which answer is whose.
  if (!Array.isArray(entries) || entries.length !== count)
    return new Array<undefined>(count).fill(undefined);

  const faults = entries.map((entry) => (entry instanceof RpcFault ? entry : faultFrom(entry)));
  const isFlat =
    style === 'flat' ||
    (style === 'auto' && entries.some((entry, index) => !faults[index] && !isWrapped(entry)));
  return entries.map((entry: unknown, index) => {
    const fault = faults[index];
    if (fault) return { kind: 'fault', fault, id: null };
    if (isFlat) return { kind: 'response', values: [entry], id: null };
    return isWrapped(entry) ? { kind: 'response', values: entry, id: null } : undefined;
  });
}
