import fc from 'fast-check';
import lodashDebounce from 'lodash/debounce.js';
import { expect, it } from 'vitest';
import * as tickwork from '../../src/index.js';
import { fakeHost, manualScheduler, unevenHost } from '../support/hosts.js';

const { batch, cooldown, debounce, rateLimit, restoreTimers, saveTimers, throttle } = tickwork;

const check = (...parts) => fc.assert(fc.property(...parts), { seed: 11, numRuns: 200 });
const between = (min, max) => fc.integer({ min, max });
const optional = (arbitrary) => fc.option(arbitrary, { nil: undefined });
const listOf = (arbitrary, maxLength = 40) => fc.array(arbitrary, { maxLength, size: 'max' });

const MOVES = listOf(
  fc.oneof(
    { weight: 5, arbitrary: fc.tuple(fc.constant('call'), between(1, 5)) },
    { weight: 4, arbitrary: fc.tuple(fc.constant('pass'), between(0, 30)) },
    { weight: 4, arbitrary: fc.constant(['tick']) },
    { weight: 1, arbitrary: fc.tuple(fc.constant('pass'), between(100, 1000)) },
    { weight: 1, arbitrary: fc.constantFrom(['enter'], ['leave']) },
  ),
  80,
);

/** Plays the moves, then ticks until all is done. Returns the calls, and the runs with their times. */
function play(moves, makeTool) {
  const host = unevenHost();
  const { scheduler } = host;
  const [calls, runs] = [[], []];
  const run = (value) => runs.push({ value, at: host.now, isHeld: scheduler.isIn('combat') });
  const tool = makeTool(scheduler, run, { holdIn: 'combat' });
  for (const [move, amount] of moves) {
    if (move === 'call') tool(calls[calls.push({ weight: amount, at: host.now }) - 1]);
    else if (move === 'pass') host.now += amount;
    else if (move === 'tick') host.tick();
    else scheduler[move]('combat');
  }
  scheduler.leave('combat');
  for (; scheduler.size > 0; host.now += 7) host.tick();
  expect(runs.filter(({ isHeld }) => isHeld)).toEqual([]);
  return { calls, runs };
}

it('debounce runs and answers as lodash does', () => {
  const { clock } = fakeHost();
  const options = fc.record(
    { leading: fc.boolean(), trailing: fc.boolean(), maxWait: between(0, 120) },
    { requiredKeys: [] },
  );
  const action = fc.constantFrom('cancel', 'flush', ...Array(14).fill('call'));
  check(between(1, 40), options, listOf(fc.tuple(between(0, 45), action)), (ms, given, steps) => {
    function logOf(create) {
      const log = [];
      // lodash takes the time 0 for that of its last run.
      const start = clock.tick(1000);
      const debounced = create((value) => log.push(`run ${value}@${clock.now - start}`));
      steps.forEach(([gap, action], index) => {
        clock.tick(gap);
        // A flush leaves lodash's timeout running, and with maxWait that can end a later wait early.
        if (action === 'flush' && 'maxWait' in given) return;
        log.push(action === 'call' ? debounced(index) : debounced[action]());
      });
      clock.runAll();
      return log;
    }
    const scheduler = new tickwork.Scheduler({ driver: tickwork.timeoutDriver() });
    expect(logOf((run) => debounce(scheduler, 'tool', ms, run, given))).toEqual(
      logOf((run) => lodashDebounce(run, ms, given)),
    );
  });
});

it('debounce runs and answers as lodash does, however late its ticks come', () => {
  const { clock } = fakeHost();
  const options = fc.record({ leading: fc.boolean(), trailing: fc.boolean() });
  const action = fc.constantFrom('tick', 'flush', 'call', 'call', 'call', 'call');
  check(between(1, 40), options, listOf(fc.tuple(between(0, 45), action)), (ms, given, steps) => {
    const host = unevenHost();
    const [ours, theirs] = [[], []];
    const debounced = debounce(host.scheduler, 'tool', ms, (value) => ours.push(value), given);
    const rival = lodashDebounce((value) => theirs.push(value), ms, given);
    steps.forEach(([gap, action], index) => {
      host.now += gap;
      clock.tick(gap);
      if (action === 'tick') host.tick();
      else if (action === 'flush') expect(debounced.flush()).toBe(rival.flush());
      else expect(debounced(index)).toBe(rival(index));
      expect(ours).toEqual(theirs);
    });
  });
});

