import { getEventListeners } from 'node:events';
import { describe, expect, it, vi } from 'vitest';
import { JobQueue } from '../../src/jobs/index.js';
import { manualScheduler } from '../support/hosts.js';
import { survivors } from '../support/memory.js';
import { deferred, fail, never, outcomes, settle, setUpQueue } from './helpers.js';

describe('order', () => {
  it('runs every item, falsy ones too, in order and never inside add', async () => {
    const { queue, ran } = setUpQueue();
    const items = [0, '', false, null, undefined, NaN];
    for (const item of items) queue.add('record', item);
    expect([ran, queue.size]).toEqual([[], 6]);
    await queue.idle();
    expect([ran, queue.size]).toEqual([items, 0]);
  });

  it('ends an async handler before the next starts, and gives its result', async () => {
    const { queue, ran } = setUpQueue();
    const work = async (item, job) => {
      ran.push(`start ${item} attempt ${job.attempt}`);
      await settle();
      ran.push(`end ${item}`);
      return item * 2;
    };
    const jobs = [queue.add(work, 1), queue.add(work, 2)];
    expect(await Promise.all(jobs.flatMap((job) => [job.saved, job.done]))).toEqual([
      undefined,
      2,
      undefined,
      4,
    ]);
    expect(ran).toEqual(['start 1 attempt 1', 'end 1', 'start 2 attempt 1', 'end 2']);
  });

  it('gives every job its own id, across queues', () => {
    const ids = [setUpQueue(), setUpQueue()].flatMap(({ queue }) =>
      [1, 2].map((item) => queue.add('record', item).id),
    );
    expect(new Set(ids).size).toBe(4);
  });

  it('never exceeds its concurrency through pause and resume', async () => {
    const { queue, ran } = setUpQueue({ concurrency: 2 });
    const gates = [0, 1, 2, 3].map(deferred);
    gates.forEach((gate, index) => queue.add(() => ran.push(index) && gate.promise));
    for (const verb of ['resume', 'pause', 'resume', 'resume', 'pause']) {
      await settle();
      queue[verb]();
    }
    gates[1].resolve();
    await settle();
    expect(ran).toEqual([0, 1]);
    queue.resume();
    await settle();
    expect(ran).toEqual([0, 1, 2]);
  });

  it('holds jobs in a state, also when a job enters it, and never runs them inside leave', async () => {
    const { queue, scheduler, ran } = setUpQueue({ holdIn: ['combat', 'menu'] });
    queue.add(() => scheduler.enter('combat'));
    queue.add('record', 'held');
    await settle();
    scheduler.leave('combat');
    expect(ran).toEqual([]);
    await settle();
    expect(ran).toEqual(['held']);
  });
});

describe('budget', () => {
  it.each([
    ['sync', (work) => work],
    ['async', (work) => async () => work()],
  ])('yields to the host between slices of %s handlers', async (_, wrap) => {
    let time = 0;
    vi.spyOn(performance, 'now').mockImplementation(() => time);
    const { queue } = setUpQueue({ budget: 5 });
    for (let job = 0; job < 9; job++) queue.add(wrap(() => (time += 2)));
    const seen = new Set();
    while (queue.size > 0)
      seen.add(await new Promise((resolve) => setImmediate(() => resolve(time))));
    expect([...seen]).toEqual([6, 12, 18]);
  });

  it('yields also when each job is added as the last one ends', async () => {
    const { queue } = setUpQueue({ budget: 1 });
    let hostRan = false;
    let jobs = 0;
    setTimeout(() => (hostRan = true));
    while (!hostRan && jobs++ < 2e6) await queue.add(() => {}).done;
    expect(hostRan).toBe(true);
  });

  it('starves neither the host nor other jobs with one that is requeued for ever', async () => {
    vi.spyOn(performance, 'now').mockReturnValue(0);
    const { queue, ran } = setUpQueue({ onError: () => true });
    const stubborn = queue.add(fail);
    await settle();
    await queue.add('record', 'other').done;
    expect([ran, stubborn.attempt > 2]).toEqual([['other'], true]);
  });
});

