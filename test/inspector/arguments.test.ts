import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { expect, it, vi } from 'vitest';
import { manualDriver, Scheduler } from '../../src/index.js';
import * as entry from '../../src/inspector/index.js';

const { showInspector } = entry;
const newScheduler = () => new Scheduler({ driver: manualDriver() });

it('exports showInspector alone', () => {
  expect(Object.keys(entry)).toEqual(['showInspector']);
});

it.each([
  ['null', null],
  ['"game"', 'game'],
  ['an object', {}],
  ['a function', Scheduler],
])('refuses %s as a scheduler', (shown, value) => {
  expect(() => showInspector(value)).toThrow(
    new TypeError(`scheduler must be a Scheduler, got ${shown}`),
  );
});

it('says that a scope is no scheduler', () => {
  expect(() => showInspector(newScheduler().scope())).toThrow('a Scheduler, not a scope of one');
});

it('names release 0.1.0 as the cause when given its scheduler', () => {
  const source = readFileSync(new URL('../released/tickwork-0.1.0.min.js', import.meta.url));
  const released = runInNewContext(`${source}; Tickwork`, { performance });
  const scheduler = new released.Scheduler({ driver: released.manualDriver() });
  expect(() => showInspector(scheduler)).toThrow('cannot inspect a scheduler of tickwork 0.1.0');
});

it('says that it needs a document, and leaves no listener', () => {
  const scheduler = newScheduler();
  const on = vi.spyOn(scheduler, 'on');
  expect(() => showInspector(scheduler)).toThrow('showInspector() needs a document');
  expect(on).not.toHaveBeenCalled();
});

it('says what a simulated document lacks', () => {
  const scheduler = newScheduler();
  vi.stubGlobal('document', { documentElement: {} });
  expect(() => showInspector(scheduler)).toThrow('needs requestAnimationFrame');
});
