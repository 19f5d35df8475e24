import { describe, expect, it } from 'vitest';
import { DRIVER_NAMES, manualScheduler, setUp } from '../support/hosts.js';

describe.each(DRIVER_NAMES)('timing on the %s driver', (driver) => {
  it('runs a delay once and a timer repeatedly, never early, from a clock at 0', () => {
    const { scheduler, record, pass, log } = setUp(driver);
    scheduler.delay('once', 150, record);
    scheduler.timer('again', 100, record);
    pass(90);
    expect(log).toEqual([]);
    pass(260);
    expect(log).toEqual(['again@100', 'once@150', 'again@200', 'again@300']);
  });

  it('passes the current data, by reference, and the task', () => {
    const { scheduler, pass } = setUp(driver);
    const calls = [];
    const data = {};
    const task = scheduler.timer('t', 100, (...args) => calls.push(args), { data });
    pass(100);
    task.data = 0;
    pass(100);
    expect(calls[0][0]).toBe(data);
    expect(calls[1]).toEqual([0, task]);
  });

  it('counts from the call, not from the last tick', () => {
    const { scheduler, record, pass, log } = setUp(driver);
    scheduler.delay('far', 1000, record);
    pass(500);
    scheduler.delay('near', 100, record);
    pass(500);
    expect(log).toEqual(['near@600', 'far@1000']);
  });

  it('ignores the wall clock', () => {
    const { scheduler, record, pass, names, clock } = setUp(driver);
    scheduler.delay('d', 100, record);
    clock.setSystemTime(1e9);
    pass(90);
    expect(names()).toEqual([]);
    pass(10);
    expect(names()).toEqual(['d']);
  });

  it('runs late tasks by deadline, ties by creation', () => {
    const { scheduler, record, stall, names } = setUp(driver);
    const first = scheduler.delay('tie1', 10, record);
    scheduler.delay('last', 30, record);
    scheduler.timer('tie2', 20, record);
    scheduler.delay('first', 10, record);
    first.extend(10);
    stall(30);
    expect(names()).toEqual(['first', 'tie1', 'tie2', 'last']);
  });

  it.each([
    [undefined, [9]],
    [true, [0, 0, 0, 0, 0, 0, 0, 0, 0, 0]],
    [3, [7, 0, 0]],
  ])('keeps a late timer on its grid, with catchUp %s', (catchUp, expected) => {
    const { scheduler, stall, pass } = setUp(driver);
    const missed = [];
    const task = scheduler.timer('t', 1000, (_, self) => missed.push(self.missed), { catchUp });
    stall(10_500);
    pass(10);
    expect([missed, task.remaining]).toEqual([expected, 490]);
    pass(490);
    expect(missed).toEqual([...expected, 0]);
  });

  it('does not flood after a laptop sleeps for an hour', () => {
    const { scheduler, stall, pass } = setUp(driver);
    const runs = { plain: 0, replayed: 0 };
    const plain = scheduler.timer('plain', 1000, () => runs.plain++);
    scheduler.timer('replayed', 1000, () => runs.replayed++, { catchUp: true });
    stall(3_600_000);
    pass(500);
    expect([runs, plain.missed]).toEqual([{ plain: 1, replayed: 1000 }, 3599]);
  });

  it('ends a timer after `times` runs', () => {
    const { scheduler, record, pass, log } = setUp(driver);
    const task = scheduler.timer('t', 100, record, { times: 2 });
    pass(500);
    expect([log, task.state, scheduler.has('t')]).toEqual([['t@100', 't@200'], 'done', false]);
  });

  it('follows the time scale, and freezes at 0 with no host timer', () => {
    const { scheduler, record, pass, log, clock } = setUp(driver, { timeScale: 2 });
    scheduler.timer('t', 400, record);
    pass(300);
    scheduler.timeScale = 0;
    pass(1000);
    expect([scheduler.now, clock.countTimers()]).toEqual([600, 0]);
    scheduler.timeScale = 0.5;
    pass(400);
    expect(log).toEqual(['t@200', 't@1700']);
  });

  it.each([
    [0, []],
    [2, ['later@150']],
  ])('finishes the tick in which the time scale becomes %d', (scale, after) => {
    const { scheduler, record, pass, log } = setUp(driver);
    scheduler.delay('change', 100, () => (scheduler.timeScale = scale));
    scheduler.delay('due', 100, record);
    scheduler.delay('later', 200, record);
    pass(500);
    expect(log).toEqual(['due@100', ...after]);
  });

  it('keeps no host timer when nothing can fire', () => {
    const { scheduler, record, pass, clock } = setUp(driver);
    const timers = [clock.countTimers()];
    const after = (action) => {
      action();
      timers.push(clock.countTimers());
    };
    after(() => scheduler.delay('cancelled', 10, record).cancel());
    after(() => scheduler.timer('paused', 1000, record).pause());
    scheduler.timer('held', 1000, record, { holdIn: 'combat' });
    after(() => scheduler.enter('combat'));
    scheduler.delay('done', 100, record);
    after(() => pass(100));
    scheduler.timer('disposed', 100, record);
    after(() => scheduler.dispose());
    expect(timers).toEqual([0, 0, 0, 0, 0, 0]);
  });
});

