import { describe, expect, it } from 'vitest';
import { DRIVER_NAMES, setUp } from '../support/hosts.js';

describe.each(DRIVER_NAMES)('on the %s driver', (driver) => {
  it('shorten moves progress forward and the grid with it, down to due', () => {
    const { scheduler, record, pass, log } = setUp(driver);
    const task = scheduler.timer('t', 400, record);
    task.shorten(100);
    expect([task.duration, task.remaining, task.progress]).toEqual([400, 300, 0.25]);
    pass(800);
    task.shorten(1e6);
    expect(task.remaining).toBe(0);
    pass(400);
    expect([log.slice(0, 2), log.length, log[3]]).toEqual([['t@300', 't@700'], 4, 't@1200']);
  });

  it('runsLeft adds runs without moving the next, and 0 ends the timer', () => {
    const { scheduler, record, pass, log } = setUp(driver);
    const poison = scheduler.timer('poison', 100, record, { times: 2 });
    const endless = scheduler.timer('endless', 1000, record);
    pass(150);
    expect([poison.runsLeft, endless.runsLeft]).toEqual([1, Infinity]);
    poison.runsLeft = 2;
    endless.runsLeft = 0;
    pass(1000);
    poison.runsLeft = 5;
    expect(log).toEqual(['poison@100', 'poison@200', 'poison@300']);
    expect([poison.runsLeft, poison.state, endless.state]).toEqual([0, 'done', 'done']);
  });

  it('firstIn starts the grid', () => {
    const { scheduler, record, pass, log } = setUp(driver);
    const task = scheduler.timer('t', 100, record, { firstIn: 40 });
    pass(10);
    expect(task.progress).toBe(0.25);
    pass(240);
    expect(log).toEqual(['t@40', 't@140', 't@240']);
  });

  it('overlap: false skips runs while the promise is pending, and counts them', async () => {
    const { scheduler, pass, log, clock } = setUp(driver);
    scheduler.on('error', ({ error }) => log.push(error));
    let fail;
    const poll = (_, task) => {
      log.push(`${clock.now} missed ${task.missed}`);
      return new Promise((_, reject) => (fail = reject));
    };
    const task = scheduler.timer('poll', 100, poll, { overlap: false, times: 2 });
    pass(350);
    task.flush();
    fail('refused');
    await new Promise(process.nextTick);
    pass(50);
    expect(log).toEqual(['100 missed 0', 'refused', '400 missed 2']);
  });
});

it.each([
  ['the handle', (task) => task.extend(5000)],
  ['name', (task) => task.scope.delay('a', 5000, () => {}, { duplicates: 'extend' })],
])('an extension by %s that maxWait refuses leaves progress alone', (_, extend) => {
  const { scheduler, record, pass } = setUp();
  const task = scheduler.delay('a', 1000, record, { duplicates: 'extend', maxWait: 1000 });
  pass(250);
  extend(task);
  expect([task.remaining, task.progress]).toEqual([750, 0.25]);
});

it('progress counts only the time that maxWait allows', () => {
  const { scheduler, record, pass } = setUp();
  const cut = scheduler.delay('cut', 1000, record, { duplicates: 'extend', maxWait: 400 });
  const extended = scheduler.delay('b', 200, record, { duplicates: 'extend', maxWait: 400 });
  pass(100);
  extended.extend(5000);
  expect([cut.progress, extended.progress]).toEqual([0.25, 0.25]);
});

it.each([
  [(s) => s.timer('b', 1, () => {}, { firstIn: -1 }), 'firstIn must be a finite number'],
  [(s) => s.timer('b', 1, () => {}, { overlap: 'no' }), 'overlap must be a boolean, got "no"'],
  [(s) => s.get('timer').shorten(-1), 'ms must be a finite number of at least 0, got -1'],
  [(s) => (s.get('timer').runsLeft = 1.5), 'runsLeft must be a positive integer, got 1.5'],
  [(s) => (s.get('delay').runsLeft = 2), 'runsLeft must be set on a timer, got 2'],
  [(s) => s.everyFrame('b', 16, () => {}), 'callback must be a function, got 16'],
])('refuses %s', (call, message) => {
  const { scheduler, record } = setUp();
  for (const kind of ['timer', 'delay']) scheduler[kind](kind, 100, record);
  expect(() => call(scheduler)).toThrow(message);
  expect(scheduler.tasks().map((task) => task.remaining)).toEqual([100, 100]);
});
