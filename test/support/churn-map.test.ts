import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ChurnMap } from '../../src/support/churn-map.js';
import { survivors } from './memory.js';

it('answers as a Map does', () => {
  const keys = ['a', 'b', '', 0, -0, NaN, null, undefined, 1n, Symbol(), {}, [], () => {}];
  const step = fc.tuple(fc.constantFrom('set', 'delete', 'clear'), fc.constantFrom(...keys));
  const agrees = fc.property(fc.array(step, { size: 'large' }), (steps) => {
    const [churn, model] = [new ChurnMap(), new Map()];
    steps.forEach(([verb, key], value) => {
      for (const map of [churn, model]) map[verb](key, value);
      expect(keys.map((each) => churn.get(each))).toEqual(keys.map((each) => model.get(each)));
    });
  });
  fc.assert(agrees, { seed: 1, numRuns: 50 });
});

it('lists the values that are left', () => {
  const map = new ChurnMap();
  for (const key of ['a', 'b', 'c']) map.set(key, key);
  map.delete('b');
  expect(map.values()).toEqual(['a', 'c']);
});

it('keeps no deleted object alive', async () => {
  const map = new ChurnMap();
  for (let key = 0; key < 100; key++) map.set(key, key);
  const ref = new WeakRef({});
  map.set(ref.deref(), 1);
  map.delete(ref.deref());
  expect(await survivors([ref])).toBe(0);
  expect(map.get(7)).toBe(7);
});
