import { expect, it, vi } from 'vitest';
import { warnOfUnknownOptions } from '../../src/support/unknown-options.js';

function warningsFor(caller, ...calls) {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  for (const options of calls) warnOfUnknownOptions(caller, options, ['holdIn', 'signal']);
  return warn.mock.calls.map(([text]) => text);
}

it('gives the right spelling, once for each caller and key', () => {
  expect(warningsFor('a()', { holdin: 1 }, { holdin: 2, hold_in: 3 })).toEqual([
    'tickwork: a() ignores the option "holdin". Did you mean "holdIn"?',
    'tickwork: a() ignores the option "hold_in". Did you mean "holdIn"?',
  ]);
});

it('lists the options when none is spelled alike', () => {
  expect(warningsFor('b()', { holdin: 1, times: 2 })[1]).toBe(
    'tickwork: b() ignores the option "times". It takes holdIn, signal.',
  );
});

it('says nothing of known and undefined options, and calls no getter', () => {
  const options = {
    holdIn: 'combat',
    times: undefined,
    get trap() {
      throw new Error('read');
    },
  };
  expect(warningsFor('c()', options)).toEqual([]);
});
