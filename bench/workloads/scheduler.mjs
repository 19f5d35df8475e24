import { setTimeout as sleep } from 'node:timers/promises';
import { frameClocks, frames, measureRepeating } from '../harness/frame-clocks.mjs';
import {
  FRAME,
  makeNames,
  measureRequestTimeouts,
  seededRandom,
  timeForASecond,
  timeOnce,
  timeWarm,
} from '../harness/tools.mjs';

const PENDING = 10_000;
const HOUR = 3_600_000;
const DAY = 24 * HOUR;

let runs = 0;
const count = () => void runs++;

export const idle = {
  title: 'A 60 Hz frame with 10,000 delays pending, none due',
  contenders: frameClocks,
  async measure(clock) {
    const random = seededRandom();
    for (const name of makeNames(PENDING)) clock.delay(name, random(100, 200) * DAY, count);
    const time = await timeForASecond(1000, frames(clock, 1000));
    const early = runs;
    clock.frame(200 * DAY);
    return { time, work: `${early} early runs, ${runs} in the end` };
  },
};

export const repeating = {
  title: 'A frame with 10,000 repeating timers, periods of 0.1 to 10 s',
  contenders: frameClocks,
  measure: measureRepeating,
};

export const cold = {
  title: 'The first 600 frames of a fresh process, 1,000 timers of 0.1 to 10 s: a frame',
  contenders: frameClocks,
  async measure(clock) {
    const random = seededRandom();
    const period = () => Math.round(random(100, 10_000) * 100) / 100 + 0.003;
    for (const name of makeNames(1000)) clock.timer(name, period(), count);
    return { time: await timeOnce(600, frames(clock, 600)), work: `${runs} runs` };
  },
};

const hostTimeouts = () => ({
  delay: (_, ms, callback) => setTimeout(callback, ms),
  cancel: clearTimeout,
  frame() {},
  pending: () => process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout').length,
});

async function tickworkOnRealClock() {
  const scheduler = new (await import('../../dist/index.js')).Scheduler();
  return {
    delay: (name, ms, callback) => scheduler.delay(name, ms, callback),
    cancel: (task) => task.cancel(),
    frame() {},
    pending: () => scheduler.tasks().length,
  };
}

const NEW_NAMES = 400_000;

const churnWith = ({ title, contenders, longest = HOUR, newNames = false }) => ({
  title,
  contenders,
  async measure(clock) {
    const random = seededRandom();
    const names = makeNames(newNames ? NEW_NAMES : PENDING);
    let created = 0;
    const create = (place) => {
      const name = names[newNames ? created++ % NEW_NAMES : place];
      return clock.delay(name, Math.round(random(60_000, longest)), count);
    };
    const handles = Array.from({ length: PENDING }, (_, place) => create(place));
    const time = await timeForASecond(10_000, () => {
      for (let frame = 0; frame < 100; frame++) {
        for (let change = 0; change < 100; change++) {
          const place = Math.floor(random(0, PENDING));
          clock.cancel(handles[place]);
          handles[place] = create(place);
        }
        clock.frame(FRAME);
      }
    });
    const early = runs;
    clock.frame(2 * HOUR);
    return { time, work: `${early} early runs, ${clock.pending?.() ?? runs} left to run` };
  },
});

const onRealClock = { tickwork: tickworkOnRealClock, setTimeout: hostTimeouts };

export const churn = {
  ...churnWith({
    title: 'Cancel one and create one, 100 a frame, 10,000 names pending for 1 to 60 minutes',
    contenders: { ...frameClocks, ...onRealClock },
  }),
};

export const churnOfOneLength = churnWith({
  title: 'The same, every delay one minute long',
  contenders: onRealClock,
  longest: 60_000,
});

export const churnOfNewNames = churnWith({
  title: 'The same, every delay under a new name',
  contenders: onRealClock,
  newNames: true,
});

export const requestTimeouts = {
  title: 'Cancel the oldest of 100 delays and make a new one, as request timeouts do',
  contenders: onRealClock,
  measure: (clock) =>
    measureRequestTimeouts(() => clock.delay('request', 30_000, count), clock.cancel),
};

const WAIT = 200;

function debouncersByName(create, call) {
  const debouncers = new Map();
  return (name) => {
    let debouncer = debouncers.get(name);
    if (!debouncer) debouncers.set(name, (debouncer = create()));
    call(debouncer);
  };
}

export const extend = {
  title: 'Extend by name, 1,000 names, real clock',
  contenders: {
    async tickwork() {
      const { Scheduler } = await import('../../dist/index.js');
      const scheduler = new Scheduler();
      return (name) => scheduler.delay(name, WAIT, count, { duplicates: 'extend' });
    },
    async 'lodash.debounce'() {
      const { default: debounce } = await import('lodash.debounce');
      return debouncersByName(
        () => debounce(count, WAIT),
        (debounced) => debounced(),
      );
    },
    async 'TanStack Pacer'() {
      const { Debouncer } = await import('@tanstack/pacer');
      return debouncersByName(
        () => new Debouncer(count, { wait: WAIT }),
        (debouncer) => debouncer.maybeExecute(),
      );
    },
    'clearTimeout + setTimeout'() {
      const handles = new Map();
      return (name) => {
        clearTimeout(handles.get(name));
        handles.set(name, setTimeout(count, WAIT));
      };
    },
  },
  async measure(extendByName) {
    const names = makeNames(1000);
    const time = await timeWarm(100_000, () => {
      for (let call = 0; call < 100_000; call++) extendByName(names[call % 1000]);
    });
    await sleep(2 * WAIT);
    return { time, work: `${runs} runs` };
  },
};
