import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { describe, expect, it } from 'vitest';
import { ROOT, run, temporaryFolder } from '../support/processes.js';
import { EXAMPLES } from './examples.mjs';

const RECIPES = EXAMPLES.filter(({ kind }) => kind === 'js test');

const RUNNERS = {
  vitest: {
    prepare: (code) => code,
    command: (environment) => [
      'vitest/vitest.mjs',
      'run',
      `--environment=${environment}`,
      '--reporter=default',
      '--reporter=json',
    ],
  },
  Jest: {
    // Takes the import that the recipe gives for Jest, and makes CommonJS as a user's Babel would.
    prepare: (code) =>
      transformSync(code.replace(/.* from 'vitest';\n\/\/ In Jest: /, ''), { format: 'cjs' }).code,
    command: (environment) => [
      'jest/bin/jest.js',
      `--config=${JSON.stringify({ transform: {}, testEnvironment: environment })}`,
      '--cacheDirectory=cache',
      '--no-watchman',
      '--json',
    ],
  },
};

/** A user's project with the built package installed, and one test file. */
function createProject(testFile) {
  const folder = temporaryFolder();
  mkdirSync(join(folder, 'node_modules'));
  const packages = { tickwork: ROOT, vitest: join(ROOT, 'node_modules/vitest') };
  for (const [name, path] of Object.entries(packages)) {
    symlinkSync(path, join(folder, 'node_modules', name), 'junction');
  }
  writeFileSync(join(folder, 'package.json'), '{}');
  writeFileSync(join(folder, 'recipe.test.js'), testFile);
  return folder;
}

it('has a recipe for test runners', () => {
  expect(RECIPES).not.toEqual([]);
});

describe.each(RECIPES)('$title', ({ code }) => {
  it.each([
    ['vitest', 'node'],
    ['vitest', 'jsdom'],
    ['Jest', 'node'],
    ['Jest', 'jsdom'],
  ])('passes in %s under %s', async (runner, environment) => {
    const { prepare, command } = RUNNERS[runner];
    const source = `${code}
test('has frames only under a DOM', () => {
  expect(typeof requestAnimationFrame === 'function').toBe(${environment === 'jsdom'});
});`;
    const cwd = createProject(prepare(source));
    const [script, ...args] = command(environment);
    const results = join(cwd, 'results.json');
    await run(
      process.execPath,
      [join(ROOT, 'node_modules', script), ...args, `--outputFile=${results}`],
      { cwd },
    );
    expect(JSON.parse(readFileSync(results, 'utf8'))).toMatchObject({
      success: true,
      numPassedTests: source.match(/^test\(/gm).length,
    });
  });
});
