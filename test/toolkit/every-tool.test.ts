import { getEventListeners } from 'node:events';
import { describe, expect, it, vi } from 'vitest';
import * as tickwork from '../../src/index.js';
import { DRIVER_NAMES, setUp, unevenHost } from '../support/hosts.js';
import { survivors } from '../support/memory.js';
import { fail, settle, setUpScope } from './helpers.js';

const { batch, cooldown, debounce, rateLimit, sequence, throttle } = tickwork;

/**
 * Each makes its tool, named "tool", and returns a function that asks for work. Asked while idle,
 * every tool then calls `run` with the value after 100 ms.
 */
const TOOLS = {
  cooldown(scope, run) {
    let last;
    const onCharge = () => run([last, (last = undefined)][0]);
    const tool = cooldown(scope, 'tool', 100, { onCharge });
    return (value) => tool.use() && void (last = value);
  },
  debounce: (scope, run, options) => debounce(scope, 'tool', 100, run, options),
  throttle: (scope, run, options) =>
    throttle(scope, 'tool', 100, run, { leading: false, ...options }),
  batch: (scope, run, options) => batch(scope, 'tool', 100, ([item]) => run(item), options),
  rateLimit(scope, run, options) {
    const FILLER = Symbol();
    const tool = rateLimit(scope, 'tool', 100, (item) => item !== FILLER && run(item), options);
    return (value) => tool(FILLER) && tool(value);
  },
  sequence: (scope, run, options) => (value) => {
    function* steps() {
      yield 100;
      const result = run(value);
      if (result instanceof Promise) yield result;
    }
    return sequence(scope, 'tool', steps, options);
  },
};

/** `ask` also gives the tick that starts a sequence and sends the filler. */
function setUpTool(tool, { run, options, scopeOptions, driver = 'timeout' } = {}) {
  const world = setUpScope(driver, scopeOptions);
  const call = TOOLS[tool](world.scope, run ?? world.note, options);
  function ask(value) {
    call(value);
    if (driver === 'manual') world.scheduler.advance(0);
    else world.pass(0);
  }
  return { ...world, call, ask };
}

const enter = ({ scheduler }) => scheduler.enter('busy');
const leave = ({ scheduler }) => scheduler.leave('busy');

function expectPause(world, pause, resume) {
  world.ask('a');
  world.pass(40);
  pause(world);
  world.pass(10);
  expect([world.scope.get('tool').state, world.clock.countTimers()]).toEqual(['paused', 0]);
  world.pass(990);
  resume(world);
  world.pass(1000);
  expect(world.log).toEqual(['a@1100']);
}

function expectHold(world) {
  world.ask('a');
  enter(world);
  world.pass(1000);
  expect([world.scope.get('tool').state, world.clock.countTimers()]).toEqual(['held', 0]);
  leave(world);
  expect(world.log).toEqual([]);
  world.pass(1000);
  expect(world.log).toEqual(['a@1000']);
}

