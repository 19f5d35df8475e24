import { expect, it, vi } from 'vitest';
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
