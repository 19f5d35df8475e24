import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { printsOf } from '../docs/examples.mjs';
import { runModule } from '../support/processes.js';

it('the tools work together in an action bar', async () => {
  const code = readFileSync(new URL('action-bar.mjs', import.meta.url), 'utf8');
  const output = await runModule(code, { env: { ...process.env, FORCE_COLOR: '0' } });
  expect(output.split('\n')).toEqual(printsOf(code));
});
