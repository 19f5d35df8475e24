import { describe, expect, it, vi } from 'vitest';
import { intervalDriver, Scheduler, timeoutDriver } from '../../src/index.js';
import { DRIVER_NAMES, setUp } from '../support/hosts.js';

const error = new Error('boom');
const fail = () => {
  throw error;
};
const silenceConsole = () => vi.spyOn(console, 'error').mockImplementation(() => {});

describe.each(DRIVER_NAMES)('errors on the %s driver', (driver) => {
  it('go to the error event, while other tasks and the timer go on', async () => {
    const { scheduler, record, pass, log } = setUp(driver);
    const events = [];
    scheduler.on('error', (event) => events.push([event.task.name, event.error]));
    scheduler.timer('throws', 100, fail);
    scheduler.delay('rejects', 100, async () => fail());
    scheduler.timer('fine', 100, record);
    pass(200);
    await null;
    expect(events).toEqual([
      ['throws', error],
      ['throws', error],
      ['rejects', error],
    ]);
    expect(log).toEqual(['fine@100', 'fine@200']);
  });

  it("go to the console with the task's name when nobody listens", () => {
    const { scheduler, pass } = setUp(driver);
    const logged = silenceConsole();
    scheduler.on('error', fail);
    scheduler.off('error', fail);
    scheduler.scope('MyAddon').delay('100%s', 100, fail);
    pass(100);
    expect(logged.mock.calls).toEqual([['tickwork: a task failed:', 'MyAddon/100%s', error]]);
  });

  it('in a listener break neither the tick nor other listeners', async () => {
    const { scheduler, record, pass, log } = setUp(driver);
    const logged = silenceConsole();
    for (const type of ['error', 'state']) {
      scheduler.on(type, fail);
      scheduler.on(type, async () => fail());
      scheduler.on(type, () => log.push(type));
    }
    scheduler.enter('combat');
    scheduler.delay('throws', 100, fail);
    scheduler.delay('fine', 100, record);
    pass(100);
    await null;
    expect(log).toEqual(['state', 'error', 'fine@100']);
    expect(logged).toHaveBeenCalledTimes(4);
  });
});

it('refuses advance inside a tick, and on other drivers', () => {
  const { scheduler, log } = setUp();
  scheduler.on('error', (event) => log.push(event.error.message));
  scheduler.delay('a', 10, () => scheduler.advance(5));
  scheduler.advance(10);
  expect([log, scheduler.now]).toEqual([['advance() cannot be called inside a tick'], 10]);
  expect(() => new Scheduler().advance(1)).toThrow('advance() needs manualDriver()');
});

const noop = () => {};
const replace = { duplicates: 'replace' };
it.each([
  [(s) => s.delay('a', NaN, noop, replace), RangeError, 'ms', 'NaN'],
  [(s) => s.delay('a', -1, noop, { duplicates: 'extend' }), RangeError, 'ms', '-1'],
  [(s) => s.delay('a', Infinity, noop), RangeError, 'ms', 'Infinity'],
  [(s) => s.delay('a', '100', noop), TypeError, 'ms', '"100"'],
  [(s) => s.delay('a', 100n, noop), TypeError, 'ms', '100n'],
  [(s) => s.timer('a', 0, noop), RangeError, 'ms', '0'],
  [(s) => s.wait(null), TypeError, 'ms', 'null'],
  [(s) => s.delay(noop, 1), TypeError, 'name', 'a function'],
  [(s) => s.delay('a', 1, 'code', replace), TypeError, 'callback', '"code"'],
  [(s) => s.delay('a', 1, noop, 'extend'), TypeError, 'options', '"extend"'],
  [(s) => s.delay('a', 1, noop, { duplicates: 'merge' }), RangeError, 'duplicates', '"merge"'],
  [(s) => s.timer('a', 1, noop, { duplicates: 'extend' }), RangeError, 'duplicates', '"extend"'],
  [(s) => s.delay('a', 1, noop, { ...replace, maxWait: -1 }), RangeError, 'maxWait', '-1'],
  [(s) => s.delay('a', 1, noop, { maxWait: 5 }), TypeError, 'maxWait', '5'],
  [(s) => s.delay('a', 1, noop, { times: 2 }), TypeError, 'times', '2'],
  [(s) => s.timer('a', 1, noop, { times: 0 }), RangeError, 'times', '0'],
  [(s) => s.timer('a', 1, noop, { catchUp: Infinity }), RangeError, 'catchUp', 'Infinity'],
  [(s) => s.timer('a', 1, noop, { catchUp: 'yes' }), TypeError, 'catchUp', '"yes"'],
  [(s) => s.delay('a', 1, noop, { ...replace, holdIn: ['x', 1] }), TypeError, 'holdIn', '1'],
  [
    (s) => s.delay('a', 1, noop, { duplicates: 'extend', pauseIn: true }),
    TypeError,
    'pauseIn',
    'true',
  ],
  [
    (s) => s.delay('a', 1, noop, { signal: new AbortController() }),
    TypeError,
    'signal',
    'an object',
  ],
  [(s) => s.cancel(), TypeError, 'name', 'undefined'],
  [(s) => s.pause(), TypeError, 'name', 'undefined'],
  [(s) => s.enter(Symbol('x')), TypeError, 'state', 'Symbol(x)'],
  [(s) => s.on('tick', noop), RangeError, 'type', '"tick"'],
  [(s) => s.advance(NaN), RangeError, 'ms', 'NaN'],
  [(s) => (s.timeScale = -1), RangeError, 'timeScale', '-1'],
  [(s) => s.tasks()[0].extend(NaN), RangeError, 'ms', 'NaN'],
  [(s) => s.tasks()[0].reset('5'), TypeError, 'ms', '"5"'],
  [() => new Scheduler({ budget: -1 }), RangeError, 'budget', '-1'],
  [() => new Scheduler({ timeScale: Infinity }), RangeError, 'timeScale', 'Infinity'],
  [() => new Scheduler({ driver: timeoutDriver }), TypeError, 'driver', 'a function'],
  [() => new Scheduler({ driver: {} }), TypeError, 'driver', 'an object'],
  [() => intervalDriver(0), RangeError, 'ms', '0'],
  [() => timeoutDriver({ unref: 1 }), TypeError, 'unref', '1'],
])('names the bad argument and changes nothing: %s', (call, ErrorType, argument, value) => {
  const { scheduler } = setUp();
  const task = scheduler.delay('a', 100, noop);
  expect(() => call(scheduler)).toThrow(ErrorType);
  expect(() => call(scheduler)).toThrow(`${argument} must be `);
  expect(() => call(scheduler)).toThrow(`, got ${value}`);
  expect([scheduler.tasks().length, task.state, task.remaining, scheduler.timeScale]).toEqual([
    1,
    'waiting',
    100,
    1,
  ]);
});

it('goes on after a console.error that throws, as some test setups make it', () => {
  const { scheduler, record, names } = setUp();
  silenceConsole().mockImplementation(fail);
  scheduler.delay('throws', 10, fail);
  scheduler.delay('next', 10, record);
  scheduler.everyFrame('frame', record);
  expect(() => scheduler.advance(10)).toThrow(error);
  scheduler.advance(10);
  expect(names()).toEqual(['next', 'frame']);
});
