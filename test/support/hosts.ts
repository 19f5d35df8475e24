import FakeTimers from '@sinonjs/fake-timers';
import { onTestFinished, vi } from 'vitest';
import {
  frameDriver,
  intervalDriver,
  manualDriver,
  Scheduler,
  timeoutDriver,
} from '../../src/index.js';

/** The fake hosts tick on multiples of this, so every driver can meet a round deadline exactly. */
export const STEP = 10;

/** Fake timers for one test, with a frame source that can be stopped. */
export function fakeHost({ frames = false } = {}) {
  const clock = FakeTimers.install({
    toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'performance', 'Date'],
    loopLimit: 100_000,
  });
  onTestFinished(() => clock.uninstall());
  const host = { clock, framesStopped: false, framesRun: 0, inFrame: false };
  if (frames) {
    const waiting = new Map();
    let lastId = 0;
    let pump;
    const runFrame = () => {
      pump = undefined;
      if (host.framesStopped) return;
      const callbacks = [...waiting.values()];
      waiting.clear();
      host.framesRun++;
      host.inFrame = true;
      for (const callback of callbacks) callback(clock.now);
      host.inFrame = false;
    };
    const startPump = () => (pump ??= clock.setTimeout(runFrame, STEP - (clock.now % STEP)));
    host.restartFrames = () => {
      host.framesStopped = false;
      if (waiting.size > 0) startPump();
    };
    vi.stubGlobal('requestAnimationFrame', (callback) => {
      waiting.set(++lastId, callback);
      startPump();
      return lastId;
    });
    vi.stubGlobal('cancelAnimationFrame', (id) => {
      waiting.delete(id);
      if (waiting.size === 0 && pump) pump = void clock.clearTimeout(pump);
    });
  }
  return host;
}

export function fakeDocument(hidden = false) {
  const document = Object.assign(new EventTarget(), {
    hidden,
    setHidden(value) {
      document.hidden = value;
      document.dispatchEvent(new Event('visibilitychange'));
    },
  });
  vi.stubGlobal('document', document);
  return document;
}

const drivers = {
  manual: manualDriver,
  timeout: timeoutDriver,
  interval: () => intervalDriver(STEP),
  frame: frameDriver,
};
export const DRIVER_NAMES = Object.keys(drivers);

/** A scheduler on a fake host, and a log of what ran as "name@time". */
export function setUp(driverName = 'manual', options = {}) {
  const host = fakeHost({ frames: driverName === 'frame' });
  const { clock } = host;
  const scheduler = new Scheduler({ driver: drivers[driverName](), ...options });
  const log = [];
  const isManual = driverName === 'manual';
  /** Lets `ms` pass with no tick, as a blocked or sleeping host does, then ticks. */
  const stall = (ms) => {
    clock.jump(ms);
    if (isManual) scheduler.advance(ms);
  };
  return {
    host,
    clock,
    scheduler,
    log,
    stall,
    record: (_data, task) => void log.push(`${task.name}@${clock.now}`),
    names: () => log.map((entry) => entry.split('@')[0]),
    pass(ms) {
      if (!isManual) clock.tick(ms);
      else for (let passed = 0; passed < ms; passed += STEP) stall(STEP);
    },
  };
}

export const manualScheduler = (options = {}) =>
  new Scheduler({ driver: manualDriver(), ...options });

/** As in a page: time passes by itself, and a tick comes only when it is called for. */
export function unevenHost() {
  const host = { now: 0, pass: (ms) => void (host.now += ms) };
  const driver = { now: () => host.now, connect: (tick) => void (host.tick = tick) };
  return Object.assign(host, { scheduler: new Scheduler({ driver }) });
}
