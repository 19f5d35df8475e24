import FakeTimers from '@sinonjs/fake-timers';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { frameDriver, intervalDriver, Scheduler, timeoutDriver } from '../../../src/index.js';
import { FRAME, onUnrulyHost } from '../../support/unruly-host.js';

const HOUR = 3_600_000;
const noop = () => {};
const DRIVERS = [
  ['frame', frameDriver],
  ['timeout', timeoutDriver],
  ['interval', () => intervalDriver(FRAME)],
];

/** How long a new delay of `ms` takes to run. */
function timeTaken(host, start, ms) {
  const startedAt = host.awake;
  let taken = Infinity;
  start(() => (taken = host.awake - startedAt));
  host.pass(ms + 2000);
  return taken;
}

describe.each(DRIVERS)('the %s driver', (_, driver) => {
  const onHost = (body) =>
    onUnrulyHost({}, (host) => body(host, new Scheduler({ driver: driver() })));

  it.each([
    ['past', HOUR, 4000],
    ['short of', 50_000, 20_000],
  ])('runs a new delay on time after a sleep that ends %s a deadline', (_, sleep, ms) =>
    onHost((host, scheduler) => {
      scheduler.delay('long', 60_000, noop);
      host.pass(1000);
      host.sleep(sleep);
      const taken = timeTaken(host, (done) => scheduler.delay('new', ms, done), ms);
      expect(taken).toBeLessThanOrEqual(ms + FRAME + 1);
    }),
  );

  it('runs a delay on time that is extended after a sleep', () =>
    onHost((host, scheduler) => {
      const taken = timeTaken(
        host,
        (done) => {
          scheduler.delay('scan', 60_000, done);
          host.sleep(HOUR);
          scheduler.delay('scan', 200, done, { duplicates: 'extend' });
        },
        200,
      );
      expect(taken).toBeLessThanOrEqual(200 + FRAME + 1);
    }));

  it('runs a new delay within a second of its time in a long-hidden tab', () =>
    onHost((host, scheduler) => {
      scheduler.timer('poll', 500, noop);
      host.document.setHidden(true);
      host.pass(70_000);
      const taken = timeTaken(host, (done) => scheduler.delay('new', 20_000, done), 20_000);
      expect(taken).toBeLessThanOrEqual(21_000);
    }));

  it.each([
    ['scope', (s) => [s.pauseAll(), s.resumeAll()]],
    ['task', (s) => [s.pause('a'), s.resume('a')]],
    ['pauseIn', (s) => [s.enter('menu'), s.leave('menu')]],
    ['holdIn', (s) => [s.enter('combat'), s.leave('combat')]],
    ['time scale', (s) => [(s.timeScale = 0), (s.timeScale = 1)]],
    ['new tasks', (s) => s.delay('b', 500, noop, { duplicates: 'replace' })],
  ])('does not starve a timer that flickers by %s', (_, flicker) => {
    const inEachFrame = (host, scheduler) => {
      const loop = () => {
        requestAnimationFrame(loop);
        flicker(scheduler);
      };
      loop();
      host.pass(2050);
    };
    const afterEachChunkOfWork = (host, scheduler) => {
      for (let chunk = 0; chunk < 102; chunk++) {
        host.block(19.5);
        flicker(scheduler);
        host.pass(0.5);
      }
      host.pass(20);
    };
    const runs = [inEachFrame, afterEachChunkOfWork].map((pattern) =>
      onHost((host, scheduler) => {
        let count = 0;
        scheduler.timer('a', 200, () => count++, { pauseIn: 'menu', holdIn: 'combat' });
        pattern(host, scheduler);
        return count;
      }),
    );
    expect(runs).toEqual([10, 10]);
  });

  it('lets go of the host once the last task is cancelled, though it was due', () =>
    onHost((host, scheduler) => {
      scheduler.delay('a', 0, noop).cancel();
      expect(host.pending()).toBe(0);
    }));

  it('goes on when a test changes its fake timers under a pending task', () => {
    const toFake = ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'performance'];
    let clock = FakeTimers.install({ toFake });
    const scheduler = new Scheduler({ driver: driver() });
    scheduler.timer('leftover', 100, noop);
    clock.uninstall();
    clock = FakeTimers.install({ toFake });
    const next = scheduler.delay('next', 200, noop);
    clock.tick(200 + FRAME);
    clock.uninstall();
    expect(next.state).toBe('done');
  });

  it('is never early, nor later than a timeout made at the same moment plus a frame', () => {
    const ms = fc.oneof(fc.nat(40), fc.nat(3000), fc.nat(20_000));
    const step = fc.oneof(
      { weight: 4, arbitrary: fc.record({ delay: ms }) },
      { weight: 4, arbitrary: fc.record({ pass: ms }) },
      fc.record({ timer: fc.integer({ min: 200, max: 2000 }) }),
      fc.record({ sleep: fc.integer({ min: 1000, max: HOUR }) }),
      fc.record({ hidden: fc.boolean() }),
      fc.constantFrom({ lose: true }, { flicker: true }),
    );
    const noise = (max) => fc.array(fc.nat(max), { minLength: 1 });
    const hosts = fc.record({ lateness: noise(4), jitter: noise(3) });
    const property = fc.property(hosts, fc.array(step, { maxLength: 16 }), (options, steps) =>
      onUnrulyHost(options, (host) => {
        const races = race(host, new Scheduler({ driver: driver() }), steps);
        for (const { ms, madeAt, ranAt, ranAwake, rivalAwake, slack } of races) {
          if (ranAt !== undefined) expect(ranAt - madeAt).toBeGreaterThanOrEqual(ms - 1e-5);
          if (rivalAwake !== undefined) expect(ranAwake).toBeLessThanOrEqual(rivalAwake + slack);
        }
      }),
    );
    fc.assert(property, { seed: 9, numRuns: 150 });
  });
});

