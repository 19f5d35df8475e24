import { beforeEach, expect, it, onTestFinished, vi } from 'vitest';
import { createOutbox, RpcClient } from '../../src/rpc/index.js';
import { answering } from './helpers.js';

const HOUR = 3_600_000;
const NOW = Date.UTC(2051, 10, 6, 8, 49, 0);

const busy = (headers) => new RpcClient({ transport: answering('', 503, headers) });
const retryAfterOf = (headers) =>
  busy(headers)
    .call('m')
    .catch(({ retryAfter }) => retryAfter);

beforeEach(() => {
  vi.useFakeTimers({ now: NOW, toFake: ['Date'] });
  vi.stubEnv('TZ', 'America/Los_Angeles');
  return () => vi.useRealTimers().unstubAllEnvs();
});

it.each([
  ['37', 37_000],
  ['0', 0],
  ['Mon, 06 Nov 2051 08:49:37 GMT', 37_000],
  ['Monday, 06-Nov-51 08:49:37 GMT', 37_000],
  ['Mon Nov  6 08:49:37 2051', 37_000],
  ['Mon, 06 Nov 2051 09:49:37 +0100', 37_000],
  ['Sun, 05 Nov 2051 08:49:37 GMT', 0],
  ['Wednesday, 06-Nov-02 08:49:37 GMT', 0],
  ['-1', undefined],
  ['1.5', undefined],
  ['soon 2099', undefined],
  ['', undefined],
])('reads a Retry-After of %j as %s ms', async (header, ms) => {
  expect(await retryAfterOf({ 'retry-after': header })).toBe(ms);
});

it.each([
  ['a day ahead', 'Tue, 07 Nov 2051 08:49:30 GMT', 'Tue, 07 Nov 2051 08:49:37 GMT', 7000],
  ['a day behind', 'Sun Nov  5 08:49:30 2051', 'Sunday, 05-Nov-51 08:49:37 GMT', 7000],
  ['unreadable', 'today', 'Mon, 06 Nov 2051 08:49:37 GMT', 37_000],
])("with a reply's Date that is %s", async (_, date, header, ms) => {
  expect(await retryAfterOf({ date, 'retry-after': header })).toBe(ms);
});

it.each([
  ['2582873377', {}],
  ['Fri, 31 Dec 9999 23:59:59 GMT', {}],
  ['86400', { onError: () => true }],
])('an outbox waits an hour at most for %j, with %o', async (header, options) => {
  const outbox = createOutbox(busy({ 'retry-after': header }), options);
  onTestFinished(() => outbox.stop());
  outbox.call('m');
  expect(await new Promise((resolve) => outbox.on('retry', resolve))).toMatchObject({
    delay: HOUR,
  });
});
