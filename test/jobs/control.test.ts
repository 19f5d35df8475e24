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

describe('retryNow()', () => {
  it('ends every backoff, and keeps the order', async () => {
    const { queue, ran } = setUpQueue({ concurrency: 2, retry: { delay: 30_000 } });
    const failOnce = async (item, job) => (job.attempt === 1 ? fail() : ran.push(item));
    for (const item of 'ab') queue.add(failOnce, item);
    queue.add('record', 'c');
    await settle();
    expect(ran).toEqual([]);
    queue.retryNow();
    await queue.idle();
    expect(ran).toEqual(['a', 'b', 'c']);
  });

  it('ends no pause, and is harmless in a listener that outlives the queue', async () => {
    const { queue } = setUpQueue({ retry: {} });
    const job = queue.add(fail);
    await settle();
    queue.pause();
    queue.retryNow();
    await settle();
    await queue.stop();
    queue.retryNow();
    expect(job.attempt).toBe(1);
  });
});

describe('stop({ finish: true })', () => {
  async function setUpRunning(options) {
    const store = await storeHolding('running', 'waiting');
    const handler = deferred();
    const { queue } = setUpQueue({
      store,
      handlers: { record: () => handler.promise },
      ...options,
    });
    await settle();
    return { store, handler, queue, jobs: queue.jobs() };
  }

  it('lets the running job end, starts no other, and keeps what is added meanwhile', async () => {
    const { store, handler, queue, jobs } = await setUpRunning();
    const stopped = queue.stop({ finish: true });
    queue.resume();
    queue.add('record', 'follow-up');
    await settle();
    handler.resolve();
    await stopped;
    expect(await outcomes(jobs.map((job) => job.done))).toEqual(['ok', 'AbortError']);
    expect([jobs[0].signal.aborted, await drain(store)]).toEqual([false, ['waiting', 'follow-up']]);
  });

  it('does not wait out the backoff of a job that fails meanwhile', async () => {
    const { store, handler, queue } = await setUpRunning({ retry: {} });
    const stopped = queue.stop({ finish: true });
    handler.reject(new Error('boom'));
    await stopped;
    expect(await drain(store)).toEqual(['running', 'waiting']);
  });

  it.each([
    ['a plain stop', ({ queue }) => queue.stop()],
    ['destroy', ({ queue }) => queue.destroy()],
    ['cancelling the job', ({ jobs }) => jobs[0].cancel()],
  ])('is cut short by %s', async (_, cutShort) => {
    const running = await setUpRunning();
    const stopped = running.queue.stop({ finish: true });
    await settle();
    cutShort(running);
    await stopped;
    expect(running.jobs[0].signal.aborted).toBe(true);
  });

  it.each(['SIGTERM', null, new Event('click')])(
    'is a plain stop when given %s, as a listener is',
    async (argument) => {
      const { queue, jobs } = await setUpRunning();
      await queue.stop(argument);
      expect(jobs[0].signal.aborted).toBe(true);
    },
  );
});
