import { describe, expect, it, vi } from 'vitest';
import { Queue, Stack } from '../../src/index.js';
import { survivors } from '../support/memory.js';
import { filled } from './helpers.js';

it('a Queue gives the oldest value first, a Stack the newest', () => {
  const queue = filled(new Queue(), 'abc');
  const stack = filled(new Stack(), 'abc');
  expect([queue.peek(), queue.peekLast(), [...queue], queue.get()]).toEqual([
    'a',
    'c',
    [...'abc'],
    'a',
  ]);
  expect([stack.peek(), stack.peekLast(), [...stack], stack.get()]).toEqual([
    'c',
    'c',
    [...'cba'],
    'c',
  ]);
});

it('peeks correctly at every position of the wrap point', () => {
  const queue = filled(new Queue({ maxSize: 3 }), [0, 1, 2]);
  for (let next = 3; next < 12; next++) {
    queue.get();
    queue.put(next);
    expect([queue.peek(), queue.peekLast()]).toEqual([next - 2, next]);
  }
});

it('keeps its order when it grows while wrapped', () => {
  const queue = filled(new Queue(), 'abcdefgh');
  queue.get();
  queue.get();
  expect([...filled(queue, 'ijklm')].join('')).toBe('cdefghijklm');
});

it('warns of an option that wipe does not take, and still wipes', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const queue = filled(new Queue(), 'abc');
  queue.wipe({ free: true });
  expect([queue.size, warn.mock.calls]).toEqual([
    0,
    [['tickwork: wipe() ignores the option "free". It takes release.']],
  ]);
});

describe.each([Queue, Stack])('%o', (Collection) => {
  const inArrivalOrder = (collection) =>
    Collection === Stack ? [...collection].reverse() : [...collection];

  it('gives undefined when empty', () => {
    const empty = new Collection();
    expect([empty.get(), empty.peek(), empty.peekLast()]).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
    expect([empty.size, empty.capacity, empty.maxSize, empty.has(undefined)]).toEqual([
      0,
      0,
      Infinity,
      false,
    ]);
  });

  it.each([undefined, null, 0, '', false, NaN])('stores %o like any value', (value) => {
    const collection = new Collection({ duplicates: 'reject' });
    expect([collection.put(value), collection.put(value), collection.has(value)]).toEqual([
      true,
      false,
      true,
    ]);
    expect([collection.size, collection.get(), collection.size]).toEqual([1, value, 0]);
  });

  it.each([
    ['allow', 'aabab'],
    ['reject', 'ab'],
    ['reject-recent', 'abab'],
    ['allow-recent', 'aabb'],
  ])('with duplicates %s, "aabab" leaves "%s"', (duplicates, kept) => {
    expect(inArrivalOrder(filled(new Collection({ duplicates }), 'aabab')).join('')).toBe(kept);
  });

  it('takes a key once, so changing a queued object corrupts nothing', () => {
    const collection = new Collection({ duplicates: 'reject', key: (item) => item.id });
    const item = { id: 1 };
    collection.put(item);
    item.id = 2;
    expect([collection.has({ id: 1 }), collection.has({ id: 2 })]).toEqual([true, false]);
    collection.get();
    expect(collection.put({ id: 1 })).toBe(true);
  });

  it('changes nothing when the key function throws', () => {
    const options = { maxSize: 1, overflow: 'drop-oldest', key: (item) => item.id };
    const collection = filled(new Collection(options), [{ id: 1 }]);
    expect(() => collection.put(null)).toThrow(TypeError);
    expect([...collection]).toEqual([{ id: 1 }]);
  });

  it('drops the oldest for a new value, and nothing for a refused duplicate', () => {
    const options = { maxSize: 2, overflow: 'drop-oldest', duplicates: 'reject' };
    const collection = filled(new Collection(options), 'ab');
    expect([collection.put('a'), inArrivalOrder(collection)]).toEqual([false, ['a', 'b']]);
    expect([collection.put('c'), inArrivalOrder(collection)]).toEqual([true, ['b', 'c']]);
  });

  it('allocates on demand, never past maxSize, and frees only on release', () => {
    expect(filled(new Collection({ maxSize: 1e9 }), 'a').capacity).toBe(8);
    const collection = filled(new Collection({ maxSize: 10 }), 'abcdefghijkl');
    expect([collection.size, collection.capacity]).toEqual([10, 10]);
    collection.wipe();
    expect([collection.size, collection.capacity]).toEqual([0, 10]);
    collection.wipe({ release: true });
    expect(collection.capacity).toBe(0);
  });

  it('iterates over a snapshot, so the loop may change it', () => {
    const collection = filled(new Collection(), 'abc');
    const pairs = [];
    for (const value of collection) pairs.push(value === collection.get());
    expect(pairs).toEqual([true, true, true]);
  });

  it.each(['get', 'remove', 'wipe', 'overflow'])(
    'holds no reference to a value removed by %s',
    async (how) => {
      const collection = new Collection({
        maxSize: 1,
        overflow: 'drop-oldest',
        duplicates: 'reject',
      });
      collection.put({});
      const ref = new WeakRef(collection.peek());
      if (how === 'overflow') collection.put('next');
      else if (how === 'remove') collection.remove(collection.peek());
      else collection[how]();
      expect([await survivors([ref]), collection.capacity]).toEqual([0, 1]);
    },
  );

  it("works under a subclass's own at, remove and toJSON", () => {
    class Own extends Collection {
      at = () => 'own';
      remove = () => 'own';
      toJSON() {
        return { values: [...this] };
      }
    }
    const own = filled(new Own(), 'a');
    expect([JSON.stringify(own), own.peek(), own.get()]).toEqual(['{"values":["a"]}', 'a', 'a']);
  });

  it('warns once of an option that it does not take, and works without it', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const made = [1, 2].map((maxsize) => new Collection({ maxsize }));
    expect(made.map(({ maxSize }) => maxSize)).toEqual([Infinity, Infinity]);
    expect(warn.mock.calls).toEqual([
      [`tickwork: new ${Collection.name}() ignores the option "maxsize". Did you mean "maxSize"?`],
    ]);
  });

  it.each([null, true, 0])('takes wipe(%o) as a plain wipe', (options) => {
    const collection = filled(new Collection(), 'abc');
    collection.wipe(options);
    expect([collection.size, collection.capacity]).toEqual([0, 8]);
  });

  it.each([
    [{ maxSize: 0 }, new RangeError('maxSize must be a positive integer, got 0')],
    [{ maxSize: 1.5 }, new RangeError('maxSize must be a positive integer, got 1.5')],
    [{ maxSize: '5' }, new TypeError('maxSize must be a positive integer, got "5"')],
    [
      { overflow: 'drop' },
      new RangeError('overflow must be one of "reject", "drop-oldest", got "drop"'),
    ],
    [{ duplicates: true }, /^duplicates must be one of .* got true$/],
    [{ key: 'id' }, new TypeError('key must be a function, got "id"')],
    [500, new TypeError('options must be an object, got 500')],
    [[1, 2], new TypeError('options must be an object, got an array')],
  ])('refuses the options %j', (options, error) => {
    expect(() => new Collection(options)).toThrow(error);
  });
});
