import { inspect } from 'node:util';
import { describe, expect, it } from 'vitest';
import { isProxy, reactive, readonly, ref, toDisplayString } from 'vue';
import { Queue, Stack } from '../../src/index.js';
import { filled } from './helpers.js';

it('writes its values as JSON, in get order', () => {
  const state = { todo: filled(new Queue(), 'ab'), undo: filled(new Stack(), 'ab') };
  expect(JSON.stringify(state)).toBe('{"todo":["a","b"],"undo":["b","a"]}');
});

describe("in Node's console", () => {
  it('shows its kind, its size and its values in get order', () => {
    expect(inspect(filled(new Queue(), 'ab'))).toBe("Queue(2) [ 'a', 'b' ]");
    expect(inspect(filled(new Stack(), 'ab'))).toBe("Stack(2) [ 'b', 'a' ]");
    expect(inspect(new Queue())).toBe('Queue(0) []');
  });

  it('obeys the limits of depth and length', () => {
    const queue = filled(new Queue(), [{ a: { b: 1 } }, 2, 3]);
    expect(inspect({ queue }, { depth: 2, maxArrayLength: 1 })).toBe(
      '{ queue: Queue(3) [ { a: [Object] }, ... 2 more items ] }',
    );
  });

  it('stops at a value that leads back to the queue', () => {
    const queue = new Queue();
    queue.put({ queue });
    expect(inspect(queue, { depth: null })).toBe('Queue(1) [ { queue: [Circular] } ]');
  });

  it('shows its values again after one of them failed to show', () => {
    const queue = filled(new Queue(), [{ [inspect.custom]: () => JSON.parse('') }, 'a']);
    expect(() => inspect(queue)).toThrow(SyntaxError);
    queue.get();
    expect(inspect(queue)).toBe("Queue(1) [ 'a' ]");
  });
});

describe.each([Queue, Stack])('%o in Vue', (Collection) => {
  it.each([
    ['ref', (collection) => ref(collection).value],
    ['reactive', (collection) => reactive({ collection }).collection],
    ['readonly', (collection) => readonly([collection])[0]],
  ])('works inside %s', (_, wrap) => {
    const collection = wrap(new Collection({ duplicates: 'reject' }));
    filled(collection, 'aba');
    expect([collection.remove('b'), collection.at(0), collection.get()]).toEqual([true, 'a', 'a']);
    expect(isProxy(collection)).toBe(false);
  });

  it('shows its values in a template', () => {
    expect(JSON.parse(toDisplayString(ref(filled(new Collection(), 'a'))))).toEqual(['a']);
  });
});
