// The tests that need no browser, child process or build. Chosen by exclusion, so new ones join.
import { readdirSync, readFileSync } from 'node:fs';
import { defineConfig, mergeConfig } from 'vitest/config';
import full from './vitest.config.mjs';

const SLOW = ['test/{browser,docs,package}/**', 'test/**/*{limits,peers}*.test.ts'];

/** How a test file elsewhere shows that it starts a browser or a process, or uses the build. */
const TELLING_IMPORTS = [
  /support\/(browser|bundle|hideable-page)\./,
  /node:child_process/,
  /(from |import\(|require\()'tickwork['/]/,
  /\b(run|runModule)\b[^}]*\} from '.*support\/processes\./,
];

const here = (path) => new URL(path, import.meta.url);
function needsMore(file) {
  const source = readFileSync(here(file), 'utf8');
  return TELLING_IMPORTS.some((pattern) => pattern.test(source));
}

const needingMore = readdirSync(here('test'), { recursive: true })
  .map((file) => `test/${file.replaceAll('\\', '/')}`)
  .filter((file) => file.endsWith('.test.ts') && needsMore(file));

export default mergeConfig(
  full,
  defineConfig({
    test: {
      exclude: [...SLOW, ...needingMore],
      // Starting a process for each file takes about as long as the tests do.
      isolate: false,
      setupFiles: ['test/support/fresh-start.ts'],
    },
  }),
);
