import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Queue, Stack } from '../../src/index.js';

const value = fc.constantFrom(
  undefined,
  null,
  NaN,
  0,
  -0,
  '',
  '0',
  false,
  1,
  2,
  3,
  4,
  5,
  6,
  7,
  8,
  9,
);
const operation = fc.oneof(
  { weight: 12, arbitrary: fc.tuple(fc.constant('put'), value) },
  { weight: 6, arbitrary: fc.constant(['get']) },
  { weight: 3, arbitrary: fc.tuple(fc.constant('has'), value) },
  { weight: 4, arbitrary: fc.tuple(fc.constant('remove'), value) },
  { weight: 3, arbitrary: fc.tuple(fc.constant('at'), fc.integer({ min: -15, max: 15 })) },
  { weight: 1, arbitrary: fc.tuple(fc.constant('wipe'), fc.record({ release: fc.boolean() })) },
);
const options = fc.record({
  maxSize: fc.constantFrom(1, 2, 3, 8, 9, 13, Infinity),
  duplicates: fc.constantFrom('allow', 'reject', 'reject-recent', 'allow-recent'),
  overflow: fc.constantFrom('reject', 'drop-oldest'),
  key: fc.constantFrom(undefined, (item) => Number(item) % 4),
});

function arrayModel({ maxSize, duplicates, overflow, key = (item) => item }, isStack) {
  const items = [];
  const among = (list, item) => list.map((each) => key(each)).includes(key(item));
  return {
    items,
    has: (item) => among(items, item),
    get: () => (isStack ? items.pop() : items.shift()),
    at: (index) => (isStack ? items.toReversed() : items).at(index),
    remove(item) {
      const index = items[isStack ? 'findLastIndex' : 'findIndex']((each) => among([each], item));
      if (index >= 0) items.splice(index, 1);
      return index >= 0;
    },
    wipe: () => void items.splice(0),
    put(item) {
      const [anywhere, recent] = [among(items, item), among(items.slice(-1), item)];
      const refused = {
        reject: anywhere,
        'reject-recent': recent,
        'allow-recent': anywhere && !recent,
      };
      if (refused[duplicates] || (items.length === maxSize && overflow === 'reject')) return false;
      if (items.push(item) > maxSize) items.shift();
      return true;
    },
  };
}

it.each([Queue, Stack])('%o behaves as a plain array does', (Collection) => {
  const property = fc.property(
    options,
    fc.array(operation, { maxLength: 80, size: 'max' }),
    (settings, operations) => {
      const real = new Collection(settings);
      const model = arrayModel(settings, Collection === Stack);
      for (const [verb, argument] of operations) {
        expect(real[verb](argument)).toBe(model[verb](argument));
        const inOrder = Collection === Stack ? model.items.toReversed() : model.items;
        expect([[...real], real.toJSON(), real.size, real.peek(), real.peekLast()]).toEqual([
          inOrder,
          inOrder,
          inOrder.length,
          inOrder[0],
          model.items.at(-1),
        ]);
        expect(real.capacity).toBeLessThanOrEqual(settings.maxSize);
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 400 });
});
