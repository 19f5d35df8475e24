import { describe, expect, it } from 'vitest';
import { fileStore } from '../../src/node/index.js';
import { temporaryFolder } from '../support/processes.js';
import { fail, settle, setUpQueue } from './helpers.js';
import { fill, memoryStore, storeHolding } from './memory-store.js';

const attemptsIn = (store) => [...store.rows.values()].map(({ attempts }) => attempts);

describe('an attempt that is written but never started is not counted', () => {
  it.each([
    ['a pause', ({ queue }) => queue.pause()],
    ['a stop', ({ queue }) => void queue.stop()],
    ['a stop that finishes', ({ queue }) => void queue.stop({ finish: true })],
  ])('after %s', async (_, interrupt) => {
    const isClaim = ({ type, attempts }) => type === 'attempt' && attempts === 1;
    const store = memoryStore((changes) => changes.some(isClaim) && interrupt(parts));
    const parts = setUpQueue({ store, concurrency: 2 });
    for (const item of 'abc') parts.queue.add('record', item);
    await settle();
    expect([parts.ran, attemptsIn(store)]).toEqual([[], [0, 0, 0]]);
  });

  it('from the first tick in a held state', async () => {
    const store = memoryStore(() => scheduler.enter('combat'));
    const { queue, scheduler, ran, pass } = setUpQueue({ store, holdIn: 'combat' });
    queue.add('record', 1);
    await pass(0);
    expect([ran, attemptsIn(store)]).toEqual([[], [0]]);
  });

  it('and its job keeps its place', async () => {
    const { queue, ran } = setUpQueue({ store: await storeHolding('a', 'b', 'c') });
    const off = queue.on('done', () => queue.pause());
    await settle();
    expect(ran).toEqual(['a']);
    off();
    queue.on('done', ({ job }) => ran.push(job.attempt));
    queue.resume();
    await queue.idle();
    expect(ran).toEqual(['a', 'b', 1, 'c', 1]);
  });
});

describe('after an attempt that used its item up, the next gets', () => {
  async function secondItem(options) {
    const seen = [];
    const record = (item, job) => {
      seen.push(structuredClone(item));
      item.rows.length = 0;
      if (job.attempt === 1) fail();
    };
    const { queue, pass } = setUpQueue({ store: memoryStore(), handlers: { record }, ...options });
    queue.add('record', { rows: [1, 2] });
    await pass(500);
    return seen[1];
  }

  it.each([
    ['retry', { retry: {} }],
    ['onError', { onError: () => true }],
  ])('the item as stored, with %s', async (_, options) => {
    expect(await secondItem(options)).toEqual({ rows: [1, 2] });
  });

  it('the item as stored, with the changes that onError made', async () => {
    const onError = ({ job }) => (job.item.isMended = true);
    expect(await secondItem({ onError })).toEqual({ rows: [1, 2], isMended: true });
  });

  it('the same object, in memory', async () => {
    expect(await secondItem({ store: null, retry: {} })).toEqual({ rows: [] });
  });
});

describe('a job that ends its process each time', () => {
  /** Starts a queue until it gets through its jobs. "poison" stops it on the spot, as a crash would. */
  async function restartUntilIdle(store, options, work = () => {}) {
    for (let start = 0; start < 12; start++) {
      const record = async (item, job) => {
        await work(item, job);
        if (item === 'poison') await queue.stop();
        else await settle();
      };
      const { queue, failures } = setUpQueue({ store, handlers: { record }, ...options });
      const isIdle = await queue.close().then(
        () => true,
        () => false,
      );
      await queue.stop();
      if (isIdle)
        return { failures, failed: queue.failed().map(({ item, attempts }) => [item, attempts]) };
    }
    return 'never idle';
  }

  it.each([
    [{}, 6],
    [{ retry: {} }, 8],
    [{ retry: { attempts: 2 } }, 7],
  ])('with %j, fails after %d attempts and lets the next job run', async (options, attempts) => {
    expect(await restartUntilIdle(await storeHolding('poison', 'good'), options)).toEqual({
      failures: [['poison', expect.stringContaining(`given up after ${attempts} attempts`)]],
      failed: [['poison', attempts]],
    });
  });

  it('has no limit to pass with endless attempts', async () => {
    const options = { retry: { attempts: Infinity } };
    expect(await restartUntilIdle(await storeHolding('poison'), options)).toBe('never idle');
  });

  it('takes none of the jobs with it that ran beside it', async () => {
    const { failed } = await restartUntilIdle(await storeHolding('before', 'poison', 'after'), {
      concurrency: 3,
    });
    expect(failed).toEqual([['poison', 6]]);
  });

  it('with onError, fails five attempts after the last that onError allowed', async () => {
    const store = await fill(fileStore(temporaryFolder()), 'poison');
    const failAtFirst = (_, job) => job.attempt <= 10 && fail();
    const { failed } = await restartUntilIdle(store, { onError: () => true }, failAtFirst);
    expect(failed).toEqual([['poison', 16]]);
  });
});