describe('float error', () => {
  const firstFrameOf = (scheduler, ms) => {
    const task = scheduler.delay('d', ms, () => {});
    let frames = 0;
    for (; task.state !== 'done'; frames++) scheduler.advance(1000 / 60);
    return frames;
  };

  it.each([0, 1e3, 1e7, 3e10])('costs no frame when the clock reads %d', (start) => {
    const scheduler = manualScheduler();
    scheduler.advance(start);
    expect([1000, 1000, 50, 600_000].map((ms) => firstFrameOf(scheduler, ms))).toEqual([
      60, 60, 3, 36_000,
    ]);
  });

  it('never makes a per-frame timer skip or double in an hour', () => {
    const scheduler = manualScheduler();
    let runs = 0;
    let slips = 0;
    scheduler.timer('t', 1000 / 60, () => runs++);
    for (let frame = 1; frame <= 216_000; frame++) {
      scheduler.advance(1000 / 60);
      if (runs !== frame) slips++;
    }
    expect(slips).toBe(0);
  });

  it('does not make a task early by a microsecond', () => {
    const scheduler = manualScheduler();
    const task = scheduler.delay('d', 1000, () => {});
    scheduler.advance(999.999);
    expect(task.state).toBe('waiting');
  });

  it.each([1e-9, 1e-300, Number.MIN_VALUE])('does not hang on an interval of %d', (interval) => {
    const scheduler = manualScheduler();
    const runs = { plain: 0, replayed: 0 };
    scheduler.timer('plain', interval, () => runs.plain++);
    scheduler.timer('replayed', interval, () => runs.replayed++, { catchUp: 5 });
    for (let tick = 0; tick < 3; tick++) scheduler.advance(1000);
    expect(runs.plain).toBe(3);
    expect(runs.replayed).toBeLessThanOrEqual(18);
  });
});

it('interleaves replayed runs with other tasks by deadline', () => {
  const { scheduler, record, stall, names } = setUp();
  scheduler.timer('t', 100, record, { catchUp: true });
  scheduler.delay('d', 250, record);
  stall(400);
  expect(names()).toEqual(['t', 't', 'd', 't', 't']);
});

describe('budget', () => {
  it.each([
    [
      5,
      [
        ['a', 'b', 'c'],
        ['d', 'e', 'new'],
      ],
    ],
    [0, [['a'], ['b']]],
  ])('of %d ms stops a tick, and the rest go first in the next', (budget, expected) => {
    const { scheduler, clock } = setUp('manual', { budget });
    const ran = [];
    const work = (_, task) => {
      ran.push(task.name);
      clock.tick(2);
    };
    for (const name of 'abcde') scheduler.delay(name, 10, work);
    scheduler.advance(10);
    const firstTick = ran.splice(0);
    scheduler.delay('new', 0, work);
    scheduler.advance(0);
    expect([firstTick, ran]).toEqual(expected);
  });

  it.each(DRIVER_NAMES)('leaves nothing behind on the %s driver', (driver) => {
    const { scheduler, record, pass, names } = setUp(driver, { budget: 0 });
    for (const name of 'abc') scheduler.delay(name, 10, record);
    pass(30);
    expect(names()).toEqual([...'abc']);
  });
});

it('counts a negative step as 0, and ticks all the same', () => {
  const { scheduler, record, names } = setUp();
  scheduler.delay('due', 0, record);
  const later = scheduler.delay('later', 10, record);
  scheduler.advance(-3);
  expect([names(), scheduler.now, later.remaining]).toEqual([['due'], 0, 10]);
});
