import type { Answer, Id, Message } from '../codec.js';
import { unusableResult } from '../errors.js';
import { isPage } from '../wire/text.js';

const OUTCOME = /"(result|error)"\s*:/;
/** The version, an id of the kind that this client gives out, or a code that JSON-RPC reserves. */
const PROTOCOL_MARK = /"jsonrpc"\s*:|"id"\s*:\s*(null|\d|"\d*")|"code"\s*:\s*-32\d{3}\b/;

/** Hand-made servers answer with `{ "result": 1 }` or `{ "id": 1 }` and no more. */
function isBareAnswer(text: string): boolean {
  const first = /^\s*\{\s*"(result|error|id)"/.exec(text)?.[1];
  if (!first) return false;
  try {
    const members = Object.keys(JSON.parse(text) as object).sort();
    return ['id', 'result', 'error,result'].includes(members.join());
  } catch {
    return first !== 'error';
  }
}

/** It need not parse or end: Python writes `NaN`, and scripts print warnings or die midway. */
export function isJsonAnswer(text: string): boolean {
  const hasOutcome = OUTCOME.test(text);
  // A gateway's error may quote the request.
  if (/"jsonrpc"\s*:/.test(text) && !isPage(text)) return hasOutcome || !text.includes('"method"');
  const startsOrEndsAsJson = /^\s*[[{]/.test(text) || /[}\]]/.test(text.trimEnd().slice(-1));
  return (hasOutcome && startsOrEndsAsJson && PROTOCOL_MARK.test(text)) || isBareAnswer(text);
}

/** Servers may answer a batch in any order, and echo a number as a string. */
export function splitBatch(answer: Message, ids: readonly Id[]): (Answer | undefined)[] {
  const keys = ids.map(String);
  if (answer.kind === 'fault' && !keys.includes(String(answer.id))) throw answer.fault;
  const byId = new Map<string, Answer>();
  const nameless: Answer[] = [];
  for (const message of answer.kind === 'batch' ? answer.messages : [answer]) {
    const { kind, id = null } = message;
    if (kind === 'invalid')
      byId.set(String(id), { kind: 'response', values: [unusableResult(message.fault)], id });
    else if (kind === 'fault' && (id ?? '') === '') nameless.push(message);
    else if (kind !== 'call') byId.set(String(id), message);
  }
  // A fault without an id answers a call that the server could not read. If there are too few to
  // go round, the last one stands for all the calls that are left.
  return keys.map((key) => byId.get(key) ?? (nameless.length > 1 ? nameless.shift() : nameless[0]));
}