describe.each(Object.keys(TOOLS))('%s', (tool) => {
  it.each(DRIVER_NAMES)('runs on the %s driver, and then keeps no task or timer', (driver) => {
    const { ask, pass, log, scope, clock } = setUpTool(tool, { driver });
    ask('a');
    pass(1000);
    // The filler goes with the first tick, which these two drivers give after a frame.
    const isLater = tool === 'rateLimit' && ['interval', 'frame'].includes(driver);
    expect([log, scope.size, clock.countTimers()]).toEqual([[isLater ? 'a@110' : 'a@100'], 0, 0]);
  });

  it.each([
    ['its name', ({ scope }) => scope.pause('tool'), ({ scope }) => scope.resume('tool')],
    ['its scope', ({ scope }) => scope.pauseAll(), ({ scope }) => scope.resumeAll()],
    ['the root', ({ scheduler }) => scheduler.pauseAll(), ({ scheduler }) => scheduler.resumeAll()],
    ["its scope's pauseIn", enter, leave],
  ])('stops with a pause of %s', (_, pause, resume) => {
    expectPause(setUpTool(tool, { scopeOptions: { pauseIn: 'busy' } }), pause, resume);
  });

  it('loses no work that is asked for between a deadline and its tick', () => {
    const { scheduler, pass, tick } = unevenHost();
    const ran = [];
    const call = TOOLS[tool](scheduler, (value) => ran.push(value));
    call('a');
    tick();
    pass(108);
    call('b');
    for (let frame = 0; frame < 30; frame++) tick(pass(16));
    // A throttle runs the latest call, and a cooldown tells of no charge that is spent again.
    const keepsLatest = tool === 'throttle' || tool === 'cooldown';
    expect([ran, scheduler.size]).toEqual([keepsLatest ? ['b'] : ['a', 'b'], 0]);
  });

  it.each([0, 5, 15])('is never early nor a frame late, asked %d ms after a frame', (phase) => {
    const { scheduler, pass, tick } = unevenHost();
    const ranAt = [];
    const call = TOOLS[tool](scheduler, () => ranAt.push(scheduler.now - phase));
    pass(phase);
    call('a');
    for (let frame = 0; frame < 30; frame++) tick(pass(frame ? 16 : 16 - phase));
    // The filler goes with the first frame.
    const due = tool === 'rateLimit' ? 116 - phase : 100;
    expect(ranAt).toEqual([Math.ceil((due + phase) / 16) * 16 - phase]);
  });

  it("waits for the end of its scope's hold", () => {
    expectHold(setUpTool(tool, { scopeOptions: { holdIn: 'busy' } }));
  });

  it('follows a change of time scale', () => {
    const { ask, pass, log, scope } = setUpTool(tool, { scopeOptions: { timeScale: 0.5 } });
    ask('a');
    pass(40);
    scope.timeScale = 4;
    pass(1000);
    expect(log).toEqual(['a@60']);
  });

  it.each([
    ['name', (scope) => scope.cancel('tool')],
    ['cancelAll', (scope) => scope.cancelAll()],
  ])('drops its work at a cancel by %s, and takes more', (_, cancel) => {
    const { ask, pass, log, scope, clock } = setUpTool(tool);
    ask('dropped');
    pass(40);
    cancel(scope);
    expect([scope.size, clock.countTimers()]).toEqual([0, 0]);
    pass(960);
    ask('a');
    pass(1000);
    expect(log).toEqual(['a@1100']);
  });

  it('does nothing once its scope is disposed of, and cannot be made there', () => {
    const { ask, call, pass, log, errors, scope, note, clock } = setUpTool(tool);
    ask('dropped');
    scope.dispose();
    if (tool !== 'sequence') expect(call('refused')).toBeFalsy();
    expect(() => TOOLS[tool](scope, note)()).toThrow('The scope "ui" is disposed');
    expect(clock.countTimers()).toBe(0);
    pass(1000);
    expect([log, errors]).toEqual([[], []]);
  });

  it.each([
    ['a throw', fail],
    ['a rejection', async (value) => fail(value)],
  ])('reports %s, and goes on', async (_, run) => {
    const { ask, pass, errors } = setUpTool(tool, { run });
    for (const value of 'ab') {
      ask(value);
      pass(500);
      await settle();
      pass(500);
    }
    expect(errors).toEqual(['tool: a', 'tool: b']);
  });

  it('reports the throw of a callback that has disposed of the scope', () => {
    const run = () => fail(world.scope.dispose());
    const world = setUpTool(tool, { run });
    world.ask('a');
    world.pass(1000);
    expect(world.errors).toEqual(['tool: boom']);
  });

  it('takes a call from its own callback', () => {
    const run = (count) => world.note(count) < 3 && world.call(count + 1);
    const world = setUpTool(tool, { run });
    world.ask(1);
    world.pass(1000);
    const times = tool === 'rateLimit' ? [100, 300, 500] : [100, 200, 300];
    expect(world.log).toEqual(times.map((time, index) => `${index + 1}@${time}`));
  });

  it('lets go of a value once it has run or was cancelled, and of itself when idle', async () => {
    const { scope, pass } = setUpScope();
    const refs = [];
    const track = (value) => (refs.push(new WeakRef(value)), value);
    const call = TOOLS[tool](scope, () => {});
    call(track({}));
    pass(1000);
    TOOLS[tool](
      scope,
      track(() => {}),
    )(track({}));
    pass(1000);
    if (tool !== 'cooldown') call(track({}));
    scope.cancel('tool');
    expect([await survivors(refs), typeof call, scope.size]).toEqual([0, 'function', 0]);
  });
});

describe.each(Object.keys(TOOLS).filter((tool) => tool !== 'cooldown'))('%s', (tool) => {
  it('takes pauseIn', () => {
    expectPause(setUpTool(tool, { options: { pauseIn: ['busy'] } }), enter, leave);
  });

  it('takes holdIn', () => expectHold(setUpTool(tool, { options: { holdIn: 'busy' } })));

  it('ends for good when its signal aborts, and listens to it only while it has work', () => {
    const controller = new AbortController();
    const { signal } = controller;
    const { ask, call, pass, log, errors, scope } = setUpTool(tool, { options: { signal } });
    ask('a');
    pass(1000);
    expect(getEventListeners(signal, 'abort')).toEqual([]);
    ask('dropped');
    controller.abort();
    call('refused');
    expect(scope.size).toBe(0);
    pass(1000);
    expect([log, errors]).toEqual([['a@100'], []]);
  });

  it.each([
    [{ holdIn: 5 }, 'holdIn must be a string, got 5'],
    [{ pauseIn: [null] }, 'pauseIn must be a string, got null'],
    [{ signal: {} }, 'signal must be an AbortSignal, got an object'],
  ])('refuses %o', (options, message) => {
    const { scope, note } = setUpScope();
    expect(() => TOOLS[tool](scope, note, options)()).toThrow(new TypeError(message));
  });
});

