import { expect, it, vi } from 'vitest';
import { JobQueue } from '../../src/jobs/index.js';
import { createOutbox, RpcClient } from '../../src/rpc/index.js';
import { memoryStore } from './memory-store.js';

const client = new RpcClient({ transport: () => new Promise(() => {}) });
const onError = () => true;

async function warningsOf(action) {
  const warned = vi.spyOn(console, 'warn').mockImplementation(() => {});
  for (let time = 0; time < 2; time++) await (await action())?.stop?.();
  return warned.mock.calls.map(([text]) => text);
}

it.each([
  [
    'JobQueue ignores the option "holdin". Did you mean "holdIn"?',
    () => new JobQueue({ holdin: 'combat' }),
  ],
  [
    `JobQueue's retry ignores the option "maxdelay". Did you mean "maxDelay"?`,
    () => new JobQueue({ retry: { maxdelay: 1 } }),
  ],
  [
    'JobQueue without a store ignores the option "keepFailed"',
    () => new JobQueue({ keepFailed: 1 }),
  ],
  [
    'JobQueue without a duplicate rule ignores the option "key"',
    () => new JobQueue({ key: String }),
  ],
  ['JobQueue with onError ignores the option "retry"', () => new JobQueue({ onError, retry: {} })],
  [
    'add ignores the option "onerror". Did you mean "onError"?',
    () => new JobQueue().add(String, 1, { onerror: onError }).done,
  ],
  [
    'stop ignores the option "Finish". Did you mean "finish"?',
    () => new JobQueue().stop({ Finish: true }),
  ],
  [
    `createOutbox's retry ignores the option "tries"`,
    () => createOutbox(client, { retry: { tries: 1 } }),
  ],
  [
    'createOutbox without a store ignores the option "keepFailed"',
    () => createOutbox(client, { keepFailed: 1 }),
  ],
  [
    `createOutbox's retry with onError ignores the option "attempts"`,
    () => createOutbox(client, { onError, retry: { attempts: 2 } }),
  ],
])('warns once: %s', async (warning, action) => {
  expect(await warningsOf(action)).toEqual([expect.stringContaining(`tickwork: ${warning}`)]);
});

it.each([
  ['a plain outbox', () => createOutbox(client)],
  [
    'an outbox with its own options',
    () => createOutbox(client, { batchSize: 2, retryIf: onError }),
  ],
  [
    'an outbox whose requeues back off',
    () => createOutbox(client, { onError, retry: { delay: 1 } }),
  ],
  [
    'a stored queue',
    () =>
      new JobQueue({
        name: 'q',
        store: memoryStore(),
        keepFailed: 1,
        duplicates: 'reject',
        key: String,
      }),
  ],
  ['a stop that is a listener', () => new JobQueue().stop(new Event('click'))],
])('says nothing of %s', async (_, action) => {
  expect(await warningsOf(action)).toEqual([]);
});
