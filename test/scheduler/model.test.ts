import fc from 'fast-check';
import { expect, it, onTestFinished, vi } from 'vitest';
import { FRAME } from '../../src/scheduler/drivers/driver.js';
import { TimingWheel } from '../../src/scheduler/time/timing-wheel.js';
import { manualScheduler } from '../support/hosts.js';
import { referenceScheduler } from './reference-scheduler.js';

// A skip puts off by one frame what a callback makes due. This keeps those times exact too.
vi.mock('../../src/scheduler/drivers/driver.js', async (importOriginal) => ({
  ...(await importOriginal()),
  FRAME: 4,
}));

// Small whole numbers and binary scales: times are exact, and ties are common.
const time = fc.integer({ min: 0, max: 12 });
const interval = fc.integer({ min: 1, max: 8 });
const name = fc.constantFrom('a', 'b', 'c');
const state = fc.constantFrom('combat', 'menu');
const scope = fc.nat(5);
const task = fc.nat(40);
const maybe = (arbitrary) => fc.oneof(fc.constant(undefined), arbitrary);
const verb = (...verbs) => fc.constantFrom(...verbs);
const gates = { holdIn: maybe(fc.uniqueArray(state)), pauseIn: maybe(fc.uniqueArray(state)) };
const scale = verb(0, 0.5, 0.5, 1, 2, 2);
const scopeOptions = fc.record({ ...gates, timeScale: scale }, { requiredKeys: [] });
const frameOptions = fc.record({ ...gates, duplicates: verb('allow', 'reject', 'replace') });
const timerOptions = fc.record({
  ...gates,
  duplicates: verb('allow', 'allow', 'reject', 'replace'),
  times: maybe(interval),
  catchUp: maybe(interval),
  firstIn: maybe(time),
});
const delayOptions = fc.oneof(
  fc.record({ ...gates, duplicates: verb('allow', 'reject') }),
  fc.record({ ...gates, duplicates: verb('extend', 'replace'), maxWait: maybe(time) }),
);

const weighted = (...pairs) =>
  fc.oneof(...pairs.map(([weight, fields]) => ({ weight, arbitrary: fc.record(fields) })));
const operation = (script) =>
  weighted(
    [8, { scope, create: verb('timer'), name, ms: interval, options: timerOptions, script }],
    [10, { scope, create: verb('delay'), name, ms: time, options: delayOptions, script }],
    [2, { scope, create: verb('everyFrame'), name, options: frameOptions, script }],
    [1, { scope, child: scopeOptions }],
    [6, { scope, verb: verb('pause', 'resume', 'resume', 'toggle', 'cancel'), argument: name }],
    [3, { scope, verb: verb('pauseAll', 'resumeAll', 'resumeAll', 'resumeAll', 'cancelAll') }],
    [1, { scope: fc.constantFrom(2, 3), verb: verb('dispose') }],
    [6, { scope: fc.constant(0), verb: verb('enter', 'leave', 'leave'), argument: state }],
    [5, { task, verb: verb('pause', 'resume', 'cancel', 'flush', 'reset') }],
    [5, { task, verb: verb('extend', 'shorten', 'reset'), argument: interval }],
    [1, { task, runsLeft: verb(0, 1, 3, Infinity) }],
    [5, { scope, timeScale: scale }],
  );
const inCallback = fc.array(operation(fc.constant([])), { maxLength: 3 });
const program = fc.array(
  fc.oneof(
    { weight: 8, arbitrary: operation(inCallback) },
    { weight: 3, arbitrary: fc.record({ advance: time }) },
    { weight: 2, arbitrary: fc.record({ scope, verb: verb('skip'), argument: time }) },
  ),
  { maxLength: 70, size: 'max' },
);

const BALLAST = 'ballast';