describe('sleep', () => {
  it('rests once emptied, keeps no timer meanwhile, and follows a change', async () => {
    const { queue, ran, pass } = setUpQueue({ sleep: 100 });
    await queue.add('record', 'first').done;
    await pass(40);
    queue.add('record', 'second');
    await pass(59);
    expect(ran).toEqual(['first']);
    await pass(1);
    queue.add('record', 'third');
    await pass(10);
    expect(ran).toEqual(['first', 'second']);
    queue.sleep = 10;
    await settle();
    expect([ran.length, queue.sleep]).toEqual([3, 10]);
  });
});

describe('limits', () => {
  it.each([
    ['allow', 'aabab'],
    ['reject', 'ab'],
    ['reject-recent', 'abab'],
    ['allow-recent', 'aabb'],
  ])('with duplicates %s, "aabab" runs as "%s"', async (duplicates, expected) => {
    const { queue, ran } = setUpQueue({ duplicates, key: ({ id }) => id });
    const accepted = [...'aabab'].filter((id) => queue.add('record', { id }));
    await queue.idle();
    expect([accepted.join(''), ran.map(({ id }) => id).join('')]).toEqual([expected, expected]);
  });

  it('compares only with jobs that wait for the same handler', async () => {
    const { queue } = setUpQueue({ duplicates: 'reject', handlers: { never } });
    queue.add('never', 1);
    expect(queue.add('record', 1)).toBeDefined();
    await settle();
    expect([queue.add('never', 1)?.item, queue.add('never', 1)]).toEqual([1, undefined]);
  });

  it("frees an aborted job's place and key at once", () => {
    const { queue } = setUpQueue({ maxSize: 4, duplicates: 'reject-recent' });
    const controller = new AbortController();
    for (const item of 'abc') queue.add('record', item);
    queue.add('record', 'd', { signal: controller.signal });
    expect(queue.add('record', 'e')).toBeUndefined();
    controller.abort();
    expect([queue.add('record', 'c'), queue.add('record', 'd')?.item]).toEqual([undefined, 'd']);
  });
});

describe('abort', () => {
  it('rejects a waiting job at once, even in a paused queue', async () => {
    const { queue, ran, failures } = setUpQueue();
    const controller = new AbortController();
    queue.pause();
    const jobs = [
      queue.add('record', 1, { signal: controller.signal }),
      queue.add('record', 2, { signal: AbortSignal.abort('early') }),
    ];
    queue.add('record', 3);
    controller.abort('late');
    expect(await outcomes([jobs[0].done, jobs[1].done, jobs[1].saved])).toEqual([
      'late',
      'early',
      'early',
    ]);
    queue.resume();
    await queue.idle();
    expect([ran, failures]).toEqual([[3], []]);
  });

  it('rejects a running job at once, and starts the next when its handler returns', async () => {
    const { queue, ran } = setUpQueue({ retry: {} });
    const controller = new AbortController();
    const handler = deferred();
    const job = queue.add(() => handler.promise, 0, { signal: controller.signal });
    queue.add('record', 'next');
    await settle();
    controller.abort('enough');
    await settle();
    expect([await outcomes([job.done]), job.signal.reason, ran]).toEqual([
      ['enough'],
      'enough',
      [],
    ]);
    handler.reject(new Error('aborted'));
    await queue.idle();
    expect([ran, job.attempt]).toEqual([['next'], 1]);
  });

  it('leaves no listener and no job behind', async () => {
    const { queue } = setUpQueue({ duplicates: 'reject' });
    const { signal } = new AbortController();
    const refs = Array.from(
      { length: 20 },
      (_, index) => new WeakRef(queue.add(index % 2 ? fail : () => {}, index, { signal })),
    );
    expect(getEventListeners(signal, 'abort')).toHaveLength(1);
    await queue.idle();
    expect([getEventListeners(signal, 'abort'), await survivors(refs)]).toEqual([[], 0]);
  });
});

