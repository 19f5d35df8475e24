import { describe, expect, it } from 'vitest';
import { DRIVER_NAMES, setUp } from '../support/hosts.js';
import { survivors } from '../support/memory.js';

describe.each(DRIVER_NAMES)("a scope's time on the %s driver", (driver) => {
  it('runs at the product of the scales above it, and leaves other scopes alone', () => {
    const { scheduler, record, pass, log } = setUp(driver, { timeScale: 2 });
    const world = scheduler.scope('world', { timeScale: 0.1 });
    const player = world.scope('player', { timeScale: 1.5 });
    player.delay('player', 300, record);
    world.delay('world', 300, record);
    scheduler.scope('addon').delay('addon', 300, record);
    pass(2000);
    expect(log).toEqual(['addon@150', 'player@1000', 'world@1500']);
    expect([player.timeScale, player.rate, player.now]).toEqual([
      1.5,
      expect.closeTo(0.3),
      expect.closeTo(600),
    ]);
  });

  it('keeps progress through a change of scale', () => {
    const { scheduler, record, pass, log } = setUp(driver);
    const player = scheduler.scope();
    const task = player.delay('a', 8000, record);
    pass(2000);
    player.timeScale = 2;
    expect([task.progress, task.remaining, task.remaining / player.rate]).toEqual([
      0.25, 6000, 3000,
    ]);
    pass(4000);
    expect(log).toEqual(['a@5000']);
  });

  it("starts at 0 and stands still while paused, as the scheduler's does not", () => {
    const { scheduler, pass } = setUp(driver);
    pass(100);
    const child = scheduler.scope('world', { pauseIn: 'menu' }).scope();
    const view = () => [child.now, child.rate, child.paused, scheduler.now];
    expect(view()).toEqual([0, 1, false, 100]);
    pass(50);
    scheduler.enter('menu');
    pass(50);
    scheduler.pauseAll();
    scheduler.leave('menu');
    pass(50);
    expect([...view(), scheduler.rate]).toEqual([50, 0, true, 250, 0]);
  });

  it('goes on while held, and its tasks then run in the order in which they came due', () => {
    const { scheduler, record, pass, names } = setUp(driver);
    const [slow, plain] = [0.5, 1].map((timeScale) =>
      scheduler.scope('', { timeScale, holdIn: 'combat' }).scope(),
    );
    scheduler.enter('combat');
    const timer = plain.timer('at 150', 150, record, { catchUp: true });
    slow.delay('at 100', 50, record);
    slow.delay('at 200', 100, record);
    pass(400);
    slow.timeScale = 100;
    pass(100);
    expect([names(), timer.state, plain.held, plain.now]).toEqual([[], 'held', true, 500]);
    scheduler.leave('combat');
    pass(10);
    expect([names(), timer.missed]).toEqual([['at 100', 'at 150', 'at 200'], 2]);
  });

  it('keeps no host timer for a scope that is paused, held or frozen', () => {
    const { scheduler, record, clock } = setUp(driver);
    const scope = scheduler.scope('', { holdIn: 'combat' });
    scope.timer('t', 1000, record);
    const counts = [
      () => scope.pauseAll(),
      () => scope.resumeAll(),
      () => scheduler.enter('combat'),
      () => scheduler.leave('combat'),
      () => (scope.timeScale = 0),
    ].map((change) => clock.countTimers(change()));
    const running = driver === 'manual' ? 0 : 1;
    expect(counts).toEqual([0, running, 0, running, 0]);
  });
});

it('keeps the order of a tick in which a callback changes a scale', () => {
  const { scheduler, record, stall, names } = setUp();
  const scope = scheduler.scope();
  scheduler.delay('change', 10, () => (scope.timeScale = 10));
  scope.delay('second', 20, record);
  scheduler.delay('third', 30, record);
  stall(100);
  expect(names()).toEqual(['second', 'third']);
});

it('keeps the order of held tasks through a scale that changes in every frame', () => {
  const { scheduler, record, pass, names } = setUp();
  const world = scheduler.scope('world', { holdIn: 'combat' });
  scheduler.enter('combat');
  world.delay('first', 10, record);
  scheduler.delay('second', 15, record, { holdIn: 'combat' });
  for (let frame = 0; frame < 500; frame++) {
    pass(10);
    world.timeScale = 1 + frame;
  }
  scheduler.leave('combat');
  pass(10);
  expect(names()).toEqual(['first', 'second']);
});

it.each([0, 1234.5678, 3e7])('breaks ties across scales by creation, from time %d', (start) => {
  const { scheduler, record, names } = setUp();
  scheduler.advance(start);
  const scales = [0.3, 1, 1.1, 7, 0.7, 1];
  scales.forEach((timeScale, index) =>
    scheduler.scope('', { timeScale }).delay(`${index}`, 100 * timeScale, record),
  );
  scheduler.advance(100);
  expect(names().join('')).toBe('012345');
});

it('reaches a scope that is deeper than calls can nest', () => {
  const { scheduler, record, pass, log } = setUp();
  const top = scheduler.scope('top', { holdIn: 'combat' });
  let leaf = top;
  for (let depth = 0; depth < 20_000; depth++) leaf = leaf.scope();
  leaf.delay('deep', 100, record);
  top.pauseAll();
  scheduler.enter('combat');
  expect([leaf.paused, leaf.held]).toEqual([true, true]);
  top.timeScale = 2;
  top.resumeAll();
  scheduler.leave('combat');
  pass(50);
  top.dispose();
  expect([log, leaf.disposed]).toEqual([['deep@50'], true]);
});

it('lists its label and its live children', () => {
  const { scheduler } = setUp();
  const [first, second] = [scheduler.scope('first'), scheduler.scope()];
  first.scope('grandchild');
  expect(scheduler.scopes().map((scope) => scope.label)).toEqual(['first', undefined]);
  first.dispose();
  expect([scheduler.scopes().length, first.scopes(), first.disposed]).toEqual([1, [], true]);
  expect(scheduler.scopes()[0]).toBe(second);
});

it('gets the newest live task of a name, of any kind', () => {
  const { scheduler, record } = setUp();
  const tasks = [
    scheduler.delay('a', 10, record),
    scheduler.everyFrame('a', record),
    scheduler.timer('a', 10, record),
  ];
  for (const task of tasks.toReversed()) {
    expect(scheduler.get('a')).toBe(task);
    task.cancel();
  }
  expect(scheduler.get('a')).toBeUndefined();
});

it('keeps no disposed scope in memory', async () => {
  const { scheduler, record } = setUp();
  const refs = [0, 1].map(() => {
    const scope = scheduler.scope('', { holdIn: 'combat' });
    scope.timer('t', 1000, record);
    scope.everyFrame('f', record);
    scope.dispose();
    return new WeakRef(scope);
  });
  expect([await survivors(refs), scheduler.scopes()]).toEqual([0, []]);
});

it.each([
  [
    (s) => s.scope('a', { timeScale: -1 }),
    'timeScale must be a finite number of at least 0, got -1',
  ],
  [(s) => s.scope('a', { holdIn: 7 }), 'holdIn must be a string, got 7'],
  [(s) => (s.scopes()[0].timeScale = NaN), 'timeScale must be a finite number of at least 0'],
  [(s) => s.get(), 'name must be a string, got undefined'],
])('refuses %s', (call, message) => {
  const { scheduler } = setUp();
  const scope = scheduler.scope();
  expect(() => call(scheduler)).toThrow(message);
  expect([scheduler.scopes().length, scope.rate]).toEqual([1, 1]);
});
