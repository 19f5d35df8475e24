import { expect, it, vi } from 'vitest';
import { reactive, ref } from 'vue';
import { fileStore } from '../../src/node/index.js';
import { temporaryFolder } from '../support/processes.js';
import { never, outcomes, setUpQueue } from './helpers.js';

it('runs, times out and clears jobs without crypto, DOMException or AbortController', async () => {
  for (const name of ['crypto', 'DOMException', 'AbortController']) vi.stubGlobal(name, undefined);
  const { queue, pass } = setUpQueue({ timeout: 100 });
  const jobs = [queue.add('record', 1), queue.add(never), queue.add(never), queue.add(never)];
  await pass(100);
  await queue.clear();
  await queue.stop();
  expect(await outcomes(jobs.map((job) => job.done))).toEqual([
    'ok',
    'TimeoutError',
    'AbortError',
    'AbortError',
  ]);
  expect(jobs[0].id).toMatch(/^[0-9a-f]{24}-0$/);
  expect(setUpQueue().queue.add('record', 1).id).not.toBe(jobs[0].id);
});

it("works inside Vue's ref and reactive", async () => {
  const { store } = reactive({ store: fileStore(temporaryFolder()) });
  const state = reactive({ queue: setUpQueue({ store, handlers: { twice: (n) => 2 * n } }).queue });
  const job = ref(state.queue.add('twice', 21));
  expect([state.queue.size, job.value.signal.aborted]).toEqual([1, false]);
  await job.value.saved;
  expect(await job.value.done).toBe(42);
  await state.queue.close();
});
