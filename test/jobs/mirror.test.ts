import { expect, it } from 'vitest';
import { deferred, fail, never, outcomes, settle, setUpQueue } from './helpers.js';
import { memoryStore, storeHolding } from './memory-store.js';

/** Lets the test speak to the queue as its store would. */
function setUpWatched(store, options) {
  const seen = {};
  const open = (name, watcher) => store.open(name, (seen.watcher = watcher));
  return { seen, ...setUpQueue({ store: { open }, ...options }) };
}

it('rejects a job that the store has lost while its attempt was being written', async () => {
  const blocked = deferred();
  const store = memoryStore((changes) => changes[0].type === 'attempt' && blocked.promise);
  const { queue, seen, ran } = setUpWatched(store);
  const job = queue.add('record', 1);
  queue.pause();
  await job.saved;
  queue.resume();
  await settle();
  store.rows.clear();
  seen.watcher.restored([], false);
  expect([await outcomes([job.done]), ran]).toEqual([['Error'], []]);
  blocked.resolve();
});

it('keeps what it has not written yet when the store is read again', async () => {
  const blocked = deferred();
  let isBlocked = false;
  const store = memoryStore(() => isBlocked && blocked.promise);
  const { queue, seen } = setUpWatched(store, { handlers: { fail } });
  queue.add('fail', 'failed');
  await queue.idle();
  queue.pause();
  await queue.add('record', 'cancelled').saved;
  isBlocked = true;
  queue.jobs()[0].cancel();
  queue.retryFailed();
  queue.add('record', 'new');
  seen.watcher.restored([...store.rows.values()], true);
  expect([queue.jobs().map(({ item }) => item), queue.failed()]).toEqual([['failed', 'new'], []]);
  blocked.resolve();
});

it("follows a user's shared store through an attempt, a backoff and a requeue", async () => {
  const store = await storeHolding('a', 'b');
  const { queue, seen } = setUpWatched(store, {
    duplicates: 'reject',
    handlers: { record: never },
  });
  await settle();
  const [running] = queue.jobs();
  const { signal, id } = running;
  const isWaiting = (item) => !queue.add('record', item, { signal: AbortSignal.abort() });
  seen.watcher.restored([...store.rows.values()], false);
  expect([signal.aborted, isWaiting('a')]).toEqual([true, true]);

  seen.watcher.changed({ type: 'attempt', id, attempts: 2 });
  expect(isWaiting('a')).toBe(false);
  seen.watcher.changed({ type: 'attempt', id, attempts: 2 });
  expect(isWaiting('a')).toBe(true);
  seen.watcher.changed({
    type: 'requeue',
    job: { id, handler: 'record', item: '"z"', attempts: 2 },
  });
  expect([isWaiting('a'), isWaiting('z'), queue.jobs().map(({ item }) => item)]).toEqual([
    false,
    true,
    ['b', 'z'],
  ]);
  seen.watcher.changed({ type: 'remove', id, outcome: { ok: true, value: 7 } });
  expect([await running.done, queue.size]).toEqual([7, 1]);
});
