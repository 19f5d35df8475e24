import { describe, expect, it } from 'vitest';
import { Queue, Stack } from '../../src/index.js';
import { survivors } from '../support/memory.js';
import { filled } from './helpers.js';

it('at counts in get order, and from the end when negative', () => {
  const read = (collection) => [0, 1, 2, -1, -3].map((index) => collection.at(index)).join('');
  expect([read(filled(new Queue(), 'abc')), read(filled(new Stack(), 'abc'))]).toEqual([
    'abcca',
    'cbaac',
  ]);
});

it('remove takes the equal value that get would reach first', () => {
  const leftIn = (Collection) => {
    const collection = filled(new Collection({ key: (text) => text[0] }), ['a1', 'b', 'a2']);
    return [collection.remove('a'), ...collection];
  };
  expect(leftIn(Queue)).toEqual([true, 'b', 'a2']);
  expect(leftIn(Stack)).toEqual([true, 'b', 'a1']);
});

describe.each([Queue, Stack])('%o', (Collection) => {
  it('gives undefined past either end, also when every slot is full', () => {
    const full = filled(new Collection({ maxSize: 3, overflow: 'drop-oldest' }), 'abcd');
    for (const index of [3, 4, 2 ** 40, -4, -5]) expect(full.at(index)).toBeUndefined();
  });

  it.each([
    [1.5, new RangeError('index must be an integer, got 1.5')],
    [NaN, new RangeError('index must be an integer, got NaN')],
    ['0', new TypeError('index must be an integer, got "0"')],
    [undefined, new TypeError('index must be an integer, got undefined')],
  ])('refuses the index %o', (index, error) => {
    expect(() => filled(new Collection(), 'abc').at(index)).toThrow(error);
  });

  it.each(['allow', 'reject'])(
    'removes from every place at every wrap point, with duplicates %s',
    (duplicates) => {
      for (let count = 5; count < 10; count++) {
        for (let place = 0; place < 5; place++) {
          const options = { maxSize: 5, overflow: 'drop-oldest', duplicates };
          const collection = filled(new Collection(options), Array(count).keys());
          const before = [...collection];
          expect(collection.remove(before[place])).toBe(true);
          expect(before.filter((value) => !collection.has(value))).toEqual([before[place]]);
          expect([...collection]).toEqual(before.toSpliced(place, 1));
        }
      }
    },
  );

  it.each(['allow', 'reject'])('compares as a Map does, with duplicates %s', (duplicates) => {
    const collection = filled(new Collection({ duplicates }), [NaN, 0, undefined, {}]);
    const removed = [NaN, -0, undefined, undefined, {}].map((value) => collection.remove(value));
    expect(removed).toEqual([true, true, true, false, false]);
  });

  it('accepts a removed value again', () => {
    const collection = filled(new Collection({ duplicates: 'reject', maxSize: 3 }), 'abc');
    collection.remove('b');
    expect([collection.put('b'), collection.put('b')]).toEqual([true, false]);
  });

  it('takes the newest value that is left as the recent one', () => {
    const collection = filled(new Collection({ duplicates: 'reject-recent' }), 'ab');
    collection.remove('b');
    expect([collection.put('a'), collection.put('b')]).toEqual([false, true]);
  });

  it('keeps equal values that a removal makes neighbours', () => {
    const collection = filled(new Collection({ duplicates: 'reject-recent' }), 'aba');
    collection.remove('b');
    expect([...collection]).toEqual(['a', 'a']);
  });

  it('finds a value by the key that it had at put', () => {
    const item = { id: 1 };
    const collection = filled(new Collection({ key: ({ id }) => id }), [item]);
    item.id = 2;
    expect([collection.remove(item), collection.remove({ id: 1 })]).toEqual([false, true]);
  });

  it('removes nothing when the key function throws', () => {
    const collection = filled(new Collection({ key: (item) => item.id }), [{ id: 1 }]);
    expect(() => collection.remove(null)).toThrow(TypeError);
    expect(collection.size).toBe(1);
  });

  it('leaves no copy of a moved value behind in a slot', async () => {
    const collection = filled(new Collection({ duplicates: 'reject' }), [{}, {}, {}, {}, {}, {}]);
    const refs = [...collection].map((value) => new WeakRef(value));
    for (const index of [1, -2, 1, -2, 0, 0]) collection.remove(collection.at(index));
    expect([await survivors(refs), collection.size]).toEqual([0, 0]);
  });
});
