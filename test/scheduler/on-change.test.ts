import { expect, it, vi } from 'vitest';
import { setUp } from '../support/hosts.js';
import { survivors } from '../support/memory.js';

const noop = () => {};

function setUpTree() {
  const world = setUp();
  const parent = world.scheduler.scope('parent', { pauseIn: 'menu', holdIn: 'combat' });
  return { ...world, parent, scope: parent.scope('child') };
}

it.each([
  ['its own scale', ({ scope }) => (scope.timeScale = 2), [2, false, false, false]],
  ["its parent's scale", ({ parent }) => (parent.timeScale = 0), [0, false, false, false]],
  ["the scheduler's scale", ({ scheduler }) => (scheduler.timeScale = 3), [3, false, false, false]],
  ["the scheduler's pause", ({ scheduler }) => scheduler.pauseAll(), [0, true, false, false]],
  ['a pauseIn state', ({ scheduler }) => scheduler.enter('menu'), [0, true, false, false]],
  ['a claimed holdIn state', ({ scheduler }) => scheduler.claim('combat'), [1, false, true, false]],
  ["its parent's disposal", ({ parent }) => parent.dispose(), [1, false, false, true]],
])('calls a listener once, when a change by %s is complete', (_, change, expected) => {
  const world = setUpTree();
  const { scope, log } = world;
  const below = scope.scope();
  scope.delay('cast', 100, noop);
  const look = () => log.push([below.rate, below.paused, below.held, below.disposed]);
  scope.onChange(look);
  scope.onChange(look, 'cast');
  change(world);
  expect(log).toEqual([expected, expected]);
});

it('is silent while time passes, and for what changes nothing that it shows', () => {
  const { scheduler, parent, scope, pass } = setUpTree();
  const listener = vi.fn();
  const task = scope.delay('cast', 1000, noop);
  scope.onChange(listener, 'cast');
  scope.timer('other', 10, noop);
  parent.delay('cast', 10, noop);
  pass(100);
  scope.timeScale = 1;
  task.resume();
  scheduler.enter('unrelated');
  expect(listener).not.toHaveBeenCalled();
  scope.pauseAll();
  scheduler.enter('menu');
  scheduler.timeScale = 2;
  expect(listener).toHaveBeenCalledOnce();
});

it.each([
  ['made', ({ scope }) => scope.timer('cast', 500, noop), 'waiting 500'],
  ['replaced', ({ scope }) => scope.delay('cast', 5, noop, { duplicates: 'replace' }), 'waiting 5'],
  ['put off', ({ scope }) => scope.delay('cast', 7, noop, { duplicates: 'extend' }), 'waiting 7'],
  ['extended', ({ task }) => task.extend(50), 'waiting 150'],
  ['shortened', ({ task }) => task.shorten(50), 'waiting 50'],
  ['reset', ({ task }) => task.reset(30), 'waiting 30'],
  ['restored', ({ task }) => task.restore({ dueIn: 9, span: 9 }), 'waiting 9'],
  ['paused', ({ scope }) => scope.pause('cast'), 'paused 100'],
  ['paused by a state', ({ scheduler }) => scheduler.enter('stun'), 'paused 100'],
  ['run', ({ pass }) => pass(100), 'none'],
  ['flushed', ({ task }) => task.flush(), 'none'],
  ['cancelled', ({ scheduler }) => scheduler.cancelAll(), 'none'],
])('with a name, calls it once when such a task is %s', (_, change, expected) => {
  const world = setUpTree();
  const { scope, log } = world;
  const task = scope.delay('cast', 100, noop, { pauseIn: 'stun' });
  scope.onChange(() => log.push('nameless'));
  scope.onChange(() => {
    const newest = scope.get('cast');
    log.push(newest ? `${newest.state} ${newest.remaining}` : 'none');
  }, 'cast');
  change({ ...world, task });
  expect(log).toEqual([expected]);
});

it('calls it after each run of a timer, before the next task', () => {
  const { scope, record, stall, names, log } = setUpTree();
  scope.timer('poison', 100, record, { catchUp: true });
  scope.delay('other', 150, record);
  scope.onChange(() => log.push('change'), 'poison');
  stall(200);
  expect(names()).toEqual(['poison', 'change', 'other', 'poison', 'change']);
});

it('reports a listener that throws, and calls the others', () => {
  const { scope, log } = setUpTree();
  const logged = vi.spyOn(console, 'error').mockImplementation(noop);
  scope.onChange(() => scope.timer());
  scope.onChange(() => log.push(scope.paused));
  scope.pauseAll();
  expect([log, logged.mock.calls[0][1].name]).toEqual([[true], 'TypeError']);
});

it('tells of what a listener changes, and stops listeners that never settle', () => {
  const { scope } = setUpTree();
  const logged = vi.spyOn(console, 'error').mockImplementation(noop);
  scope.onChange(() => scope.timeScale++);
  scope.timeScale = 0;
  expect([scope.timeScale, logged.mock.calls[0][1].message]).toEqual([
    1000,
    'Changes never settle',
  ]);
});

it('does not call a listener that was stopped, even for a change under way', () => {
  const { scope, log } = setUpTree();
  const second = () => log.push('second');
  scope.onChange(() => stop());
  const stop = scope.onChange(second);
  scope.onChange(second);
  scope.pauseAll();
  expect(log).toEqual(['second']);
});

it('lets go of a listener after disposal, which is its last call', async () => {
  const { scheduler, scope, log } = setUpTree();
  const ref = new WeakRef(() => log.push(scope.size));
  scope.delay('cast', 100, noop, { onCancel: () => (scheduler.timeScale = 2) });
  scope.onChange(ref.deref(), 'cast');
  scope.dispose();
  scope.timeScale = 3;
  expect([log, await survivors([ref])]).toEqual([[0], 0]);
});

it('refuses a listener that is no function, and a name that is no string', () => {
  const { scope } = setUpTree();
  expect(() => scope.onChange('cast', noop)).toThrow('listener must be a function, got "cast"');
  expect(() => scope.onChange(noop, 7)).toThrow('name must be a string, got 7');
});
