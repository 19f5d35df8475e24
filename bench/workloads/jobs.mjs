import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inChromium } from '../harness/in-chromium.mjs';
import { measureStore } from '../harness/stored-jobs.mjs';
import { timeWarm } from '../harness/tools.mjs';

const JOBS = 50_000;

let sum = 0;
const work = async (item) => void (sum += item);

const queues = {
  async tickwork() {
    const queue = new (await import('../../dist/jobs/index.js')).JobQueue({ handlers: { work } });
    const add = (item) => queue.add('work', item);
    return { add, result: (item) => add(item).done, idle: () => queue.idle() };
  },
  async 'fastq.promise'() {
    const queue = (await import('fastq')).promise(work, 1);
    const add = (item) => queue.push(item);
    return { add, result: add, idle: () => queue.drained() };
  },
  async 'p-queue'() {
    const queue = new (await import('p-queue')).default({ concurrency: 1 });
    const add = (item) => queue.add(() => work(item));
    return { add, result: add, idle: () => queue.onIdle() };
  },
};

const inMemoryWith = (title, batch) => ({
  title,
  contenders: queues,
  async measure(queue) {
    return { time: await timeWarm(JOBS, () => batch(queue)), work: `items sum to ${sum}` };
  },
});

export const inMemory = inMemoryWith('50,000 async no-op jobs in memory, until idle', (queue) => {
  for (let item = 0; item < JOBS; item++) queue.add(item & 1);
  return queue.idle();
});

export const inMemoryAwaited = inMemoryWith("The same, with every job's promise awaited", (queue) =>
  Promise.all(Array.from({ length: JOBS }, (_, item) => queue.result(item & 1))),
);

export const storedInFile = {
  title: 'fileStore: add in bursts of 100, restore, then drain one at a time',
  mostRounds: 1,
  contenders: { '10,000': () => 10_000, '100,000': () => 100_000 },
  async measure(size) {
    const { fileStore } = await import('../../dist/node/index.js');
    const folder = mkdtempSync(join(tmpdir(), 'tickwork-bench-'));
    const sizes = [];
    const watchJournal = (runs) =>
      runs % 100 === 0 && sizes.push(statSync(join(folder, 'bench.journal')).size);
    const figures = await measureStore(fileStore(folder), size, watchJournal);
    rmSync(folder, { recursive: true });
    return {
      ...figures,
      'full, bytes': sizes[0],
      'peak bytes': Math.max(...sizes),
      'drained, bytes': sizes.at(-1),
    };
  },
};

export const storedInIndexedDb = inChromium(
  'indexedDbStore, as above',
  'storedJobs',
  ['10,000', '100,000'],
  { mostRounds: 1 },
);