it.each([
  ['rateLimit', (scope, work) => rateLimit(scope, 'tool', 1000, work, { limit: 50 })],
  ['batch', (scope, work) => batch(scope, 'tool', 1000, work, { maxSize: 1 })],
])("%s stops when the scheduler's budget is spent, and goes on in the next tick", (_, make) => {
  const { scheduler, clock } = setUp('manual', { budget: 2 });
  const ran = [];
  const add = make(scheduler, (item) => ran.push(`${item}`) && clock.tick(1));
  for (const item of 'abcde') add(item);
  const ticks = [1, 2, 3].map(() => scheduler.advance(0) ?? ran.splice(0).join(''));
  expect(ticks).toEqual(['ab', 'cd', 'e']);
});

const noop = () => {};
const ARGUMENTS = {
  cooldown: ['name', 100],
  debounce: ['name', 100, noop],
  throttle: ['name', 100, noop],
  batch: ['name', 100, noop],
  rateLimit: ['name', 100, noop],
  sequence: ['name', function* () {}],
};

describe.each(Object.entries(ARGUMENTS))('%s', (tool, good) => {
  it("gives the core's error for each bad argument", () => {
    const { scope } = setUpScope();
    const BAD = {
      string: [7, new TypeError('name must be a string, got 7')],
      number: [-1, new RangeError('ms must be a finite number of at least 0, got -1')],
      function: ['run', new TypeError('callback must be a function, got "run"')],
    };
    good.forEach((argument, index) => {
      const [bad, error] = BAD[typeof argument];
      expect(() => tickwork[tool](scope, ...good.with(index, bad))).toThrow(error);
    });
    expect(() => tickwork[tool](scope, ...good, null)).toThrow('options must be an object');
    expect(() => tickwork[tool](...good)).toThrow('scope must be a scope or a scheduler');
    expect(scope.size).toBe(0);
  });
});

it.each([...Object.entries(ARGUMENTS), ['restoreTimers', [null]]])(
  '%s warns once of an unknown option',
  (tool, good) => {
    const { scope } = setUpScope();
    const warn = vi.spyOn(console, 'warn').mockImplementation(noop);
    for (let time = 0; time < 2; time++) tickwork[tool](scope, ...good, { wait: 5 });
    expect(warn).toHaveBeenCalledExactlyOnceWith(
      expect.stringContaining(`${tool}() ignores the option "wait"`),
    );
  },
);

it.each([
  ['saveTimers', []],
  ['restoreTimers', [null]],
  ['watch', [noop]],
])('%s refuses what is no scope, or a disposed one', (tool, rest) => {
  const { scope } = setUpScope();
  scope.dispose();
  expect(() => tickwork[tool](scope, ...rest)).toThrow('The scope "ui" is disposed');
  expect(() => tickwork[tool](null, ...rest)).toThrow('scope must be a scope or a scheduler');
});

describe('with another copy of the library', () => {
  async function loadCopy() {
    vi.resetModules();
    const copy = await import('../../src/index.js');
    expect(copy.Scheduler).not.toBe(tickwork.Scheduler);
    return copy;
  }

  it('every tool works on its scopes', async () => {
    const { Scheduler, manualDriver } = await loadCopy();
    const scheduler = new Scheduler({ driver: manualDriver() });
    const ran = [];
    const run = (value) => void ran.push(value);
    for (const [tool, make] of Object.entries(TOOLS)) make(scheduler.scope(), run)(tool);
    scheduler.delay('saved', 100, noop, { data: 'restoreTimers' });
    const saved = tickwork.saveTimers(scheduler);
    tickwork.restoreTimers(scheduler, saved, { callbacks: { saved: run }, maxAway: 0 });
    tickwork.watch(scheduler, () => scheduler.now).subscribe((now) => now && run('watch'));
    scheduler.advance(0);
    scheduler.advance(100);
    expect(ran.sort()).toEqual([...Object.keys(TOOLS), 'restoreTimers', 'watch'].sort());
  });

  it('its cooldowns can be shared, and its sequences replaced', async () => {
    const copy = await loadCopy();
    const { scope } = setUpScope();
    const global = copy.cooldown(scope, 'global', 100);
    const blink = cooldown(scope, 'blink', 100, { charges: 2, shares: global });
    expect([blink.use(), blink.use(), global.charges, blink.charges]).toEqual([true, false, 0, 1]);
    const first = copy.sequence(scope, 'intro', function* () {});
    sequence(scope, 'intro', function* () {}, { duplicates: 'replace' });
    expect(first.state).toBe('cancelled');
  });
});
