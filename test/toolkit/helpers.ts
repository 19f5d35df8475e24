import { vi } from 'vitest';
import { setUp } from '../support/hosts.js';

/** A scope on fake timers, a callback that logs "arguments@time", and the errors reported. */
export function setUpScope(driver = 'timeout', scopeOptions = {}) {
  const world = setUp(driver);
  const { scheduler, clock, log, pass } = world;
  const errors = [];
  scheduler.on('error', ({ error, task }) => errors.push(`${task.name}: ${error.message}`));
  return {
    ...world,
    errors,
    scope: scheduler.scope('ui', scopeOptions),
    note(...values) {
      log.push(`${values.join()}@${clock.now}`);
      return values[0];
    },
    passTo: (time) => pass(time - clock.now),
    /** Calls `tool` at each of these times, with the time as its argument. */
    callAt(tool, times) {
      for (const time of times) {
        pass(time - clock.now);
        tool(time);
      }
    },
    /** Time passes and no tick comes, as in a loop that never yields. */
    block: (ms) => vi.spyOn(performance, 'now').mockReturnValue(performance.now() + ms),
  };
}

export function fail(message = 'boom') {
  throw new Error(message);
}

/** Lets promise callbacks run. */
export const settle = () => new Promise((resolve) => setImmediate(resolve));
