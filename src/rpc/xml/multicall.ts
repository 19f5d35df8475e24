import { isObject } from '../../support/check.js';
import type { Answer, Message, ServerNotes } from '../codec.js';
import { RpcFault, UnusableAnswer } from '../errors.js';
import { faultFrom } from './faults.js';
import type { XmlSettings } from './options.js';

/** By the `Server` header: supervisor and RPC::XML; then this library and Python's own server. */
const FLAT_SOFTWARE = /\bMedusa\/|RPC::XML::Server/;
const WRAPPING_SOFTWARE = /^tickwork$|^BaseHTTP\/\S+ Python\//;

const isWrapped = (entry: unknown): entry is [unknown] =>
  Array.isArray(entry) && entry.length === 1;

/** A wrapping server may send `[]` for no result, or half a fault. It would never send this. */
const provesFlat = (entry: unknown): boolean =>
  entry !== null && !Array.isArray(entry) && !(isObject(entry) && 'faultCode' in entry);

/** Only a list of one item can be either, so the doubt arises when all results are such lists. */
function detectFlat(results: unknown[], notes: ServerNotes): boolean {
  if (results.some(provesFlat)) notes.isFlat = true;
  if (!results.every(isWrapped)) return true;
  if (WRAPPING_SOFTWARE.test(notes.software ?? '')) return false;
  if (notes.isFlat || FLAT_SOFTWARE.test(notes.software ?? '')) return true;
  if (results.length > 0 && !notes.hasWarned) {
    notes.hasWarned = true;
    console.warn(
      'tickwork: each result of a multicall came as a list of one item, and was unwrapped as is ' +
        "the convention. Confirm that with xmlRpc({ multicall: 'wrapped' }), or keep the lists with 'flat'.",
    );
  }
  return false;
}

/**
 * By convention each result comes wrapped in an array, and each fault as a struct. supervisor and
 * RPC::XML send results bare, and the second gives up the whole batch at the first fault.
 */
export function splitMulticall(
  answer: Message,
  count: number,
  style: XmlSettings['multicall'],
  notes: ServerNotes,
): (Answer | undefined)[] {
  if (answer.kind === 'fault') throw answer.fault;
  const [entries] = answer.kind === 'response' ? answer.values : [];
  if (isObject(entries) && entries.value instanceof RpcFault) throw entries.value;
  // Without ids, a wrong count leaves no way to tell which answer is whose.
  if (!Array.isArray(entries) || entries.length !== count)
    return new Array<undefined>(count).fill(undefined);

  const faults = entries.map((entry) => (entry instanceof RpcFault ? entry : faultFrom(entry)));
  const results = entries.filter(
    (entry, index) => !faults[index] && !(entry instanceof UnusableAnswer),
  );
  const isFlat = style === 'auto' ? detectFlat(results, notes) : style === 'flat';
  return entries.map((entry: unknown, index) => {
    const fault = faults[index];
    if (fault) return { kind: 'fault', fault, id: null };
    if (isFlat || entry instanceof UnusableAnswer)
      return { kind: 'response', values: [entry], id: null };
    if (isWrapped(entry)) return { kind: 'response', values: entry, id: null };
    const problem =
      "The answer cannot be read. Its result is not wrapped, as multicall: 'wrapped' expects";
    return { kind: 'response', values: [new UnusableAnswer(problem, { status: 200 })], id: null };
  });
}
