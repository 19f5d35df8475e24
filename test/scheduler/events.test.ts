import { expect, it, vi } from 'vitest';
import { setUp } from '../support/hosts.js';

it('an unsubscribe function removes its own subscription only, however often it is called', () => {
  const { scheduler, log } = setUp();
  const listener = ({ state }) => log.push(state);
  const stop = scheduler.on('state', listener);
  scheduler.on('state', listener);
  stop();
  stop();
  scheduler.enter('combat');
  expect(log).toEqual(['combat']);
});

it('an unsubscribe function spares a subscription made after off', () => {
  const { scheduler, log } = setUp();
  const listener = ({ state }) => log.push(state);
  const stop = scheduler.on('state', listener);
  scheduler.off('state', listener);
  scheduler.on('state', listener);
  stop();
  scheduler.enter('combat');
  expect(log).toEqual(['combat']);
});

it('every listener hears nested changes of state in the order in which they happened', () => {
  const { scheduler, log } = setUp();
  const note = (who) => (event) => log.push(`${who} ${event.state} ${event.active}`);
  scheduler.on('state', note('early'));
  scheduler.on('state', ({ state, active }) => {
    if (state !== 'combat' || !active) return;
    scheduler.leave('combat');
    scheduler.enter('truce');
  });
  scheduler.on('state', note('late'));
  scheduler.enter('combat');
  expect(log).toEqual(
    ['combat true', 'combat false', 'truce true'].flatMap((e) => [`early ${e}`, `late ${e}`]),
  );
});

it('listeners that undo each other for ever are reported, and do not hang the page', () => {
  const { scheduler, log } = setUp();
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
  const stop = scheduler.on('state', ({ active }) => scheduler[active ? 'leave' : 'enter']('a'));
  scheduler.enter('a');
  expect(logged.mock.calls).toEqual([
    ['tickwork: a listener failed', new Error('Events never settle')],
  ]);
  stop();
  scheduler.on('state', ({ state }) => log.push(state));
  scheduler.enter('b');
  expect(log).toEqual(['b']);
});

it('reports each run with the time it took and how late it began', () => {
  const { scheduler, clock, log } = setUp();
  vi.spyOn(console, 'error').mockImplementation(() => {});
  const fail = () => {
    clock.tick(7);
    throw new Error('boom');
  };
  scheduler.scope('a').timer('timer', 100, () => clock.tick(3));
  scheduler.scope('b').delay('delay', 200, fail);
  scheduler.everyFrame('frame', () => {});
  const stop = scheduler.on('run', ({ task, took, late }) => log.push([task.name, took, late]));
  scheduler.advance(250);
  scheduler.delay('flushed', 100, () => {}).flush();
  stop();
  scheduler.advance(100);
  expect(log).toEqual([
    ['timer', 3, 150],
    ['delay', 7, 50],
    ['frame', 0, 0],
    ['flushed', 0, 0],
  ]);
});

it('times no run while nobody listens', () => {
  const { scheduler, log } = setUp();
  const now = vi.spyOn(performance, 'now');
  scheduler.on('run', () => {})();
  scheduler.timer('a', 10, () => log.push('ran'));
  scheduler.advance(10);
  expect([log, now.mock.calls]).toEqual([['ran'], []]);
});
