import { readFileSync } from 'node:fs';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { Scheduler } from '../../src/index.js';
import { fakeHost } from '../support/hosts.js';

const source = readFileSync(new URL('../released/tickwork-0.1.0.min.js', import.meta.url), 'utf8');
const Released = new Function(`${source}; return Tickwork;`)();

afterEach(() => Scheduler.shared().dispose());

describe.each([
  ['0.1.0 first', Released.Scheduler],
  ['this release first', Scheduler],
])('two releases on one page, %s', (_, First) => {
  function setUpPage(before = (scheduler) => scheduler) {
    const { clock } = fakeHost();
    before(First.shared());
    return { clock, older: Released.Scheduler.shared(), newer: Scheduler.shared() };
  }

  it('each get the members of their own release, and the same scheduler each time', () => {
    const { clock, older, newer } = setUpPage();
    const log = [];
    older.scope('old').delay('a', 100, () => log.push(`old@${clock.now}`));
    newer.scope('new', { timeScale: 2 }).delay('a', 100, () => log.push(`new@${clock.now}`));
    newer.everyFrame('once', (_, task) => task.cancel(log.push('frame')));
    clock.tick(100);
    expect(log).toEqual(['frame', 'new@50', 'old@100']);
    expect(Scheduler.shared()).toBe(newer);
    expect(Released.Scheduler.shared()).toBe(older);
  });

  it('hear each change of state once and in order, whoever makes it', () => {
    const { older, newer } = setUpPage();
    older.on('state', ({ state, active }) => state === 'b' && active && older.leave('b'));
    const heard = [older, newer].map((scheduler) => {
      const log = [];
      scheduler.on('state', ({ state, active }) => log.push(`${state} ${active}`));
      return log;
    });
    older.enter('a');
    newer.leave('a');
    newer.enter('b');
    expect(heard).toEqual(Array(2).fill(['a true', 'a false', 'b true', 'b false']));
  });

  it('see a state that was entered before the second arrived', () => {
    const { clock, older, newer } = setUpPage((first) =>
      ['combat', 'menu'].map(first.enter, first),
    );
    const chore = newer.scope('', { holdIn: 'combat' }).delay('chore', 10, () => {});
    clock.tick(100);
    expect(chore.state).toBe('held');
    older.leave('combat');
    newer.leave('menu');
    clock.tick(1);
    expect([chore.state, older.isIn('menu'), newer.isIn('menu')]).toEqual(['done', false, false]);
  });

  it('agree on a state that is both claimed and entered', () => {
    const { older, newer } = setUpPage();
    const both = () => [older.isIn('dialog'), newer.isIn('dialog')];
    const release = newer.claim('dialog');
    older.leave('dialog');
    expect(both()).toEqual([true, true]);
    older.enter('dialog');
    release();
    expect(both()).toEqual([true, true]);
    older.leave('dialog');
    expect(both()).toEqual([false, false]);
  });

  it('follow a method that was taken before the second arrived', () => {
    let enter;
    const { newer } = setUpPage((first) => (enter = first.enter.bind(first)));
    const listener = vi.fn();
    newer.on('state', listener);
    enter('combat');
    expect(listener.mock.calls).toEqual([[{ state: 'combat', active: true }]]);
  });

  it.each(['older', 'newer'])('end together when the %s is disposed of', (which) => {
    const page = setUpPage();
    const tasks = [page.older, page.newer].map((each) => each.delay('a', 10, () => {}));
    page[which].dispose();
    expect(tasks.map((task) => task.state)).toEqual(['cancelled', 'cancelled']);
    expect(Scheduler.shared().disposed).toBe(false);
  });
});

it('takes the scheduler that a later release keeps for this one', () => {
  const kept = new Scheduler();
  const later = { [Symbol.for('tickwork.scheduler.0.2')]: kept };
  globalThis[Symbol.for('tickwork.scheduler')] = later;
  expect(Scheduler.shared()).toBe(kept);
  delete globalThis[Symbol.for('tickwork.scheduler')];
});
