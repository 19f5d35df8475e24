import { describe, expect, it } from 'vitest';
import * as tickwork from '../../../src/index.js';
import { fakeHost } from '../../support/hosts.js';

const { frameDriver, intervalDriver, Scheduler, timeoutDriver, wallClockDriver, workerDriver } =
  tickwork;

// Around the 10 ms of a fake frame and the 100 ms of the interval, and in step with both.
const LENGTHS = [2, 4, 6, 10, 20, 50, 80, 90, 93, 100, 110, 280];

describe.each([
  ['frame', frameDriver],
  ['timeout', timeoutDriver],
  ['interval', () => intervalDriver(100)],
  ['worker', workerDriver],
  ['wall clock', () => wallClockDriver(intervalDriver(100))],
])('on the %s driver', (_, driver) => {
  const byState = [(s) => s.enter('stop'), (s) => s.leave('stop')];

  it.each([
    ['pauseIn', { pauseIn: 'stop' }, ...byState],
    ['holdIn', { holdIn: 'stop' }, ...byState],
    ['name', {}, (_, scope) => scope.pause('a'), (_, scope) => scope.resume('a')],
    ['scope', {}, (_, scope) => scope.pauseAll(), (_, scope) => scope.resumeAll()],
  ])('no lengths of play and of a stop by %s starve a task', (_, options, stop, play) => {
    const { clock } = fakeHost({ frames: true });

    function isStarved(playFor, stopFor, hasNeighbour) {
      const scheduler = new Scheduler({ driver: driver() });
      const scope = scheduler.scope();
      const task = scope.delay('a', 40, () => {}, options);
      if (hasNeighbour) scheduler.timer('neighbour', 7, () => {});
      // Its own time and one beat of play, and then four turns.
      const turns = (40 + 100) / playFor + 4;
      for (let turn = 0; turn < turns && task.state !== 'done'; turn++) {
        clock.tick(playFor);
        stop(scheduler, scope);
        clock.tick(stopFor);
        play(scheduler, scope);
      }
      const { state } = task;
      scheduler.dispose();
      return state !== 'done';
    }

    const pairs = LENGTHS.flatMap((playFor) => LENGTHS.map((stopFor) => [playFor, stopFor]));
    const starved = pairs.filter((pair) => isStarved(...pair, false) || isStarved(...pair, true));
    expect(starved).toEqual([]);
  });
});
