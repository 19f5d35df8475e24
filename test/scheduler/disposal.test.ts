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
