import { isObject } from '../../support/check.js';
import type { Answer, Id, Message } from '../codec.js';

const OUTCOME = /"(result|error)"\s*:/;
/** The version, an id of the kind that this client gives out, or a code that JSON-RPC reserves. */
const PROTOCOL_MARK = /"jsonrpc"\s*:|"id"\s*:\s*(null|\d|"\d*")|"code"\s*:\s*-32\d{3}\b/;

/** Hand-made servers answer with `{ "result": 1 }` and no more. */
function isBareResult(text: string): boolean {
  try {
    const parsed: unknown = JSON.parse(text);
    if (!isObject(parsed) || !('result' in parsed)) return false;
    return Object.keys(parsed).every((key) => key === 'result' || key === 'error');
  } catch {
    return false;
  }
}

/** It need not parse: Python writes `NaN`, and scripts print warnings first. But it must end. */
export function isJsonAnswer(text: string): boolean {
  if (!OUTCOME.test(text) || !/[}\]]/.test(text.trimEnd().slice(-1))) return false;
  return PROTOCOL_MARK.test(text) || isBareResult(text);
}

/** Servers may answer a batch in any order, and echo a number as a string. */
export function splitBatch(answer: Message, ids: readonly Id[]): (Answer | undefined)[] {
  const keys = ids.map(String);
  if (answer.kind === 'fault' && !keys.includes(String(answer.id))) throw answer.fault;
  const byId = new Map<string, Answer>();
  const nameless: Answer[] = [];
  for (const message of answer.kind === 'batch' ? answer.messages : [answer]) {
    if (message.kind !== 'response' && message.kind !== 'fault') continue;
    if (message.kind === 'fault' && (message.id ?? '') === '') nameless.push(message);
    else byId.set(String(message.id), message);
  }
  // A fault without an id answers a call that the server could not read. If there are too few to
  // go round, the last one stands for all the calls that are left.
  return keys.map((key) => byId.get(key) ?? (nameless.length > 1 ? nameless.shift() : nameless[0]));
}
