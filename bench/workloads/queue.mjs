import { timeWarm } from '../harness/tools.mjs';

/** The builds of tickwork that compete, by contender name. Every row loads them from here. */
const BUILDS = { tickwork: () => import('../../dist/index.js') };

/** A contender for each build, which `adapt` makes from the build's exports. */
const eachBuild = (adapt) =>
  Object.fromEntries(
    Object.entries(BUILDS).map(([name, load]) => [name, async () => adapt(await load())]),
  );

/** Each gives a function that makes an empty queue with room for `depth` values. */
const growingQueues = {
  ...eachBuild(({ Queue }) => () => {
    const queue = new Queue();
    return { put: (value) => queue.put(value), get: () => queue.get() };
  }),
  async denque() {
    const Denque = (await import('denque')).default;
    return () => {
      const queue = new Denque();
      return { put: (value) => queue.push(value), get: () => queue.shift() };
    };
  },
};

const allQueues = {
  ...growingQueues,
  async 'mnemonist CircularBuffer'() {
    const { CircularBuffer } = await import('mnemonist');
    return () => {
      const queue = new CircularBuffer(Array, 1024);
      return { put: (value) => queue.push(value), get: () => queue.shift() };
    };
  },
  async 'yocto-queue'() {
    const YoctoQueue = (await import('yocto-queue')).default;
    return () => {
      const queue = new YoctoQueue();
      return { put: (value) => queue.enqueue(value), get: () => queue.dequeue() };
    };
  },
};

const STEPS = 2e6;

/** Objects that have lived a while, so that no library pays for a young object by chance. */
function oldObjects() {
  const items = Array.from({ length: 4096 }, (_, id) => ({ id }));
  globalThis.gc();
  return items;
}

/** Times a batch of `STEPS` puts and gets. It returns a sum of what it got, in order. */
async function timeSteps(batch) {
  let checksum = 0;
  const time = await timeWarm(STEPS, () => void (checksum += batch()));
  return { time, work: `checksum ${checksum}` };
}

const objectsAtDepth = (depth) => (createQueue) => {
  const { put, get } = createQueue();
  const items = oldObjects();
  for (const item of items.slice(0, depth)) put(item);
  globalThis.gc();
  return timeSteps(() => {
    let sum = 0;
    for (let step = 0; step < STEPS; step++) {
      put(items[step & 4095]);
      sum = (sum + (get().id ^ step)) & 0xfffffff;
    }
    return sum;
  });
};

export const putAndGet = {
  title: 'put and get of objects, 1,000 deep',
  contenders: allQueues,
  measure: objectsAtDepth(1000),
};

export const shallow = {
  title: 'put and get of objects, in a queue that each get empties',
  contenders: growingQueues,
  measure: objectsAtDepth(0),
};

export const numbers = {
  title: 'put and get of small integers, 1,000 deep',
  contenders: growingQueues,
  measure(createQueue) {
    const { put, get } = createQueue();
    for (let value = 0; value < 1000; value++) put(value);
    return timeSteps(() => {
      let sum = 0;
      for (let step = 0; step < STEPS; step++) {
        put(step);
        sum = (sum + (get() ^ step)) & 0xfffffff;
      }
      return sum;
    });
  },
};

const fillThenDrain = (count) => (createQueue) => {
  const items = oldObjects();
  function useNewQueue() {
    const { put, get } = createQueue();
    let sum = 0;
    for (let step = 0; step < count; step++) put(items[step & 4095]);
    for (let step = 0; step < count; step++) sum = (sum + get().id + (sum >> 4)) & 0xfffffff;
    return sum;
  }
  return timeSteps(() => {
    let sum = 0;
    for (let done = 0; done < STEPS; done += count) sum += useNewQueue();
    return sum;
  });
};

export const fillAndDrain = {
  title: 'A new queue filled with 100,000 objects, then drained: cost per object',
  contenders: growingQueues,
  measure: fillThenDrain(100_000),
};

export const shortLived = {
  title: 'A new queue filled with 20 objects, then drained: cost per object',
  contenders: growingQueues,
  measure: fillThenDrain(20),
};

/** In a plain `Map`, a key that is deleted and added again costs more the larger the map is. */
export const busyKey = {
  title: "put and get on a Stack of 100,000 with duplicates: 'reject'",
  contenders: eachBuild(({ Stack }) => Stack),
  async measure(Stack) {
    const [size, steps] = [100_000, 2000];
    const figures = {};
    let accepted = 0;
    for (const [kind, create] of Object.entries({ number: (id) => id, object: (id) => ({ id }) })) {
      const stack = new Stack({ duplicates: 'reject' });
      for (let id = 0; id < size; id++) stack.put(create(id));
      const timeKeys = (nextKey) =>
        timeWarm(steps, () => {
          for (let step = 0; step < steps; step++) {
            accepted += stack.put(nextKey());
            stack.get();
          }
        });
      let lastId = size;
      const busy = create(-1);
      figures[`fresh ${kind}s`] = await timeKeys(() => create(++lastId));
      figures[`one busy ${kind}`] = await timeKeys(() => busy);
    }
    return { ...figures, work: `${accepted} accepted` };
  },
};
