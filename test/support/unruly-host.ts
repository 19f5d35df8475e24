import { vi } from 'vitest';
import { fakeDocument } from './hosts.js';

export const FRAME = 1000 / 60;

/** Chromium's rules for a long-hidden tab. */
const CHAIN_LENGTH = 5;
const throttleStep = (depth) => (depth >= CHAIN_LENGTH ? 60_000 : 1000);

/**
 * A browser on a bad day. Its timeouts come late, get lost, are throttled while it is hidden and do
 * not count while it sleeps; its frames reach their callbacks unevenly.
 * `lateness` and `jitter` are lists of ms, used in turn.
 */
export function unrulyHost({ lateness = [0], jitter = [0] } = {}) {
  const document = fakeDocument();
  const timers = new Map();
  const frameRequests = new Map();
  const turns = [];
  let [awake, slept, lastId, depth, frame] = [0, 0, 0, 0, 0];

  function addTimer(callback, ms, repeats, id = ++lastId) {
    const at = awake + Math.max(1, ms);
    const late = lateness[id % lateness.length];
    timers.set(id, { id, callback, ms, repeats, at, late, depth: depth + 1 });
    return id;
  }

  function firingTime({ at, late, depth }) {
    if (!document.hidden) return at + late;
    return Math.ceil(at / throttleStep(depth)) * throttleStep(depth);
  }

  function runTimer(timer) {
    timers.delete(timer.id);
    depth = timer.depth;
    if (timer.repeats) addTimer(timer.callback, timer.at + timer.ms - awake, true, timer.id);
    if (timer.repeats) timers.get(timer.id).ms = timer.ms;
    timer.callback();
    depth = 0;
  }

  // As HTML runs them: those asked for before the frame, less those cancelled meanwhile.
  function runFrame() {
    for (const id of [...frameRequests.keys()]) {
      const callback = frameRequests.get(id);
      frameRequests.delete(id);
      callback?.(frame * FRAME + slept);
    }
  }

  const frameTime = (index) => index * FRAME + jitter[index % jitter.length];

  function nextEvent() {
    if (turns.length > 0) return [awake, () => turns.shift()()];
    let next = [Infinity];
    if (frameRequests.size > 0 && !document.hidden) {
      let index = Math.max(frame + 1, Math.floor(awake / FRAME));
      while (frameTime(index) < awake) index++;
      next = [frameTime(index), () => runFrame((frame = index))];
    }
    for (const timer of timers.values()) {
      if (firingTime(timer) < next[0]) next = [firingTime(timer), () => runTimer(timer)];
    }
    return next;
  }

  const globals = {
    performance: { now: () => awake + slept },
    setTimeout: (callback, ms = 0) => addTimer(callback, ms, false),
    setInterval: (callback, ms) => addTimer(callback, ms, true),
    clearTimeout: (id) => timers.delete(id),
    clearInterval: (id) => timers.delete(id),
    setImmediate: (callback) => turns.push(callback),
    requestAnimationFrame: (callback) => (frameRequests.set(++lastId, callback), lastId),
    cancelAnimationFrame: (id) => frameRequests.delete(id),
  };
  for (const [name, value] of Object.entries(globals)) vi.stubGlobal(name, value);

  return {
    document,
    /** Time awake, which is what timeouts count. */
    get awake() {
      return awake;
    },
    pending: () => timers.size + frameRequests.size,
    pass(ms) {
      const end = awake + ms;
      for (let [at, run] = nextEvent(); at <= end; [at, run] = nextEvent()) {
        awake = Math.max(awake, at);
        run();
      }
      awake = Math.max(awake, end);
    },
    /** The page is busy: time passes, and nothing is called. */
    block: (ms) => void (awake += ms),
    sleep: (ms) => void (slept += ms),
    loseTimers: () => timers.clear(),
  };
}

/** Runs `body` on an unruly host, and gives the test runner its own timers back. */
export function onUnrulyHost(options, body) {
  try {
    return body(unrulyHost(options));
  } finally {
    vi.unstubAllGlobals();
  }
}
