import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { fileStore } from '../../src/node/index.js';
import { createOutbox, double, httpTransport, RpcClient, xmlRpc } from '../../src/rpc/index.js';
import { outcomes, settle } from '../jobs/helpers.js';
import { manualScheduler } from '../support/hosts.js';
import { temporaryFolder } from '../support/processes.js';
import { answering, CODECS, setUpServer } from './helpers.js';

function setUpOutbox(client, options) {
  const scheduler = manualScheduler();
  const outbox = createOutbox(client, { name: 'scores', scheduler, ...options });
  const delays = [];
  outbox.on('retry', ({ delay }) => delays.push(delay));
  outbox.on('failed', () => {});
  onTestFinished(() => outbox.stop());
  return { outbox, scheduler, delays };
}

/** A transport that gives these answers first, and then reaches the real server. */
function failingFirst(...transports) {
  return (request) => (transports.shift() ?? httpTransport())(request);
}

const range = (length) => Array.from({ length }, (_, index) => index);

describe.each(CODECS)('a %s outbox', (_, create) => {
  it.each(['memory', 'a store'])(
    'in %s delivers in order and in batches, after an outage',
    async (where) => {
      const { client, calls, requests } = await setUpServer();
      const transport = failingFirst(() => Promise.reject(new Error('offline')));
      const store = where === 'memory' ? null : fileStore(temporaryFolder());
      const { outbox, scheduler, delays } = setUpOutbox(client({ codec: create(), transport }), {
        store,
        batchSize: 10,
        budget: 1000,
      });
      const jobs = range(25).map((score) => outbox.call('record', [score]));
      await expect.poll(() => delays.length).toBe(10);
      scheduler.advance(500);
      expect(await Promise.all(jobs.map((job) => job.done))).toEqual(
        range(25).map((score) => score + 1),
      );
      expect([calls, requests.length]).toEqual([range(25), 3]);
    },
  );

  it('fails a call at its fault, without a retry, whatever handlers the client has', async () => {
    const { client } = await setUpServer();
    const { outbox, delays } = setUpOutbox(client({ codec: create(), onFault: () => 'swallowed' }));
    expect([
      await outcomes(['echo', 'refuse', 'echo'].map((method) => outbox.call(method).done)),
      delays,
    ]).toEqual([['ok', 'RpcFault', 'ok'], []]);
  });

  it.each([{ maxBatch: 1 }, { maxBodySize: 300 }])(
    'sends one by one to a server with %j',
    async (options) => {
      const { client, calls } = await setUpServer(options);
      const { outbox } = setUpOutbox(client({ codec: create() }));
      for (const score of range(9)) outbox.call('record', [score]);
      await outbox.idle();
      expect(calls).toEqual(range(9));
    },
  );
});

it.each([
  [500, 'ok'],
  [503, 'ok'],
  [408, 'ok'],
  [429, 'ok'],
  [200, 'ok'],
  [400, 'RpcTransportError'],
  [401, 'RpcTransportError'],
  [404, 'RpcTransportError'],
])('after a page with status %d, a call ends as %s', async (status, expected) => {
  const { client } = await setUpServer();
  const { outbox, scheduler } = setUpOutbox(
    client({ transport: failingFirst(answering('<html>', status)), onError: () => 'swallowed' }),
  );
  const job = outbox.call('echo');
  await settle();
  scheduler.advance(500);
  expect([await outcomes([job.done]), job.attempt]).toEqual([
    [expected],
    expected === 'ok' ? 2 : 1,
  ]);
});

it.each([
  ['seconds', () => '120'],
  ['a date', () => new Date(Date.now() + 120_000).toUTCString()],
])('honours a Retry-After in %s, beyond its own cap', async (_, header) => {
  const { outbox, delays } = setUpOutbox(
    new RpcClient({ transport: answering('', 429, { 'retry-after': header() }) }),
  );
  outbox.call('m');
  await settle();
  expect(delays).toHaveLength(1);
  expect(delays[0]).toBeGreaterThan(60_000);
  expect(delays[0]).toBeLessThanOrEqual(120_000);
});

it('lets no later call overtake one that is failing', async () => {
  const { client, calls } = await setUpServer();
  let fail;
  const { outbox, scheduler } = setUpOutbox(
    client({ transport: failingFirst(() => new Promise((_, reject) => (fail = reject))) }),
  );
  for (const score of [0, 1]) {
    outbox.call('record', [score]);
    await settle();
  }
  fail(new Error('offline'));
  await settle();
  scheduler.advance(500);
  await outbox.idle();
  expect(calls).toEqual([0, 1]);
});

it('keeps XML-RPC types across a restart, and refuses at once what cannot be sent', async () => {
  const { client, calls } = await setUpServer({ codecs: [xmlRpc({ wrappers: true })] });
  const options = { store: fileStore(temporaryFolder()), duplicates: 'reject' };
  const { outbox } = setUpOutbox(client({ codec: xmlRpc() }), options);
  outbox.pause();
  const params = [{ score: double(20), at: new Date(0), replay: Uint8Array.of(1) }];
  outbox.call('record', params);
  expect(outbox.call('record', params)).toBeUndefined();
  expect(() => outbox.call('record', [NaN])).toThrow('XML-RPC cannot carry params[0]');
  await outbox.stop();
  await setUpOutbox(client({ codec: xmlRpc() }), options).outbox.close();
  expect(calls.map((call) => Object.values(call).map(({ type }) => type))).toEqual([
    ['double', 'dateTime.iso8601', 'base64'],
  ]);
});

it('gives up the request under way when it is stopped', async () => {
  let signal;
  const { outbox } = setUpOutbox(
    new RpcClient({ transport: (request) => new Promise(() => ({ signal } = request)) }),
  );
  outbox.call('m');
  await settle();
  await outbox.stop();
  expect(signal.aborted).toBe(true);
});

describe('a call that onError requeues', () => {
  const REQUEUE = { onError: () => true, batchSize: 1 };

  it('waits a growing backoff, and so do the calls behind it while the server refuses', async () => {
    vi.spyOn(Math, 'random').mockReturnValue(0);
    const transport = vi.fn(answering('', 401));
    const { outbox, scheduler, delays } = setUpOutbox(new RpcClient({ transport }), REQUEUE);
    for (const method of 'ab') outbox.call(method);
    const requestsAfter = async (ms) => {
      scheduler.advance(ms);
      for (let round = 0; round < 3; round++) await settle();
      return transport.mock.calls.length;
    };
    const counts = [];
    for (const ms of [0, 499, 1, 500, 999, 1]) counts.push(await requestsAfter(ms));
    expect([counts, delays]).toEqual([
      [1, 1, 2, 3, 3, 4],
      [500, 500, 1000, 1000],
    ]);
  });

  it('waits as long as Retry-After asks', async () => {
    const transport = answering('', 429, { 'retry-after': '120' });
    const { outbox, delays } = setUpOutbox(new RpcClient({ transport }), REQUEUE);
    outbox.call('m');
    await expect.poll(() => delays).toEqual([120_000]);
  });

  it('lets the calls behind it pass after a fault, and goes again at retryNow', async () => {
    const { client } = await setUpServer();
    const { outbox, delays } = setUpOutbox(client(), REQUEUE);
    const refused = outbox.call('refuse');
    await outbox.call('echo').done;
    await settle();
    expect(refused.attempt).toBe(1);
    outbox.retryNow();
    await expect.poll(() => delays).toHaveLength(2);
  });
});
