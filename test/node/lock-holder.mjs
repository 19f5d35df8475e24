// Opens a queue on order, in this thread or another, and adds a job that it leaves waiting.
import { once } from 'node:events';
import fs from 'node:fs/promises';
import { syncBuiltinESMExports } from 'node:module';
import { createInterface } from 'node:readline';
import { isMainThread, parentPort, Worker } from 'node:worker_threads';
import { JobQueue } from 'tickwork/jobs';
import { fileStore } from 'tickwork/node';

const [folder, proc] = process.argv.slice(2);

if (proc === 'without /proc') {
  for (const name of ['readFile', 'stat']) {
    const real = fs[name];
    fs[name] = (path, ...rest) => real(String(path).replace(/^\/proc\//, '/no-proc/'), ...rest);
  }
  syncBuiltinESMExports();
}

const queues = [];

async function open() {
  const queue = new JobQueue({ name: 'saves', store: fileStore(folder), handlers: { work() {} } });
  queues.push(queue);
  queue.on('error', () => {});
  queue.pause();
  try {
    await queue.add('work', 1).saved;
    return `open with ${queue.size - 1} jobs`;
  } catch (error) {
    return error.message;
  }
}

let thread;
const orders = {
  open,
  async 'open in a thread'() {
    thread = new Worker(new URL(import.meta.url), { argv: [folder, proc] });
    return (await once(thread, 'message'))[0];
  },
  'terminate the thread': () => thread.terminate(),
};

if (isMainThread) {
  for await (const order of createInterface(process.stdin)) console.log(await orders[order]());
} else {
  parentPort.postMessage(await open());
  parentPort.on('message', () => queues);
}
