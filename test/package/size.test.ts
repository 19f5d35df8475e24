import { expect, it } from 'vitest';
import { bundle, gzippedSize } from '../support/bundle.mjs';

// Bytes, minified and gzipped. Each bundle misses its goal, so its limit is its true size, rounded
// up, and it cannot grow unnoticed. docs/performance.md has the figures.
it.each([
  { exports: '{ Queue }', goal: 1700, limit: 2100 },
  { exports: '{ Queue, Stack, Scheduler }', goal: 8000, limit: 12_600 },
  { exports: '*', goal: 12_000, limit: 19_800 },
])('export $exports bundles to at most $limit bytes', async ({ exports, goal, limit }) => {
  const size = gzippedSize(await bundle(`export ${exports} from 'tickwork';`));
  console.log(`export ${exports}: ${size} bytes, against a goal of ${goal}`);
  expect(size).toBeLessThanOrEqual(limit);
});
