import { expect, it } from 'vitest';
import { setUp } from '../support/hosts.js';

function setUpStates() {
  const context = setUp();
  context.scheduler.on('state', ({ state, active }) => context.log.push(`${state} ${active}`));
  return context;
}

it('a state is on while any claim stands, however often another is released', () => {
  const { scheduler, log } = setUpStates();
  const [first, second] = [1, 2].map(() => scheduler.scope().claim('dialog'));
  first();
  first();
  scheduler.leave('dialog');
  expect([scheduler.states(), log]).toEqual([['dialog'], ['dialog true']]);
  second();
  expect([scheduler.states(), log]).toEqual([[], ['dialog true', 'dialog false']]);
});

it('a state that is entered outlasts its claims', () => {
  const { scheduler } = setUpStates();
  const release = scheduler.claim('dialog');
  scheduler.enter('dialog');
  release();
  expect(scheduler.isIn('dialog')).toBe(true);
});

it('disposal releases the claims of a scope and of those below it, and what they held runs', () => {
  const { scheduler, record, pass, log } = setUpStates();
  const plugin = scheduler.scope('plugin');
  const release = plugin.scope().claim('dialog');
  scheduler.delay('chore', 10, record, { holdIn: 'dialog' });
  pass(50);
  plugin.dispose();
  release();
  pass(10);
  expect(log).toEqual(['dialog true', 'dialog false', 'chore@60']);
  expect(() => plugin.claim('dialog')).toThrow('The scope "plugin" is disposed');
});

it('a claim ends if a listener disposes of its scope', () => {
  const { scheduler, log } = setUpStates();
  const plugin = scheduler.scope();
  scheduler.on('state', () => plugin.dispose());
  plugin.claim('dialog');
  expect(log).toEqual(['dialog true', 'dialog false']);
});
