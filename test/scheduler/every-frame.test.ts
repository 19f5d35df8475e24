import { describe, expect, it } from 'vitest';
import { DRIVER_NAMES, fakeDocument, setUp } from '../support/hosts.js';

const sum = (values) => values.reduce((total, value) => total + value, 0);

describe.each(DRIVER_NAMES)('everyFrame on the %s driver', (driver) => {
  it("runs once a frame, with deltas that add up to the scope's time", () => {
    const { scheduler, pass } = setUp(driver);
    const deltas = [];
    const scope = scheduler.scope('', { timeScale: 2 });
    scope.everyFrame('draw', (delta) => deltas.push(delta));
    // Ticks for a timer are no frames on timeouts.
    scheduler.timer('other', 7, () => {});
    pass(1000);
    expect([deltas.length, sum(deltas)]).toEqual([driver === 'timeout' ? 60 : 100, 2000]);
  });

  it.each([
    ['paused', { pauseIn: 'x' }, 100],
    ['held', { holdIn: 'x' }, 1100],
  ])('rests while %s, by its own option or by its scope', (state, options, counted) => {
    const { scheduler, pass, clock } = setUp(driver);
    const totals = [0, 0];
    const tasks = [
      scheduler.everyFrame('own', (delta) => (totals[0] += delta), options),
      scheduler.scope('', options).everyFrame('scoped', (delta) => (totals[1] += delta)),
    ];
    scheduler.enter('x');
    pass(1000);
    expect([totals, tasks.map((task) => task.state), clock.countTimers()]).toEqual([
      [0, 0],
      [state, state],
      0,
    ]);
    scheduler.leave('x');
    pass(100);
    expect(totals).toEqual([counted, counted]);
  });

  it('lets go of the host when cancelled, and when time is frozen', () => {
    const { scheduler, record, pass, clock } = setUp(driver);
    scheduler.everyFrame('a', record).cancel();
    expect(clock.countTimers()).toBe(0);
    scheduler.everyFrame('b', record);
    scheduler.timeScale = 0;
    pass(100);
    expect(clock.countTimers()).toBe(0);
  });

  it('is not starved by a pause and a resume between frames', () => {
    const { scheduler, record, pass, log } = setUp(driver);
    scheduler.everyFrame('a', record);
    for (let step = 0; step < 100; step++) {
      scheduler.pauseAll();
      scheduler.resumeAll();
      pass(10);
    }
    expect(log).toHaveLength(driver === 'timeout' ? 60 : 100);
  });

  it('goes on while the page is hidden, except on frames', () => {
    const document = fakeDocument();
    const { scheduler, pass } = setUp(driver);
    let counted = 0;
    scheduler.everyFrame('a', (delta) => (counted += delta));
    scheduler.timer('other', 100, () => {});
    document.setHidden(true);
    pass(1000);
    expect(counted).toBe(driver === 'frame' ? 0 : 1000);
    document.setHidden(false);
    pass(100);
    expect(counted).toBe(1100);
    scheduler.dispose();
  });
});

it('runs after the due tasks, by creation across scopes, and not in the tick that made it', () => {
  const { scheduler, record, stall, names } = setUp();
  scheduler.scope().everyFrame('first', record);
  scheduler.everyFrame('second', record);
  scheduler.delay('due', 10, (data, task) => {
    record(data, task);
    scheduler.everyFrame('late', record);
  });
  stall(10);
  stall(10);
  expect(names()).toEqual(['due', 'first', 'second', 'first', 'second', 'late']);
});

it('keeps to 60 a second where frames stop unannounced', () => {
  const { scheduler, record, pass, log, host } = setUp('frame');
  host.framesStopped = true;
  scheduler.everyFrame('a', record);
  pass(1000);
  log.length = 0;
  pass(1000);
  expect(log).toHaveLength(60);
});

it('runs though the budget is spent', () => {
  const { scheduler, record, stall, names } = setUp('manual', { budget: 0 });
  scheduler.everyFrame('draw', record);
  for (const name of 'ab') scheduler.delay(name, 0, record);
  stall(10);
  expect(names()).toEqual(['a', 'draw']);
});

it('takes duplicates and a signal, and reports errors', () => {
  const { scheduler, record, stall, log } = setUp();
  scheduler.on('error', ({ error }) => log.push(error.message));
  const controller = new AbortController();
  const fail = () => {
    throw new Error('boom');
  };
  scheduler.everyFrame('a', record);
  expect(scheduler.everyFrame('a', record, { duplicates: 'reject' })).toBeUndefined();
  scheduler.everyFrame('a', fail, { duplicates: 'replace', signal: controller.signal });
  stall(10);
  stall(10);
  controller.abort();
  stall(10);
  expect(log).toEqual(['boom', 'boom']);
});
