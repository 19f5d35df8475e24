import { expect, it } from 'vitest';
import {
  clip,
  countOf,
  formatRate,
  formatSpan,
  formatTimeLeft,
} from '../../src/inspector/format.js';

it.each([
  [0, '0.0 s'],
  [1, '0.1 s'],
  [1500.0000000001, '1.5 s'],
  [119_000, '119.0 s'],
  [150_000, '2.5 min'],
  [9_000_000, '2.5 h'],
  [3 * 86_400_000, '3.0 d'],
  [Number.MAX_VALUE, '>999 d'],
  [Infinity, '∞'],
])('writes %d ms left as %s', (ms, text) => {
  expect(formatTimeLeft(ms)).toBe(text);
});

it('keeps measurements, counts, rates and names short', () => {
  expect([0.04, 9.96, 999.6].map(formatSpan)).toEqual(['0.0 ms', '10 ms', '1.0 s']);
  expect([1, 1_234_567].map((count) => countOf(count, 'run'))).toEqual(['1 run', '1,234,567 runs']);
  expect([0, 1.5 * 0.2].map(formatRate)).toEqual(['×0', '×0.3']);
  expect(clip('x'.repeat(1e6))).toBe(`${'x'.repeat(200)}…`);
});