it('debounce with maxWait runs the last call of each burst, however late its ticks come', () => {
  const unheld = MOVES.map((moves) => moves.filter(([move]) => move !== 'enter'));
  check(between(1, 40), between(0, 120), fc.boolean(), unheld, (ms, maxWait, leading, moves) => {
    const { calls, runs } = play(moves, (scope, run) =>
      debounce(scope, 'tool', ms, run, { maxWait, leading }),
    );
    const endsBurst = ({ at }, index) => !(calls[index + 1]?.at < at + ms);
    const hasRun = (call) => runs.some(({ value }) => value === call);
    expect(calls.filter(endsBurst).filter((call) => !hasRun(call))).toEqual([]);
  });
});

it('a throttle never runs twice within ms, and never loses the last call', () => {
  check(between(1, 100), fc.boolean(), MOVES, (ms, leading, moves) => {
    const { calls, runs } = play(moves, (scope, run, gates) =>
      throttle(scope, 'tool', ms, run, { leading, ...gates }),
    );
    expect(runs.filter(({ at }, index) => at - runs[index - 1]?.at < ms)).toEqual([]);
    expect(runs.at(-1)?.value).toBe(calls.at(-1));
  });
});

it('rateLimit sends all in order, and within its limit in every span, through stalls', () => {
  check(between(1, 100), between(5, 12), fc.boolean(), MOVES, (ms, limit, isWeighed, moves) => {
    const weightOf = (item) => (isWeighed ? item.weight : 1);
    const weight = isWeighed ? weightOf : undefined;
    const { calls, runs } = play(moves, (scope, run, gates) =>
      rateLimit(scope, 'tool', ms, run, { limit, weight, ...gates }),
    );
    expect(runs.map(({ value }) => calls.indexOf(value))).toEqual([...calls.keys()]);
    const sentFrom = (start) =>
      runs
        .filter(({ at }) => at >= start && at < start + ms)
        .reduce((sum, { value }) => sum + weightOf(value), 0);
    expect(Math.max(...runs.map(({ at }) => sentFrom(at)))).toBeLessThanOrEqual(limit);
  });
});

it('batch delivers each item once, in order, and early only in a full batch', () => {
  check(between(0, 100), optional(between(1, 5)), MOVES, (ms, maxSize, moves) => {
    const { calls, runs } = play(moves, (scope, run, gates) =>
      batch(scope, 'tool', ms, run, { maxSize, ...gates }),
    );
    const delivered = runs.flatMap(({ value }) => value);
    expect(delivered.map((item) => calls.indexOf(item))).toEqual([...calls.keys()]);
    const isRight = ({ value: items, at }) =>
      items.length === maxSize || (items.length < (maxSize ?? 100) && at >= items[0].at + ms);
    expect(runs.filter((run) => !isRight(run))).toEqual([]);
  });
});

/** A cooldown stepped by the millisecond. Progress is counted in 120ths, so it stays whole. */
function modelCooldown(duration, max) {
  const model = { duration, charges: max, done: 0 };
  function gain(count) {
    model.charges = Math.min(max, model.charges + count);
    if (model.charges === max) model.done = 0;
  }
  return Object.assign(model, {
    use: (cost) => cost <= model.charges && ((model.charges -= cost), true),
    refill: gain,
    shorten(ms) {
      for (; ms > 0 && model.charges < max; ms--) {
        model.done += 120 / model.duration;
        if (model.done < 120) continue;
        model.done -= 120;
        gain(1);
      }
    },
  });
}

