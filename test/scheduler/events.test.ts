import { expect, it } from 'vitest';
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
