import { expect, it } from 'vitest';
import * as tickwork from '../../src/index.js';
import { EXAMPLES } from '../docs/examples.mjs';
import { manualScheduler } from '../support/hosts.js';

const [COLUMN, MS] = [100, 400];
const TIMELINES = EXAMPLES.filter(({ kind }) => kind.startsWith('text timeline '));

it('the guide draws each of the four tools', () => {
  expect(TIMELINES).toHaveLength(4);
});

it.each(TIMELINES)('$kind is what the tool does', ({ kind, code }) => {
  const [calls, runs] = code.split('\n').map((line) => line.slice('calls  '.length));
  const scheduler = manualScheduler();
  const drawn = Array(calls.length).fill('-');
  const draw = (items) => drawn.splice(scheduler.now / COLUMN, items.length, ...items);
  const call = tickwork[kind.split(' ')[2]](scheduler, 'tool', MS, draw);
  for (const letter of calls) {
    if (letter !== '-') call(letter);
    scheduler.advance(0);
    scheduler.advance(COLUMN);
  }
  expect(drawn.join('')).toBe(runs);
});
