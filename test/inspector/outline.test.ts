import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { manualDriver, Scheduler } from '../../src/index.js';
import { Cursor } from '../../src/inspector/tree/cursor.js';
import { Outline } from '../../src/inspector/tree/outline.js';
import { survivors } from '../support/memory.js';

/** Longer than any rest between listings, and shorter than an unseen list is kept. */
const A_WHILE = 4000;

function setUp() {
  const scheduler = new Scheduler({ driver: manualDriver() });
  const outline = new Outline(scheduler);
  let now = 0;
  return {
    scheduler,
    outline,
    layOut: () => outline.layOut((now += A_WHILE)),
    items: () => Array.from({ length: outline.rowCount }, (_, row) => outline.rowAt(row).item),
  };
}

const fill = (scope, count) =>
  Array.from({ length: count }, (_, index) => scope.delay(`task ${index}`, 1000, () => {}));

it('numbers the rows as a plain walk of the tree would, through any changes', () => {
  const action = fc.constantFrom('scope', 'task', 'task', 'cancel', 'dispose', 'fold');
  const property = fc.property(
    fc.array(fc.tuple(action, fc.nat()), { size: 'medium' }),
    (steps) => {
      const { scheduler, outline, layOut, items } = setUp();
      const folded = new Set();
      const walk = (scope) =>
        folded.has(scope) ? [scope] : [scope, ...scope.scopes().flatMap(walk), ...scope.tasks()];
      layOut();
      for (const [step, pick] of steps) {
        const { branch } = outline.rowAt(pick % outline.rowCount);
        const { scope } = branch;
        if (step === 'scope') scope.scope();
        if (step === 'task') fill(scope, 1);
        if (step === 'cancel') scope.tasks()[pick % scope.size]?.cancel();
        if (step === 'dispose' && scope !== scheduler) scope.dispose();
        if (step === 'fold') branch.isOpen = folded.delete(scope) || !folded.add(scope);
        layOut();
        const expected = walk(scheduler);
        expect(items().map((item) => expected.indexOf(item))).toEqual([...expected.keys()]);
        expect(expected.map((item) => outline.indexOf(item))).toEqual([...expected.keys()]);
      }
    },
  );
  fc.assert(property, { seed: 14, numRuns: 30 });
});

it('lists the tasks only of a scope whose rows are asked for', () => {
  const { scheduler, outline, layOut } = setUp();
  const scopes = [scheduler.scope(), scheduler.scope()];
  for (const scope of scopes) fill(scope, 3);
  const listings = scopes.map((scope) => vi.spyOn(scope, 'tasks'));
  layOut();
  for (const row of [0, 1, 2, 3, 4, 5]) outline.rowAt(row);
  expect(listings.map(({ mock }) => mock.calls.length)).toEqual([1, 0]);
});

it('lists a huge scope again only for somebody who looks at its newest rows', () => {
  const { scheduler, outline, layOut } = setUp();
  const tasks = fill(scheduler, 2000);
  const listing = vi.spyOn(scheduler, 'tasks');
  layOut();
  expect(outline.rowAt(1).item).toBe(tasks[0]);

  tasks[0].cancel();
  const [newest] = fill(scheduler, 1);
  layOut();
  expect(outline.rowAt(1).item).toBe(tasks[1]);
  expect(listing).toHaveBeenCalledTimes(1);

  const cursor = new Cursor(outline);
  cursor.moveTo(Infinity);
  layOut();
  cursor.follow();
  expect(cursor.item).toBe(newest);
  expect(listing).toHaveBeenCalledTimes(2);
});

it('starts a crowded scope folded, and unfolds the way to one of its tasks', () => {
  const { scheduler, outline, layOut } = setUp();
  const tasks = fill(scheduler.scope().scope(), 101);
  layOut();
  expect(outline.rowCount).toBe(3);
  outline.rowAt(0).branch.isOpen = false;
  outline.unfoldTo(tasks[100]);
  layOut();
  expect(outline.indexOf(tasks[100])).toBe(103);
});

it('lays out scopes that nest deeper than calls can', () => {
  const { scheduler, outline, layOut } = setUp();
  for (let depth = 0, scope = scheduler; depth < 20_000; depth++) scope = scope.scope();
  layOut();
  expect(outline.rowAt(20_000).branch.depth).toBe(20_000);
});

it('lets go of ended tasks that are out of view', async () => {
  const { scheduler, outline, layOut, items } = setUp();
  const refs = fill(scheduler, 3).map((task) => new WeakRef(task));
  layOut();
  items();
  scheduler.cancelAll();
  layOut();
  layOut();
  expect(await survivors(refs)).toBe(0);
  expect(outline.rowCount).toBe(1);
});

it.each([
  [1, 'task 2'],
  [-1, 'task 0'],
])('leaves the cursor on no row when its task ends, from where %d leads to %s', (step, name) => {
  const { scheduler, outline, layOut } = setUp();
  const tasks = fill(scheduler, 4);
  const cursor = new Cursor(outline);
  layOut();
  cursor.moveTo(2);
  tasks[1].cancel();
  layOut();
  cursor.follow();
  expect(cursor.row).toBeUndefined();
  cursor.moveBy(step);
  expect(cursor.row.item.name).toBe(name);
});
