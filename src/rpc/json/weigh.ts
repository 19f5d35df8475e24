// Counting arrays and objects does not bound what `JSON.parse` builds: `{"33":1}` takes five times
// the room of `{}`, and an object with names of its own three times. So a long message is also
// weighed. The sizes are in bytes, as measured in 64-bit V8.
import { LimitFault } from '../errors.js';
import { DEFAULT_MAX_CONTAINERS } from '../limits.js';

const ALLOWANCE_PER_CONTAINER = 88;
/** No message weighs more than this for each of its characters. */
const MOST_PER_CHARACTER = 56;
const [SLOT, BOXED_NUMBER, STRING, CONTAINER, TABLE_ENTRY, HIDDEN_CLASS] = [8, 16, 24, 56, 72, 144];
/** An object with this many names is a hash table. */
const TABLE_FROM = 128;
/** A larger table has names of its own, and is there twice while it grows. */
const [LARGE_TABLE_FROM, LARGE_TABLE_ENTRY] = [1024, 124];
/** V8 is sure to share only so many hidden classes. */
const MOST_SHAPES = 1500;

/** The names that have followed a run of names, in any object so far. */
type Shape = Map<string, Shape>;

interface OpenObject {
  shape: Shape | undefined;
  names: number;
  indexes: number;
  largestIndex: number;
}

/** Members named by numbers lie in an array that reaches the largest, or else in a hash table. */
function weighIndexes({ indexes, largestIndex }: OpenObject): number {
  if (indexes === 0) return 0;
  const capacity = Math.max(4, 2 ** Math.ceil(Math.log2(Math.floor(indexes * 1.5))));
  return SLOT * (largestIndex < 9 * capacity ? largestIndex + 3 : 3 * capacity + 6);
}

function weigh(text: string): number {
  const root: Shape = new Map();
  const open: OpenObject[] = [];
  let shapes = 0;

  function weighMember(object: OpenObject, name: string): number {
    // An escape can spell a digit.
    const digits = name.length < 70 ? name.replaceAll('\\u003', '') : '';
    if (/^(0|[1-9]\d{0,8})$/.test(digits)) {
      object.indexes++;
      object.largestIndex = Math.max(object.largestIndex, Number(digits));
      return 0;
    }
    if (++object.names >= LARGE_TABLE_FROM) return LARGE_TABLE_ENTRY;
    if (object.names >= TABLE_FROM)
      return TABLE_ENTRY * (object.names > TABLE_FROM ? 1 : TABLE_FROM);
    const known = object.shape?.get(name);
    if (!known && shapes++ < MOST_SHAPES) object.shape?.set(name, new Map());
    object.shape = object.shape?.get(name);
    return known ? 0 : HIDDEN_CLASS;
  }

  let weight = 0;
  let isBoxed = false;
  let string = '';
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (character === '"') {
      const start = index + 1;
      while (++index < text.length && text[index] !== '"') if (text[index] === '\\') index++;
      string = text.slice(start, index);
      if (string.length > 1) weight += STRING;
    } else if (character === ':' && open.length > 0) {
      weight += weighMember(open[open.length - 1], string) - (string.length > 1 ? STRING : 0);
    } else if (character === ',') {
      weight += SLOT + (isBoxed ? BOXED_NUMBER : 0);
      isBoxed = false;
    } else if (character === '[' || character === '{') {
      weight += CONTAINER;
      if (character === '{') open.push({ shape: root, names: 0, indexes: 0, largestIndex: 0 });
    } else if (character === '}' && open.length > 0)
      weight += weighIndexes(open.pop() as OpenObject);
    else isBoxed ||= '.-eE'.includes(character);
  }
  return weight;
}

/** Refuses text that would take more memory than `maxContainers` ordinary arrays and objects. */
export function checkWeight(text: string, maxContainers: number): void {
  const allowance = ALLOWANCE_PER_CONTAINER * Math.max(maxContainers, DEFAULT_MAX_CONTAINERS);
  if (text.length * MOST_PER_CHARACTER <= allowance || weigh(text) <= allowance) return;
  throw new LimitFault(
    `The message would take more memory than maxContainers, ${maxContainers}, allows for`,
  );
}
