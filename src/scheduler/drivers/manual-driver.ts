import type { Driver } from './driver.js';

/** Time moves, and ticks happen, only by `scheduler.advance(ms)`. */
export function manualDriver(): Driver {
  // Kahan summation: `lost` carries each addition's rounding error into the next, so hours of
  // 1000 / 60 steps stay exact. Fields, as V8 boxes a double anew at each write to a variable.
  const sum = { time: 0, lost: 0 };
  return {
    now: () => sum.time,
    connect() {},
    advance(ms) {
      const step = ms + sum.lost;
      const time = sum.time + step;
      sum.lost = step - (time - sum.time);
      sum.time = time;
    },
  };
}