it('a cooldown reads as a model that is stepped by the millisecond', () => {
  const duration = fc.constantFrom(10, 24, 40, 60, 120);
  const move = fc.oneof(
    fc.tuple(fc.constantFrom('use', 'use', 'use', 'refill'), between(0, 3)),
    fc.tuple(fc.constantFrom('pass', 'pass', 'pass', 'shorten'), between(0, 130)),
    fc.tuple(fc.constantFrom('tick', 'tick', 'duration'), duration),
    fc.tuple(fc.constantFrom('enter', 'leave'), fc.constantFrom('menu', 'combat')),
  );
  check(duration, between(1, 5), fc.boolean(), listOf(move), (ms, charges, isTold, moves) => {
    const host = unevenHost();
    const scope = host.scheduler.scope('', { pauseIn: 'menu', holdIn: 'combat' });
    const onCharge = isTold ? () => {} : undefined;
    const real = cooldown(scope, 'tool', ms, { charges, onCharge });
    const model = modelCooldown(ms, charges);
    for (const [move, amount] of moves) {
      if (move === 'tick') host.tick();
      else if (move === 'duration') real.duration = model.duration = amount;
      else if (move === 'enter' || move === 'leave') host.scheduler[move](amount);
      else if (move !== 'pass') expect(real[move](amount)).toBe(model[move](amount));
      else {
        host.now += amount;
        if (!host.scheduler.isIn('menu')) model.shorten(amount);
      }
      const progress = model.charges === charges ? 1 : model.done / 120;
      expect(real.charges).toBe(model.charges);
      expect(real.progress).toBeCloseTo(progress, 6);
      expect(real.remaining).toBeCloseTo((1 - progress) * model.duration, 6);
    }
  });
});

it('a save and a restore at any moment give the same runs as no reload', () => {
  const { clock } = fakeHost();
  const states = optional(fc.constantFrom('menu', 'combat'));
  const common = { holdIn: states, pauseIn: states, data: optional(fc.nat()) };
  const timer = fc.record({
    ...common,
    times: optional(between(1, 6)),
    catchUp: optional(between(1, 4)),
  });
  const delay = fc.record({
    ...common,
    duplicates: fc.constant('extend'),
    maxWait: optional(between(0, 300)),
  });
  const name = fc.constantFrom('a', 'b', 'c');
  const move = fc.oneof(
    fc.tuple(fc.constant('timer'), name, between(10, 200), timer),
    fc.tuple(fc.constant('delay'), name, between(0, 200), delay),
    fc.tuple(fc.constantFrom('toggle', 'use'), fc.constantFrom('a', 'b', 'blink')),
    fc.tuple(fc.constantFrom('enter', 'leave', 'leave'), fc.constantFrom('menu', 'combat')),
    fc.tuple(fc.constant('advance'), between(0, 150)),
    fc.tuple(fc.constant('advance'), between(0, 150)),
  );
  const speed = fc.constantFrom(1, 2, 0.5);
  check(
    listOf(move, 20),
    between(0, 500),
    listOf(move, 15),
    speed,
    (before, away, after, scale) => {
      function logOf(reloads) {
        const log = [];
        const run = (data, task) => log.push([task.name, data, task.missed, task.runsLeft]);
        function load(activeStates = []) {
          const scheduler = manualScheduler();
          for (const state of activeStates) scheduler.enter(state);
          const scope = scheduler.scope('', { timeScale: scale });
          const game = { scheduler, scope, told: 0 };
          game.blink = cooldown(scope, 'blink', 90, { charges: 3, onCharge: () => game.told++ });
          return game;
        }
        function play(game, moves) {
          const { scheduler, scope, blink } = game;
          for (const [move, first, ms, options] of moves) {
            if (move === 'use') log.push(blink.use());
            else if (move === 'timer' || move === 'delay') scope[move](first, ms, run, options);
            else (move === 'toggle' ? scope : scheduler)[move](first);
            const tasks = scope.tasks().filter((task) => task.name !== 'blink');
            log.push(tasks.map(({ state, remaining, progress }) => [state, remaining, progress]));
            log.push([blink.charges, blink.remaining, game.told]);
            game.told = 0;
          }
        }
        let game = load();
        play(game, before);
        if (reloads) {
          const text = JSON.stringify(saveTimers(game.scope));
          clock.setSystemTime(Date.now() + away);
          game = load(game.scheduler.states());
          restoreTimers(game.scope, JSON.parse(text), { callbacks: { a: run, b: run, c: run } });
        }
        play(game, [['advance', reloads ? 0 : away], ...after]);
        return log;
      }
      expect(logOf(true)).toEqual(logOf(false));
    },
  );
});