/** Runs a program and returns everything that a user could observe on the way. */
function trace(scheduler, [first, second, third], steps, keepLoaded) {
  const child = scheduler.scope('child', first);
  const scopes = [scheduler, child, child.scope('grandchild', second), scheduler.scope('b', third)];
  const tasks = [];
  const timers = [];
  const seen = [];

  function create(scope, { create, name, ms, options, script }) {
    const callback = (delta, self) => {
      seen.push(`run ${tasks.indexOf(self)} at ${scope.now}, missed ${self.missed}, ${delta}`);
      if (seen.length < 400) script.forEach(perform);
    };
    const made = scope[create](name, ...(ms === undefined ? [] : [ms]), callback, options);
    if (made && !tasks.includes(made)) tasks.push(made);
    if (made && create === 'timer') timers.push(made);
    seen.push(`gave ${tasks.indexOf(made)}`);
  }

  function perform(step) {
    const scope = scopes[step.scope % scopes.length];
    try {
      if ('advance' in step) scheduler.advance(step.advance);
      else if ('timeScale' in step) scope.timeScale = step.timeScale;
      else if ('create' in step) create(scope, step);
      else if ('child' in step) scopes.push(scope.scope('late', step.child));
      else if ('runsLeft' in step)
        (timers[step.task % timers.length] ?? {}).runsLeft = step.runsLeft;
      else if ('task' in step) tasks[step.task % tasks.length]?.[step.verb](step.argument);
      else scope[step.verb](step.argument);
    } catch (error) {
      if (!/disposed/.test(error.message)) throw error;
      seen.push('refused as disposed');
    }
    scheduler.observe?.();
  }

  const viewOfTask = (task) => [task.state, task.remaining, task.duration, task.runsLeft];
  const viewOfScope = (scope) => [
    scope.disposed || [scope.now, scope.rate, scope.paused, scope.held],
    [scope.size - scope.tasks(BALLAST).length, scope.has('a'), tasks.indexOf(scope.get('a'))],
    scope
      .tasks()
      .filter((own) => own.name !== BALLAST)
      .map((own) => tasks.indexOf(own)),
  ];
  scheduler.observe?.();
  for (const step of steps) {
    keepLoaded?.(scopes);
    perform(step);
    seen.push(tasks.map(viewOfTask).join('|'), scopes.map(viewOfScope).join('|'));
  }
  return seen;
}

const WHEEL_LOAD = 1100;
const addBallast = (scope) => scope.delay(BALLAST, 1e9, () => {});

/** Keeps enough tasks, never due, in the first two scopes to bring their timing wheels into play. */
function keepBusy(scopes) {
  for (const scope of scopes.slice(0, 2)) {
    while (!scope.disposed && scope.size < WHEEL_LOAD) addBallast(scope);
  }
}

/** The same for the wheel that the loop keeps its scopes in. */
function keepCrowded([scheduler]) {
  if (scheduler.scopes().at(-1).has(BALLAST)) return;
  for (let count = 0; count < WHEEL_LOAD; count++) addBallast(scheduler.scope());
}

it.each([
  ['a quiet', undefined, 1500, []],
  ['a busy', keepBusy, 100, ['Delay', 'Timer']],
  ['a crowded', keepCrowded, 60, ['Lane']],
])(
  '%s scheduler behaves as the naive reference does under random operations',
  (_, keepLoaded, numRuns, kindsInWheel) => {
    const inWheel = new Set();
    const { add } = TimingWheel.prototype;
    onTestFinished(() => void (TimingWheel.prototype.add = add));
    TimingWheel.prototype.add = function (entry) {
      inWheel.add(entry.constructor.name);
      add.call(this, entry);
    };
    const scopes = fc.tuple(scopeOptions, scopeOptions, scopeOptions);
    const property = fc.property(scopes, program, (...input) => {
      const expected = trace(referenceScheduler(FRAME), ...input);
      expect(trace(manualScheduler(), ...input, keepLoaded)).toEqual(expected);
    });
    fc.assert(property, { seed: numRuns, numRuns });
    expect([...inWheel].sort()).toEqual(kindsInWheel);
  },
);
