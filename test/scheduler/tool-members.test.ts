import { expect, it, vi } from 'vitest';
import { Scheduler } from '../../src/index.js';
import { setUp } from '../support/hosts.js';

it.each([
  ['the handle', ({ task }) => task.cancel()],
  ['name', ({ scope }) => scope.cancel('a')],
  ['cancelAll', ({ scheduler }) => scheduler.cancelAll()],
  ['dispose', ({ scheduler }) => scheduler.dispose()],
  ['the signal', ({ controller }) => controller.abort()],
  ['a replacement', ({ scope }) => scope.delay('a', 1, () => {}, { duplicates: 'replace' })],
])('onCancel is called once, after the task has ended, by %s', (_, cancel) => {
  const { scheduler, record, log } = setUp();
  const [scope, controller] = [scheduler.scope(), new AbortController()];
  const onCancel = () => log.push(task.state);
  const task = scope.delay('a', 10, record, { onCancel, signal: controller.signal });
  cancel({ task, scope, scheduler, controller });
  task.cancel();
  expect(log).toEqual(['cancelled']);
});

it('onCancel is not called for a task that ran, and its throw stops no other cancel', () => {
  const { scheduler, record, pass, log } = setUp();
  scheduler.on('error', ({ error }) => log.push(error.message));
  const onCancel = () => scheduler.delay('too late', 1, record);
  scheduler.delay('ran', 10, record, { onCancel });
  for (const name of 'ab') scheduler.timer(name, 100, record, { onCancel });
  pass(10);
  scheduler.dispose();
  expect(log).toEqual(['ran@10', 'The scope is disposed', 'The scope is disposed']);
});

it('overdue counts from the deadline, while held and in the callback', () => {
  const { scheduler, pass, log } = setUp();
  const task = scheduler.delay('a', 100, () => log.push(task.overdue), { holdIn: 'combat' });
  scheduler.enter('combat');
  for (const ms of [50, 100]) log.push(pass(ms) ?? task.overdue);
  scheduler.leave('combat');
  pass(10);
  expect(log).toEqual([0, 50, 60]);
});

it('a snapshot has the countdown, the kind, the own pause and the options', () => {
  const { scheduler, record, pass } = setUp();
  const task = scheduler.delay('a', 200, record, {
    duplicates: 'extend',
    maxWait: 900,
    holdIn: 'x',
  });
  pass(50);
  task.pause();
  expect(task.snapshot()).toEqual({
    kind: 'delay',
    dueIn: 150,
    span: 200,
    burstLeft: 850,
    paused: true,
    options: {
      holdIn: ['x'],
      pauseIn: [],
      maxWait: 900,
      catchUp: 1,
      overlap: true,
      transient: false,
    },
  });
});

it('restore can put a deadline in the past, where it keeps its order and its grid', () => {
  const { scheduler, record, names } = setUp();
  const scope = scheduler.scope('', { timeScale: 2 });
  scope.delay('delay', 10, record).restore({ dueIn: -100, span: 10 });
  const timer = scope.timer('timer', 100, record, { catchUp: true });
  timer.restore({ dueIn: -175, span: 100 });
  scheduler.advance(0);
  expect([names(), timer.remaining]).toEqual([['timer', 'delay', 'timer'], 25]);
  expect(() => timer.restore({ dueIn: NaN, span: 1 })).toThrow('dueIn must be a finite number');
});

it('a driver is told once when its scheduler is disposed of', () => {
  const cleanup = vi.fn();
  const driver = { now: () => 0, connect: (_, onDispose) => onDispose(cleanup) };
  const scheduler = new Scheduler({ driver });
  scheduler.scope().dispose();
  expect(cleanup).not.toHaveBeenCalled();
  scheduler.dispose();
  scheduler.dispose();
  expect(cleanup).toHaveBeenCalledTimes(1);
});

it('a task that is never due stays live and keeps no host timer', () => {
  const { scheduler, record, pass, log, clock } = setUp('frame');
  const task = scheduler.delay('a', 10, record);
  task.restore({ dueIn: Infinity, span: 0 });
  pass(100);
  expect([task.state, task.progress, clock.countTimers()]).toEqual(['waiting', 0, 0]);
  task.reset();
  pass(100);
  expect(log).toEqual(['a@110']);
});
