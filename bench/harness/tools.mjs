export const FRAME = 1000 / 60;

// Bound now, since d3-timer is stepped by replacing the host's clock.
const realNow = performance.now.bind(performance);

/** The same sequence in every process, so that every library gets the same input. */
export function seededRandom(seed = 1) {
  return (min = 0, max = 1) => {
    seed = (seed * 48271) % 2147483647;
    return min + (seed / 2147483647) * (max - min);
  };
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Nanoseconds per operation for one call of `batch`. */
export async function timeOnce(operations, batch) {
  const start = realNow();
  await batch();
  return ((realNow() - start) * 1e6) / operations;
}

/** Nanoseconds per operation over `batches` calls, garbage collection included, after a warm-up. */
export async function timeWarm(operations, batch, { warmUp = 5, batches = 10 } = {}) {
  for (let round = 0; round < warmUp; round++) await batch();
  return timeOnce(operations * batches, async () => {
    for (let round = 0; round < batches; round++) await batch();
  });
}

/** As `timeWarm`, for libraries too far apart in speed to share one count of batches. */
export async function timeForASecond(operations, batch) {
  let time;
  for (let pass = 0; pass < 2; pass++) {
    const start = realNow();
    let batches = 0;
    for (; realNow() - start < 500; batches++) await batch();
    time = ((realNow() - start) * 1e6) / (batches * operations);
  }
  return time;
}

/** Bytes in use after a full collection, typed arrays included. */
export function memoryInUse() {
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** Names as a program has them: flat strings that exist before the measurement starts. */
export const makeNames = (count) =>
  JSON.parse(JSON.stringify(Array.from({ length: count }, (_, index) => `task-${index}`)));

/** Cancels the oldest of 100 timeouts and starts a new one, as requests that are answered do. */
export async function measureRequestTimeouts(start, cancel) {
  const pending = Array.from({ length: 100 }, start);
  const time = await timeForASecond(10_000, () => {
    for (let request = 0; request < 10_000; request++) {
      cancel(pending[request % 100]);
      pending[request % 100] = start();
    }
  });
  return { time, work: `${pending.length} pending` };
}
