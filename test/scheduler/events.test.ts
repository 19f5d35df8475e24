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
