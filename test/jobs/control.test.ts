import { describe, expect, it } from 'vitest';
import { deferred, fail, never, outcomes, settle, setUpQueue } from './helpers.js';
import { drain, memoryStore, storeHolding } from './memory-store.js';

const itemsOf = (jobs) => jobs.map(({ item }) => item);

describe('jobs()', () => {
  it('lists the running jobs and then the waiting ones, restored ones too', async () => {
    const store = await storeHolding('a', 'b', 'c');
    const { queue } = setUpQueue({ store, concurrency: 2, handlers: { record: never } });
    const added = queue.add('record', 'd');
    await settle();
    expect(queue.jobs().map(({ item, attempt }) => item + attempt)).toEqual([
      'a1',
      'b1',
      'c0',
      'd0',
    ]);
    expect(queue.jobs()[3]).toBe(added);
    expect(JSON.parse(JSON.stringify(added))).toEqual({
      id: added.id,
      handler: 'record',
      item: 'd',
      attempt: 0,
    });
  });

  it('agrees with size at every step', async () => {
    const seen = [];
    const look = () => void seen.push(queue.size - queue.jobs().length);
    const { queue } = setUpQueue({
      store: memoryStore(look),
      log: look,
      retry: { attempts: 1 },
      handlers: { fail },
    });
    for (const handler of ['record', 'fail', 'record']) queue.add(handler, 'item');
    await queue.idle();
    expect(new Set(seen)).toEqual(new Set([0]));
  });
});

describe('cancel()', () => {
  it('discards a waiting job, from the store too', async () => {
    const store = await storeHolding('a', 'b', 'c');
    const { queue, failures } = setUpQueue({ store });
    queue.pause();
    await queue.ready;
    const job = queue.jobs()[1];
    job.cancel();
    await expect(job.done).rejects.toThrow(`The job ${job.id} was cancelled`);
    expect([itemsOf(queue.jobs()), failures]).toEqual([['a', 'c'], []]);
    await queue.stop();
    expect(await drain(store)).toEqual(['a', 'c']);
  });

  it('aborts a running job, and is harmless on one that has ended', async () => {
    const { queue } = setUpQueue({ concurrency: 2 });
    const jobs = [queue.add(never), queue.add('record', 1)];
    await settle();
    for (const job of [...jobs, ...jobs]) job.cancel();
    expect(await outcomes(jobs.map((job) => job.done))).toEqual(['AbortError', 'ok']);
    expect([jobs.map((job) => job.signal.aborted), queue.size]).toEqual([[true, false], 0]);
  });
});