it.each([
  ['frame', frameDriver, { jitter: [0.1, 0.9, 0.9, 0.9, 0.2, 4] }, 0],
  ['interval', () => intervalDriver(FRAME), {}, 1.5],
])(
  'a timer of one frame runs in each uneven tick of the %s driver, never early',
  (_, driver, noise, work) => {
    for (const phase of [0, 0.5, 3, 16.6]) {
      onUnrulyHost(noise, (host) => {
        const scheduler = new Scheduler({ driver: driver() });
        scheduler.timer('keeps the beat', 1, noop);
        host.pass(phase);
        const runs = [];
        scheduler.timer('a', FRAME, () => runs.push(host.awake - phase));
        // Other work makes some ticks late.
        for (let frame = 0; frame < 180; frame++) {
          host.pass(FRAME * (frame + 1) - 0.1 - host.awake);
          if (frame % 3 === 0) host.block(work);
        }
        expect(runs.length).toBeGreaterThanOrEqual(177);
        expect(runs.filter((at, index) => at < (index + 1) * FRAME - 1e-5)).toEqual([]);
      });
    }
  },
);

/** Runs the steps. Each delay races a `setTimeout`; a race whose timeout is lost has no rival. */
function race(host, scheduler, steps) {
  const races = [];
  const open = () => races.filter(({ ranAt }) => ranAt === undefined);
  // A frame, with the noise of one timeout and one frame. A hidden tab wakes once a second.
  const slack = () => (host.document.hidden ? 1000 : FRAME + 8);
  for (const step of steps) {
    if ('pass' in step) host.pass(step.pass);
    else if ('timer' in step) scheduler.timer('poll', step.timer, noop);
    else if ('sleep' in step) host.sleep(step.sleep);
    else if ('flicker' in step) {
      scheduler.pauseAll();
      scheduler.resumeAll();
    } else if ('hidden' in step) {
      host.document.setHidden(step.hidden);
      for (const each of open()) each.slack = Math.max(each.slack, slack());
    } else if ('lose' in step) {
      host.pass(0);
      host.loseTimers();
      for (const each of open()) each.rivalAwake = undefined;
      host.block(3 * FRAME);
    } else {
      const entry = { ms: step.delay, madeAt: performance.now(), slack: slack() };
      races.push(entry);
      const finish = () => Object.assign(entry, { ranAt: performance.now(), ranAwake: host.awake });
      scheduler.delay('racer', step.delay, finish);
      setTimeout(() => (entry.rivalAwake = host.awake), step.delay);
    }
  }
  host.pass(23_000);
  return races;
}
