import { expect, it } from 'vitest';
import { RunHistory } from '../../src/inspector/runs/run-history.js';
import { survivors } from '../support/memory.js';

const run = (scope, name, took, late = 0) => ({ task: { scope, name }, took, late });
const named = (runs) => runs.map(({ task, ms }) => `${task.name} ${ms}`);

it('counts runs by scope and by slice, and forgets them after ten seconds', () => {
  const history = new RunHistory();
  const [ui, world] = [{}, {}];
  history.record(run(ui, 'draw', 1), 0);
  history.record(run(ui, 'draw', 2), 199);
  history.record(run(world, 'spawn', 4), 400);
  expect(history.series(ui).counts.slice(-4)).toEqual([0, 2, 0, 0]);
  history.moveTo(9999);
  expect(history.series()).toMatchObject({ runs: 3, took: 7 });
  history.moveTo(10_000);
  expect(history.series()).toMatchObject({ runs: 1, took: 4 });
  expect(history.busiest(4)).toEqual([world]);
});

it('ranks scopes by the time they took, and then by their runs', () => {
  const history = new RunHistory();
  const [idle, chatty, heavy, quiet] = ['idle', 'chatty', 'heavy', 'quiet'].map((id) => ({ id }));
  for (const scope of [idle, chatty, chatty, chatty, quiet, quiet]) {
    history.record(run(scope, 'tick', 0), 0);
  }
  history.record(run(heavy, 'scan', 30), 0);
  expect(history.busiest(3)).toEqual([heavy, chatty, quiet]);
});

it('lists the worst run of each name once, and lets a lesser one follow when it expires', () => {
  const history = new RunHistory();
  const scope = {};
  history.record(run(scope, 'scan', 50, 1), 0);
  for (const took of [20, 22, 21, 19]) history.record(run(scope, 'scan', took), 5000);
  history.record(run(scope, 'save', 3, 90), 5000);
  history.record(run(scope, 'tiny', 1), 5000);
  history.record(run({}, 'scan', 5), 5000);
  expect(named(history.worst('took'))).toEqual(['scan 50', 'scan 5', 'save 3']);
  expect(named(history.worst('late'))).toEqual(['save 90', 'scan 1']);
  history.moveTo(10_000);
  expect(named(history.worst('took'))).toEqual(['scan 22', 'scan 5', 'save 3']);
});

it('lets go of old scopes by recording alone, as in a hidden page that wakes after a year', async () => {
  const history = new RunHistory();
  const old = new WeakRef({});
  history.record(run(old.deref(), 'old', 1, 1), 0);
  history.record(run({}, 'new', 1), 365 * 86_400_000);
  expect(await survivors([old])).toBe(0);
  expect(history.series().runs).toBe(1);
});