describe('ending', () => {
  it('clear discards the waiting jobs and carries on', async () => {
    const { queue, ran } = setUpQueue();
    const handler = deferred();
    const jobs = [queue.add(() => handler.promise), queue.add('record', 'cleared')];
    await settle();
    queue.clear();
    jobs.push(queue.add('record', 'later'));
    handler.resolve();
    expect([await outcomes(jobs.map((job) => job.done)), ran]).toEqual([
      ['ok', 'AbortError', 'ok'],
      ['later'],
    ]);
  });

  it('close takes no more and finishes what is queued', async () => {
    const { queue, ran } = setUpQueue();
    queue.pause();
    queue.add('record', 1);
    const closed = queue.close();
    expect(() => queue.add('record', 2)).toThrow('The job queue "saves" is closing');
    queue.resume();
    await closed;
    expect(ran).toEqual([1]);
  });

  it.each(['destroy', 'stop'])(
    '%s settles every job, even one that never ends, and an unfinished close',
    async (verb) => {
      const { queue, ran } = setUpQueue();
      const jobs = [queue.add(never), queue.add('record', 1)];
      await settle();
      queue.on('idle', () => ran.push('idle'));
      const waits = [queue.idle(), queue.close(), queue[verb]()];
      expect(await outcomes([...jobs.map((job) => job.done), ...waits])).toEqual([
        'AbortError',
        'AbortError',
        'ok',
        'Error',
        'ok',
      ]);
      expect([jobs[0].signal.aborted, ran, queue.size]).toEqual([true, [], 0]);
    },
  );

  it.each([
    ['close', 'closed', 'destroy'],
    ['destroy', 'destroyed', 'close'],
    ['stop', 'stopped', 'destroy'],
  ])('after %s, a verb throws an error that names the queue', async (verb, status, otherEnd) => {
    const { queue } = setUpQueue();
    await queue[verb]();
    await queue[verb]();
    const message = `The job queue "saves" is ${status}`;
    for (const other of ['add', 'clear', 'pause', 'resume', otherEnd])
      expect(() => queue[other]('record')).toThrow(message);
    expect(() => (queue.sleep = 1)).toThrow(message);
  });
});

describe('reports', () => {
  it('emits done, then idle', async () => {
    const { queue, ran } = setUpQueue();
    queue.on('done', ({ job, result }) => ran.push([job.item, result, queue.size]));
    queue.on('idle', () => ran.push('idle'));
    for (const item of [1, 2]) queue.add((value) => -value, item);
    await queue.idle();
    expect(ran).toEqual([[1, -1, 1], [2, -2, 0], 'idle']);
  });

  it.each(['saves', undefined])('logs under the name %s, or else the id', async (name) => {
    const entries = [];
    const { queue } = setUpQueue({
      name,
      log: (entry) => entries.push(`${entry.name} ${entry.event}`),
    });
    await queue.add('record', 1).done;
    expect(queue.name).toMatch(name ?? /^[0-9a-f]{24}$/);
    expect(entries).toEqual(
      ['added', 'started', 'done', 'idle'].map((event) => `${queue.name} ${event}`),
    );
  });

  it('logs to the console with log: true', () => {
    const logged = vi.spyOn(console, 'log').mockImplementation(() => {});
    const { id } = setUpQueue({ log: true }).queue.add('record', 1);
    expect(logged.mock.calls).toEqual([['tickwork queue', 'saves', 'added', id]]);
  });

  it('sends a failure that nobody listens for to the console', async () => {
    const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
    const queue = new JobQueue({ name: 'saves', handlers: { fail } });
    queue.add('fail', 'boom');
    await queue.close();
    expect(logged.mock.calls).toEqual([
      ['tickwork: a job failed:', 'saves', 'fail', new Error('boom')],
    ]);
  });
});

it.each([
  [{ concurrency: 0 }, 'concurrency must be a positive integer, got 0'],
  [{ timeout: '5' }, 'timeout must be a finite number above 0, got "5"'],
  [{ sleep: -1 }, 'sleep must be a finite number of at least 0, got -1'],
  [{ retry: 3 }, 'retry must be an object, got 3'],
  [{ retry: { factor: 0.5 } }, 'retry.factor must be a finite number of at least 1, got 0.5'],
  [{ handlers: { a: 1 } }, 'handlers.a must be a function, got 1'],
  [{ store: './jobs' }, 'store must be a JobStore, got "./jobs"'],
  [
    { store: { open() {} } },
    'name must be a non-empty string when there is a store, got undefined',
  ],
  [{ scheduler: {} }, 'scheduler must be a Scheduler, got an object'],
  [{ scheduler: manualScheduler().scope() }, 'a Scheduler, not a scope of one'],
])('refuses the options %j', (options, message) => {
  expect(() => new JobQueue(options)).toThrow(message);
});

it.each(['upload', 'constructor', '__proto__'])('refuses the unknown handler %s', (name) => {
  expect(() => setUpQueue().queue.add(name, 1)).toThrow(
    `handler must be a function or the name of a handler ("record"), got "${name}"`,
  );
});
