import { expect, it, vi } from 'vitest';
import { setUp } from '../support/hosts.js';

const settle = () => new Promise(process.nextTick);

it.each([
  ['dispose', []],
  ['cancelAll', ['The wait "pause" in the scope "intro" was cancelled']],
])('%s under a task that awaits a wait reports %j', async (verb, reported) => {
  const { scheduler, log } = setUp();
  scheduler.on('error', ({ error }) => log.push(error.message));
  const scope = scheduler.scope('intro');
  scheduler.delay('cutscene', 0, () => scope.wait(100, { name: 'pause' }));
  scheduler.advance(0);
  scope[verb]();
  await settle();
  expect(log).toEqual(reported);
});

it('disposing is no failure of a listener that awaits a wait', async () => {
  const { scheduler } = setUp();
  const logged = vi.spyOn(console, 'error');
  const waits = [];
  scheduler.on('state', () => (waits[0] = scheduler.wait(100)));
  scheduler.enter('combat');
  scheduler.dispose();
  await expect(waits[0]).rejects.toMatchObject({
    name: 'AbortError',
    message: 'The wait was cancelled',
  });
  expect(logged).not.toHaveBeenCalled();
});

it('needs only timeouts, performance.now and console', async () => {
  const { scheduler, record, pass, log } = setUp('frame');
  const missing = ['DOMException', 'AbortController', 'queueMicrotask', 'requestAnimationFrame'];
  for (const name of missing) vi.stubGlobal(name, undefined);
  const plugin = scheduler.scope();
  const wait = plugin.wait(10);
  plugin.delay('disposed', 20, record);
  scheduler.delay('kept', 20, record);
  plugin.dispose();
  pass(100);
  vi.unstubAllGlobals();
  expect(log).toEqual(['kept@20']);
  await expect(wait).rejects.toMatchObject({ name: 'AbortError' });
});

it("a scope's signal aborts when it or a scope above is disposed of, even if first read later", () => {
  const { scheduler } = setUp();
  const plugin = scheduler.scope('plugin');
  const { signal } = plugin.scope('panel');
  plugin.cancelAll();
  expect(signal.aborted).toBe(false);
  plugin.dispose();
  expect([signal.reason.name, signal.reason.message, plugin.signal.aborted]).toEqual([
    'AbortError',
    'The scope "panel" is disposed',
    true,
  ]);
});

it("a request that a scope's signal aborts is no failure of its task", async () => {
  const { scheduler, log } = setUp();
  scheduler.on('error', ({ error }) => log.push(error));
  const plugin = scheduler.scope();
  const { signal } = plugin;
  const request = new Promise((_, reject) => (signal.onabort = () => reject(signal.reason)));
  plugin.delay('load', 0, () => request).flush();
  plugin.dispose();
  await expect(request).rejects.toBe(signal.reason);
  await settle();
  expect(log).toEqual([]);
});
