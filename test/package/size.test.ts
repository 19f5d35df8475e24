import { expect, it } from 'vitest';
import { bundle, gzippedSize } from '../support/bundle.mjs';

// Bytes, minified and gzipped. The core's goal is 5,000, which it misses: its limit here is its
// true size, rounded up, so that it cannot grow unnoticed. docs/performance.md has the figures.
it.each([
  ['Queue', 2100],
  ['Queue, Stack, Scheduler', 12100],
])('%s bundles to at most %d bytes', async (names, limit) => {
  const size = gzippedSize(await bundle(`export { ${names} } from 'tickwork';`));
  console.log(`${names}: ${size} bytes`);
  expect(size).toBeLessThanOrEqual(limit);
});
